"""A bill with one item a line. The lines without a price say who paid, and who has the rest."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

from bot.basics.errors import Misread, Refusal
from bot.basics.i18n import _
from bot.basics.text import MAX_NAME, clip
from bot.conversation.command import joined
from bot.conversation.decisions import Meaning
from bot.drafts import percentages
from bot.drafts.draft import Draft
from bot.grammar.bill import bills
from bot.grammar.engine import keywords, scanning
from bot.grammar.engine.lexicon import Sense
from bot.grammar.engine.line import Line
from bot.grammar.engine.phrases import Phrase, any_offers, quoted, take
from bot.grammar.items import owners, rows
from bot.grammar.items.rows import Is, Row
from bot.grammar.items.totals import Totals
from bot.grammar.values import amounts, dates, extras, notes, people, prices
from bot.wording.money import money
from core.entries import Kind
from core.money import Money
from core.splits import Bill, Item, Part

_MAX_LISTED = 100  # letters of the items, where they stand in for a note


class _FirstIsAnItemError(Exception):
    """The first line's amount is no total, so the bill must be read again."""


def split(line: Line) -> list[Draft]:
    first, *rest = rows.typed(line.command.words)
    scanning.check_length(line)
    below = [rows.plain(line, words) for words in rest]
    kinds = {row.kind for row in below}
    if Is.ITEM not in kinds or Is.TERMS in kinds:
        return bills.bill(line)
    top = rows.plain(line, first)
    currency = _one_currency(line, [top, *below])
    if top.kind is Is.ITEM and (line.command.starts_below or rows.is_a_share(line, top)):
        return [_itemised(line, [top, *below], currency)]
    try:
        head = replace(top, kind=Is.HEAD)
        return [_itemised(line, [head, *below], currency, top.kind is Is.ITEM)]
    except _FirstIsAnItemError:
        return [_itemised(line, [top, *below], currency)]


def refund(line: Line) -> list[Draft]:
    (draft,) = split(line)
    original = draft.original and replace(draft.original, amount=-abs(draft.original.amount))
    return [replace(draft, amount=-abs(draft.money.amount), original=original)]


def _itemised(
    line: Line, typed: Sequence[Row], currency: str | None, first_may_be_item: bool = False
) -> Draft:
    arranged = owners.arranged(line, typed)
    head = line.part([word for row in arranged if row.kind is Is.HEAD for word in row.words], "")
    head.given_currency = currency
    (draft,) = bills.bill(head, Draft(Kind.EXPENSE, head.currency, 0, assumed_currency=True))
    assert draft.bill is not None
    line.phrases = head.phrases
    totals = Totals(line, draft.currency, is_in_head=bool(draft.amount))
    items, added = _charged(line, [e for e in arranged if e.kind is not Is.HEAD], draft, totals)
    subtotal = sum(item.amount for item in items)
    total = subtotal + sum(each.amount for each in added)
    draft = replace(draft, amount=_stated(line, draft, totals, total, first_may_be_item))
    assert draft.bill is not None
    if draft.amount and abs(draft.amount) != total and totals.explained != (draft.amount, total):
        items += _for_the_gap(line, draft, items, total, first_may_be_item and not totals.stated)
    if subtotal <= 0 or (total <= 0 and not draft.amount):
        raise Misread(_("The items come to nothing, or less."))
    days = (dates.take_day(rows.scanned(line, e.words)) for e in arranged if e.kind is Is.TOTAL)
    return replace(
        draft,
        amount=amounts.bounded(line, draft.amount or total, draft.currency),
        assumed_currency=draft.assumed_currency and currency is None,
        bill=replace(draft.bill, items=tuple(items), extras=tuple(added)),
        note=draft.note or clip(", ".join(item.name for item in items if item.name), _MAX_LISTED),
        day=draft.day or next(days, None),
    )


def _charged(
    line: Line, below: list[Row], whole: Draft, totals: Totals
) -> tuple[list[Item], list[Item]]:
    """The items and the extras. A percentage is of all the items, even those typed below it."""
    assert whole.bill is not None
    items: list[Item] = []
    later: list[Row] = []
    above: list[int] = []
    while below:
        row = below.pop(0)
        kind = totals.kind_of(row, above, below)
        if kind is Is.ITEM:
            items.append(item(line, row, whole))
            above.append(items[-1].amount)
        elif kind:
            later.append(replace(row, kind=kind))
            above.append(_extra(line, later[-1], items, whole).amount)
    added = [_extra(line, row, items, whole) for row in later]
    return items + [e for e in added if e.parts], [e for e in added if not e.parts]


def _stated(line: Line, head: Draft, totals: Totals, total: int, first_may_be_item: bool) -> int:
    """The total that the bill gives, or zero."""
    given = [each for each in dict.fromkeys([*totals.stated[::-1], head.money.amount]) if each]
    if not given[1:]:
        return given[0] if given else 0
    if first_may_be_item and head.money.amount + total == given[0]:
        raise _FirstIsAnItemError
    options = [*map(str, given), *(["item"] if first_may_be_item else [])]
    choice = line.choose(f"total {given}", options, _("There are several numbers."))
    if choice == "item":
        raise _FirstIsAnItemError
    return int(choice)


