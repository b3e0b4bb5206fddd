"""What a remark does to the terms of a bill, once its people and its price are known."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from enum import Enum, auto
from fractions import Fraction

from bot.basics.errors import Misread
from bot.basics.i18n import _
from bot.drafts import changes
from bot.drafts.draft import Draft
from bot.grammar.engine.lexicon import Sense
from bot.grammar.engine.line import Line
from bot.grammar.engine.phrases import Phrase, any_offers
from bot.grammar.values import amounts, people
from core.entries import Kind
from core.money import rounded
from core.splits import FIGURE_SCALE, Bill, Part, Way


class Says(Enum):
    EXTRA = auto()  # the figure is theirs, on top of an even share
    EXACT = auto()  # the figure is all that they have
    EXACT_WITH_ME = auto()  # and the sender alone has the rest
    WEIGHT = auto()
    FRACTION = auto()  # of the total, and the others have the rest
    FRACTION_WITH_ME = auto()  # the sender alone has the rest
    PAID_FRACTION = auto()  # and the sender paid the rest
    OUT = auto()
    COVERS = auto()  # they take on the share of those covered
    BEARS_ALL = auto()
    TREATS = auto()  # they paid it too


@dataclass(frozen=True)
class Remark:
    says: Says
    who: list[Phrase] | None  # None is the sender
    size: Fraction = Fraction(1)
    figure: Phrase | None = None
    covered: list[Phrase] | None = None
    # Whom those names mean
    members: tuple[int, ...] = ()
    covered_members: tuple[int, ...] = ()

    def resolved(self, line: Line) -> "Remark":
        def ids(names: list[Phrase]) -> tuple[int, ...]:
            found = tuple(people.resolve(line, each, may_add=True) for each in names)
            for each in names:
                each.taken = False  # the name stays in the note, with the rest of the remark
            return found

        members = ids(self.who) if self.who else (line.roster.sender,)
        return replace(self, members=members, covered_members=ids(self.covered or []))


def counted(line: Line, terms: Bill, remarks: Sequence[Remark]) -> Bill:
    """Whom a price "each" is for. In `20 each, Bob doesn't pay`, his 20 may be on the bill."""
    counting = [each for each in remarks if each.says in (Says.OUT, Says.WEIGHT)]
    if not (counting and any_offers(line.phrases, Sense.EACH, Sense.EACH_BEFORE)):
        return terms
    draft = Draft(Kind.EXPENSE, line.currency, 1, bill=terms)
    for remark in counting:
        draft = applied(line, draft, remark)
    cause = _("How many times does that price count?")
    return draft.terms if line.choose("counted", ["shares", "all"], cause) == "shares" else terms


def applied(line: Line, draft: Draft, remark: Remark) -> Draft:
    members, sender, bill = remark.members, line.roster.sender, draft.terms
    if remark.says is not Says.PAID_FRACTION:
        _check_said_once(line, draft, remark)
    match remark.says:
        case Says.OUT:
            return _without(line, draft, members)
        case Says.BEARS_ALL:
            return changes.shared_evenly(draft, members, None)
        case Says.TREATS:
            return changes.paid_by(changes.shared_evenly(draft, members, None), map(Part, members))
        case Says.PAID_FRACTION:
            rest = [Part(sender)] if sender not in members else []
            return changes.paid_by(draft, [_fraction(draft, members[0], remark.size), *rest])
        case Says.FRACTION_WITH_ME | Says.EXACT_WITH_ME:
            draft = changes.shared_evenly(draft, [sender], None)
        case Says.COVERS:
            weight = sum(bill.even_part(m).figure for m in {*members, *remark.covered_members})
            draft = _without(line, draft, remark.covered_members)
            return _with(line, draft, [Part(members[0], figure=weight)])
    return _with(line, draft, [_part(line, draft, member, remark) for member in members])


def _check_said_once(line: Line, draft: Draft, remark: Remark) -> None:
    """One person has one figure. Only two things of their own can be added up."""
    bill = draft.terms
    for part in bill.sharers:
        has_figure = part not in (bill.even_part(part.member), Part(part.member))
        adds_up = part.way is Way.EXTRA and remark.says is Says.EXTRA
        if has_figure and not adds_up and part.member in remark.members + remark.covered_members:
            raise Misread(_("{name} is named twice.", name=line.roster.name(part.member)))


def _part(line: Line, draft: Draft, member: int, remark: Remark) -> Part:
    if remark.figure:
        way = Way.EXTRA if remark.says is Says.EXTRA else Way.EXACT
        earlier = (e.figure for e in draft.terms.sharers if e.member == member and e.is_sum)
        amount = amounts.take_amount(line, remark.figure, draft.currency)
        return Part(member, way, amount + sum(earlier))
    if remark.says is Says.WEIGHT:
        return Part(member, figure=rounded(remark.size * FIGURE_SCALE))
    return _fraction(draft, member, remark.size)


def _fraction(draft: Draft, member: int, size: Fraction) -> Part:
    """A third is no percentage with four decimals, so that becomes a sum."""
    if (percent := size * 100 * FIGURE_SCALE).denominator == 1:
        return Part(member, Way.PERCENT, int(percent))
    return Part(member, Way.EXACT, rounded(abs(draft.money.amount) * size))


def _with(line: Line, draft: Draft, parts: list[Part]) -> Draft:
    """Everyone else keeps their terms, their standing weights too."""
    accounts = line.roster.accounts_of(*(part.member for part in parts))
    others = [part for part in draft.terms.sharers if part.member not in accounts]
    left_out = draft.terms.left_out and tuple(m for m in draft.terms.left_out if m not in accounts)
    return changes.shared_as(draft, [*others, *parts], left_out)


def _without(line: Line, draft: Draft, members: tuple[int, ...]) -> Draft:
    accounts, left_out = line.roster.accounts_of(*members), draft.terms.left_out
    others = [part for part in draft.terms.sharers if part.member not in accounts]
    if left_out is not None:
        left_out = tuple(dict.fromkeys([*left_out, *members]))
    return changes.shared_as(draft, others, left_out)
