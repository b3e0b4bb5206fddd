"""The clock stands at noon UTC on Friday, 15 January 2027."""

from datetime import date

import pytest

from tests.doubles.chat import verified

DATED = {
    "en": {
        "taxi yesterday": "2027-01-14",
        "last night taxi": "2027-01-14",
        "taxi monday": "2027-01-11",
        "taxi on Friday": "2027-01-15",
        "taxi last Friday": "2027-01-08",
        "taxi 3 Nov": "2026-11-03",
        "taxi Nov 3": "2026-11-03",
        "taxi on the 12th": "2027-01-12",
        "taxi on the 3rd of November": "2026-11-03",
        "taxi, November 3rd": "2026-11-03",
        "taxi 2026-11-03": "2026-11-03",
        "taxi 3.11.2026": "2026-11-03",
        "taxi 3 Nov 2025": "2025-11-03",
        "taxi 2 days ago": "2027-01-13",
        "taxi the day before yesterday": "2027-01-13",
        "taxi on the 3rd": "2027-01-03",
        "taxi two days ago": "2027-01-13",
        "taxi a week ago": "2027-01-08",
        "taxi Tuesday 3 Nov": "2026-11-03",
        "taxi (yesterday)": "2027-01-14",
        "yesterday taxi with Bob": "2027-01-14",
        "taxi, Bob paid yesterday": "2027-01-14",
        "taxi with @bob yesterday": "2027-01-14",
        "taxi without Bob on Monday": "2027-01-11",
    },
    "ru": {
        "taxi вчера": "2027-01-14",
        "taxi 12-го": "2027-01-12",
        "taxi позавчера": "2027-01-13",
        "taxi в среду": "2027-01-13",
        "taxi 3 ноября": "2026-11-03",
        "taxi 3 ноя": "2026-11-03",
        "taxi 3 ноября 2026 года": "2026-11-03",
        "taxi 2 дня назад": "2027-01-13",
        "taxi 3 числа": "2027-01-03",
        "taxi неделю назад": "2027-01-08",
        "taxi во вторник": "2027-01-12",
    },
    "uk": {
        "taxi вчора": "2027-01-14",
        "taxi 12 числа": "2027-01-12",
        "taxi у середу": "2027-01-13",
        "taxi 3 листопада": "2026-11-03",
        "taxi в п’ятницю": "2027-01-15",
        "taxi у неділю": "2027-01-10",
    },
    "es": {
        "taxi ayer": "2027-01-14",
        "taxi el día 12": "2027-01-12",
        "taxi hace tres días": "2027-01-12",
        "taxi el lunes": "2027-01-11",
        "taxi el miercoles": "2027-01-13",
        "taxi el 3 de noviembre": "2026-11-03",
        "taxi el viernes pasado": "2027-01-08",
        "taxi hace 2 días": "2027-01-13",
        "taxi el día 3": "2027-01-03",
        "taxi de anoche": "2027-01-14",
    },
    "pt": {
        "taxi ontem": "2027-01-14",
        "taxi no dia 12": "2027-01-12",
        "taxi na segunda-feira": "2027-01-11",
        "taxi há uma semana": "2027-01-08",
        "taxi terça": "2027-01-12",
        "taxi dia 3 de novembro": "2026-11-03",
        "taxi no sábado": "2027-01-09",
    },
    "de": {
        "taxi gestern": "2027-01-14",
        "taxi am 12.": "2027-01-12",
        "taxi am 17.12.": "2026-12-17",
        "taxi am Montag": "2027-01-11",
        "taxi 3. November": "2026-11-03",
        "taxi vom 3. Nov.": "2026-11-03",
        "taxi letzten Freitag": "2027-01-08",
        "taxi vor 2 Tagen": "2027-01-13",
        "taxi am 3.": "2027-01-03",
        "taxi 3. März": "2026-03-03",
    },
}
NOTES = [
    "May rent",
    "hotel 12.03",
    "party on the 5th floor",
    "Sunday roast",
    "Black Friday",
    "tickets for Friday",
    "rent November 2026",
    "concert 25 Jan",
    "hotel 3-5 Nov",
    "party next Saturday",
    "yesterday's pizza",
    "cake 31 Feb",
    "taxi on the 28th",
    "bar on the 3rd floor",
    "dinner our last night",
    "taxi Monday last week",
    "taxi Montag letzte Woche",
    "taxi coming Monday",
    "taxi vorletzten Freitag",
    "такси в позапрошлую пятницу",
    "cleaner weekly on Monday",
    "rent every month on the 1st",
    "hotel Monday to Friday",
    "flights 2062-01-01",
]


@pytest.mark.parametrize("language", DATED)
async def test_a_date_leaves_the_note_and_dates_the_entry(chat, language):
    await chat.say("bob: /join", f"ann: /language {language}")
    for words in DATED[language]:
        said = await chat.say(f"ann: /split 30 {words}")
        assert said.startswith("#"), (words, said)
    entries = [each.entry for each in (await verified(chat.path)).history]
    found = [(each.note, str(each.day), each.money.amount) for each in entries]
    assert found == [("taxi", day, 3000) for day in DATED[language].values()]


async def test_what_may_be_no_date_stays_in_the_note(chat):
    await chat.say(*(f"ann: /split 90 {words}" for words in NOTES))
    entries = [each.entry for each in (await verified(chat.path)).history]
    assert [(each.note, each.day) for each in entries] == [(n, date(2027, 1, 15)) for n in NOTES]


async def test_yesterday_is_the_groups_and_stays_put_in_a_later_edit(chat):
    await chat.say("ann: /timezone Auckland", "ann: /split 30 taxi yesterday")  # 01:00 on the 16th
    chat.clock.now += 86400
    assert "Jan 15" in await chat.say("ann (editing): /split 33 taxi yesterday")
    await chat.say("ann: /export")
    assert b"2027-01-15,taxi,General,33.00" in chat.room.sent_files[-1].content


async def test_a_bare_undo_takes_back_what_was_just_typed_under_an_earlier_date(chat):
    assert "Undone: #1" in await chat.say("ann: /split 30 taxi 3 Nov", "ann: /undo")
