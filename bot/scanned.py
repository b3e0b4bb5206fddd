"""Saving a receipt's draft, from the chat or from the app."""

from dataclasses import replace
from functools import partial

from bot.codec import decode
from bot.confirming import with_leavers
from bot.grammar.command import Command
from bot.operations import claiming, recording
from bot.request import Request
from bot.storage.traces import Trace
from core.entries import Entry


async def save(request: Request, scan_id: int, shown: int) -> Entry:
    """An edit of its message will correct the entry, and leave alone what the photo gave."""
    scan = claiming.opened(request.group, scan_id)
    draft = claiming.confirmed(request.actor, scan_id, shown)
    outcome = await with_leavers(request, partial(recording.record, request.actor, draft))
    command = decode(Command, scan.command)
    typed = replace(outcome.draft, bill=scan.captioned, note="", day=None)
    request.trace = Trace(
        command.chat_id, scan.id, command.digest, False, scan.sender.user_id,
        (outcome.entry.number,), (typed,),
    )  # fmt: skip
    return outcome.entry
