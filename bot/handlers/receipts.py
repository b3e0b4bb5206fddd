"""The buttons of a receipt's draft, and of an entry with a photo."""

from bot.basics.i18n import _
from bot.conversation.replies import Reply
from bot.frontend import receipt_caption
from bot.handlers.request import ChatRequest
from bot.operations import receipt_drafts
from bot.operations.denials import Denied, Reason
from bot.wording import receipts as wording
from bot.wording import refusals, reports
from bot.wording.entries import headline
from bot.wording.layout import lines


async def tick(request: ChatRequest, scan_id: int, place: int) -> Reply:
    scan = receipt_drafts.toggle(request.actor, scan_id, place)
    return Reply(edit=wording.drafted(request.group, scan, place // wording.PAGE_SIZE + 1))


async def turn(request: ChatRequest, scan_id: int, page: int) -> Reply:
    return Reply(
        edit=wording.drafted(request.group, receipt_drafts.opened(request.group, scan_id), page)
    )


async def choose(request: ChatRequest, scan_id: int, option: str) -> Reply:
    return Reply(
        edit=wording.drafted(request.group, receipt_drafts.choose(request.actor, scan_id, option))
    )


async def save(request: ChatRequest, scan_id: int, shown: int) -> Reply:
    group, scan = request.group, receipt_drafts.opened(request.group, scan_id)
    try:
        entry = await receipt_caption.save(request, scan_id, shown)
    except Denied as denied:
        if denied.reason is not Reason.SCAN_CHANGED:  # which comes before any change
            raise
        return Reply(edit=wording.drafted(group, scan), alert=refusals.cause(group, denied))
    return Reply(edit=reports.recorded(group, entry), entries=(entry.number,))


async def cancel(request: ChatRequest, scan_id: int) -> Reply:
    await receipt_drafts.cancel(request.actor, scan_id)
    return Reply(edit=Reply(lines(_("Cancelled."), _("Nothing was saved."))))


async def show_photo(request: ChatRequest, number: int) -> Reply:
    stored = await request.history.current(number)
    if not (stored and stored.entry.photo):
        raise refusals.outdated()
    entry = stored.entry
    return Reply(headline(request.group, entry), photo=entry.photo, entries=(entry.number,))
