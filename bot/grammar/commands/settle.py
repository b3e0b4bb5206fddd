"""The line of /settle: `round 5`, `to the nearest 10`, `no coins`, `exact`."""

from dataclasses import replace

from markupsafe import Markup

from bot.basics.errors import Misread
from bot.basics.i18n import _
from bot.basics.text import clip
from bot.conversation.questions import Question
from bot.grammar.engine import keywords, lexicon, scanning
from bot.grammar.engine.line import Line
from bot.grammar.engine.phrases import Fit, Form
from bot.grammar.values import amounts, prices
from core.entries import Kind
from core.money import Money


def take_kind(line: Line) -> str | None:
    """Which plan: "exact", "round", or None for the usual. A figure alone is a step."""
    if keywords.take_all(line, "plans", "exact"):
        return "exact"
    _spell_out_step(line)
    is_round = keywords.take_all(line, "plans", "round")
    keywords.take_all(line, "plans", "idle")
    phrases = scanning.scan(line)
    is_step = len(phrases) == 1 and phrases[0].is_a(Form.AMOUNT, Form.SPELT)
    return "round" if is_round or is_step else None


def take_step(line: Line) -> Money | None:
    """Without a currency, it is of the only one in which anything is owed, or the group's."""
    held = line.group.ledger.currencies()
    if all(each.currency or each.name for each in line.phrases):
        return None
    line.given_currency = held[0] if len(held) == 1 else None
    try:
        return prices.take_price(line, Kind.DEBT, 1).money
    except Question:
        cause = amounts.unreadable(*line.phrases).cause
    except Misread as misread:
        cause = misread.cause
    example = _("Try <code>{example}</code>", example="/settle round 5")
    raise Misread(Markup("{} {}").format(cause, example))


def pointers(line: Line) -> list[Markup]:
    """For the words that the usual plan has made no use of."""
    if any(each.name and each.name.fit is not Fit.NEAR for each in line.phrases):
        return [_("/settle shows the plan, and /paid records a payment.")]
    if any(each.currency for each in line.phrases):
        return [_("Each currency has its own plan. /convert folds one into the group's.")]
    if not any(letter.isalnum() for each in line.phrases for letter in each.text):
        return []
    text = clip(line.command.text, 40)
    return [
        _('I don\'t understand "{text}" here.', text=text),
        _("/settle shows the plan, and /paid records a payment."),
    ]


def _spell_out_step(line: Line) -> None:
    """As in `in tens` and `in 10s`."""
    for start, word in enumerate(line.words):
        for run in (line.words[start : start + 2], [word]):
            if step := lexicon.value("steps", keywords.key(run)):
                line.words[start : start + len(run)] = [replace(word, text=str(step))]
                return
