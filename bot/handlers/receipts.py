"""/split with a photo and no amount, and the buttons of the draft that it leads to."""

import asyncio
from dataclasses import dataclass, replace
from functools import partial

from markupsafe import Markup

from bot.codec import decode, encode
from bot.confirming import with_leavers
from bot.drafts import Draft
from bot.errors import Misread, Refusal
from bot.grammar import fields, people, readings
from bot.grammar.command import BARE_AMOUNT, PRICE, Command
from bot.groups.scans import Choices, Scan, Stage
from bot.i18n import N_, _
from bot.operations import claiming, enrolling, membership, recording, rules
from bot.operations.denials import Denied, Reason
from bot.receipts import proposing, reader
from bot.receipts.receipt import Flaw, Receipt
from bot.replies import Reply
from bot.request import Request
from bot.scanned import remember_saved
from bot.text import MAX_NAME, clip, one_line
from bot.wording import receipts as wording
from bot.wording import refusals, reports
from bot.wording.entries import headline
from bot.wording.layout import lines
from core.splits import Way

RESULT = "receipt"  # the key of the answer that the reader gives

_CAUSES = {
    Flaw.NOT_AN_IMAGE: N_("I can't open that picture."),
    Flaw.TOO_LARGE: N_("That picture is too large for me to read."),
    Flaw.NO_RECEIPT: N_("I can't find a receipt's total in that picture."),
    Flaw.OVER_THE_CAP: N_("That picture takes me too long to read."),
    None: N_("I can't get that picture from Telegram."),
}


@dataclass(frozen=True)
class Result:
    """With neither, the photo could not be fetched."""

    receipt: Receipt | None = None
    flaw: Flaw | None = None


def with_photo(request: Request) -> Command:
    """The command with the photo that it answers, or that the bot's message was about."""
    command, replied = request.command, request.command.replied
    if command.photo or replied is None:
        return command
    if asked := _asked_about(request):
        return _continued(command, asked)
    drafted = request.group.scans.get(replied.scan or 0)
    return replace(command, photo=drafted.photo if drafted else replied.photo)


def retotal(request: Request) -> Reply | None:
    """A bare amount in reply to a draft. None if the command is anything else."""
    group, replied = request.group, request.command.replied
    if not (replied and replied.scan and BARE_AMOUNT.fullmatch(request.command.text)):
        return None
    scan = claiming.opened(group, replied.scan)
    total = fields.money(group, request.command.text, scan.choices.currencies[0])
    if not total.amount:
        raise Misread(_("The amount must be more than zero."))
    return wording.drafted(group, claiming.set_total(request.actor, scan.id, total))


async def begin(request: Request) -> Reply:
    """The chat hears nothing until the photo has been read."""
    if not reader.installed():
        return _ask(request, _("I will keep that photo with the bill."))
    claiming.keep(request.actor, _scan(request))
    return Reply()


async def finish(request: Request) -> Reply:
    group, result = request.group, decode(Result, request.command.answers[RESULT])
    receipt = result.receipt
    if not (receipt and (choices := proposing.choices(group, receipt))):
        return _ask(request, _(_CAUSES[Flaw.NO_RECEIPT if receipt else result.flaw]))
    draft = await _as_typed(request, choices)
    assert draft.bill is not None
    days = (draft.day,) if draft.day else choices.days
    note = " ".join(filter(None, (_shop(receipt, draft.note), draft.note)))
    scan = replace(_scan(request), stage=Stage.READ, note=note, bill=draft.bill)
    scan = replace(scan, choices=replace(choices, days=days))
    if all(part.way is Way.WEIGHT for part in draft.bill.sharers):
        items, extras = proposing.lines(group, receipt, choices.currencies[0])
        scan = replace(scan, items=items, extras=extras)
    claiming.keep(request.actor, scan)
    if same := await claiming.entry_with(request.actor, scan.photo):
        request.hints.append(_("#{number} has this photo already.", number=same.first_version))
    return wording.drafted(group, scan)


