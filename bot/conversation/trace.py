"""What a message remembers: the entries that it made or reports, or a question that it raised.

Field names are a stored format.
"""

from dataclasses import dataclass, field

from bot.conversation.command import Command
from bot.conversation.decisions import Meaning
from bot.conversation.questions import OpenQuestion
from bot.conversation.search import Filter
from bot.drafts.draft import Draft


@dataclass(frozen=True)
class Edited:
    """What an /edit did to its entry, so that a new text of its message can take that back."""

    made: int  # the version that it made
    base: int  # the version that its words were read against


@dataclass(frozen=True)
class LaterEdited:
    """What an `/edit ... from now on` did, so that /undo or a new text can take that back."""

    entry: int
    before: Draft  # what they said
    after: Draft
    size: int  # of the ledger then


@dataclass(frozen=True)
class Trace:
    chat_id: int
    message_id: int
    digest: str = ""  # of the text, to recognise an edit that changes nothing
    failed: bool = True
    author: int | None = None  # the sender's user id, if the message was meant to make entries
    entries: tuple[int, ...] = ()  # by their first versions
    # How the text was read when it made them, so that an edit can be told from the rest.
    drafts: tuple[Draft, ...] = ()
    meaning: Meaning = field(default_factory=Meaning)
    question: OpenQuestion | None = None  # that its buttons can still answer
    begun: Command | None = None  # if it is a prompt of ours: what a reply will continue
    receipt: Draft | None = None  # if it is a caption: the total, shop and day that it builds on
    edited: Edited | None = None  # if it is an /edit
    search: Filter | None = None  # if it is a search
    later: LaterEdited | None = None  # if it is an /edit of later repeats
