"""Reading photos outside every chat's lane. What waits is on disk, so a restart takes it up."""

import logging
from collections.abc import Callable
from functools import partial

from telegram.error import BadRequest, TelegramError

from bot.basics.i18n import speaking
from bot.conversation.decisions import Decisions
from bot.conversation.receipt import Flaw, Hints, PhotoResult, UnreadableError
from bot.conversation.replies import Reply
from bot.conversation.scans import Scan
from bot.delivery.inbox import Changes, Inbox
from bot.delivery.lanes import Lanes
from bot.delivery.rendering import Address
from bot.dispatch import commands
from bot.frontend import commit
from bot.frontend.request import Services
from bot.handlers.request import ChatRequest
from bot.receipts.reader import Reader
from bot.storage import groups, scans
from bot.storage.database import StorageError
from bot.wording import apologies

_LANE = "photos"

log = logging.getLogger(__name__)


class Photos:
    def __init__(self, services: Services, inbox: Inbox, serves: Callable[[int], bool]) -> None:
        self._services, self._inbox, self._serves = services, inbox, serves
        self.reader, self.lanes = Reader(), Lanes()

    def wake(self) -> None:
        if not self.lanes.backlog(_LANE):
            self.lanes.add(_LANE, self._read_all)

    async def _read_all(self) -> None:
        while waiting := [
            e for e in await scans.unread(self._services.reader) if self._serves(e[0])
        ]:
            for chat_id, scan in waiting:
                try:
                    await self._answer(chat_id, scan, await self._read(chat_id, scan))
                except StorageError:
                    raise  # it is still waiting, and `wake` is called now and then
                except Exception:
                    log.exception("Gave up on a photo from chat %s", chat_id)
                    await self._answer(chat_id, scan, None)

    async def _read(self, chat_id: int, scan: Scan) -> PhotoResult:
        if (group := await groups.load(self._services.reader, chat_id)) is None:
            return PhotoResult()
        try:
            image = await self._services.api.download(scan.photo.file_id)
            return PhotoResult(
                await self.reader.read(image, Hints(group.day(scan.at), group.currency))
            )
        except UnreadableError as error:
            return PhotoResult(flaw=error.flaw)
        except TelegramError as error:
            is_huge = isinstance(error, BadRequest) and "too big" in error.message.lower()
            return PhotoResult(flaw=Flaw.TOO_LARGE if is_huge else None)

    async def _answer(self, chat_id: int, scan: Scan, result: PhotoResult | None) -> None:
        await self._inbox.run(chat_id, partial(self._changes, chat_id, scan, result))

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
