"""The amount in /edit: a new one, `50 -> 54`, `10 less`, or only a currency."""

from dataclasses import replace
from fractions import Fraction

from bot.drafts import Draft
from bot.errors import Misread, Refusal
from bot.grammar import amounts, bills, cues, details, extras, numbers, prices, rewording, scanning
from bot.grammar.lexicon import Sense
from bot.grammar.line import Line
from bot.grammar.phrases import Form, Phrase, any_offers, quoted, take
from bot.i18n import _
from bot.wording.money import money
from core import rewriting

_CHARGES = (Sense.TIP, Sense.FEE)


def drop_old_amount(line: Line, old: Draft) -> None:
    """As in `from 50 to 54` and `54 not 50`. If it is not the entry's, it may be another's."""
    figures = [each for each in prices.free_figures(line) if each.is_a(Form.AMOUNT)]
    if len(figures) != 2:
        return
    one, other = figures
    between = [word for each in one.through(other)[1:-1] for word in each.words]
    link = [word for word in between if word.text != ","]
    if link and cues.leading(link, "edits", "to") == link:
        lead = one.before.words
        is_lead = cues.leading(lead, "calendar", "since") or cues.leading(lead, "edits", "instead")
        gone, words = one, [*(lead if is_lead else ()), *between]
    elif link and cues.leading(link, "edits", "instead") == link:
        gone, words = other, between
    else:
        return
    if gone.size * 10 ** line.group.exponent(old.currency) != abs(old.money.amount):
        line.confirm(quoted(*one.through(other)))
    line.drop([*gone.words, *words])
    scanning.scan(line)


def priced(line: Line, old: Draft) -> Draft:
    """Without a currency the entry keeps its own. A currency alone keeps the figure."""
    if prices.has_price(line):
        return _with_figure(line, old)
    free = [each for each in line.phrases if not (each.taken or rewording.is_small(each))]
    if len(free) == 1 and free[0].currency and (code := free[0].currency.meant(old.currency)):
        take(*free)
        return old if code == old.currency else _in_currency(line, old, code)
    if garbled := next((each for each in free if each.is_a(Form.GARBLED)), None):
        raise amounts.unreadable(garbled)
    return old


def _with_figure(line: Line, old: Draft) -> Draft:
    figure, *more = prices.free_figures(line)
    ways = ["set"] if more else _ways(line, figure, old)
    bill = line.earlier and line.earlier.bill
    if bill and bill.items and (ways[0] != "set" or rewording.left_over(line, old.note)):
        raise Refusal(
            _("To change an item or a tip, edit its message, or /undo it and send it anew.")
        )
    way = line.choose("amount", ways, line.command.text[:40]) if ways[1:] else ways[0]
    if way in ("more", "less"):
        if any(each.name for each in line.phrases) and not ways[1:]:
            line.confirm(line.command.text[:40])  # it may be that person's alone
        return _moved(line, old, figure, 1 if way == "more" else -1)
    if way == "note":
        return old
    if "/" in figure.text and details.is_date(figure):
        line.confirm(quoted(figure))
    new = prices.take_price(line, old.kind, _heads(old))
    if any_offers(line.phrases, *_CHARGES):  # "with tip" is no new note
        take(*(e for e in line.phrases if e.offers(*_CHARGES, Sense.WITH, Sense.INCLUDED)))
    amount = -abs(new.money.amount) if old.money.amount < 0 else new.money.amount
    if new.assumed_currency:
        return replace(old, amount=amount)
    relabelled = _in_currency(line, replace(old, amount=0), new.currency)
    return replace(relabelled, amount=amount, original=new.original or relabelled.original)


def _ways(line: Line, figure: Phrase, old: Draft) -> list[str]:
    """Whether the one figure is the amount, a change of it, or a part of a new note."""
    free = [each for each in line.phrases if not each.taken]
    words = [word for each in free for word in each.words]
    before = [word for word in words if word.place < figure.words[0].place]
    if figure.size < 0:
        return ["set"] if old.money.amount < 0 else ["less", "set"]
    if cues.find(words, "edits", "less", "remove") or any_offers(free, Sense.MINUS):
        is_net = any_offers(free, Sense.WITH, Sense.INCLUDED) or figure.after.means(Sense.FILLER)
        return ["set", "less"] if is_net else ["less"]
    is_added = cues.find(before, "edits", "add") or figure.before.offers(Sense.PLUS)
    if is_added or cues.find(words, "edits", "more"):
        return ["more"]
    if any_offers(free, *_CHARGES) and not any_offers(
        free, Sense.WITH, Sense.WITHOUT, Sense.INCLUDED
    ):
        return ["more", "set"]
    if figure.before not in rewording.left_over(line, old.note):
        return ["set"]
    as_note = ["note"] if figure.figure and figure.figure.is_whole else []
    if figure.before.means(Sense.LABEL):
        return [*as_note, "set"]
    return ["set", *(["more"] if figure.before.means(Sense.THING) else []), *as_note]


def _moved(line: Line, old: Draft, figure: Phrase, sign: int) -> Draft:
    size = abs(old.money.amount)
    if figure.is_a(Form.PERCENT):
        change = size * extras.percentage(figure) / 100
    else:
        times = _heads(old) if any_offers(line.phrases, Sense.EACH) else 1
        change = Fraction(abs(amounts.take_amount(line, figure, old.currency))) * times
    size += sign * numbers.rounded(change)
    if size <= 0:
        raise Misread(_('"{text}" would leave nothing.', text=quoted(*line.phrases)))
    # What the change is for is no new note.
    cue = cues.find(line.words, "edits", "more", "less", "add", "remove")
    known = (*_CHARGES, Sense.PLUS, Sense.MINUS, Sense.EACH, Sense.THING, Sense.FOR, Sense.ON_TOP)
    take(figure, *(e for e in line.phrases if e.offers(*known) or set(e.words) & set(cue)))
    size = amounts.bounded(line, size, old.currency, figure)
    return replace(old, amount=size if old.money.amount > 0 else -size)


def _heads(old: Draft) -> Fraction:
    return bills.heads(old.bill) if old.bill else Fraction(1)


def _in_currency(line: Line, old: Draft, code: str) -> Draft:
    scale = line.group.scale(old.currency, code)
    try:
        amount = rewriting.scaled(old.money.amount, scale)
        bill = old.bill and rewriting.scaled_bill(old.bill, scale)
    except rewriting.UnfitError:
        shown = money(line.group, line.earlier.money if line.earlier else old.money)
        raise amounts.too_many_decimals(shown, code, line.group.exponent(code)) from None
    original = old.original if code == old.currency else None
    return replace(
        old, currency=code, amount=amount, bill=bill, original=original, assumed_currency=False
    )
