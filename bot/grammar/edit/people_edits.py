"""The people in /edit of a bill: who paid, who shares, and for how much."""

from dataclasses import replace

from bot.basics.i18n import _
from bot.drafts.draft import Draft, with_tick
from bot.grammar.bill import bills, participants
from bot.grammar.bill.mentions import Mention, Role
from bot.grammar.bill.participants import Cast
from bot.grammar.edit import item_edits, note_edits, price_edits
from bot.grammar.engine import keywords
from bot.grammar.engine.lexicon import Sense
from bot.grammar.engine.line import Line
from bot.grammar.engine.phrases import Form, any_offers, quoted, take
from bot.grammar.values import amounts, people, prices
from core import splits
from core.splits import Bill, Part, Way


def billed(line: Line, old: Draft, bill: Bill, field: str | None) -> Draft:
    adds = field == "add"
    return (
        _evened(line, old, bill)
        or item_edits.take_off(line, old, bill)
        or item_edits.take_extra(line, old, bill, adds=adds)
        or _ticked(line, old, bill, adds=adds)
        or _swapped(line, old, bill)
        or _with_share(line, old, bill)
        or item_edits.take_item(line, old, bill, adds=adds)
        or _recast(line, old, bill, field)
    )


def _evened(line: Line, old: Draft, bill: Bill) -> Draft | None:
    """`split equally`, among those who share it now."""
    words = keywords.of_edit(line.phrases, "evenly")
    if not words or any(each not in words for each in note_edits.left_over(line)):
        return None
    if bill.items:
        line.choose("items", ["drop"], _("That would drop the bill's items."))
    take(*line.phrases)
    shares = splits.bill_shares(abs(old.money.amount), bill)
    members = {line.roster.owner(member) for member, share in shares.items() if share}
    return replace(old, bill=_anew(replace(bill, items=(), extras=()), members))


def _ticked(line: Line, old: Draft, bill: Bill, *, adds: bool) -> Draft | None:
    """`add Dan`, `eve too` and `remove eve`, where the line says nothing else."""
    too, out = keywords.on_receipt(line.phrases, "too"), keywords.of_edit(line.phrases, "remove")
    rest = [e for e in note_edits.left_over(line) if e not in (*too, *out)]
    are_names = all(e.name or (e.is_unknown and e.is_capitalised) for e in rest)
    if not rest or not are_names or bool(adds or too) == bool(out):
        return None
    for stranger in (each for each in rest if not each.name):
        people.make_stranger(stranger)
    members = [people.resolve(line, each, may_add=not out) for each in rest]
    take(*line.phrases)
    for member in members:
        bill = with_tick(bill, _accounts(line, member), ticked_in=not out)
    return item_edits.without(line, replace(old, bill=bill), members if out else ())


def _swapped(line: Line, old: Draft, bill: Bill) -> Draft | None:
    """`Cat instead of Ann` may be about who paid, or about who shares."""
    link = keywords.of_edit(line.phrases, "instead")
    if not (link and link[0].before.name and link[-1].after.name):
        return None
    run = link[0].before.through(link[-1].after)
    if any(each not in run for each in note_edits.left_over(line)):
        return None
    new, was = (people.resolve(line, each) for each in (run[0], run[-1]))
    take(*run)
    has_paid = [line.roster.owner(part.member) for part in bill.payers] == [was]
    if has_paid and line.choose("swap", ["pays", "shares"], quoted(*run)) == "pays":
        return replace(old, bill=replace(bill, payers=(Part(new),)))
    bill = with_tick(bill, _accounts(line, new), ticked_in=True)
    bill = with_tick(bill, _accounts(line, was), ticked_in=False)
    return item_edits.without(line, replace(old, bill=bill), [was])


