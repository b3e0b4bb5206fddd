"""The operator's settings, read from the environment."""

import hashlib
import os
import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from ipaddress import ip_address
from pathlib import Path
from urllib.parse import urlsplit

from platformdirs import user_data_path

from bot.basics import currencies
from bot.basics.errors import OperatorError


@dataclass(frozen=True)
class Webhook:
    url: str
    host: str
    port: int
    secret: str = field(repr=False)


@dataclass(frozen=True)
class MiniApp:
    url: str  # it ends in a slash, since the page's own addresses are relative
    host: str
    port: int


@dataclass(frozen=True)
class Settings:
    database: Path
    token: str = field(repr=False)
    api_url: str
    rates_url: str
    currency: str
    pacing: bool
    webhook: Webhook | None
    app: MiniApp | None = None


def from_environment(environment: Mapping[str, str] = os.environ) -> Settings:
    values = {name: value.strip() for name, value in environment.items()}
    database = values.get("ALLSQUARE_DB") or user_data_path("allsquare") / "allsquare.db"
    token = values.get("TELEGRAM_BOT_TOKEN", "")
    rates_url = values.get("ALLSQUARE_RATES_URL", "https://api.frankfurter.dev")
    api_url = values.get("TELEGRAM_API_URL") or "https://api.telegram.org"
    return Settings(
        database=Path(database).expanduser().resolve(),
        token=token,
        api_url=_url("TELEGRAM_API_URL", api_url).rstrip("/"),
        rates_url=rates_url and _url("ALLSQUARE_RATES_URL", rates_url).rstrip("/"),
        currency=_currency(values.get("ALLSQUARE_CURRENCY") or "EUR"),
        pacing=_switch("ALLSQUARE_PACING", values.get("ALLSQUARE_PACING") or "on"),
        webhook=_webhook(values, token) if values.get("ALLSQUARE_WEBHOOK_URL") else None,
        app=_app(values) if values.get("ALLSQUARE_APP_URL") else None,
    )


def _url(name: str, value: str) -> str:
    try:
        parts = urlsplit(value)
        if parts.scheme in ("http", "https") and parts.hostname and parts.port != 0:
            return value
    except ValueError:
        pass
    raise OperatorError(f"{name} must be an address that starts with http:// or https://.")


def _currency(value: str) -> str:
    if value.upper() not in currencies.EXPONENTS:
        raise OperatorError(f"ALLSQUARE_CURRENCY is {value!r}, not an ISO 4217 code such as EUR.")
    return value.upper()


def _switch(name: str, value: str) -> bool:
    if value.lower() not in ("on", "off"):
        raise OperatorError(f"{name} must be on or off, not {value!r}.")
    return value.lower() == "on"


def _webhook(values: Mapping[str, str], token: str) -> Webhook:
    host, port = _listening(values, "ALLSQUARE_WEBHOOK_LISTEN")
    derived = hashlib.sha256(f"webhook {token}".encode()).hexdigest()
    secret = values.get("ALLSQUARE_WEBHOOK_SECRET") or derived
    if not re.fullmatch(r"[A-Za-z0-9_-]{1,256}", secret):
        raise OperatorError(
            "ALLSQUARE_WEBHOOK_SECRET may hold up to 256 of A-Z, a-z, 0-9, _ and -."
        )
    url = _url("ALLSQUARE_WEBHOOK_URL", values["ALLSQUARE_WEBHOOK_URL"])
    return Webhook(url, host, port, secret)


def _app(values: Mapping[str, str]) -> MiniApp:
    url = _url("ALLSQUARE_APP_URL", values["ALLSQUARE_APP_URL"])
    parts = urlsplit(url)
    if parts.scheme != "https" and not is_loopback(parts.hostname or ""):
        raise OperatorError("ALLSQUARE_APP_URL must start with https://, unless it is on loopback.")
    if parts.query or parts.fragment or not re.fullmatch(r"[\w/.~-]*", parts.path, re.ASCII):
        raise OperatorError("ALLSQUARE_APP_URL may have a plain path, and nothing after that.")
    return MiniApp(url.rstrip("/?#") + "/", *_listening(values, "ALLSQUARE_APP_LISTEN"))


def _listening(values: Mapping[str, str], name: str) -> tuple[str, int]:
    host, _, port = (values.get(name) or "127.0.0.1:8080").rpartition(":")
    if not (host and re.fullmatch(r"\d{1,5}", port) and int(port) < 2**16):
        raise OperatorError(f"{name} must look like 127.0.0.1:8080.")
    return host.strip("[]"), int(port)


def is_loopback(host: str) -> bool:
    try:
        return ip_address(host).is_loopback
    except ValueError:
        return host == "localhost"
