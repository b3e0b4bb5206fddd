"""Saying that a command was not handled, through no fault of its words."""

from markupsafe import Markup

from bot.basics.i18n import _


def delayed() -> Markup:
    return _(
        "I can't write to my database, so this is not saved yet. "
        "Don't send it again: I will answer as soon as it is."
    )


def flooded(limit: int, seconds: int) -> Markup:
    return _(
        "Too many commands: the limit is {limit} in {minutes} minutes. "
        "This one was not saved, and neither is any later one that I don't answer.",
        limit=limit,
        minutes=seconds // 60,
    )


def failed() -> Markup:
    return _("Something went wrong on my side, and nothing was saved.")
