"""Lines between two people: `@bob 10 lunch` in any sensible order, or `Bob owes me 10`."""

from dataclasses import replace

from markupsafe import Markup

from bot.basics.errors import Misread
from bot.basics.i18n import _
from bot.conversation.decisions import UNNAMED
from bot.drafts import changes
from bot.drafts.draft import Draft
from bot.grammar.bill import bills
from bot.grammar.debt import bill_shares, directions, parties
from bot.grammar.engine import keywords, lexicon, scanning
from bot.grammar.engine.keywords import is_sure_name
from bot.grammar.engine.lexicon import Sense
from bot.grammar.engine.line import Line
from bot.grammar.engine.phrases import Fit, Form, Name, Phrase, any_offers, quoted, take
from bot.grammar.items import itemised
from bot.grammar.values import amounts, citing, dates, leftovers, notes, people, prices
from core import splits
from core.entries import Entry, Kind

# The kind of entry that each command makes, and whether its subject is the one who gave.
_COMMANDS = {
    "owe": (Kind.DEBT, False),
    "lent": (Kind.DEBT, True),
    "paid": (Kind.REPAYMENT, True),
    "refund": (Kind.REPAYMENT, True),
    "forgive": (Kind.FORGIVENESS, False),  # to the ledger, it is as if the debtor had paid
}
_OWING = {Sense.OWES, Sense.LENT}
_SAY_NO_AMOUNT = (Sense.ALL, Sense.FILLER, Sense.EVERYONE, Sense.ARTICLE, *directions.VERBS)


def debts(line: Line) -> list[Draft]:
    kind, usually = _COMMANDS[line.command.name]
    scanning.scan(line)
    has_amount = bool(prices.free_figures(line))
    bill = None if kind is Kind.DEBT else citing.take_paid(line, has_amount=has_amount)
    named = parties.find(line)
    if not bill and _is_bill(line, named):
        return bills.bill(line)
    if bill and not named:
        pairs = _over_a_bill(line, kind, bill)
    else:
        pairs = givers_and_takers(line, kind, named, usually)
    if bill and not (citing.numbers_in(line.command) or bill_shares.owed(line, bill, pairs[0])):
        bill = None  # the message only happens to answer it
    day = None if has_amount else dates.take_day(line)
    if bill and not prices.free_figures(line):
        priced = _shares_of(line, kind, bill, pairs)
    else:
        priced = _priced(line, kind, named, pairs, bill)
    day = day or dates.take_day(line)
    leftovers.check(line)
    note = citing.with_mark(notes.note(line), bill.first_version) if bill else notes.note(line)
    return [
        replace(between(draft, *pair), note=note, day=day)
        for draft, pair in zip(priced, pairs, strict=True)
    ]


def split(line: Line) -> list[Draft]:
    """`/split Bob owes Cat 15` is hardly a bill."""
    if any(lexicon.senses(word.text.casefold(), line.language) & _OWING for word in line.words):
        part = line.part(line.command.words, "")
        verbs = (each for each in scanning.scan(part) if each.offers(*_OWING))
        is_between = any(is_sure_name(e.previous(Sense.THIRD)) for e in verbs)
        is_debt = is_between and len(prices.free_figures(part)) == 1 and part.phrases[0].name
        cause = _("Is that a bill to share, or a debt between two people?")
        if is_debt and line.choose("debt", ["debt", "bill"], cause) == "debt":
            line.command = replace(line.command, name="owe")
            return debts(line)
    return itemised.split(line)


def refund(line: Line) -> list[Draft]:
    """`/refund Bob 30` and `/refund 30 to Bob` may be a payment, and no money that came back."""
    phrases = scanning.scan(line.part(line.command.words, ""))
    names = [each for each in phrases if each.name and each.name.members]
    leads = names and names[0] is phrases[0] and names[0].after.is_a(Form.AMOUNT)
    may_pay = len(names) == 1 and (leads or names[0].before.offers(Sense.TO))
    cause = _("Is that a bill to share, or a payment to one person?")
    may_pay = may_pay and not any(citing.is_entry_number(line, each) for each in phrases)
    if may_pay and line.choose("refund", ["payment", "bill"], cause) == "payment":
        return debts(line)
    return itemised.refund(line)


