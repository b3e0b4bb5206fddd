"""What a sheet's columns can hold, and how the preview says so."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from enum import StrEnum, auto

from markupsafe import Markup

from bot.basics.errors import Refusal
from bot.basics.i18n import N_, _
from bot.basics.text import clip, one_line
from bot.files.table import Line
from bot.wording.layout import lines, some


class Role(StrEnum):
    """The values are also what `allsquare import --sheet` takes."""

    DATE = auto()
    NOTE = auto()
    PAYER = auto()
    AMOUNT = auto()
    CURRENCY = auto()
    CATEGORY = auto()
    SHARERS = auto()  # one cell of names
    SUMS = auto()  # one cell with a figure for each of those names
    METHOD = auto()  # such as "equal"
    OUT = auto()  # one cell with the names of those who don't share
    EVERYONE = auto()  # a tick that stands for everyone
    SKIP = auto()
    UNCLEAR = auto()  # it has names, and a title such as "Except", so it must be asked about
    PERSON = auto()  # a column a person, until it is known which of the next five it holds
    WEIGHT = auto()
    SHARE = auto()
    OWED = auto()
    PAID = auto()
    CHANGE = auto()


OF_PEOPLE = (Role.WEIGHT, Role.SHARE, Role.OWED, Role.PAID, Role.CHANGE)
COLUMN_ROLES = tuple(
    role for role in Role if role not in (*OF_PEOPLE, Role.UNCLEAR)
)  # that can be given to one
SINGLE = (Role.DATE, Role.PAYER, Role.AMOUNT, Role.CURRENCY, Role.SHARERS, Role.SUMS)

# The keys of `Hints.answers`, beside a column's number or title.
PEOPLE, EVERYONE, NEGATIVE, PAYER = "people", "sharers", "negative", "payers"
ANSWERS: dict[str, Sequence[str]] = {
    PEOPLE: OF_PEOPLE,
    EVERYONE: ("all",),
    PAYER: ("in", "out"),
    NEGATIVE: ("spent", "refunds"),
}

_LABELS = {
    Role.DATE: N_("the date"),
    Role.NOTE: N_("what it was for"),
    Role.PAYER: N_("who paid"),
    Role.AMOUNT: N_("the amount"),
    Role.CURRENCY: N_("the currency"),
    Role.CATEGORY: N_("the category"),
    Role.SHARERS: N_("who shares it"),
    Role.SUMS: N_("the sharers' sums"),
    Role.METHOD: N_("how it is split"),
    Role.OUT: N_("who does not share it"),
    Role.EVERYONE: N_("a tick for everyone"),
    Role.UNCLEAR: N_("unclear"),
    Role.SKIP: N_("left out"),
    Role.PERSON: N_("a person"),
    Role.WEIGHT: N_("a tick or a weight"),
    Role.SHARE: N_("their share"),
    Role.OWED: N_("what they owe the payer"),
    Role.PAID: N_("what they paid"),
    Role.CHANGE: N_("what they paid less their share"),
}


@dataclass(frozen=True)
class Column:
    place: int
    title: str
    role: Role
    person: str = ""  # if it is not the whole title, as in "Paid by Ada"

    @property
    def key(self) -> str:
        return str(self.place + 1)

    @property
    def label(self) -> str:
        return clip(one_line(self.title), 30) or _("Column {number}", number=self.key)


@dataclass(frozen=True)
class Sheet:
    columns: Sequence[Column]
    body: Sequence[Line]
    app: str = ""  # only on sure signs
    width: int | None = None  # of the header. A cell just beyond it may be half of the one before.
    separator: str | None = None  # between the names of one cell, if the app has just one

    def of(self, *roles: Role) -> list[Column]:
        return [column for column in self.columns if column.role in roles]

    def place(self, role: Role) -> int | None:
        return next((column.place for column in self.columns if column.role is role), None)


@dataclass(frozen=True)
class Answer:
    """One of `Hints.answers`, as a button offers it."""

    key: str
    value: str
    label: Markup = field(compare=False)


class SheetDoubt(Refusal):
    """A sheet cannot be read as it was taken. Other columns, or one of the answers, may mend it."""

    def __init__(
        self, cause: Markup, answers: Sequence[Answer], columns: Sequence[Column] = ()
    ) -> None:
        super().__init__(cause)
        self.columns, self.answers = columns, answers


def label(role: Role) -> Markup:
    return _(_LABELS[role])


def described(columns: Sequence[Column]) -> Markup:
    """What each column was taken for."""
    titles: Mapping[Role, list[str]] = {column.role: [] for column in columns}
    for column in columns:
        titles[column.role].append(column.label)
    taken = (Markup("• {}: {}").format(some(own), label(role)) for role, own in titles.items())
    return lines(_("I read the columns so:"), *taken)


def lacking(role: Role) -> Refusal:
    return Refusal(_("I found no column for this: {role}.", role=label(role)))
