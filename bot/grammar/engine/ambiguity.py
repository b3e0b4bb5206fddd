"""Following every doubt in a line to the drafts that it leads to.

A reader goes through a line as if there were one way to read it. Where there are more, it calls
`Line.choose`, which raises a `Question`, and it is run again with each of the options.
"""

import heapq
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field

from markupsafe import Markup

from bot.basics.errors import Misread, Refusal
from bot.conversation.decisions import Meaning, Reading
from bot.conversation.questions import Question
from bot.grammar.engine import effort

MAX_FOUND = 6
MAX_EFFORT = 1500  # for one message. Then it offers the readings that it has.
_FEWEST_RUNS = 4  # however long the message is


@dataclass(frozen=True, order=True)
class _Branch:
    """One way to go on. Those that are equally likely are tried in the order of the alphabet."""

    cost: int  # the sum of its options' ranks, so that the likeliest comes first
    options: tuple[str, ...]
    meaning: Meaning = field(compare=False)

    def further(self, doubt: Question) -> Iterator["_Branch"]:
        for rank, option in enumerate(doubt.options):
            more = option.decisions.meaning
            names = map(str, (*more.choices.values(), *more.names.values()))
            yield _Branch(self.cost + rank, (*self.options, *names), self.meaning | more)


def explore(
    read: Callable[[Meaning], Reading], meaning: Meaning, *, words_count: bool = False
) -> tuple[list[Reading], Markup | None]:
    """The likeliest readings that differ, and the doubt unless every option led to the same."""
    try:
        return [read(meaning)], None
    except Question as question:
        doubt = question
    limit = max(MAX_EFFORT, _FEWEST_RUNS * effort.spent())
    found: dict[object, Reading] = {}
    refusals: list[Refusal] = []
    waiting, is_sure = list(_Branch(0, (), meaning).further(doubt)), len(doubt.options) > 1
    while waiting and len(found) < MAX_FOUND and effort.spent() < limit:
        branch = heapq.heappop(waiting)
        try:
            reading = read(branch.meaning)
            found.setdefault(reading.effect_and_words if words_count else reading.effect, reading)
        except Question as further:
            is_sure &= len(further.options) > 1
            for each in branch.further(further):
                heapq.heappush(waiting, each)
        except Refusal as refusal:
            refusals.append(refusal)
    if not found:
        raise refusals[0] if refusals else Misread(doubt.cause)
    possible = [each for each in found.values() if all(draft.adds_up for draft in each.drafts)]
    if not possible:
        return list(found.values())[:1], None  # for the operation to say what does not add up
    is_sure &= len(found) == 1 and not (waiting or refusals)
    return possible, None if is_sure else doubt.cause
