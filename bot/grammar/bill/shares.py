"""A figure after a name: an amount, a percentage, a weight, or an extra."""

from dataclasses import replace
from fractions import Fraction

from bot.basics.errors import Misread
from bot.basics.i18n import _
from bot.drafts.draft import Draft
from bot.grammar.bill.mentions import Mention
from bot.grammar.engine import keywords, lexicon, numbers
from bot.grammar.engine.lexicon import Sense
from bot.grammar.engine.line import Line
from bot.grammar.engine.phrases import Figure, Form, Phrase, quoted, take
from bot.grammar.values import amounts, details, extras, prices
from core import splits
from core.entries import Kind
from core.splits import FIGURE_SCALE, Part, Way

MAX_FIGURE = 10**6  # of a weight or a percentage
_MAX_BARE_WEIGHT = 5
_MAX_SHARES = 100


def mark_weights(line: Line) -> None:
    """In `@bob=2 shares @cat=1 share` the figures are weights, as those of `2x` are."""
    words = keywords.of_remark(line.phrases, "shares")
    counts = [each.before for each in words if details.is_count(each.before, _MAX_SHARES)]
    names = [each.previous(Sense.EQUALS, Sense.COLON) for each in counts]
    is_list = len(counts) > 1 or any(each.before.means(Sense.EQUALS) for each in counts)
    if is_list and all(each.name for each in names):
        for each in counts:
            each.figure = Figure(Form.TIMES, (str(each.size),))
            take(each.after)


def added_up(line: Line, payers: dict[int, Mention], named: dict[int, Mention]) -> Draft:
    """The price of a bill that gives only what each one paid, or had."""
    side = payers if any(each.figure for each in payers.values()) else named
    figures = [each.figure for each in side.values() if each.figure]
    is_extra = any(each.before.means(Sense.PLUS) for each in figures)
    if is_extra or len(figures) < len(side) or not all(e.is_a(Form.AMOUNT) for e in figures):
        raise prices.no_amount(line)
    found = amounts.take_currency(line, figures)
    currency = found or line.currency
    total = sum(_amount(line, each, currency) for each in figures)
    if not total:
        raise Misread(_('"{text}" is zero.', text=quoted(*figures)))
    total = amounts.bounded(line, total, currency, *figures)
    return Draft(Kind.EXPENSE, currency, total, assumed_currency=found is None)


def parts(line: Line, draft: Draft, side: dict[int, Mention]) -> dict[int, Part]:
    as_weights = _are_weights(line, draft, list(side.values()))
    in_money = [
        each.figure for each in side.values() if each.figure and each.figure.is_a(Form.AMOUNT)
    ]
    currency = _currency(line, draft, in_money) if in_money and not as_weights else draft.currency
    found = {
        member: _part(line, member, each, currency, as_weights) for member, each in side.items()
    }
    return found if currency == draft.currency else _converted(found, draft)


def leave_rest(draft: Draft, found: dict[int, Part]) -> bool:
    exact = [part.figure for part in found.values() if part.way is Way.EXACT]
    return len(exact) == len(found) and sum(exact) < abs(draft.money.amount)


def _part(line: Line, member: int, mention: Mention, currency: str, as_weights: bool) -> Part:
    figure = mention.figure
    if figure is None:
        return Part(member)
    shown = quoted(*mention.first.through(mention.last))
    if figure.is_a(Form.PERCENT, Form.TIMES) or as_weights:
        scaled = extras.percentage(figure) * FIGURE_SCALE
        if scaled <= MAX_FIGURE * FIGURE_SCALE and scaled.denominator == 1:
            return Part(
                member, Way.PERCENT if figure.is_a(Form.PERCENT) else Way.WEIGHT, int(scaled)
            )
    if not figure.is_a(Form.AMOUNT):
        raise Misread(_('I can\'t read "{text}" as a share.', text=shown))
    if not figure.before.means(Sense.PLUS):
        return Part(member, Way.EXACT, _amount(line, figure, currency))
    # "@bob +1" may be someone whom Bob has brought along.
    if (
        not mention.has_sign
        and details.is_count(figure, 3)
        and line.choose(f"plus {shown}", ["guests", "extra"], shown) == "guests"
    ):
        return Part(member, Way.WEIGHT, int(1 + figure.size) * FIGURE_SCALE)
    return Part(member, Way.EXTRA, _amount(line, figure, currency))


