"""The people in /edit of a bill: who paid, who shares, and for how much."""

from bot.basics.i18n import _
from bot.drafts import changes
from bot.drafts.draft import Draft
from bot.grammar.bill import participants, shares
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


def billed(line: Line, old: Draft, field: str | None) -> Draft:
    """The first of these that understands the line has it."""
    adds = field == "add"
    return (
        _evened(line, old)
        or item_edits.take_off(line, old)
        or item_edits.take_extra(line, old, adds=adds)
        or _ticked(line, old, adds=adds)
        or _swapped(line, old)
        or _with_share(line, old)
        or item_edits.take_item(line, old, adds=adds)
        or _recast(line, old, field)
    )


def _evened(line: Line, old: Draft) -> Draft | None:
    """`split equally`, among those who share it now."""
    words = keywords.of_edit(line.phrases, "evenly")
    if not words or any(each not in words for each in note_edits.left_over(line)):
        return None
    if old.terms.items:
        _confirm_dropping(line)
    take(*line.phrases)
    shares = splits.bill_shares(abs(old.money.amount), old.terms)
    members = {line.roster.owner(member) for member, share in shares.items() if share}
    return changes.shared_evenly(changes.without_lines(old), members, None)


def _ticked(line: Line, old: Draft, *, adds: bool) -> Draft | None:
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
        old = _tick(line, old, member, is_in=not out)
    return item_edits.without(line, old, members if out else ())


def _swapped(line: Line, old: Draft) -> Draft | None:
    """`Cat instead of Ann` may be about who paid, or about who shares."""
    link = keywords.of_edit(line.phrases, "instead")
    if not (link and link[0].before.name and link[-1].after.name):
        return None
    run = link[0].before.through(link[-1].after)
    if any(each not in run for each in note_edits.left_over(line)):
        return None
    new, was = (people.resolve(line, each) for each in (run[0], run[-1]))
    take(*run)
    has_paid = [line.roster.owner(part.member) for part in old.terms.payers] == [was]
    if has_paid and line.choose("swap", ["pays", "shares"], quoted(*run)) == "pays":
        return changes.paid_by(old, [Part(new)])
    swapped = _tick(line, _tick(line, old, new, is_in=True), was, is_in=False)
    return item_edits.without(line, swapped, [was])


def _with_share(line: Line, old: Draft) -> Draft | None:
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
    return _with_parts(line, old, [own])


def _recast(line: Line, old: Draft, field: str | None) -> Draft:
    """Any mix of people and a price, in the words that /split would take."""
    if (figures := prices.free_figures(line)) and figures[0].before.name:
        text = quoted(figures[0].before, figures[0])
        line.has_total = line.choose("figure", ["share", "total"], text) == "share"
    cast = participants.cast_of(line)
    _forget_denied_payers(line, cast, old.terms)
    named, paying = participants.sharing(line, cast), cast[Role.PAYS]
    take(*(each.figure for each in (*named.values(), *paying.values())))
    draft = price_edits.priced(line, _sharers(line, old, cast, named, field), adds=field == "add")
    participants.check_unnamed(line, cast)
    if any(each.figure for each in named.values()):
        parts = shares.parts(line, draft, named)
        draft = _with_parts(line, draft, [parts[m] for m, each in named.items() if each.figure])
    elif old.terms.items and not draft.terms.items:
        _confirm_dropping(line)
    else:
        is_all_named = bool(cast[Role.ONLY]) or (field == "people" and bool(named))
        others = {*map(line.roster.owner, old.members)} - named.keys() if is_all_named else set()
        draft = item_edits.without(line, draft, {*cast[Role.OUT], *others})
    return changes.paid_by(draft, participants.payers(line, draft, paying)) if paying else draft


def _forget_denied_payers(line: Line, cast: Cast, bill: Bill) -> None:
    """In `Bob paid, not me` it is the paying that is denied."""
    payers = {line.roster.owner(part.member) for part in bill.payers} if cast[Role.PAYS] else set()
    for member in payers.intersection(cast[Role.OUT]):
        if (lead := cast[Role.OUT][member].lead) and lead.means(Sense.NOT):
            del cast[Role.OUT][member]


def _with_parts(line: Line, old: Draft, parts: list[Part]) -> Draft:
    if old.terms.items and [part.way for part in parts] == [Way.EXACT]:
        if draft := item_edits.with_own_item(line, old, parts[0]):
            return draft
    elif old.terms.items:
        _confirm_dropping(line)
    return changes.with_shares(old, parts, line.roster.accounts_of(*(e.member for e in parts)))


def _confirm_dropping(line: Line) -> None:
    line.choose("items", ["drop"], _("That would drop the bill's items."))


def _tick(line: Line, draft: Draft, member: int, *, is_in: bool) -> Draft:
    return changes.ticked(draft, line.roster.accounts_of(member), is_in=is_in)


def _sharers(
    line: Line, draft: Draft, cast: Cast, named: dict[int, Mention], field: str | None
) -> Draft:
    """Names may be in place of those who share it now, or beside them."""
    owner = line.roster.owner
    now = {owner(part.member) for part in draft.terms.sharers}
    payers = {owner(part.member) for part in draft.terms.payers}
    if not cast[Role.AMONG_ALL] and any_offers(line.phrases, Sense.EVERYONE, Sense.ALL):
        take(*(each for each in line.phrases if each.offers(Sense.EVERYONE, Sense.ALL, Sense.FOR)))
        draft = _anew(draft, set(line.roster.everyone()), left_out=())
    elif cast[Role.ONLY] or (field == "people" and named):
        draft = _anew(draft, set(named))
    elif named and field != "add" and _replace_the_rest(line, named, now):
        draft = _anew(draft, {*named, *(payers & now)})
    for member in (*named, *cast[Role.OUT]):
        draft = _tick(line, draft, member, is_in=member in named)
    return draft


def _replace_the_rest(line: Line, named: dict[int, Mention], now: set[int]) -> bool:
    if all(each.figure for each in named.values()) or named.keys() == {line.roster.sender}:
        return False
    cause = _("As well as those who share it now, or in their place?")
    options = ["instead", "beside"] if named.keys() <= now else ["beside", "instead"]
    return line.choose("people", options, cause) == "instead"


def _anew(draft: Draft, members: set[int], left_out: tuple[int, ...] | None = None) -> Draft:
    """If every item has its own people, new sharers would bear nothing, so then the items go."""
    have_items = members <= {part.member for item in draft.terms.items for part in item.parts}
    if not (draft.terms.is_shared or (have_items and left_out is None)):
        draft = changes.without_lines(draft)
    return changes.shared_evenly(draft, members, left_out)