def _one_currency(line: Line, typed: Sequence[Row]) -> str | None:
    phrases = (each for row in typed for each in rows.seen(line, row.words).phrases)
    named = {each.figure.currency for each in phrases if each.figure} - {None}
    if len(named) > 1:
        raise Misread(_("Give all the shares in the bill's currency."))
    return next(iter(named), None)


def item(line: Line, row: Row, whole: Draft) -> Item:
    """A word that we don't know can only affect its own line, so just that is read without it."""
    found = _item(line, part := rows.own_line(line, row.words), row, whole)
    for word in scanning.unknown_words(part):
        trial = rows.own_line(line, row.words)
        trial.drop(each for each in trial.words if each.text == word)
        trial.meaning, trial.hints = Meaning(), []  # it must leave no trace
        with suppress(Refusal):
            if replace(_item(line, trial, row, whole), name=found.name) != found:
                line.unknown.append(word)
    return found


def _item(line: Line, part: Line, row: Row, whole: Draft) -> Item:
    """It is read like a bill of its own, in which "everyone" is those who share the whole."""
    terms = whole.terms
    sharers = tuple(map(terms.even_part, row.owners)) or terms.sharers
    if row.owners and _names_people(rows.scanned(line, row.words)):
        row, sharers = replace(row, owners=()), terms.sharers
    everyone = Bill((), sharers, (), standing=terms.standing)
    part.earlier, part.given_currency = (
        Draft(Kind.EXPENSE, whole.currency, bill=everyone),
        whole.currency,
    )
    (draft,) = bills.bill(part)
    assert draft.bill is not None
    if draft.currency != whole.currency or draft.original or whole.original:
        raise Misread(_("Give all the shares in the bill's currency."))
    if draft.bill.payers != (Part(line.roster.sender),):
        raise Misread(_("Say who paid on a line of its own."))
    is_for_all = draft.bill.left_out == () and set(draft.bill.named) == set(terms.sharers)
    parts = () if is_for_all and not row.owners else draft.bill.named
    return Item(clip(draft.note, MAX_NAME), draft.money.amount, parts)


def _names_people(part: Line) -> bool:
    is_for_all = any_offers(part.phrases, Sense.EVERYONE) or keywords.on_receipt(
        part.phrases, "shared"
    )
    if any(each.offers(Sense.WITH) and each.after.name for each in part.phrases):
        part.confirm(part.command.text)  # "with" adds the sender, who may not be its owner
    return bool(is_for_all) or any(map(keywords.is_sure_name, part.phrases))


def _extra(line: Line, row: Row, items: list[Item], whole: Draft) -> Item:
    """A tip, a tax or a discount. One that has parts is those people's own, and is not spread."""
    assert whole.bill is not None
    part = rows.scanned(line, row.words)
    figure, *more = prices.free_figures(part)
    if more:
        figure = [figure, *more][int(part.choose("which", ["0", "1"], quoted(figure, *more)))]
    bill = replace(whole.bill, items=tuple(items))
    members = [*row.owners, *(_named(part) if row.kind is Is.DISCOUNT else ())]
    base, percent = percentages.base(bill, members), extras.percent(figure)
    if percent is not None:
        amount = percentages.of(base, percent)
    else:
        amount = amounts.take_amount(part, figure, whole.currency)
    if percent is None and any_offers(part.phrases, Sense.EACH):
        members = members or [member for member, x in percentages.shares(bill).items() if x]
        amount *= len(members)
    sign = _sign(part, figure, amount)
    amount, percent = sign * abs(amount), percent and sign * percent
    if members and -amount > base:
        part.confirm(joined(row.words))  # more comes off than they had
    take(*(e for e in part.phrases if e.means(Sense.DASH, Sense.PLUS, Sense.EACH)))
    return Item(clip(notes.note(part), MAX_NAME), amount, tuple(map(Part, members)), percent)


def _named(part: Line) -> list[int]:
    names = list(filter(keywords.is_sure_name, part.phrases))
    if any(each.before.offers(Sense.WITHOUT, Sense.NOT) for each in names):
        raise Misread(_('I don\'t understand "{text}" here.', text=quoted(*part.phrases)))
    take(*(each.before for each in names if each.before.offers(Sense.FOR, Sense.AND)))
    return list(dict.fromkeys(people.resolve(part, each) for each in names))


def _sign(part: Line, figure: Phrase, amount: int) -> int:
    """1 for what is added, -1 for what comes off, and 0 for what the items include already."""
    phrases = part.phrases
    has_minus = amount < 0 or (figure.glued and figure.before.means(Sense.DASH))
    signs = ["-1"] if has_minus or rows.discount_words(phrases) else ["1"]
    if any_offers(phrases, Sense.INCLUDED):
        signs = [*signs, "0"] if any_offers(phrases, Sense.NOT) else ["0"]
    elif signs == ["1"] and not any_offers(phrases, *rows.EXTRAS, Sense.PLUS):
        signs = ["1", "-1"]
    return int(part.choose("sign", signs, part.command.text) if signs[1:] else signs[0])


def _for_the_gap(
    line: Line, draft: Draft, items: list[Item], total: int, first_may_be_item: bool
) -> list[Item]:
    """Asks what becomes of a difference between the total and the items.

    It can be spread, or be an item of its own. Or the first line had no total, and is an item too.
    """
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
