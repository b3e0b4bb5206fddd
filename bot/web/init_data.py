"""Launch data (initData): what Telegram signs to say who has opened the app."""

import hashlib
import hmac
import json
import re
from collections.abc import Mapping
from dataclasses import dataclass
from enum import StrEnum, auto
from typing import Any
from urllib.parse import parse_qsl, urlencode

from bot.basics.people import Person

MAX_AGE_SECONDS = 86400  # Telegram sets no expiry, and gives an open app no fresh data
MAX_FUTURE_SECONDS = 60
_MAX_FIELDS = 40


class Flaw(StrEnum):
    MALFORMED = auto()
    BAD_HASH = auto()
    BAD_DATE = auto()
    NO_USER = auto()


class LaunchError(Exception):
    def __init__(self, flaw: Flaw) -> None:
        super().__init__(flaw)
        self.flaw = flaw


@dataclass(frozen=True)
class Launch:
    person: Person
    language_tag: str
    start: str  # which anyone can choose, and Telegram then signs


def verified(data: str, token: str, now: float) -> Launch:
    fields = _fields(data)
    shown = fields.pop("hash").encode(errors="replace")
    if not hmac.compare_digest(shown, _hash(fields, token).encode()):
        raise LaunchError(Flaw.BAD_HASH)
    if not -MAX_FUTURE_SECONDS <= now - int(fields["auth_date"]) <= MAX_AGE_SECONDS:
        raise LaunchError(Flaw.BAD_DATE)
    user = _user(fields.get("user", ""))
    names = (str(user.get(key, "")) for key in ("first_name", "last_name", "username"))
    person = Person.shown_as(user["id"], *names)
    return Launch(person, str(user.get("language_code", "")), fields.get("start_param", ""))


def signed(user: Mapping[str, Any], token: str, now: float, **more: str) -> str:
    """Launch data as Telegram would sign it, for the terminal chat and for tests."""
    fields = {"user": json.dumps(user), "auth_date": str(int(now))} | more
    return urlencode(fields | {"hash": _hash(fields, token)})


def _fields(data: str) -> dict[str, str]:
    try:
        pairs = parse_qsl(data, keep_blank_values=True, errors="strict", max_num_fields=_MAX_FIELDS)
    except ValueError:
        raise LaunchError(Flaw.MALFORMED) from None
    fields = dict(pairs)
    is_dated = re.fullmatch(r"[0-9]{1,12}", fields.get("auth_date", ""))
    if len(fields) < len(pairs) or "hash" not in fields or not is_dated:
        raise LaunchError(Flaw.MALFORMED)
    return fields


def _hash(fields: Mapping[str, str], token: str) -> str:
    secret = hmac.digest(b"WebAppData", token.encode(), hashlib.sha256)
    lines = "\n".join(f"{key}={value}" for key, value in sorted(fields.items()))
    return hmac.digest(secret, lines.encode(errors="replace"), hashlib.sha256).hex()


def _user(text: str) -> dict[str, Any]:
    try:
        user = json.loads(text)
    except ValueError:
        raise LaunchError(Flaw.NO_USER) from None
    if not (isinstance(user, dict) and isinstance(user.get("id"), int)) or user.get("is_bot"):
        raise LaunchError(Flaw.NO_USER)
    return user
