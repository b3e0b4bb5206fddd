"""What a picture shows, already worded. The process that draws it gets only this."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Bar:
    label: str
    amount: int
    text: str


@dataclass(frozen=True)
class SpendingChart:
    title: str
    headings: tuple[str, str, str]  # of the people, the time and the tags
    legend: tuple[str, str]
    paid: list[Bar]
    spent: list[Bar]  # the same people in the same order
    over_time: list[Bar]
    tags: list[Bar]


@dataclass(frozen=True)
class Arrow:
    payer: int
    payee: int
    amount: int
    text: str


@dataclass(frozen=True)
class SettlingChart:
    title: str
    headings: tuple[str, str]
    names: dict[int, str]
    before: list[Arrow]
    after: list[Arrow]
