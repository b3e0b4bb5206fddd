"""The expense form: showing it, previewing it as it is typed into, and saving it."""

from collections import Counter
from dataclasses import replace
from http import HTTPStatus

from markupsafe import Markup

from bot.basics import currencies
from bot.basics.errors import Refusal
from bot.basics.i18n import _
from bot.conversation.replies import Reply
from bot.drafts.draft import Draft
from bot.grammar.engine.roster import Roster
from bot.groups.group import Group
from bot.groups.records import Rhythm
from bot.operations import correcting, previewing, queries, recording, scheduling
from bot.operations.denials import Denied, Reason
from bot.web import draft_to_form, home
from bot.web.form_to_draft import Form
from bot.web.visits import Done, InsteadError, Screen, Visit
from bot.wording import bills, previews, refusals, reports, schedules
from bot.wording.layout import lines
from bot.wording.money import money
from core.entries import Entry, Kind, on_another_occasion
from core.money import Money
from core.recurrence import Period
from core.splits import Bill, Part


async def blank(visit: Visit) -> Screen:
    return await _form(visit, _new(visit, Kind.EXPENSE))


async def blank_payment(visit: Visit) -> Screen:
    """Between the two of the visitor's next payment, if there is one."""
    draft = _new(visit, Kind.REPAYMENT)
    for each in (await home.own_payments(visit))[:1]:
        payer, payee, me = each.transfer.payer, each.transfer.payee, visit.roster.sender
        is_paying = visit.me is not None and payer in visit.group.purse(visit.me)
        draft = replace(
            draft, debtor=me if is_paying else payer, creditor=payee if is_paying else me
        )
    return await _form(visit, draft)


async def to_edit(visit: Visit) -> Screen:
    entry = await _editable(visit, visit.number("number"))
    return await _form(visit, Draft.of(entry), entry)


async def to_copy(visit: Visit) -> Screen:
    entry = await _editable(visit, visit.number("number"))
    return await _form(visit, _copy(entry), copying=entry)


async def preview(visit: Visit) -> Screen:
    """A form that is not whole yet still has its sentence."""
    old = await _editable(visit, visit.number("version")) if visit.text("version") else None
    form, shares, gist, cause = await _form_of(visit, old), Counter[int](), "", None
    try:
        draft = await visit.read(form.draft)
        shares, gist = await visit.computed(_outcome, visit.group, visit.roster, draft, old)
    except Refusal as refusal:
        is_empty = not visit.text("amount") and visit.text("mode") != "items"
        draft, cause = form.outline(), None if is_empty else refusal.cause
    sentence = _sentence(visit, draft)
    values = {
        "draft": draft,
        "sentence": sentence,
        "shares": shares,
        "cause": cause,
        "gist": gist,
    }
    return Screen(
        "preview", values | {"people": _people(visit, form.base), "sender": form.roster.sender}
    )


async def save(visit: Visit) -> Done:
    if not visit.text("version"):
        return await _record(visit)
    old = await _editable(visit, visit.number("version"))
    if old.number != visit.number("version"):
        now = reports.recorded(visit.group, old).text
        raise InsteadError(Screen("conflict", {"entry": old, "now": now}, HTTPStatus.CONFLICT))
    draft = await visit.read(_correction, await _form_of(visit, old))
    outcome = await correcting.correct(visit.actor, old, draft)
    reply = reports.edited(visit.group, outcome) if outcome.changed else Reply()
    return Done(reply, f"entries/{old.first_version}")


async def _record(visit: Visit) -> Done:
    draft = await visit.read((await _form_of(visit, None)).draft)
    outcome = await recording.record(visit.actor, draft)
    reply = reports.outcomes(visit.group, [outcome])
    if visit.text("repeat") in tuple(Period):
        rhythm, key = Rhythm(Period(visit.text("repeat"))), outcome.entry.number
        scheduling.start(visit.group, outcome.entry, rhythm, None)
        when = schedules.timing(visit.group, visit.group.schedules[key])
        reply = replace(reply, text=lines(reply.text, _("Repeats {when}.", when=when)))
    return Done(reply)


