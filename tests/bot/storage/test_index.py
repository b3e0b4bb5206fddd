"""The index, held against reading the whole history."""

import random
import re
from collections import Counter
from datetime import date
from pathlib import Path

import pytest

from bot.conversation.search import Filter, Span
from bot.storage import indexing, searching, sums
from bot.storage.indexing import Indexer
from bot.storage.searching import Search
from core import spending, statement
from tests.doubles.chat import chat_on, restore, verified

WORDS = ["taxi", "taxis", "pizza", "wine", "#food", "#fun"]
DAYS = ["", "", "yesterday", "3 Nov", "30 Nov", "2025-02-01"]
SPANS = [Span(), Span(date(2026, 11, 1), date(2026, 11, 30)), Span(*[date(2027, 1, 14)] * 2)]


def step(rng, size):
    note = f"{' '.join(rng.sample(WORDS, 2))} {rng.choice(DAYS)}"
    amount, number = f"{rng.randint(100, 9999) / 100:.2f}", rng.randint(1, size + 1)
    return "ann: " + rng.choice(
        [
            f"/split {amount} {note}",
            f"/split ${amount} for Gran, {note}",
            f"/owe @bob {amount} {note}",
            f"/paid @cat {amount}",
            f"/edit {number} {amount} {rng.choice(DAYS)}",
            f"/undo {number}",
            "/history",  # so that the index catches up in uneven steps
        ]
    )


@pytest.mark.parametrize("seed", range(3))
async def test_searches_and_sums_agree_with_the_history(chat, seed):
    rng = random.Random(seed)
    await chat.say("ann: /join", "bob: /join", "cat: /join", "ann: /add Gran")
    for size in range(70):
        await chat.say(step(rng, size))
    await chat.say("bob: /join as Gran", "ann: /convert USD 0.9")
    loaded = await verified(chat.path)
    group, standing = loaded.group, [each.entry for each in loaded.history if each.stands]
    reader, owner = await Indexer(chat.bot._database).catch_up(group), group.ledger.owner
    wishes = {
        ("taxi",): lambda entry: "taxi" in entry.note,
        ("#food",): lambda entry: "#food" in entry.note,
        searching.of_member(group, 2): lambda entry: 2 in map(owner, entry.members),
    }
    for span in SPANS:
        within = [each for each in standing if span.first <= each.day <= span.last]
        for wanted in [(), *((each,) for each in wishes), tuple(wishes)]:
            fitting = [each for each in within if all(wishes[wish](each) for wish in wanted)]
            fitting.sort(key=lambda each: (each.day, each.first_version), reverse=True)
            search, spent = await Search.of(reader, group, Filter(wanted, span)), Counter()
            for each in (each for each in fitting if each.kind in ("debt", "expense")):
                spent[each.money.currency] += each.money.amount
            tally = await search.tally()
            assert (tally.count, tally.spent) == (len(fitting), spent)
            assert await search.numbers(2, 12) == [each.number for each in fitting[2:12]]
        found = await sums.spending(reader, group, sums.Scope(span))
        for code, totals in spending.spending(within, owner).items():
            own = found[code]
            assert (own.paid, own.spent, own.by_tag) == (totals.paid, totals.spent, totals.by_tag)
    own = statement.statements(standing, lambda account: owner(account) == 2)
    assert await sums.sources(reader, group, 2) == {code: s.sources for code, s in own.items()}
    positions = Counter()
    for debt in await sums.direct_debts(reader, group, "EUR"):
        positions.update({debt.payer: -debt.amount, debt.payee: debt.amount})
    assert positions == Counter(group.ledger.balances("EUR"))


async def test_a_database_of_the_first_release_is_searchable(db):
    restore(Path(__file__).parents[2] / "fixtures/formats/1.sql", db)
    async with chat_on(db) as chat:
        for each in (each for each in (await verified(db)).history if each.entry.note):
            said = await chat.say(f"ann: /history {each.entry.note.split()[0].upper()}")
            assert (f"#{each.entry.first_version} " in said) >= each.stands, said


async def test_a_search_turns_its_pages(chat):
    await chat.say(
        "bob: /join", *(f"ann: /owe @bob 1 {'tea' if n % 2 else 'bus'}" for n in range(30))
    )
    assert "15 entries, spent in all: €15.00" in await chat.say("ann: /history tea")
    assert re.findall(r"#(\d+) Ann", await chat.say("bob: [More]")) == ["10", "8", "6", "4", "2"]


@pytest.mark.parametrize(
    ("note", "typed"),
    [
        ("Żubrówka w Łodzi", "lodzi"),
        ("Straße", "STRASSE"),
        ("ёлка", "ЕЛКА"),
        ("Καφές", "καφες"),
        ("İstanbul", "istanbul"),
        ("pizza 🍕", "🍕"),
        ("ข้าวผัดกุ้ง", "ผัด"),
        ("McDonald's", "mcdonalds"),
        ("soup #Café", "#cafe"),
        ("jeep 4x4", "4x4"),
        ("tea", "tea OR"),
    ],
)
async def test_case_and_accents_count_in_no_script(chat, note, typed):
    await chat.say("bob: /join", "ann: /owe @bob 1", f"ann: /edit 1 note {note} or")
    assert "1 entry" in await chat.say(f"ann: /history {typed}")


async def test_a_word_that_starts_too_many_others_is_refused(chat, monkeypatch):
    monkeypatch.setattr(searching, "MAX_ENDINGS", 1)
    await chat.say("ann: /split 5 taxis taxidermy")
    assert "Too many words" in await chat.say("ann: /history taxi")


@pytest.mark.logs_errors
async def test_an_index_that_was_cut_short_in_an_undo_goes_on_from_there(
    chat, tmp_path, monkeypatch
):
    rows = "".join(f"2026-01-01,Tea {n},General,2,EUR,1,-1\n" for n in range(30))
    (tmp_path / "a.csv").write_text(f"Date,Description,Category,Cost,Currency,A,B\n{rows}")
    await chat.say(
        "ann: /split 5 tea", f"ann (with {tmp_path / 'a.csv'}): /import", "ann: [Import]"
    )
    assert "31 entries" in await chat.say("ann: /history tea")
    await chat.say("ann: /undo import")
    monkeypatch.setattr(indexing, "STEP_POSTINGS", 14)
    writes, left = indexing._Step.writes, iter([True, True, False])
    with monkeypatch.context() as failing:
        failing.setattr(indexing._Step, "writes", lambda *a: writes(*a) if next(left) else 1 / 0)
        assert "went wrong" in await chat.say("ann: /history tea")
    assert "1 entry, spent in all: €5.00" in await chat.say("ann: /history tea")
