"""The kinds of remark. Each has a reader, which returns None if a clause is not of its kind."""

from collections.abc import Callable
from copy import copy
from dataclasses import replace
from fractions import Fraction

from bot.grammar.engine import keywords, lexicon
from bot.grammar.engine.keywords import is_self, is_sure_name
from bot.grammar.engine.lexicon import Sense
from bot.grammar.engine.phrases import Fit, Form, Phrase, any_offers
from bot.grammar.engine.rules import Rule, Table
from bot.grammar.remarks.clauses import Clause, Found, words_for_the_rest
from bot.grammar.remarks.terms import Remark, Says
from bot.grammar.values import details, prices


def _own_part(clause: Clause) -> Found | None:
    figure = _smaller_figure(clause)
    if figure is None or any_offers(clause.after(figure), Sense.PAID, Sense.TIP, Sense.FEE):
        return None
    rest, of_it = clause.the_rest(figure), clause.cue("of_it")
    after = [each for each in clause.after(figure) if each not in rest]
    is_said = of_it or figure.before.offers(Sense.INCLUDED) or keywords.of_remark(after[:2], "is")
    # Without such words the owner may come first, as in `Bob's own stuff came to 22`.
    words = after if is_said else [each for each in clause.phrases if each not in rest]
    own = keywords.of_remark(words, "mine")
    if theirs := keywords.of_remark(words, "their"):  # `Bob paid, 6 of it is his own`
        words, own = [*clause.named_earlier(), *(e for e in words if e not in own)], theirs
    named = (each for each in words if each.name and not is_self(each))
    owners = [each for each in named if is_sure_name(each) or not own]
    mine = [e for e in words if e.offers(Sense.MY) or is_self(e)] + (
        [] if owners or theirs else own
    )
    is_apart = not clause.phrases[0].before.means(Sense.EDGE)
    if len(owners) + bool(mine) != 1 or any_offers(after, Sense.BY):
        return None
    if not is_said and not (
        is_apart and (own or clause.cue("own") or any(each.key == "mine" for each in mine))
    ):
        return None
    who = Remark(Says.EXTRA, owners or None, figure=copy(figure))
    used = [*of_it, figure, *mine, *own, *owners]
    if owners and (me := _only_me(rest)):
        return Found(
            {"rest": replace(who, says=Says.EXACT_WITH_ME)}, [*used, *me], names_a_thing=True
        )
    leads = [e for e in after if e.means(Sense.ONLY, Sense.FOR, Sense.MY, Sense.FROM)]
    options = {"extra": who, "exact": replace(who, says=Says.EXACT)}
    is_sure = is_said and (not owners or _is_a_thing_of(owners[0], after))
    return Found(
        options, [*used, *leads], bool(is_sure) and not _has_a_share(after), names_a_thing=True
    )


def _is_a_thing_of(owner: Phrase, words: list[Phrase]) -> bool:
    """`20 of it is Bob's` may be all that he has. A thing of his own is on top of his share."""
    things = (e for e in words if e.is_word and e is not owner and not (e.senses - {Sense.THING}))
    return is_sure_name(owner) and _is_an_owner(owner) and any(things)


def _has_a_share(words: list[Phrase]) -> bool:
    return bool(keywords.of_remark(words, "share", "ticket"))


def _only_had(clause: Clause) -> Found | None:
    """Or `Bob pays 35`, if the line goes on about the rest."""
    figure = _smaller_figure(clause)
    rest = clause.the_rest(figure) if figure else []
    is_a_part = rest or (figure and keywords.of_remark(clause.after(figure), "of_it"))
    cue = clause.cue("only_had") or (clause.cue("bears", "is") if is_a_part else [])
    if figure and rest and figure.before.offers(Sense.ONLY):
        cue = cue or [figure.before]
    if not (figure and cue and cue[0] in clause.before(figure)):
        return None
    if len(who := clause.subjects(cue[0])) != 1:
        return None
    remark, me = Remark(Says.EXACT, who, figure=copy(figure)), _only_me(rest)
    if me and not is_self(who[0]):
        remark = replace(remark, says=Says.EXACT_WITH_ME)
    used = [*who, *(each for each in cue if each not in rest), figure, *me]
    is_money = not (figure.figure and figure.figure.is_whole)  # as the 2 of "2 beers" is not
    is_money = is_money and not any_offers(
        clause.after(figure), Sense.AND, Sense.THIRD, Sense.FILLER
    )
    is_sure = (rest or clause.cue("only_had")) and not any_offers(rest, Sense.PAID)
    return Found({"exact": remark}, [*used, *clause.cue("of_it")], bool(is_sure), is_money)


