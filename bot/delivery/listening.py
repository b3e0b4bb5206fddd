"""Serving HTTP. The webhook and the Mini App may share a port."""

import logging
from collections.abc import AsyncIterator, Iterable
from contextlib import asynccontextmanager

from aiohttp import web

from bot.basics.errors import OperatorError

MAX_BODY_BYTES = 2**20
GRACE_SECONDS = 0.5  # for requests under way when the bot stops; aiohttp may wait it twice


@asynccontextmanager
async def listening(host: str, port: int, routes: Iterable[web.RouteDef]) -> AsyncIterator[int]:
    """Yields the port, which the system chooses if it is 0. No request is logged."""
    application = web.Application(client_max_size=MAX_BODY_BYTES)
    application.add_routes(routes)
    # aiohttp's own log would quote a header that it cannot parse, and so someone's launch data.
    silent = logging.Logger("silent", logging.CRITICAL + 1)
    runner = web.AppRunner(
        application, access_log=None, logger=silent, shutdown_timeout=GRACE_SECONDS
    )
    await runner.setup()
    try:
        try:
            await web.TCPSite(runner, host, port).start()
        except OSError as error:
            raise OperatorError(f"Cannot listen on {host}:{port}: {error.strerror}.") from error
        yield runner.addresses[0][1]
    finally:
        await runner.cleanup()
