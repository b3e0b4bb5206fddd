"""HTTP as both Telegram and the rates service are spoken to."""

import ssl
from functools import cache
from urllib.parse import urlsplit
from urllib.request import getproxies, proxy_bypass

import aiohttp
import certifi

from bot.basics.errors import OperatorError


def session_for(root: str) -> aiohttp.ClientSession:
    """The proxy is looked up once here; aiohttp would do it in a thread for every request."""
    proxy = proxy_for(root)
    connector = aiohttp.TCPConnector(ssl=trust()) if "https:" in f"{root}{proxy}" else None
    return aiohttp.ClientSession(connector=connector, proxy=proxy)


def proxy_for(root: str) -> str | None:
    address, proxies = urlsplit(root), getproxies()
    name = next((each for each in (address.scheme, "all") if each in proxies), None)
    if name is None or proxy_bypass(address.hostname or ""):
        return None
    proxy = proxies[name] if "://" in proxies[name] else f"http://{proxies[name]}"  # as curl has it
    if (scheme := proxy.partition("://")[0].lower()) not in ("http", "https"):
        raise OperatorError(
            f"{name.upper()}_PROXY names a {scheme} proxy, and only HTTP proxies work here."
        )
    if not _has_host(proxy):
        raise OperatorError(f"{name.upper()}_PROXY must look like http://host:3128.")
    return proxy


def _has_host(address: str) -> bool:
    try:
        parts = urlsplit(address)
        return bool(parts.hostname) and parts.port != 0
    except ValueError:
        return False


@cache
def trust() -> ssl.SSLContext:
    """The system's certificates, and certifi's, since python.org's Python for macOS sees none."""
    context = ssl.create_default_context()
    context.load_verify_locations(certifi.where())
    return context


async def read_at_most(response: aiohttp.ClientResponse, limit: int) -> bytes:
    content = bytearray()
    async for chunk in response.content.iter_any():
        content += chunk
        if len(content) > limit:
            raise aiohttp.ClientPayloadError("the response is too long")
    return bytes(content)
