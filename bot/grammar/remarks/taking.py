"""Taking the remarks out of a line, so that the rest of it reads as any other."""

from bot.grammar.engine import keywords
from bot.grammar.engine.keywords import is_self, is_sure_name
from bot.grammar.engine.lexicon import AGAINST, Sense
from bot.grammar.engine.line import Line
from bot.grammar.engine.phrases import Form, Phrase, any_offers, make_plain, quoted
from bot.grammar.remarks.clauses import Clause, Found, clauses_of, words_for_the_rest
from bot.grammar.remarks.readers import READERS
from bot.grammar.remarks.terms import Remark, Says
from bot.grammar.values import prices

_PLAIN = "plain"  # the option that it is no remark


def take_all(line: Line) -> list[Remark]:
    if line.is_item or len(line.phrases) < 3:
        return []
    remarks: list[Remark] = []
    for clause in clauses_of(line):
        if any(each.says is Says.COVERS for each in remarks) and _only_echoes(clause):
            for phrase in clause.phrases:
                make_plain(phrase)
        elif (read := next(READERS.all(clause), None)) and (found := read(clause)):
            remarks += filter(None, [_taken(clause, found)])
    return remarks


def _only_echoes(clause: Clause) -> bool:
    """As the end of `I'll cover Bob's share, my treat` does."""
    is_of_me = all(map(is_self, clause.names())) and not any(e.figure for e in clause.phrases)
    return is_of_me and bool(clause.cue("my_treat", "i_cover"))


def _taken(clause: Clause, found: Found) -> Remark | None:
    """The remark is from its first phrase to the clause's end. Those are then plain words."""
    line, own = clause.line, [each for each in clause.phrases if each in found.used]
    tail = [each for each in clause.after(own[0]) if each not in own]
    key = "remark " + " ".join(each.key for each in own if not each.figure)
    if all(each.was_note for each in own) and line.recall(key) is None:
        return None  # before this edit, a release that knew no remarks took it for the note
    is_denied = any_offers([own[0].before, *tail], Sense.NOT) or any_offers(tail, *AGAINST)
    rest = words_for_the_rest(tail)
    others = [each for each in tail if is_sure_name(each)]
    price = prices.free_figures(line)[:1]
    figures = [e for e in tail if e.is_a(Form.AMOUNT, Form.PERCENT) and e not in price]
    is_more = figures or (others and not rest) or _is_qualified(clause, found, own)
    if found.is_sure and not (is_denied or is_more):
        choice = line.meaning.choices[key] = next(iter(found.options))
    elif (choice := line.choose(key, [*found.options, _PLAIN], quoted(*own))) == _PLAIN:
        # Or the usual rules for names would read "Bob doesn't pay" as leaving him out after all.
        for phrase in own if any_offers(own, Sense.ABSENT) else ():
            make_plain(phrase)
        return None
    remark = found.options[choice].resolved(line)
    but = [own[0].before] if own[0].before.offers(Sense.WITHOUT, Sense.AND) else []
    # Names in "the rest between Cat and me" are read as in any line.
    kept = [each for each in tail if others and rest and _names_or_joins(each)]
    # In `with Bob, he pays half`, the earlier "with Bob" must still say who shares.
    kept += [e for e in found.used if e not in own and _has_a_role(e)]
    for phrase in (*but, *found.used, *tail, *clause.reason, *_about_the_rest(line, clause)):
        if phrase not in kept and (phrase in own or phrase not in price):
            make_plain(phrase)
    return remark


def _is_qualified(clause: Clause, found: Found, own: list[Phrase]) -> bool:
    """Whether other words may limit it, as in `dessert was my treat` and `Bob's kid counts half`.

    In the clause that has the price, the words before the remark are just the note.
    """
    head, rest = clause.before(own[0]), clause.the_rest(own[0])
    if any(each.figure for each in head):
        head = keywords.of_remark(head[-1:], "is") or [e for e in head[-1:] if e.name]
    elif clause.phrases[0].before.means(Sense.EDGE) and found.names_a_thing:
        head = []
    tail = [] if found.names_a_thing else clause.after(own[0])
    others = (each for each in (*head, *tail) if each not in (*own, *rest))
    words = [each for each in others if each.is_word or each.is_a(Form.TIMES)]
    idle = keywords.of_remark(words, "please", "idle")
    small = (Sense.ARTICLE, Sense.AUXILIARY, Sense.AND, Sense.THIRD)
    return any(not (each in idle or each.means(*small)) for each in words)


def _has_a_role(name: Phrase) -> bool:
    return name.before.offers(Sense.WITH) or name.after.offers(Sense.PAID)


def _names_or_joins(phrase: Phrase) -> bool:
    return is_sure_name(phrase) or (
        phrase.means(Sense.AND, Sense.WITH) and is_sure_name(phrase.following(Sense.ARTICLE))
    )


def _about_the_rest(line: Line, clause: Clause) -> list[Phrase]:
    """What later clauses add and we would do anyway: `rest of us split it`, `the others 1 each`."""
    later = line.phrases[line.phrases.index(clause.phrases[-1]) + 1 :]
    if not (words_for_the_rest(later) or keywords.of_remark(later, "one_each")):
        return []
    is_other_sum = any(e.is_a(Form.AMOUNT, Form.PERCENT) and e.size != 1 for e in later)
    if is_other_sum or any_offers(later, Sense.BY, Sense.NOT, Sense.ABSENT):
        return []
    has_names = any(map(is_sure_name, later))
    return [e for e in later if not (e.means(Sense.BREAK) or (has_names and _names_or_joins(e)))]
