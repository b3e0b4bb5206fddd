"""From one figure to money: its currency, its scale, and its decimal mark."""

import re
from collections.abc import Sequence
from fractions import Fraction

from bot.basics import currencies
from bot.basics.errors import Misread, Refusal
from bot.basics.i18n import _
from bot.grammar.engine import currency_names, lexicon, numbers
from bot.grammar.engine.lexicon import Sense
from bot.grammar.engine.line import Line
from bot.grammar.engine.phrases import Form, Phrase, quoted, take
from bot.wording.money import money
from core.money import MAX_AMOUNT, Money, rounded

_LOOSE_SCALES = {
    Sense.THOUSAND: 1000,
    Sense.MAYBE_THOUSAND: 1000,
    Sense.MILLION: 10**6,
    Sense.MAYBE_MILLION: 10**6,
}
_IN = ("in", "en", "em", "в", "у")


def take_currency(line: Line, figures: Sequence[Phrase]) -> str | None:
    """The one currency that the figures name, or that a word elsewhere in the line gives them."""
    named = {each.figure.currency for each in figures if each.figure and each.figure.currency}
    if len(named) > 1:
        raise unreadable(*figures)
    if named:
        return named.pop()
    beside = {neighbour for each in figures for neighbour in (each.after, each.after.after)}
    for phrase in line.phrases:
        if not phrase.taken and (code := _loose_currency(line, phrase, phrase in beside)):
            return code
    if figures:
        _hint_at_code(line, figures[0].after)
    return None


def take_amount(line: Line, phrase: Phrase, currency: str) -> int:
    """In minor units."""
    figure, exponent = phrase.figure, line.group.exponent(currency)
    if figure is None or not phrase.is_a(Form.AMOUNT, Form.SPELT):
        raise unreadable(phrase)
    if len(phrase.text) > numbers.MAX_LENGTH:
        raise unreadable(phrase)
    if figure.currency not in (None, currency):
        raise Misread(_("Give all the shares in the bill's currency."))
    take(phrase)
    scale = figure.scale * _loose_scale(line, phrase) * 10**exponent
    try:
        values = {numbers.evaluate(figure.tokens, mark) * scale for mark in numbers.MARKS}
    except ValueError:
        raise unreadable(phrase) from None
    computed = "*" in figure.tokens or "/" in figure.tokens
    if len(values) > 1 and _has_usual_thousands(line, phrase, currency):
        values = {max(values, key=abs)}
    if len(values) > 1 and (exponent or computed or figure.scale > 1):
        return bounded(line, _which(line, phrase, values, currency), currency, phrase)
    value = max(values, key=abs)  # without decimals, 1,234 can only be a thousand and more
    if value.denominator > 1 and not computed:
        raise too_many_decimals(quoted(phrase), currency, exponent)
    return bounded(line, rounded(value), currency, phrase)


def bounded(line: Line, amount: int, currency: str, *phrases: Phrase) -> int:
    if abs(amount) > MAX_AMOUNT:
        limit = money(line.group, Money(MAX_AMOUNT, currency))
        raise Refusal(
            _('"{text}" is over the limit of {limit}.', text=quoted(*phrases), limit=limit)
        )
    return amount


def unreadable(*phrases: Phrase) -> Misread:
    text = quoted(*phrases)
    if re.fullmatch(r"[\d.,]+[eE][-+]?\d+", text):
        return Misread(_('"{text}" has an exponent; write the number out.', text=text))
    return Misread(_('I can\'t read "{text}" as an amount.', text=text))


def too_many_decimals(text: str, currency: str, exponent: int) -> Misread:
    cause = _(
        '"{text}" has too many decimals: {code} has {count}.',
        text=text,
        code=currency,
        count=exponent,
    )
    return Misread(cause)


def _loose_currency(line: Line, phrase: Phrase, beside: bool) -> str | None:
    """A currency that does not touch the amount, as in `60 dinner in USD`.

    Next to the amount even a misspelt one is offered. Further off, only a sure one is.
    """
    found = phrase.currency
    is_of_a_name = phrase.is_plain_word or (line.is_proper(phrase) and phrase.after.is_capitalised)
    if beside and phrase.is_unknown and phrase.before.figure and not is_of_a_name:
        found = currency_names.misspelt(phrase.key)
    if found is None or not (found.sure or beside or phrase.before.key in _IN):
        return None
    code, key = found.meant(*line.usual_currencies), f"currency {phrase.text}"
    is_plain = code and phrase.before.key in _IN and phrase.after.means(Sense.BREAK)
    if code == line.currency and is_plain:
        take(phrase, phrase.before)
        return code
    if code == line.currency:
        return None
    if not is_plain or key in line.command.meaning.choices:
        options = [*([code] if code else found.codes[:5]), line.currency]
        code = line.choose(key, options, _("Which currency?"))
    if code == line.currency:
        return None
    take(phrase, phrase.before if phrase.before.key in _IN else None)
    return code


def _loose_scale(line: Line, phrase: Phrase) -> int:
    """Asks about a word that may multiply the amount, as in `2 grand` and `5 pizza k`."""
    for word in phrase.clause_after()[:2] if phrase.figure and phrase.figure.scale == 1 else ():
        sense = next(filter(word.offers, _LOOSE_SCALES), None)
        is_weak = sense in (Sense.MAYBE_THOUSAND, Sense.MAYBE_MILLION)
        if sense is None or (is_weak and not (word is phrase.after and phrase.size < 1000)):
            continue
        text = quoted(*phrase.through(word))
        if line.choose(f"scale {word.key}", ["scaled", "plain"], text) == "scaled":
            take(word)
            return _LOOSE_SCALES[sense]
    return 1


def _has_usual_thousands(line: Line, phrase: Phrase, currency: str) -> bool:
    """`1,240` in English and `1.240` in German, unless that is decided or would be implausible."""
    assert phrase.figure is not None
    if f"amount {quoted(phrase)}" in line.command.meaning.choices:
        return False
    doubtful = [
        each for each in phrase.figure.tokens if len({*numbers.readings(each).values()}) > 1
    ]
    return (
        line.group.exponent(currency) < 3
        and phrase.figure.scale == 1
        and all(lexicon.group_marks(line.language, currency) & {*each} for each in doubtful)
        and currencies.is_plausible(phrase.size, currency)
    )


def _which(line: Line, phrase: Phrase, values: set[Fraction], currency: str) -> int:
    """Asks which is meant of `1,234`, whose comma may group digits or start the decimals."""
    amounts = sorted(map(rounded, values), reverse=True)
    if max(map(abs, amounts)) > 1000 * MAX_AMOUNT:
        return max(amounts, key=abs)  # to be refused, whichever was meant
    one, other = (money(line.group, Money(amounts[n], currency)) for n in (0, -1))
    cause = _('"{text}" could be {one} or {other}.', text=quoted(phrase), one=one, other=other)
    return int(line.choose(f"amount {quoted(phrase)}", list(map(str, amounts)), cause))


def _hint_at_code(line: Line, word: Phrase) -> None:
    """`60 try` was saved in the group's currency, so the reply says that the lira is TRY."""
    code = word.text.upper()
    if code in currencies.WORDS - {line.currency} and not (word.name or word.currency):
        hint = _(
            'I took "{text}" as a word. For the currency, write {code}.', text=word.text, code=code
        )
        line.hints.append(hint)
