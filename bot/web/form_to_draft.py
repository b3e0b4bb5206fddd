"""From the fields of the expense form to a draft.

A form was filled from a draft: an entry's, a copy's or a blank one. Each field that someone has
touched stands for a change to that draft. All else stays, even what no field can show.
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
from bot.conversation import earlier_releases
from bot.drafts import changes, percentages
from bot.drafts.draft import Draft
from bot.grammar.bill.shares import MAX_FIGURE
from bot.grammar.commands import fields
from bot.grammar.engine import effort
from bot.grammar.engine.roster import Roster
from bot.grammar.values.dates import FURTHEST
from bot.groups.group import Group
from bot.web.draft_to_form import EDITION, EXTRAS, SEVERAL, extras_in, fields_of
from bot.wording.refusals import outdated
from core.money import Money
from core.rewriting import UnfitError
from core.splits import FIGURE_SCALE, Item, Part, Way

MAX_ITEMS = 100
STRANGER = "-1"  # how a form names its own user, if they were no member when it was shown

_FIELDS_A_WORD = 5  # that take as long to go through as a word does to read
_WAYS = {"weights": Way.WEIGHT, "percent": Way.PERCENT, "amounts": Way.EXACT}
_OF_A_MEMBER = re.compile(r"((?:in|paid|rest|weights|percent|amounts|item-\d+-for)-)(.*)", re.S)


@dataclass(frozen=True)
class Form:
    group: Group
    roster: Roster
    values: Mapping[str, str]
    base: Draft  # what it was filled from

    def draft(self) -> Draft:
        effort.spend(len(self.values) // _FIELDS_A_WORD)
        draft = self._in_its_currency(replace(self.base, amount=self.base.amount or 0))
        if draft.bill:
            draft = self._with_payers(self._with_lines(self._with_sharers(draft)))
        else:
            debtor, creditor = map(self._chosen, ("debtor", "creditor"), draft.pair)
            draft = changes.between(draft, debtor, creditor)
        return replace(
            self._with_total(draft),
            note=self._note(),
            day=self._day(),
            newcomers=tuple(self.roster.newcomers),
        )

    def outline(self) -> Draft:
        """Just who pays and who is in, which can be read whatever else is wrong."""
        if self.base.bill is None:
            return self.base
        several = self._named("paid-") | self._named("rest-")
        payers = several if self._text("payer") == SEVERAL else [self._member(self._text("payer"))]
        draft = changes.paid_by(self._ticked(self.base), map(Part, payers))
        return replace(draft, newcomers=tuple(self.roster.newcomers))

    # The price

    @cached_property
    def _price(self) -> tuple[Money, bool]:
        """The amount, which is 0 if it is blank, and whether its text names the currency."""
        code = self._text("currency") or self.base.currency
        if code not in currencies.EXPONENTS and code not in self.group.preferences.exponents:
            raise Misread(_('"{text}" is no currency that I know.', text=clip(code, 40)))
        if not self._text("amount"):
            return Money(0, code), False
        price, is_named = fields.price(self.group, self._text("amount"), code)
        if price.amount == 0 or (price.amount < 0 and self.base.bill is None):
            raise Misread(_("The amount must be more than zero."))
        return price, is_named

    @property
    def _currency(self) -> str:
        return self._price[0].currency

    @cached_property
    def _fits_its_currency(self) -> bool:
        """12.50 does not fit yen. Then no figure can stay, and each is read from its field."""
        try:
            changes.in_currency(self.base, self._currency, self._scale)
        except UnfitError:
            return False
        return True

    @property
    def _scale(self) -> Fraction:
        return self.group.scale(self.base.currency, self._currency)

    def _in_its_currency(self, draft: Draft) -> Draft:
        if self._currency == draft.currency and not self._price[1]:
            return draft
        scale = self._scale if self._fits_its_currency else Fraction(1)
        return changes.in_currency(draft, self._currency, scale)

    def _with_total(self, draft: Draft) -> Draft:
        """An amount that is in its field stands. The field is blank where the items give it."""
        if amount := self._price[0].amount:
            return changes.with_total(draft, amount)
        if draft.bill and draft.bill.items:
            return draft
        if not (draft.amount and self._is_untouched("amount")):
            raise Misread(_("How much?"))
        return draft

    # People

    def _with_payers(self, draft: Draft) -> Draft:
        if self._text("payer") != SEVERAL:
            return changes.paid_by(
                draft, [Part(self._chosen("payer", draft.terms.payers[0].member))]
            )
        if self._is_untouched("payer") and self._has_same("paid-") and self._has_same("rest-"):
            return draft
        paid = {m: sum(map(self._amount, names)) for m, names in self._named("paid-").items()}
        payers = {member: Part(member, Way.EXACT, x) for member, x in paid.items() if x}
        for member in self._named("rest-"):
            payers[member] = (
                Part(member, Way.EXTRA, paid[member]) if member in payers else Part(member)
            )
        if not payers:
            raise Misread(_("Say how much each one paid."))
        return changes.paid_by(draft, payers.values())

    def _with_sharers(self, draft: Draft) -> Draft:
        mode, ticked = self._text("mode"), self._named("in-")
        has_figures = mode in _WAYS or self._filled._text("mode") in _WAYS
        if not has_figures or (self._is_untouched("mode") and self._has_same(f"{mode}-")):
            return self._ticked(draft)
        others = tuple(each for each in self.roster.everyone() if each not in ticked)
        away = {self.roster.owner(part.member) for part in draft.terms.standing if not part.figure}
        left_out = others if set(others) <= away else None
        if mode not in _WAYS:
            accounts = (
                e.member for m in ticked for e in self._own(draft.terms.sharers, m) or [Part(m)]
            )
            return changes.shared_evenly(draft, accounts, left_out)
        return changes.shared_as(
            draft, (e for m in ticked for e in self._parts(draft, m)), left_out
        )

    def _ticked(self, draft: Draft) -> Draft:
        """As with the chat's buttons, so a bill that was for everyone can still be joined."""
        now, before = self._named("in-").keys(), self._filled._named("in-").keys()
        for member in sorted(now ^ before):
            draft = changes.ticked(draft, self.roster.accounts_of(member), is_in=member in now)
        return draft

    def _parts(self, draft: Draft, member: int) -> list[Part]:
        """One field may stand for a guest's part too. Whoever has no figure shares the rest."""
        mode, own = self._text("mode"), self._own(draft.terms.sharers, member)
        if own and self._is_untouched("mode") and self._has_same(f"{mode}-", member):
            return own
        if names := self._named(f"{mode}-").get(member):
            way = self._way(self._text(names[0]))
            return [Part(member, way, sum(self._figure(name, way) for name in names))]
        accounts = [each.member for each in own] or [member]
        return [Part(member)] if mode == "weights" else list(map(draft.terms.even_part, accounts))

    def _way(self, text: str) -> Way:
        """Among sums, a sign says that a figure is something else."""
        if (way := _WAYS[self._text("mode")]) is not Way.EXACT:
            return way
        if text.startswith("+"):
            return Way.EXTRA
        return {"%": Way.PERCENT, "x": Way.WEIGHT, "×": Way.WEIGHT}.get(text[-1], way)

    def _figure(self, name: str, way: Way) -> int:
        if way in (Way.EXACT, Way.EXTRA):
            return self._amount(name)
        scaled = fields.figure(self._text(name)) * FIGURE_SCALE
        if scaled > MAX_FIGURE * FIGURE_SCALE or scaled.denominator > 1:
            raise Misread(_('I can\'t read "{text}" as a share.', text=clip(self._text(name), 40)))
        return int(scaled)

    # Items and extras

    def _with_lines(self, draft: Draft) -> Draft:
        if self._text("mode") != "items":
            return changes.without_lines(draft)
        items = tuple(
            self._item(draft, row)
            for row in range(max(MAX_ITEMS, len(draft.terms.items)))
            if self._text(f"item-{row}-price") or self._text(f"item-{row}-name")
        )
        return changes.itemised(draft, items, self._extras(draft), self._price[0].amount)

    def _item(self, draft: Draft, row: int) -> Item:
        prefix, items = f"item-{row}-", draft.terms.items
        name = clip(one_line(self._text(f"{prefix}name")), MAX_NAME)
        if not self._text(f"{prefix}price"):
            raise Misread(_('How much was "{name}"?', name=name))
        item = replace(items[row], name=name) if row < len(items) else Item(name, 0)
        if not self._has_same(f"{prefix}for-"):
            weights = [part for part in item.parts if part.way is Way.WEIGHT]
            members, even = self._named(f"{prefix}for-"), draft.terms.even_part
            parts = (part for m in members for part in self._own(weights, m) or [even(m)])
            item = changes.had_by(item, parts)
        if self._is_untouched(f"{prefix}price"):
            return item
        change = changes.repriced if self._fits_its_currency else changes.resized
        return change(item, self._money(f"{prefix}price"))

    def _extras(self, draft: Draft) -> tuple[Item, ...]:
        touched = [name for name in EXTRAS if not self._is_untouched(name)]
        gone = [each for name in touched for each in extras_in(name, draft.terms)]
        kept = (each for each in draft.terms.extras if each not in gone)
        return (*kept, *(self._extra(name) for name in touched if self._text(name)))

    def _extra(self, name: str) -> Item:
        label = plain({"tip": _("tip"), "tax": _("tax"), "discount": _("discount")}[name])
        text, sign = self._text(name), -1 if name == "discount" else 1
        if not text.endswith("%"):
            return Item(label, sign * abs(self._money(name)))
        percent = percentages.scaled(min(fields.figure(text), Fraction(MAX_FIGURE)))
        return Item(clip(one_line(f"{label} {text}"), MAX_NAME), 0, percent=sign * percent)

    # Single fields

    def _note(self) -> str:
        category = "_".join(re.findall(r"[^\s#&,./-]+", self._text("category")))
        return one_line(f"{self._text('note')} #{category}" if category else self._text("note"))

    def _day(self) -> date | None:
        text = self._text("day")
        try:
            day = date.fromisoformat(text) if text else None
        except ValueError:
            day = date.min
        latest = max(self.group.today + FURTHEST, self.base.day or date.min)
        if day and not date(1900, 1, 1) <= day <= latest:
            raise Misread(_('I can\'t read "{text}" as a date.', text=clip(text, 40)))
        return day

    def _amount(self, name: str) -> int:
        if (amount := self._money(name)) < 0:
            raise Misread(_('"{text}" is negative.', text=clip(self._text(name), 40)))
        return amount

    def _money(self, name: str) -> int:
        found = fields.money(self.group, self._text(name).removeprefix("+"), self._currency)
        if found.currency != self._currency:
            raise Misread(_("Give all the shares in the bill's currency."))
        return found.amount

    def _chosen(self, name: str, account: int) -> int:
        """An entry stays on a guest's account, unless it is given to someone else."""
        member = self._member(self._text(name))
        return account if member == self.roster.owner(account) else member

    def _own(self, parts: Iterable[Part], member: int) -> list[Part]:
        return [part for part in parts if self.roster.owner(part.member) == member]

    def _member(self, key: str) -> int:
        if key == STRANGER:
            return self.roster.sender
        if not (key.isascii() and key.isdecimal() and int(key[:9]) in self.group.members):
            raise outdated()
        return self.roster.owner(int(key[:9]))

    def _text(self, name: str) -> str:
        return self.values.get(name, "").strip()

    # What has been touched

    @cached_property
    def _filled(self) -> "Form":
        """As it was first shown."""
        shown = self.base if self._text(EDITION) else earlier_releases.as_in_its_form(self.base)
        return replace(self, values=fields_of(self.group, self.roster, shown))

    def _is_untouched(self, name: str) -> bool:
        return self._fits_its_currency and self._text(name) == self._filled._text(name)

    def _has_same(self, prefix: str, member: int | None = None) -> bool:
        """Whether the fields of this kind are as they were: one member's, or everyone's."""
        now, before = (
            {m: list(map(form._text, names)) for m, names in form._named(prefix).items()}
            for form in (self, self._filled)
        )
        is_same = now.get(member) == before.get(member) if member else now == before
        return is_same and (self._fits_its_currency or prefix not in ("paid-", "amounts-"))

    def _named(self, prefix: str) -> dict[int, list[str]]:
        """The filled fields of this kind, by member. Two rows may have turned out to be one."""
        return self._by_prefix.get(prefix, {})

    @cached_property
    def _by_prefix(self) -> dict[str, dict[int, list[str]]]:
        found: dict[str, dict[int, list[str]]] = {}
        for name, text in self.values.items():
            if (match := _OF_A_MEMBER.fullmatch(name)) and text.strip():
                found.setdefault(match[1], {}).setdefault(self._member(match[2]), []).append(name)
        return {prefix: dict(sorted(own.items())) for prefix, own in found.items()}
