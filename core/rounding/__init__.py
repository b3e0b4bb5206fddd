"""Round each balance up or down to a multiple of a step, so that the fewest transfers clear all."""

from core.rounding.choice import most_rounded_groups
from core.rounding.groups import together

__all__ = ["most_rounded_groups", "together"]
