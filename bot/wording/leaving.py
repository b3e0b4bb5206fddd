"""Saying what is due when someone leaves, and what a later change does to that."""

from collections.abc import Sequence

from markupsafe import Markup

from bot.basics.i18n import _
from bot.conversation.replies import Action, Press, Reply
from bot.groups.group import Group
from bot.operations.leavers import Difference
from bot.operations.membership import Left
from bot.wording import balances, bills
from bot.wording.entries import gist, headline
from bot.wording.layout import lines, names
from bot.wording.money import money
from core import Transfer, dues
from core.entries import Entry, Kind
from core.money import Money

MAX_PENDING = 6


def left(group: Group, outcome: Left) -> Reply:
    entry, ledger = outcome.entry, group.ledger
    undo = Press(_("Undo"), Action.UNDO, (entry.number,))
    if not entry.moves:
        text = lines(headline(group, entry), *balances.due_section(balances.dues(group)))
        return Reply(text, [[undo]], entries=(entry.number,), spends_buttons=True)
    payments = {
        due: balances.transfer(group, payment, due.currency)
        for due, payment in ledger.open_dues().items()
        if due.entry == entry.number
    }
    others, name = dues.of_others(ledger, entry), group.name(entry.moves[0].member)
    unproved = _("Time ran out, so it is not proved that no smaller group would do.")
    alone = Press(_("Only {name} settles up now", name=name), Action.RELEASE, (entry.number,))
    return Reply(
        lines(
            headline(group, entry),
            *balances.due_section([text for due, text in payments.items() if due not in others]),
            _("The others settle up now too:") if others else None,
            *(payments[due] for due in others),
            _("Once paid, record it with /paid.") if payments else None,
            None if outcome.proved else unproved,
        ),
        [[alone] if others else [], [undo]],
        entries=(entry.number,),
    )


def pending(group: Group, undone: Sequence[Entry]) -> list[Markup]:
    """What is about to be saved, with its shares. A new entry has no number yet."""
    made = [each for each in group.unsaved if not (each.aside or each.reverses)]
    replaced = {each.first_version for each in made}
    gone = [each for each in undone if each.first_version not in replaced]
    text = [
        _("To be undone: {entry}", entry=headline(group, each, 60)) for each in gone[:MAX_PENDING]
    ]
    for entry in made[:MAX_PENDING]:
        text.append((headline if entry.corrects else gist)(group, entry, 60))
        text += [bills.shared(group, entry)] if entry.kind is Kind.EXPENSE else []
    return text


def difference(group: Group, found: Difference) -> list[Markup]:
    if not found.dues:
        return []
    title = _(
        "That involves {names}, who left. The difference goes into due payments:",
        names=names(group, found.leavers),
    )
    return [title, *(_changed(group, *each) for each in found.dues)]


def _changed(group: Group, currency: str, now: Transfer, before: int) -> Markup:
    shown = Transfer(now.payer, now.payee, now.amount or before)
    payment = balances.transfer(group, shown, currency)
    if not now.amount:
        return _("No longer due: {payment}", payment=payment)
    if not before:
        return _("Due: {payment}", payment=payment)
    amount = money(group, Money(before, currency))
    return _("Due: {payment} instead of {amount}", payment=payment, amount=amount)
