"""What a ledger should hold, worked out exactly and with none of the product's code.

Amounts are in major units. A position is a balance with its due payments counted in. Two things
are the product's to choose, and are checked and then taken over: who bears an odd minor unit, and
which part of a position is a due payment.
"""

from collections import Counter
from dataclasses import dataclass, field, replace
from datetime import date, timedelta
from fractions import Fraction

UNITS = {"EUR": Fraction(1, 100), "USD": Fraction(1, 100), "JPY": Fraction(1)}
FIXING = ("leave", "aside")
PAYMENTS = ("repayment", "forgiveness")


@dataclass(frozen=True)
class Fact:
    """One entry as it was meant. A debt is a bill that its creditor paid for its debtor alone."""

    kind: str
    currency: str = ""
    amount: Fraction = Fraction(0)
    assumed: bool = False  # no currency was typed
    payers: dict = field(default_factory=dict)  # by name: an int is a weight, a Fraction is exact
    sharers: dict = field(default_factory=dict)
    ticked_out: frozenset = frozenset()
    source: str = ""  # a conversion's `amount` is its rate, from this currency
    covers: tuple = ()  # the facts that came before a conversion in its own ledger
    fixed: tuple = ()  # what was due by then between a guest and their heir, which stays
    items: tuple = ()  # each an amount and who had it; nobody means the sharers
    weights: dict = field(default_factory=dict)  # the standing ones at the time
    takes: tuple = ()  # a guest and their heir
    couple: frozenset = frozenset()  # who were one purse when a payment was made
    stands: bool = True
    booked: dict | None = None  # the product's changes to positions, once they are accepted
    dues: tuple = ()  # the product's changes to due payments: payer, payee, currency, amount

    def revised(self, **terms):
        """With new terms, the odd units may fall anew."""
        return replace(self, booked=None, dues=(), **terms)

    @property
    def sharing(self):
        return {name: part for name, part in self.sharers.items() if name not in self.ticked_out}

    @property
    def people(self):
        return [*self.payers, *self.sharing, *(name for _, who in self.items for name in who)]


