"""From a command to the drafts that it means, or to a question whose buttons are its readings."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial

from markupsafe import Markup

from bot.codec import decode, encode
from bot.drafts import Draft
from bot.errors import Question, Refusal
from bot.grammar import bills, debts, guesses, people, rates, scanning
from bot.grammar.command import CHOSEN, Command
from bot.grammar.exploring import Answers, Reading, explore
from bot.grammar.line import Line, unsure
from bot.groups.group import Group
from bot.i18n import _
from bot.operations.denials import Undecided
from bot.wording import previews

MAX_DRAFTS = 20  # from one message
_MAX_RUNS = 80
_MAX_LETTERS_READ = 12_000  # over all the runs
_MAX_UNKNOWN = 6

READERS: dict[str, Callable[[Line], list[Draft]]] = {
    "split": bills.bill,
    "refund": bills.refund,
    "convert": rates.conversion,
    **dict.fromkeys(("owe", "lent", "paid", "forgive"), debts.debts),
}


def meant(group: Group, command: Command, earlier: Sequence[Draft] = ()) -> Reading:
    """`earlier` is what the message's entries say now, if the command is an edit."""
    if (chosen := command.answers.get(CHOSEN, "")).startswith("{"):
        return decode(Reading, chosen)
    read = partial(_read, group, command, earlier)
    found, doubt = explore(read, command.answers, _runs(command))
    if doubt:
        raise offer(group, found, doubt)
    for word, other in _without_unknown_words(read, found[0], _runs(command)):
        kept = replace(found[0], answers=found[0].answers | {scanning.skip_key(word): "no"})
        raise offer(group, [kept, other], unsure(word))
    return found[0]


def likeliest(group: Group, command: Command, names: Sequence[str]) -> list[Reading]:
    """For a command whose own name is in doubt: its best readings under each of these."""
    found: dict[object, Reading] = {}
    for name in (each for each in names if each in READERS):
        with suppress(Refusal):
            read = partial(_read, group, replace(command, name=name), ())
            for reading in explore(read, command.answers, _runs(command))[0][
                : 1 if names[1:] else 3
            ]:
                found.setdefault(reading.effect, reading)
    return list(found.values())


def offer(group: Group, found: Sequence[Reading], cause: Markup) -> Question:
    labels = {encode(each): previews.label(group, each.drafts) for each in found}
    return Question(cause, CHOSEN, labels)


def which_amount(group: Group, reading: Reading, undecided: Undecided) -> Question:
    """For a payment without an amount, where something is owed in several currencies."""
    unpriced = [n for n, each in enumerate(reading.drafts) if each.amount is None and each.debtor]
    place = next((n for n in unpriced if reading.drafts[n] == undecided.draft), unpriced[0])
    found = []
    for each in undecided.amounts[: people.MAX_OFFERED]:
        drafts = list(reading.drafts)
        drafts[place] = replace(drafts[place], amount=each.amount, currency=each.currency)
        found.append(replace(reading, drafts=tuple(drafts)))
    return offer(group, found, _("Which one?"))


def _runs(command: Command) -> int:
    return max(3, min(_MAX_RUNS, _MAX_LETTERS_READ // (len(command.text) + 1)))


def _without_unknown_words(
    read: Callable[[Answers], Reading], reading: Reading, runs: int
) -> Iterator[tuple[str, Reading]]:
    """A line that means something else without some word rests on a word that we don't know."""
    for word in reading.unknown[: min(runs, _MAX_UNKNOWN)]:
        with suppress(Refusal):
            other = read(reading.answers | {scanning.skip_key(word): "yes"})
            if other.effect != reading.effect:
                yield word, other


def _read(group: Group, command: Command, earlier: Sequence[Draft], answers: Answers) -> Reading:
    whole = Reading((), {})
    for place, part in enumerate(guesses.commands_in(command, READERS)):
        old = earlier[min(len(whole.drafts), len(earlier) - 1)] if earlier else None
        line = Line(group, replace(part, answers=answers), old, place)
        drafts = READERS[part.name](line)
        whole = Reading(
            whole.drafts
            + tuple(replace(d, newcomers=tuple(line.roster.newcomers)) for d in drafts),
            whole.answers | line.answers,
            whole.hints + tuple(map(str, line.hints)),
            whole.unknown + scanning.unknown_words(line),
        )
        if len(whole.drafts) > MAX_DRAFTS:
            raise Refusal(_("One message can make at most {limit} entries.", limit=MAX_DRAFTS))
    return whole
