"""The composition root: storage, delivery and handlers, put together and kept going."""

import asyncio
import logging
import time
from collections.abc import AsyncIterator, Awaitable, Callable, Mapping
from contextlib import AsyncExitStack, asynccontextmanager
from functools import partial
from typing import Any

from bot.basics.settings import Settings
from bot.conversation.places import Doors
from bot.delivery.api import Api
from bot.delivery.inbox import Inbox
from bot.delivery.outbox import Outbox
from bot.delivery.pacing import Pacer
from bot.dispatch.dispatcher import Dispatcher
from bot.dispatch.photos import Photos
from bot.frontend import long_jobs
from bot.frontend.request import Services
from bot.handlers.table import USAGES
from bot.services.rates import Rates
from bot.services.solving import Solver
from bot.services.workers import Workers
from bot.storage import groups, handover, queues, scans, traces
from bot.storage.database import Database, StorageError
from bot.storage.indexing import Indexer

GRACE_SECONDS = 1.5  # when it stops: for the commands under way, and again for their replies
HANDOVER_SECONDS = 0.25
SCHEDULE_SECONDS = 10
PHOTO_SECONDS = 30
PRUNE_SECONDS = 600
INDEX_SECONDS = 5

log = logging.getLogger(__name__)


class App:
    def __init__(
        self,
        settings: Settings,
        database: Database,
        services: Services,
        serves: Callable[[int], bool],
    ) -> None:
        self._path, self._database, self._clock = settings.database, database, services.clock
        self._serves, self._pacer = serves, Pacer() if settings.pacing else None
        self.services = services
        self._dispatcher, self._indexer = Dispatcher(services), services.indexer
        self.outbox = Outbox(database, services.api, self._pacer, self._clock)
        self.inbox = Inbox(database, self.outbox, self._dispatcher, self._clock)
        self.photos = Photos(services, self.inbox, serves)
        self.outbox.on_migration, self.inbox.on_photos = self._migrate, self.photos.wake

    async def idle(self) -> None:
        """Wait until every update is handled and every reply sent."""
        await self.inbox.lanes.idle()
        await self.photos.lanes.idle()
        await self.outbox.lanes.idle()
        await self.inbox.lanes.idle()

    async def run_schedules(self) -> None:
        for chat_id in filter(
            self._serves, await groups.chat_ids_due(self._database, self._clock())
        ):
            self.inbox.submit(
                chat_id, "schedules", partial(self._dispatcher.run_schedules, chat_id)
            )

    async def prune(self) -> None:
        now = self._clock()
        self.inbox.flood.forget_old(now)
        if self._pacer:
            self._pacer.forget_idle()
        await self._database.commit([queues.prune(now), scans.prune(now), *traces.prune(now)])

    async def find_photos(self) -> None:
        """Those that a failed read of the database has left waiting."""
        self.photos.wake()

    async def keep_house(self) -> None:
        await asyncio.gather(
            every(
                HANDOVER_SECONDS,
                partial(handover.serve, self._path, self._database, self.outbox.lanes.clear),
            ),
            every(SCHEDULE_SECONDS, self.run_schedules),
            every(PHOTO_SECONDS, self.find_photos),
            every(PRUNE_SECONDS, self.prune),
            every(INDEX_SECONDS, self._indexer.catch_up_long_ones),
        )

    def _migrate(self, old_id: int, new_id: int) -> None:
        self.inbox.submit(old_id, "migration", self._dispatcher.migration(old_id, new_id))
        self.inbox.lanes.hold(new_id, behind=old_id)


@asynccontextmanager
async def running(
    settings: Settings,
    database: Database,
    api: Api,
    me: Mapping[str, Any],
    clock: Callable[[], float] = time.time,
    serves: Callable[[int], bool] = lambda _chat_id: True,
) -> AsyncIterator[App]:
    """Take up what the last run left unfinished in the chats that this one `serves`.

    `me` is the answer to getMe.
    """
    is_main_app = bool(me.get("has_main_web_app"))
    doors = Doors(settings.app.url, me["username"], is_main_app) if settings.app else None
    usages = [each for each in USAGES if doors or each.name != "app"]
    for_charts = Workers("bot.pictures.settling", "bot.pictures.spending")
    for_long_jobs = Workers("bot.cli.preloaded", at_once=long_jobs.AT_ONCE)
    for_words = Workers("bot.cli.preloaded", at_once=2)
    services = Services(
        database, settings.database, Indexer(database), api, Solver(),
        Rates(settings.rates_url, clock), for_charts, for_long_jobs, for_words, clock,
        settings.currency, me["id"], me["username"], usages, doors,
    )  # fmt: skip
    app = App(settings, database, services, serves)
    async with AsyncExitStack() as stack:
        stack.push_async_callback(app.outbox.lanes.close, GRACE_SECONDS)
        stack.push_async_callback(app.inbox.lanes.close, GRACE_SECONDS)
        stack.push_async_callback(app.photos.lanes.close, 0)
        await app.outbox.resume(serves)
        await app.inbox.resume(serves)
        app.photos.wake()
        log.info("@%s is running on %s", me["username"], settings.database)
        yield app


async def every(seconds: float, chore: Callable[[], Awaitable[None]]) -> None:
    while True:
        try:
            await chore()
        except (StorageError, OSError) as error:  # such as a full disk, and so no bug to trace
            log.error("A routine task failed (%s), and will run again in %g s", error, seconds)
        except Exception:
            log.exception("A routine task failed, and will run again in %g s", seconds)
        await asyncio.sleep(seconds)
