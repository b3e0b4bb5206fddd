"""Which of a line's figures make its price, and how: one of them, their sum, or a product."""

import re
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction

from bot.basics.errors import Misread, NoAmount
from bot.basics.i18n import _
from bot.drafts.draft import Draft
from bot.grammar.engine import keywords, lexicon
from bot.grammar.engine.lexicon import Sense
from bot.grammar.engine.line import Line
from bot.grammar.engine.phrases import Form, Phrase, any_offers, quoted, take
from bot.grammar.values import alternatives, amounts, details, extras
from bot.grammar.values.alternatives import MAX_OFFERED, Terms
from core.entries import Kind
from core.money import Money, rounded
from core.splits import Exact


def free_figures(line: Line) -> list[Phrase]:
    """Those that could be money, and have no other meaning yet."""
    found = [each for each in line.phrases if each.figure and not each.taken]
    found = [
        each for each in found if not each.is_a(Form.INERT, Form.GARBLED) and not _is_formula(each)
    ]
    # A small number in words is a count, wherever there is anything else.
    found = [each for each in found if not _is_small_word(each)] or found
    return [each for each in found if not each.was_note] or found


def has_price(line: Line) -> bool:
    """`3 Nov`, `2 nights` and `two beers` are none."""
    return any(
        not (details.is_measure(each) or _is_small_word(each) or each.was_note)
        for each in free_figures(line)
    )


def from_photo(line: Line) -> Draft | None:
    """The receipt's total, in the currency that the line names, and with any tip that it adds."""
    if (printed := line.command.decisions.printed_total) is None:
        return None
    line.given_currency = printed.currency
    added = extras.find(line, free_figures(line), is_priced=True)
    named = amounts.take_currency(line, [])  # a tip's own says nothing of the receipt's
    currency = named or printed.currency
    amount = rounded(printed.amount * line.group.scale(printed.currency, currency))
    amount += extras.take_all(line, added, amount, currency)
    if amounts.bounded(line, amount, currency, *added) <= 0:
        raise Misread(_("The amount must be more than zero."))
    return Draft(Kind.EXPENSE, currency, amount, assumed_currency=named is None)


def leaves_total_to_photo(line: Line) -> bool:
    """Beside a receipt, `3 ways`, `for 3` and `+5 tip` are no total."""
    if not (line.command.photo and line.command.name == "split") or line.is_item:
        return False
    return all(
        _counts(each) or extras.may_be_one(each) or _is_for_so_many(each)
        for each in free_figures(line)
    )


def _is_for_so_many(phrase: Phrase) -> bool:
    return phrase.before.means(Sense.FOR, Sense.WITH) and details.is_count(phrase, 12)


def _counts(phrase: Phrase) -> bool:
    """Whether a number counts something, as in `3 ways` and `hotel 2 nights`.

    In `12 day pass` it is likelier the price.
    """
    is_few = phrase.size < 10 or phrase.after.offers(Sense.PEOPLE)
    stands_out = phrase.before.is_word or (is_few and phrase.after.after.means(Sense.BREAK))
    return stands_out and details.is_count(phrase, 31) and details.is_measure(phrase)


def take_price(line: Line, kind: Kind, heads: Exact) -> Draft:
    """A draft that says only how much. A price "each" is for so many `heads`."""
    figures = free_figures(line)
    if not figures:
        raise no_amount(line)
    figures = _beside_its_date(line, figures)
    charged = _take_charged(line, figures)
    figures = [each for each in figures if each is not charged]
    added = extras.find(line, figures)
    terms = _terms(line, [each for each in figures if each not in added] or figures, heads)
    used = [phrase for phrase, _times in terms]
    if len(figures) == 1 and _counts(figures[0]):
        line.confirm(quoted(figures[0], figures[0].after))
    named = amounts.take_currency(line, [*used, *(each for each, sign in added.items() if sign)])
    currency = named or line.currency
    base = sum(amounts.take_amount(line, phrase, currency) * times for phrase, times in terms)
    amount = rounded(Fraction(base))
    amount += extras.take_all(line, added, amount, currency)
    check(line, kind, amounts.bounded(line, amount, currency, *used), used)
    draft = Draft(kind, currency, amount, assumed_currency=named is None)
    return _as_charged(line, draft, charged) if charged else draft


def _beside_its_date(line: Line, figures: list[Phrase]) -> list[Phrase]:
    """Without the 10 and the 2026 of `168 groceries 10 May 2026`, where that leaves one figure."""
    rest = [each for each in figures if not alternatives.is_of_a_date(each)]
    has_year = any(each.size > 2000 for each in figures if each not in rest)
    return rest if has_year and len(rest) == 1 and not line.is_item else figures


