"""`allsquare run`."""

import asyncio
import contextlib
import gc
import logging
import os
import re
import signal
import threading
from collections import defaultdict
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from aiohttp.web import RouteDef
from telegram.error import EndPointNotFound, InvalidToken, TelegramError

from bot.basics.errors import OperatorError
from bot.basics.i18n import LANGUAGES, speaking
from bot.basics.settings import Settings
from bot.cli import app, heartbeat, logs
from bot.delivery import polling, webhook
from bot.delivery.api import Api, HttpTransport, backoff, wait_after
from bot.delivery.listening import listening
from bot.grammar import readings
from bot.handlers import private
from bot.services import network
from bot.storage import database
from bot.storage.lock import sole_writer
from bot.web import templating
from bot.web.site import Site
from bot.wording import guide
from bot.wording.guide import Usage

STOP_SECONDS = 5.0  # Docker kills a container 10 s after asking it to stop

log = logging.getLogger(__name__)


async def serve(settings: Settings) -> None:
    if not settings.token:
        raise OperatorError(
            "Set TELEGRAM_BOT_TOKEN to the token from @BotFather, or try `allsquare chat`."
        )
    if not re.fullmatch(r"[\w:-]+", settings.token, re.ASCII):
        raise OperatorError("TELEGRAM_BOT_TOKEN has a character that no token has; copy it again.")
    if settings.rates_url:
        network.proxy_for(settings.rates_url)  # so that a wrong one is named now
    logs.start(settings.token)
    with sole_writer(settings.database):
        work = asyncio.create_task(_serve(settings))
        _stop_on_signal(work, settings.database)
        try:
            await work
        except asyncio.CancelledError:
            log.info("Stopped")
        except ExceptionGroup as failures:
            raise failures.exceptions[0] from None
        finally:
            heartbeat.remove(settings.database)


def _stop_on_signal(work: asyncio.Task[None], path: Path) -> None:
    """A plain handler and not the event loop's, so that it runs even while the loop is busy."""
    loop, deadline = work.get_loop(), threading.Timer(STOP_SECONDS, _stop_now, [path])
    deadline.daemon, is_stopping = True, False

    def stop(_number: int, _frame: object) -> None:
        nonlocal is_stopping  # a second signal may come while the deadline's thread is starting
        if is_stopping:
            return  # to cancel again would cut the tidying up short
        is_stopping = True
        deadline.start()
        if not loop.is_closed():
            loop.call_soon_threadsafe(work.cancel)

    for number in (signal.SIGTERM, signal.SIGINT):
        signal.signal(number, stop)


def _stop_now(path: Path) -> None:
    """Python would wait for a busy thread. Leaving at once loses nothing, just as in a crash."""
    try:
        log.info("Not waiting for the work that is still under way")
        heartbeat.remove(path)
    finally:
        os._exit(0)


async def _serve(settings: Settings) -> None:
    api = Api(settings.token, settings.api_url, HttpTransport(settings.api_url))
    async with contextlib.aclosing(api), database.writing(settings.database) as opened:
        me = await _introduce(api)
        readings.warm_up()
        if settings.app:
            templating.warm_up()
        gc.freeze()  # a collection that went through all that is loaded would hold up every chat
        async with (
            app.running(settings, opened, api, me) as bot,
            contextlib.AsyncExitStack() as stack,
        ):
            heart = heartbeat.Heart(settings.database, bot.inbox.lanes.longest_job_seconds)
            for address, routes in _routes(settings, bot, heart).items():
                await stack.enter_async_context(listening(*address, routes))
            tasks = await stack.enter_async_context(asyncio.TaskGroup())
            tasks.create_task(app.every(heartbeat.BEAT_SECONDS, heart.beat))
            tasks.create_task(bot.keep_house())
            tasks.create_task(_publish_menus(api, bot.services.usages))
            if settings.webhook:
                tasks.create_task(webhook.keep_registered(settings.webhook, api, heart.contact))
            else:
                tasks.create_task(polling.poll(api, bot.inbox, heart.contact))


def _routes(
    settings: Settings, bot: app.App, heart: heartbeat.Heart
) -> dict[tuple[str, int], list[RouteDef]]:
    """By the address to listen on."""
    found: dict[tuple[str, int], list[RouteDef]] = defaultdict(list)
    if mini := settings.app:
        found[mini.host, mini.port] += Site(bot.services, bot.inbox, settings.token).routes(
            mini.url
        )
    if hook := settings.webhook:
        found[hook.host, hook.port].append(webhook.route(hook, bot.inbox, heart.contact))
    return found


async def _introduce(api: Api) -> dict[str, Any]:
    """Wait for the network for as long as it takes. Only a rejected token is hopeless."""
    waits = backoff()
    while True:
        try:
            return dict(await api.call("getMe"))
        except (InvalidToken, EndPointNotFound):
            raise OperatorError(
                "Telegram rejected TELEGRAM_BOT_TOKEN; check it with @BotFather."
            ) from None
        except TelegramError as error:
            seconds = wait_after(error, waits)
            log.warning("%s; trying again in %g s", polling.explain(error), seconds)
            await asyncio.sleep(seconds)


async def _publish_menus(api: Api, offered: Sequence[Usage]) -> None:
    in_private = [usage for usage in offered if usage.name in private.COMMANDS]
    for language in LANGUAGES:
        for scope, usages in (("default", offered), ("all_private_chats", in_private)):
            with speaking(language):
                menu = guide.menu(usages, {"type": scope})
            try:
                await api.call(
                    "setMyCommands",
                    menu | {"language_code": language if language != "en" else None},
                )
            except TelegramError as error:
                log.warning("The command menu stays as it was until the next start: %r", error)
                return
