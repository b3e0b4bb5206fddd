"""Choosing what fits in a picture, and wording it."""

from collections import Counter
from collections.abc import Callable, Sequence
from datetime import date, timedelta
from functools import partial

from babel.dates import format_skeleton

from bot.basics.i18n import _, locale, ngettext, plain
from bot.groups.group import Group
from bot.pictures.contents import Arrow, Bar, SettlingChart, SpendingChart
from bot.storage.sums import Scope
from bot.wording.balances import purse_name
from bot.wording.money import money, period
from core import Transfer
from core.money import Money
from core.spending import Spending

MAX_PEOPLE = 15
MAX_TAGS = 8
MAX_PAYMENTS = 40
MAX_DEBTS = 600

_Bar = Callable[[str, int], Bar]


def spending(group: Group, totals: Spending, currency: str, scope: Scope) -> SpendingChart:
    bar = partial(_bar, group, currency)
    members = sorted(totals.paid, key=lambda m: (-totals.paid[m] - totals.spent[m], m))
    people = [(group.name(member), [member]) for member in members]
    if len(people) > MAX_PEOPLE:
        rest = members[MAX_PEOPLE - 1 :]
        people[MAX_PEOPLE - 1 :] = [(plain(_("Others ({count})", count=len(rest))), rest)]
    who = group.name(scope.member) if scope.member else None
    title = ", ".join(filter(None, (who, scope.tag, period(scope.span)))) or plain(_("All time"))
    return SpendingChart(
        f"{title}: {bar('', totals.total).text}",
        (plain(_("Who paid and who spent")), plain(_("Over time")), plain(_("By tag"))),
        (plain(_("paid")), plain(_("spent"))),
        [bar(name, sum(totals.paid[member] for member in own)) for name, own in people],
        [bar(name, sum(totals.spent[member] for member in own)) for name, own in people],
        _over_time(totals.by_day, bar),
        _tags(totals.by_tag, bar),
    )


def settling(
    group: Group, debts: Sequence[Transfer], payments: Sequence[Transfer], currency: str
) -> SettlingChart:
    """A very large group is shown by its largest payments, and the debts among their people."""
    debts, payments = _by_purse(group, debts), _by_purse(group, payments)
    shown = sorted(sorted(payments, key=lambda each: -each.amount)[:MAX_PAYMENTS])
    whole = len(shown) == len(payments)
    members = {member for each in shown for member in (each.payer, each.payee)}
    for each in debts if whole else ():
        if len(members) < 2 * MAX_PAYMENTS:
            members |= {each.payer, each.payee}
    among = [each for each in debts if {each.payer, each.payee} <= members]

    def arrows(transfers: Sequence[Transfer]) -> list[Arrow]:
        return [
            Arrow(t.payer, t.payee, t.amount, _bar(group, currency, "", t.amount).text)
            for t in transfers
        ]

    before = ngettext("Before: {n} debt", "Before: {n} debts", len(debts))
    after = ngettext("After: {n} payment", "After: {n} payments", len(payments))
    return SettlingChart(
        currency if whole else plain(_("{code}, largest payments only", code=currency)),
        (plain(before), plain(after)),
        {member: purse_name(group, member) for member in sorted(members)},
        arrows(sorted(among, key=lambda each: -each.amount)[:MAX_DEBTS]),
        arrows(shown),
    )


def _bar(group: Group, currency: str, label: str, amount: int) -> Bar:
    return Bar(label, amount, plain(money(group, Money(amount, currency))))


def _by_purse(group: Group, transfers: Sequence[Transfer]) -> list[Transfer]:
    purses, totals = group.purses(), Counter[tuple[int, int]]()
    for each in transfers:
        totals[purses.get(each.payer, each.payer), purses.get(each.payee, each.payee)] += (
            each.amount
        )
    return [Transfer(*pair, amount) for pair, amount in totals.items() if pair[0] != pair[1]]


def _over_time(by_day: Counter[date], bar: _Bar) -> list[Bar]:
    """By day, month or year, whichever gives few enough bars. Quiet ones are shown too."""
    first, days = min(by_day), (max(by_day) - min(by_day)).days + 1
    parts, skeleton = (3, "MMMd") if days <= 62 else (2, "yMMM") if days <= 4 * 366 else (1, "y")
    starts: dict[tuple[int, ...], date] = {}
    totals: Counter[date] = Counter()
    for day in (first + timedelta(offset) for offset in range(days)):
        totals[starts.setdefault((day.year, day.month, day.day)[:parts], day)] += by_day[day]
    return [bar(format_skeleton(skeleton, day, locale=locale()), x) for day, x in totals.items()]


def _tags(by_tag: Counter[str], bar: _Bar) -> list[Bar]:
    tags = [(tag, amount) for tag, amount in by_tag.most_common() if tag][:MAX_TAGS]
    rest = by_tag.total() - sum(amount for _tag, amount in tags)
    return [bar(*tag) for tag in tags] + [bar(plain(_("the rest")), rest)] * bool(tags and rest)
