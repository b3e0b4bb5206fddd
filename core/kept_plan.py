"""The plan last shown for a currency. People pay by it, so it changes as little as it can."""

from collections import Counter
from dataclasses import dataclass, replace

from core.plan import Balances, Plan, Transfer, cleared, clears, refit


@dataclass(frozen=True, slots=True)
class KeptPlan:
    plan: Plan
    # The ledger's size when the plan was made. None once anything but paying by it has happened.
    since: int | None
    # False if other transfers might now be fewer.
    solved: bool = True
    begun: bool = False  # someone has paid by it
    step: int = 1  # that its amounts are multiples of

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

    def after(self, payment: Transfer) -> "KeptPlan":
        """A planned payment lowers the optimum by one, so the rest of the plan is as good."""
        pair = payment.payer, payment.payee
        planned = next((t for t in self.plan.transfers if (t.payer, t.payee) == pair), None)
        if planned is None or planned.amount < payment.amount or payment.amount % self.step:
            return self.outdated()
        if self.since is None:
            return replace(self.outdated(), begun=True)
        rest = replace(planned, amount=planned.amount - payment.amount)
        changed = (rest if each == planned else each for each in self.plan.transfers)
        transfers = tuple(each for each in changed if each.amount)
        bound = max(self.plan.lower_bound - 1, 0)
        solved = self.solved and not rest.amount
        return replace(self, plan=Plan(transfers, bound), solved=solved, begun=True)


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
        is_as_good = previous and previous.begun and previous.fits(balances)
        balances = cleared((previous.plan if previous and is_as_good else solved).transfers)
    kept = keep(previous, solved, balances, size)
    is_same = previous is not None and _pairs(kept.plan) <= _pairs(previous.plan)
    begun = previous is not None and previous.begun and is_same and bool(previous.plan.transfers)
    if not begun and _harshness(solved) < _harshness(kept.plan):
        kept = KeptPlan(solved, size)
    bound = min(kept.plan.lower_bound, len(kept.plan.transfers))
    return replace(kept, plan=Plan(kept.plan.transfers, bound), begun=begun, step=step)


def _pairs(plan: Plan) -> set[tuple[int, int]]:
    return {(each.payer, each.payee) for each in plan.transfers}


def _harshness(plan: Plan) -> tuple[int, int]:
    payments = Counter(each.payer for each in plan.transfers)
    return max(payments.values(), default=0), -min((e.amount for e in plan.transfers), default=0)
