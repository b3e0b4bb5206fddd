"""Saying who is in a group, and on what terms."""

from collections.abc import Sequence
from decimal import Decimal

from markupsafe import Markup, escape

from bot.basics.i18n import _, ngettext
from bot.basics.people import Member
from bot.conversation.replies import Action, Press, Reply
from bot.groups.group import Group
from bot.operations.recording import Recorded
from bot.wording import balances
from bot.wording.entries import headline
from bot.wording.layout import MAX_NAMES, bold, handle, lines, listed, mention, names, rows
from bot.wording.money import number
from core.entries import Entry
from core.splits import FIGURE_SCALE


def roll(group: Group) -> Reply:
    present = group.present()
    if not group.listed():
        return Reply(_("Nobody has joined yet. Send /join."))
    gone = [each.id for each in group.listed() if each.id in group.ledger.left]
    return Reply(
        lines(
            bold(ngettext("{n} member", "{n} members", len(present))),
            *(_described(group, member) for member in present),
            _("Have left: {names}", names=names(group, gone)) if gone else None,
        )
    )


def weighed(group: Group, member: int) -> Markup:
    name, weight = group.name(member), group.members[member].weight
    if not weight:
        again = _("<code>/weight {name} 1</code> ends that.", name=handle(group, member))
        return lines(
            _("From now on, {name} is left out of even splits, unless named.", name=name), again
        )
    return _(
        "From now on, {name} counts as {weight} in even splits.", name=name, weight=figure(weight)
    )


def weights(group: Group) -> Markup:
    own = [_described(group, group.members[part.member]) for part in group.standing_weights()]
    how = _("<code>/weight @bob 2</code> counts Bob twice in even splits, and 0 leaves him out.")
    return lines(*(own or [_("Everyone counts once.")]), how)


def united(group: Group, member: int) -> Reply:
    text = lines(one_purse(group, member), *balances.together(group, [group.purse(member)]))
    return Reply(text, spends_buttons=True)


def one_purse(group: Group, member: int) -> Markup:
    return _(
        "{names} now settle as one purse, and either may record its payments. "
        "Each keeps their own share. /apart ends this.",
        names=balances.purse_name(group, member),
    )


def proposed(group: Group, member: int, partner: int) -> Reply:
    text = _(
        "{name} would like to settle as one purse with {partner}. It starts once both agree.",
        name=group.name(member),
        partner=mention(group, partner),
    )
    label = _("{name} agrees", name=group.name(partner))
    return Reply(text, [[Press(label, Action.TOGETHER, (member, partner))]])


def parted(group: Group, couple: Sequence[int]) -> Reply:
    text = _("Settling separately: {names}.", names=names(group, couple))
    return Reply(lines(text, *(line for each in couple for line in balances.position(group, each))))


def missed(group: Group, members: range, bills: Sequence[Entry], up_to: int) -> Reply:
    """The bills that newcomers may still share, with a button for each and one for all."""
    who = members.start, len(members), up_to
    buttons = [
        Press(
            _("Share #{number}", number=each.first_version),
            Action.SHARE_MISSED,
            (*who, each.first_version),
        )
        for each in bills
    ]
    every = Press(_("Share all {count}", count=len(bills)), Action.SHARE_MISSED, (*who, 0))
    return Reply(
        lines(
            _(
                "These bills were for everyone, but do not include {names} yet:",
                names=names(group, members),
            ),
            *(headline(group, each, 40) for each in bills),
        ),
        [[every] if bills[1:] else [], *rows(buttons, 3)],
    )


def missed_button(group: Group, members: range, up_to: int) -> Press:
    label = _("Earlier bills for {names}", names=names(group, members))
    return Press(label, Action.MISSED, (members.start, len(members), up_to))


def caught_up(group: Group, members: range, outcomes: Sequence[Recorded]) -> Reply:
    entries = [each.entry for each in outcomes]
    numbers = listed(f"#{each.first_version}" for each in entries)
    text = _("Now shared with {names} too: {numbers}", names=names(group, members), numbers=numbers)
    now = (line for member in members[:MAX_NAMES] for line in balances.position(group, member))
    return Reply(lines(text, *now), entries=tuple(each.number for each in entries))


def _described(group: Group, member: Member) -> Markup:
    name, more = group.name(member.id), remarks(group, member)
    return Markup("{} ({})").format(name, more) if more else escape(name)


def remarks(group: Group, member: Member) -> Markup:
    partners = [each for each in group.purse(member.id) if each != member.id]
    found = [
        _("guest") if member.is_guest else None,
        _("has left the chat") if member.gone_at else None,
        _("away") if not member.weight else None,
        _("counts as {weight}", weight=figure(member.weight))
        if member.weight not in (0, FIGURE_SCALE)
        else None,
        _("one purse with {name}", name=group.name(partners[0])) if partners else None,
    ]
    return listed(filter(None, found))


def figure(weight: int) -> str:
    return number(Decimal(weight) / FIGURE_SCALE)
