"""What whole lines are read as."""

import random
from collections import Counter, defaultdict
from datetime import date
from functools import cache

import pytest

from benchmarks import reading
from bot.basics.errors import Refusal
from bot.basics.i18n import plain
from bot.basics.people import Member, Person
from bot.conversation.command import Command, words_of
from bot.conversation.questions import Question
from bot.grammar import readings
from bot.groups.group import Group
from bot.groups.records import Preferences
from bot.wording import previews
from tests.doubles.process import ROOT

CASES = reading.cases(ROOT / "tests/fixtures/lines.jsonl")
NAMES = {
    "en": "Ann Bob Cat Dan",
    "ru": "Маша Аня Боря Петя",
    "uk": "Оля Тарас Іра Петро",
    "es": "Ana José Lucía Pablo",
    "pt": "Ana João Bia Pedro",
    "de": "Anna Jörg Lena Max",
}
# A line, and what it saves. After a ?, it saves nothing and offers that among its buttons.
LINES = {
    "en": """
        /split 380 airbnb 2 nights            > Ann paid €380 for all 4
        /split 8.75 bus 42                    > Ann paid €8.75 for all 4
        /split 60 Bob's birthday cake         > Ann paid €60 for all 4
        /split 66 dinner, cat paid            > Cat paid €66 for all 4
        /split 60 dinner with Bob, he paid    > Bob paid €60 for Ann, Bob
        /split 60 wine no @bob                > Ann paid €60 without Bob
        /split 60 wine I don't drink          > Ann paid €60 without Ann
        /split 60 for Bob                     > Ann paid €60 for Bob
        /split 60 only Bob                    > Ann paid €60 for Bob
        /split 60 taxi me and Bob             > Ann paid €60 for Ann, Bob
        /split 60 Bob 20 Cat 25               > Ann paid €60 for Ann €15, Bob €20, Cat €25
        /split Bob 20 Cat 40                  > Ann paid €60 for Bob €20, Cat €40
        /split 60 lunch 20 for Bob 40 for Cat > Ann paid €60 for Bob €20, Cat €40
        /split 20 each with Bob               > Ann paid €40 for Ann, Bob
        /split 60 dinner tip 6                > Ann paid €66 for all 4
        /split 60 dinner + 10% tip            > Ann paid €66 for all 4
        /split 60 dinner incl 10% tip         > Ann paid €60 for all 4
        /split 1.5k hotel                     > Ann paid €1,500 for all 4
        /split 60 quid pub                    > Ann paid £60 for all 4
        /split 20 canadian dollars            > Ann paid CA$20 for all 4
        /split $20 CAD lunch                  > Ann paid CA$20 for all 4
        /split 60 wine blorf @bob             > ? Ann paid €60 without Bob
        /split 60 wine @bob bailed            > ? Ann paid €60 without Bob
        /split 60 pizza on @bob's card        > ? Bob paid €60 for all 4
        /split 60 gift for Bob                > ? Ann paid €60 without Bob
        /split 60 half for Bob                > ? Ann paid €60 for Ann, Bob
        /split 60 dinner with Bobby           > ? Ann paid €60 for Ann, Bob
        /split 60 dinner, Bob paid 40         > ? Bob €40, Ann €20 paid €60 for all 4
        /split 60 pizza 3 ways                > ? Ann paid €60 for all 4
        /split 60 with the girls              > ? Ann paid €60 for all 4
        /split 40 pizza 20 beer               > ? Ann paid €60 for all 4
        /split 3 nights at 80                 > ? Ann paid €240 for all 4
        /split 2 grand flights                > ? Ann paid €2,000 for all 4
        /split 60 -10% discount               > ? Ann paid €54 for all 4
        /split 12,5O lunch for 2              > ? Ann paid €2 for all 4
        /split sixty pizza for 4              > ? Ann paid €60 for all 4
        /owe @bob owes me 10                  > Bob owes Ann €10
        /owe Bob borrowed 10 from me          > Bob owes Ann €10
        /owe @bob 10 for picking me up        > Ann owes Bob €10
        /owe @bob a third of 60               > Ann owes Bob €20
        /owe 10 to Bob and 5 to Cat           > Ann owes Bob €10; Ann owes Cat €5
        /lent @bob 20 will pay me back friday > Bob owes Ann €20
        /paid got 10 from Bob                 > Bob paid Ann €10
        /owe Bob should give me 10            > ? Bob owes Ann €10
        /owe @bob 50% of 60                   > ? Ann owes Bob €30
        /owe Bob twelve fifty                 > Ann owes Bob €12.50
        /paid Bob venmoed 10                  > ? Bob paid Ann €10
        /paid 60 dinner with Bob and Cat      > ? Ann paid €60 for Ann, Bob, Cat
        /lent 30 taxi for Bob and Cat         > ? Bob owes Ann €15; Cat owes Ann €15
        /owe Uncle Joe 7                      > ? Add Uncle Joe as a guest: Ann owes Uncle Joe €7
        /split 9 with Gran and Pop > ? Add Gran, Pop as a guest: Ann paid €9 for Ann, Pop, Gran
        /paid 60 for pizza                    > ? Ann paid €60 for all 4
    """,
    "ru": """
        /split 900 пицца без Пети             > Маша paid €900 without Петя
        /split 900 пицца с борей и аней       > Маша paid €900 for Маша, Аня, Боря
        /split 2 тыс такси, платил Боря       > Боря paid €2,000 for all 4
        /split 900 пицца у Пети               > Маша paid €900 for all 4
        /split 300 с каждого, кроме Пети      > Маша paid €900 without Петя
        /split 500 с Пети                     > ? Маша paid €500 for Петя
        /owe мне должен Боря 500              > Боря owes Маша €500
        /lent занял у Бори 500                > Маша owes Боря €500
    """,
    "uk": """
        /split 300 піца без Петра             > Оля paid €300 without Петро
        /split 300 лише за Тараса             > Оля paid €300 for Тарас
        /owe Тарас винен мені 200 грн         > Тарас owes Оля UAH 200
    """,
    "es": """
        /split 60 cena, pagó Lucia            > Lucía paid €60 for all 4
        /split 60 cumple de Pablo             > Ana paid €60 for all 4
        /split 60 cena, la pagó Pepe          > ? José paid €60 for all 4
        /lent Pablo me prestó 10              > Ana owes Pablo €10
    """,
    "pt": """
        /split 120 pizza com o Joao           > Ana paid €120 for Ana, João
        /split 100 bar + 10% do garçom        > Ana paid €110 for all 4
        /owe Pedro me deve 10 reais           > Pedro owes Ana R$10
    """,
    "de": """
        /split 60 Essen, Joerg hat bezahlt    > Jörg paid €60 for all 4
        /split 60 Bier, max war nicht dabei   > Anna paid €60 without Max
        /split 60 Lenas Geburtstag            > Anna paid €60 for all 4
        /lent Lena hat mir 10 geliehen        > Anna owes Lena €10
    """,
}


