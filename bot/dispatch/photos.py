"""Reading photos beside the chats' commands, in order within a chat and with chats taking turns.

What waits to be read is on disk, so a restart takes it up.
"""

import logging
from collections.abc import Callable, Hashable
from functools import partial

from telegram.error import BadRequest, TelegramError

from bot.basics.i18n import speaking
from bot.conversation.decisions import Decisions
from bot.conversation.receipt import Flaw, Hints, PhotoResult, UnreadableError
from bot.conversation.replies import Reply
from bot.conversation.scans import Scan, Stage
from bot.delivery import envelope
from bot.delivery.inbox import Changes, Inbox
from bot.delivery.lanes import Job, Lanes
from bot.delivery.rendering import Address
from bot.dispatch import commands
from bot.frontend import commit
from bot.frontend.request import Services
from bot.groups.group import Group
from bot.handlers.request import ChatRequest
from bot.receipts.reader import Reader
from bot.services.turns import Turns
from bot.storage import groups, scans
from bot.wording import apologies

AT_ONCE = 2  # so that one chat's costly photo holds up no other's; each takes about 400 MB
IN_MEMORY = 8  # photos that are being fetched or read, or wait in between
_LOOKOUT = "lookout"  # the lane that finds out which chats have photos waiting

log = logging.getLogger(__name__)


class Photos:
    def __init__(self, services: Services, inbox: Inbox, serves: Callable[[int], bool]) -> None:
        self._services, self._inbox, self._serves = services, inbox, serves
        self.reader, self.lanes = Reader(), Lanes()
        self._in_memory, self._reading = Turns(IN_MEMORY), Turns(AT_ONCE)

    def wake(self) -> None:
        self._add_once(_LOOKOUT, self._look)

    def _add_once(self, lane: Hashable, job: Job) -> None:
        """A job that has begun may have missed the newest photo. One that waits will see it."""
        if not self.lanes.backlog(lane):
            self.lanes.add(lane, job)

    async def _look(self) -> None:
        for chat_id, _scan in await scans.unread(self._services.reader):
            if self._serves(chat_id):
                self._add_once(chat_id, partial(self._read_oldest, chat_id))

    async def _read_oldest(self, chat_id: int) -> None:
        group = await groups.load(self._services.reader, chat_id)
        unread = [e for e in group.scans.values() if e.stage is Stage.UNREAD] if group else []
        if not (group and unread):
            return
        scan = min(unread, key=lambda each: each.id)
        try:
            await self._answer(chat_id, scan, await self._read(group, scan))
        except Exception:
            log.exception("Gave up on a photo from chat %s", chat_id)
            await self._answer(chat_id, scan, None)
        self.wake()  # for the chat's next photo

    async def _read(self, group: Group, scan: Scan) -> PhotoResult:
        hints = Hints(group.day(scan.at), group.currency)
        try:
            async with self._in_memory.of(group.chat_id):
                image = await self._services.api.download(scan.photo.file_id)
                async with self._reading.of(group.chat_id):
                    return PhotoResult(await self.reader.read(image, hints))
        except UnreadableError as error:
            return PhotoResult(flaw=error.flaw)
        except TelegramError as error:
            is_huge = isinstance(error, BadRequest) and "too big" in error.message.lower()
            return PhotoResult(flaw=Flaw.TOO_LARGE if is_huge else None)

    async def _answer(self, chat_id: int, scan: Scan, result: PhotoResult | None) -> None:
        to = envelope.of_command(chat_id, scan.id, scan.thread_id, scan.at)
        await self._inbox.insist(to, partial(self._changes, chat_id, scan, result))

    async def _changes(self, chat_id: int, scan: Scan, result: PhotoResult | None) -> Changes:
        """Nothing, if an edit or a typed amount has overtaken the photo."""
        stored = await groups.load(self._services.reader, chat_id)
        if stored is None or stored.scans.get(scan.id) != scan:
            return Changes()
        group, command = stored.copy(), scan.command.deciding(Decisions(photo_result=result))
        group.today = group.day(scan.at)
        del group.scans[scan.id]
        request = ChatRequest(
            services=self._services, group=group, command=command, thread_id=scan.thread_id
        )
        is_moved = command.chat_id != group.chat_id
        to = Address(group.chat_id) if is_moved else Address(group.chat_id, scan.thread_id, scan.id)
        with speaking(group.preferences.language):
            reply = await commands.resumed(request) if result else Reply(apologies.failed())
            return commit.changes(self._services, stored, request.group, reply, to, request.trace)
