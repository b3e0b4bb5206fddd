"""The plan last shown for a currency. People pay by it, so it changes as little as it can."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, replace

from core.plan import Balances, Plan, Transfer, cleared, clears, non_zero, refit
from core.rounding.along import rounded_along


@dataclass(frozen=True, slots=True)
class KeptPlan:
    plan: Plan
    # The ledger's size when the plan was made. None once anything but paying by it has happened.
    since: int | None
    # False if other transfers might now be fewer.
    solved: bool = True
    begun: bool = False  # someone has paid by it
    step: int = 1  # that its amounts are multiples of
    remainders: tuple[tuple[int, int], ...] = ()  # each balance that it leaves

    def holds_for(self, balances: Balances) -> bool:
        return self.solved and self.fits(balances)

    def fits(self, balances: Balances) -> bool:
        """Whether paying it leaves everyone less than a step from zero."""
        if self.step == 1:
            return clears(self.plan.transfers, balances)
        paid = cleared(self.plan.transfers)
        return all(abs(balances.get(m, 0) - paid.get(m, 0)) < self.step for m in {*balances, *paid})

    def outdated(self) -> "KeptPlan":
        return replace(self, since=None, solved=False)

    def leaving(self, balances: Balances) -> "KeptPlan":
        """With what it leaves of these balances noted."""
        paid = cleared(self.plan.transfers)
        rest = non_zero({member: x - paid.get(member, 0) for member, x in sorted(balances.items())})
        return replace(self, remainders=tuple(rest.items()))

    def linked_to(self, member: int) -> tuple[Transfer, ...]:
        """The transfers among those who cannot settle without this member."""
        members, size = {member}, 0
        while size < len(members):
            size = len(members)
            members.update(*(pair for pair in _pairs(self.plan) if not members.isdisjoint(pair)))
        return tuple(each for each in self.plan.transfers if each.payer in members)

    def planned(self, payment: Transfer) -> Transfer | None:
        """The transfer that this payment is, or is a part of."""
        pair = payment.payer, payment.payee
        found = next((t for t in self.plan.transfers if (t.payer, t.payee) == pair), None)
        fits = found and payment.amount <= found.amount and not payment.amount % self.step
        return found if fits else None

    def after(self, payment: Transfer) -> "KeptPlan":
        """A planned payment lowers the optimum by one, so the rest of the plan is as good."""
        if (planned := self.planned(payment)) is None:
            return self.outdated()
        if self.since is None:
            return replace(self.outdated(), begun=True)
        rest = replace(planned, amount=planned.amount - payment.amount)
        changed = (rest if each == planned else each for each in self.plan.transfers)
        transfers = tuple(each for each in changed if each.amount)
        bound = max(self.plan.lower_bound - 1, 0)
        solved = self.solved and not rest.amount
        return replace(self, plan=Plan(transfers, bound), solved=solved, begun=True)


def after_payment(plans: Mapping[int, KeptPlan], payment: Transfer) -> dict[int, KeptPlan]:
    """One currency's plans by their steps. Only those that people go by count as begun.

    A round payment is often a part of an exact one too, so a match in full comes first.
    """
    whole = {step for step, kept in plans.items() if payment in kept.plan.transfers}
    begun = {step for step, kept in plans.items() if kept.begun}
    under_way = {step for step in begun if plans[step].plan.transfers}
    part = {step for step, kept in plans.items() if kept.planned(payment)}
    chosen = (whole & begun) or whole or under_way or part or begun
    return {
        step: replace(kept.after(payment), begun=step in chosen) for step, kept in plans.items()
    }


def keep(previous: KeptPlan | None, solved: Plan, balances: Balances, size: int) -> KeptPlan:
    """The newly solved plan, unless the same people can pay each other in as few transfers."""
    fitted = refit(previous.plan.transfers, balances) if previous else None
    if previous is None or fitted is None or len(fitted) > len(solved.transfers):
        return KeptPlan(solved, size)
    since = size if previous.since is None else previous.since
    return KeptPlan(Plan(fitted, solved.lower_bound), since)


def keep_gently(
    previous: KeptPlan | None, solved: Plan, balances: Balances, size: int, step: int = 1
) -> KeptPlan:
    """As `keep`, but a plan that nobody has begun to pay also gives way to a gentler one."""
    if step > 1:
        return _keep_round(previous, solved, balances, size, step)
    kept = keep(previous, solved, balances, size)
    is_same = previous is not None and _pairs(kept.plan) <= _pairs(previous.plan)
    begun = previous is not None and previous.begun and is_same and bool(previous.plan.transfers)
    if not begun and _harshness(solved) < _harshness(kept.plan):
        kept = KeptPlan(solved, size)
    bound = min(kept.plan.lower_bound, len(kept.plan.transfers))
    return replace(kept, plan=Plan(kept.plan.transfers, bound), begun=begun)


def _keep_round(
    previous: KeptPlan | None, solved: Plan, balances: Balances, size: int, step: int
) -> KeptPlan:
    """People who have begun to pay in round amounts go on so, even where the pairs must change."""
    rounded: Balances = cleared(solved.transfers)
    if previous and previous.begun:
        same_pairs = rounded_along(previous.plan.transfers, balances, step)
        rounded = rounded if same_pairs is None else same_pairs
    kept = replace(keep_gently(previous, solved, rounded, size), step=step).leaving(balances)
    return replace(kept, begun=bool(previous and previous.begun and _goes_on(previous, kept)))


def _goes_on(previous: KeptPlan, kept: KeptPlan) -> bool:
    """Once a plan is paid, later debts are no remainders of it. An undone payment reopens it."""
    if not kept.plan.transfers:
        return kept.remainders == previous.remainders
    old, new = ({m: x % kept.step for m, x in each.remainders} for each in (previous, kept))
    return bool(previous.plan.transfers) or (bool(old) and old == new)


def _pairs(plan: Plan) -> set[tuple[int, int]]:
    return {(each.payer, each.payee) for each in plan.transfers}


def _harshness(plan: Plan) -> tuple[int, int]:
    payments = Counter(each.payer for each in plan.transfers)
    return max(payments.values(), default=0), -min((e.amount for e in plan.transfers), default=0)
