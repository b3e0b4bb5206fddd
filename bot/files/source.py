"""What a reader makes of another app's file, and how it says that it cannot."""

import hashlib
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from datetime import date

from markupsafe import Markup

from bot.errors import Refusal
from bot.groups.group import Group
from bot.i18n import _
from bot.text import MAX_NAME, MAX_NOTE, clip, name_key, one_line
from core import splits
from core.entries import Kind
from core.splits import Exact

MAX_MEGABYTES = 10
MAX_ROWS = 200_000
ROW_UID = "row-"

Progress = Callable[[str, int, int], None]  # a stage, how much of it is done, and of how much


@dataclass(frozen=True)
class Context:
    """What a file may leave open."""

    group: Group
    encoding: str | None = None
    day_first: bool | None = None
    progress: Progress = field(default=lambda _stage, _done, _total: None)
    remarks: list[Markup] = field(default_factory=list)  # on what was assumed


@dataclass(frozen=True, slots=True)
class Row:
    """One expense, by name and in minor units. The changes are exact, and sum to zero."""

    day: date
    note: str
    kind: Kind
    currency: str
    total: int
    paid: Mapping[str, int]
    changes: Mapping[str, Exact]
    sharers: tuple[str, ...] = ()  # where the changes come from weights, which may be revised


@dataclass(frozen=True)
class Source:
    app: str
    people: list[str]
    rows: list[Row]


class AmbiguousDates(Refusal):
    """The caller can ask which comes first, the day or the month."""


def at(place: Markup, cause: Markup) -> Refusal:
    return Refusal(Markup("{}: {}").format(place, cause))


def bad_field(*path: str | int) -> Refusal:
    name = clip(".".join(map(str, path)), 80)
    return Refusal(_('"{text}" is missing or has an impossible value.', text=name))


def bill(
    day: date, note: str, currency: str, total: int, payer: str,
    weights: Mapping[str, int], *, repays: bool,
) -> Row:  # fmt: skip
    """A row of the apps in which one person pays and the others share by weight."""
    if not any(weights.values()):
        raise Refusal(_("Nobody is left to share it."))
    shares = splits.in_proportion(total, weights)
    changes: dict[str, Exact] = {name: -share for name, share in shares.items()}
    changes[payer] = changes.get(payer, 0) + total
    kind = Kind.REPAYMENT if repays and total > 0 else Kind.EXPENSE
    return Row(
        day, checked_note(note), kind, currency, total, {payer: total}, changes, tuple(weights)
    )


def checked_note(text: str) -> str:
    note = one_line(text)
    if len(note) > MAX_NOTE:
        cause = _(
            "The note has {length} characters, and the limit is {limit}.",
            length=len(note),
            limit=MAX_NOTE,
        )
        raise Refusal(cause)
    return note


def checked_name(name: str) -> str:
    name = one_line(name)
    if not name_key(name) or len(name) > MAX_NAME:
        raise Refusal(_('"{text}" won\'t do as a name.', text=clip(name, 40)))
    return name


def told_apart(names: Iterable[str]) -> list[str]:
    """Two people of one name stay two people."""
    counts: Counter[str] = Counter()
    distinct = []
    for name in names:
        unique = name
        while counts[name_key(unique)]:
            counts[name_key(name)] += 1
            unique = f"{name} ({counts[name_key(name)]})"
        counts[name_key(unique)] += 1
        distinct.append(unique)
    return distinct


def uids(rows: Iterable[Row], *, nameless: bool = False) -> Iterator[str]:
    """The same for a row in any later export. Identical rows are told apart by counting them."""
    seen: Counter[str] = Counter()
    for row in rows:
        if nameless:
            who = sorted(str(change) for change in row.changes.values() if change)
        elif row.sharers:
            who = [*map(name_key, row.paid), *sorted(map(name_key, row.sharers))]
        else:
            who = sorted(f"{name_key(name)} {x}" for name, x in row.changes.items() if x)
        content = repr((str(row.day), row.note.casefold(), row.currency, row.total, who))
        digest = hashlib.sha256(content.encode()).hexdigest()[:20]
        seen[digest] += 1
        yield f"{ROW_UID}{digest}-{seen[digest]}"
