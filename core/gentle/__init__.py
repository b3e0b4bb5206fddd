"""Choose among equally short plans: the busiest payer pays least often, and then the smallest
payment is largest."""

from core.gentle.choice import gentlest

__all__ = ["gentlest"]
