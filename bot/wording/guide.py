"""Greetings, help, and the menu of commands."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import datetime
from enum import StrEnum
from typing import Any
from zoneinfo import ZoneInfo

from markupsafe import Markup, escape

from bot.basics.i18n import N_, _, ngettext, plain
from bot.basics.text import clip
from bot.conversation.places import Doors
from bot.conversation.replies import Action, Keyboard, Launch, Link, Open, Press, Reply
from bot.groups.group import Group
from bot.wording import money
from bot.wording.layout import bold, lines, rows


class Topic(StrEnum):
    EVERYDAY = "everyday"
    BILLS = "bills"
    PEOPLE = "people"
    RECORDS = "records"
    PAYING = "paying"
    SETUP = "setup"


@dataclass(frozen=True)
class Usage:
    """A command as the menu, the help and an error show it."""

    example: str
    summary: str
    topic: Topic

    @property
    def name(self) -> str:
        return self.example.split()[0].removeprefix("/")


_TITLES = {
    Topic.EVERYDAY: N_("Everyday"),
    Topic.BILLS: N_("Bills"),
    Topic.PEOPLE: N_("People"),
    Topic.RECORDS: N_("Records"),
    Topic.PAYING: N_("Paying"),
    Topic.SETUP: N_("Settings"),
}
_SPLITS = {
    N_("/split 60 with @bob and @cat"): N_("you and those named"),
    N_("/split 60 without @cat"): N_("everyone but them"),
    N_("/split 60 for @bob"): N_("only those named"),
    N_("/split 60, @bob paid"): N_("others paid"),
    N_("/split 60, @bob counts double"): N_("or pays half, or is treated"),
    N_("/split 40 same people as #1"): N_("shared as that bill was"),
    N_("/split 15 each"): N_("a price for each person"),
    N_("/split 60 + 10% tip"): N_("with a tip on top"),
    "/split 60 @bob=2x @cat": N_("by weights"),
    "/split 60 @bob=12.50 @cat=25%": N_("you have the rest"),
    "/split 60 @bob+6 @cat": N_("an extra, then evenly"),
    N_("/split 30 taxi yesterday"): N_("on another day"),
    N_("/split dinner\npizza 18 @bob\nwine 12\ntip 10%"): N_("one item a line"),
    "/split 33 USD = 30": N_("what your card charged"),
}
_MORE = {
    "split": _SPLITS,
    "refund": {"/refund 60 #1": N_("to those who bore that bill")},
    "paid": {
        "/paid @bob": N_("all that you owe them"),
        "/paid @bob #2": N_("your share of that bill"),
    },
    "forgive": {"/forgive @bob #2": N_("their share of that bill")},
    "settle": {
        N_("/settle round"): N_("in whole amounts"),
        N_("/settle exact"): N_("to the cent"),
    },
    "leave": {N_("/leave alone"): N_("fixes only your own payments")},
    "edit": {
        N_("/edit 1 without @bob"): N_("who shares it"),
        N_("/edit 1 note taxi"): N_("what it was for"),
        N_("/edit 1 120 from now on"): N_("only its later repeats"),
    },
}


def topic_named(word: str) -> Topic | None:
    return next((key for key, title in _TITLES.items() if word in (key, _(title).casefold())), None)


def about(usage: Usage) -> Reply:
    examples = {usage.example: usage.summary} | _MORE.get(usage.name, {})
    return Reply(lines(*_listed(examples)), rows(_topic_buttons(), 3))


def help_page(usages: Iterable[Usage], topic: Topic, bot_name: str) -> Reply:
    examples = {usage.example: usage.summary for usage in usages if usage.topic is topic}
    text = _listed(_SPLITS | examples if topic is Topic.BILLS else examples)
    tips = {
        Topic.EVERYDAY: _("If I stay silent, make me an admin or write /help@{bot}.", bot=bot_name),
        Topic.BILLS: _("Send a receipt's photo with /split, and tick what you had."),
        Topic.PEOPLE: _("To record for a guest, name both: <code>/owe Gran owes @bob 10</code>"),
        Topic.PAYING: lines(
            _("<code>/settle round</code> plans in whole amounts."),
            _("<code>/leave alone</code> fixes only your own payments."),
        ),
        Topic.RECORDS: _("You can also correct an entry by editing your message, for 48 hours."),
    }
    buttons: Keyboard = [*rows(_topic_buttons(but=topic), 3), [Open(_("Open the app"))]]
    return Reply(lines(bold(_(_TITLES[topic])), *text, tips.get(topic)), buttons)


def menu(usages: Sequence[Usage], scope: dict[str, Any]) -> dict[str, Any]:
    """The parameters of setMyCommands."""
    commands = [{"command": each.name, "description": plain(_(each.summary))} for each in usages]
    return {"commands": commands, "scope": scope}


def welcome(group: Group, bot_name: str) -> Reply:
    return Reply(
        lines(
            _("Hello! I keep track of who owes what, and clear it in the fewest payments."),
            _(
                "Everyone: send /join@{bot}. Then try <code>/split 60 pizza</code>, and /settle.",
                bot=bot_name,
            ),
            currency_notice(group),
            _("If I stay silent, make me an admin or write /help@{bot}.", bot=bot_name),
        ),
        [[Open(_("Open the app"))]],
    )


def currency_notice(group: Group) -> Markup:
    return _("This group counts in {code}; /currency changes that.", code=group.currency)


def zone_notice(group: Group) -> Markup:
    return _("This group's time zone is {zone}.", zone=money.zone(group.preferences.zone))


def which_zone(typed: str, zones: Sequence[str], now: float) -> tuple[Markup, dict[str, Markup]]:
    """A question, and a label for each zone."""
    cause = _('Which time zone is "{text}" in? Pick one by its clock.', text=clip(typed, 40))
    clocks = {zone: datetime.fromtimestamp(now, ZoneInfo(zone)) for zone in zones}
    return cause, {
        zone: escape(f"{zone.rpartition('/')[2].replace('_', ' ')} {clock:%H:%M}")
        for zone, clock in clocks.items()
    }


def currency_changed(group: Group, old: str, count: int) -> Reply:
    """`count` entries may have been meant in the new one."""
    new = group.currency
    text = _("Amounts without a currency are now in {code}.", code=new)
    if not count:
        return Reply(text)
    offer = ngettext(
        "{n} earlier entry stays in {old}. If it was meant as {new}, I can relabel it.",
        "{n} earlier entries stay in {old}. If they were meant as {new}, I can relabel them.",
        count, old=old, new=new,
    )  # fmt: skip
    label = _("Relabel {old} as {new}", old=old, new=new)
    return Reply(
        lines(text, offer), [[Press(label, Action.RELABEL, (old, new, group.ledger.size))]]
    )


def private(bot_name: str, doors: Doors | None) -> Reply:
    text = lines(
        _("Hello! I keep track of who owes what, and clear it in the fewest payments."),
        _("I work in groups: add me to one. Here, /balance shows where you stand in all of yours."),
    )
    # An admin sees every command. This right is the least that makes one.
    link = f"https://t.me/{bot_name}?startgroup=new&admin=manage_chat"
    own = [Launch(_("My groups"), doors.from_private(None))] if doors else []
    return Reply(text, [own, [Link(_("Add me to a group"), link)]])


def way_in(button: Open | Launch) -> Reply:
    return Reply(_("See, add and correct expenses without typing a command."), [[button]])


def _listed(examples: dict[str, str]) -> list[Markup]:
    return [Markup("{} — {}").format(_code(_(key)), _(text)) for key, text in examples.items()]


def _topic_buttons(but: Topic | None = None) -> list[Press]:
    return [Press(_(title), Action.HELP, (key,)) for key, title in _TITLES.items() if key != but]


def _code(example: Markup) -> Markup:
    """No tag may span a line."""
    return lines(*(Markup("<code>{}</code>").format(each) for each in example.split("\n")))
