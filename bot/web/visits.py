"""What a screen is given, and what it gives back."""

import re
from collections.abc import Awaitable, Callable, Mapping
from dataclasses import dataclass
from functools import cached_property

from bot.basics.people import Person
from bot.conversation.decisions import Decisions
from bot.conversation.replies import Reply
from bot.frontend.request import Request
from bot.grammar.engine.roster import Roster
from bot.web import questions
from bot.wording.refusals import outdated


@dataclass(kw_only=True)
class Visit(Request):
    """One request of the app."""

    visitor: Person
    fields: Mapping[str, str]  # of its path, its query and its form

    @property
    def person(self) -> Person:
        return self.visitor

    @cached_property
    def decisions(self) -> Decisions:
        return questions.decisions_in(self.fields)

    @cached_property
    def roster(self) -> Roster:
        """Whom a form can name. That is the visitor too, even if they are no member yet."""
        return Roster(self.group, self.person, self.decisions.guest)

    @property
    def me(self) -> int | None:
        return self.actor.member()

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


class InsteadError(Exception):
    """A change is not made, and this screen says why."""

    def __init__(self, screen: Screen) -> None:
        super().__init__(screen.template)
        self.screen = screen


@dataclass(frozen=True)
class Done:
    """A change: what the chat is told of it, and the screen to show next."""

    reply: Reply
    then: str = ""


View = Callable[[Visit], Awaitable[Screen | Done]]
