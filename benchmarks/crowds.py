"""Groups with many members, currencies or items, and some of everything that makes them costly."""

import random
from dataclasses import dataclass, replace
from datetime import date
from itertools import cycle, islice, product

from bot.basics import currencies
from bot.basics.people import Member
from bot.groups.group import Group
from bot.groups.records import Preferences
from core import Plan, actions
from core.money import Money
from core.plan import sparing
from core.splits import FIGURE_SCALE, Bill, Item, Part

FRIENDS = ("Bob", "Cat", "Dan", "Eve", "Gran")  # in every group, after the one who types
_FOODS = "pizza salad soup beer wine steak pasta coffee cake juice"
_KINDS = "house green spicy local cold fresh mixed garlic lemon mushroom"
DISHES = [f"{kind} {food}" for kind, food in product(_KINDS.split(), _FOODS.split())]
_SYLLABLES = ("ba", "di", "fo", "gu", "ke", "lo", "mi", "ru", "vo", "zu")
_NAMES = ["".join(each).title() + "n" for each in product(_SYLLABLES, repeat=3)]
_BILLS = 10


@dataclass(frozen=True)
class Size:
    members: int = 6
    currencies: int = 1
    items: int = 10


def crowd(chat_id: int, typist: Member, size: Size, today: date) -> Group:
    """Entry 1 is a bill for everyone, and entry 2 one with items. Each currency has a bill."""
    rng, group = random.Random(0), Group(chat_id, Preferences("EUR"), today=today)
    group.add(typist)
    for place, name in enumerate(islice((*FRIENDS, *_NAMES), size.members - 1)):
        is_guest = name == "Gran" or place % 5 == 4
        user = Member(0, name, username=name.lower(), user_id=10**6 + place)
        group.add(Member.guest(name) if is_guest else user)
    tens = [list(range(start, start + 10)) for start in range(11, size.members - 8, 10)]
    for ten in tens:
        _live_differently(group, ten)
    _record_bills(group, rng, size)
    for ten in tens:
        _come_and_go(group, ten)
    return group


def typed_bill(items: int) -> str:
    """Half of its items name their people."""
    owners = cycle(["", " @bob", "", " Cat and Dan"])
    rows = (f"{dish} {3 + n % 17}.50{next(owners)}" for n, dish in enumerate(DISHES[:items]))
    return "\n".join(["/split dinner", *rows, "tip 10%"])


def _live_differently(group: Group, ten: list[int]) -> None:
    """Of ten members, two are a couple and one counts twice."""
    one, other, heavy = ten[1:4]
    group.put(replace(group.members[one], partner=other))
    group.put(replace(group.members[other], partner=one))
    group.put(replace(group.members[heavy], weight=2 * FIGURE_SCALE))


def _come_and_go(group: Group, ten: list[int]) -> None:
    """Of ten members, one takes a guest over, and one leaves with a payment due."""
    guest, heir, leaver = ten[0], ten[4], ten[6]
    group.record(actions.takeover(guest, heir))
    plans = {}
    for code in group.ledger.balances_of(leaver):
        transfers = sparing(group.ledger.balances(code), leaver)
        own = tuple(each for each in transfers if leaver in (each.payer, each.payee))
        plans[code] = Plan(own, len(own))
    group.record(actions.leave(group.ledger, leaver, plans))


def _record_bills(group: Group, rng: random.Random, size: Size) -> None:
    everyone = Bill((Part(1),), (), left_out=(), standing=group.standing_weights())
    everyone = replace(everyone, named=tuple(map(everyone.even_part, group.members)))

    def record(bill: Bill, total: int, code: str = "EUR") -> None:
        entry = actions.expense(group.ledger, Money(total, code), bill)
        group.record(replace(entry, note="dinner #food", author=1))

    items = tuple(
        Item(dish, rng.randint(300, 3000), (Part(rng.randint(1, 6)),) if n % 2 else ())
        for n, dish in enumerate(DISHES[: size.items])
    )
    record(everyone, 100_000)
    record(replace(everyone, items=items), sum(item.amount for item in items))
    foreign = sorted(currencies.EXPONENTS.keys() - {"EUR", "USD"})
    for code in ["EUR"] * _BILLS + ["USD", *foreign][: size.currencies - 1]:
        payer = Part(rng.randint(1, size.members))
        record(replace(everyone, payers=(payer,)), rng.randint(10_000, 900_000), code)
