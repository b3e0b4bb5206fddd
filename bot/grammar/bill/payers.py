"""Several payers, each with an amount: `I paid 42 and Bob 30`, `Bob and I paid 100 each`."""

from dataclasses import dataclass
from itertools import groupby

from bot.grammar.bill.mentions import LEADS, Mention
from bot.grammar.engine import keywords
from bot.grammar.engine.keywords import is_sure_name
from bot.grammar.engine.lexicon import AGAINST, Sense
from bot.grammar.engine.line import Line
from bot.grammar.engine.phrases import Form, Phrase, any_offers, make_plain, quoted, take
from bot.grammar.values import details, people, prices


@dataclass(frozen=True)
class _Payment:
    name: Phrase | None  # None: the verb is of the first person
    figure: Phrase
    verbs: list[Phrase]  # none where it goes without saying, as for Bob above


def take_all(line: Line) -> dict[int, Mention]:
    """Empty if the line has no such payers. One payer is read with the other names."""
    if line.is_item or not _verbs(line.phrases):
        return {}
    _pass_over_not_me(line)
    found = _with_verb_last(line)
    for payment in _each_the_same(line) or _each_their_own(line):
        member = (
            people.resolve(line, payment.name, may_add=True) if payment.name else line.roster.sender
        )
        found[member] = mention = Mention(payment.name or payment.figure, figure=payment.figure)
        mention.first = mention.last = payment.figure
        if payment.name:
            _take_name(payment.name)
        take(payment.figure, *payment.verbs)
    return found


def _pass_over_not_me(line: Line) -> None:
    """`Bob paid, not me` need not mean that I have no share."""
    for word in line.phrases:
        is_after_verb = word.offers(Sense.NOT) and word.previous(Sense.COMMA).offers(Sense.PAID)
        is_of_me = is_after_verb and keywords.is_self(word.after)
        if is_of_me and line.choose("not me", ["in", "out"], quoted(word, word.after)) == "in":
            make_plain(word)
            make_plain(word.after)


def _with_verb_last(line: Line) -> dict[int, Mention]:
    """One payer, as German has it: `Bob hat 82 fürs Tanken bezahlt`."""
    name, *rest = line.phrases
    if not (rest[2:] and is_sure_name(name) and rest[0].offers(Sense.AUXILIARY)):
        return {}
    *between, verb = rest[1:]
    is_plain = not any(each.name or each.means(*AGAINST, Sense.BREAK) for each in between)
    if not (is_plain and verb.offers(Sense.PAID) and between[0].is_a(Form.AMOUNT)):
        return {}
    found = {people.resolve(line, name, may_add=True): Mention(name)}
    _take_name(name)
    take(verb)
    return found


def _each_the_same(line: Line) -> list[_Payment]:
    for clause in _runs(line, Sense.BREAK):
        verbs, figures = _verbs(clause), _amounts(line, clause)
        each = [e for e in clause if e.offers(Sense.EACH, Sense.EACH_BEFORE)]
        if not (verbs and each and figures) or any_offers(clause, *AGAINST):
            continue
        figure = figures[-1] if figures[0].before.means(Sense.EDGE) else figures[0]
        head = clause[: min(clause.index(figure), clause.index(verbs[0]))]
        names: list[Phrase | None] = [name for name in head if is_sure_name(name)]
        if we := keywords.of_remark(head, "we_with"):  # the Russian "we with Bob" is Bob and I
            names.append(None)
        if names[1:] and not any_offers([e for e in head if e not in we], *LEADS):
            take(*each, *we)
            return [_Payment(name, figure, verbs) for name in names]
    return []


def _each_their_own(line: Line) -> list[_Payment]:
    payments: list[_Payment] = []
    for run in _runs(line, Sense.BREAK, Sense.AND):
        if (payment := _payment(line, run)) and (payment.verbs or payments):
            payments.append(payment)
        elif payments:
            break
    people_named = {each.name and each.name.key for each in payments}
    if len(people_named) < max(2, len(payments)):
        return []
    own = [each.figure for each in payments]
    totals = [e for e in _amounts(line, line.phrases) if e not in own and e.size >= own[0].size]
    if all(each.verbs for each in payments):
        return payments
    if totals:
        return payments if totals[0].size == sum(each.size for each in own) else []
    # In `Bob paid 60, Cat 20`, the 20 may also be her share of it.
    is_joined = any_offers(own[0].through(own[-1]), Sense.AND)
    if is_joined or own[1].size >= own[0].size:
        return payments
    choice = line.choose("payers", ["each", "one"], quoted(*own[0].through(own[-1])))
    return payments if choice == "each" else []


def _payment(line: Line, run: list[Phrase]) -> _Payment | None:
    verbs, figures = _verbs(run), _amounts(line, run)
    if not figures or any_offers(run, *AGAINST, Sense.EACH, Sense.OWES):
        return None
    figure = figures[-1] if figures[0].before.means(Sense.EDGE) else figures[0]
    names = [each for each in run if is_sure_name(each)]
    if not names:
        is_mine = any(each.means(Sense.FIRST_PERSON) for each in verbs)
        return _Payment(None, figure, verbs) if is_mine else None
    name, lead = names[0], names[0].previous(Sense.ARTICLE)
    is_subject = run.index(name) < run.index(figure) and (lead in verbs or not lead.offers(*LEADS))
    assert name.name is not None
    if names[1:] or not is_subject or name.name.possessive or name.name.inflected:
        return None
    return (
        _Payment(name, figure, verbs)
        if verbs or name.following(Sense.AUXILIARY) is figure
        else None
    )


def _runs(line: Line, *parted_by: Sense) -> list[list[Phrase]]:
    runs = groupby(line.phrases, lambda each: each.offers(*parted_by))
    return [list(run) for is_between, run in runs if not is_between]


def _verbs(phrases: list[Phrase]) -> list[Phrase]:
    put_in = keywords.of_remark(phrases, "put_in")
    return [each for each in phrases if each.offers(Sense.PAID) or each in put_in]


def _amounts(line: Line, phrases: list[Phrase]) -> list[Phrase]:
    free = (each for each in prices.free_figures(line) if each in phrases)
    found = (each for each in free if each.is_a(Form.AMOUNT))
    return [
        e for e in found if e.before.name or e.after.means(Sense.AND) or not details.is_measure(e)
    ]


def _take_name(name: Phrase) -> None:
    """With the small words around it, so that none is left in the note or given another role."""
    near = (name.before, name.previous(Sense.ARTICLE), name.after)
    take(name, *(each for each in near if each.offers(Sense.AND, Sense.ARTICLE, Sense.AUXILIARY)))
    name.name = None
