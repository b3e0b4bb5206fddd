"""The expense form: showing it, previewing it as it is typed into, and saving it."""

import asyncio
from collections import Counter
from dataclasses import replace
from functools import partial
from http import HTTPStatus

from bot import currencies
from bot.confirming import with_leavers
from bot.drafts import Draft
from bot.errors import Refusal
from bot.grammar import people
from bot.groups.records import Rhythm
from bot.i18n import _
from bot.operations import correcting, looking, membership, previewing, recording, scheduling
from bot.operations.denials import Denied, Reason
from bot.replies import Reply
from bot.web import filling
from bot.web.reading import Form
from bot.web.visits import Done, Screen, Visit
from bot.wording import bills, previews, refusals, reports, schedules
from bot.wording.layout import lines
from bot.wording.money import money
from core.entries import Entry, Kind
from core.money import Money
from core.recurrence import Period
from core.splits import Bill, Part


async def blank(visit: Visit) -> Screen:
    return await _form(visit, _new(visit, Kind.EXPENSE))


async def blank_payment(visit: Visit) -> Screen:
    return await _form(visit, _new(visit, Kind.REPAYMENT))


async def to_edit(visit: Visit) -> Screen:
    entry = await _editable(visit, visit.number("number"))
    return await _form(visit, Draft.of(entry), entry)


async def to_copy(visit: Visit) -> Screen:
    draft = Draft.of(await _editable(visit, visit.number("number")))
    return await _form(visit, replace(draft, day=None))


async def preview(visit: Visit) -> Screen:
    """A form that is not whole yet still has its sentence."""
    old = await _editable(visit, visit.number("version")) if visit.text("version") else None
    form, shares, cause = _form_of(visit, old), None, None
    try:
        draft, before = await asyncio.to_thread(_drafts, visit, form, old)
        draft = Draft.of(old).edited(before, draft) if old and before else draft
        with refusals.worded(visit.group):
            shares = previewing.shares(visit.group, draft)
    except Refusal as refusal:
        is_empty = not visit.text("amount") and visit.text("mode") != "items"
        draft, cause = form.outline(), None if is_empty else refusal.cause
    sentence = previews.sentence(visit.group, draft, form.roster.sender)
    values = {
        "draft": draft,
        "sentence": sentence,
        "shares": shares or {},
        "cause": cause,
        "gist": _gist(visit, draft, shares),
    }
    return Screen(
        "preview", values | {"people": _people(visit, form.base), "sender": form.roster.sender}
    )


async def save(visit: Visit) -> Done | Screen:
    if not visit.text("version"):
        return await _record(visit)
    old = await _editable(visit, visit.number("version"))
    if old.number != visit.number("version"):
        now = reports.recorded(visit.group, old).text
        return Screen("conflict", {"entry": old, "now": now}, HTTPStatus.CONFLICT)
    draft, before = await asyncio.to_thread(_drafts, visit, _form_of(visit, old), old)
    outcome = await with_leavers(
        visit, partial(correcting.correct, visit.actor, old, draft, before)
    )
    reply = reports.edited(visit.group, outcome) if outcome.changed else Reply()
    return Done(reply, f"entries/{old.first_version}")


async def _record(visit: Visit) -> Done:
    guest = people.guest_claimed(visit.line) if visit.me is None else None
    draft = await asyncio.to_thread(_form_of(visit, None).draft)
    if guest:
        membership.take_over(visit.actor, guest)
    outcome = await with_leavers(visit, partial(recording.record, visit.actor, draft))
    reply = reports.outcomes(visit.group, [outcome])
    if visit.text("repeat") in tuple(Period):
        rhythm, key = Rhythm(Period(visit.text("repeat"))), outcome.entry.number
        scheduling.start(visit.group, outcome.entry, rhythm, None)
        when = schedules.timing(visit.group, visit.group.schedules[key])
        reply = replace(reply, text=lines(reply.text, _("Repeats {when}.", when=when)))
    return Done(reply)


async def _form(visit: Visit, draft: Draft, editing: Entry | None = None) -> Screen:
    group, sender = visit.group, visit.line.roster.sender
    fields = filling.fields_of(group, draft)
    shares = previewing.shares(visit.group, draft) if draft.amount else Counter()
    return Screen(
        "form",
        {
            "fields": fields,
            "draft": draft,
            "editing": editing,
            "people": _people(visit, draft),
            "sender": sender,
            "sentence": previews.sentence(group, draft, sender),
            "shares": shares,
            "gist": _gist(visit, draft, shares),
            "cause": None,
            "rows": len(draft.bill.items) + 1 if draft.bill else 0,
            "currencies": list(
                dict.fromkeys(
                    [group.currency, *group.preferences.exponents, *sorted(currencies.EXPONENTS)]
                )
            ),
            "tags": await looking.tags(visit.actor),
            "periods": schedules.periods(),
        },
    )


def _new(visit: Visit, kind: Kind) -> Draft:
    """I paid, and everyone shares. Or: I paid someone."""
    roster = visit.line.roster
    draft = Draft(
        kind, visit.group.currency, assumed_currency=True, newcomers=tuple(roster.newcomers)
    )
    if kind is not Kind.EXPENSE:
        return replace(draft, debtor=roster.sender, creditor=[*roster.others(), roster.sender][0])
    terms = Bill((Part(roster.sender),), (), standing=roster.standing_weights())
    away = tuple(part.member for part in terms.standing if not part.figure)
    named = (terms.even_part(member) for member in roster.everyone() if member not in away)
    return replace(draft, bill=replace(terms, named=tuple(named), left_out=away))


def _form_of(visit: Visit, old: Entry | None) -> Form:
    kinds = {kind.value: kind for kind in (Kind.DEBT, Kind.REPAYMENT, Kind.FORGIVENESS)}
    base = Draft.of(old) if old else _new(visit, kinds.get(visit.text("kind"), Kind.EXPENSE))
    return Form(visit.group, visit.line.roster, visit.fields, base)


def _drafts(visit: Visit, form: Form, old: Entry | None) -> tuple[Draft, Draft | None]:
    """And for an edit the form as it was first filled, so that only what differs is changed."""
    before = (
        replace(form, values=filling.fields_of(visit.group, form.base)).draft() if old else None
    )
    draft = form.draft()
    # Someone who only corrects an entry does not become a member by it.
    return replace(draft, newcomers=()) if old and -1 not in draft.members else draft, before


async def _editable(visit: Visit, number: int) -> Entry:
    entry = await correcting.editable(visit.actor, number)
    if entry.rate:
        raise Denied(Reason.NOT_EDITABLE, number=entry.first_version)
    return entry


def _people(visit: Visit, draft: Draft) -> dict[int, str]:
    """Those who are here, and any who have left but are in it, or have a payment due."""
    roster, ledger = visit.line.roster, visit.group.ledger
    gone = draft.members if draft.bill else {*draft.members, *ledger.unsettled()}
    members = dict.fromkeys([*roster.everyone(), *sorted(map(roster.owner, gone))])
    return {member: roster.name(member) for member in members}


def _gist(visit: Visit, draft: Draft, shares: Counter[int] | None) -> str:
    if not (shares and draft.bill):
        return ""
    name, gap = visit.line.roster.name, draft.bill.gap(draft.money.amount)
    text = bills.spelt(visit.group, [(name(m), x) for m, x in shares.items()], draft.currency)
    size = money(visit.group, Money(abs(gap), draft.currency))
    return _("Spread the {gap} difference: {bill}", gap=size, bill=text) if gap else text
