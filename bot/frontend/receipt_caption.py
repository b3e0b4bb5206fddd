"""Saving a receipt's draft, and what a later edit of the photo's caption builds on."""

from dataclasses import replace
from functools import partial

from bot.conversation.trace import Trace
from bot.drafts.draft import Draft
from bot.frontend.request import Request
from bot.operations import receipt_drafts, recording
from core.entries import Entry
from core.money import Money


async def save(request: Request, scan_id: int, shown: int) -> Entry:
    """From the chat or from the app."""
    scan = receipt_drafts.opened(request.group, scan_id)
    draft = receipt_drafts.confirmed(request.actor, scan_id, shown)
    outcome = await recording.record(request.actor, draft)
    assert scan.caption is not None
    request.trace = replace(scan.caption, failed=False, entries=(outcome.entry.number,))
    return outcome.entry


def filled_in(typed: Draft, receipt: Draft) -> Draft:
    """With what the receipt says, where the caption is silent."""
    is_noted = any(not word.startswith("#") for word in typed.note.split())
    return replace(
        typed,
        note=typed.note if is_noted else f"{receipt.note} {typed.note}".strip(),
        day=typed.day or receipt.day,
        assumed_currency=typed.assumed_currency and receipt.assumed_currency,
    )


def rebased(trace: Trace, total: Money) -> Trace:
    """Makes a later edit of the caption build on the total as it is now.

    If the receipt said 33 and someone has corrected that to 30, then adding `+ 5 tip` gives 35. A
    caption that already added something keeps building on what was printed.
    """
    if not (trace.receipt and trace.drafts[0].money == trace.receipt.money):
        return trace
    now = partial(replace, amount=total.amount, currency=total.currency)
    return replace(
        trace, receipt=now(trace.receipt), drafts=(now(trace.drafts[0]), *trace.drafts[1:])
    )
