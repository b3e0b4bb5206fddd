"""Money is a whole number of a currency's minor units. No float ever touches it."""

from dataclasses import dataclass
from fractions import Fraction

MAX_AMOUNT = 10**14
# 500 such balances still sum clear of 64-bit overflow, and each is exact in any JSON reader.
MAX_BALANCE = 9 * 10**15


@dataclass(frozen=True, slots=True)
class Money:
    amount: int
    currency: str


def rounded(value: int | Fraction) -> int:
    """To the nearest whole number, and halves away from zero."""
    size = (2 * abs(value.numerator) + value.denominator) // (2 * value.denominator)
    return size if value.numerator > 0 else -size
