"""What people say about a bill in a clause of its own: `Bob counts double`, `my treat`.

People put these in too many ways to list. So a clause is known by its cue words, from the
`[remarks]` lists of each language, and by the people and figures in it. It is taken at once only if
nothing else in it could matter. Its words stay in the note, since they say why the shares differ.
"""

from collections.abc import Callable, Iterator, Sequence
from copy import copy
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import groupby

from bot.grammar.bill.neighbours import AGAINST
from bot.grammar.bill.terms import Remark, Says
from bot.grammar.engine import keywords, lexicon
from bot.grammar.engine.keywords import is_self, is_sure_name
from bot.grammar.engine.lexicon import Sense
from bot.grammar.engine.line import Line
from bot.grammar.engine.phrases import Form, Phrase, any_offers, make_plain, quoted
from bot.grammar.engine.rules import Rule, Table
from bot.grammar.values import details, prices

_PLAIN = "plain"  # the option that it is no remark


@dataclass(frozen=True)
class _Clause:
    line: Line
    phrases: list[Phrase]  # up to any "because"
    reason: list[Phrase]

    def __str__(self) -> str:
        return quoted(*self.phrases)

    def cue(self, *kinds: str) -> list[Phrase]:
        return keywords.of_remark(self.phrases, *kinds)

    def names(self, but: Sequence[Phrase] = ()) -> list[Phrase]:
        return [each for each in self.phrases if is_sure_name(each) and each not in but]

    def before(self, phrase: Phrase) -> list[Phrase]:
        return self.phrases[: self.phrases.index(phrase)]

    def after(self, phrase: Phrase) -> list[Phrase]:
        return self.phrases[self.phrases.index(phrase) + 1 :]

    def subjects(self, verb: Phrase) -> list[Phrase]:
        """The names that a verb is about: the last list before it, or whoever "he" is."""
        names = [each for each in self.before(verb) if is_sure_name(each)]
        if names and is_self(names[-1]) and names[1:] and not names[-1].before.means(Sense.AND):
            return []
        found = names[-1:]
        while (
            found and found[0].previous(Sense.ARTICLE).means(Sense.AND) and len(found) < len(names)
        ):
            found.insert(0, names[-len(found) - 1])
        return found or self.meant_by_pronoun()

    def meant_by_pronoun(self) -> list[Phrase]:
        """Whom "him" or "her" means, if this clause has one."""
        has_pronoun = any_offers(self.phrases, Sense.THIRD) or self.cue("them")
        return self.named_earlier() if has_pronoun else []

    def named_earlier(self) -> list[Phrase]:
        """The one other person whom the line has named before this clause."""
        earlier = self.line.phrases[: self.line.phrases.index(self.phrases[0])]
        names = [each for each in earlier if is_sure_name(each) and not is_self(each)]
        return names if len(names) == 1 else []

    def the_rest(self, after: Phrase) -> list[Phrase]:
        """From a later "the rest" to the end of the line."""
        later = self.line.phrases[self.line.phrases.index(after) + 1 :]
        words = [e for e in later if e.offers(Sense.REST)] or keywords.of_remark(later, "rest")
        return later[later.index(words[0]) :] if words else []


@dataclass(frozen=True)
class _Found:
    """What a clause may say, by the names of the options, and the phrases that say so."""

    options: dict[str, Remark]
    used: list[Phrase]
    is_sure: bool = True  # of the first option, as far as those phrases go


def take_all(line: Line) -> list[Remark]:
    if line.is_item or len(line.phrases) < 3:
        return []
    found = ((clause, next(_REMARKS.all(clause), None)) for clause in _clauses(line))
    return [
        remark
        for clause, read in found
        if read and (what := read(clause)) and (remark := _taken(clause, what))
    ]


def _clauses(line: Line) -> Iterator[_Clause]:
    for is_break, run in groupby(line.phrases, lambda each: each.means(Sense.BREAK)):
        if not is_break:
            phrases = list(run)
            because = keywords.of_remark(phrases[2:], "because")
            cut = phrases.index(because[0]) if because else len(phrases)
            yield _Clause(line, phrases[:cut], phrases[cut:])


def _taken(clause: _Clause, found: _Found) -> Remark | None:
    """The remark is from its first phrase to the clause's end. Those are then plain words."""
    line, own = clause.line, [each for each in clause.phrases if each in found.used]
    tail = [each for each in clause.after(own[0]) if each not in own]
    key = "remark " + " ".join(each.key for each in own if not each.figure)
    if all(each.was_note for each in own) and line.recall(key) is None:
        return None  # before this edit, a release that knew no remarks took it for the note
    is_denied = any_offers([own[0].before, *tail], Sense.NOT) or any_offers(tail, *AGAINST)
    rest = keywords.of_remark(tail, "rest") or [e for e in tail if e.offers(Sense.REST)]
    others = [each for each in tail if is_sure_name(each)]
    price = prices.free_figures(line)[:1]
    figures = [e for e in tail if e.is_a(Form.AMOUNT, Form.PERCENT) and e not in price]
    if found.is_sure and not (is_denied or figures or (others and not rest)):
        choice = line.meaning.choices[key] = next(iter(found.options))
    elif (choice := line.choose(key, [*found.options, _PLAIN], quoted(*own))) == _PLAIN:
        return None
    remark = found.options[choice].resolved(line)
    but = [own[0].before] if own[0].before.offers(Sense.WITHOUT, Sense.AND) else []
    # Names in "the rest between Cat and me" are read as in any line.
    kept = [each for each in tail if others and rest and _names_or_joins(each)]
    for phrase in (*but, *found.used, *tail, *clause.reason, *_about_the_rest(line, clause)):
        if phrase not in kept and (phrase in own or phrase not in price):
            make_plain(phrase)
    return remark