def givers_and_takers(
    line: Line, kind: Kind, named: list[Phrase], usually: bool
) -> list[tuple[int, int]]:
    """`usually` is whether the sender gave, if the words don't say."""
    members = [people.resolve(line, each, may_add=kind is Kind.DEBT) for each in named]
    if (
        len(named) == 2
        and (gave := directions.first_gave(line, named[0], named[1], usually)) is not None
    ):
        pairs = [(members[0], members[1]) if gave else (members[1], members[0])]
    else:
        gave = (
            directions.sender_gave(line, named[0], usually) if named else _to_replied(line, usually)
        )
        me, others = line.roster.sender, members or [_unnamed(line, kind)]
        pairs = [(me, other) if gave else (other, me) for other in others]
    for each in named:
        lead = parties.lead(each)
        take(*lead.through(each) if lead.offers(*parties.PREPOSITIONS) else ())
    return pairs


def amount_key(draft: Draft) -> str:
    """Names a payment that gives no amount, so that the amount picked for it can be kept."""
    debtor, creditor = draft.pair
    who = (
        f"paid {debtor} {creditor}"
        if draft.kind is Kind.REPAYMENT
        else f"forgive {creditor} {debtor}"
    )
    return f"{who} {None if draft.assumed_currency else draft.currency}"


def between(draft: Draft, giver: int, taker: int) -> Draft:
    debtor, creditor = (taker, giver) if draft.kind is Kind.DEBT else (giver, taker)
    return changes.between(draft, debtor, creditor)


def _is_bill(line: Line, named: list[Phrase]) -> bool:
    """`/paid 60 for pizza` and `/paid 60 dinner with Bob` may repay nobody."""
    if line.command.name != "paid" or not prices.free_figures(line):
        return False
    if named:
        lead, is_stranger = parties.lead(named[0]), named[0].name == Name(Fit.STRANGE)
        shares = lead.offers(Sense.WITH, Sense.WITHOUT) or (lead.offers(Sense.FOR) and named[1:])
        may_be = bool(shares) or is_stranger
    else:
        may_be = any(each.is_word for each in line.phrases) and people.replied_to(line) is None
    cause = _("Is that a bill to share, or a payment to one person?")
    return may_be and line.choose("bill", ["bill", "payment"], cause) == "bill"


def _over_a_bill(line: Line, kind: Kind, bill: Entry) -> list[tuple[int, int]]:
    """Who pays whom, where the line names nobody and the bill says who is owed."""
    me, pays = line.roster.sender, _to_replied(line, kind is Kind.REPAYMENT)
    replied = people.replied_to(line)
    if prices.free_figures(line) and replied is not None and replied != me:
        others = [replied]  # `/paid 10` goes to whom it answers, whatever their message was
    else:
        others = bill_shares.others(line, bill, sender_pays=pays)
    return [(me, other) if pays else (other, me) for other in others]


