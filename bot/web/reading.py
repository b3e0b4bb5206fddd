"""From the fields of the expense form to a draft."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from datetime import date
from fractions import Fraction

from bot import currencies
from bot.drafts import Draft
from bot.errors import Misread
from bot.grammar import fields, numbers
from bot.grammar.dates import FURTHEST
from bot.grammar.roster import Roster
from bot.grammar.shares import MAX_FIGURE
from bot.groups.group import Group
from bot.i18n import _, plain
from bot.text import MAX_NAME, clip, one_line
from bot.web.filling import SEVERAL
from bot.wording.refusals import outdated
from core.money import Money
from core.splits import FIGURE_SCALE, Bill, Item, Part, Way

MAX_ITEMS = 100
STRANGER = "-1"  # how a form names its own user, if they were no member when it was shown


@dataclass(frozen=True)
class Form:
    group: Group
    roster: Roster
    values: Mapping[str, str]
    base: Draft  # what it was filled from, for all that it has no field for

    def draft(self) -> Draft:
        currency, typed = self._currency(), self._text("amount")
        has_items = self.base.bill is not None and self._text("mode") == "items"
        price = (
            fields.money(self.group, typed, currency)
            if typed or not has_items
            else Money(0, currency)
        )
        if typed and (price.amount == 0 or (price.amount < 0 and self.base.bill is None)):
            raise Misread(_("The amount must be more than zero."))
        draft = self.described(price)
        if self.base.bill is None:
            return replace(
                draft,
                debtor=self._member(self._text("debtor")),
                creditor=self._member(self._text("creditor")),
            )
        bill = self.terms(self.base.bill, price.currency)
        total = price.amount or sum(each.amount for each in (*bill.items, *bill.extras))
        if (
            has_items
            and min(abs(total) if typed else total, sum(each.amount for each in bill.items)) <= 0
        ):
            raise Misread(_("The items come to nothing, or less."))
        return replace(draft, amount=total, bill=bill)

    def outline(self) -> Draft:
        """Just who pays and who is in, which can be read whatever else is wrong."""
        if self.base.bill is None:
            return self.base
        several = self._text("payer") == SEVERAL
        payers = self._named("paid-") if several else [self._member(self._text("payer"))]
        even = replace(self, values={**self.values, "mode": "even", "payer": STRANGER})
        terms = even.terms(self.base.bill, self.base.currency)
        bill = replace(terms, payers=tuple(map(Part, payers)))
        return replace(self.base, bill=bill, newcomers=tuple(self.roster.newcomers))

    def described(self, price: Money) -> Draft:
        category = "_".join(re.findall(r"\w+", self._text("category")))
        is_same = price.currency == self.base.currency
        return replace(
            self.base,
            currency=price.currency,
            amount=price.amount,
            assumed_currency=self.base.assumed_currency and is_same,
            original=self.base.original if is_same else None,
            note=one_line(f"{self._text('note')} #{category}" if category else self._text("note")),
            day=self._day(),
            newcomers=tuple(self.roster.newcomers),
        )

    def terms(self, base: Bill, currency: str) -> Bill:
        """It is for everyone if only those who are away are left out."""
        mode, ticked = self._text("mode"), self._named("in-")
        named = tuple(
            self._part(base, mode, member, key, currency) for member, key in ticked.items()
        )
        away = {part.member for part in base.standing if not part.figure}
        others = tuple(each for each in self.roster.everyone() if each not in ticked)
        left_out = others if set(others) <= away else None
        bill = Bill(self._payers(currency), named, left_out, standing=base.standing)
        return self._with_items(bill, currency) if mode == "items" else bill

    def _payers(self, currency: str) -> tuple[Part, ...]:
        if self._text("payer") != SEVERAL:
            return (Part(self._member(self._text("payer"))),)
        paid = (
            (member, self._amount(f"paid-{key}", currency))
            for member, key in self._named("paid-").items()
        )
        if not (
            parts := tuple(Part(member, Way.EXACT, amount) for member, amount in paid if amount)
        ):
            raise Misread(_("Say how much each one paid."))
        return parts

    def _part(self, base: Bill, mode: str, member: int, key: str, currency: str) -> Part:
        """Whoever has no figure shares the rest."""
        if mode not in ("weights", "percent", "amounts") or not (
            text := self._text(f"{mode}-{key}")
        ):
            return Part(member) if mode == "weights" else base.even_part(member)
        if mode == "amounts":
            return Part(member, Way.EXACT, self._amount(f"{mode}-{key}", currency))
        scaled = fields.figure(text) * FIGURE_SCALE
        if scaled > MAX_FIGURE * FIGURE_SCALE or scaled.denominator > 1:
            raise Misread(_('I can\'t read "{text}" as a share.', text=clip(text, 40)))
        return Part(member, Way.WEIGHT if mode == "weights" else Way.PERCENT, int(scaled))

    def _with_items(self, bill: Bill, currency: str) -> Bill:
        rows = [f"item-{row}-" for row in range(MAX_ITEMS)]
        items = tuple(
            self._item(bill, row, currency)
            for row in rows
            if self._text(f"{row}price") or self._text(f"{row}name")
        )
        subtotal = sum(item.amount for item in items)
        labels = {"tip": (_("tip"), 1), "tax": (_("tax"), 1), "discount": (_("discount"), -1)}
        extras = tuple(
            Item(plain(label), sign * self._extra(name, subtotal, currency))
            for name, (label, sign) in labels.items()
            if self._text(name)
        )
        return replace(bill, items=items, extras=extras)

    def _item(self, bill: Bill, row: str, currency: str) -> Item:
        name = clip(one_line(self._text(f"{row}name")), MAX_NAME)
        if not self._text(f"{row}price"):
            raise Misread(_('How much was "{name}"?', name=name))
        price = self._money(f"{row}price", currency)
        return Item(name, price, tuple(map(bill.even_part, self._named(f"{row}for-"))))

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

    def _named(self, prefix: str) -> dict[int, str]:
        """The members whose field of this kind is filled in, each with how the form names them."""
        keys = (
            name.removeprefix(prefix)
            for name, text in self.values.items()
            if name.startswith(prefix) and text.strip()
        )
        return dict(sorted((self._member(key), key) for key in keys))

    def _member(self, key: str) -> int:
        if key == STRANGER:
            return self.roster.sender
        if not (key.isascii() and key.isdecimal() and int(key[:9]) in self.group.members):
            raise outdated()
        return self.roster.owner(int(key[:9]))

    def _text(self, name: str) -> str:
        return self.values.get(name, "").strip()
