"""The line of /edit: only what is to change, in the words that would have recorded it."""

from dataclasses import replace

from bot.drafts import Draft, with_tick
from bot.errors import Misread
from bot.grammar import (
    amounts,
    bills,
    casting,
    dates,
    debts,
    lexicon,
    notes,
    parties,
    prices,
    rates,
    scanning,
)
from bot.grammar.casting import Cast
from bot.grammar.command import joined
from bot.grammar.lexicon import Sense
from bot.grammar.line import Line
from bot.grammar.mentions import Mention, Role
from bot.grammar.phrases import Form, any_offers, quoted, take
from bot.i18n import _
from bot.text import one_line
from bot.wording.money import money
from core import rewriting, spending
from core.entries import Kind
from core.splits import Bill

_FIELDS = ("amount", "date", "people", "add", "reverse")


def edit(line: Line) -> list[Draft]:
    """`line.earlier` is the entry, and the draft is what it becomes."""
    assert line.earlier is not None
    old, line.given_currency = line.earlier, line.earlier.currency
    line.earlier = replace(old, note="")  # its words are not being typed again
    if old.kind is Kind.CONVERSION:
        return [replace(rates.at_rate(line, str(old.source)), day=old.day)]
    note, field = _take_note(line), _take_field(line)
    scanning.scan(line)
    draft = _dated(line, old, is_asked=field == "date")
    if old.bill is None:
        draft = _priced(line, _with_parties(line, draft, is_reversed=field == "reverse"))
    else:
        draft = _billed(line, draft, old.bill, field)
    return [replace(draft, note=_noted(line, old.note) if note is None else note)]


def _take_note(line: Line) -> str | None:
    """All that follows the word "note" is the note, whatever it looks like."""
    keywords = [lexicon.keyword(word.text) for word in line.words]
    if "note" not in keywords:
        return None
    place = keywords.index("note")
    line.words, rest = line.words[:place], line.words[place + 1 :]
    return one_line(joined(rest)).lstrip(":= ")


def _take_field(line: Line) -> str | None:
    first = line.words[0].text if line.words else ""
    field = (
        "add" if first == "+" and not line.words[-1].text[0].isdigit() else lexicon.keyword(first)
    )
    if field in (*_FIELDS, "to"):
        line.drop(line.words[:1])
        line.drop(word for word in line.words[:1] if word.text in (":", "=", "to"))
    return field if field in _FIELDS else None


def _dated(line: Line, old: Draft, *, is_asked: bool) -> Draft:
    """Here a date comes before an amount, but `20 May rent` could be either."""
    phrases, day = dates.find(line) or ([], None)
    if day is None and is_asked:
        raise Misread(_('I can\'t read "{text}" as a date.', text=quoted(*line.phrases)))
    may_be_amount = bool(phrases) and phrases[0].is_a(Form.AMOUNT) and phrases[-1].after.is_word
    if may_be_amount and not is_asked:
        options = ["date", "amount"]
        if line.choose("date", options, quoted(*phrases)) == "amount":
            return old
    take(*phrases)
    return replace(old, day=day or old.day)


def _priced(line: Line, old: Draft) -> Draft:
    """Without a currency the entry keeps its own. A currency alone keeps the figure."""
    if prices.has_price(line):
        new = prices.take_price(line, old.kind, bills.heads(old.bill) if old.bill else 1)
        amount = -abs(new.money.amount) if old.money.amount < 0 else new.money.amount
        if new.assumed_currency:
            return replace(old, amount=amount)
        relabelled = _in_currency(line, replace(old, amount=0), new.currency)
        return replace(relabelled, amount=amount, original=new.original or relabelled.original)
    free = [each for each in line.phrases if not each.taken]
    if len(free) == 1 and free[0].currency and (code := free[0].currency.meant(old.currency)):
        take(*free)
        return _in_currency(line, old, code)
    if garbled := next((each for each in free if each.is_a(Form.GARBLED)), None):
        raise amounts.unreadable(garbled)
    return old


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


def _billed(line: Line, old: Draft, bill: Bill, field: str | None) -> Draft:
    if (figures := prices.free_figures(line)) and figures[0].before.name:
        text = quoted(figures[0].before, figures[0])
        line.has_total = line.choose("figure", ["share", "total"], text) == "share"
    cast = casting.cast_of(line)
    named, paying = casting.sharing(line, cast), cast[Role.PAYS]
    take(*(each.figure for each in (*named.values(), *paying.values())))
    draft = _priced(line, replace(old, bill=_sharers(line, bill, cast, named, field)))
    casting.check_unnamed(line, cast)
    assert draft.bill is not None
    terms = draft.bill
    if any(each.figure for each in named.values()):
        terms = replace(terms, named=terms.sharers, ticked_in=(), items=(), extras=())
        terms = bills.with_figures(line, draft, terms, named)
    payers = casting.payers(line, draft, paying) if paying else terms.payers
    return replace(draft, bill=replace(terms, payers=payers))


def _sharers(
    line: Line, bill: Bill, cast: Cast, named: dict[int, Mention], field: str | None
) -> Bill:
    """Names may be in place of those who share it now, or beside them."""
    owner = line.roster.owner
    now = {owner(part.member) for part in bill.sharers}
    payers = {owner(part.member) for part in bill.payers}
    if not cast[Role.AMONG_ALL] and any_offers(line.phrases, Sense.EVERYONE, Sense.ALL):
        take(*(each for each in line.phrases if each.offers(Sense.EVERYONE, Sense.ALL, Sense.FOR)))
        bill = _anew(bill, set(line.roster.everyone()), left_out=())
    elif cast[Role.ONLY] or (field == "people" and named):
        bill = _anew(bill, set(named))
    elif named and field != "add" and _replace_the_rest(line, named, now):
        bill = _anew(bill, {*named, *(payers & now)})
    for member in (*named, *cast[Role.OUT]):
        bill = with_tick(bill, line.group.accounts_of(member), ticked_in=member in named)
    return bill


def _replace_the_rest(line: Line, named: dict[int, Mention], now: set[int]) -> bool:
    if all(each.figure for each in named.values()) or named.keys() == {line.roster.sender}:
        return False
    cause = _("As well as those who share it now, or in their place?")
    return named.keys() <= now or line.choose("people", ["beside", "instead"], cause) == "instead"


def _anew(bill: Bill, members: set[int], left_out: tuple[int, ...] | None = None) -> Bill:
    """Items keep their own people, unless that would leave nothing for these."""
    parts = tuple(map(bill.even_part, sorted(members)))
    bill = bill if bill.is_shared else replace(bill, items=(), extras=())
    return replace(bill, named=parts, left_out=left_out, ticked_in=(), ticked_out=())


def _noted(line: Line, old: str) -> str:
    """Small words such as "it was" are no new note, and tags are added to the old one."""
    rest = [each for each in line.phrases if not each.taken and each.key[:1] not in ",.;:!"]
    if all(each.offers(Sense.FILLER, Sense.TO, Sense.AND, Sense.TOTAL) for each in rest):
        return old
    new = notes.note(line)
    return one_line(f"{old} {new}") if not spending.TAG.sub("", new).strip() else new