def _shares_of(line: Line, kind: Kind, bill: Entry, pairs: list[tuple[int, int]]) -> list[Draft]:
    """Each pair's share of the bill. An unknown word might be a misspelt amount, so that asks."""
    drafts = [bill_shares.share(line, bill, kind, pair) for pair in pairs]
    for phrase in line.phrases:
        is_idle = phrase.means(*_SAY_NO_AMOUNT, Sense.FOR, Sense.MY, Sense.SOME, Sense.THING)
        is_left = not (phrase.taken or phrase.is_plain_word or is_idle)
        if phrase.offers(Sense.HALF):  # of the share, or "my half" of the bill
            if line.choose("half", ["half", "share"], quoted(phrase)) == "half":
                drafts = [changes.with_total(e, -(-e.money.amount // 2)) for e in drafts]
        elif (
            is_left
            and (phrase.is_word or phrase.figure)
            and not keywords.of_remark([phrase], "share", "please", "means")
        ):
            line.confirm(quoted(phrase))
    return drafts


def _to_replied(line: Line, usually: bool) -> bool:
    """Who gave, in a reply that names nobody. `owes me 10` still turns the line round."""
    figures = prices.free_figures(line)
    return directions.sender_gave(line, figures[0], usually) if figures else usually


def _unnamed(line: Line, kind: Kind) -> int:
    if (replied := people.replied_to(line)) is not None:
        return replied
    if kind is Kind.DEBT and not prices.free_figures(line):
        raise prices.no_amount(line)
    if len(others := line.roster.others()) == 1 and line.roster.sender > 0:
        # In a group of two it is the other one, unless a capital may be some third person's name.
        for phrase in (e for e in line.phrases if e.is_unknown and line.is_proper(e)):
            line.confirm(quoted(phrase))
        return others[0]
    if "payment" in line.meaning.choices.values() and others:
        return int(line.ask_who(UNNAMED, _("Which one?"), dict.fromkeys(others[:5], Markup())))
    raise Misread(_("Who? Name them, or reply to their message."))


def _priced(
    line: Line, kind: Kind, named: list[Phrase], pairs: list[tuple[int, int]], bill: Entry | None
) -> list[Draft]:
    """One draft for each pair, that says only how much."""
    figures = prices.free_figures(line)
    if not figures and kind is not Kind.DEBT:
        return [_without_amount(line, kind, pair) for pair in pairs]
    if not pairs[1:]:
        if (
            figures
            and figures[0].before.offers(Sense.FOR)
            and figures[0].after.is_word
            and kind is not Kind.DEBT
        ):
            raise amounts.unreadable(figures[0].before)  # "for 2 pizzas" is no amount
        if bill and bill.money and bill.money.currency != line.currency:
            options = [bill.money.currency, line.currency]
            line.given_currency = line.choose("repaid in", options, _("Which currency?"))
        else:
            line.given_currency = _owed_in(line, pairs[0]) if kind is Kind.REPAYMENT else None
        draft = prices.take_price(line, kind, 1)
        return [replace(draft, assumed_currency=draft.assumed_currency and not line.given_currency)]
    if own := _own_figures(named):
        return _each_their_own(line, kind, own)
    is_each = any_offers(line.phrases, Sense.EACH, Sense.EACH_BEFORE)
    draft = prices.take_price(line, kind, len(pairs))
    cause = _("Is that for each of them, or for all together?")
    is_total = is_each or any_offers(line.phrases, Sense.TOTAL)
    if not is_total and line.choose("several", ["each", "together"], cause) == "each":
        return [draft] * len(pairs)
    if draft.original:
        raise Misread(_("Name one person. To share a bill among several, use /split."))
    even = splits.in_proportion(draft.money.amount, dict.fromkeys(range(len(pairs)), 1))
    if 0 in (amounts_each := splits.round_fairly(even, {})).values():
        raise Misread(_('"{text}" is zero.', text=quoted(*figures)))
    return [replace(draft, amount=amount) for amount in amounts_each.values()]


def _owed_in(line: Line, pair: tuple[int, int]) -> str | None:
    """The currency of `/paid @bob 10`. It asks if the payer owes nothing in the group's own."""
    usual, key = line.currency, "repaid in"
    payer, payee = (line.group.ledger.net_of(each) for each in pair)
    owed = [code for code, amount in payer.items() if amount < 0 < payee.get(code, 0)]
    if owed and usual not in payer and not line.earlier:
        line.choose(key, [*owed[:3], usual], _("Which currency?"))
    chosen = line.recall(key)
    return None if chosen == usual else chosen


def _own_figures(named: list[Phrase]) -> list[Phrase]:
    """As in `@bob 10 @cat 15`, or `10 to Bob, 15 to Cat`."""
    after = [each.following(Sense.COLON, Sense.EQUALS, Sense.DASH) for each in named]
    before = [
        each.before.before if each.before.taken and not each.before.name else each.before
        for each in named
    ]
    fitting = (side for side in (after, before) if all(each.is_a(Form.AMOUNT) for each in side))
    return next(fitting, [])


def _each_their_own(line: Line, kind: Kind, figures: list[Phrase]) -> list[Draft]:
    found = amounts.take_currency(line, figures)
    currency, drafts = found or line.currency, []
    for figure in figures:
        amount = amounts.take_amount(line, figure, currency)
        prices.check(line, kind, amount, [figure])
        drafts.append(Draft(kind, currency, amount, assumed_currency=found is None))
    if rest := prices.free_figures(line):
        line.confirm(quoted(*rest))
    return drafts


def _without_amount(line: Line, kind: Kind, pair: tuple[int, int]) -> Draft:
    """For `/paid @bob`. It can have no note, since any other word might be a misspelt amount."""
    currency = None
    for phrase in line.phrases:
        if code := phrase.currency and phrase.currency.meant(*line.usual_currencies):
            currency = code
        elif (phrase.is_word or phrase.figure) and not (
            phrase.taken or phrase.means(*_SAY_NO_AMOUNT)
        ):
            raise amounts.unreadable(phrase)
    take(*line.phrases)
    draft = Draft(kind, currency or line.currency, assumed_currency=currency is None)
    key = amount_key(between(draft, *pair))
    if chosen := line.command.meaning.amounts.get(key):
        line.meaning.amounts[key] = chosen
        return replace(draft, amount=chosen.amount, currency=chosen.currency)
    return draft
