"""A change comes to the same by /edit, by editing its message and in the form, as previewed."""

import re
from dataclasses import dataclass, field

import pytest

from tests.doubles.app import app_of
from tests.doubles.chat import chat_on

# The first bill leaves odd cents to be made up for, so that a preview must know of them.
START = ["ann: /join", "bob: /join", "cat: /join", "dan: /join", "ann: /split 1 gum without Dan"]
DINNER = "/split dinner | steak 80 Bob | soup 20 Cat"


@dataclass
class Change:
    line: str
    words: str  # after /edit
    message: tuple[str, str]  # what an edit of the message replaces, and with what
    form: dict  # the fields that are touched. None unticks.
    shares: list[float]  # of Ann, Bob, Cat and Dan, worked out by hand
    paid: list[float] = field(default_factory=list)  # if it is not Ann alone
    currency: str = "EUR"


CHANGES = {
    "total": Change(
        "/split 10 without Dan", "100", ("10", "100"), {"amount": "100"}, [33.33, 33.34, 33.33]
    ),
    "total beside an extra": Change(
        "/split 60 @bob+6 @cat", "90", ("60", "90"), {"amount": "90"}, [28, 34, 28]
    ),
    "total beside a sum": Change(
        "/split 60 @bob=10 @cat", "90", ("60", "90"), {"amount": "90"}, [40, 10, 40]
    ),
    "total beside a percentage and a sum": Change(
        "/split 60 @bob=25% @cat=10", "80", ("60", "80"), {"amount": "80"}, [50, 20, 10]
    ),
    "total of two payers": Change(
        "/split 60 by @bob=45 @cat", "100", ("60", "100"), {"amount": "100"}, [25] * 4, [0, 45, 55]
    ),
    "total of a refund": Change("/refund 40", "80", ("40", "80"), {"amount": "-80"}, [-20] * 4),
    "total of a card's charge": Change(
        "/split 33 USD = 30", "8", ("33 USD = 30", "8 EUR"), {"amount": "8"}, [2] * 4
    ),
    "currency": Change(
        "/split 40 tea", "USD", ("40", "40 USD"), {"currency": "USD"}, [10] * 4, currency="USD"
    ),
    "currency without decimals": Change(
        "/split 40 @bob=10", "JPY", ("40", "40 JPY"), {"currency": "JPY"}, [30, 10], currency="JPY"
    ),
    "currency under a percentage": Change(
        "/split dinner | steak 85 Bob | tip 10%",
        "JPY",
        ("85", "85 JPY"),
        {"currency": "JPY"},
        [0, 94],
        currency="JPY",
    ),
    "item of a refund": Change(
        DINNER.replace("split", "refund"),
        "steak 90",
        ("80", "90"),
        {"item-0-price": "90"},
        [0, -90, -20],
    ),
    "item": Change(DINNER, "steak 90", ("80", "90"), {"item-0-price": "90"}, [0, 90, 20]),
    "item under a percentage": Change(
        f"{DINNER} | tip 10%", "steak 180", ("80", "180"), {"item-0-price": "180"}, [0, 198, 22]
    ),
    "item under a percentage in words": Change(
        f"{DINNER} | tip 10 percent",
        "steak 180",
        ("80", "180"),
        {"item-0-price": "180"},
        [0, 198, 22],
    ),
    "item under a sum": Change(
        f"{DINNER} | tip 10", "steak 180", ("80", "180"), {"item-0-price": "180"}, [0, 189, 21]
    ),
    "item under a discount": Change(
        f"{DINNER} | discount 10%",
        "steak 180",
        ("80", "180"),
        {"item-0-price": "180"},
        [0, 162, 18],
    ),
    "item under its owner's discount": Change(
        f"{DINNER} | discount 10% @bob",
        "steak 180",
        ("80", "180"),
        {"item-0-price": "180"},
        [0, 162, 20],
    ),
    "new item": Change(
        f"{DINNER} | tip 10%",
        "add pie 10 Dan",
        ("tip", "pie 10 Dan | tip"),
        {"item-2-name": "pie", "item-2-price": "10", "item-2-for-4": "on"},
        [0, 88, 22, 11],
    ),
    "item off": Change(
        f"{DINNER} | tip 10%",
        "remove soup",
        (" | soup 20 Cat", ""),
        {"item-1-name": "", "item-1-price": ""},
        [0, 88],
    ),
    "extra": Change(f"{DINNER} | tip 10%", "tip 15%", ("10%", "15%"), {"tip": "15%"}, [0, 92, 23]),
    "extra as a sum": Change(
        f"{DINNER} | tip 10%", "tip 5", ("10%", "5"), {"tip": "5"}, [0, 84, 21]
    ),
    "new extra": Change(
        f"{DINNER} | tax 5",
        "add 10% tip",
        ("tax 5", "tax 5 | tip 10%"),
        {"tip": "10%"},
        [0, 92, 23],
    ),
    "extra off": Change(
        f"{DINNER} | tip 10%", "no tip", (" | tip 10%", ""), {"tip": ""}, [0, 80, 20]
    ),
    "payer": Change(
        "/split 40 tea", "Bob paid", ("tea", "tea, Bob paid"), {"payer": "2"}, [10] * 4, [0, 40]
    ),
    "someone out": Change(
        "/split 10 tea",
        "without Dan",
        ("tea", "tea without Dan"),
        {"in-4": None},
        [3.33, 3.34, 3.33],
    ),
    "someone in": Change(
        "/split 30 with Bob", "add Cat", ("Bob", "Bob and Cat"), {"in-3": "on"}, [10] * 3
    ),
    "own sum": Change(
        "/split 30 @bob @cat",
        "@cat=20",
        ("@cat", "@cat=20"),
        {"mode": "amounts", "amounts-3": "20"},
        [5, 5, 20],
    ),
    "own extra": Change(
        "/split 30 @bob+6 @cat", "@bob+9", ("+6", "+9"), {"amounts-2": "+9"}, [7, 16, 7]
    ),
    "weight": Change(
        "/split 40 @bob @cat",
        "@cat=2x",
        ("@cat", "@cat=2x"),
        {"mode": "weights", "weights-3": "2"},
        [10, 10, 20],
    ),
    "weight beside a sum": Change(
        "/split 40 @bob=10 @cat",
        "@cat=2x",
        ("@cat", "@cat=2x"),
        {"amounts-3": "2x"},
        [10, 10, 20],
    ),
    "weight beside a weight": Change(
        "/split 60 @bob=3x @cat",
        "@cat=2x",
        ("@cat", "@cat=2x"),
        {"weights-3": "2"},
        [10, 30, 20],
    ),
    "evenly": Change("/split 30 @bob=20 @cat", "evenly", ("=20", ""), {"mode": "even"}, [10] * 3),
    "note": Change(
        "/split 10 tea without Dan",
        "note chai",
        ("tea", "chai"),
        {"note": "chai"},
        [3.33, 3.34, 3.33],
    ),
    "day": Change(
        "/split 10 without Dan",
        "yesterday",
        ("10", "10 yesterday"),
        {"day": "2027-01-14"},
        [3.33, 3.34, 3.33],
    ),
}


