"""A figure in /edit: the new total, something to add or take off, an item, or a part of a note."""

from dataclasses import replace
from fractions import Fraction

from bot.basics.errors import Misread
from bot.basics.i18n import _
from bot.basics.text import MAX_NAME, clip
from bot.drafts import changes, percentages
from bot.drafts.draft import Draft
from bot.grammar.bill import bills
from bot.grammar.edit import item_edits, note_edits
from bot.grammar.engine import keywords
from bot.grammar.engine.lexicon import Sense
from bot.grammar.engine.line import Line
from bot.grammar.engine.phrases import Form, Phrase, any_offers, quoted, take
from bot.grammar.values import amounts, details, notes, prices
from bot.wording.money import money
from core import rewriting
from core.money import rounded
from core.splits import Item

_EXTRAS = (Sense.TIP, Sense.FEE)
_WITHIN = (Sense.INCLUDED, Sense.WITH)
_LINKS = (Sense.WITHOUT, Sense.TO, Sense.FOR, Sense.FILLER)


def take_old_amount(line: Line, old: Draft) -> None:
    """In `not 100 but 80` and `57 -> 60`, the figure that is denied is the present amount."""
    figures = prices.free_figures(line)
    if len(figures) != 2:
        return
    size = Fraction(abs(old.money.amount), 10 ** line.group.exponent(old.currency))
    links = keywords.of_edit(line.phrases, "instead", "but")
    instead = keywords.of_edit(line.phrases, "instead")
    for figure in (each for each in figures if abs(each.size) == size):
        between = figures[0].through(figures[1])[1:-1]
        leads_on = bool(keywords.of_edit(between, "becomes")) or any(e.key in ">→" for e in between)
        is_denied = figure.before.offers(Sense.NOT) or figure.before in instead
        if is_denied or (leads_on and figure is figures[0]):
            lead = figure.before
            take(figure, *links, lead if not lead.name else None)
            take(*(e for e in between if not e.is_word or e.means(*_LINKS)))
            return


def priced(line: Line, old: Draft, *, adds: bool) -> Draft:
    """The entry with the line's price. `54` keeps its currency, and `USD` keeps its figure."""
    if not prices.has_price(line):
        return _relabelled(line, old)
    options = _options(line, old, adds=adds)
    text = quoted(*(each for each in line.phrases if not each.taken))
    choice = line.choose("price", options, text) if options[1:] else options[0]
    if choice == "note":
        return note_edits.with_rest_as_note(line, old)
    if choice in ("total", "just total"):
        draft = _with_total(line, old)
        take(*(line.phrases if choice == "just total" else ()))  # its words are no new note
        return draft
    return _changed_by(line, old, 1 if choice == "add" else -1)


def _options(line: Line, old: Draft, *, adds: bool) -> list[str]:
    figure, *others = prices.free_figures(line)
    more, less = _direction_words(line)
    rest = [each for each in note_edits.left_over(line) if not each.figure]
    words = [e for e in rest if e not in (*more, *less) and not e.means(Sense.EACH)]
    are_extras = all(each.means(*_EXTRAS, *_WITHIN, Sense.TIMES) for each in words)
    is_sum = figure.figure is not None and "+" in figure.figure.tokens[1:]
    if others or is_sum or (are_extras and any_offers(words, *_WITHIN) and not (more or less)):
        return ["total"] if not words else ["just total"] if are_extras else ["total", "note"]
    if less:
        return ["subtract", "total", "note"] if words else ["subtract"]
    if adds or more or figure.text[0] == "+":
        return ["add"] if are_extras else ["add", "total", "note"]
    return _without_direction(line, old, figure, words)


def _without_direction(line: Line, old: Draft, figure: Phrase, words: list[Phrase]) -> list[str]:
    is_extra = any_offers(words, *_EXTRAS)
    if figure.size < 0 or (figure.glued and figure.before.means(Sense.DASH)):
        return ["subtract", "total"]
    if figure.is_a(Form.PERCENT):
        return ["add", "note"] if is_extra else ["note", "add", "subtract"]
    if is_extra:
        return ["add", "just total", "note"]
    if not words or note_edits.repeat_the_note(words, old.note):
        return ["total"]
    if figure.before.offers(Sense.LABEL):
        return ["note", "just total", "total"]
    starts = figure.before.means(Sense.EDGE) and not details.is_count(figure, 9)
    if starts and note_edits.are_a_note(line, words):
        return ["total"]  # as /split would have it
    return ["total", "just total", "add", "subtract", "note"]