def _names_or_joins(phrase: Phrase) -> bool:
    return is_sure_name(phrase) or (
        phrase.means(Sense.AND, Sense.WITH) and is_sure_name(phrase.following(Sense.ARTICLE))
    )


def _about_the_rest(line: Line, clause: _Clause) -> list[Phrase]:
    """What later clauses add and we would do anyway: `rest of us split it`, `the others 1 each`."""
    later = line.phrases[line.phrases.index(clause.phrases[-1]) + 1 :]
    if not (_speaks_of_the_rest(later) or keywords.of_remark(later, "one_each")):
        return []
    is_other_sum = any(e.is_a(Form.AMOUNT, Form.PERCENT) and e.size != 1 for e in later)
    if is_other_sum or any_offers(later, Sense.BY, Sense.NOT, Sense.ABSENT):
        return []
    has_names = any(map(is_sure_name, later))
    return [e for e in later if not (e.means(Sense.BREAK) or (has_names and _names_or_joins(e)))]


def _speaks_of_the_rest(phrases: list[Phrase]) -> bool:
    return any_offers(phrases, Sense.REST) or bool(keywords.of_remark(phrases, "rest"))


# The readers. Each returns None if the clause is not of its kind.


def _own_part(clause: _Clause) -> _Found | None:
    figure = _smaller_figure(clause)
    if figure is None or any_offers(
        clause.phrases[clause.phrases.index(figure) :], Sense.PAID, Sense.BY, Sense.TIP, Sense.FEE
    ):
        return None
    rest, of_it = clause.the_rest(figure), clause.cue("of_it")
    after = [each for each in clause.after(figure) if each not in rest]
    is_said = of_it or figure.before.offers(Sense.INCLUDED) or keywords.of_remark(after[:2], "is")
    mine = [e for e in after if e.offers(Sense.MY) or is_self(e)] + keywords.of_remark(
        after, "mine"
    )
    owners = [each for each in after if is_sure_name(each) and not is_self(each)]
    if not is_said or len(owners) + bool(mine) != 1:
        return None
    who = Remark(Says.EXTRA, owners or None, figure=copy(figure))
    leads = [e for e in after if e.means(Sense.ONLY, Sense.FOR, Sense.MY)]
    # "20 of it is Bob's" may be all that he has. A thing of his own is on top of his share.
    is_bare = bool(owners) and not any(
        e.is_word and not (e.senses - {Sense.THING}) and e not in owners for e in after
    )
    is_share = bool(keywords.of_remark(after, "share", "ticket"))
    options = {"extra": who, "exact": replace(who, says=Says.EXACT)}
    if owners and (me := _only_me(rest)):
        return _Found(
            {"rest": replace(who, says=Says.EXACT_WITH_ME)}, [*of_it, figure, *owners, *me]
        )
    is_owned = not owners or _is_an_owner(owners[0])
    return _Found(
        options, [*of_it, figure, *mine, *owners, *leads], is_owned and not (is_bare or is_share)
    )


def _only_had(clause: _Clause) -> _Found | None:
    """Or `Bob pays 35`, if the line goes on about the rest."""
    figure = _smaller_figure(clause)
    rest = clause.the_rest(figure) if figure else []
    cue = clause.cue("only_had") or (clause.cue("bears", "is") if rest else [])
    if not (figure and cue and cue[0] in clause.before(figure)):
        return None
    if len(who := clause.subjects(cue[0])) != 1 or any_offers(rest, Sense.BY):
        return None
    remark, me = Remark(Says.EXACT, who, figure=copy(figure)), _only_me(rest)
    if me and not is_self(who[0]):
        remark = replace(remark, says=Says.EXACT_WITH_ME)
    used = [*who, *(each for each in cue if each not in rest), figure, *me]
    return _Found({"exact": remark}, used, not any_offers(rest, Sense.PAID))


def _only_me(rest: list[Phrase]) -> list[Phrase]:
    """The "mine" of `the rest is mine`."""
    names = list(filter(is_sure_name, rest))
    is_shared = any_offers(rest, Sense.EVERYONE, Sense.ALL, Sense.WITH, Sense.WITHOUT, Sense.PAID)
    mine = [*filter(is_self, names), *keywords.of_remark(rest, "mine")]
    return [] if is_shared or not all(map(is_self, names)) else mine


