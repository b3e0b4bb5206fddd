"""Saying no: what was wrong, that nothing was saved, and what would work."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace

from markupsafe import Markup

from bot.basics.errors import Misread, Refusal
from bot.basics.i18n import N_, _, plain
from bot.conversation.replies import Press, Reply
from bot.groups.group import Group
from bot.operations.denials import Denied, Reason
from bot.wording import balances
from bot.wording.layout import handle, lines, listed, rows
from bot.wording.money import money
from core.ledger import HasLeftError, TooLargeError
from core.money import Money

_MAX_LABEL = 48

_CAUSES = {
    Reason.NOT_A_MEMBER: N_("You are not a member yet. Send /join first."),
    Reason.NOT_A_PARTY: N_("That is between {payer} and {payee}, so one of them must record it."),
    Reason.NOT_THE_CREDITOR: N_(
        "You can record for yourself or for a guest, and {name} is neither."
    ),
    Reason.NOT_CONCERNED: N_(
        "Only its author, someone whose balance it moved, or an admin can do that."
    ),
    Reason.NOT_PAYER_OR_PAYEE: N_("Only {payer} or {payee} can mark this as paid."),
    Reason.OWN_DEBT: N_("You can't forgive your own debt."),
    Reason.MAY_NOT_REMOVE: N_(
        "Only an admin can remove a member, and only a member can remove a guest."
    ),
    Reason.MAY_NOT_IMPORT: N_("Only an admin can import, or undo a whole import."),
    Reason.ADMINS_UNKNOWN: N_(
        "I can't ask Telegram who the admins are just now. Please try again."
    ),
    Reason.SAME_PERSON: N_("That takes two people, and both are {name}."),
    Reason.NAME_TAKEN: N_("{name} is already a member."),
    Reason.NAME_TOO_LONG: N_("A name can have at most {limit} characters."),
    Reason.BAD_NAME: N_('"{text}" won\'t do as a name.'),
    Reason.NOT_A_GUEST: N_("{name} is not a guest."),
    Reason.GROUP_FULL: N_("A group can have at most {limit} members."),
    Reason.LEFT_ALREADY: N_("{name} has left already."),
    Reason.NOTE_TOO_LONG: N_("The note has {length} characters, and the limit is {limit}."),
    Reason.NOBODY_SHARES: N_("Nobody is left to share it."),
    Reason.SHARES_TOO_HIGH: N_("The figures come to {gap} more than {total}."),
    Reason.SHARES_TOO_LOW: N_("The figures come to {gap} less than {total}."),
    Reason.NOT_IN_PLAN: N_("The plan has no payment from {payer} to {payee}, so say how much."),
    Reason.NOTHING_TO_FORGIVE: N_(
        "Forgiving goes by balances: you must be owed, and they must owe. Now {standings}. "
        "To give up an amount anyway, send <code>/forgive {name} 10</code>."
    ),
    Reason.MORE_THAN_DUE: N_("{name} has left, and only {amount} is due."),
    Reason.PLAN_CHANGED: N_(
        "This payment is already recorded, or the plan has changed. Nothing was saved."
    ),
    Reason.REMAINDERS_CHANGED: N_("The balances have changed since, so nothing was called even."),
    Reason.OWN_CURRENCY: N_("{code} is the group's own currency."),
    Reason.NO_BALANCES: N_("There are no balances in {code}."),
    Reason.NO_RATE: N_(
        "I can't get a rate just now. Send <code>/convert {source}</code> followed by "
        "what 1 {source} is worth in {target}."
    ),
    Reason.NOT_RELABELLED: N_("#{number} can't be written in {code}. Undo or edit it first."),
    Reason.DIFFERENT_UNITS: N_("The two ledgers count {code} in different units."),
    Reason.NO_SUCH_ENTRY: N_("There is no entry #{number}."),
    Reason.TOO_VAGUE: N_('Too many words start with "{text}". Type more of it.'),
    Reason.NO_OWN_ENTRY: N_("You have no entry to undo. /history shows the others' numbers."),
    Reason.NO_IMPORT: N_("There is no import to undo."),
    Reason.UNDOES_IMPORT: N_("#{number} undid an import. Import the file again instead."),
    Reason.CANNOT_RESTORE: N_("Too much has changed for #{number} to come back. Record it anew."),
    Reason.NO_EFFECT: N_("That would change nothing."),
    Reason.HAS_LEFT: N_("You have left this group. Send /join first."),
    Reason.OVER_THE_LIMIT: N_("One entry can be for at most {limit}."),
    Reason.WHICH_AMOUNT: N_("Which one?"),
    Reason.ODD_RATE: N_("That is far from today's rate."),
    Reason.CHANGED_SINCE: N_("#{number} has been restored or changed since."),
    Reason.NOT_EDITABLE: N_("#{number} can't be edited, but it can be undone."),
    Reason.NOT_THEIR_OWN: N_("That is for {name} to say."),
    Reason.BAD_WEIGHT: N_("A weight is from 0 to {limit}, with at most two decimals."),
    Reason.HAS_PARTNER: N_("{name} shares a purse with someone already. /apart ends that."),
    Reason.NO_PARTNER: N_("{name} shares a purse with nobody."),
    Reason.ENDS_TOO_SOON: N_("It would end before its first repeat."),
    Reason.SOMEONE_NEEDED: N_("Someone else has to take the place of {name} in that entry."),
    Reason.UNDONE_ALREADY: N_("#{number} has been undone already."),
    Reason.EDIT_OF_UNDONE: N_("#{number} was undone, so its line can't be changed. Send it anew."),
    Reason.LEFT_SINCE: N_(
        "That would give a balance to {name}, who has left. Ask them to /join again."
    ),
    Reason.WOULD_HAVE_TO_LEAVE: N_("{name} has a balance now, so they would have to /leave."),
    Reason.ASIDE: N_("#{number} only made way for another entry. Undo or edit that one."),
    Reason.BAD_STEP: N_("The step must be more than zero, and at most {limit}."),
    Reason.OUTDATED: N_("This button is out of date."),
    Reason.NOT_REPEATABLE: N_("Only a debt or a split can repeat, and #{number} is neither."),
    Reason.DOES_NOT_REPEAT: N_("That entry does not repeat."),
    Reason.DAY_OF_REPEATS: N_(
        "To move its repeats to another day, send <code>/repeat {number} monthly on the 5th</code>."
    ),
    Reason.TOO_MANY_REPEATS: N_("At most {limit} entries can repeat."),
    Reason.TOO_MANY_PHOTOS: N_("I am still reading {limit} photos from this chat. Try again soon."),
    Reason.BEING_SPLIT: N_("{text} is splitting that receipt already."),
    Reason.SCAN_CLOSED: N_("That receipt has been saved, cancelled or left too long."),
    Reason.SCAN_CHANGED: N_("The receipt has changed meanwhile. Look at it again, and then save."),
}
# These are faults of what was typed, so an example that works will help.
_MISREAD = {
    Reason.NOT_THE_CREDITOR,
    Reason.SAME_PERSON,
    Reason.BAD_NAME,
    Reason.BAD_WEIGHT,
    Reason.NOBODY_SHARES,
    Reason.NOT_IN_PLAN,
    Reason.OWN_CURRENCY,
}


@contextmanager
def worded(group: Group) -> Iterator[None]:
    """Put into words whatever an operation, or the ledger itself, denies."""
    try:
        yield
    except Denied as denied:
        kind = Misread if denied.reason in _MISREAD else Refusal
        raise kind(cause(group, denied)) from denied
    except (HasLeftError, TooLargeError) as error:
        raise Refusal(obstacle(group, error)) from error


def cause(group: Group, denied: Denied) -> Markup:
    facts = {key: _shown(group, key, fact) for key, fact in denied.facts.items()}
    if denied.reason is Reason.NOTHING_TO_FORGIVE:
        payee, payer = (int(str(denied.facts[key])) for key in ("payee", "payer"))
        standings = listed(balances.standings(group, (payee, payer), str(facts["code"])))
        facts = {"standings": standings, "name": handle(group, payer)}
    return _(_CAUSES[denied.reason], **facts)


def obstacle(group: Group, error: HasLeftError | TooLargeError | Denied) -> Markup:
    if isinstance(error, Denied):
        return cause(group, error)
    if isinstance(error, TooLargeError):
        return _("That would make a balance too large to keep.")
    name = group.name(error.member)
    if group.members[error.member].is_guest:
        return _("{name} has left. <code>/add {name}</code> brings them back.", name=name)
    return _("{name} has left, and can have no new balance until they /join again.", name=name)


def outdated() -> Refusal:
    return Refusal(_(_CAUSES[Reason.OUTDATED]))


def explained(refusal: Refusal, example: str, *, writes: bool, entry: int | None) -> Markup:
    parts = [refusal.cause]
    if entry:
        parts.append(_("Nothing was saved, and #{number} stays as it was.", number=entry))
    elif writes:
        parts.append(_("Nothing was saved."))
    if isinstance(refusal, Misread) and " " in example:
        parts.append(_("Try <code>{example}</code>", example=_(example)))
    return Markup(" ").join(parts).replace("\n ", "\n")


def asking(text: Markup, buttons: Sequence[Press]) -> Reply:
    """Where a phone would cut a label short, the message spells out all of them."""
    longest = max((len(plain(each.label)) for each in buttons), default=0)
    if longest > _MAX_LABEL:
        numbered = (Markup("{}. {}").format(n, each.label) for n, each in enumerate(buttons, 1))
        buttons = [
            replace(each, label=label) for each, label in zip(buttons, numbered, strict=True)
        ]
        text = lines(text, *(each.label for each in buttons))
    return Reply(text, rows(buttons, 1 if longest > _MAX_LABEL // 3 else 2))


def _shown(group: Group, key: str, fact: int | str | Money) -> int | str:
    if isinstance(fact, Money):
        return money(group, fact)
    return group.name(fact) if isinstance(fact, int) and key in ("name", "payer", "payee") else fact
