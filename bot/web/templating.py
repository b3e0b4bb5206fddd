"""Jinja, with our catalogues and our wording. Whatever is filled in is escaped."""

import hashlib
import secrets
from collections import Counter
from dataclasses import dataclass
from datetime import date
from functools import cache, partial
from importlib.resources import files

from babel.dates import format_date
from jinja2 import Environment, PackageLoader, StrictUndefined

from bot.basics import i18n
from bot.conversation.places import Place
from bot.groups.group import Group
from bot.wording import balances, bills, entries, layout, lists, money
from core import statement
from core.entries import Entry
from core.money import Money

_TYPES = {"css": "text/css", "js": "text/javascript"}


@dataclass(frozen=True)
class Assets:
    """Served under a hash of their content, because Telegram's caches outlast releases."""

    digest: str
    by_name: dict[str, tuple[bytes, str]]  # the content and its type


@cache
def assets() -> Assets:
    folder = sorted(files("bot.web").joinpath("static").iterdir(), key=lambda each: each.name)
    found = {
        each.name: (each.read_bytes(), _TYPES[each.name.rpartition(".")[2]]) for each in folder
    }
    digest = hashlib.sha256(b"".join(content for content, _ in found.values())).hexdigest()
    return Assets(digest[:12], found)


def rendered(template: str, group: Group | None = None, /, **values: object) -> str:
    own = _of_group(group) if group else {}
    return (
        _environment().get_template(f"{template}.html").render(own | values, language=i18n.locale())
    )


def warm_up() -> None:
    """Compile the templates now."""
    for name in _environment().list_templates():
        _environment().get_template(name)


def _of_group(group: Group) -> dict[str, object]:
    return {
        "group": group,
        "home": Place(group.id).path,
        "name": group.name,
        "purse": partial(balances.purse_name, group),
        "amount": lambda amount, code: money.money(group, Money(amount, code)),
        "own_part": partial(money.share, group),
        "size": lambda amount, code: money.money(group, Money(abs(amount), code)),
        "signed": lambda amount, code: money.signed(group, Money(amount, code)),
        "round_size": partial(_round_size, group),
        "names": partial(layout.names, group),
        "standings": partial(balances.standings, group),
        "total": partial(lists.tallied, group),
        "extras_of": bills.extras_of,
        "owners": lambda parts: [group.ledger.owner(part.member) for part in parts],
        "effect": partial(_effect, group),
        "what": partial(entries.what, group),
        "payments_of": partial(bills.payments_of, group),
        "shares_of": partial(bills.shares_of, group),
    }


def _effect(group: Group, entry: Entry, member: int | None) -> dict[str, int]:
    """What the entry did to the member's position."""
    changes = Counter[str]()
    for (account, currency), _source, amount in statement.effects(entry):
        changes[currency] += amount * (group.ledger.owner(account) == member)
    return {currency: amount for currency, amount in changes.items() if amount}


def _round_size(group: Group, amount: int, currency: str) -> str:
    return money.number(money.major_units(group, Money(amount, currency)).normalize())


def _leaf(day: date) -> tuple[str, int]:
    """As on a calendar."""
    return format_date(day, "LLL", i18n.locale()).rstrip("."), day.day


@cache
def _environment() -> Environment:
    environment = Environment(
        loader=PackageLoader("bot.web"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        auto_reload=False,
    )
    environment.globals |= {
        "_": i18n._,
        "ngettext": i18n.ngettext,
        "day": money.day,
        "full_day": money.full_day,
        "month": money.month,
        "leaf": _leaf,
        "fresh_key": partial(secrets.token_hex, 12),
    }
    return environment
