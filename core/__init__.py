"""Money, ledgers and the fewest payments that clear them. Nothing here does I/O."""

from core.clearer import Clearer, settle
from core.plan import Plan, Transfer
from core.round_plan import settle_round

__all__ = ["Clearer", "Plan", "Transfer", "settle", "settle_round"]
