"""A receipt that is not saved yet, and the photo of one that is."""

import base64

from telegram.error import TelegramError

from bot.basics.errors import Refusal
from bot.basics.i18n import _
from bot.conversation.replies import Reply
from bot.frontend import receipt_caption
from bot.operations import enrolling, offers, queries, receipt_drafts, rules
from bot.web.visits import Done, Screen, Visit
from bot.wording import receipts as wording
from bot.wording import reports
from bot.wording.refusals import outdated

MAX_SHOWN_BYTES = 5 * 2**20
_TYPES = {b"\xff\xd8": "jpeg", b"\x89P": "png", b"RI": "webp"}


async def shown(visit: Visit) -> Screen:
    group, scan = visit.group, receipt_drafts.opened(visit.group, visit.number("number"))
    actor, draft = visit.actor, receipt_drafts.draft_of(group, scan)
    is_own = await offers.passes(rules.may_decide_on, actor, scan)
    mine = [e.id for e in group.present() if await offers.passes(rules.may_tick, actor, scan, e.id)]
    values = {
        "heading": wording.heading(scan),
        "paid": wording.paid(group, draft),
        "remarks": list(wording.remarks(group, draft)),
        "alternatives": {
            k: v for each in wording.alternatives(group, scan) for k, v in each.items()
        },
        "mark": receipt_drafts.mark(group, scan),
        "mine": mine,
        "may_cancel": await offers.passes(rules.may_cancel, actor, scan),
    }
    return Screen("receipt", values | {"scan": scan, "draft": draft, "is_own": is_own})


async def tick(visit: Visit) -> Done:
    """The button that was pressed is called `in` or `out`, and names no member for a newcomer."""
    name, number = "in" if visit.text("in") else "out", visit.number("number")
    if visit.text(name) == "me":
        member = enrolling.enrol(visit.group, visit.person)
    else:
        member = visit.member(name)
    receipt_drafts.tick(visit.actor, number, visit.number("item"), member, ticked=name == "in")
    return Done(Reply(), f"receipts/{number}")


async def choose(visit: Visit) -> Done:
    scan = receipt_drafts.choose(visit.actor, visit.number("number"), visit.text("option"))
    return Done(Reply(), f"receipts/{scan.id}")


async def save(visit: Visit) -> Done:
    entry = await receipt_caption.save(visit, _in_its_topic(visit), visit.number("shown"))
    return Done(reports.recorded(visit.group, entry))


async def cancel(visit: Visit) -> Done:
    await receipt_drafts.cancel(visit.actor, _in_its_topic(visit))
    return Done(Reply(_("The receipt is cancelled, and nothing was saved.")))


async def photo(visit: Visit) -> Screen:
    """It is fetched for this one answer, and not kept."""
    stored, _versions = await queries.opened(visit.actor, visit.number("number"))
    if stored.entry.photo is None:
        raise outdated()
    try:
        image = await visit.services.api.download(stored.entry.photo.file_id)
    except TelegramError:
        raise Refusal(_("I can't get that picture from Telegram.")) from None
    if len(image) > MAX_SHOWN_BYTES or image[:2] not in _TYPES:
        raise Refusal(_("I can show that picture only in the chat."))
    source = f"data:image/{_TYPES[image[:2]]};base64,{base64.b64encode(image).decode()}"
    return Screen("photo", {"entry": stored.entry, "source": source})


def _in_its_topic(visit: Visit) -> int:
    """The scan's id. What becomes of it is announced where its draft is."""
    scan = receipt_drafts.opened(visit.group, visit.number("number"))
    visit.thread_id = scan.thread_id
    return scan.id