def _is_small_word(phrase: Phrase) -> bool:
    if any_offers([phrase.before, phrase.after], Sense.PLUS, Sense.TIP):
        return False
    return (
        phrase.is_a(Form.SPELT)
        and phrase.size < 10
        and not (phrase.figure and phrase.figure.currency)
    )


def _is_formula(phrase: Phrase) -> bool:
    """Whether a figure is of a spreadsheet formula in a note, as in `10 =1+1`.

    In `33 USD = 30` and `33USD=30`, the = leads to what a card was charged.
    """
    sign = phrase.before
    touches_one_side = sign.means(Sense.EQUALS) and phrase.glued and not sign.glued
    return touches_one_side and not (sign.before.figure and sign.before.figure.currency)


def no_amount(line: Line) -> NoAmount:
    left = [each for each in line.phrases if each.words and not each.taken]
    garbled = [each for each in left if each.figure] or [each for each in left if each.is_word]
    return NoAmount(amounts.unreadable(garbled[0]).cause if garbled else _("How much?"))


def _take_charged(line: Line, figures: Sequence[Phrase]) -> Phrase | None:
    """The figure after the = of `33 USD = 30`."""
    first = figures[0].figure
    for phrase in figures[1:]:
        is_foreign = first is not None and first.currency not in (None, line.currency)
        if phrase.before.offers(Sense.EQUALS) and (
            is_foreign or phrase.before.before is figures[0]
        ):
            take(phrase.before)
            return phrase
    return None


def _as_charged(line: Line, draft: Draft, charged: Phrase) -> Draft:
    currency = (charged.figure and charged.figure.currency) or line.currency
    amount = amounts.take_amount(line, charged, currency)
    if currency == draft.currency and amount == draft.amount:
        return draft  # a sum, and its result
    if currency == draft.currency:
        raise Misread(_("Before = goes the amount in another currency, as in 33 USD = 30."))
    check(line, draft.kind, amount, [charged])
    signed = abs(amount) if draft.money.amount > 0 else -abs(amount)
    original = Money(draft.money.amount, draft.currency)
    return replace(
        draft, currency=currency, amount=signed, original=original, assumed_currency=False
    )


def check(line: Line, kind: Kind, amount: int, used: list[Phrase]) -> None:
    first = used[0]
    if amount == 0:
        raise Misread(_('"{text}" is zero.', text=quoted(*used)))
    if amount < 0 and kind is not Kind.EXPENSE:
        raise Misread(_('"{text}" is negative.', text=quoted(*used)))
    if first.before.means(Sense.DASH) and first.before.before.means(Sense.EDGE):
        raise amounts.unreadable(first.before, first)
    # "pizza -60" may have a dash, and "12,5O for 2" may have lost its amount to a slip.
    earlier = line.phrases[: line.phrases.index(first)]
    is_bare = not (first.figure and first.figure.currency)
    garbled = next((each for each in earlier if each.is_a(Form.GARBLED) and is_bare), None)
    may_be_word = first.is_a(Form.SPELT) and is_bare and first.after.is_unknown
    may_be_dash = amount < 0 and first.before.is_word and not first.before.taken
    if garbled or may_be_word or may_be_dash or (is_bare and _is_numbered(first)):
        line.confirm(quoted(garbled or first))


def _is_numbered(figure: Phrase) -> bool:
    """As the 2 of `# 2`, `no. 2` and `#1-2`, which is hardly money."""
    lead = figure.before.before if figure.before.key in (".", "-") else figure.before
    is_glued = figure.glued and lead.key.startswith(("#", "№"))
    return is_glued or lead.key in ("#", "№", "nr") or (lead.key, figure.before.key) == ("no", ".")


def _terms(line: Line, figures: list[Phrase], heads: Exact) -> Terms:
    if priced := next(filter(_is_for_each, figures), None):
        return _for_each(line, priced, [each for each in figures if each is not priced], heads)
    terms = _chosen(line, figures)
    (phrase, times), *more = terms
    if more or times != 1:
        return terms
    return [(phrase, _loose_factor(line, phrase, heads))]


def _is_for_each(phrase: Phrase) -> bool:
    leads = phrase.before.offers(Sense.EACH) and not phrase.before.before.figure
    return leads or phrase.after.offers(Sense.EACH) or phrase.before.offers(Sense.EACH_BEFORE)