async def tick(request: Request, scan_id: int, place: int) -> Reply:
    _check_no_guest(request)
    scan = claiming.toggle(request.actor, scan_id, place)
    return Reply(edit=wording.drafted(request.group, scan, place // wording.PAGE_SIZE + 1))


async def turn(request: Request, scan_id: int, page: int) -> Reply:
    return Reply(edit=wording.drafted(request.group, claiming.opened(request.group, scan_id), page))


async def choose(request: Request, scan_id: int, option: str) -> Reply:
    return Reply(
        edit=wording.drafted(request.group, claiming.choose(request.actor, scan_id, option))
    )


async def save(request: Request, scan_id: int, shown: int) -> Reply:
    group, scan = request.group, claiming.opened(request.group, scan_id)
    try:
        outcome = await with_leavers(
            request, partial(claiming.confirm, request.actor, scan_id, shown)
        )
    except Denied as denied:
        if denied.reason is not Reason.SCAN_CHANGED:
            raise
        return Reply(edit=wording.drafted(group, scan), alert=refusals.cause(group, denied))
    remember_saved(request, scan, outcome)
    return Reply(edit=reports.recorded(group, outcome.entry), entries=(outcome.entry.number,))


async def cancel(request: Request, scan_id: int) -> Reply:
    await claiming.cancel(request.actor, scan_id)
    return Reply(edit=Reply(lines(_("Cancelled."), _("Nothing was saved."))))


async def show_photo(request: Request, number: int) -> Reply:
    stored = await request.history.current(number)
    if not (stored and stored.entry.photo):
        raise refusals.outdated()
    entry = stored.entry
    return Reply(headline(request.group, entry), photo=entry.photo, entries=(entry.number,))


def _scan(request: Request) -> Scan:
    command = request.command
    assert command.photo is not None
    answers = {key: each for key, each in command.answers.items() if key != RESULT}
    kept, now = encode(replace(command, answers=answers)), int(request.services.clock())
    return Scan(command.message_id, command.sender, command.photo, kept, now, request.thread_id)


def _ask(request: Request, cause: Markup) -> Reply:
    claiming.keep(request.actor, replace(_scan(request), stage=Stage.ASKED))
    return wording.asking(request.command.sender.name, cause)


def _asked_about(request: Request) -> Scan | None:
    """The sender's latest photo before the prompt that they answer."""
    sender, replied = request.command.sender, request.command.replied
    if not (replied and replied.asks_for_total):
        return None
    own = (each for each in request.group.scans.values() if each.sender.user_id == sender.user_id)
    asked = (each for each in own if each.stage is Stage.ASKED and each.id < replied.message_id)
    return max(asked, key=lambda each: each.id, default=None)


def _continued(command: Command, scan: Scan) -> Command:
    """What was typed beside the photo still holds."""
    words = [*command.words, *decode(Command, scan.command).words]
    placed = tuple(replace(word, place=place) for place, word in enumerate(words))
    return replace(command, words=placed, photo=scan.photo)


async def _as_typed(request: Request, choices: Choices) -> Draft:
    """Who paid and who shares. They become members now, so that they can tick."""
    group, command, code = request.group, request.command, choices.currencies[0]
    guest = people.guest_claimed(request.line) if request.actor.member() is None else None
    price = {PRICE: f"{claiming.minor(group, choices.totals[0], code)} {code}"}
    priced = replace(command, answers=command.answers | price)
    reading = await asyncio.to_thread(readings.meant, group, priced)
    if reading.drafts[1:]:
        raise Refusal(_("That message holds several commands. Send each one by itself."))
    if guest:
        membership.take_over(request.actor, guest)
    enrolling.enrol(group, command.sender)
    return recording.admitted(request.actor, reading.drafts[0])


def _shop(receipt: Receipt, note: str) -> str:
    """It stands in for a note, unless more than a tag was typed."""
    is_noted = any(not word.startswith("#") for word in note.split())
    return "" if is_noted else clip(one_line(receipt.shop.replace("#", "")), MAX_NAME)


def _check_no_guest(request: Request) -> None:
    """A button can't ask which guest a newcomer is, and /join can."""
    try:
        if request.actor.member() is None:
            people.guest_claimed(request.line)
    except Refusal:
        rules.member(request.actor)
