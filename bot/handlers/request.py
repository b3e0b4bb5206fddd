"""What a handler is given."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from bot.basics.errors import Misread, Refusal
from bot.basics.i18n import _
from bot.basics.people import Person
from bot.conversation.command import Command
from bot.conversation.decisions import Decisions, Reading
from bot.conversation.trace import Trace
from bot.drafts.draft import Draft
from bot.frontend.request import Request
from bot.grammar import readings
from bot.grammar.engine import keywords
from bot.grammar.engine.lexicon import Sense
from bot.grammar.engine.line import Line
from bot.grammar.values import citing
from bot.operations import previewing
from bot.storage import traces
from bot.storage.history import Stored
from core.entries import Entry


@dataclass(kw_only=True)
class ChatRequest(Request):
    """One command, or one press of a button."""

    command: Command

    @property
    def person(self) -> Person:
        return self.command.sender

    @property
    def decisions(self) -> Decisions:
        return self.command.decisions

    @cached_property
    def line(self) -> Line:
        return Line(self.group, self.command)

    async def reading(
        self, command: Command, earlier: Sequence[Draft] = (), replacing: Sequence[Entry] = ()
    ) -> Reading:
        """What a command that makes entries means. An edit has `earlier` drafts, of the entries
        that it is `replacing`.

        It is read against the group as it is on disk. If it is in doubt its readings are stored,
        and must not hold the id of someone who was only added to the working copy.
        """
        group = previewing.without(self.before, replacing)
        return await self.read(readings.meant, group, command, earlier, await self.cited(command))

    async def cited(self, command: Command) -> dict[int, Entry]:
        """The standing entries whose numbers a command has, and the one that it answers."""
        found = {n: await self.history.current(n) for n in citing.numbers_in(command)}
        replied = await self.replied_to(command)
        found[citing.REPLIED] = replied[0] if len(replied) == 1 else None
        standing = {number: each.entry for number, each in found.items() if each and each.stands}
        if command.name not in ("paid", "forgive"):
            return standing
        return {number: await self._less_refunds(each) for number, each in standing.items()}

    async def _less_refunds(self, bill: Entry) -> Entry:
        """Nobody owes what has come back."""
        for each in await self.history.marked(bill.first_version):
            is_refund = each.bill and each.money and each.money.amount < 0
            if is_refund and each.currencies <= bill.currencies:
                bill = replace(bill, postings=bill.postings + each.postings)
        return bill

    async def replied_to(self, command: Command) -> list[Stored]:
        """The entries of the message that a command answers, as they are now."""
        if (replied := command.replied) is None:
            return []
        trace = await self.trace_of(replied.message_id)
        numbers = trace.entries if trace else ()
        # With another tag, a new chat id has renumbered the entries.
        if not trace and replied.entry and replied.tag == self.group.tag:
            numbers = (replied.entry,)
        return await self.history.all_current(numbers)

    async def sole_reading(
        self, command: Command, earlier: Sequence[Draft] = (), replacing: Sequence[Entry] = ()
    ) -> Reading:
        """The same, where there can be only one draft."""
        reading = await self.reading(command, earlier, replacing)
        if reading.drafts[1:]:
            raise Refusal(_("That message holds several commands. Send each one by itself."))
        return reading

    async def trace_of(self, message_id: int) -> Trace | None:
        reader, chat_id = self.services.reader, self.command.chat_id
        return await traces.find(reader, self.group.id, chat_id, message_id)

    async def previous_command(self) -> Trace | None:
        """The sender's latest that was meant to make or to change an entry."""
        command, reader = self.command, self.services.reader
        recent = await traces.before(reader, self.group.id, command.chat_id, command.message_id)
        return next((each for each in recent if each.author == self.person.user_id), None)

    def mention_unread(self) -> None:
        """For a command that does its job all the same. No word is ignored in silence."""
        self.line.drop_meaning(Sense.BREAK)
        keywords.take_all(self.line, "remarks", "please")
        try:
            self.line.finish()
        except Misread as misread:
            self.hints.append(misread.cause)

    def made(self, *entries: Entry) -> None:
        """Tie entries to the command's message, for when it is edited or replied to."""
        if self.trace:
            numbers = tuple(each.first_version for each in entries)
            self.trace = replace(self.trace, entries=numbers, author=self.person.user_id)
