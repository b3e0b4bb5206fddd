"""What a screen is given, and what it gives back."""

import re
from collections.abc import Awaitable, Callable, Mapping
from dataclasses import dataclass, field

from bot.conversation.replies import Reply
from bot.frontend.request import Request
from bot.wording.refusals import outdated


@dataclass
class Visit(Request):
    """One request of the app. Its fields are also its command's answers."""

    fields: Mapping[str, str] = field(default_factory=dict)  # of its path, its query and its form

    @property
    def me(self) -> int | None:
        """Their first change will take over a guest who has their username."""
        sender = self.command.sender
        member = self.group.member_for(sender.user_id) or self.group.guest_under(sender.username)
        return member.id if member else None

    def text(self, name: str) -> str:
        return self.fields.get(name, "").strip()

    def number(self, name: str, default: int | None = None) -> int:
        """One that the page has filled in, and nobody has typed."""
        if re.fullmatch(r"[0-9]{1,18}", self.text(name)):
            return int(self.text(name))
        if default is None:
            raise outdated()
        return default

    def member(self, name: str = "member") -> int:
        return self.existing(self.number(name))


@dataclass(frozen=True)
class Screen:
    template: str
    values: Mapping[str, object]
    status: int = 200


@dataclass(frozen=True)
class Done:
    """A change: what the chat is told of it, and the screen to show next."""

    reply: Reply
    then: str = ""


View = Callable[[Visit], Awaitable[Screen | Done]]
