"""HTTP as both Telegram and the rates service are spoken to."""

from urllib.parse import urlsplit
from urllib.request import getproxies, proxy_bypass

import aiohttp


def session_for(root: str) -> aiohttp.ClientSession:
    """The proxy is looked up once here; aiohttp would do it in a thread for every request."""
    address = urlsplit(root)
    proxy = None if proxy_bypass(address.hostname or "") else getproxies().get(address.scheme)
    return aiohttp.ClientSession(proxy=proxy)


async def read_at_most(response: aiohttp.ClientResponse, limit: int) -> bytes:
    content = bytearray()
    async for chunk in response.content.iter_any():
        content += chunk
        if len(content) > limit:
            raise aiohttp.ClientPayloadError("the response is too long")
    return bytes(content)
