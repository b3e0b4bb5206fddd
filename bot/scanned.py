"""Saving a receipt's draft, from the chat or the app, so that its caption can still be edited."""

from dataclasses import replace
from functools import partial

from bot.codec import decode, encode
from bot.confirming import with_leavers
from bot.grammar import people
from bot.grammar.command import Command
from bot.grammar.exploring import Reading
from bot.groups.group import Group
from bot.groups.scans import Scan
from bot.operations import claiming, recording
from bot.request import Request
from bot.storage.traces import Trace
from core.entries import Entry


async def save(request: Request, scan_id: int, shown: int) -> Entry:
    """An edit of its message will correct the entry, and leave alone what the photo gave."""
    scan = claiming.opened(request.group, scan_id)
    draft = claiming.confirmed(request.actor, scan_id, shown)
    outcome = await with_leavers(request, partial(recording.record, request.actor, draft))
    command, reading = decode(Command, scan.command), caption(request.group, scan)
    request.trace = Trace(
        command.chat_id, scan.id, command.digest, False, scan.sender.user_id,
        (outcome.entry.number,), reading.drafts, reading.answers, printed=printed(scan),
    )  # fmt: skip
    return outcome.entry


def printed(scan: Scan) -> str:
    """The receipt's own total, as the grammar takes it."""
    return f"{scan.choices.printed:f} {scan.choices.currencies[0]}"


def kept_caption(group: Group, scan: Scan, reading: Reading) -> str:
    """A caption that adds nothing to the total has no amount, since a button may choose another."""
    (draft,) = reading.drafts
    if draft.money == claiming.printed_total(group, scan):
        draft = replace(draft, amount=None)
    return encode(Reading((draft,), people.settled(group, reading.answers)))


def caption(group: Group, scan: Scan) -> Reading:
    """What the scan's own message says, whatever replies and buttons have changed."""
    reading, total = decode(Reading, scan.caption), claiming.printed_total(group, scan)
    (draft,) = reading.drafts
    if draft.amount is None:
        draft = replace(draft, amount=total.amount, currency=total.currency)
    return replace(reading, drafts=(draft,))