def _only_me(rest: list[Phrase]) -> list[Phrase]:
    """The "mine" of `the rest is mine`."""
    names = list(filter(is_sure_name, rest))
    is_shared = any_offers(rest, Sense.EVERYONE, Sense.ALL, Sense.WITH, Sense.WITHOUT, Sense.PAID)
    mine = [*filter(is_self, names), *keywords.of_remark(rest, "mine")]
    return [] if is_shared or not all(map(is_self, names)) else mine


def _covering(clause: Clause) -> Found | None:
    verb, share = clause.cue("covers", "i_cover", "my_treat"), clause.cue("share", "ticket")
    share += (parts := [each for each in clause.phrases if each.offers(Sense.SOME)])
    if not verb:
        return None
    named = [each for each in clause.phrases if each.name and not is_self(each)]
    named = [each for each in named if is_sure_name(each) or share]
    covered = [each for each in named if _is_an_owner(each) or each.previous(Sense.ARTICLE) in verb]
    coverers = [each for each in named if each not in covered]
    selves = [each for each in clause.names() if is_self(each)]
    is_mine = selves or clause.cue("i_cover", "my_treat")
    if not covered or len(coverers) + bool(is_mine) != 1:
        return None
    remark = Remark(Says.COVERS, coverers or None, covered=covered)
    lead = [
        e.previous(Sense.ARTICLE) for e in covered if e.previous(Sense.ARTICLE).means(Sense.FOR)
    ]
    options = {"covers": remark}
    if not (
        is_share := bool(parts or clause.cue("share"))
    ):  # "I got Bob's ticket" may be all of the bill
        options["theirs"] = Remark(Says.BEARS_ALL, covered)
    return Found(
        options, [*verb, *share, *named, *selves, *lead], is_share and all(map(is_sure_name, named))
    )


def _exempt(clause: Clause) -> Found | None:
    cue = clause.cue("we_treat", "pays_nothing")
    who = [each for each in clause.names(cue) if not (is_self(each) and clause.cue("we_treat"))]
    is_said = bool(who or clause.meant_by_pronoun())
    if not (cue and (who := who or clause.named_earlier())):
        return None
    is_list = all(each.previous(Sense.ARTICLE).means(Sense.AND) for each in who[1:])
    return Found({"out": Remark(Says.OUT, who)}, [*who, *cue], is_said and is_list)


def _my_treat(clause: Clause) -> Found | None:
    if not (cue := clause.cue("my_treat")):
        return None
    selves = [each for each in clause.names() if is_self(each)]
    others = [e for e in clause.line.phrases if is_sure_name(e) and not is_self(e)]
    options = {"all": Remark(Says.BEARS_ALL, None)}
    if len(others) != 1 or others[0].previous(Sense.ARTICLE).offers(Sense.WITH):
        return Found(options, [*cue, *selves], not clause.names([*cue, *selves]))
    # With one other person in the line, the treat may be just their share.
    options["covers"] = Remark(Says.COVERS, None, covered=others)
    leads = [e for e in [others[0].previous(Sense.ARTICLE)] if e.means(Sense.FOR)]
    return Found(options, [*cue, *selves, *others, *leads], False)


def _someones_treat(clause: Clause) -> Found | None:
    cue, verbs = clause.cue("treats", "on"), clause.cue("treats")
    near = [e for e in clause.names(cue) if e.previous(Sense.ARTICLE) in cue or e.after in verbs]
    if len(near) != 1 or (clause.cue("on") and (near[0].name and near[0].name.possessive)):
        return None
    bears = Remark(Says.BEARS_ALL, near)
    return Found({"all": bears, "paid": replace(bears, says=Says.TREATS)}, [*cue, *near], False)


def _weight(clause: Clause) -> Found | None:
    cue, weight = _spelt_weight(clause)
    who = clause.subjects(cue[0]) if cue else []
    if cue and not who and len(names := clause.names()) == 1:  # `two shares for me`
        used = [*cue, *names[0].before.through(names[0])]
        return Found({"weight": Remark(Says.WEIGHT, names, weight)}, used, False)
    if not who or who[-1].after.means(Sense.EQUALS) or who[0].before.offers(Sense.WITH, Sense.FOR):
        return None  # `with Bob 2x` is read with the names
    has_paid = any_offers([e for e in clause.phrases if e not in cue], Sense.PAID)
    return Found({"weight": Remark(Says.WEIGHT, who, weight)}, [*who, *cue], not has_paid)