def _amount(line: Line, figure: Phrase, currency: str) -> int:
    if (amount := amounts.take_amount(line, figure, currency)) < 0:
        raise Misread(_('"{text}" is negative.', text=quoted(figure)))
    return amount


def _are_weights(line: Line, draft: Draft, side: list[Mention]) -> bool:
    """In `600 @bob 2 @cat 1` the figures are too small to be money."""
    bare = [each.figure for each in side if each.figure and not each.has_sign]
    bare = [each for each in bare if each.is_a(Form.AMOUNT) and not each.before.means(Sense.PLUS)]
    total = abs(draft.money.amount) / 10 ** line.group.exponent(draft.currency)
    are_small = all(
        details.is_count(each, _MAX_BARE_WEIGHT) or each.after.means(Sense.UNIT) for each in bare
    )
    units = [each.after for each in bare if each.after.means(Sense.UNIT)]
    are_too_large = 2 * sum(each.size for each in bare) > total and len(units) < len(bare)
    if not bare or not are_small or are_too_large:
        return False
    if line.choose("weights", ["weights", "amounts"], quoted(*bare)) == "amounts":
        return False
    take(*units)
    return True


def _currency(line: Line, draft: Draft, figures: list[Phrase]) -> str:
    """After `33 USD = 30`, shares could be in either."""
    if draft.original is None:
        return draft.currency
    one, other = draft.original.currency, draft.currency
    if named := next(
        (each.figure.currency for each in figures if each.figure and each.figure.currency), None
    ):
        return one if named == one else other
    cause = _("Are the shares in {one} or in {other}?", one=one, other=other)
    return line.choose("shares", [one, other], cause)


def _converted(found: dict[int, Part], draft: Draft) -> dict[int, Part]:
    """Figures from the foreign bill, as the same fractions of what was charged."""
    assert draft.original is not None
    figures = {m: part.figure for m, part in found.items() if part.is_sum}
    rest = {0: abs(draft.original.amount) - sum(figures.values())}
    booked = splits.round_fairly(splits.in_proportion(abs(draft.money.amount), figures | rest), {})
    return {m: replace(part, figure=booked.get(m, part.figure)) for m, part in found.items()}


def take_weight(line: Line) -> Fraction | None:
    """The last number, with any sign that goes with it, as in `@bob=2x` and `1/2`."""
    figures = [
        word
        for word in line.words
        if word.text[-1].isdecimal() and word.text[0] != "@" and not word.person
    ]
    signs = [word for word in line.words if word.text.lower() in ("=", "x", "×", ":", "/", "-")]
    is_fraction = any(word.text == "/" for word in signs) and bool(figures[1:])
    used = figures[-1 - is_fraction :]
    values = [min(numbers.readings(numbers.normalised(w.text)).values(), default=-1) for w in used]
    line.drop([*used, *signs] if used else ())
    if any(word.text == "-" and word.place + 1 == used[0].place for word in signs if used):
        return Fraction(-1)
    if is_fraction:
        return Fraction(values[0]) / (values[1] or -1)
    return Fraction(values[0]) if values else _take_spelt_weight(line)


def _take_spelt_weight(line: Line) -> Fraction | None:
    """As in `Leo half` and `Bob counts double`."""
    for start in range(len(line.words)):
        key = lexicon.key_of(word.text for word in line.words[start:])
        is_double = Sense.DOUBLE in lexicon.senses(key, line.language)
        value = lexicon.fraction(key) or lexicon.number(key, line.language)
        if value or is_double:
            line.drop(line.words[start:])
            return value or Fraction(2)
    return None
