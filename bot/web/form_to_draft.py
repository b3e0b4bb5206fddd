"""From the fields of the expense form to a draft.

The fields cannot say all that a draft can. So what nobody has touched is kept as it was.
"""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from datetime import date
from fractions import Fraction
from functools import cached_property

from bot.basics import currencies
from bot.basics.errors import Misread
from bot.basics.i18n import _, plain
from bot.basics.text import MAX_NAME, clip, one_line
from bot.drafts.draft import Draft, weighed, with_tick
from bot.grammar.bill.shares import MAX_FIGURE
from bot.grammar.commands import fields
from bot.grammar.engine import numbers
from bot.grammar.engine.roster import Roster
from bot.grammar.values.dates import FURTHEST
from bot.groups.group import Group
from bot.web.draft_to_form import EXTRAS, SEVERAL, extras_in, fields_of
from bot.wording.refusals import outdated
from core.money import Money
from core.splits import (
    FIGURE_SCALE,
    Bill,
    Item,
    MismatchError,
    NobodyError,
    Part,
    Way,
    exact_shares,
    round_fairly,
)

MAX_ITEMS = 100
STRANGER = "-1"  # how a form names its own user, if they were no member when it was shown
_WAYS = {"weights": Way.WEIGHT, "percent": Way.PERCENT, "amounts": Way.EXACT}


