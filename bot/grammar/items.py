"""A bill with one item a line. The lines without a price say who paid, and who has the rest."""

from collections.abc import Sequence
from dataclasses import replace

from bot.drafts import Draft
from bot.errors import Misread
from bot.grammar import amounts, bills, cues, layouts, rows, scanning
from bot.grammar.lexicon import Sense
from bot.grammar.line import Line
from bot.grammar.phrases import Form
from bot.grammar.rows import Is, Row
from bot.grammar.tallies import Tally
from bot.i18n import _
from bot.text import MAX_NAME, clip
from core.entries import Kind
from core.splits import Bill, Item, Part

_MAX_LISTED = 100  # letters of the items, where they stand in for a note


class _FirstIsAnItemError(Exception):
    """The first line's amount is no total, so the bill must be read again."""


def split(line: Line) -> list[Draft]:
    top, *below = rows.cut(line.command.words)
    if not below or line.is_of_first_release:
        return bills.bill(line)
    scanning.scan(line)  # so that the whole message is within its bounds
    rest = [rows.sorted_out(line, words) for words in below]
    kinds = {row.kind for row in rest}
    if Is.ITEM not in kinds or Is.TERMS in kinds:
        return bills.bill(line)
    currency, first = _one_currency(line), rows.sorted_out(line, top, is_first=True)
    is_item = first.kind is Is.ITEM
    heads_items = first.kind is Is.NAMES and (Is.NAMES in kinds or first.text.endswith(":"))
    if heads_items or (is_item and (line.command.starts_below or _is_a_share(line, first))):
        return [_itemised(line, [first, *rest], currency)]
    try:
        return [_itemised(line, [replace(first, kind=Is.HEAD), *rest], currency, is_item)]
    except _FirstIsAnItemError:
        return [_itemised(line, [first, *rest], currency)]


def refund(line: Line) -> list[Draft]:
    (draft,) = split(line)
    original = draft.original and replace(draft.original, amount=-abs(draft.original.amount))
    return [replace(draft, amount=-abs(draft.money.amount), original=original)]


def _itemised(
    line: Line, typed: Sequence[Row], currency: str | None, first_may_be_item: bool = False
) -> Draft:
    typed = list(layouts.under_names(line, layouts.by_name(line, typed)))
    layouts.check_priced(line, typed)
    head = line.part([word for row in typed if row.kind is Is.HEAD for word in row.words], "")
    head.given_currency = currency
    (draft,) = bills.bill(head, Draft(Kind.EXPENSE, head.currency, 0, assumed_currency=True))
    assert draft.bill is not None
    line.phrases = head.phrases
    tally, given = _added_up(line, typed, draft, draft.bill), abs(draft.money.amount)
    if first_may_be_item and given != tally.total and tally.lacks(given):
        raise _FirstIsAnItemError
    (given, is_tip), items = tally.stated_total(given), list(tally.items)
    if given and given != tally.total and not is_tip:
        items += _for_the_gap(tally, given, draft.bill, first_may_be_item)
    if tally.subtotal <= 0 or (tally.total <= 0 and not given):
        raise Misread(_("The items come to nothing, or less."))
    amount = (given or tally.total) * (-1 if draft.money.amount < 0 else 1)
    return replace(
        draft,
        amount=amounts.bounded(line, amount, draft.currency),
        assumed_currency=draft.assumed_currency and currency is None,
        bill=replace(draft.bill, items=tuple(items), extras=tuple(tally.extras)),
        note=draft.note or clip(", ".join(item.name for item in items if item.name), _MAX_LISTED),
    )


def _added_up(line: Line, typed: Sequence[Row], whole: Draft, terms: Bill) -> Tally:
    tally = Tally(line, whole.currency)
    for row in typed:
        kind = tally.kind_of_bare(row) if row.kind is Is.BARE else row.kind
        if kind is Is.ITEM:
            tally.add_item(row, _item(line, row, whole, terms))
        elif kind is Is.EXTRA:
            tally.add_extra(row)
        elif kind in rows.SUMS:
            tally.add_sum(replace(row, kind=kind))
    return tally


def _is_a_share(line: Line, row: Row) -> bool:
    """As in `@bob 20`."""
    first = rows.own_line(line, row.words).phrases[0]
    return bool(first.name) and first.following(Sense.EQUALS, Sense.COLON).is_a(Form.AMOUNT)


def _one_currency(line: Line) -> str | None:
    named = {each.figure.currency for each in line.phrases if each.figure} - {None}
    if len(named) > 1:
        raise Misread(_("Give all the shares in the bill's currency."))
    return next(iter(named), None)


def _item(line: Line, row: Row, whole: Draft, terms: Bill) -> Item:
    """It is read like a bill of its own, in which "everyone" is those who share the whole."""
    part = rows.own_line(line, row.words)
    everyone = Bill((), terms.sharers, (), standing=terms.standing)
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
    amount = draft.money.amount
    amount *= -1 if amount > 0 and not is_for_all and _is_discount(line, row) else 1
    return Item(clip(draft.note, MAX_NAME), amount, () if is_for_all else draft.bill.named)


def _is_discount(line: Line, row: Row) -> bool:
    """One that is somebody's own, as in `discount 3 @bob`."""
    part = rows.own_line(line, row.words)
    words = [each for each in part.phrases if each.is_word and not each.name]
    off = [
        e for e in words if e.means(Sense.MINUS) and not (e.means(Sense.WITHOUT) and e.after.name)
    ]
    if len([each for each in part.phrases if each.figure]) > 1:
        return False  # it has come off the line's own price
    if off and all(each.means(Sense.MINUS, Sense.FOR) for each in words):
        return True
    may_be = off or cues.find(part.words, "rows", "unclear")
    return bool(may_be) and part.choose("discount", ["off", "item"], row.text) == "off"


def _for_the_gap(tally: Tally, given: int, terms: Bill, first_may_be_item: bool) -> list[Item]:
    """A gap that gets no item of its own is spread. It may also be that no total was given."""
    total, has_names = tally.total, [bool(item.parts) for item in tally.items]
    options = ["spread", *(["all"] if given > total else [])]
    options += ["payer"] if given > total and all(has_names) else []
    if first_may_be_item:
        is_near = 3 * abs(given - total) <= total or any(has_names)
        options.insert(len(options) if is_near else 0, "item")
    choice = tally.line.choose(f"items {given - total}", options, tally.mismatch(total, given))
    if choice == "item":
        raise _FirstIsAnItemError
    rest = Item("", given - total, terms.payers if choice == "payer" else ())
    return [] if choice == "spread" else [rest]
