"""The people of a bill in /edit: who paid, who shares, and how much each."""

from dataclasses import replace

from bot.drafts import Draft, with_tick
from bot.grammar import (
    bills,
    casting,
    cues,
    people,
    prices,
    repricing,
    scanning,
)
from bot.grammar.casting import Cast
from bot.grammar.command import Word
from bot.grammar.lexicon import Sense
from bot.grammar.line import Line
from bot.grammar.mentions import Mention, Role
from bot.grammar.phrases import Form, Phrase, any_offers, quoted, take
from bot.i18n import _
from core.splits import Bill, Part

_JOINERS = (Sense.AND, Sense.COMMA, Sense.ARTICLE, Sense.WITH, Sense.PLUS)


def spell_out_share(line: Line) -> None:
    """`Bob's share is 40` becomes `Bob=40`."""
    for name in (each for each in line.phrases if each.name and each.name.possessive):
        word, figure = name.words[-1], name.after.following(Sense.FILLER, Sense.EQUALS)
        if cues.leading(name.after.words, "edits", "share") and figure.figure:
            start, stop = line.words.index(word), line.words.index(figure.words[0])
            owner = replace(word, text=word.text.removesuffix("s").rstrip("'’"))
            line.words[start:stop] = [owner, Word(word.place + 1, "=", glued=True)]
    scanning.scan(line)


def ticked(line: Line, bill: Bill) -> Bill | None:
    """`add Cat`, `Cat too`, `remove Cat` and `Cat instead of Dan`, with nothing else to them."""
    free = [each for each in line.phrases if not each.taken]
    kinds = (kind for kind in ("instead", "remove", "add") if cues.find(line.words, "edits", kind))
    kind = next(kinds, "add" if free and free[0].means(Sense.PLUS) else "")
    cue = cues.find(line.words, "edits", kind)
    rest = [each for each in free if not set(each.words) & set(cue)]
    names = [each for each in rest if each.name or (each.is_unknown and line.is_proper(each))]
    if not (kind and names) or any(e not in names and not e.means(*_JOINERS) for e in rest):
        return None
    outs = names if kind == "remove" else []
    if kind == "instead":
        outs = [each for each in names if each.words[0].place > cue[0].place]
        if outs in ([], names):
            return None
    members = {each: _member(line, each, may_add=each not in outs) for each in names}
    take(*free)
    payers = {line.roster.owner(part.member) for part in bill.payers}
    may_pay = kind == "instead" and payers == {members[each] for each in outs}
    if may_pay and line.choose("instead", ["pays", "shares"], quoted(*free)) == "pays":
        paying = {members[each] for each in names if each not in outs}
        return replace(bill, payers=tuple(map(Part, sorted(paying))))
    for phrase, member in members.items():
        bill = with_tick(bill, line.group.accounts_of(member), ticked_in=phrase not in outs)
    return bill


def _member(line: Line, phrase: Phrase, *, may_add: bool) -> int:
    if phrase.name is None:
        people.make_stranger(phrase)
    return people.resolve(line, phrase, may_add=may_add)


def billed(line: Line, old: Draft, bill: Bill, field: str | None) -> Draft:
    if field == "evenly":
        left_out = None if bill.ticked_out or bill.ticked_in else bill.left_out
        bill = _anew(replace(bill, items=(), extras=()), {e.member for e in bill.sharers}, left_out)
    if (
        (figures := prices.free_figures(line))
        and figures[0].before.name
        and figures[0].is_a(Form.AMOUNT, Form.SPELT)
    ):
        text = quoted(figures[0].before, figures[0])
        line.has_total = line.choose("figure", ["share", "total"], text) == "share"
    first = line.phrases[0] if line.phrases else None
    if first and first.after.name and cues.leading(first.words, "edits", "add"):
        field, first.taken = "add", True
    cast = casting.cast_of(line)
    named, paying = casting.sharing(line, cast), cast[Role.PAYS]
    take(*(each.figure for each in (*named.values(), *paying.values())))
    draft = repricing.priced(line, replace(old, bill=_sharers(line, bill, cast, named, field)))
    casting.check_unnamed(line, cast)
    assert draft.bill is not None
    terms = draft.bill
    if any(each.figure for each in named.values()):
        terms = replace(terms, named=terms.sharers, ticked_in=(), items=(), extras=())
        terms = bills.with_figures(line, draft, terms, named)
    elif bill.items and not terms.items:
        line.confirm(line.command.text[:40])  # the items would be lost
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
