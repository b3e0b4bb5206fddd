"""Lines, lists and pages."""

from collections.abc import Iterable, Sequence
from typing import TypeVar

from markupsafe import Markup

from bot.basics.i18n import _
from bot.conversation.replies import Action, Press
from bot.groups.group import Group

MAX_NAMES = 12

_Item = TypeVar("_Item")


def lines(*texts: str | None) -> Markup:
    """One line for each text. None is left out, and an empty text is a blank line."""
    return Markup("\n").join(text for text in texts if text is not None)


def bold(text: str) -> Markup:
    return Markup("<b>{}</b>").format(text)


def listed(texts: Iterable[str]) -> Markup:
    return Markup(", ").join(texts)


def names(group: Group, members: Iterable[int]) -> Markup:
    return some([group.name(member) for member in members])


def some(texts: Sequence[str]) -> Markup:
    if len(texts) <= MAX_NAMES:
        return listed(texts)
    return _(
        "{names} and {count} more", names=listed(texts[:MAX_NAMES]), count=len(texts) - MAX_NAMES
    )


def handle(group: Group, member: int) -> str:
    """What to type in a command to name this member."""
    username = group.members[member].username
    return f"@{username}" if username else group.name(member)


def mention(group: Group, member: int) -> Markup:
    """The name, as a link that notifies its owner."""
    user_id, name = group.members[member].user_id, group.name(member)
    template = '<a href="tg://user?id={0}">{1}</a>' if user_id else "{1}"
    return Markup(template).format(user_id, name)


def rows(buttons: Sequence[_Item], width: int) -> list[Sequence[_Item]]:
    return [buttons[start : start + width] for start in range(0, len(buttons), width)]


class Page:
    """One page of a long list. A number past the end means the last page."""

    def __init__(self, number: int, items: int, size: int) -> None:
        self.count = max(1, -(-items // size))
        self.number = min(max(number, 1), self.count)
        self.start, self.stop = (self.number - 1) * size, min(self.number * size, items)

    def footer(self) -> Markup | None:
        if self.count == 1:
            return None
        return _("Page {number} of {count}", number=self.number, count=self.count)

    def buttons(self, action: Action, *arguments: int | str) -> list[Press]:
        turns = ((_("‹ Back"), self.number - 1), (_("More ›"), self.number + 1))
        return [
            Press(label, action, (*arguments, to)) for label, to in turns if 0 < to <= self.count
        ]
