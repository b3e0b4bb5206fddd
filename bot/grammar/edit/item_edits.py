"""What /edit does to a bill's items, which are never lost or left behind without a word."""

from collections.abc import Collection, Sequence
from dataclasses import replace

from bot.basics.i18n import _
from bot.basics.text import MAX_NAME, clip
from bot.drafts import changes
from bot.drafts.draft import Draft
from bot.grammar.edit import note_edits
from bot.grammar.engine import keywords
from bot.grammar.engine.lexicon import Sense
from bot.grammar.engine.line import Line
from bot.grammar.engine.phrases import Form, Phrase, quoted, take
from bot.grammar.items import itemised, rows
from bot.grammar.items.rows import Is, Row
from bot.grammar.values import amounts, extras, prices
from core.splits import Item, Part, Way


def take_item(line: Line, old: Draft, *, adds: bool) -> Draft | None:
    """`pasta 16` gives an item a new price, and `add dessert 6 dan` is one more."""
    bill, figures, rest = old.terms, prices.free_figures(line), note_edits.left_over(line)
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
        return changes.with_items(old, [*(own or whole), new])
    was = own[int(choice)]
    own[int(choice)] = (
        replace(new, name=was.name) if new.parts else changes.repriced(was, new.amount)
    )
    return changes.with_items(old, own)


def take_off(line: Line, old: Draft) -> Draft | None:
    """`remove wine` and `no tip`."""
    bill, orders = old.terms, keywords.of_edit(line.phrases, "remove", "delete")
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
        return _with_extra(old, place, None)
    return changes.with_items(old, [each for n, each in enumerate(bill.items) if n != found])


def take_extra(line: Line, old: Draft, *, adds: bool) -> Draft | None:
    """`tip 15%` takes the place of the tip that the bill has."""
    bill, figures = old.terms, prices.free_figures(line)
    words = [each for each in note_edits.left_over(line) if each not in figures]
    if adds or len(figures) != 1 or not words or figures[0].text[0] in "+-":
        return None
    if (place := _line_named(line, words, bill.extras)) is None:
        return _take_own_discount(line, old, words, figures[0])
    name = quoted(*words) + (f" {figures[0].text}" if figures[0].is_a(Form.PERCENT) else "")
    new = extra(line, name, figures[0], -1 if bill.extras[place].amount < 0 else 1)
    take(*line.phrases)
    return _with_extra(old, place, new if new.amount or new.percent else None)


def extra(line: Line, name: str, figure: Phrase, sign: int) -> Item:
    """A percentage gets its amount once it is on the bill."""
    if (percent := extras.percent(figure)) is not None:
        return Item(name, 0, percent=sign * percent)
    return Item(name, sign * abs(amounts.take_amount(line, figure, line.currency)))


def _take_own_discount(
    line: Line, old: Draft, words: Sequence[Phrase], figure: Phrase
) -> Draft | None:
    """One person's discount is an item of theirs."""
    own = list(old.terms.items)
    discounts = [n for n, item in enumerate(own) if item.amount < 0]
    found = _line_named(line, words, [own[n] for n in discounts])
    if found is None or not figure.is_a(Form.AMOUNT):
        return None
    place = discounts[found]
    own[place] = changes.repriced(own[place], -abs(amounts.take_amount(line, figure, old.currency)))
    take(*line.phrases)
    return changes.with_items(old, own)


def _line_named(line: Line, words: Sequence[Phrase], lines: Sequence[Item]) -> int | None:
    fitting = [str(n) for n, e in enumerate(lines) if note_edits.repeat_the_note(words, e.name)]
    if fitting[1:]:
        return int(line.choose("line", fitting, quoted(*words)))
    return int(fitting[0]) if fitting else None


def _with_extra(old: Draft, place: int, new: Item | None) -> Draft:
    was = old.terms.extras
    return changes.with_extras(old, (*was[:place], *filter(None, [new]), *was[place + 1 :]))


def with_own_item(line: Line, old: Draft, own: Part) -> Draft | None:
    """`@cat=6` may be what Cat's items cost. None if it is her share of an even bill instead."""
    bill = old.terms
    cause = _("That bill has items. Change this person's, or drop them all?")
    places = [n for n, item in enumerate(bill.items) if _is_only_of(line, item, {own.member})]
    if line.choose("items", ["own", "drop"], cause) == "drop":
        return None
    name = clip(", ".join(filter(None, (bill.items[n].name for n in places))), MAX_NAME)
    others = [item for n, item in enumerate(bill.items) if n not in places]
    return changes.with_items(old, [*others, Item(name, own.figure, (Part(own.member),))])


def without(line: Line, old: Draft, out: Collection[int]) -> Draft:
    """Items that were theirs alone go to the others, or off the bill."""
    theirs = [item for item in old.terms.items if _is_only_of(line, item, out)]
    others = [item for item in old.terms.items if item not in theirs]
    if theirs and others:
        cause = _("What becomes of the items of those who are out?")
        choice = line.choose("their items", ["off", "spread", "shared"], cause)
        if choice == "off":
            old = changes.with_items(old, others)
        elif choice == "spread":
            old = changes.spreading(old, theirs)
    return changes.off_the_items(old, line.roster.accounts_of(*out))


def _is_only_of(line: Line, item: Item, members: Collection[int]) -> bool:
    return bool(item.parts) and all(line.roster.owner(p.member) in members for p in item.parts)