@dataclass(frozen=True)
class Repeat:
    days: int
    due: date
    paused: bool = False  # someone in it had left when it fell due

    def after(self, today):
        missed = max(0, (today - self.due).days // self.days + 1)
        return Repeat(self.days, self.due + timedelta(missed * self.days))


@dataclass
class Model:
    facts: dict = field(default_factory=dict)  # oldest first, by a key that all versions share
    repeats: dict = field(default_factory=dict)
    imports: list = field(default_factory=list)  # each: the facts before it, and after

    def standing(self, *kinds):
        facts = self.facts.items()
        return [key for key, fact in facts if fact.stands and (not kinds or fact.kind in kinds)]

    def owner(self, name):
        return dict(self.facts[key].takes for key in self.standing("takeover")).get(name, name)

    def positions(self):
        booked = (self.facts[key].booked for key in self.standing())
        return summed(
            ((self.owner(name), currency), amount)
            for (name, currency), amount in summed(x for b in booked for x in b.items()).items()
        )

    def accept(self, key, booked, dues):
        """Check what the product has made of a fact. Older facts must have been accepted first."""
        fact = self.facts[key]
        if fact.booked is not None and fact.kind != "conversion":
            # A payment may come back as a plain one, if what was due has been converted.
            is_plainer = fact.kind in PAYMENTS and {d[:3] for d in dues} <= {
                d[:3] for d in fact.dues
            }
            assert booked == fact.booked, f"{fact} has changed by itself"
            assert dues == fact.dues or is_plainer, f"{fact} has changed by itself"
            return
        exact = self._exact(replace(fact, dues=dues))
        for account in {*exact, *booked}:
            gap = abs(booked.get(account, 0) - exact.get(account, 0))
            assert gap < UNITS[account[1]], f"{account}: {booked} is not {exact}, for {fact}"
        self.facts[key] = replace(fact, booked=booked, dues=dues)

    def set_standing(self, key, stands, today):
        """What fell due while an entry was undone stays unbooked."""
        if stands and not self.facts[key].stands and key in self.repeats:
            self.repeats[key] = self.repeats[key].after(today)
        self.facts[key] = replace(self.facts[key], stands=stands)

    def tick(self, key, name, ticked_in):
        fact = self.facts[key]
        own = {each for each in fact.sharers if self.owner(each) == name}
        sharers = fact.sharers | (
            {name: fact.weights.get(name) or 1} if ticked_in and not own else {}
        )
        out = fact.ticked_out - own if ticked_in else fact.ticked_out | own
        self.facts[key] = fact.revised(sharers=sharers, ticked_out=out)

    def fall_due(self, today, present):
        """The copies that the repeats book up to today: each one's day, template and fact."""
        copies = []
        for key, repeat in self.repeats.items():
            fact = self.facts[key]
            if not fact.stands or repeat.paused or repeat.due > today:
                continue
            if not set(map(self.owner, fact.people)) <= set(present):
                self.repeats[key] = replace(repeat, paused=True)
                continue
            self.repeats[key] = repeat.after(today)
            gaps = range(0, (today - repeat.due).days + 1, repeat.days)
            copies += [(repeat.due + timedelta(gap), key, fact.revised()) for gap in gaps]
        return copies

    def take_in(self, facts, today):
        """Another ledger's facts, or later versions of our own."""
        for key, fact in facts.items():
            if key in self.facts:
                self.set_standing(key, fact.stands, today)
            self.facts[key] = fact

    def withdraw_import(self, today):
        before, after = self.imports.pop()
        for key, fact in after.items():
            old = before.get(key, replace(fact, stands=False))
            is_back = old.stands and not fact.stands and self.facts[key].stands
            if (key not in before or fact != old) and not is_back:
                self.take_in({key: old}, today)

    def _exact(self, fact):
        if fact.kind == "conversion":
            return self._converted(fact)
        if fact.kind not in ("debt", "expense", *PAYMENTS):
            return {}
        if not fact.sharers:  # called even
            return {(name, fact.currency): x for name, x in fact.payers.items()}
        if fact.items:
            return _itemised(fact)
        if fact.kind in PAYMENTS and fact.dues:
            return self._against_dues(fact)
        paid, shares = divided(fact.amount, fact.payers), divided(-fact.amount, fact.sharing)
        return summed(((name, fact.currency), x) for name, x in (*paid.items(), *shares.items()))

    def _against_dues(self, fact):
        """Whoever's due payment it was, the money is the payer's and goes to the payee."""
        (giver,), (taker,) = fact.payers, fact.sharers
        changes = [((giver, fact.currency), fact.amount), ((taker, fact.currency), -fact.amount)]
        assert -fact.amount <= sum(amount for *_, amount in fact.dues)
        for payer, payee, currency, amount in fact.dues:
            assert currency == fact.currency and amount < 0
            for real, named, x in ((giver, payer, -amount), (taker, payee, amount)):
                if self.owner(real) == self.owner(named):  # it stays on a guest's account
                    changes += [((real, currency), -x), ((named, currency), x)]
                else:
                    assert {self.owner(real), self.owner(named)} == fact.couple
        return summed(changes)

    def _converted(self, fact):
        """The balances that the earlier facts make as they are now, less what it took as due."""
        earlier = [self.facts[key] for key in fact.covers if self.facts[key].stands]
        earlier = [each for each in earlier if each.kind not in FIXING]
        positions = (change for each in earlier for change in each.booked.items())
        taken = [(*due[:3], -due[3]) for due in fact.dues if due[2] == fact.source]
        dues = due_changes([*taken, *fact.fixed])
        changes = {}
        for (name, currency), x in summed((*positions, *((who, -x) for who, x in dues))).items():
            if currency == fact.source:
                changes |= {(name, fact.source): -x, (name, fact.currency): x * fact.amount}
        gone = [-due[3] for due in fact.dues if due[2] == fact.source]
        come = [due[3] for due in fact.dues if due[2] == fact.currency]
        assert abs(sum(gone) * fact.amount - sum(come)) <= len(gone) * UNITS[fact.currency] / 2
        return summed((*changes.items(), *due_changes(fact.dues)))


def divided(total, parts):
    sign = -1 if total < 0 else 1
    exact = {name: sign * part for name, part in parts.items() if isinstance(part, Fraction)}
    weights = {name: part for name, part in parts.items() if name not in exact}
    rest = total - sum(exact.values())
    return exact | {name: rest * part / sum(weights.values()) for name, part in weights.items()}


def _itemised(fact):
    subtotal, changes = (
        sum(amount for amount, _ in fact.items),
        [*divided(fact.amount, fact.payers).items()],
    )
    for amount, who in fact.items:
        changes += divided(-amount * fact.amount / subtotal, who or fact.sharing).items()
    return summed(((name, fact.currency), x) for name, x in changes)


def due_changes(dues):
    for payer, payee, currency, amount in dues:
        yield (payer, currency), -amount
        yield (payee, currency), amount


def summed(changes):
    totals = Counter()
    for account, amount in changes:
        totals[account] += amount
    return {account: amount for account, amount in totals.items() if amount}
