"""Saying what an entry did."""

from collections import Counter
from collections.abc import Sequence

from markupsafe import Markup

from bot.groups.group import Group
from bot.groups.records import Import
from bot.i18n import _, ngettext
from bot.operations.membership import Left
from bot.operations.recording import Recorded
from bot.operations.undoing import Restored, Undone
from bot.operations.withdrawing import Withdrawn
from bot.replies import Action, Keyboard, Press, Reply
from bot.storage.history import Stored
from bot.text import clip
from bot.wording import balances
from bot.wording.layout import Page, lines, listed, names, rows
from bot.wording.money import day, money, rate, signed
from core.entries import Entry, Kind
from core.money import Money

MAX_TICKS = 80  # Telegram takes about 100 buttons
MAX_INLINE_BALANCES = 6
MAX_LISTED = 6


def headline(group: Group, entry: Entry, note_length: int = 400) -> Markup:
    text = Markup("#{} {}").format(entry.number, _what(group, entry))
    if entry.original and entry.kind is not Kind.CONVERSION:
        text += Markup(" ({})").format(_size(group, entry.original))
    return text + Markup(": {}").format(clip(entry.note, note_length)) if entry.note else text


def between(kind: Kind, debtor: str, creditor: str, amount: Markup) -> Markup:
    values = {"debtor": debtor, "creditor": creditor, "amount": amount}
    if kind is Kind.DEBT:
        return _("{debtor} owes {creditor} {amount}", **values)
    if kind is Kind.REPAYMENT:
        return _("{debtor} paid {creditor} {amount}", **values)
    return _("{creditor} forgave {debtor} {amount}", **values)


def recorded(group: Group, entry: Entry) -> Reply:
    undo = [Press(_("Undo"), Action.UNDO, (entry.number,))]
    if entry.kind is Kind.EXPENSE:
        text, buttons = _shares(group, entry), [*_ticks(group, entry), undo]
    else:
        text, buttons = effects(group, entry), [undo]
    return Reply(lines(headline(group, entry), *text), buttons, entries=(entry.number,))


def outcomes(group: Group, made: Sequence[Recorded], dropped: Sequence[Undone] = ()) -> Reply:
    """What one message recorded, or what its edit changed."""
    changed = [each for each in made if each.changed]
    text: list[Markup] = []
    for each in changed:
        text.append(
            recorded(group, each.entry).text if each is changed[-1] else headline(group, each.entry)
        )
        if each.replaced:
            text.append(_("It replaces {entry}", entry=headline(group, each.replaced)))
    text += [undone(group, each).text for each in dropped]
    numbers = tuple(each.entry.number for each in changed)
    if len(changed) != 1:
        return Reply(
            lines(*text), rows([undo_button(each.entry) for each in changed], 3), entries=numbers
        )
    (only,), buttons = changed, [*recorded(group, changed[0].entry).buttons]
    if only.draft.rate and not only.draft.rate_is_sure:
        buttons.append([Press(_("The other way round"), Action.INVERT, numbers)])
    return Reply(lines(*text), buttons, entries=numbers)


def undo_button(entry: Entry) -> Press:
    """For a message that is about more than this entry."""
    return Press(_("Undo #{number}", number=entry.number), Action.UNDO, (entry.number,))


def left(group: Group, outcome: Left) -> Reply:
    entry = outcome.entry
    payments = [
        balances.transfer(group, payment, due.currency)
        for due, payment in group.ledger.open_dues().items()
        if due.entry == entry.number
    ]
    return Reply(
        lines(
            headline(group, entry),
            *balances.due_section(payments),
            _("These replace the balances of those named. Record each with /paid.")
            if payments
            else None,
            None
            if outcome.proved
            else _("Time ran out, so it is not proved that no smaller group would do."),
        ),
        [[Press(_("Undo"), Action.UNDO, (entry.number,))]],
        entries=(entry.number,),
    )


def undone(group: Group, outcome: Undone) -> Reply:
    undo, entries = outcome.undo, outcome.entries
    what = (_("Undone: {entry}", entry=headline(group, each)) for each in entries[:MAX_LISTED])
    text = lines(headline(group, undo), *what, *effects(group, undo), *_stopped(outcome.stopped))
    restore = Press(_("Restore"), Action.UNDO, (undo.number,))
    return Reply(text, [[restore]], spends_buttons=True, entries=(undo.number,))


def restored(group: Group, outcome: Restored) -> Reply:
    entries = outcome.entries
    text = (_("Restored: {entry}", entry=headline(group, each)) for each in entries[:MAX_LISTED])
    return Reply(
        lines(*text, *effects(group, entries[-1])),
        rows([undo_button(each) for each in entries[:MAX_LISTED]], 3),
        spends_buttons=True,
        entries=tuple(each.number for each in entries),
    )


def withdrawn(group: Group, outcome: Withdrawn) -> Reply:
    text = [
        headline(group, each)
        if each.reverses
        else _("Restored: {entry}", entry=headline(group, each))
        for each in outcome.entries[:MAX_LISTED]
    ]
    text += [_("The import is undone."), balances.overview(group), *_stopped(outcome.stopped)]
    return Reply(lines(*text), spends_buttons=True)