async def by_command(chat, change):
    await chat.say(f"ann: /edit 2 {change.words}")


async def by_message(chat, change):
    old, new = (x.replace(" | ", "\n") for x in (change.line, change.line.replace(*change.message)))
    await chat.deliver(chat.edit(old, new))


async def by_form(chat, change):
    async with app_of(chat) as app:
        form = (await app.get("ann", "entries/2/edit")).forms("entries")[0] | change.form
        form = {name: text for name, text in form.items() if text is not None}
        preview = (await app.post("ann", "preview", form)).html
        assert (await app.post("ann", "entries", form)).status == 200
    shown = re.findall(r'id="share(\d)"[^>]*>\D*([\d.]+)<', preview)
    assert {int(m): float(x) for m, x in shown} == by_member(list(map(abs, change.shares)))


def by_member(amounts):
    return {member: amount for member, amount in enumerate(amounts, 1) if amount}


@pytest.mark.parametrize("change", CHANGES.values(), ids=CHANGES)
async def test_each_way_to_make_a_change_gives_the_same_entry(change, tmp_path):
    made = []
    for way in (by_command, by_message, by_form):
        async with chat_on(tmp_path / f"{way.__name__}.db") as chat:
            await chat.say(*START, "ann: " + change.line.replace("|", r"\n"))
            await way(chat, change)
            entry = (await chat.history())[-1]
        assert entry.corrects == 2, way.__name__
        made.append((entry.postings, entry.money, entry.original, entry.note, entry.day))
        unit = 1 if change.currency == "JPY" else 100
        paid = by_member(change.paid or [round(sum(change.shares), 2)])
        assert {e.member: e.paid / unit for e in entry.postings if e.paid} == paid, way.__name__
        shares = {each.member: each.share / unit for each in entry.postings if each.share}
        assert (shares, entry.money.currency) == (by_member(change.shares), change.currency)
        assert entry.original is None
    assert made[0] == made[1] == made[2]
