"""What has been decided about a command: how its words are meant, and what its buttons said.

A command that is in doubt saves nothing and asks. Each button stands for a few decisions, and a
press runs the command again with them. Field names are a stored format.
"""

from dataclasses import dataclass, field, fields, replace
from enum import StrEnum
from typing import Any

from bot.conversation.receipt import PhotoResult
from bot.drafts.draft import Draft
from core.money import Money

UNNAMED = ""  # among a line's names: the person whom it is about, and does not name


class Stranger(StrEnum):
    """What a word is, if it stands where a name would and is no member's."""

    GUEST = "guest"  # someone who is to be added
    NOBODY = "nobody"  # just a word of the note


@dataclass(frozen=True)
class Meaning:
    """How a message's words are read. It is kept, so that an edit is read in the same way."""

    choices: dict[str, str] = field(default_factory=dict)  # by the name of each `Line.choose`
    names: dict[str, int | Stranger] = field(default_factory=dict)  # by their `name_key`
    commands: dict[str, str] = field(default_factory=dict)  # "spilt" was meant as "split"
    # `/paid @cat` gives no amount. If several debts could be meant, this one was picked.
    amounts: dict[str, Money] = field(default_factory=dict)
    of_first_release: bool = False  # see `earlier_releases.restated`

    def __or__(self, other: "Meaning") -> "Meaning":
        return Meaning(**{name: getattr(self, name) | getattr(other, name) for name in vars(self)})

    def renumbered(self, ids: dict[int, int]) -> "Meaning":
        """For a group that knows the same people under other ids.

        The keys of `amounts` hold ids too, so those questions are simply asked again.
        """
        names = {key: ids[who] if isinstance(who, int) else who for key, who in self.names.items()}
        return replace(self, names=names, amounts={})


@dataclass(frozen=True)
class Reading:
    """One way to read a message."""

    drafts: tuple[Draft, ...]
    meaning: Meaning  # that led to it
    hints: tuple[str, ...] = ()
    # Words that we don't know, with known ones on both sides.
    unknown: tuple[str, ...] = field(default=(), compare=False)

    @property
    def effect(self) -> object:
        """Equal for readings that would move the same money."""
        return tuple((draft.effect, draft.original) for draft in self.drafts)

    @property
    def effect_and_words(self) -> object:
        """For /edit, where the note or the date may be the very thing that is to change."""
        return self.effect, tuple((draft.note, draft.day) for draft in self.drafts)


@dataclass(frozen=True)
class Decisions:
    """Only the meaning outlasts the command. All else holds until it has run."""

    meaning: Meaning = field(default_factory=Meaning)
    reading: Reading | None = None  # the one that was picked from among several
    entry: int | None = None  # the number of the one that the command is about
    version: int | None = None  # of the entry, when an /edit that asked was first read
    guest: int | None = None  # the sender is this guest
    is_no_guest: bool = False  # the sender is new, though a guest has a name like theirs
    leavers: str | None = None  # the mark of the change to due payments that was confirmed
    saves_again: bool = False  # although the same photo, or the same form, is saved already
    cancelled: bool = False
    photo_result: PhotoResult | None = None  # once the command's photo has been read
    printed_total: Money | None = None  # the receipt's, for a caption that has no amount

    def __or__(self, other: "Decisions") -> "Decisions":
        """These, and whatever the other decides."""
        decided: dict[str, Any] = {
            each.name: value
            for each in fields(other)
            if (value := getattr(other, each.name)) != each.default
        }
        decided["meaning"] = self.meaning | other.meaning
        return replace(self, **decided)
