"""The commands that make entries from their words."""

from collections.abc import Sequence
from dataclasses import replace

from markupsafe import Markup

from bot.basics.errors import NoAmount
from bot.basics.i18n import _
from bot.conversation.decisions import Decisions, Reading
from bot.conversation.questions import Prompt
from bot.conversation.replies import Reply
from bot.drafts.draft import Draft
from bot.frontend import receipt_caption
from bot.grammar import readings
from bot.grammar.values import people
from bot.handlers import captions, entry_reference
from bot.handlers.request import ChatRequest
from bot.operations import correcting, receipt_drafts
from bot.operations.denials import Undecided
from bot.wording import refusals, reports
from core.entries import Kind


async def record(request: ChatRequest) -> Reply:
    """A message stands for its entries. So an edit of it corrects them, and makes no others."""
    assert request.trace is not None
    group, trace = request.group, request.trace
    old = await request.history.all_current(trace.entries)
    earlier = [Draft.of(stored.entry) for stored in old]
    reading = await request.reading(request.command, earlier, [e.entry for e in old if e.stands])
    if trace.receipt and reading.drafts[0].bill:
        first = receipt_caption.filled_in(reading.drafts[0], trace.receipt)
        reading = replace(reading, drafts=(first, *reading.drafts[1:]))
    if not old and reading.drafts[0].bill:
        await captions.check_unsaved(request)
    if not old:
        await entry_reference.check_unpaid(request, reading.drafts)
    before = list(zip(old, trace.drafts or earlier, strict=True))
    try:
        made, dropped = await correcting.revise(request.actor, before, reading.drafts)
    except Undecided as undecided:
        raise readings.which(group, reading, undecided, refusals.cause(group, undecided)) from None
    receipt_drafts.forget(request.actor, request.command.photo)
    _remember(request, reading, [each.draft for each in made])
    request.made(*(each.entry for each in made))
    if len(group.present()) == 1 and made[0].changed and made[0].entry.kind is Kind.EXPENSE:
        request.hints.append(
            _("You are the only member so far. Others can /join, or /add a guest.")
        )
    request.hints += [Markup(hint) for hint in reading.hints if made[0].changed]
    return reports.outcomes(group, made, dropped)


async def split(request: ChatRequest) -> Reply:
    assert request.trace is not None
    if result := request.decisions.photo_result:
        return await captions.finish(request, result)
    is_split = request.command.name == "split"
    if is_split and (drafted := await captions.amend(request)):
        return drafted
    command = request.command = await captions.with_photo(request)
    # A bare /split may come with a photo, and a bare /refund may answer a bill.
    if not (command.words or (command.photo if is_split else await request.cited(command))):
        question = _("How much was it, and what for? Reply to me with, say, <code>60 pizza</code>")
        cause = [_("I can read a receipt only from a photo.")] if command.attachment else []
        asked = Markup(" ").join([*cause * is_split, question])
        raise Prompt(Markup("/{} ({}): {}").format(command.name, command.sender.name, asked))
    if is_split and captions.is_of_draft(request):
        return await captions.begin(request)
    try:
        return await record(request)
    except NoAmount:
        if not (command.photo and is_split):
            raise
        if not (saved := await request.history.all_current(request.trace.entries)):
            return await captions.begin(request)
        request.trace = receipt_caption.rebased(request.trace, Draft.of(saved[0].entry).money)
        if request.trace.receipt is None:
            raise
    request.command = command.deciding(Decisions(printed_total=request.trace.receipt.money))
    return await record(request)


def _remember(request: ChatRequest, reading: Reading, drafts: Sequence[Draft]) -> None:
    """How the words were read, so that an edit reads those that it leaves in the same way."""
    assert request.trace is not None
    meaning = people.once_saved(request.group, reading.meaning)
    request.trace = replace(request.trace, drafts=tuple(drafts), meaning=meaning, edited=None)
