"""The line of a split: `60 dinner with Bob, Cat paid`, or `60 @bob=2x @cat+6 -me by @dan`."""

from dataclasses import replace
from fractions import Fraction

from bot.basics.i18n import _
from bot.drafts.draft import Draft
from bot.grammar.bill import models, participants, payers, pays_for, ratios, shares
from bot.grammar.bill.mentions import Mention, Role
from bot.grammar.bill.participants import SHARING, Cast
from bot.grammar.engine import scanning
from bot.grammar.engine.lexicon import Sense
from bot.grammar.engine.line import Line
from bot.grammar.engine.phrases import quoted, take
from bot.grammar.remarks import taking
from bot.grammar.remarks.terms import applied, counted
from bot.grammar.values import amounts, citing, dates, leftovers, notes, prices
from core.entries import Kind
from core.splits import FIGURE_SCALE, Bill, Part, Way


def bill(line: Line, unpriced: Draft | None = None) -> list[Draft]:
    """A line such as the head of an itemised bill may have no price. Then it gets `unpriced`."""
    scanning.scan(line)
    model, cover = citing.take_model(line), pays_for.take_cover(line)
    ratio = ratios.take_ratio(line)
    shares.mark_weights(line)
    said, paying = taking.take_all(line), payers.take_all(line)
    cast = participants.cast_of(line)
    cast[Role.PAYS] |= paying
    named = participants.sharing(line, cast)
    terms = (model and models.terms(line, model, cast, list(named))) or _terms(line, cast, named)
    terms = pays_for.applied(terms, cover)
    refunded = model if line.command.name == "refund" else None
    if refunded and not unpriced:
        unpriced = models.whole_refund(line, refunded)
    draft = _priced(line, cast, named, counted(line, terms, said), unpriced)
    prices.check_heads(line, len({part.member for part in terms.sharers}))
    participants.check_unnamed(line, cast)
    terms = _with_figures(line, draft, terms, named)
    if refunded and not cast[Role.PAYS]:
        terms = replace(terms, payers=models.refunded_to(line, refunded, draft))
    else:
        terms = replace(terms, payers=participants.payers(line, draft, cast[Role.PAYS]))
    draft = replace(draft, bill=terms, day=dates.take_day(line))
    for remark in said:
        draft = applied(line, draft, remark)
    leftovers.check(line)
    note = citing.with_mark(notes.note(line), model.number) if model else notes.note(line)
    return [replace(ratios.applied(line, draft, ratio) if ratio else draft, note=note)]


def heads(terms: Bill) -> Fraction:
    """How many times a price "each" counts. Someone with weight 2 counts twice."""
    weights = (p.figure if p.way is Way.WEIGHT else FIGURE_SCALE for p in terms.sharers)
    return Fraction(sum(weights), FIGURE_SCALE)


def _priced(
    line: Line, cast: Cast, named: dict[int, Mention], terms: Bill, unpriced: Draft | None
) -> Draft:
    """A draft that says only how much."""
    figures = [each.figure for each in (*named.values(), *cast[Role.PAYS].values()) if each.figure]
    take(*figures)
    if photographed := prices.from_photo(line):
        return photographed
    if unpriced and not figures and not prices.has_price(line):
        named_currency = None if line.given_currency else amounts.take_currency(line, [])
        if named_currency is None:
            return unpriced
        return replace(unpriced, currency=named_currency, assumed_currency=False)
    if figures and not prices.free_figures(line):
        return shares.added_up(line, cast[Role.PAYS], named)
    if prices.leaves_total_to_photo(line):
        raise prices.no_amount(line)
    return prices.take_price(line, Kind.EXPENSE, heads(terms))


def _with_figures(line: Line, draft: Draft, terms: Bill, named: dict[int, Mention]) -> Bill:
    """Gives each named person their figure.

    A weight is meant beside everyone else's 1, so then no standing weight counts.
    """
    given = {m: part for m, part in shares.parts(line, draft, named).items() if named[m].figure}
    has_weights = any(part.way is Way.WEIGHT for part in given.values())
    usual = (Part(part.member) if has_weights else part for part in terms.named)
    return replace(terms, named=tuple(given.get(part.member, part) for part in usual))


def _terms(line: Line, cast: Cast, named: dict[int, Mention]) -> Bill:
    """Who shares, as yet evenly. An edit keeps the ticks, the weights, and who "everyone" was."""
    sender, owner = line.roster.sender, line.roster.owner
    fresh = Bill((), (), standing=line.roster.standing_weights())
    old = (line.earlier and line.earlier.bill) or fresh
    out, left_out = set(map(owner, cast[Role.OUT])), None
    others = named.keys() - {sender}
    if not cast[Role.AMONG_ALL] and (others or cast[Role.ONLY] or (line.is_item and named)):
        with_sender = [sender] if _counts_sender(line, cast) and sender not in out else []
        sharers = {*with_sender, *named, *_sharing_payers(line, cast, named)}
    elif (implied := _implied(line, cast)) == Role.ONLY:
        sharers = {sender}
    else:
        everyone = old.everyone or line.roster.everyone()
        out |= {sender} if implied == Role.OUT else set()
        out |= {owner(part.member) for part in old.standing if not part.figure} - named.keys()
        left_out = tuple(member for member in everyone if owner(member) in out)
        sharers = {*everyone, *named} - {*left_out}
    parts = tuple(map(old.even_part, sorted(sharers)))
    return replace(old, named=parts, left_out=left_out, items=(), extras=())


def _counts_sender(line: Line, cast: Cast) -> bool:
    """`60 Bob` is for the sender and Bob, but the item `tea 5 Bob` is for Bob alone."""
    leads = [each.lead for each in cast[Role.SHARES].values()]
    return any(lead and lead.means(Sense.WITH) for lead in leads) if line.is_item else bool(leads)


def _implied(line: Line, cast: Cast) -> str:
    """The sender's role, where words hint at it without a name: "not drinking", "my ticket"."""
    others_paid = cast[Role.PAYS].keys() - {line.roster.sender}
    has_names, is_remark = any(cast[role] for role in (Role.OUT, *SHARING)), False
    for phrase in line.phrases:
        if others_paid and phrase.offers(Sense.MY):
            return line.choose("my", [Role.ONLY, Role.SHARES], quoted(phrase, phrase.after))
        is_remark = is_remark or phrase.means(Sense.COMMA, Sense.NEW_LINE)
        is_vague = not phrase.after.means(Sense.THING, Sense.TIP, Sense.FEE, Sense.INCLUDED)
        denies = phrase.offers(Sense.NOT, Sense.WITHOUT) and is_remark and is_vague
        if (denies or phrase.offers(Sense.REST)) and not has_names:
            return line.choose(f"sender {phrase.key}", [Role.SHARES, Role.OUT], quoted(phrase))
    return Role.SHARES


def _sharing_payers(line: Line, cast: Cast, named: dict[int, Mention]) -> list[int]:
    """Asks whether a payer shares too. In `with Cat, Bob paid` Bob was probably there.

    `by @bob` is the form that /help teaches for someone who only paid, so that does not ask.
    """
    payers = [
        member
        for member, mention in cast[Role.PAYS].items()
        if member not in (*named, *cast[Role.OUT], line.roster.sender)
        and not (mention.lead and mention.lead.key == "by")
    ]
    if not payers or (cast[Role.ONLY] and len(named) == 1):
        return []
    cause = _("Is {name} in or out?", name=line.roster.name(payers[0]))
    return payers if line.choose("payer", ["in", "out"], cause) == "in" else []
