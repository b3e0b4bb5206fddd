"""From a command to the drafts that it means, or to a question whose buttons are its readings."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from datetime import date
from functools import partial

from markupsafe import Markup

from bot.basics.errors import Refusal
from bot.basics.i18n import LANGUAGES, _
from bot.basics.people import Member, Person
from bot.basics.text import MAX_NOTE
from bot.conversation.command import Command, words_of
from bot.conversation.decisions import Decisions, Meaning, Reading
from bot.conversation.questions import Option, Question
from bot.drafts.draft import Draft
from bot.drafts.three_way import paired
from bot.grammar.commands import command_names
from bot.grammar.debt import debts
from bot.grammar.edit import edits
from bot.grammar.engine import effort, scanning
from bot.grammar.engine.ambiguity import explore
from bot.grammar.engine.line import Line, unsure
from bot.grammar.values import people, rates, repeat
from bot.groups.group import Group
from bot.groups.records import Preferences
from bot.operations.denials import Undecided
from bot.wording import previews
from core.entries import Entry

MAX_DRAFTS = 20  # from one message
_MAX_UNKNOWN = 6
_REPEATABLE = ("split", "owe", "lent")

READERS: dict[str, Callable[[Line], list[Draft]]] = {
    "split": debts.split,
    "refund": debts.refund,
    "convert": rates.conversion,
    **dict.fromkeys(("owe", "lent", "paid", "forgive"), debts.debts),
}


@effort.counted()
def meant(
    group: Group,
    command: Command,
    earlier: Sequence[Draft] = (),
    cited: Mapping[int, Entry] | None = None,
) -> Reading:
    """`earlier` is what the message's entries say now, if the command is an edit.

    `cited` has the entries that the command may be about, as `citing` describes.
    """
    if command.decisions.reading:
        return command.decisions.reading
    effort.expect(len(command.words))
    read = partial(_read, group, command, earlier, cited or {})
    edited = earlier[0] if earlier and command.name not in READERS else None
    found, doubt = explore(read, command.meaning, words_count=edited is not None)
    if doubt:
        raise offer(group, found, doubt, edited)
    for word, other in _without_unknown_words(read, found[0]):
        kept = replace(found[0], meaning=found[0].meaning | _skipping(word, "no"))
        raise offer(group, [kept, other], unsure(word), edited)
    return found[0]


def warm_up() -> None:
    """Build the word lists now. Otherwise each of the first commands builds them for itself."""
    for language in LANGUAGES:
        group = Group(0, Preferences("EUR", language), today=date(2027, 1, 1))
        group.add(Member(0, "Ann", user_id=1))
        for text in ("12.50 lunch, fun 3 Nov", "dinner\nfish soup 4.50 Ann\nwine 8\ntip 10%"):
            meant(group, Command("split", Person(1, "Ann"), words_of([(text, None)])))


@effort.counted()
def likeliest(group: Group, command: Command, names: Sequence[str]) -> list[Reading]:
    """For a command whose own name is in doubt: its best readings under each of these.

    With no names, it tries those that the words make plausible.
    """
    found: dict[object, Reading] = {}
    names = names or command_names.plausible(group, command)
    for name in (each for each in names if each in READERS):
        read = partial(_read, group, replace(command, name=name), (), {})
        with suppress(Refusal):
            own, _doubt = explore(read, Meaning(commands={command.name: name}))
            for reading in own[: 1 if names[1:] else 3]:
                found.setdefault(reading.effect, reading)
    return list(found.values())


def offer(
    group: Group, found: Sequence[Reading], cause: Markup, edited: Draft | None = None
) -> Question:
    labels = (previews.label(group, each.drafts, edited) for each in found)
    return Question(
        cause, [Option(x, Decisions(reading=e)) for x, e in zip(labels, found, strict=True)]
    )


def which(group: Group, reading: Reading, undecided: Undecided, cause: Markup) -> Question:
    """The reading with each of an operation's options in place of the draft that it queried."""
    same = [n for n, each in enumerate(reading.drafts) if each == undecided.draft]
    place = (same or [n for n, each in enumerate(reading.drafts) if each.amount is None])[0]
    found, before = [], reading.drafts[place]
    for option in undecided.options[: people.MAX_OFFERED]:
        drafts = (*reading.drafts[:place], option, *reading.drafts[place + 1 :])
        picked = Meaning(amounts={debts.amount_key(before): option.money} if before.debtor else {})
        found.append(replace(reading, drafts=drafts, meaning=reading.meaning | picked))
    return offer(group, found, cause)


def _without_unknown_words(
    read: Callable[[Meaning], Reading], reading: Reading
) -> Iterator[tuple[str, Reading]]:
    """A line that means something else without some word rests on a word that we don't know."""
    for word in reading.unknown[:_MAX_UNKNOWN]:
        with suppress(Refusal):
            other = read(reading.meaning | _skipping(word, "yes"))
            if other.effect != reading.effect:
                yield word, other


def _skipping(word: str, choice: str) -> Meaning:
    return Meaning(choices={scanning.skip_key(word): choice})


def _read(
    group: Group,
    command: Command,
    earlier: Sequence[Draft],
    cited: Mapping[int, Entry],
    meaning: Meaning,
) -> Reading:
    # Each line keeps what it has used of the meaning. These two are about the whole message.
    whole = Reading(
        (), Meaning(commands=meaning.commands, of_first_release=meaning.of_first_release)
    )
    decisions = replace(command.decisions, meaning=meaning)
    parts = command_names.commands_in(command, READERS)
    made = _earlier_by_place(parts, earlier)
    for place, part in enumerate(parts):
        line = Line(group, replace(part, decisions=decisions), made.get(place), place)
        line.cited = cited
        drafts = READERS.get(part.name, edits.edit)(line)
        if part.name in _REPEATABLE and len(parts) == len(drafts) == 1 and not earlier:
            repeat.hint_at_repeat(line)
        whole = Reading(
            whole.drafts
            + tuple(
                replace(d, newcomers=tuple(line.roster.newcomers), photo=command.photo or d.photo)
                for d in drafts
            ),
            whole.meaning | line.meaning,
            whole.hints + tuple(map(str, line.hints)),
            (*whole.unknown, *scanning.unknown_words(line), *line.unknown),
        )
        if len(whole.drafts) > MAX_DRAFTS:
            raise Refusal(_("One message can make at most {limit} entries.", limit=MAX_DRAFTS))
    return whole


def _earlier_by_place(parts: Sequence[Command], earlier: Sequence[Draft]) -> dict[int, Draft]:
    """Which of a message's entries each command made. An edit may have moved its lines."""

    def likeness(part: Command, draft: Draft) -> int:
        is_bill = part.name in ("split", "refund")
        shared = set(part.text.split()).intersection(draft.note.split())
        return MAX_NOTE * (is_bill == (draft.bill is not None)) + len(shared)

    return {place: earlier[old] for place, old in paired(parts, earlier, likeness).items()}