def _fraction(clause: Clause) -> Found | None:
    verb = clause.cue("bears", "has_paid", "i_cover")
    part = next((e for e in (clause.after(verb[-1])[:3] if verb else ()) if _is_part(e)), None)
    who = clause.subjects(verb[0]) if part else []
    if not part and _is_part(first := clause.phrases[0]) and (verb := clause.cue("is")):
        part, who = first, list(filter(_is_an_owner, clause.names()))  # `half is Bob's`
    if not (part and (len(who) == 1 or (not who and clause.cue("i_cover")))) or part.after.figure:
        return None
    size = part.size / 100 if part.figure else lexicon.fraction(part.key)
    bears = Remark(Says.FRACTION, who or None, size or Fraction(1, 2))
    options = {"rest": bears, "with me": replace(bears, says=Says.FRACTION_WITH_ME)}
    options["weight"] = replace(bears, says=Says.WEIGHT)
    if clause.cue("has_paid"):
        options = {"paid": replace(bears, says=Says.PAID_FRACTION)} | options
    later = clause.line.phrases[clause.line.phrases.index(part) + 1 :]
    is_named = any(map(is_sure_name, later)) or len(clause.line.roster.everyone()) == 2
    is_clear = bool(words_for_the_rest(later)) or (is_named and not any(map(is_sure_name, later)))
    return Found(options, [*who, *verb, part], is_clear and "paid" not in options)


def _spelt_weight(clause: Clause) -> tuple[list[Phrase], Fraction]:
    """As in `counts double`, `counts as 3` and `two shares`."""
    for kind, weight in (
        ("double", Fraction(2)),
        ("triple", Fraction(3)),
        ("half", Fraction(1, 2)),
    ):
        if cue := clause.cue(kind):
            return cue, weight
    if (count := clause.cue("count")) and (twice := clause.cue("twice")):
        return [*twice, *count], Fraction(2)  # count Bob twice
    counts, shares = clause.cue("counts_as"), clause.cue("shares")
    for number in (each for each in clause.phrases if details.is_count(each, 12)):
        if number.before in counts or number.after in shares:
            cue = [*counts, number, *(each for each in shares if each is number.after)]
            return cue, number.size
    return [], Fraction(1)


def _smaller_figure(clause: Clause) -> Phrase | None:
    """The clause's one figure that is less than another, which is then the total."""
    free = [each for each in prices.free_figures(clause.line) if each.is_a(Form.AMOUNT)]
    largest = max((each.size for each in free), default=0)
    own = [each for each in free if each in clause.phrases and 0 < each.size < largest]
    return own[0] if len(own) == 1 and not details.is_measure(own[0]) else None


def _is_an_owner(name: Phrase) -> bool:
    """As in `Bob's wine`, `вино Боба`, `el vino de Bob` and `for Bob`."""
    assert name.name is not None
    leads = [name.before, name.previous(Sense.ARTICLE)]
    is_led = any(
        e.means(Sense.FOR, Sense.SOME) or keywords.of_remark([e], "of", "share", "ticket")
        for e in leads
    )
    is_adjective = name.name.fit is Fit.NEAR and name.after.means(Sense.OWN)  # as Юлина is
    return name.name.possessive or name.name.inflected or is_led or is_adjective


def _is_part(phrase: Phrase) -> bool:
    return phrase.offers(Sense.HALF) or (phrase.is_a(Form.PERCENT) and 0 < phrase.size < 100)


_Reader = Callable[[Clause], Found | None]


def _rule(name: str, example: str, reader: _Reader) -> Rule[Clause, _Reader]:
    """It applies if its reader finds anything."""
    return Rule(name, example, reader, reader)


READERS = Table[Clause, _Reader](
    "Remark",
    _rule("someone had only so much", "70 meal, Bob only had a 6 euro starter", _only_had),
    _rule("a part is someone's own", "46 groceries, 6 of it is my own stuff", _own_part),
    _rule("someone pays nothing", "120 Bob's birthday, we're treating him", _exempt),
    _rule("one covers another", "75 cinema, I'll cover Bob's share", _covering),
    _rule("my treat", "90 dinner my treat", _my_treat),
    _rule("someone's treat", "66 coffees, on Bob", _someones_treat),
    _rule("someone counts more or less", "120 hotel, Bob counts double", _weight),
    _rule("someone has a fraction", "120 dinner, Bob pays half", _fraction),
)
