"""A command's words, which parsers take out one meaning at a time. What is left is the note."""

import re
from collections.abc import Iterable, Mapping
from functools import cached_property

from markupsafe import Markup

from bot.drafts import Draft
from bot.errors import Misread, Question
from bot.grammar.command import Command, Word, joined
from bot.grammar.roster import Roster
from bot.groups.group import Group
from bot.groups.records import Member
from bot.i18n import _
from bot.text import clip, name_key, one_line


class Line:
    def __init__(self, group: Group, command: Command, earlier: Draft | None = None) -> None:
        self.group, self.command, self.earlier = group, command, earlier
        self.roster = Roster(group, command.sender)
        self.words = list(command.words)
        self.currency = group.currency  # of an amount that names none
        if earlier and (earlier.assumed_currency or earlier.original or earlier.source):
            self.currency = earlier.currency  # the group's may have changed since
        # The user's answers, and whatever else an edit of this command must read the same way.
        self.answers = dict(command.answers)
        self.hints: list[Markup] = []  # on how something was read, for the reply

    @cached_property
    def usernames(self) -> dict[str, tuple[Member, ...]]:
        """By lower-case @username. A guest holds one only until a real user shows it."""
        members = sorted(self.group.listed(), key=lambda member: not member.is_guest)
        return {f"@{each.username.lower()}": (each,) for each in members if each.username}

    @cached_property
    def names(self) -> dict[str, tuple[Member, ...]]:
        """By every spelling of a name: the first, the full, and the one that replies show."""
        found: dict[str, dict[int, Member]] = {}
        for member in self.group.members.values():
            owner = self.group.members[self.group.ledger.owner(member.id)]
            first = member.name.partition(" ")[0]
            for name in (first, member.name, member.full_name, self.group.name(member.id)):
                found.setdefault(name_key(name), {})[owner.id] = owner
        return {key: tuple(members.values()) for key, members in found.items() if key}

    def text_at(self, index: int) -> str:
        return self.words[index].text if 0 <= index < len(self.words) else ""

    def key_at(self, index: int) -> str:
        """The word as the vocabulary spells it."""
        return self.text_at(index).casefold().lstrip("(").rstrip(".:")

    def is_glued(self, index: int) -> bool:
        return index < len(self.words) and self.words[index].glued

    def drop(self, words: Iterable[Word]) -> None:
        places = {word.place for word in words}
        self.words = [word for word in self.words if word.place not in places]

    def take_keyword(self, *keywords: str) -> str | None:
        for word in self.words:
            if word.text.casefold() in keywords:
                self.drop([word])
                return word.text.casefold()
        return None

    def take_count(self) -> int | None:
        """An entry's or a page's number."""
        for word in self.words:
            if re.fullmatch(r"[#№]?\d{1,12}", word.text):
                self.drop([word])
                return int(word.text.lstrip("#№"))
        return None

    def take_rest(self) -> str:
        rest, self.words = one_line(joined(self.words)), []
        return rest

    def take_note(self) -> str:
        return re.sub(r"^[,:;–—-]+( |$)| [,:–—-]$", "", self.take_rest())

    def finish(self) -> None:
        if self.words:
            raise Misread(_('I don\'t understand "{text}" here.', text=quoted(self.words)))

    def ask(self, key: str, cause: Markup, labels: Mapping[str, Markup]) -> str:
        """The user's answer, if they have pressed one of these buttons. If not, offer them."""
        answer = self.answers.get(key, "")
        if answer not in labels:
            raise Question(cause, key, labels)
        return answer


def quoted(words: Iterable[Word]) -> str:
    return clip(joined(words), 40)
