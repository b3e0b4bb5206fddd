"""A command as it was typed, in a form that can be stored and run again."""

import hashlib
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from difflib import SequenceMatcher

from bot.basics.people import Person
from bot.basics.text import visible
from bot.conversation.decisions import Decisions, Meaning
from core.entries import Photo

# A no-break space between digits groups them. Any other space ends a word.
_CHUNK = re.compile(r"(?:\S|(?<=\d)[\u00a0\u2009\u202f](?=\d))+")
_WHOLE = re.compile(r"\S(?:.*\S)?", re.DOTALL)
_LETTERS = r"(?:[^\W\d_]|[\u0300-\u036f\u0900-\u0dff])+"
_PIECE = re.compile(
    rf"""
    (?:https?://|www\.)\S+ | [\w.+-]{{1,64}}@[\w-]+\.[\w.]+\w  # an address
    | @\w+(?:['’]s\b)? | [#№]\w+
    | (?:(?<![\w.,])[.,])?\d(?:[\d.,'’‘ʼ٬٫．，\u00a0\u2009\u202f]*\d)?  # a number
    | {_LETTERS}(?:['’]{_LETTERS})*
    | .
    """,
    re.VERBOSE,
)


@dataclass(frozen=True, slots=True)
class Word:
    place: int
    text: str
    glued: bool = False  # no space came before it
    person: Person | None = None  # if it is a tapped mention
    starts_line: bool = False  # a line break came before it
    is_note: bool = False  # it is a part of the note, whatever else it might mean


@dataclass(frozen=True)
class Attachment:
    file_id: str
    size: int


@dataclass(frozen=True)
class Replied:
    """The message that a command answers."""

    message_id: int
    person: Person | None = None
    entry: int | None = None  # if it is the bot's own report of an entry
    tag: str | None = None  # of the group whose numbers that report uses
    photo: Photo | None = None
    scan: int | None = None  # if it is the bot's own draft of a receipt
    asks_for_total: bool = False  # it is the bot's own prompt about a photo


@dataclass(frozen=True)
class Command:
    name: str
    sender: Person
    words: tuple[Word, ...] = ()
    chat_id: int = 0
    message_id: int = 0
    replied: Replied | None = None
    attachment: Attachment | None = None
    decisions: Decisions = field(default_factory=Decisions)
    starts_below: bool = False  # its first word is on the line after its name
    photo: Photo | None = None

    @property
    def text(self) -> str:
        return joined(self.words)

    @property
    def digest(self) -> str:
        tapped = [word.person.user_id for word in self.words if word.person]
        breaks = [word.place for word in self.words if word.starts_line] or ""
        content = f"{self.name} {self.text} {tapped}{breaks}"
        return hashlib.sha256(content.encode()).hexdigest()[:16]

    @property
    def meaning(self) -> Meaning:
        return self.decisions.meaning

    def deciding(self, more: Decisions) -> "Command":
        return replace(self, decisions=self.decisions | more)


def words_of(stretches: Iterable[tuple[str, Person | None]]) -> tuple[Word, ...]:
    """Split plain text at its spaces. A tapped mention is one word, whatever it holds."""
    words: list[Word] = []
    gap = " "
    for raw, person in stretches:
        text, end = visible(raw), 0
        for found in (_WHOLE if person else _CHUNK).finditer(text):
            gap += text[end : found.start()]
            spelt = " ".join(found[0].split()) if person else found[0]
            words.append(Word(len(words), spelt, not gap, person, "\n" in gap and bool(words)))
            gap, end = "", found.end()
        gap += text[end:]
    return tuple(words)


def pieces(words: Iterable[Word]) -> list[Word]:
    """Cut words into letters, numbers and signs, so that `@bob=2x` is four."""
    found: list[Word] = []
    for word in words:
        first, *more = [word.text] if word.person else _PIECE.findall(word.text)
        found.append(
            Word(len(found), first, word.glued, word.person, word.starts_line, word.is_note)
        )
        found += [Word(len(found) + count, text, glued=True) for count, text in enumerate(more)]
    return found


def joined(words: Iterable[Word]) -> str:
    text, previous = "", None
    for word in words:
        text += word.text if word.glued and word.place - 1 == previous else f" {word.text}"
        previous = word.place
    return text.strip()


def places_of(note: str, words: Sequence[Word]) -> set[int]:
    """The places of those pieces of an edited message that were its note before the edit."""
    old = [word.text for word in pieces(words_of([(note, None)]))]
    # From the end: in "20 tickets for 20", the note's 20 is the second.
    words = words[::-1]
    matcher = SequenceMatcher(None, old[::-1], [word.text for word in words], autojunk=False)
    blocks = matcher.get_matching_blocks()
    return {word.place for _, start, size in blocks for word in words[start : start + size]}
