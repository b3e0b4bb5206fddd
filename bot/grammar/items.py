"""A bill with one item a line. The lines without a price say who paid, and who has the rest."""

import re
from collections.abc import Sequence
from dataclasses import replace
from enum import Enum, auto
from fractions import Fraction

from bot.drafts import Draft
from bot.errors import Misread
from bot.grammar import amounts, bills, extras, notes, numbers, prices, scanning
from bot.grammar.command import Word, joined
from bot.grammar.lexicon import Sense
from bot.grammar.line import Line
from bot.grammar.phrases import Fit, Form, any_offers, quoted, take
from bot.i18n import _
from bot.text import MAX_NAME, clip
from bot.wording.money import money
from core.entries import Kind
from core.money import Money
from core.splits import Bill, Item, Part

_MAX_LISTED = 100  # letters of the items, where they stand in for a note
_BULLET = re.compile(r"[-–—•·*]|\d\d?[.)]")
_EXTRAS = (Sense.TIP, Sense.FEE, Sense.MINUS)
_SMALL_WORDS = (Sense.FILLER, Sense.ARTICLE, Sense.FOR, Sense.PLUS, Sense.INCLUDED, Sense.ON_TOP)

_Row = Sequence[Word]


class _Is(Enum):
    HEAD = auto()
    ITEM = auto()
    EXTRA = auto()
    TERMS = auto()  # such as `@bob 25%`, which is a share of the whole


class _FirstIsAnItemError(Exception):
    """The first line's amount is no total, so the bill must be read again."""


def split(line: Line) -> list[Draft]:
    first, *rest = _rows(line.command.words)
    if rest:
        scanning.scan(line)  # so that the whole message is within its bounds
    rows = [(_kind(line, row), row) for row in rest]
    kinds = {kind for kind, _row in rows}
    if _Is.ITEM not in kinds or _Is.TERMS in kinds or line.is_of_first_release:
        return bills.bill(line)
    currency, as_typed = _one_currency(line), [(_kind(line, first), first), *rows]
    if as_typed[0][0] is _Is.ITEM and (line.command.starts_below or _is_a_share(line, first)):
        return [_itemised(line, as_typed, currency)]
    try:
        return [_itemised(line, [(_Is.HEAD, first), *rows], currency, as_typed[0][0] is _Is.ITEM)]
    except _FirstIsAnItemError:
        return [_itemised(line, as_typed, currency)]


def refund(line: Line) -> list[Draft]:
    (draft,) = split(line)
    original = draft.original and replace(draft.original, amount=-abs(draft.original.amount))
    return [replace(draft, amount=-abs(draft.money.amount), original=original)]


def _itemised(
    line: Line,
    rows: Sequence[tuple[_Is, _Row]],
    currency: str | None,
    first_may_be_item: bool = False,
) -> Draft:
    own = {kind: [row for each, row in rows if each is kind] for kind in _Is}
    head = line.part([word for row in own[_Is.HEAD] for word in row], "")
    head.given_currency = currency
    (draft,) = bills.bill(head, Draft(Kind.EXPENSE, head.currency, 0, assumed_currency=True))
    assert draft.bill is not None
    line.phrases = head.phrases
    items = [_item(line, row, draft, draft.bill) for row in own[_Is.ITEM]]
    subtotal = sum(item.amount for item in items)
    added = [_extra(line, row, subtotal, draft.currency) for row in own[_Is.EXTRA]]
    total = subtotal + sum(each.amount for each in added)
    if draft.amount and abs(draft.amount) != total:
        items += _for_the_gap(line, draft, items, total, first_may_be_item)
    if subtotal <= 0 or (total <= 0 and not draft.amount):
        raise Misread(_("The items come to nothing, or less."))
    return replace(
        draft,
        amount=amounts.bounded(line, draft.amount or total, draft.currency),
        assumed_currency=draft.assumed_currency and currency is None,
        bill=replace(draft.bill, items=tuple(items), extras=tuple(added)),
        note=draft.note or clip(", ".join(item.name for item in items if item.name), _MAX_LISTED),
    )


def _is_a_share(line: Line, row: _Row) -> bool:
    """As in `@bob 20`."""
    phrases = scanning.scan(_own_line(line, row))
    return bool(phrases[0].name) and phrases[0].following(Sense.EQUALS, Sense.COLON).is_a(
        Form.AMOUNT
    )


def _rows(words: Sequence[Word]) -> list[list[Word]]:
    rows: list[list[Word]] = [[]]
    for word in words:
        rows += [[]] if word.starts_line else []
        rows[-1].append(word)
    return rows


def _own_line(line: Line, row: _Row) -> Line:
    words = row[1:] if row[1:] and _BULLET.fullmatch(row[0].text) else row
    part = line.part([replace(word, starts_line=False) for word in words], f"{joined(words)}: ")
    part.earlier, part.is_item = None, True
    return part


