"""What /edit does to a bill's items, which are never lost or left behind without a word."""

import re
from collections.abc import Collection, Sequence
from dataclasses import replace

from bot.basics.errors import Misread
from bot.basics.i18n import _
from bot.basics.text import MAX_NAME, clip
from bot.drafts.draft import Draft
from bot.grammar.edit import note_edits
from bot.grammar.engine import keywords, numbers
from bot.grammar.engine.lexicon import Sense
from bot.grammar.engine.line import Line
from bot.grammar.engine.phrases import Form, Phrase, quoted, take
from bot.grammar.items import itemised, rows
from bot.grammar.items.rows import Is, Row
from bot.grammar.values import amounts, extras, prices
from core.splits import Bill, Item, Part, Way


def take_item(line: Line, old: Draft, bill: Bill, *, adds: bool) -> Draft | None:
    """`pasta 16` gives an item a new price, and `add dessert 6 dan` is one more."""
    figures, rest = prices.free_figures(line), note_edits.left_over(line)
    words = [each for each in rest if each.is_word and not keywords.is_sure_name(each)]
    is_even = all(part.way is Way.WEIGHT for part in bill.sharers)
    has_names = any(map(keywords.is_sure_name, rest))
    if not (bill.items or (adds and has_names and is_even)) or not prices.has_price(line):
        return None
    is_change = keywords.of_edit(line.phrases, "more", "less") or any(
        each.means(*rows.EXTRAS, Sense.PAID, Sense.EACH) for each in words
    )
    if figures[1:] or not figures[0].is_a(Form.AMOUNT) or not words or is_change:
        return None
    fitting = [n for n, e in enumerate(bill.items) if note_edits.repeat_the_note(words, e.name)]
    is_title = note_edits.repeat_the_note(words, old.note)
    if is_title and not (fitting or adds or has_names):
        return None
    options = ["new"] if adds else [*map(str, fitting)] or ["new", "other"]
    options += ["new"] if fitting and has_names and not adds else []
    choice = line.choose("item", options, quoted(*rest)) if options[1:] else options[0]
    if choice == "other":
        return None
    typed = tuple(word for each in line.phrases if not each.taken for word in each.words)
    new, own = itemised.item(line, Row(typed, Is.ITEM), old), list(bill.items)
    take(*line.phrases)
    if choice == "new":
        whole = [Item(clip(old.note, MAX_NAME), abs(old.money.amount))]
        return _with_items(line, old, [*(own or whole), new])
    was = own[int(choice)]
    own[int(choice)] = Item(was.name, new.amount, new.parts or was.parts)
    return _with_items(line, old, own)


def take_off(line: Line, old: Draft, bill: Bill) -> Draft | None:
    """`remove wine` and `no tip`."""
    orders = keywords.of_edit(line.phrases, "remove", "delete")
    denials = [e for e in line.phrases if e.offers(Sense.WITHOUT, Sense.NOT) and e not in orders]
    if denials[1:] or (denials and orders):  # "don't remove the tip"
        return None
    orders += denials
    words = [each for each in note_edits.left_over(line) if each not in orders]
    if not (orders and words) or any(each.figure or each.name for each in words):
        return None
    if (found := _line_named(line, words, (*bill.items, *bill.extras))) is None:
        return None
    take(*line.phrases)
    if (place := found - len(bill.items)) >= 0:
        return _with_extra(line, old, place, None)
    return _with_items(line, old, [each for n, each in enumerate(bill.items) if n != found])


def take_extra(line: Line, old: Draft, bill: Bill, *, adds: bool) -> Draft | None:
    """`tip 15%` takes the place of the tip that the bill has."""
    figures = prices.free_figures(line)
    words = [each for each in note_edits.left_over(line) if each not in figures]
    if adds or len(figures) != 1 or not words or figures[0].text[0] in "+-":
        return None
    if (place := _line_named(line, words, bill.extras)) is None:
        return _take_own_discount(line, old, words, figures[0])
    if figures[0].is_a(Form.PERCENT):
        size = extras.percent_of(_sum(bill.items), figures[0])
    else:
        size = abs(amounts.take_amount(line, figures[0], old.currency))
    take(*line.phrases)
    name = quoted(*words) + (f" {figures[0].text}" if figures[0].is_a(Form.PERCENT) else "")
    new = Item(name, -size if bill.extras[place].amount < 0 else size)
    return _with_extra(line, old, place, new if size else None)


