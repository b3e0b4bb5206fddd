"""The line of /edit: only what is to change, in the words that would have recorded it."""

from dataclasses import replace
from datetime import date, timedelta

from bot.drafts import Draft
from bot.errors import Misread
from bot.grammar import (
    calendar,
    cues,
    dates,
    debts,
    orders,
    parties,
    rates,
    repricing,
    resharing,
    rewording,
    scanning,
)
from bot.grammar.command import joined
from bot.grammar.lexicon import Sense
from bot.grammar.line import Line
from bot.grammar.phrases import Fit, Form, any_offers, quoted, take
from bot.i18n import _
from core.entries import Kind


def edit(line: Line) -> list[Draft]:
    """`line.earlier` is the entry, and the draft is what it becomes."""
    assert line.earlier is not None
    old, line.given_currency = line.earlier, line.earlier.currency
    line.earlier = replace(old, note="")  # its words are not being typed again
    if old.kind is Kind.CONVERSION:
        return [replace(rates.at_rate(line, str(old.source)), day=old.day)]
    note = orders.take_note(line)
    field, lead = orders.take_lead(line)
    field = "evenly" if old.bill and cues.take_all(line, "edits", "evenly") else field
    scanning.scan(line)
    resharing.spell_out_share(line)
    repricing.drop_old_amount(line, old)
    _drop_old_party(line, old)
    draft = _dated(line, old, is_asked=field == "date")
    if old.bill is None:
        draft = repricing.priced(line, _with_parties(line, draft, is_reversed=field == "reverse"))
    elif bill := resharing.ticked(line, old.bill):
        draft = replace(draft, bill=bill)
    else:
        draft = resharing.billed(line, draft, old.bill, field)
    if note is None:
        return [replace(draft, note=rewording.noted(line, old.note, lead))]
    if rest := rewording.left_over(line, old.note):
        line.confirm(quoted(*rest))
    return [replace(draft, note=note)]


def _drop_old_party(line: Line, old: Draft) -> None:
    """In `Cat paid, not me` the last two words say who did not pay, and not who is out."""
    last, cue = line.phrases[-1:], cues.find(line.words, "edits", "instead")
    if not (cue and last and last[0].name and cue[-1] in last[0].before.words):
        return
    is_of_payer = any_offers(line.phrases, Sense.PAID, Sense.BY)
    if sum(bool(each.name) for each in line.phrases) < 2 or (old.bill and not is_of_payer):
        return
    named = (line.roster.sender,) if last[0].name.fit is Fit.SELF else last[0].name.members
    were = [part.member for part in old.bill.payers] if old.bill else old.pair
    if set(map(line.roster.owner, were)).intersection(named):
        line.drop([*cue, *last[0].words])
        scanning.scan(line)


def _dated(line: Line, old: Draft, *, is_asked: bool) -> Draft:
    """Here a date comes before an amount, but `20 May rent` could be either."""
    phrases, day = dates.find(line) or ([], None)
    if day is None:
        return replace(old, day=_day_alone(line, is_asked=is_asked) or old.day)
    may_be_amount = phrases[0].is_a(Form.AMOUNT) and phrases[-1].after.is_word
    if may_be_amount and not is_asked:
        options = ["date", "amount"]
        if line.choose("date", options, quoted(*phrases)) == "amount":
            return old
    take(*phrases)
    return replace(old, day=day)


def _day_alone(line: Line, *, is_asked: bool) -> date | None:
    """With nothing beside it, a day ahead is no event's; and what is like a date is no note."""
    words = line.words[len(cues.leading(line.words, "calendar", "on")) :]
    text, today = joined(words), line.group.today
    is_other = any(each.name for each in line.phrases) or text.replace(" ", "").isdecimal()
    if is_other and not is_asked:
        return None
    named = calendar.named(text, line.language)
    days = (
        [each for each in named.days(today) if abs(each - today) <= dates.FURTHEST] if named else []
    )
    if calendar.days_ago(cues.key(words), line.language) == -1:
        days = [today + timedelta(1)]
    elif not (named and named.day and days):
        if is_asked or named or calendar.span(text, today, line.language):
            raise Misread(_('I can\'t read "{text}" as a date.', text=quoted(*line.phrases)))
        return None
    take(*line.phrases)
    options = [str(each) for each in sorted(days, key=lambda each: abs(each - today))]
    return date.fromisoformat(line.choose("year", options, text) if days[1:] else options[0])


def _with_parties(line: Line, old: Draft, *, is_reversed: bool) -> Draft:
    """One name takes the place of the sender's other party."""
    debtor, creditor = map(line.roster.owner, old.pair)
    if is_reversed:
        return replace(old, debtor=creditor, creditor=debtor)
    named = parties.find(line) if any(each.name for each in line.phrases) else []
    if not named:
        return old
    sender, giver = line.roster.sender, creditor if old.kind is Kind.DEBT else debtor
    if not named[1:] and sender not in (debtor, creditor):
        raise Misread(_("Name both, as in <code>Bob owes Cat</code>."))
    pair, *more = debts.givers_and_takers(line, old.kind, named, usually=sender == giver)
    if more:
        raise Misread(_("Name one person. To share a bill among several, use /split."))
    return debts.between(old, *pair)
