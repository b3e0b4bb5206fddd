"""Following every doubt in a line to the drafts that it leads to.

A reader goes through a line as if there were one way to read it. Where there are more, it calls
`Line.choose`, which raises a `Question`, and it is run again with each of the answers.
"""

import heapq
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace

from markupsafe import Markup

from bot.basics.errors import Question, Refusal
from bot.drafts.draft import Draft
from core import splits

MAX_FOUND = 6

Answers = dict[str, str]


@dataclass(frozen=True)
class Reading:
    """One way to read a message."""

    drafts: tuple[Draft, ...]
    answers: Answers  # that led to it
    hints: tuple[str, ...] = ()
    # Words that we don't know, with known ones on both sides.
    unknown: tuple[str, ...] = field(default=(), compare=False)

    @property
    def effect(self) -> object:
        """Equal for readings that would move the same money."""
        return tuple(map(_effect, self.drafts))

    @property
    def effect_and_words(self) -> object:
        """For /edit, where the note or the date may be the very thing that is to change."""
        return self.effect, tuple((draft.note, draft.day) for draft in self.drafts)


def explore(
    read: Callable[[Answers], Reading], answers: Answers, runs: int, *, words_count: bool = False
) -> tuple[list[Reading], Markup | None]:
    """The likeliest readings that differ, and the doubt unless every option led to the same."""
    try:
        return [read(answers)], None
    except Question as question:
        doubt = question
    found: dict[object, Reading] = {}
    refusals: list[Refusal] = []
    waiting, is_sure = list(_branches(0, answers, doubt)), len(doubt.labels) > 1
    while waiting and len(found) < MAX_FOUND and (runs := runs - 1) >= 0:
        cost, tried = heapq.heappop(waiting)
        try:
            reading = read(dict(tried))
            found.setdefault(reading.effect_and_words if words_count else reading.effect, reading)
        except Question as further:
            is_sure &= len(further.labels) > 1
            for branch in _branches(cost, dict(tried), further):
                heapq.heappush(waiting, branch)
        except Refusal as refusal:
            refusals.append(refusal)
    if not found:
        raise refusals[0] if refusals else Refusal(doubt.cause)
    possible = [each for each in found.values() if all(map(_shares, each.drafts))]
    if not possible:
        return list(found.values())[:1], None  # for the operation to say what does not add up
    is_sure &= len(found) == 1 and not (waiting or refusals)
    return possible, None if is_sure else doubt.cause


def _branches(
    cost: int, answers: Answers, doubt: Question
) -> Iterator[tuple[int, list[tuple[str, str]]]]:
    """An option costs its rank, so that readings come in the order of their likelihood."""
    for rank, option in enumerate(doubt.labels):
        yield cost + rank, list((answers | {doubt.key: option}).items())


def _effect(draft: Draft) -> object:
    return replace(draft, note="", day=None, bill=None, assumed_currency=False), _shares(draft)


def _shares(draft: Draft) -> object:
    """What each one pays and has. None if the figures don't add up."""
    if draft.bill is None:
        return True
    try:
        total = draft.money.amount
        sides = [
            splits.exact_shares(total, draft.bill.payers),
            splits.bill_shares(total, draft.bill),
        ]
    except (splits.NobodyError, splits.MismatchError):
        return None
    return tuple(frozenset(pair for pair in side.items() if pair[1]) for side in sides)
