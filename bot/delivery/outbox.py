"""Sending the replies that handlers have committed, in order within each chat.

Telegram has no idempotency key, so a crash just after a send repeats that one reply.
"""

import asyncio
import itertools
import logging
from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import partial
from typing import Any

from telegram.error import BadRequest, ChatMigrated, Forbidden, TelegramError

from bot.conversation.trace import Trace
from bot.delivery import envelope
from bot.delivery.api import Api, backoff, wait_after
from bot.delivery.lanes import Lanes
from bot.delivery.pacing import Pacer
from bot.storage import queues, traces
from bot.storage.database import Database, StorageError, Transaction
from bot.storage.queues import Outgoing, Subject

GIVE_UP_SECONDS = 24 * 3600
GIVE_UP_ANSWER_SECONDS = 15
ANSWER = "answerCallbackQuery"
_HARMLESS = ("message is not modified", "query is too old")

log = logging.getLogger(__name__)


class _UndeliverableError(Exception):
    pass


class Outbox:
    def __init__(
        self, database: Database, api: Api, pacer: Pacer | None, clock: Callable[[], float]
    ) -> None:
        self._database, self._api, self._pacer, self._clock = database, api, pacer, clock
        self.lanes = Lanes()
        self.on_migration: Callable[[int, int], None] = lambda _old, _new: None
        self._ids = itertools.count(1)
        self._marks: Transaction = []

    async def resume(self, serves: Callable[[int], bool]) -> None:
        unsent = await queues.unsent(self._database)
        self._ids = itertools.count(unsent[-1].id + 1 if unsent else 1)
        self.send(call for call in unsent if serves(call.chat_id))

    def stamped(self, calls: Iterable[Outgoing]) -> list[Outgoing]:
        return [replace(call, id=next(self._ids), at=int(self._clock())) for call in calls]

    def send(self, calls: Iterable[Outgoing], *, first: bool = False) -> None:
        for call in calls:
            # A button spins until it is answered, so answers do not wait behind paced messages.
            lane = (call.chat_id, ANSWER) if call.method == ANSWER else call.chat_id
            self.lanes.add(lane, partial(self._deliver, call), first=first)

    async def _deliver(self, call: Outgoing) -> None:
        try:
            outcome = self._remembered(call.subject, await self._keep_trying(call))
        except _UndeliverableError:
            outcome = [queues.unannounced(call.subject)] if call.subject else []
        marks, self._marks = [*self._marks, queues.sent([call.id]), *outcome], []
        try:
            await self._database.commit(marks)
        except StorageError:
            self._marks += marks  # they go with the next one

    def _remembered(self, subject: Subject | None, message: Any) -> Transaction:
        """A reply to a message of ours finds its subject by the id that Telegram gave it."""
        sent = envelope.of({"message": message})
        if not (subject and (subject.entries or subject.begun) and sent.message_id):
            return []
        trace = Trace(
            sent.chat_id,
            sent.message_id,
            failed=False,
            entries=subject.entries,
            begun=subject.begun,
        )
        return [traces.save(subject.group_id, [trace], self._clock())]

    async def _keep_trying(self, call: Outgoing) -> Any:
        patience = GIVE_UP_ANSWER_SECONDS if call.method == ANSWER else GIVE_UP_SECONDS
        waits = backoff()
        while True:
            if self._pacer and call.method != ANSWER:
                await self._pacer.turn(call.chat_id)
            try:
                return await self._api.call(call.method, call.parameters, call.file)
            except (BadRequest, Forbidden, ChatMigrated) as error:
                if any(harmless in error.message.lower() for harmless in _HARMLESS):
                    return None
                call = self._another_way(call, error)
            except TelegramError as error:
                if self._clock() > call.at + patience:
                    log.warning("Gave up on %s to chat %s: %r", call.method, call.chat_id, error)
                    raise _UndeliverableError from error
                seconds = wait_after(error, waits)
                log.warning("Chat %s: %r; sending again in %g s", call.chat_id, error, seconds)
                await asyncio.sleep(seconds)

    def _another_way(self, call: Outgoing, error: TelegramError) -> Outgoing:
        """Each of these gives something up, so they come to an end."""
        cause = error.message.lower()
        if isinstance(error, ChatMigrated):
            self.on_migration(call.chat_id, error.new_chat_id)
            if call.method.startswith("send") and error.new_chat_id != call.chat_id:
                return _readdressed(call, error.new_chat_id)
        if "message_thread_id" in call.parameters and ("thread" in cause or "topic" in cause):
            return _readdressed(call, call.chat_id)
        if call.instead:
            parameters = call.instead | {"chat_id": call.chat_id}
            return Outgoing(call.chat_id, "sendMessage", parameters, at=call.at)
        log.warning("Dropped %s to chat %s: %r", call.method, call.chat_id, error)
        raise _UndeliverableError


def _readdressed(call: Outgoing, chat_id: int) -> Outgoing:
    """The same message to the top of a chat, without the topic or the message that it answered."""
    local = ("message_thread_id", "reply_parameters")
    parameters = {name: value for name, value in call.parameters.items() if name not in local}
    return replace(call, chat_id=chat_id, parameters=parameters | {"chat_id": chat_id})
