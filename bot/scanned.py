"""Tying a receipt's entry to the message that it came with, from the chat or from the app."""

from dataclasses import replace

from bot.codec import decode
from bot.grammar.command import Command
from bot.groups.scans import Scan
from bot.operations.recording import Recorded
from bot.request import Request
from bot.storage.traces import Trace


def remember_saved(request: Request, scan: Scan, outcome: Recorded) -> None:
    """So that an edit of the message corrects the entry, and leaves alone what the photo gave."""
    command = decode(Command, scan.command)
    typed = replace(outcome.draft, bill=scan.bill, note="", day=None)
    request.trace = Trace(
        command.chat_id, scan.id, command.digest, False, scan.sender.user_id,
        (outcome.entry.number,), (typed,),
    )  # fmt: skip