def undo_offer(group: Group, latest: Entry | Import) -> Reply:
    """For a bare /undo that may not mean what it would take back."""
    if isinstance(latest, Import):
        button = Press(_("Undo"), Action.UNDO_IMPORT, (latest.first,))
        what = _("the import of #{first} to #{last}", first=latest.first, last=latest.last)
    else:
        button = undo_button(latest)
        what = Markup("{} ({})").format(headline(group, latest), day(latest.day))
    return Reply(lines(_("Nothing is undone yet. Your latest entry is:"), what), [[button]])


def _stopped(entries: Sequence[Entry]) -> list[Markup]:
    return [_("#{number} no longer repeats.", number=each.number) for each in entries]


def effects(group: Group, entry: Entry) -> list[Markup]:
    """Where the entry has left those whom it concerns."""
    text = []
    concerned = {group.ledger.owner(posting.member) for posting in entry.postings}
    members = sorted(concerned, key=lambda member: (member != entry.debtor, member))
    if len(members) > MAX_INLINE_BALANCES:
        text.append(_("/balance shows the new balances."))
    elif members:
        currencies = sorted({posting.currency for posting in entry.postings})
        held = [code for code in currencies if group.ledger.balances(code)] or currencies[:1]
        for currency in held:
            standings = listed(balances.standings(group, members, currency))
            text.append(_("Now {standings}.", standings=standings))
    if entry.dues:
        still = balances.dues(group, set(map(group.ledger.owner, entry.members)))
        text += balances.due_section(still) or [_("Nothing more is due.")]
    return text


def history(group: Group, page: Page, entries: Sequence[Stored]) -> Reply:
    if not entries:
        return Reply(_("Nothing has been recorded yet."))
    text, shown_day = [], None
    for stored in reversed(entries):
        if stored.entry.day != shown_day:
            shown_day = stored.entry.day
            text.append(Markup("<b>{}</b>").format(day(shown_day)))
        line = headline(group, stored.entry, note_length=200)
        text.append(_("<s>{entry}</s> (undone)", entry=line) if stored.reversed_by else line)
    return Reply(lines(*text, page.footer()), [page.buttons(Action.HISTORY)])


def _what(group: Group, entry: Entry) -> Markup:
    if entry.kind is Kind.UNDO:
        if len(entry.reverses) == 1:
            return _("undoes #{number}", number=entry.reverses[0])
        return ngettext("undoes {n} entry", "undoes {n} entries", len(entry.reverses))
    if entry.money is None:
        return _membership(group, entry)
    amount = _size(group, entry.money)
    if entry.original and entry.rate:
        return _(
            "{original} became {amount}, at a rate of {rate} ({day})",
            original=money(group, entry.original),
            amount=amount,
            rate=rate(entry.rate),
            day=day(entry.rate.day),
        )
    if entry.debtor is None or entry.creditor is None:
        return _spending(group, entry, amount)
    return between(entry.kind, group.name(entry.debtor), group.name(entry.creditor), amount)


def _spending(group: Group, entry: Entry, amount: Markup) -> Markup:
    if entry.kind is Kind.EXPENSE:
        payers = [posting.member for posting in entry.postings if posting.paid]
    else:
        payers = [posting.member for posting in entry.postings if posting.amount > 0]
    if not payers:
        return amount
    who = names(group, payers[:3]) + (", …" if len(payers) > 3 else "")
    if entry.money and entry.money.amount < 0:
        return _("{names} got a refund of {amount}", names=who, amount=amount)
    return _("{names} paid {amount}", names=who, amount=amount)


def _membership(group: Group, entry: Entry) -> Markup:
    if not entry.moves:  # a merge has dropped it
        return _("settles someone's balance")
    move = entry.moves[0]
    if move.heir:
        guest = group.members[move.member].name
        return _("{name} took over the guest {guest}", name=group.name(move.heir), guest=guest)
    name = group.name(move.member)
    return _("{name} left", name=name) if move.out else _("{name} is back", name=name)


def _shares(group: Group, entry: Entry) -> list[Markup]:
    assert entry.money is not None
    currency, shares = entry.money.currency, Counter[int]()
    for posting in entry.postings:
        shares[group.ledger.owner(posting.member)] += posting.share
    payers = [posting for posting in entry.postings if posting.paid]
    paid = [
        _(
            "{names} paid {amount}",
            names=group.name(p.member),
            amount=money(group, Money(p.paid, currency)),
        )
        for p in payers
    ]
    now = group.ledger.balances(currency)
    return (paid if len(paid) > 1 else []) + [
        _(
            "{name}: share {share}, balance {balance}",
            name=group.name(member),
            share=money(group, Money(share, currency)),
            balance=signed(group, Money(now.get(member, 0), currency)),
        )
        for member, share in shares.items()
    ]


def _ticks(group: Group, entry: Entry) -> Keyboard:
    present = group.present()
    if entry.bill is None or len(present) > MAX_TICKS:
        return []
    sharing = {group.ledger.owner(part.member) for part in entry.bill.sharers}
    buttons = [
        Press(
            Markup("{} {}").format("☑" if member.id in sharing else "☐", group.name(member.id)),
            Action.TICK,
            (entry.first_version, member.id, int(member.id not in sharing)),
        )
        for member in present
    ]
    return rows(buttons, 3)


def _size(group: Group, amount: Money) -> Markup:
    return money(group, Money(abs(amount.amount), amount.currency))
