"""What a reader makes of another app's file, and how it says that it cannot."""

import hashlib
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from functools import cache

from markupsafe import Markup

from bot.basics.errors import Refusal
from bot.basics.i18n import _
from bot.basics.text import MAX_NAME, MAX_NOTE, clip, name_key, one_line
from bot.groups.group import Group
from bot.wording.layout import some
from bot.wording.money import money
from core import splits
from core.entries import Kind
from core.money import Money
from core.splits import Exact

MAX_MEGABYTES = 10
MAX_ROWS = 200_000
ROW_UID = "row-"

Progress = Callable[[str, int, int], None]  # a stage, how much of it is done, and of how much


@dataclass(frozen=True)
class Hints:
    """What a file may leave open."""

    encoding: str | None = None
    day_first: bool | None = None
    currency: str | None = None
    decimal_mark: str | None = None
    # About a sheet: a column's role under its number or title, and the keys of `sheets.columns`.
    answers: Mapping[str, str] = field(default_factory=dict)


@dataclass(frozen=True)
class Context:
    group: Group
    hints: Hints = field(default_factory=Hints)
    progress: Progress = field(default=lambda _stage, _done, _total: None)
    remarks: list[Markup] = field(default_factory=list)  # on what was assumed

    def remark(self, text: Markup) -> None:
        if text not in self.remarks:
            self.remarks.append(text)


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
    category: str = ""
    is_dated: bool = True  # if not, its day may be another at the next import


@dataclass(frozen=True)
class Source:
    app: str  # empty for a group's own sheet
    people: list[str]
    rows: list[Row]


class Ambiguous(Refusal):
    """One of the `Hints` would settle it."""


class AmbiguousDates(Ambiguous):
    """The caller can ask which comes first, the day or the month."""


class AmbiguousNumbers(Ambiguous):
    """The caller can ask whether the mark in a number such as 1,500 is the decimal one."""

    def __init__(self, cause: Markup, mark: str) -> None:
        super().__init__(cause)
        self.mark = mark


class AmbiguousCurrency(Ambiguous):
    """The caller can ask which currency a sign stands for."""

    def __init__(self, cause: Markup, codes: Sequence[str]) -> None:
        super().__init__(cause)
        self.codes = codes


def at(place: Markup, refusal: Refusal) -> Refusal:
    """The same refusal, now with its place, so that a doubt can still be asked about."""
    refusal.cause = Markup("{}: {}").format(place, refusal.cause)
    return refusal


def bad_field(*path: str | int) -> Refusal:
    name = clip(".".join(map(str, path)), 80)
    return Refusal(_('"{text}" is missing or has an impossible value.', text=name))


def unbalanced(gap: Money, context: Context) -> Refusal:
    cause = _(
        "The people's amounts add up to {gap}, not zero. Is someone's column missing?",
        gap=money(context.group, gap),
    )
    return Refusal(cause)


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
    return Row(day, note, kind, currency, total, {payer: total}, changes, tuple(weights))


def fitted(row: Row, context: Context) -> Row:
    """With its texts on one line, and no longer than an entry's may be."""
    note, category = one_line(row.note), clip(one_line(row.category), MAX_NAME)
    if len(note) > MAX_NOTE:
        context.remark(_("I cut long notes to {limit} characters.", limit=MAX_NOTE))
        note = clip(note, MAX_NOTE)
    is_fit = (note, category) == (row.note, row.category)
    return row if is_fit else replace(row, note=note, category=category)


def remark_on_repeats(notes: Sequence[str], context: Context) -> None:
    if notes:
        context.remark(
            _(
                "These repeat in the other app, but will not here: {names}. "
                "Record the next one with /split, and then send /repeat.",
                names=some([clip(one_line(note), 40) for note in dict.fromkeys(notes)]),
            )
        )


def checked_name(name: str) -> str:
    name = one_line(name)
    if not name_key(name):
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
    seen: dict[str, int] = defaultdict(int)
    key = cache(name_key)  # the same few names are in every row
    for row in rows:
        if nameless:
            who = sorted(str(change) for change in row.changes.values() if change)
        elif row.sharers:
            who = [*map(key, row.paid), *sorted(map(key, row.sharers))]
        else:
            who = sorted(f"{key(name)} {x}" for name, x in row.changes.items() if x)
        day = str(row.day) if row.is_dated else ""
        content = repr((day, row.note.casefold(), row.currency, row.total, who))
        digest = hashlib.sha256(content.encode()).hexdigest()[:20]
        seen[digest] += 1
        yield f"{ROW_UID}{digest}-{seen[digest]}"
