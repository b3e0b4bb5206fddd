"""For developers: how a line is cut up, which rules fire on it, and what comes of it.

python -m bot.grammar.explain "/split 60 wine without Bob" --language en --members Ann Bob
"""

import argparse
from collections.abc import Iterator, Sequence
from contextlib import suppress
from datetime import UTC, datetime

from bot.basics.errors import Refusal
from bot.basics.i18n import LANGUAGES, plain
from bot.basics.people import Member, Person
from bot.conversation.command import Command, words_of
from bot.conversation.questions import Question
from bot.grammar import readings
from bot.grammar.engine import rules, scanning
from bot.grammar.engine.line import Line
from bot.grammar.engine.phrases import Phrase
from bot.groups.group import Group
from bot.groups.records import Preferences
from bot.wording import previews

MEMBERS = ("Ann", "Bob", "Cat", "Dan", "May", "Bill", "Tim", "Оля")  # of the rules' examples


def explained(text: str, group: Group) -> Iterator[str]:
    """The text is written as a rule's example is, and the group's first member types it."""
    *earlier, command = (_command(each, group) for each in text.split(" → "))
    drafts = readings.meant(group, earlier[0]).drafts if earlier else ()
    with suppress(Refusal):
        yield from map(_described, scanning.scan(Line(group, command)))
    with rules.watching() as fired:
        try:
            outcome = [
                f"saved: {previews.label(group, readings.meant(group, command, drafts).drafts)}"
            ]
        except Question as question:
            outcome = [f"asks: {question.cause}", *(f"  [{e.label}]" for e in question.options)]
        except Refusal as refusal:
            outcome = [f"refused: {refusal.cause}"]
    yield from dict.fromkeys(f'{each.table}, of "{each.case}": {each.rule.name}' for each in fired)
    yield from map(plain, outcome)


def group_of(names: Sequence[str] = MEMBERS, language: str = "en", currency: str = "EUR") -> Group:
    group = Group(0, Preferences(currency, language), today=datetime.now(UTC).date())
    for user_id, name in enumerate(names, 1):
        group.add(Member(0, name, username=name.lower(), user_id=user_id))
    return group


def _command(text: str, group: Group) -> Command:
    name, _, words = (text if text.startswith("/") else f"/split {text}").partition(" ")
    sender = Person(1, group.members[1].name)
    return Command(name[1:], sender, words_of([(words.replace(" | ", "\n"), None)]))


def _described(phrase: Phrase) -> str:
    kinds = [
        *([f"{phrase.name.fit.name.lower()} name"] if phrase.name else []),
        *([f"{phrase.figure.form.name.lower()} {phrase.size}"] if phrase.figure else []),
        *(["/".join(phrase.currency.codes[:3])] if phrase.currency else []),
        *sorted(phrase.senses),
    ]
    return f"{phrase.text:>14}  {', '.join(kinds) or 'unknown'}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("line")
    parser.add_argument("--language", default="en", choices=LANGUAGES)
    parser.add_argument("--currency", default="EUR")
    parser.add_argument("--members", nargs="+", default=MEMBERS)
    given = parser.parse_args()
    group = group_of(given.members, given.language, given.currency)
    print(*explained(given.line, group), sep="\n")


if __name__ == "__main__":
    main()