def _covering(clause: _Clause) -> _Found | None:
    verb, share = clause.cue("covers", "i_cover", "my_treat"), clause.cue("share", "ticket")
    if not verb:
        return None
    named = [each for each in clause.names(verb) if not is_self(each)]
    covered = [each for each in named if _is_an_owner(each) or each.previous(Sense.ARTICLE) in verb]
    coverers = [each for each in named if each not in covered]
    selves = [each for each in clause.names() if is_self(each)]
    is_mine = selves or clause.cue("i_cover", "my_treat")
    if len(covered) != 1 or len(coverers) + bool(is_mine) != 1:
        return None
    remark = Remark(Says.COVERS, coverers or None, covered=covered)
    lead = [
        e.previous(Sense.ARTICLE) for e in covered if e.previous(Sense.ARTICLE).means(Sense.FOR)
    ]
    options = {"covers": remark}
    if not (is_share := bool(clause.cue("share"))):  # "I got Bob's ticket" may be all of the bill
        options["theirs"] = Remark(Says.BEARS_ALL, covered)
    return _Found(options, [*verb, *share, *named, *selves, *lead], is_share)


def _exempt(clause: _Clause) -> _Found | None:
    cue = clause.cue("we_treat", "pays_nothing")
    who = [each for each in clause.names(cue) if not (is_self(each) and clause.cue("we_treat"))]
    is_said = bool(who or clause.meant_by_pronoun())
    if not (cue and (who := who or clause.named_earlier())):
        return None
    is_list = all(each.previous(Sense.ARTICLE).means(Sense.AND) for each in who[1:])
    return _Found({"out": Remark(Says.OUT, who)}, [*who, *cue], is_said and is_list)


def _my_treat(clause: _Clause) -> _Found | None:
    if not (cue := clause.cue("my_treat")):
        return None
    selves = [each for each in clause.names() if is_self(each)]
    return _Found(
        {"all": Remark(Says.BEARS_ALL, None)}, [*cue, *selves], not clause.names([*cue, *selves])
    )


def _someones_treat(clause: _Clause) -> _Found | None:
    cue, verbs = clause.cue("treats", "on"), clause.cue("treats")
    near = [e for e in clause.names(cue) if e.previous(Sense.ARTICLE) in cue or e.after in verbs]
    if len(near) != 1 or (clause.cue("on") and (near[0].name and near[0].name.possessive)):
        return None
    bears = Remark(Says.BEARS_ALL, near)
    return _Found({"all": bears, "paid": replace(bears, says=Says.TREATS)}, [*cue, *near], False)


def _weight(clause: _Clause) -> _Found | None:
    cue, weight = _spelt_weight(clause)
    who = clause.subjects(cue[0]) if cue else []
    if not who or who[-1].after.means(Sense.EQUALS) or who[0].before.offers(Sense.WITH, Sense.FOR):
        return None  # `with Bob 2x` is read with the names
    has_paid = any_offers([e for e in clause.phrases if e not in cue], Sense.PAID)
    return _Found({"weight": Remark(Says.WEIGHT, who, weight)}, [*who, *cue], not has_paid)


def _fraction(clause: _Clause) -> _Found | None:
    verb = clause.cue("bears", "has_paid")
    part = next((e for e in (clause.after(verb[-1])[:3] if verb else ()) if _is_part(e)), None)
    if not (part and len(who := clause.subjects(verb[0])) == 1) or part.after.figure:
        return None
    size = part.size / 100 if part.figure else lexicon.fraction(part.key)
    bears = Remark(Says.FRACTION, who, size or Fraction(1, 2))
    options = {"rest": bears, "with me": replace(bears, says=Says.FRACTION_WITH_ME)}
    options["weight"] = replace(bears, says=Says.WEIGHT)
    if clause.cue("has_paid"):
        options = {"paid": replace(bears, says=Says.PAID_FRACTION)} | options
    later = clause.line.phrases[clause.line.phrases.index(part) + 1 :]
    is_named = any(map(is_sure_name, later)) or len(clause.line.roster.everyone()) == 2
    is_clear = _speaks_of_the_rest(later) or (is_named and not any(map(is_sure_name, later)))
    return _Found(options, [*who, *verb, part], is_clear and "paid" not in options)


def _spelt_weight(clause: _Clause) -> tuple[list[Phrase], Fraction]:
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


def _smaller_figure(clause: _Clause) -> Phrase | None:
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
        e.means(Sense.FOR) or keywords.of_remark([e], "of", "share", "ticket") for e in leads
    )
    return name.name.possessive or name.name.inflected or is_led


def _is_part(phrase: Phrase) -> bool:
    return phrase.offers(Sense.HALF) or (phrase.is_a(Form.PERCENT) and 0 < phrase.size < 100)


_Reader = Callable[[_Clause], _Found | None]


def _rule(name: str, example: str, reader: _Reader) -> Rule[_Clause, _Reader]:
    """It applies if its reader finds anything."""
    return Rule(name, example, reader, reader)


_REMARKS = Table[_Clause, _Reader](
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
