import random

import pytest

from bot.basics.errors import Refusal
from bot.basics.people import Member, Person
from bot.conversation.command import Command, words_of
from bot.conversation.questions import Question
from bot.grammar import readings
from bot.grammar.commands.pay_methods import pay_method
from bot.groups.group import Group
from bot.groups.records import Preferences
from bot.handlers.table import COMMANDS
from tests.doubles.chat import verified


def read(text, usual="EUR"):
    group = Group(1, Preferences(usual))
    group.add(Member(0, "Bob", username="bob", user_id=2))
    command = Command("owe", Person(1, "Ann"), words_of([(f"@bob {text}", None)]))
    (draft,) = readings.meant(group, command).drafts
    return f"{draft.amount} {draft.currency} {draft.note}".strip()


READINGS = {
    "1250 EUR": [
        "12.50",
        "12,50",
        "12,5",
        "12.5.",
        "١٢٫٥٠",
        "१२.५०",
        "１２．５",
        "+12.50",
        "12.5000",
    ],
    "123456 EUR": [
        "1,234.56",
        "1.234,56",
        "1'234.56",
        "1’234,56",
        "1\u00a0234,56",
        "1\u202f234.56",
    ],
    "12345600 EUR": ["1,23,456", "123'456", "123.456,00"],
    "123456700 EUR": ["1,234,567", "1.234.567"],
    "1000 EUR": [
        "€10",
        "10€",
        "10 eur",
        "10EUR",
        "EUR 10",
        "€ 10",
        "10 €",
        "10 euros",
        "10,-",
        "10!",
    ],
    "1000000 EUR": ["10k", "10 k", "10 тыс", "10 тыс. евро", "10к", "10 000", "9k+1000"],
    "1050 EUR": ["10€50", "10 euros 50 cents"],
    "50 EUR": [".5", ",50", "€.50", "0,5"],
    "1950 EUR": [
        "12+7.50",
        "12 + 7,50",
        "12+ 7.5",
        "€12+€7.50",
        "3*6.5",
        "3x6,50",
        "3 × 6.5",
        "(40-1)/2",
        "12,00+7.50",
    ],
    "3333 EUR": ["100/3"],
    "1000 USD": ["$10", "10 usd", "US$10", "10 dollars"],
    "1000 BRL": ["R$10"],
    "1000 RUB": ["10 руб.", "10₽", "10 rub"],
    "1000 TRY": ["10 TRY", "10try", "₺10"],
    "1234 JPY": ["¥1,234", "1.234 JPY", "1 234 jpy", "1234.00 JPY"],
    "1500 KWD": ["1.5 KWD"],
    "1000 EUR all day": ["10 all day"],
    "1000 EUR ALL DAY": ["10 ALL DAY"],
    "1000 EUR try": ["10 try"],
    "1000 EUR top up": ["10 top up"],
    "1000 EUR cup": ["10 cup"],
    "1000 EUR lunch": ["10, lunch", "10 - lunch", "lunch 10", "lunch - 10"],
    "1000 EUR =1+1": ["10 =1+1"],
    "1000 EUR 2 beers": ["10 2 beers"],
    "1000 EUR 750ml wine": ["10 750ml wine"],
    "1000 EUR a=b c+d e-f": ["10 a=b c+d e-f"],
}


@pytest.mark.parametrize(
    ("text", "expected"), [(t, e) for e, texts in READINGS.items() for t in texts]
)
def test_amounts_as_people_type_them(text, expected):
    assert read(text) == expected


@pytest.mark.parametrize(
    ("text", "usual", "expected"),
    [("$10", "CAD", "1000 CAD"), ("10 kr", "SEK", "1000 SEK"), ("Rs.10", "INR", "1000 INR")],
)
def test_a_shared_sign_means_the_groups_own_currency(text, usual, expected):
    assert read(text, usual) == expected


@pytest.mark.parametrize(
    "text",
    [
        "1.234",
        "1 234",
        "1 234,56",
        "12.500",
        "99,500",
        "1.234+5",
        "10 mil",
        "12 +7.5",
        "10 - 2",
        "1.234 KWD",
    ],
)
def test_two_plausible_readings_are_both_offered(text):
    with pytest.raises(Question) as asked:
        read(text)
    assert len(asked.value.options) == 2


@pytest.mark.parametrize(
    "text",
    [
        *[
            "0",
            "0.00",
            "-5",
            "−5",
            "5-7",
            "0,001",
            "1.2.3",
            "12,34,5",
            "1,2345",
            "NaN",
            "inf",
            "1e9",
            "10²",
            "1½",
        ],
        *[
            "10%",
            "€10 + $5",
            "1/0",
            "2**9",
            "2(3)",
            "12/05",
            "2026-05-01",
            "10:30",
            "0x10",
            "1_000",
            "9" * 200,
        ],
        *["__import__('os')"],
    ],
)
def test_anything_else_is_refused_and_never_guessed_at(text):
    with pytest.raises(Refusal) as refused:
        read(text)
    assert not isinstance(refused.value, Question)


@pytest.mark.parametrize(
    ("text", "service", "address"),
    [
        ("GB82 WEST 1234 5698 7654 32", "iban", "GB82WEST12345698765432"),
        ("PayPal.Me/ann1/", "paypal", "ann1"),
        ("https://revolut.me/ann1", "revolut", "ann1"),
        ("venmo @ann-1", "venmo", "ann-1"),
        ("ann@okbank", "upi", "ann@okbank"),
        ("ann@example.com", "text", "ann@example.com"),
        ("https://paypal.me.example.com/ann", "text", "https://paypal.me.example.com/ann"),
    ],
)
def test_ways_to_be_paid_are_recognised(text, service, address):
    method = pay_method(text)
    assert (method.service, method.address) == (service, address)


WORDS = """
    @bob @cat @nobody Gran bob me -me -@cat @bob=2x @cat=25% @bob=5 @cat+3 by as with and
    = + - * / ( ) , @ % x 10 60 7.5 1,234 234 0 -3 1e9 100/3 999999999999 USD JPY kwd $ €5
    all monthly off import #1 2 <b> & ' 😀 ٣ ² \u202e \ud800
"""
PIECES = WORDS.split()


@pytest.mark.parametrize("seed", range(6))
async def test_any_text_yields_an_entry_or_an_error_and_never_a_crash(chat, seed):
    rng = random.Random(seed)
    await chat.say("ann: /join", "bob: /join", "cat: /join", "ann: /add Gran")
    names = [*sorted(COMMANDS.keys() - {"stats", "language"}), *["split", "owe", "paid"] * 10]
    for _ in range(300):
        text = "".join(
            rng.choice(PIECES) + rng.choice([" ", " ", " ", ""]) for _ in range(rng.randint(0, 5))
        )
        how = rng.choice(["", "", "", " (editing)", " (replying to bob)", " (replying to bot)"])
        line = f"{rng.choice(['ann', 'bob', 'cat'])}{how}: /{rng.choice(names)} {text}"
        said = await chat.say(line)
        assert (said or "editing" in how) and "went wrong" not in said, line
        if said.endswith("]") and "Picture" not in said and rng.random() < 0.5:
            label = said.rpartition("[")[2][:-1]
            assert "went wrong" not in await chat.say(f"{line[:3]}: [{label}]"), line
    assert len((await verified(chat.path)).history) > 5
