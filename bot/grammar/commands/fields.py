"""One field of a form, read as it would be in a line. A form has no buttons to settle a doubt."""

from fractions import Fraction

from bot.basics.errors import Misread
from bot.basics.i18n import _
from bot.basics.people import Person
from bot.basics.text import clip
from bot.conversation.command import Command, words_of
from bot.conversation.questions import Question
from bot.grammar.engine import numbers, scanning
from bot.grammar.engine.line import Line
from bot.grammar.values import amounts, prices
from bot.groups.group import Group
from core.money import Money


def line_of(group: Group, person: Person, name: str, text: str) -> Line:
    return Line(group, Command(name, person, words_of([(text, None)])))


def money(group: Group, text: str, currency: str) -> Money:
    """It may be zero or negative, be a sum, and name another currency."""
    return price(group, text, currency)[0]


def price(group: Group, text: str, currency: str) -> tuple[Money, bool]:
    """The money, and whether the text names its currency."""
    line = line_of(group, Person(0, ""), "split", text[: numbers.MAX_LENGTH + 1])
    line.given_currency = currency
    try:
        phrases = scanning.scan(line)
        if len(phrases) != 1:
            raise amounts.unreadable(*phrases) if phrases else prices.no_amount(line)
        named = amounts.take_currency(line, phrases)
        code = named or currency
        return Money(amounts.take_amount(line, phrases[0], code), code), named is not None
    except Question:
        cause = _(
            '"{text}" could mean two amounts. Leave out any mark or space between thousands.',
            text=clip(text, 40),
        )
        raise Misread(cause) from None


def figure(text: str) -> Fraction:
    """A weight or a percentage."""
    values = numbers.readings(numbers.normalised(text.strip().rstrip("%x× "))).values()
    if not values:
        raise Misread(_('I can\'t read "{text}" as a share.', text=clip(text, 40)))
    return min(values)
