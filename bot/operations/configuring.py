"""A group's settings. Anyone in the chat may change them, since none moves money."""

from dataclasses import replace
from typing import Any

from bot.groups.group import Group
from bot.operations.actor import Actor


def set_currency(actor: Actor, code: str) -> None:
    choose(actor.group, currency=code)


def set_language(actor: Actor, code: str) -> None:
    choose(actor.group, language=code)


def set_zone(actor: Actor, zone: str) -> None:
    choose(actor.group, zone=zone)


def choose(group: Group, **settings: Any) -> None:
    chosen = tuple(sorted({*group.preferences.chosen, *settings}))
    group.preferences = replace(group.preferences, chosen=chosen, **settings)
