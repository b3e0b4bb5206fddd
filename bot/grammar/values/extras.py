"""What goes on top of an amount, or comes off it: `+ 8 tip`, `plus 10%`, `minus 5 voucher`."""

from collections.abc import Sequence
from fractions import Fraction

from bot.drafts import percentages
from bot.grammar.engine import numbers
from bot.grammar.engine.lexicon import Sense
from bot.grammar.engine.line import Line
from bot.grammar.engine.phrases import Form, Phrase, any_offers, quoted, take
from bot.grammar.values import amounts, details
from core.money import rounded

_SIGNS = {"add": 1, "subtract": -1, "part": 1, "note": 0}
_BETWEEN = (Sense.COLON, Sense.FILLER, Sense.ARTICLE, Sense.FOR, Sense.AT)


def find(line: Line, figures: Sequence[Phrase], *, is_priced: bool = False) -> dict[Phrase, int]:
    """Those figures that are not the amount but change it, or say what it includes, by sign."""
    found = {}
    first = next((each for each in figures if not each.is_a(Form.PERCENT)), None)
    for phrase in figures:
        options = _options(phrase) if is_priced or phrase is not first else []
        if options[1:]:
            text = quoted(*(each for each in (phrase.before, phrase, phrase.after) if each.words))
            options = [line.choose(f"extra {phrase.text}", options, text)]
        if options:
            found[phrase] = _SIGNS[options[0]]
    return found


def may_be_one(phrase: Phrase) -> bool:
    """Whether a figure is an extra even when the line has no other, as `+5 tip` is.

    `45 delivery` and `40 tip included` are then the amount itself.
    """
    options = _options(phrase)
    is_led = any_offers(phrase.clause_before(), Sense.PLUS, Sense.WITH)
    is_marked = bool(options) and (is_led or phrase.is_a(Form.PERCENT))
    return is_marked or options == ["add"] or "subtract" in options


def take_all(line: Line, extras: dict[Phrase, int], base: int, currency: str) -> int:
    """What they come to. A percentage is of the amount and the items that are added to it."""
    counted = {phrase: sign for phrase, sign in extras.items() if sign}
    shares = {phrase: sign for phrase, sign in counted.items() if phrase.is_a(Form.PERCENT)}
    total = sum(
        sign * abs(amounts.take_amount(line, phrase, currency))
        for phrase, sign in counted.items()
        if phrase not in shares
    )
    added = sum(sign * percentage(each) - 100 * _is_part(each) for each, sign in shares.items())
    take(*shares)
    return total + rounded(Fraction(base + total) * added / 100)


def percentage(phrase: Phrase) -> Fraction:
    values = numbers.readings(phrase.figure.tokens[0]).values() if phrase.figure else ()
    if not values:
        raise amounts.unreadable(phrase)
    return min(values)


def percent(phrase: Phrase) -> int | None:
    """As an item keeps it. None if the figure is no percentage."""
    return percentages.scaled(percentage(phrase)) if phrase.is_a(Form.PERCENT) else None


def _is_part(phrase: Phrase) -> bool:
    """As in `30% of 60`."""
    leads_up = phrase.after.means(Sense.FILLER, Sense.FROM)
    return phrase.is_a(Form.PERCENT) and leads_up and any(e.figure for e in phrase.clause_after())


def _ends_added_item(phrase: Phrase) -> bool:
    """As in `chips 5 + salsa 4`."""
    item = phrase.before
    is_item = (item.is_unknown or item.means(Sense.THING)) and not item.means(Sense.LABEL)
    is_whole = item.before.offers(Sense.PLUS) and item.before.before.is_a(Form.AMOUNT)
    return is_item and is_whole and phrase.after.means(Sense.BREAK, Sense.PLUS)


def _options(phrase: Phrase) -> list[str]:
    """What an extra may do: add, subtract, be a part of the amount, or stay in the note.

    With no option the figure is no extra, and with several it is in doubt.
    """
    left, right = phrase.previous(*_BETWEEN, Sense.DASH), phrase.following(*_BETWEEN)
    is_fee = left.offers(Sense.FEE) or right.offers(Sense.FEE)
    is_tip = (is_fee or any_offers([left, right], Sense.TIP)) and not details.is_measure(phrase)
    lead = left.previous(*_BETWEEN) if left.offers(Sense.TIP, Sense.FEE) else left
    near = [*phrase.clause_before()[:3], *phrase.clause_after()[:3]]
    if not phrase.is_a(Form.AMOUNT, Form.PERCENT, Form.SPELT):
        return []
    if _is_part(phrase):
        return ["part", "note"]
    if lead.offers(Sense.PLUS) and not phrase.after.offers(Sense.EACH):
        is_of_a_name = lead.before.is_unknown and not (
            lead.before.text.islower() or phrase.after.words
        )
        may_count = details.is_count(phrase, 9) or details.is_measure(phrase) or is_of_a_name
        return ["add", "note"] if may_count and not is_tip else ["add"]
    if _ends_added_item(phrase) or (is_tip and any_offers(near, Sense.ON_TOP)):
        return ["add"]
    if any_offers(near, Sense.INCLUDED) and (is_tip or phrase.is_a(Form.PERCENT)):
        return ["add", "note"] if any_offers(near, Sense.NOT) else ["note"]
    has_minus = phrase.before.means(Sense.DASH) and phrase.glued and not is_tip
    if left.offers(Sense.MINUS) or right.offers(Sense.MINUS) or has_minus:
        return ["subtract", "note"]
    if is_tip:
        may_be_within = (
            is_fee or lead.offers(Sense.WITH) or lead.key == "(" or any_offers(near, Sense.EACH)
        )
        return ["add", "note"] if may_be_within else ["add"]
    if phrase.is_a(Form.PERCENT):
        return ["note"] if phrase.after.means(Sense.THING) else ["note", "add"]
    return []