def _take_own_discount(
    line: Line, old: Draft, words: Sequence[Phrase], figure: Phrase
) -> Draft | None:
    """One person's discount is an item of theirs."""
    assert old.bill is not None
    own = list(old.bill.items)
    discounts = [n for n, item in enumerate(own) if item.amount < 0]
    found = _line_named(line, words, [own[n] for n in discounts])
    if found is None or not figure.is_a(Form.AMOUNT):
        return None
    place = discounts[found]
    own[place] = replace(own[place], amount=-abs(amounts.take_amount(line, figure, old.currency)))
    take(*line.phrases)
    return _with_items(line, old, own)


def _line_named(line: Line, words: Sequence[Phrase], lines: Sequence[Item]) -> int | None:
    fitting = [str(n) for n, e in enumerate(lines) if note_edits.repeat_the_note(words, e.name)]
    if fitting[1:]:
        return int(line.choose("line", fitting, quoted(*words)))
    return int(fitting[0]) if fitting else None


def _with_extra(line: Line, old: Draft, place: int, new: Item | None) -> Draft:
    assert old.bill is not None
    was = old.bill.extras
    kept = (*was[:place], *filter(None, [new]), *was[place + 1 :])
    return _with_lines(line, old, replace(old.bill, extras=kept), _sum(kept) - _sum(was))


def with_own_item(line: Line, old: Draft, bill: Bill, own: Part) -> Draft | None:
    """`@cat=6` may be what Cat's items cost. None if it is her share of an even bill instead."""
    cause = _("That bill has items. Change this person's, or drop them all?")
    places = [n for n, item in enumerate(bill.items) if _is_only_of(line, item, {own.member})]
    if line.choose("items", ["own", "drop"], cause) == "drop":
        return None
    name = clip(", ".join(filter(None, (bill.items[n].name for n in places))), MAX_NAME)
    others = [item for n, item in enumerate(bill.items) if n not in places]
    return _with_items(line, old, [*others, Item(name, own.figure, (Part(own.member),))])


def without(line: Line, old: Draft, out: Collection[int]) -> Draft:
    """Items that were theirs alone go to the others, or off the bill."""
    assert old.bill is not None
    owner = line.roster.owner
    theirs = [item for item in old.bill.items if _is_only_of(line, item, out)]
    kept = [
        replace(item, parts=tuple(part for part in item.parts if owner(part.member) not in out))
        for item in old.bill.items
    ]
    rest = [new for new, was in zip(kept, old.bill.items, strict=True) if was not in theirs]
    if theirs and rest:
        cause = _("What becomes of the items of those who are out?")
        choice = line.choose("their items", ["off", "spread", "shared"], cause)
        if choice == "off":
            return _with_items(line, old, rest)
        kept = rest if choice == "spread" else kept
    return replace(old, bill=replace(old.bill, items=tuple(kept)))


def _is_only_of(line: Line, item: Item, members: Collection[int]) -> bool:
    return bool(item.parts) and all(line.roster.owner(p.member) in members for p in item.parts)


def _with_items(line: Line, old: Draft, new: list[Item]) -> Draft:
    """The total changes by as much as they and their percentages do."""
    assert old.bill is not None
    before, after = _sum(old.bill.items) or abs(old.money.amount), _sum(new)
    added = tuple(_following(each, before, after) for each in old.bill.extras)
    change = after - before + _sum(added) - _sum(old.bill.extras)
    return _with_lines(line, old, replace(old.bill, items=tuple(new), extras=added), change)


def _with_lines(line: Line, old: Draft, bill: Bill, change: int) -> Draft:
    size = abs(old.money.amount) + change
    if min(size, _sum(bill.items)) <= 0:
        raise Misread(_("The items come to nothing, or less."))
    amount = amounts.bounded(line, size if old.money.amount > 0 else -size, old.currency)
    return replace(old, amount=amount, bill=bill)


def _sum(lines: Sequence[Item]) -> int:
    return sum(each.amount for each in lines)


def _following(extra: Item, before: int, after: int) -> Item:
    """A percentage is kept only in its name, and counts if it explains the amount."""
    found = re.search(r"(\d[\d.,]*) ?%", extra.name)
    for percent in numbers.readings(found[1]).values() if found else ():
        if numbers.rounded(before * percent / 100) == abs(extra.amount):
            size = numbers.rounded(after * percent / 100)
            return replace(extra, amount=size if extra.amount > 0 else -size)
    return extra
