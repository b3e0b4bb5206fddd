"""Whatever describes an entry outlasts all that can happen to it.

The fields come from `Entry` itself, so a new one is tried here without a word being added.
"""

import typing
from dataclasses import fields, replace
from datetime import date

import pytest

from bot.drafts.draft import Draft
from bot.storage import groups
from core import actions
from core.entries import DETAILS, Entry, Photo
from core.money import Money
from tests.doubles.app import app_of
from tests.doubles.chat import CHAT
from tests.doubles.files import bring_in

# What an entry does to the ledger, and its place in the log. All else describes it.
STRUCTURE = {
    *("kind", "postings", "dues", "moves", "money", "debtor", "creditor", "bill", "rate"),
    *("number", "uid", "reverses", "undoes_import", "withdraws", "aside", "corrects", "repeats"),
}
DESCRIPTIVE = [each.name for each in fields(Entry) if each.name not in STRUCTURE]
SAMPLES = {str: "sample", bool: True, int: 1, Money: Money(3300, "CHF"), Photo: Photo("key", "id")}
LINE = "/split 30 sample"


def sample(name):
    hint = typing.get_type_hints(Entry)[name]
    kind = next(iter(typing.get_args(hint)), hint)
    return date(2027, 1, 1 + DESCRIPTIVE.index(name)) if kind is date else SAMPLES[kind]


@pytest.fixture
async def described(chat):
    """Bill #1, which a message made, has been corrected to have a value in every field."""
    await chat.say("ann: /join", "bob: /join", f"ann: {LINE}")
    stored, (old,) = await chat.stored(), await chat.history()
    group = stored.copy()
    group.today = old.day
    group.record(actions.reversal([old]))
    values = {name: sample(name) for name in DESCRIPTIVE}
    group.record(replace(old, **values, uid="", corrects=1))
    await chat.bot.services.reader.commit(groups.save(stored, group))
    return values


async def edit(chat):
    await chat.say("ann: /edit 1 Bob paid")


async def edit_the_message(chat):
    await chat.deliver(chat.edit(LINE, f"{LINE}, Bob paid"))


async def edit_in_the_form(chat):
    async with app_of(chat) as app:
        await app.submit("ann", "entries/1/edit", "entries", {"payer": "2"})


async def tick(chat):
    await chat.say("ann: /history #1", "ann: [☑ Bob]")


async def relabel(chat):
    await chat.say("ann: /currency USD", "ann: [Relabel]")


async def restore(chat):
    await chat.say("ann: /undo 1", "ann: [Restore]")


async def change_back(chat):
    await chat.say("ann: /edit 1 45", "ann: [Change it back]")


async def merge(chat):
    """The chat turns out to be the supergroup of one that had a ledger already."""
    earlier = {"id": CHAT - 1, "type": "group"}
    await chat.deliver(
        *(chat.message("ann", text, chat=earlier) for text in ("/join", "/add Gran", "/split 8"))
    )
    await chat.deliver(chat.message("ann", chat=earlier, migrate_to_chat_id=CHAT))


async def through_json(chat):
    await chat.say("ann: /export json")
    file = chat.path.with_name("export.json")
    file.write_bytes(chat.room.sent_files[-1].unpacked().content)
    chat.room.chat = chat.room.chat | {"id": CHAT - 1}
    await bring_in(chat, file)
    return CHAT - 1


@pytest.mark.parametrize(
    "event",
    [
        edit,
        edit_the_message,
        edit_in_the_form,
        tick,
        relabel,
        restore,
        change_back,
        merge,
        through_json,
    ],
)
async def test_every_descriptive_field_survives(chat, described, event):
    before = (await chat.history())[-1]
    chat_id = await event(chat) or CHAT
    after = [each for each in await chat.history(chat_id) if each.bill][-1]
    assert (chat_id, after.number) != (CHAT, before.number), "nothing has happened to it"
    assert {name: getattr(after, name) for name in DESCRIPTIVE} == described


def test_each_is_a_detail_that_a_draft_has_too_or_says_who_entered_it_and_when():
    assert set(DESCRIPTIVE) == {*DETAILS, "author", "day", "entered"}
    assert set(DETAILS) <= {each.name for each in fields(Draft)}


async def test_a_repeat_and_a_copy_have_the_details_but_for_the_photo(chat, described):
    await chat.say("ann: /repeat 1 daily")
    await chat.wait_until("2027-01-16 10:00")
    async with app_of(chat) as app:
        await app.submit("ann", "entries/1/copy", "entries")
    expected = {name: described[name] for name in DETAILS} | {"photo": None}
    *_, repeat, copy = await chat.history()
    assert (repeat.repeats, copy.corrects) == (1, None)
    for entry in (repeat, copy):
        assert {name: getattr(entry, name) for name in DETAILS} == expected
