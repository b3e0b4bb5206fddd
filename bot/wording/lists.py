"""Lists of entries: those that a search finds, and the whole log."""

from collections.abc import Iterator, Sequence
from itertools import groupby

from markupsafe import Markup

from bot.basics.i18n import _, ngettext
from bot.conversation.replies import Action, Open, Press, Reply
from bot.groups.group import Group
from bot.storage.history import Stored
from bot.storage.searching import Tally
from bot.wording.entries import headline, logged
from bot.wording.layout import Page, bold, lines, rows, some
from bot.wording.money import day, money
from core.entries import Entry
from core.money import Money


def found(
    group: Group, page: Page, entries: Sequence[Entry], tally: Tally | None, turns: list[Press]
) -> Reply:
    """Only a search has a tally."""
    if not entries:
        nothing = _("No entry fits that.") if tally else _("Nothing has been recorded yet.")
        return Reply(
            nothing if tally or not group.ledger.size else _("Every entry has been undone.")
        )
    text = _by_day([(entry, headline(group, entry, 200)) for entry in entries])
    openers = [
        Press(Markup("#{}").format(each.first_version), Action.OPEN, (each.first_version,))
        for each in entries
    ]
    total = tallied(group, tally) if tally else None
    return Reply(
        lines(*text, total, page.footer()),
        [*rows(openers, 5), [*turns, Open(_("Open the app"), "history")]],
    )


def log(group: Group, page: Page, entries: Sequence[Stored]) -> Reply:
    if not entries:
        return Reply(_("Nothing has been recorded yet."))
    text = _by_day([(each.entry, _logged(group, each)) for each in reversed(entries)])
    return Reply(lines(*text, page.footer()), [page.buttons(Action.LOG)])


def _logged(group: Group, stored: Stored) -> Markup:
    line = logged(group, stored.entry)
    return _("<s>{entry}</s> (undone)", entry=line) if stored.reversed_by else line


def _by_day(entries: Sequence[tuple[Entry, Markup]]) -> Iterator[Markup]:
    for shown_day, own in groupby(entries, lambda each: each[0].day):
        yield bold(day(shown_day))
        yield from (line for _entry, line in own)


def tallied(group: Group, tally: Tally) -> Markup:
    count = ngettext("{n} entry", "{n} entries", tally.count)
    spent = [money(group, Money(x, code)) for code, x in sorted(tally.spent.items()) if code and x]
    return bold(
        _("{count}, spent in all: {total}", count=count, total=some(spent)) if spent else count
    )