def _for_each(line: Line, priced: Phrase, others: list[Phrase], heads: Exact) -> Terms:
    """In `4 tickets 15 each` it is each ticket, and in `60, 15 each` the total is given too."""
    words = [each for each in line.phrases if _is_small_word(each) and each.size > 1]
    options: dict[str, Terms] = {}
    for place, other in enumerate([*others, *words][:MAX_OFFERED]):
        if details.is_count(other) and (other.after.is_word or other.size < priced.size):
            options[f"times {place}"] = [(priced, other.size)]
            if other.after.means(Sense.UNIT):
                options[f"heads times {place}"] = [(priced, other.size * heads)]
        else:
            options[f"total {place}"] = [(other, Fraction(1))]
    if not (line.is_item and heads == 1 and list(options) == ["times 0"]):
        options["heads"] = [(priced, Fraction(heads))]  # which says nothing of one person
    choice, *more = options
    if more:
        choice = line.choose(f"each {len(options)}", list(options), quoted(priced))
    if not choice.startswith("total"):
        take(*(each for each in line.phrases if each.offers(Sense.EACH)))
        take(priced.before if priced.before.offers(Sense.EACH_BEFORE) else None)
    return options[choice]


def _chosen(line: Line, figures: list[Phrase]) -> Terms:
    first, last, one = figures[0], figures[-1], Fraction(1)
    counts = [each for each in line.phrases if _is_small_word(each) and each is not first]
    is_rate = any_offers(line.phrases, Sense.PER) and bool(figures[1:] or counts)
    if not is_rate:
        if not figures[1:]:
            return [(first, one)]
        is_counted = details.is_count(first) and first.after.is_word and not first.before.words
        if (
            line.is_item
            and is_counted
            and not first.is_a(Form.TIMES)
            and not figures[2:]
            and last.is_a(Form.AMOUNT)
            and not last.before.means(Sense.AT, Sense.TIMES)
        ):
            return [(last, one)]  # as on a receipt, "2 beers 9" is nine
        follow = all(details.follows_amount(line, each, first) for each in figures[1:])
        if follow and not details.may_be_no_amount(first, figures[1:]):
            return [(first, one)]
        if all(details.leads_up_to_amount(each, last) for each in figures[:-1]):
            return [(last, one)]
    options = alternatives.of(figures, counts if is_rate else [], is_rate=is_rate)
    key = "number " + " ".join(each.text.split()[0] for each in reversed(figures[:MAX_OFFERED]))
    return options[line.choose(key, list(options), _("There are several numbers."))]


def _loose_factor(line: Line, phrase: Phrase, heads: Exact) -> Fraction:
    """What words such as "half" and "each" make of the amount, where they stand apart from it."""
    lead = phrase.before
    if lead.words[1:] and not lead.taken and (part := lexicon.fraction(lead.key)):
        take(lead)
        return part
    if phrase.previous(Sense.ARTICLE).offers(Sense.HALF):
        half = phrase.previous(Sense.ARTICLE)
        options = [str(lexicon.fraction(half.key) or 1), "1"]
        return Fraction(line.choose(f"factor {half.key}", options, quoted(half, phrase)))
    if phrase.previous(Sense.ARTICLE).offers(Sense.SOME_OF):
        line.confirm(quoted(lead, phrase))
    each = next((each for each in line.phrases if each.offers(Sense.EACH)), None)
    parts = [each for each in line.phrases if _may_divide(each)] if heads == 1 else []
    divisor = re.fullmatch(
        r"[^/*+-]+/(\d+)", "".join(phrase.figure.tokens) if phrase.figure else ""
    )
    if each and heads > 1:
        word, factors = each, [Fraction(heads), Fraction(1)]
    elif parts:
        word, factors = parts[0], [Fraction(1), lexicon.fraction(parts[0].key) or Fraction(1)]
    elif divisor and heads > 1:  # 60/4 may only say how it is shared
        word, factors = phrase, [Fraction(divisor[1]), Fraction(1)]
    else:
        return Fraction(1)
    factor = Fraction(line.choose(f"factor {word.key}", list(map(str, factors)), quoted(word)))
    take(word if factor != 1 else None)
    return factor


def _may_divide(phrase: Phrase) -> bool:
    """`30 for half the taxi` is thirty. `30 half` and `half the taxi 30` may be fifteen."""
    return phrase.offers(Sense.HALF) and (
        phrase.after.means(Sense.BREAK) or any(each.figure for each in phrase.clause_after())
    )


def check_heads(line: Line, heads: int) -> None:
    """Asks for a tap if the line counts other heads than share it, as `3 ways` does among four."""
    for phrase in line.phrases:
        is_bare = _is_for_so_many(phrase) and phrase.after.means(Sense.BREAK)
        is_divisor = details.is_count(phrase) and keywords.of_remark(
            phrase.clause_before()[1::-1], "divided"
        )
        is_count = is_bare or is_divisor or phrase.after.offers(Sense.PEOPLE)
        count = phrase.size if is_count else lexicon.heads(phrase.key)
        if count and count != heads and not phrase.taken and not phrase.was_note:
            line.confirm(quoted(phrase, phrase.after) if phrase.figure else quoted(phrase))
