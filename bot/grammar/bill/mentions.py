"""The people in a bill's line: each name with its figure, in lists that share one role."""

from dataclasses import dataclass, field
from enum import StrEnum, auto

from bot.grammar.engine.lexicon import Sense
from bot.grammar.engine.line import Line
from bot.grammar.engine.phrases import Fit, Form, Name, Phrase, quoted
from bot.grammar.values import details, people, prices

LEADS = (Sense.WITHOUT, Sense.WITH, Sense.ONLY, Sense.FOR, Sense.BY)
TRAILS = (Sense.ABSENT, Sense.PAID, Sense.OWES)
_SIGNS = (Sense.EQUALS, Sense.COLON, Sense.DASH, Sense.PLUS)
_JOINERS = (Sense.AND, Sense.COMMA, Sense.ARTICLE, Sense.PLUS)


class Role(StrEnum):
    SHARES = "in"  # with the sender
    AMONG_ALL = auto()  # has a share of their own, and everyone else has the rest
    ONLY = auto()
    OUT = "out"
    PAYS = auto()
    NOTE = auto()


@dataclass
class Mention:
    """A name, and the phrases on either side that say something about it."""

    phrase: Phrase
    lead: Phrase | None = None  # with, without, a minus
    trail: Phrase | None = None  # paid
    figure: Phrase | None = None
    first: Phrase = field(init=False)
    last: Phrase = field(init=False)

    @property
    def name(self) -> Name:
        assert self.phrase.name is not None
        return self.phrase.name

    @property
    def has_sign(self) -> bool:
        """Whether an = or a touching + gives it its figure, so that nothing else can be meant."""
        sign = self.phrase.after
        return sign.means(Sense.EQUALS) or (sign.means(Sense.PLUS) and sign.glued)


@dataclass(frozen=True)
class Naming:
    """A list of names, and its surroundings. It is what the rules about roles look at."""

    line: Line
    listed: list[Mention]
    role: Role = Role.SHARES  # that its words suggest

    def __str__(self) -> str:
        return quoted(*self.name.through(self.last.phrase))

    @property
    def first(self) -> Mention:
        return self.listed[0]

    @property
    def last(self) -> Mention:
        return self.listed[-1]

    @property
    def name(self) -> Phrase:
        """The first."""
        return self.first.phrase

    @property
    def fit(self) -> Fit:
        return self.first.name.fit

    @property
    def is_single(self) -> bool:
        return not self.listed[1:]

    @property
    def before(self) -> Phrase:
        """The word before the names, past any article."""
        return self.name.previous(Sense.ARTICLE)

    @property
    def after(self) -> Phrase:
        return self.last.phrase.after

    @property
    def cues(self) -> list[Phrase]:
        """The words that give them a role, such as "without" and "paid"."""
        return [each for each in (self.first.lead, self.last.trail) if each]

    def is_led_by(self, *senses: Sense) -> bool:
        return self.first.lead is not None and self.first.lead.means(*senses)

    def rest_of_clause(self) -> list[Phrase]:
        """Up to the words that belong to the next name."""
        rest: list[Phrase] = []
        for each in self.last.last.clause_after():
            if each.name and each.name.fit is not Fit.NEAR:
                return rest[:-1] if rest and rest[-1].offers(*LEADS) else rest
            rest.append(each)
        return rest

    def next_clause(self) -> list[Phrase]:
        """As in "@bob (didn't drink)". A clause that names someone else is about them."""
        following = self.after.clause_after() if self.after.means(Sense.BREAK) else []
        return [] if any(each.name for each in following) else following


def lists(line: Line) -> list[list[Mention]]:
    _mark_strangers(line)
    mentions: list[Mention] = []
    for phrase in line.phrases:
        if phrase.name:
            mentions.append(_mention(phrase, mentions[-1].last if mentions else None))
    _attach_figures(line, mentions)
    found: list[list[Mention]] = []
    for mention in mentions:
        if found and _continues(found[-1], mention):
            found[-1].append(mention)
        else:
            found.append([mention])
    return found


def is_minus(phrase: Phrase) -> bool:
    """A dash that touches the name after it, and not a word before it."""
    marked = phrase.after.text.startswith("@")
    return phrase.means(Sense.DASH) and phrase.after.glued and (marked or not phrase.glued)


def _mention(phrase: Phrase, used: Phrase | None) -> Mention:
    """`used` is where the mention before it ends."""
    mention = Mention(phrase)
    mention.first = mention.last = phrase
    lead = phrase.previous(Sense.ARTICLE, Sense.COLON)
    if lead is not used and (lead.offers(*LEADS) or is_minus(lead)):
        mention.first = mention.lead = lead
    trail = phrase.following(Sense.AUXILIARY)
    if trail.offers(*TRAILS) or (trail.offers(Sense.ONLY) and trail.after.means(Sense.BREAK)):
        # In "with Bob paid by Cat" the verb is Cat's.
        if not (trail.means(Sense.BY) and trail.after.name and mention.lead):
            mention.last = mention.trail = trail
    elif phrase.after.offers(Sense.ONLY) and phrase.after.after.means(Sense.BREAK):
        mention.last = mention.trail = phrase.after
    return mention


