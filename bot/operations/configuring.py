"""A group's settings. Anyone in the chat may change them, since none moves money."""

from dataclasses import replace

from bot.operations.actor import Actor


def set_currency(actor: Actor, code: str) -> None:
    actor.group.preferences = replace(actor.group.preferences, currency=code)


def set_language(actor: Actor, code: str) -> None:
    actor.group.preferences = replace(actor.group.preferences, language=code)


def set_zone(actor: Actor, zone: str) -> None:
    actor.group.preferences = replace(actor.group.preferences, zone=zone)