@dataclass(frozen=True)
class Form:
    group: Group
    roster: Roster
    values: Mapping[str, str]
    base: Draft  # what it was filled from

    @cached_property
    def filled(self) -> "Form":
        """As it was first shown."""
        return replace(self, values=fields_of(self.group, self.roster, self.base))

    def draft(self) -> Draft:
        draft = self._described()
        if self.base.bill is None:
            debtor, creditor = self.base.pair
            return replace(
                draft,
                debtor=self._chosen("debtor", debtor),
                creditor=self._chosen("creditor", creditor),
            )
        bill = self._with_sharers(self.base.bill, draft.currency)
        if self._text("mode") == "items":
            bill = self._with_items(bill, draft.currency)
            subtotal = sum(each.amount for each in bill.items)
            total = subtotal + sum(each.amount for each in bill.extras)
            if subtotal <= 0 or (total <= 0 and not draft.amount):
                raise Misread(_("The items come to nothing, or less."))
            draft = replace(draft, amount=draft.amount or total)
        else:
            bill = replace(bill, items=(), extras=())
        return replace(draft, bill=replace(bill, payers=self._payers(bill, draft)))

    def outline(self) -> Draft:
        """Just who pays and who is in, which can be read whatever else is wrong."""
        if self.base.bill is None:
            return self.base
        several = self._text("payer") == SEVERAL
        payers = self._named("paid-") if several else [self._member(self._text("payer"))]
        bill = replace(self._ticked(self.base.bill), payers=tuple(map(Part, payers)))
        return replace(self.base, bill=bill, newcomers=tuple(self.roster.newcomers))

    def _described(self) -> Draft:
        currency, typed = self._currency(), self._text("amount")
        price, is_named = Money(0, currency), False
        has_items = self.base.bill and self._text("mode") == "items"
        if self.base.amount and not (typed or has_items or self.filled._text("amount")):
            price = Money(self.base.amount, currency)  # the items gave it, so it was never shown
            if self.group.exponent(currency) != self.group.exponent(self.base.currency):
                raise Misread(_("How much?"))
        elif typed or not has_items:
            price, is_named = fields.price(self.group, typed, currency)
        if typed and (price.amount == 0 or (price.amount < 0 and self.base.bill is None)):
            raise Misread(_("The amount must be more than zero."))
        category = "_".join(re.findall(r"[^\s#&,./-]+", self._text("category")))
        is_same = price.currency == self.base.currency
        return replace(
            self.base,
            currency=price.currency,
            amount=price.amount,
            assumed_currency=self.base.assumed_currency and is_same and not is_named,
            original=self.base.original if is_same else None,
            note=one_line(f"{self._text('note')} #{category}" if category else self._text("note")),
            day=self._day(),
            newcomers=tuple(self.roster.newcomers),
        )

    def _payers(self, bill: Bill, draft: Draft) -> tuple[Part, ...]:
        if self._text("payer") != SEVERAL:
            return (Part(self._chosen("payer", bill.payers[0].member)),)
        is_same = (draft.amount, draft.currency) == (self.base.amount, self.base.currency)
        if is_same and self._is_untouched("payer") and self._has_same("paid-"):
            return bill.payers
        paid = {m: self._sum(names, draft.currency) for m, names in self._named("paid-").items()}
        if not any(paid.values()):
            raise Misread(_("Say how much each one paid."))
        return tuple(Part(member, Way.EXACT, x) for member, x in paid.items() if x)

    def _with_sharers(self, base: Bill, currency: str) -> Bill:
        mode, ticked = self._text("mode"), self._named("in-")
        if mode not in _WAYS and self.filled._text("mode") not in _WAYS:
            return self._ticked(base)
        is_same = self._has_same("in-") and self._has_same(f"{mode}-")
        if is_same and self._is_untouched("mode", "amount", "currency"):
            return base
        named = tuple(part for member in ticked for part in self._parts(base, member, currency))
        others = tuple(each for each in self.roster.everyone() if each not in ticked)
        away = {self.roster.owner(part.member) for part in base.standing if not part.figure}
        left_out = others if set(others) <= away else None
        return replace(base, named=named, left_out=left_out, ticked_in=(), ticked_out=())

    def _ticked(self, bill: Bill) -> Bill:
        """As with the chat's buttons, so a bill that was for everyone can still be joined."""
        now, before = self._named("in-").keys(), self.filled._named("in-").keys()
        for member in sorted(now ^ before):
            bill = with_tick(bill, self._accounts(member), ticked_in=member in now)
        return bill

    def _parts(self, base: Bill, member: int, currency: str) -> list[Part]:
        """Whoever has no figure shares the rest."""
        mode = self._text("mode")
        own = self._own(base.sharers, member)
        if mode not in _WAYS or not (names := self._named(f"{mode}-").get(member)):
            accounts = [each.member for each in own] or [member]
            return [Part(member)] if mode == "weights" else list(map(base.even_part, accounts))
        part = Part(member, _WAYS[mode], self._figure(names, currency))
        shown = [each.figure for each in own if each.way is part.way]
        is_same = shown and sum(shown) == part.figure and self._is_untouched("mode")
        return own if is_same else [part]  # one field may stand for a guest's part too

    def _figure(self, names: list[str], currency: str) -> int:
        if self._text("mode") == "amounts":
            return self._sum(names, currency)
        scaled = sum(fields.figure(self._text(name)) for name in names) * FIGURE_SCALE
        if scaled > MAX_FIGURE * FIGURE_SCALE or scaled.denominator > 1:
            text = clip(self._text(names[0]), 40)
            raise Misread(_('I can\'t read "{text}" as a share.', text=text))
        return int(scaled)

    def _with_items(self, bill: Bill, currency: str) -> Bill:
        items = tuple(
            self._item(bill, row, currency)
            for row in range(max(MAX_ITEMS, len(bill.items)))
            if self._text(f"item-{row}-price") or self._text(f"item-{row}-name")
        )
        subtotal, extras = sum(item.amount for item in items), list[Item]()
        for name, label in zip(EXTRAS, (_("tip"), _("tax"), _("discount")), strict=True):
            if self._is_untouched(name) and currency == self.base.currency:
                extras += extras_in(name, bill)
            elif self._text(name):
                amount = self._extra(name, subtotal, currency)
                extras.append(Item(plain(label), -amount if name == "discount" else amount))
        return replace(bill, items=items, extras=tuple(extras))

    def _item(self, bill: Bill, row: int, currency: str) -> Item:
        prefix = f"item-{row}-"
        name = clip(one_line(self._text(f"{prefix}name")), MAX_NAME)
        if not self._text(f"{prefix}price"):
            raise Misread(_('How much was "{name}"?', name=name))
        price = self._money(f"{prefix}price", currency)
        old = bill.items[row] if row < len(bill.items) else Item("", 0)
        is_rescaled = self.group.exponent(currency) != self.group.exponent(self.base.currency)
        has_sums = any(part.is_sum for part in old.parts)
        kept = old.parts  # while the people stay, so do their figures, or else their proportions
        if not self._has_same(f"{prefix}for-"):
            kept = tuple(part for part in kept if part.way is Way.WEIGHT)
        elif has_sums and (is_rescaled or not _add_up(price, kept)):
            kept = weighed(round_fairly(exact_shares(abs(old.amount), kept), {}))
        members = self._named(f"{prefix}for-")
        parts = (part for m in members for part in self._own(kept, m) or [bill.even_part(m)])
        return Item(name, price, tuple(parts))

    def _extra(self, name: str, subtotal: int, currency: str) -> int:
        if not self._text(name).endswith("%"):
            return abs(self._money(name, currency))
        return numbers.rounded(
            Fraction(subtotal) * min(fields.figure(self._text(name)), Fraction(MAX_FIGURE)) / 100
        )

    def _amount(self, name: str, currency: str) -> int:
        if (amount := self._money(name, currency)) < 0:
            raise Misread(_('"{text}" is negative.', text=clip(self._text(name), 40)))
        return amount

    def _money(self, name: str, currency: str) -> int:
        found = fields.money(self.group, self._text(name), currency)
        if found.currency != currency:
            raise Misread(_("Give all the shares in the bill's currency."))
        return found.amount

    def _currency(self) -> str:
        code = self._text("currency") or self.base.currency
        if code not in currencies.EXPONENTS and code not in self.group.preferences.exponents:
            raise Misread(_('"{text}" is no currency that I know.', text=clip(code, 40)))
        return code

    def _day(self) -> date | None:
        text = self._text("day")
        try:
            day = date.fromisoformat(text) if text else None
        except ValueError:
            day = date.min
        if day and not date(1900, 1, 1) <= day <= max(
            self.group.today + FURTHEST, self.base.day or date.min
        ):
            raise Misread(_('I can\'t read "{text}" as a date.', text=clip(text, 40)))
        return day

    def _sum(self, names: list[str], currency: str) -> int:
        return sum(self._amount(name, currency) for name in names)

    def _is_untouched(self, *names: str) -> bool:
        return all(self._text(name) == self.filled._text(name) for name in names)

    def _has_same(self, prefix: str) -> bool:
        """Whether each member's field of this kind is as it was."""
        now, before = (
            {member: list(map(form._text, names)) for member, names in form._named(prefix).items()}
            for form in (self, self.filled)
        )
        return now == before

    def _chosen(self, name: str, account: int) -> int:
        """An entry stays on a guest's account, unless it is given to someone else."""
        member = self._member(self._text(name))
        return account if member == self.roster.owner(account) else member

    def _own(self, parts: Iterable[Part], member: int) -> list[Part]:
        return [part for part in parts if self.roster.owner(part.member) == member]

    def _accounts(self, member: int) -> list[int]:
        guests = (e for e in self.group.members if e != member and self.roster.owner(e) == member)
        return [member, *guests]

    def _named(self, prefix: str) -> dict[int, list[str]]:
        """The filled fields of this kind, by member. Two rows may have turned out to be one."""
        found: dict[int, list[str]] = {}
        for name, text in self.values.items():
            if name.startswith(prefix) and text.strip():
                found.setdefault(self._member(name.removeprefix(prefix)), []).append(name)
        return dict(sorted(found.items()))

    def _member(self, key: str) -> int:
        if key == STRANGER:
            return self.roster.sender
        if not (key.isascii() and key.isdecimal() and int(key[:9]) in self.group.members):
            raise outdated()
        return self.roster.owner(int(key[:9]))

    def _text(self, name: str) -> str:
        return self.values.get(name, "").strip()


def _add_up(total: int, parts: Iterable[Part]) -> bool:
    try:
        return bool(exact_shares(total, parts))
    except (NobodyError, MismatchError):
        return False
