"""Looking things up. Anyone in the chat may, and none of it reads the whole history."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date

from bot.conversation.search import Filter
from bot.operations import planning
from bot.operations.actor import Actor
from bot.operations.denials import Denied, Reason
from bot.storage import searching, sums
from bot.storage.history import Stored
from bot.storage.searching import Search, Tally, TooVagueError
from bot.storage.sums import Scope
from core import Transfer
from core.entries import Entry
from core.kept_plan import KeptPlan
from core.spending import Spending
from core.statement import Source

PAGE_SIZE = 10
MAX_VERSIONS = 5


@dataclass(frozen=True)
class Found:
    tally: Tally
    entries: Sequence[Entry]  # of one page, by date, the latest first


@dataclass(frozen=True)
class Explanation:
    member: int
    sources: Mapping[str, Counter[Source]]  # by currency; they add up to the position
    count: int
    entries: Sequence[Entry]
    plans: Mapping[str, KeptPlan]
    direct: Mapping[str, Sequence[Transfer]]  # what they would owe and be owed without netting


async def search(actor: Actor, fitting: Filter, page: int) -> Found:
    """A page past the end means the last one."""
    try:
        found = await Search.of(await actor.index(), actor.group, fitting)
    except TooVagueError as error:
        raise Denied(Reason.TOO_VAGUE, text=str(error)) from error
    tally = await found.tally()
    start = max(0, min(page - 1, (tally.count - 1) // PAGE_SIZE)) * PAGE_SIZE
    numbers = await found.numbers(start, start + PAGE_SIZE)
    entries = [each.entry for each in await actor.history.among(numbers)]
    return Found(tally, sorted(entries, key=lambda entry: numbers.index(entry.number)))


async def opened(actor: Actor, number: int) -> tuple[Stored, list[tuple[Entry, Entry]]]:
    """An entry as it is now, and its latest earlier versions, each with the undo that ended it."""
    if (stored := await actor.history.current(number)) is None:
        raise Denied(Reason.NO_SUCH_ENTRY, number=number)
    return stored, [
        (old.entry, undo.entry)
        for old in await actor.history.versions(stored.entry, MAX_VERSIONS)
        if (undo := await actor.history.get(old.reversed_by or 0))
    ]


async def explanation(actor: Actor, member: int, page: int) -> Explanation:
    group = actor.group
    found = await search(actor, Filter((searching.of_member(group, member),)), page)
    sources = await sums.sources(await actor.index(), group, member)
    plans = await planning.current(actor)
    direct = {
        code: [
            each for each in await direct_debts(actor, code) if member in (each.payer, each.payee)
        ]
        for code in sources
    }
    return Explanation(member, sources, found.tally.count, found.entries, plans, direct)


async def spending(actor: Actor, scope: Scope) -> dict[str, Spending]:
    return await sums.spending(await actor.index(), actor.group, scope)


async def direct_debts(actor: Actor, currency: str) -> list[Transfer]:
    return await sums.direct_debts(await actor.index(), actor.group, currency)


async def months(actor: Actor) -> list[date]:
    return await searching.months(await actor.index(), actor.group)


async def tags(actor: Actor) -> list[str]:
    return await searching.tags(await actor.index(), actor.group)
