"""Telegram's users, and a group's members. Field names are the stored and exported format."""

from dataclasses import dataclass
from enum import StrEnum

from bot.basics.text import MAX_NAME, inked, one_line
from core.splits import FIGURE_SCALE


@dataclass(frozen=True, slots=True)
class Person:
    """A Telegram user as one update shows them."""

    user_id: int
    name: str
    last_name: str = ""
    username: str = ""

    @classmethod
    def shown_as(cls, user_id: int, first_name: str, last_name: str, username: str) -> "Person":
        """With names that are safe to keep, and of which something can be seen."""
        name = one_line(first_name)[:MAX_NAME]
        name = name if inked(name).strip() else username or str(user_id)
        return cls(user_id, name, one_line(last_name)[:MAX_NAME], username)


class Service(StrEnum):
    IBAN = "iban"
    PAYPAL = "paypal"
    REVOLUT = "revolut"
    VENMO = "venmo"
    UPI = "upi"
    TEXT = "text"


@dataclass(frozen=True, slots=True)
class PayMethod:
    service: Service
    address: str
    holder: str = ""
    bic: str = ""


@dataclass(frozen=True, slots=True)
class Member:
    """Someone in the ledger. A guest has no `user_id`."""

    id: int
    name: str
    last_name: str = ""
    username: str = ""
    user_id: int | None = None
    imported_as: str = ""  # so that a later file finds a guest who has been renamed
    pay_method: PayMethod | None = None
    withdrawn: bool = False  # they came only with an import that has been undone
    gone_at: int = 0  # when they left the chat, unless they have been seen in it since
    weight: int = FIGURE_SCALE  # in even splits
    partner: int | None = None  # they are one purse once each has named the other
    weight_from: int | None = None  # the guest whose weight they got by taking them over

    @classmethod
    def of(cls, person: Person) -> "Member":
        return cls(0, person.name, person.last_name, person.username, person.user_id)

    @classmethod
    def guest(cls, typed: str) -> "Member":
        """A guest typed as @name is taken over by whoever later shows that username."""
        return cls(0, typed.removeprefix("@"), username=typed[1:] if typed.startswith("@") else "")

    @property
    def is_guest(self) -> bool:
        return self.user_id is None

    @property
    def full_name(self) -> str:
        return f"{self.name} {self.last_name}".strip()
