"""Apps' exports that were once misread, or refused for the wrong cause."""

import json

import pytest

from tests.doubles.files import IMPORTS, bring_in, positions, preview

FIXTURES = IMPORTS.parent
BILLS = "what,amount,date,payer_name,payer_weight,owers"
BETWEEN = (FIXTURES / "sheets/cospend-title-between.csv").read_text()
TRICOUNT = (IMPORTS / "tricount.csv").read_text()


def owed(amount):
    return {"Ada": {"EUR": amount}, "Bram": {"EUR": -amount}}


@pytest.mark.parametrize(
    "content",
    [
        f"{BILLS}\nTea,14.625,2026-03-02,Ada,1,Bram",
        f"{BILLS},timestamp\nTea,14.625,2026-03-02,Ada,1,Bram,1",
        '[{"amount": "14.625", "date": "2026-03-02", "payer_name": "Ada", "owers": ["Bram"]}]',
    ],
)
async def test_three_decimals_are_decimals_in_apps_that_never_group(chat, content):
    await bring_in(chat, content)
    assert await positions(chat) == owed(1463)


@pytest.mark.parametrize(("answer", "amount"), [("Decimals", 150), ("Thousands", 150_000)])
async def test_a_comma_that_a_spreadsheet_put_there_is_asked_about(chat, answer, amount):
    said = await preview(chat, f'{BILLS}\nTea,"1,500",2026-03-02,Ada,1,Bram')
    assert 'Line 2: The file does not show whether "1,500"' in said
    await chat.say(f"ann: [{answer}]", "ann: [Import]")
    assert await positions(chat) == owed(amount)


@pytest.mark.parametrize(
    "content",
    [
        BETWEEN,
        BETWEEN.replace("March bills", "March bills, 2026"),
        BETWEEN.replace("March bills\n", "") + "\nMoney\ncurrencyname,exchange_rate\nEUR,1\n",
        f'{BILLS}\nMarch\nLentils,30,2026-03-02,Ada,1,"Ada, Bram"\n{BILLS}\n',
    ],
)
async def test_a_heading_between_the_rows_is_left_out_and_the_preview_says_so(chat, content):
    said = await bring_in(chat, content)
    assert "People: Ada, Bram." in said and "I left out lines" in said
    assert await positions(chat) == owed(1500)


async def test_the_preview_says_that_a_bill_will_not_go_on_repeating(chat):
    cospend = (FIXTURES / "sheets/cospend-repeat.csv").read_text()
    assert "will not here: Rent." in await preview(chat, cospend)
    assert "repeat" not in await preview(chat, cospend.replace(",m,", ",n,"))
    spliit = json.loads((IMPORTS / "spliit-huf.json").read_text())
    for rule in ("NONE", "MONTHLY"):
        spliit["expenses"][0]["recurrenceRule"] = rule
        assert ("will not here" in await preview(chat, json.dumps(spliit))) == (rule != "NONE")


CAUSES = {
    "Line 2: It has no date.": TRICOUNT.replace("3 mai 2026 18:20", ""),
    "Line 3: It has no amount.": TRICOUNT.replace('"0.95","19.00"', '"0.95",""'),
    'no column "payer_name"': "what,bill_type,amount,currency,date,payer_weight,owers\n"
    "Tea,Expense,9,EUR,2026-03-02,1,Ada",
    'no column "owers"': "what,amount,date,payer_name,payer_weight\nTea,9,2026-03-02,Ada,1",
    'no column "date"': "what,amount,timestamp,payer_name,owers\nTea,9,1,Ada,Bram",
    'no column "amount"': BETWEEN.replace("amount,", "").replace(",30,", ","),
    '"owers" is missing': '[{"amount": 9, "date": "2026-03-02", "payer_name": "Ada"}]',
}


@pytest.mark.parametrize("cause", CAUSES)
async def test_a_missing_cell_or_column_is_named(chat, cause):
    assert cause in await preview(chat, CAUSES[cause])
