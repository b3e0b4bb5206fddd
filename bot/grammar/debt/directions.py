"""Who gave and who got, in a line about two people."""

from bot.basics.i18n import _
from bot.grammar.bill.neighbours import is_plain
from bot.grammar.debt import parties
from bot.grammar.engine.keywords import is_self
from bot.grammar.engine.lexicon import Sense
from bot.grammar.engine.line import Line
from bot.grammar.engine.phrases import Phrase, any_offers, quoted, take
from bot.grammar.values import prices

_GIVING = (Sense.LENT, Sense.GAVE, Sense.PAID)
_GETTING = (Sense.OWES, Sense.BORROWED, Sense.GOT)
VERBS = (*_GIVING, *_GETTING)


def sender_gave(line: Line, party: Phrase, usually: bool) -> bool:
    """`usually` is what the command says if the words say nothing more."""
    verb = next((each for each in line.phrases if each.offers(*VERBS)), None)
    sentence = _sentence(line, party, verb)
    selves = list(filter(is_self, sentence))
    gave = _by_sentence(line, party, verb if verb in sentence else None, selves, usually)
    is_contradicted = (
        verb is not None and verb not in sentence and _by_note(line, verb) not in (None, gave)
    )
    if gave is None or is_contradicted or any_offers(sentence, Sense.NOT):
        key = " ".join(["direction", *(each.key for each in (verb, *selves) if each)])
        options = ["got", "gave"] if usually else ["gave", "got"]
        gave = line.choose(key, options, _("Which way round is it?")) == "gave"
    take(*(each for each in sentence if each.offers(*VERBS, Sense.AUXILIARY) or each.key == "back"))
    take(*selves, *(each.before for each in selves if each.before.offers(Sense.TO, Sense.FROM)))
    return gave


def first_gave(line: Line, first: Phrase, second: Phrase, usually: bool) -> bool | None:
    """For two names that are subject and object. None if they are only a list."""
    verb = next((each for each in first.through(second) if each.offers(*VERBS)), None)
    one, other = parties.lead(first), parties.lead(second)
    is_to_both = verb is None and one.offers(Sense.TO) and other.offers(Sense.TO)
    if is_to_both or (one.key == other.key and one.means(*parties.PREPOSITIONS)):
        return None
    if one.offers(Sense.BY) or (other.offers(Sense.BY) and other is not verb):
        return usually == one.offers(Sense.BY)
    if one.offers(Sense.FROM) or other.offers(Sense.FROM):
        take(verb)
        if other.offers(Sense.FROM) and first.after.is_unknown:  # it may mean "is owed"
            ways = ["gave", "got"]
            return line.choose("direction", ways, _("Which way round is it?")) == "gave"
        return one.offers(Sense.FROM)
    if verb is None:
        return usually if other.offers(Sense.TO) else None
    if _is_inflected(first) or _goes_both_ways(verb):
        line.confirm(quoted(*first.through(second)))
    take(verb)
    return verb.means(*_GIVING)


def _sentence(line: Line, party: Phrase, verb: Phrase | None) -> list[Phrase]:
    """The words up to the name and the amount, and any "owes me" after. The rest is the note."""
    last = max([party, *prices.free_figures(line)[:1]], key=line.phrases.index)
    sentence = line.phrases[: line.phrases.index(last) + 1]
    has_subject = any(map(is_self, sentence)) or parties.lead(party).offers(Sense.FROM)
    if verb is last.after and (has_subject or is_self(verb.after)):
        last = verb
    if is_self(me := last.following(Sense.TO, Sense.FROM)) and me.means(Sense.ME):
        last = me
    return line.phrases[: line.phrases.index(last) + 1]


def _by_sentence(
    line: Line, party: Phrase, verb: Phrase | None, selves: list[Phrase], usually: bool
) -> bool | None:
    """None if it could be either way round."""
    lead, is_owe = parties.lead(party), line.command.name == "owe"
    is_object = any(not each.means(Sense.I) for each in selves)
    if lead.offers(Sense.FROM):
        return None if is_owe and not verb else False
    if lead.offers(Sense.BY) and lead is not verb:
        return None if is_owe and not selves else not usually
    if verb is None:
        return None if is_object or _may_have_verb(line, party) else usually
    if any(each.before.means(Sense.FROM) for each in selves):
        return True
    if is_object:
        gives = verb.means(*_GIVING)
        return not gives if gives or verb.means(Sense.OWES) else None
    if _goes_both_ways(verb):
        return True if usually and (_is_inflected(party) or lead.offers(Sense.TO)) else None
    is_addressed = lead.offers(Sense.TO, Sense.FOR) or _is_inflected(party)
    if selves or verb.means(Sense.FIRST_PERSON) or is_addressed:
        return verb.means(*_GIVING)
    # Nothing says whose the verb is, so it must at least agree with the command.
    party_acts = verb in party.clause_after() or verb.means(Sense.BY) or verb.key == "owes"
    return usually if (verb.means(*_GIVING) != party_acts) == usually else None


def _by_note(line: Line, verb: Phrase) -> bool | None:
    """Whether the sender gave, going by a verb in the note. None if the verb does not say.

    In `/owe @bob 10 he paid for lunch` it only explains. It matters where it contradicts the rest.
    """
    is_old_debt = line.command.name == "paid" and verb.means(Sense.LENT, Sense.BORROWED)
    if verb.was_note or is_old_debt or _goes_both_ways(verb):
        return None
    if verb.means(Sense.GOT, Sense.BORROWED):
        return False if verb.before.figure else None
    near = [verb.previous(Sense.AUXILIARY), *verb.clause_after()[:2]]
    if any(each.means(Sense.I) for each in near) or verb.means(Sense.FIRST_PERSON):
        repays = line.command.name == "paid" and verb.means(Sense.OWES)
        return None if repays else verb.means(*_GIVING)
    has_other = near[0].name or any(each.means(Sense.ME, Sense.THIRD) for each in near)
    return not verb.means(*_GIVING) if has_other or verb.key == "owes" else None


def _may_have_verb(line: Line, party: Phrase) -> bool:
    """As in `@bob chipped in 10`."""
    word = party.after
    is_odd = word.offers(Sense.LOADED) or (
        word.is_unknown and not is_plain(line, word, after_name=True)
    )
    return is_odd and any(each.figure for each in party.clause_after())


def _goes_both_ways(verb: Phrase) -> bool:
    """As the Russian for "lent" may also mean "borrowed"."""
    return verb.means(*_GIVING) and verb.means(*_GETTING)


def _is_inflected(phrase: Phrase) -> bool:
    return phrase.name is not None and phrase.name.inflected
