"""Exchange rates from a Frankfurter server."""

import json
import logging
from collections.abc import Callable
from datetime import date
from decimal import Context, Decimal

import aiohttp

from bot.basics.errors import OperatorError
from bot.services.network import read_at_most, session_for
from core.entries import Rate

TIMEOUT_SECONDS = 4.0
CACHE_SECONDS = 3600
MAX_RESPONSE_BYTES = 10_000
# With five decimals, these have five significant digits, and an error of 0.1%.
_PRECISE = Decimal("0.1")
_USABLE = Decimal("0.005")

log = logging.getLogger(__name__)


class Rates:
    def __init__(self, root: str, clock: Callable[[], float]) -> None:
        self._root, self._clock = root, clock
        self._cache: dict[tuple[str, str], tuple[float, Rate]] = {}

    async def latest(self, base: str, quote: str) -> Rate | None:
        """None if look-ups are off, the service is down, or it lacks the currency."""
        expires, rate = self._cache.get((base, quote), (0.0, None))
        if not self._root or self._clock() < expires:
            return rate
        try:
            rate = await self._precise(base, quote)
        except (
            aiohttp.ClientError,
            OperatorError,
            TimeoutError,
            ValueError,
            KeyError,
            TypeError,
            ArithmeticError,
        ) as error:
            log.warning("No rate for %s/%s: %s", base, quote, type(error).__name__)
            return None
        self._cache[base, quote] = self._clock() + CACHE_SECONDS, rate
        return rate

    async def _precise(self, base: str, quote: str) -> Rate:
        """Frankfurter rounds a rate below 1 to five or six decimals, but not its inverse."""
        direct = await self._fetch(base, quote)
        if Decimal(direct.value) >= _PRECISE:
            return direct
        try:
            return inverse(await self._fetch(quote, base))
        except aiohttp.ClientResponseError:
            if Decimal(direct.value) < _USABLE:
                raise
            return direct

    async def _fetch(self, base: str, quote: str) -> Rate:
        url, timeout = (
            f"{self._root}/v2/rate/{base}/{quote}",
            aiohttp.ClientTimeout(TIMEOUT_SECONDS),
        )
        async with (
            session_for(self._root) as session,
            session.get(url, timeout=timeout) as response,
        ):
            response.raise_for_status()
            content = await read_at_most(response, MAX_RESPONSE_BYTES)
        answer = json.loads(content, parse_float=Decimal, parse_int=Decimal)
        value = answer["rate"]
        if not (isinstance(value, Decimal) and 0 <= value < 10**12):
            raise ValueError("not a rate")
        return Rate(
            f"{Context(prec=17, Emin=-12).normalize(value):f}", date.fromisoformat(answer["date"])
        )


def inverse(rate: Rate) -> Rate:
    return Rate(quotient(Decimal(1), Decimal(rate.value)), rate.day)


def quotient(one: Decimal, other: Decimal) -> str:
    """With enough digits to be exact to the minor unit in the largest amount."""
    return f"{Context(prec=17).normalize(one / other):f}"
