"""A command while it is being read against one group, which reading never changes."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

from markupsafe import Markup, escape

from bot.basics.errors import Misread
from bot.basics.i18n import _
from bot.basics.text import clip, one_line
from bot.conversation.command import Command, Word, joined, pieces
from bot.conversation.decisions import Decisions, Meaning, Stranger
from bot.conversation.questions import Option, Question, choices
from bot.drafts.draft import Draft
from bot.grammar.engine import lexicon
from bot.grammar.engine.phrases import Phrase
from bot.grammar.engine.roster import Roster
from bot.grammar.engine.spellings import Spellings
from bot.groups.group import Group
from core.entries import Entry


class Line:
    def __init__(
        self,
        group: Group,
        command: Command,
        earlier: Draft | None = None,
        place: int = 0,
        roster: Roster | None = None,
    ) -> None:
        """`earlier` is what the entry says now, if this is an edit. `place` is among the
        message's commands.
        """
        self._prefix = f"{place}: " if place else ""
        self.group, self.command, self.earlier = group, command, earlier
        self.language = group.preferences.language
        self.words = pieces(command.words)  # those that have not been taken
        self.phrases: list[Phrase] = []  # once it has been scanned
        self.roster = roster or Roster(group, command.sender, command.decisions.guest)
        self.cited: Mapping[int, Entry] = {}  # see `citing`
        self.given_currency: str | None = None  # by the rest of the message, or by the entry
        self.is_item = False  # it is one line of a bill
        self.has_total = False  # so that a figure beside a name is that person's
        self.meaning = Meaning()  # grows as it is read: all that an edit must read in the same way
        self.rows: dict[tuple[Word, ...], Line] = {}  # of a bill with items, once scanned
        self.unknown: list[str] = []  # words of its items, without which those would mean otherwise
        self.hints: list[Markup] = []  # on how something was read, for the reply

    @property
    def spellings(self) -> Spellings:
        return self.roster.spellings

    @property
    def currency(self) -> str:
        """The currency of an amount that names none.

        An edit keeps the entry's, since the group's may have changed in between.
        """
        if self.given_currency:
            return self.given_currency
        old = self.earlier
        implied = old and (old.assumed_currency or old.original or old.source or old.photo)
        return old.currency if old and implied else self.group.currency

    @property
    def usual_currencies(self) -> list[str]:
        """A sign such as $ means the first of these that uses it."""
        old = self.earlier
        meant = [old.original.currency] if old and old.original else []
        return [*meant, *([old.currency] if old else []), self.group.currency]

    def is_proper(self, word: Phrase) -> bool:
        """Whether its capital marks a proper name. In German, any noun has one."""
        return word.is_capitalised and not lexicon.capitalises_nouns(self.language)

    def part(self, words: Sequence[Word], name: str) -> "Line":
        """Some of its words as a line of their own, whose doubts are kept under `name`."""
        command = replace(self.command, words=tuple(words))
        part = Line(self.group, command, self.earlier, roster=self.roster)
        part.meaning, part.hints, part._prefix = self.meaning, self.hints, f"{self._prefix}{name}"
        part.cited = self.cited
        return part

    def recall(self, key: str) -> str | None:
        """What a button, or an earlier reading of the message, has chosen for this doubt."""
        if (choice := self.command.meaning.choices.get(key)) is not None:
            self.meaning.choices[key] = choice
        return choice

    def ask(self, key: str, cause: Markup, labels: Mapping[str, Markup]) -> str:
        """The user's choice, if they have pressed one of these buttons. If not, offer them."""
        if (choice := self.recall(key)) is not None and choice in labels:
            return choice
        raise Question(cause, choices(key, labels))

    def ask_who(
        self, name: str, cause: Markup, labels: Mapping[int | Stranger, Markup]
    ) -> int | Stranger:
        """The same, for whom a name means."""
        if (who := self.command.meaning.names.get(name)) is not None and who in labels:
            self.meaning.names[name] = who
            return who
        options = [Option(x, Decisions(Meaning(names={name: who}))) for who, x in labels.items()]
        raise Question(cause, options)

    def choose(
        self,
        key: str,
        options: Sequence[str],
        about: str | Markup,
        labels: Mapping[str, str] | None = None,
    ) -> str:
        """A doubt. `readings` follows each option to its draft; put the likeliest first.

        `about` is the words in doubt, or a whole sentence about them. A command that makes no
        draft, such as /history, shows the options themselves, under their `labels`.
        """
        cause = about if isinstance(about, Markup) else unsure(about)
        shown = {each: escape((labels or {}).get(each, each)) for each in options}
        return self.ask(self._prefix + key, cause, shown)

    def confirm(self, about: str) -> None:
        """Saves nothing at once, but offers the one reading that there is as a button."""
        self.choose(f"confirm {about}", ["yes"], about)

    def drop(self, words: Iterable[Word]) -> None:
        places = {word.place for word in words}
        self.words = [word for word in self.words if word.place not in places]

    def drop_meaning(self, *senses: lexicon.Sense) -> None:
        own = (
            w for w in self.words if set(senses) & lexicon.senses(w.text.casefold(), self.language)
        )
        self.drop(own)

    def take_keyword(self, *keywords: str) -> str | None:
        for word in self.words:
            if (keyword := lexicon.keyword(word.text)) in keywords:
                self.drop([word])
                return keyword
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

    def finish(self) -> None:
        if self.words:
            text = clip(joined(self.words), 40)
            raise Misread(_('I don\'t understand "{text}" here.', text=text))


def unsure(text: str) -> Markup:
    return _('I\'m not sure how "{text}" is meant.', text=text)