def _with_share(line: Line, old: Draft, bill: Bill) -> Draft | None:
    """`bob's share is 40`, in any order."""
    words, figures = keywords.of_edit(line.phrases, "share"), prices.free_figures(line)
    rest = [e for e in note_edits.left_over(line) if e not in (*words, *figures)]
    if not words or len(figures) != 1 or not figures[0].is_a(Form.AMOUNT) or rest[1:]:
        return None
    is_mine = any(e.means(Sense.MY) or e.words[1:] for e in (words[0], words[0].before))
    if not (rest[0].name if rest else is_mine):
        return None
    member = people.resolve(line, rest[0]) if rest else line.roster.sender
    own = Part(member, Way.EXACT, abs(amounts.take_amount(line, figures[0], old.currency)))
    take(*line.phrases)
    if bill.items and (draft := item_edits.with_own_item(line, old, bill, own)):
        return draft
    others = (part for part in bill.sharers if line.roster.owner(part.member) != member)
    named = tuple(sorted([*others, own], key=lambda part: part.member))
    return replace(
        old, bill=replace(bill, named=named, ticked_in=(), ticked_out=(), items=(), extras=())
    )


def _recast(line: Line, old: Draft, bill: Bill, field: str | None) -> Draft:
    if (figures := prices.free_figures(line)) and figures[0].before.name:
        text = quoted(figures[0].before, figures[0])
        line.has_total = line.choose("figure", ["share", "total"], text) == "share"
    cast = participants.cast_of(line)
    _forget_denied_payers(line, cast, bill)
    named, paying = participants.sharing(line, cast), cast[Role.PAYS]
    take(*(each.figure for each in (*named.values(), *paying.values())))
    draft = replace(old, bill=_sharers(line, bill, cast, named, field))
    draft = price_edits.priced(line, draft, adds=field == "add")
    participants.check_unnamed(line, cast)
    assert draft.bill is not None
    if any(each.figure for each in named.values()):
        draft = _with_figures(line, draft, draft.bill, named)
    elif bill.items and not (draft.bill and draft.bill.items):
        line.choose("items", ["drop"], _("That would drop the bill's items."))
    else:
        is_all_named = bool(cast[Role.ONLY]) or (field == "people" and bool(named))
        others = {*map(line.roster.owner, bill.members)} - named.keys() if is_all_named else set()
        draft = item_edits.without(line, draft, {*cast[Role.OUT], *others})
    assert draft.bill is not None
    payers = participants.payers(line, draft, paying) if paying else draft.bill.payers
    return replace(draft, bill=replace(draft.bill, payers=payers))


def _forget_denied_payers(line: Line, cast: Cast, bill: Bill) -> None:
    """In `Bob paid, not me` it is the paying that is denied."""
    payers = {line.roster.owner(part.member) for part in bill.payers} if cast[Role.PAYS] else set()
    for member in payers.intersection(cast[Role.OUT]):
        if (lead := cast[Role.OUT][member].lead) and lead.means(Sense.NOT):
            del cast[Role.OUT][member]


def _with_figures(line: Line, old: Draft, bill: Bill, named: dict[int, Mention]) -> Draft:
    terms = replace(bill, named=bill.sharers, ticked_in=(), items=(), extras=())
    terms = bills.with_figures(line, old, terms, named)
    own = [part for part in terms.named if part.member in named]
    if bill.items and [part.way for part in own] == [Way.EXACT]:
        return item_edits.with_own_item(line, old, bill, own[0]) or replace(old, bill=terms)
    if bill.items:
        line.choose("items", ["drop"], _("That would drop the bill's items."))
    return replace(old, bill=terms)


def _accounts(line: Line, member: int) -> list[int]:
    return [member] if member < 0 else list(line.group.accounts_of(member))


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
        bill = with_tick(bill, _accounts(line, member), ticked_in=member in named)
    return bill


def _replace_the_rest(line: Line, named: dict[int, Mention], now: set[int]) -> bool:
    if all(each.figure for each in named.values()) or named.keys() == {line.roster.sender}:
        return False
    cause = _("As well as those who share it now, or in their place?")
    options = ["instead", "beside"] if named.keys() <= now else ["beside", "instead"]
    return line.choose("people", options, cause) == "instead"


def _anew(bill: Bill, members: set[int], left_out: tuple[int, ...] | None = None) -> Bill:
    """Items keep their own people, unless that would leave nothing for these."""
    parts = tuple(map(bill.even_part, sorted(members)))
    have_items = members <= {part.member for item in bill.items for part in item.parts}
    bill = (
        bill
        if bill.is_shared or (have_items and left_out is None)
        else replace(bill, items=(), extras=())
    )
    return replace(bill, named=parts, left_out=left_out, ticked_in=(), ticked_out=())