def _kind(line: Line, row: _Row) -> _Is:
    part = _own_line(line, row)
    phrases, figures = scanning.scan(part), prices.free_figures(part)
    has_name = any(each.name and each.name.fit is not Fit.NEAR for each in phrases)
    words = [each for each in phrases if each.is_word and not each.means(*_SMALL_WORDS)]
    is_payer = has_name and any_offers(phrases, Sense.PAID, Sense.BY)
    if not prices.has_price(part) or is_payer or not (words or has_name or "%" in joined(row)):
        return _Is.HEAD
    if has_name:
        return _Is.ITEM if any(each.is_a(Form.AMOUNT) for each in figures) else _Is.TERMS
    if words and all(each.means(Sense.TOTAL) for each in words):
        return _Is.HEAD
    is_relative = all(each.is_a(Form.PERCENT) or each.size < 0 for each in figures)
    if is_relative or any_offers(words, Sense.TIP) or all(e.means(*_EXTRAS) for e in words):
        return _Is.EXTRA
    if any_offers(words, Sense.MINUS):
        return _Is[part.choose("discount", ["EXTRA", "ITEM"], joined(row))]
    return _Is.ITEM


def _one_currency(line: Line) -> str | None:
    named = {each.figure.currency for each in line.phrases if each.figure} - {None}
    if len(named) > 1:
        raise Misread(_("Give all the shares in the bill's currency."))
    return next(iter(named), None)


def _item(line: Line, row: _Row, whole: Draft, terms: Bill) -> Item:
    """It is read like a bill of its own, in which "everyone" is those who share the whole."""
    part, everyone = _own_line(line, row), Bill((), terms.sharers, (), standing=terms.standing)
    part.earlier, part.given_currency = (
        Draft(Kind.EXPENSE, whole.currency, bill=everyone),
        whole.currency,
    )
    (draft,) = bills.bill(part)
    line.phrases = [*line.phrases, *part.phrases]
    assert draft.bill is not None
    if draft.currency != whole.currency or draft.original or whole.original:
        raise Misread(_("Give all the shares in the bill's currency."))
    if draft.bill.payers != (Part(line.roster.sender),):
        raise Misread(_("Say who paid on a line of its own."))
    is_for_all = draft.bill.left_out == () and set(draft.bill.named) == set(terms.sharers)
    return Item(
        clip(draft.note, MAX_NAME), draft.money.amount, () if is_for_all else draft.bill.named
    )


def _extra(line: Line, row: _Row, subtotal: int, currency: str) -> Item:
    """A percentage is of the items. One that they include adds nothing."""
    part = _own_line(line, row)
    phrases, (figure, *more) = scanning.scan(part), prices.free_figures(part)
    if more:
        figure = [figure, *more][int(part.choose("which", ["0", "1"], quoted(figure, *more)))]
    if figure.is_a(Form.PERCENT):
        amount = numbers.rounded(Fraction(subtotal) * extras.percentage(figure) / 100)
    else:
        amount = amounts.take_amount(part, figure, currency)
    has_minus = amount < 0 or (figure.glued and figure.before.means(Sense.DASH))
    signs = ["-1"] if has_minus or any_offers(phrases, Sense.MINUS) else ["1"]
    if any_offers(phrases, Sense.INCLUDED):
        signs = [*signs, "0"] if any_offers(phrases, Sense.NOT) else ["0"]
    elif signs == ["1"] and not any_offers(phrases, *_EXTRAS, Sense.PLUS):
        signs = ["1", "-1"]
    sign = int(part.choose("sign", signs, joined(row)) if signs[1:] else signs[0])
    take(*(each for each in phrases if each.means(Sense.DASH, Sense.PLUS)))
    return Item(clip(notes.note(part), MAX_NAME), sign * abs(amount))


def _for_the_gap(
    line: Line, draft: Draft, items: list[Item], total: int, first_may_be_item: bool
) -> list[Item]:
    """A gap that gets no item of its own is spread. It may also be that no total was given."""
    assert draft.bill is not None
    given, has_names = abs(draft.money.amount), [bool(item.parts) for item in items]
    options = ["spread", *(["all"] if given > total else [])]
    options += ["payer"] if given > total and all(has_names) else []
    if first_may_be_item:
        is_near = 3 * abs(given - total) <= total or any(has_names)
        options.insert(len(options) if is_near else 0, "item")
    one, other = (money(line.group, Money(each, draft.currency)) for each in (total, given))
    cause = _("The items come to {sum}, and not to {total}.", sum=one, total=other)
    choice = line.choose(f"items {given - total}", options, cause)
    if choice == "item":
        raise _FirstIsAnItemError
    rest = Item("", given - total, draft.bill.payers if choice == "payer" else ())
    return [] if choice == "spread" else [rest]