def group_of(language, currency, members):
    group = Group(1, Preferences(currency, language))
    for number, (name, username) in enumerate(members, start=1):
        first, _, last = name.partition(" ")
        group.add(Member(0, first, last, username or "", number))
    return group


def read(group, line):
    """What the line saves, or after a ? all that it offers."""

    def spelt(label):
        return plain(label).replace(".00", "").replace("\u00a0", " ")

    name, _, text = line.partition(" ")
    command = Command(name[1:].lower(), Person(1, "Ann"), words_of([(text, None)]))
    group.today = date(2027, 1, 15)
    before = group.copy()
    try:
        return [spelt(previews.label(group, readings.meant(group, command).drafts))]
    except Question as question:
        return [f"? {spelt(each.label)}" for each in question.options]
    finally:
        assert group == before


@pytest.mark.parametrize(
    ("language", "row"),
    [(code, row.strip()) for code, text in LINES.items() for row in text.strip().splitlines()],
)
def test_a_line_is_understood_or_offered(language, row):
    line, expected = map(str.strip, row.split(" > "))
    group = group_of(language, "EUR", [(name, name.lower()) for name in NAMES[language].split()])
    assert expected in read(group, line)


@pytest.mark.slow
@pytest.mark.parametrize("part", range(4))
async def test_no_labelled_line_is_saved_wrongly_and_most_need_no_tap(chat, part):
    judge, counts = reading.Judge(chat), defaultdict(Counter)
    for case in CASES[part::4]:
        verdict = await judge.verdict(case)
        assert verdict != "wrong", case["line"]
        counts[case["stratum"]][verdict] += 1
    everyday, hard = counts["everyday"], counts["hard"]
    assert everyday["right"] >= 0.92 * everyday.total() and everyday["stuck"] <= 2
    assert hard["right"] >= 0.55 * hard.total() and hard["stuck"] <= 0.1 * hard.total()


@cache
def read_unchanged(number):
    """None if the case's line is refused. Most cases are drawn by more than one seed."""
    case = CASES[number]
    if case["line"].split(" ")[0][1:] not in readings.READERS:
        return None
    try:
        return read(group_of(case["lang"], case["currency"], case["members"]), case["line"])
    except Refusal:
        return None


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(4))
def test_an_unknown_word_in_a_valid_line_changes_nothing_or_raises_a_question(seed):
    rng, tried = random.Random(seed), 0
    for number in rng.sample(range(len(CASES)), len(CASES) // 2):
        case = CASES[number]
        group, words = (
            group_of(case["lang"], case["currency"], case["members"]),
            case["line"].split(" "),
        )
        names = {part[:3].lower() for name, _ in case["members"] for part in name.split()}
        beside = [
            place + side
            for place, word in enumerate(words)
            for side in (0, 1)
            if place and (word[:1] == "@" or word[:3].lower() in names or word[-1:].isdigit())
        ]
        meant = read_unchanged(number)
        if not beside or meant is None or meant[0].startswith("?"):
            continue
        unknown = rng.choice(["zqxv", "Qwvorx", "жщыкф", "xqúvq"])
        words.insert(rng.choice(beside), unknown)
        now = read(group, line := " ".join(words))
        assert now == meant or now[0].startswith("?"), line
        tried += 1
    assert tried > 600