def _attach_figures(line: Line, mentions: list[Mention]) -> None:
    """A figure beside a name is that person's, unless it is the only amount in the line."""
    free = prices.free_figures(line)
    found = {mention.phrase: _figure_after(mention) for mention in mentions}
    before = {mention.phrase: _figure_before(mention) for mention in mentions}
    earlier = [each for each in before.values() if each]
    is_part = earlier[1:] or (earlier and free and earlier[0].size < free[0].size)
    if is_part and len(earlier) > sum(map(bool, found.values())):
        found = before
    attached = [mention for mention in mentions if found[mention.phrase]]
    may_be_total = attached and not (attached[0].has_sign or line.has_total)
    if may_be_total and free and found[attached[0].phrase] is free[0]:
        others = [found[mention.phrase] for mention in attached[1:]]
        if free[0].is_a(Form.AMOUNT, Form.SPELT) and (not others or _is_total(free[0], others)):
            del attached[0]
    for mention in attached:
        mention.figure = figure = found[mention.phrase]
        assert figure is not None
        if found is before:
            mention.first = figure
        elif len(attached) > 1 or mention.has_sign or not _is_detail(figure):
            mention.last = figure
        else:
            mention.figure = None


def _is_total(first: Phrase, others: list[Phrase | None]) -> bool:
    """Whether the first figure is the total, as in `Bob paid 60, Cat 20` and `Bob 60, Cat 25%`."""
    is_relative = any(each and each.is_a(Form.PERCENT, Form.TIMES) for each in others)
    verbs = {each.before.means(Sense.PAID) for each in (first, *others) if each}
    return is_relative or (first.before.means(Sense.PAID) and False in verbs)


def _is_detail(figure: Phrase) -> bool:
    """Whether a figure after a name is not theirs, as in `with Bob 2 nights`."""
    counts = details.is_count(figure, 9) and figure.after.is_word and not figure.after.name
    return counts or figure.after.means(
        Sense.UNIT, Sense.PEOPLE, Sense.MONTH, Sense.TIP, Sense.EACH
    )


def _figure_after(mention: Mention) -> Phrase | None:
    sign = mention.last.after
    figure = sign.after if sign.offers(*_SIGNS) or sign.key == "(" else sign
    if sign.means(Sense.EQUALS) and figure.is_unknown and figure.after.figure:
        return None
    if sign.means(Sense.EQUALS) and figure.words:
        return figure  # whatever it is, it was meant as a share
    is_out = mention.lead is not None and mention.lead.means(Sense.WITHOUT, Sense.DASH)
    is_extra = figure.after.offers(Sense.TIP) or (
        sign.means(Sense.PLUS) and not sign.glued and not figure.glued
    )
    fits = figure.is_a(Form.AMOUNT, Form.PERCENT, Form.TIMES) and not figure.was_note
    return figure if fits and not (is_out or is_extra) else None


def _figure_before(mention: Mention) -> Phrase | None:
    """As in `20 for Bob, 40 for Cat`."""
    lead = mention.lead
    figure = lead.before if lead and lead.means(Sense.FOR) else None
    return figure if figure and figure.is_a(Form.AMOUNT, Form.PERCENT) else None


def _continues(earlier: list[Mention], mention: Mention) -> bool:
    """Whether this name is of the same list as those before, as Cat is in `with Bob and Cat`."""
    previous = earlier[-1]
    between = previous.last.through(mention.first)[1:-1]
    is_joined = all(each.offers(*_JOINERS) or each.key == "/" for each in between)
    has_minus = earlier[0].lead is not None and earlier[0].lead.means(Sense.DASH)
    if not is_joined or mention.lead or previous.trail or has_minus:
        return False
    has_and = any(each.means(Sense.AND, Sense.PLUS) for each in between)
    if mention.trail:  # in "with Bob, Cat paid" only Cat paid
        return has_and and not previous.figure
    if has_and or not (between and earlier[0].lead):
        return True
    # After a comma, a name may start a clause of its own: "with Bob, Cat was asleep".
    after = mention.last.after
    has_clause = after.is_word and not (after.name or after.means(Sense.THING, *_JOINERS))
    return not (has_clause or (mention.figure and not previous.figure))


def _mark_strangers(line: Line) -> None:
    """Marks an unknown word that stands where a name would, as in `with Zed`, to be asked about.

    "He" and "she" before a verb get the name that came last.
    """
    latest = None
    for phrase in line.phrases:
        if phrase.is_unknown and not phrase.was_note and _stands_as_name(line, phrase):
            people.make_stranger(phrase)
        elif (
            phrase.offers(Sense.THIRD)
            and latest
            and not phrase.was_note
            and phrase.after.offers(*TRAILS, Sense.NOT)
        ):
            phrase.name = latest
        if phrase.name and phrase.name.fit in (Fit.MARKED, Fit.EXACT) and phrase.name.members:
            latest = phrase.name


def _stands_as_name(line: Line, word: Phrase) -> bool:
    before, after = word.previous(Sense.ARTICLE), word.after
    is_proper = line.is_proper(word)
    ends = after.means(Sense.BREAK, Sense.AND)
    if is_minus(word.before) or (after.means(Sense.EQUALS) and after.glued and after.after.figure):
        return True
    if before.offers(Sense.AND, Sense.COMMA) and _is_sure_name(before.before):
        in_list = after.offers(Sense.AND, Sense.COMMA) and _is_sure_name(after.after)
        return in_list or (before.means(Sense.AND) and (ends or is_proper))
    if after.offers(Sense.AND) and _is_sure_name(after.after):
        return is_proper or before.offers(*LEADS) or not before.is_word
    if after.offers(Sense.ABSENT) or (
        after.offers(Sense.PAID) and not after.means(Sense.FIRST_PERSON)
    ):
        is_object = word.is_capitalised and not is_proper and before.figure is not None
        return not (after.after.name or is_object)
    if before.offers(Sense.WITHOUT):
        return word.is_capitalised or before.before.means(Sense.EVERYONE, Sense.ALL)
    return (
        is_proper and before.offers(Sense.WITH, Sense.BY, Sense.ONLY) and not after.is_capitalised
    )


def _is_sure_name(phrase: Phrase) -> bool:
    name = phrase.name
    return name is not None and name.fit is not Fit.NEAR and not name.possessive
