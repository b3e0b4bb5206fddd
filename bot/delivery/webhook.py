"""Receiving updates by webhook. The answer 200 is the acknowledgement, so it follows the commit."""

import asyncio
import hmac
import json
import logging
from collections.abc import Callable
from functools import partial

from aiohttp import web
from telegram.error import BadRequest, TelegramError

from bot.basics.errors import OperatorError
from bot.basics.settings import Webhook
from bot.delivery.api import ALLOWED_UPDATES, Api, backoff, wait_after
from bot.delivery.inbox import Inbox
from bot.delivery.polling import explain
from bot.storage.database import StorageError

SECRET_HEADER = "X-Telegram-Bot-Api-Secret-Token"
CHECK_SECONDS = 30

log = logging.getLogger(__name__)


def route(webhook: Webhook, inbox: Inbox, on_contact: Callable[[], None]) -> web.RouteDef:
    """Any path, because a reverse proxy may rewrite it. The secret is the guard."""
    return web.post("/{path:.*}", partial(_receive, webhook, inbox, on_contact))


async def _receive(
    webhook: Webhook, inbox: Inbox, on_contact: Callable[[], None], request: web.Request
) -> web.Response:
    shown = request.headers.get(SECRET_HEADER, "").encode(errors="replace")
    if not hmac.compare_digest(shown, webhook.secret.encode()):
        return web.Response(status=403)
    try:
        update = json.loads(await request.read())
    except (ValueError, RecursionError):
        log.warning("Refused a webhook request that is not JSON")
        return web.Response(status=400)
    try:
        # Shielded, so that an update that is stored is also started.
        await asyncio.shield(inbox.receive([update]))
    except StorageError as error:
        log.error("Cannot store an update (%s), so Telegram keeps it for now", error)
        return web.Response(status=503)
    on_contact()
    return web.Response()


async def keep_registered(webhook: Webhook, api: Api, on_contact: Callable[[], None]) -> None:
    """Silence may be a quiet night or a broken proxy. Only Telegram can say which."""
    registered, waits = False, backoff()
    while True:
        try:
            if not registered:
                await _register(webhook, api)
                on_contact()
                registered, waits = True, backoff()
            await asyncio.sleep(CHECK_SECONDS)
            info = await api.call("getWebhookInfo")
        except TelegramError as error:
            log.warning(explain(error))
            await asyncio.sleep(wait_after(error, waits))
            continue
        if not (registered := info.get("url") == webhook.url):
            log.warning("The webhook was changed by another program; setting it again")
        elif info.get("pending_update_count") and info.get("last_error_message"):
            log.warning("Telegram cannot deliver updates: %s", info["last_error_message"])
        else:
            on_contact()


async def _register(webhook: Webhook, api: Api) -> None:
    parameters = {"url": webhook.url, "secret_token": webhook.secret}
    try:
        await api.call("setWebhook", parameters | {"allowed_updates": ALLOWED_UPDATES})
    except BadRequest as error:
        raise OperatorError(f"Telegram refused ALLSQUARE_WEBHOOK_URL: {error.message}.") from error