def _direction_words(line: Line) -> tuple[list[Phrase], list[Phrase]]:
    free = [each for each in line.phrases if not each.taken]
    more = [each for each in free if each.offers(Sense.PLUS, Sense.ON_TOP)]
    less = [each for each in free if each.offers(Sense.MINUS)]
    return (
        more + keywords.of_edit(line.phrases, "more"),
        less + keywords.of_edit(line.phrases, "less", "remove"),
    )


def _with_total(line: Line, old: Draft) -> Draft:
    new = prices.take_price(line, old.kind, bills.heads(old.bill) if old.bill else 1)
    amount = -abs(new.money.amount) if old.money.amount < 0 else new.money.amount
    if new.assumed_currency:
        return changes.with_total(old, amount)
    parts = (*old.bill.payers, *old.bill.sharers) if old.bill else ()
    if new.currency != old.currency and any(e.is_sum for e in parts):
        line.confirm(line.command.text)  # people's own sums keep their figures
    # The old total goes first, since it may have decimals that the new currency lacks.
    unpriced = old if new.currency == old.currency else changes.with_total(old, 0)
    draft = changes.with_total(_in_currency(line, unpriced, new.currency), amount)
    return replace(draft, original=new.original or draft.original)


def _changed_by(line: Line, old: Draft, sign: int) -> Draft:
    """The words say why, so they are no new note. On a bill with items, they name an extra."""
    extra = item_edits.extra(line, "", prices.free_figures(line)[0], sign)
    size = abs(old.money.amount)
    if extra.percent is not None:
        extra = _of_the_total(line, old, extra, extra.percent)
    elif old.bill and any_offers(line.phrases, Sense.EACH):
        extra = replace(extra, amount=rounded(extra.amount * bills.heads(old.bill)))
    if size + extra.amount <= 0:
        raise Misread(
            _("That would leave nothing of {amount}.", amount=money(line.group, old.money))
        )
    take(*(each for words in _direction_words(line) for each in words))
    extra = replace(extra, name=clip(notes.note(line), MAX_NAME))
    take(*line.phrases)
    if old.bill and old.bill.items:
        return changes.with_extras(old, (*old.bill.extras, extra))
    return changes.raised_by(old, extra.amount)


def _of_the_total(line: Line, old: Draft, extra: Item, percent: int) -> Item:
    """`50% off` is half of the whole bill. Only a tip or a fee is a percentage of the items."""
    size = abs(old.money.amount)
    if old.bill and (any_offers(line.phrases, *_EXTRAS) or percentages.base(old.bill) == size):
        return replace(extra, amount=percentages.of(percentages.base(old.bill) or size, percent))
    return Item(extra.name, percentages.of(size, percent))


def _relabelled(line: Line, old: Draft) -> Draft:
    free = [each for each in line.phrases if not each.taken]
    if garbled := next((each for each in free if each.is_a(Form.GARBLED)), None):
        raise amounts.unreadable(garbled)
    named = [(e, code) for e in free if e.currency and (code := e.currency.meant(old.currency))]
    if not named:
        return old
    named.sort(key=lambda each: each[0].before.offers(Sense.NOT))  # euros, not dollars
    word, code = named[0]
    denied = [
        e
        for other, _code in named[1:]
        for e in (other, other.before)
        if other.before.offers(Sense.NOT)
    ]
    rest = [
        e
        for e in note_edits.left_over(line)
        if e not in (word, *denied) and not e.means(Sense.PAID)
    ]
    if rest and line.choose("currency", ["currency", "note"], quoted(word)) == "note":
        return old
    take(word, *denied, *(each for each in free if each.means(Sense.PAID)))
    return _in_currency(line, old, code)


def _in_currency(line: Line, old: Draft, code: str) -> Draft:
    try:
        return changes.in_currency(old, code, line.group.scale(old.currency, code))
    except rewriting.UnfitError:
        shown = money(line.group, line.earlier.money if line.earlier else old.money)
        raise amounts.too_many_decimals(shown, code, line.group.exponent(code)) from None