async def _form(
    visit: Visit, draft: Draft, editing: Entry | None = None, copying: Entry | None = None
) -> Screen:
    group, sender = visit.group, visit.roster.sender
    fields = draft_to_form.fields_of(group, visit.roster, draft)
    shares, gist = Counter[int](), ""
    if draft.amount:
        shares, gist = await visit.computed(_outcome, group, visit.roster, draft, editing)
    return Screen(
        "form",
        {
            "fields": fields,
            "draft": draft,
            "editing": editing,
            "copying": copying,
            "people": _people(visit, draft),
            "sender": sender,
            "sentence": _sentence(visit, draft),
            "shares": shares,
            "gist": gist,
            "cause": None,
            "rows": len(draft.bill.items) + 1 if draft.bill else 0,
            "owners_by_row": {
                row: list(dict.fromkeys(visit.roster.owner(part.member) for part in item.parts))
                for row, item in enumerate(draft.bill.items if draft.bill else ())
            },
            "currencies": list(
                dict.fromkeys(
                    [group.currency, *group.preferences.exponents, *sorted(currencies.EXPONENTS)]
                )
            ),
            "tags": await queries.tags(visit.actor),
            "periods": schedules.periods(),
        },
    )


def _new(visit: Visit, kind: Kind) -> Draft:
    """I paid, and everyone shares. Or: I paid someone."""
    roster = visit.roster
    draft = Draft(
        kind, visit.group.currency, assumed_currency=True, newcomers=tuple(roster.newcomers)
    )
    if kind is not Kind.EXPENSE:
        return replace(draft, debtor=roster.sender, creditor=[*roster.others(), roster.sender][0])
    terms = Bill((Part(roster.sender),), (), standing=roster.standing_weights())
    away = tuple(part.member for part in terms.standing if not part.figure)
    named = (terms.even_part(member) for member in roster.everyone() if member not in away)
    return replace(draft, bill=replace(terms, named=tuple(named), left_out=away))


def _copy(entry: Entry) -> Draft:
    return replace(on_another_occasion(Draft.of(entry)), day=None)


async def _form_of(visit: Visit, old: Entry | None) -> Form:
    kinds = {kind.value: kind for kind in (Kind.DEBT, Kind.REPAYMENT, Kind.FORGIVENESS)}
    if old:
        base = Draft.of(old)
    elif visit.text("copy"):
        base = _copy(await _editable(visit, visit.number("copy")))
    else:
        base = _new(visit, kinds.get(visit.text("kind"), Kind.EXPENSE))
    return Form(visit.group, visit.roster, visit.fields, base)


def _correction(form: Form) -> Draft:
    """Someone who only corrects an entry does not become a member by it."""
    draft = form.draft()
    return draft if form.roster.sender in draft.members else replace(draft, newcomers=())


def _outcome(
    group: Group, roster: Roster, draft: Draft, replacing: Entry | None
) -> tuple[Counter[int], str]:
    """Each one's share, and the same in a line."""
    shares = Counter[int]()
    with refusals.worded(group):
        for member, share in previewing.shares(group, draft, replacing).items():
            shares[roster.owner(member)] += share
    if not (shares and draft.bill):
        return shares, ""
    text = bills.spelt(group, [(roster.name(m), x) for m, x in shares.items()], draft.money)
    if gap := draft.bill.gap(draft.money.amount):
        size = money(group, Money(abs(gap), draft.currency))
        text = _("Spread the {gap} difference: {bill}", gap=size, bill=text)
    return shares, text


def _sentence(visit: Visit, draft: Draft) -> Markup:
    roster = visit.roster
    return previews.sentence(
        visit.group, replace(draft, newcomers=tuple(roster.newcomers)), roster.sender
    )


async def _editable(visit: Visit, number: int) -> Entry:
    entry = await correcting.editable(visit.actor, number)
    if entry.rate:
        raise Denied(Reason.NOT_EDITABLE, number=entry.first_version)
    return entry


def _people(visit: Visit, draft: Draft) -> dict[int, str]:
    """Those who are here, and any who have left but are in it, or have a payment due."""
    roster, ledger = visit.roster, visit.group.ledger
    gone = draft.members if draft.bill else {*draft.members, *ledger.unsettled()}
    members = dict.fromkeys([*roster.everyone(), *sorted(map(roster.owner, gone))])
    return {member: roster.name(member) for member in members}
