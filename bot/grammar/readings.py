"""From a command to the drafts that it means."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from markupsafe import Markup

from bot.codec import decode, encode
from bot.drafts import Draft
from bot.errors import Question
from bot.grammar import bills, deals, rates
from bot.grammar.command import Command
from bot.grammar.line import Line
from bot.groups.group import Group
from bot.i18n import _
from bot.operations.denials import Undecided
from bot.text import name_key
from bot.wording.money import money

_READERS = {"split": bills.bill, "refund": bills.refund, "convert": rates.conversion}
_CHOSEN = "reading"


@dataclass(frozen=True)
class Reading:
    drafts: tuple[Draft, ...]
    answers: dict[str, str]
    hints: tuple[str, ...] = ()


def meant(group: Group, command: Command, earlier: Sequence[Draft]) -> Reading:
    if chosen := command.answers.get(_CHOSEN):
        return decode(Reading, chosen)
    line = Line(group, command, earlier[0] if earlier else None)
    draft = _READERS.get(command.name, deals.debt)(line)
    draft = replace(draft, newcomers=tuple(line.roster.newcomers))
    return Reading((draft,), line.answers, tuple(map(str, line.hints)))


def which_amount(group: Group, reading: Reading, undecided: Undecided) -> Question:
    labels: dict[str, Markup] = {}
    for each in undecided.amounts[:20]:
        draft = replace(undecided.draft, amount=each.amount, currency=each.currency)
        labels[encode(replace(reading, drafts=(draft,)))] = money(group, each)
    return Question(_("Which one?"), _CHOSEN, labels)


def settled(group: Group, answers: dict[str, str]) -> dict[str, str]:
    """The answers once the line is saved, when each guest that it added has an id."""
    ids = {name_key(each.name): str(each.id) for each in group.members.values() if each.is_guest}
    return {
        key: ids[key.removeprefix("who ").removeprefix("@")] if answer == "guest" else answer
        for key, answer in answers.items()
    }
