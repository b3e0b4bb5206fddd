"""The words that come with a photo: its caption, the answer to its prompt, a reply to its draft."""

from contextlib import suppress
from dataclasses import replace

from markupsafe import Markup

from bot.basics.errors import Misread, NoAmount
from bot.basics.i18n import N_, _
from bot.conversation.command import Command
from bot.conversation.decisions import Decisions, Reading
from bot.conversation.questions import Prompt, Question, cancel, save_again
from bot.conversation.receipt import Flaw, PhotoResult
from bot.conversation.replies import Reply
from bot.conversation.scans import Scan, Stage
from bot.drafts import three_way
from bot.drafts.draft import Draft
from bot.frontend import receipt_caption
from bot.grammar.values import people
from bot.handlers.request import ChatRequest
from bot.operations import enrolling, receipt_drafts, recording
from bot.operations.denials import Denied, Reason
from bot.receipts import proposing, reader
from bot.wording import receipts as wording
from bot.wording.entries import headline
from bot.wording.layout import lines
from core.entries import Entry

_CAUSES = {
    Flaw.NOT_AN_IMAGE: N_("I can't open that picture."),
    Flaw.TOO_LARGE: N_("That picture is too large for me to read."),
    Flaw.NO_RECEIPT: N_("I can't find a receipt's total in that picture."),
    Flaw.OVER_THE_CAP: N_("That picture takes me too long to read."),
    None: N_("I can't get that picture from Telegram."),
}


async def with_photo(request: ChatRequest) -> Command:
    """The command with the photo that it answers, or that the bot's prompt was about."""
    command, replied = request.command, request.command.replied
    if replied is None:
        return command
    if not replied.asks_for_total:
        return replace(command, photo=command.photo or replied.photo)
    prompt = await request.trace_of(replied.message_id)
    if not (prompt and (begun := prompt.begun)):
        raise Denied(Reason.SCAN_CLOSED)
    words = (replace(word, place=n) for n, word in enumerate([*command.words, *begun.words]))
    return replace(command, words=tuple(words), photo=command.photo or begun.photo, replied=None)


def is_of_draft(request: ChatRequest) -> bool:
    """Whether the command is an edit of a draft's caption, or answers a question about one."""
    command = request.command
    scan = receipt_drafts.own_of(request.actor, command.photo)
    is_own = scan is not None and scan.id == command.message_id
    return bool(scan and scan.stage is Stage.READ and (is_own or command.decisions.printed_total))


async def check_unsaved(request: ChatRequest) -> None:
    """A second bill for one photo takes a tap."""
    if (photo := request.command.photo) is None or request.decisions.saves_again:
        return
    if same := await receipt_drafts.entry_with(request.actor, photo):
        cause = lines(_has_it(same), headline(request.group, same), "")
        raise Question(cause, [save_again(), cancel()])


async def amend(request: ChatRequest) -> Reply | None:
    """A reply to a draft changes what it names, as /edit does. None if this is no such reply."""
    group, command = request.group, request.command
    if not (command.replied and command.replied.scan) or command.photo:
        return None
    scan = receipt_drafts.own(request.actor, command.replied.scan)
    if command.words:
        shown = receipt_drafts.draft_of(group, replace(scan, items=()))
        reading = await request.sole_reading(replace(command, name="edit", replied=None), [shown])
        (draft,) = reading.drafts
        if draft.money.amount <= 0:
            raise Misread(_("The amount must be more than zero."))
        scan = receipt_drafts.amend(request.actor, scan.id, draft)
    return wording.drafted(group, scan)


async def begin(request: ChatRequest) -> Reply:
    """Queues the photo to be read, and says nothing yet. If it has been read, its ticks stay."""
    earlier = receipt_drafts.own_of(request.actor, request.command.photo)
    if earlier and earlier.stage is Stage.READ:
        return await _drafted(request, earlier)
    if not reader.installed():
        raise _prompt(request, _("I will keep that photo with the bill."))
    receipt_drafts.keep(request.actor, _scan(request))
    return Reply()


async def finish(request: ChatRequest, result: PhotoResult) -> Reply:
    """The photo has been read."""
    group, receipt = request.group, result.receipt
    if not (receipt and (choices := proposing.choices(group, receipt))):
        raise _prompt(request, _(_CAUSES[Flaw.NO_RECEIPT if receipt else result.flaw]))
    items, extras = proposing.lines(group, receipt, choices.currencies[0])
    read = replace(_scan(request), shop=proposing.inert(receipt.shop), choices=choices)
    return await _drafted(request, replace(read, items=items, extras=extras))


async def _drafted(request: ChatRequest, read: Scan) -> Reply:
    """The sender and those whom the caption names become members now, so that they can tick."""
    assert request.trace is not None
    group, actor, new = request.group, request.actor, _scan(request)
    shown, trace = None, replace(request.trace, receipt=receipt_drafts.as_printed(group, read))
    if read.caption and read.id == new.id:
        shown = receipt_drafts.draft_of(group, replace(read, items=()))
        trace = receipt_caption.rebased(read.caption, shown.money)
    assert trace.receipt is not None
    reading = await _caption(request, trace.receipt, shown)
    enrolling.enrol(group, request.person)
    typed = receipt_caption.filled_in(recording.admitted(actor, reading.drafts[0]), trace.receipt)
    meaning = people.once_saved(group, reading.meaning)
    caption = replace(trace, digest=request.trace.digest, drafts=(typed,), meaning=meaning)
    receipt_drafts.keep(
        actor, replace(read, id=new.id, command=new.command, stage=Stage.READ, caption=caption)
    )
    # An edit leaves what replies and buttons have changed.
    draft = three_way.merged(shown, trace.drafts[0], typed, group.scale) if shown else typed
    relabels = bool(request.decisions.printed_total) and not read.choices.charged
    scan = receipt_drafts.amend(actor, new.id, draft, relabels=relabels)
    if same := await receipt_drafts.entry_with(actor, scan.photo):
        request.hints.append(_has_it(same))
    return wording.drafted(group, scan)


async def _caption(request: ChatRequest, receipt: Draft, shown: Draft | None) -> Reading:
    """Reads the caption. If it has no total of its own, the receipt's stands in."""
    if shown:
        with suppress(NoAmount):
            return await request.sole_reading(request.command, [shown])
    request.command = request.command.deciding(Decisions(printed_total=receipt.money))
    return await request.sole_reading(request.command)


def _has_it(entry: Entry) -> Markup:
    return _("#{number} has this photo already.", number=entry.first_version)


def _kept(command: Command) -> Command:
    """To be run again later, when its photo may be read anew."""
    return replace(
        command, decisions=replace(command.decisions, photo_result=None, printed_total=None)
    )


def _scan(request: ChatRequest) -> Scan:
    command, now = request.command, int(request.services.clock())
    assert command.photo is not None
    return Scan(
        command.message_id, command.sender, command.photo, _kept(command), now, request.thread_id
    )


def _prompt(request: ChatRequest, cause: Markup) -> Prompt:
    return Prompt(wording.asking(request.person.name, cause), _kept(request.command))
