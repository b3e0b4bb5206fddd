"""`Dan pays for two` and `Ann pays for Leo`, which may be about shares and not about who paid."""

from dataclasses import dataclass, replace

from bot.grammar.engine import keywords
from bot.grammar.engine.lexicon import Sense
from bot.grammar.engine.line import Line
from bot.grammar.engine.phrases import Phrase, quoted, take
from bot.grammar.values import details, people
from core.splits import FIGURE_SCALE, Bill, Part, Way


@dataclass(frozen=True)
class Cover:
    member: int
    shares: int
    covered: int | None = None  # if the other person is a member


def take_cover(line: Line) -> Cover | None:
    for verb in keywords.on_receipt(line.phrases, "covers"):
        who, link, other = verb.before, verb.after, verb.after.after
        is_for = link.offers(Sense.FOR) or link.key == "por"
        if not (keywords.is_sure_name(who) and is_for and _is_people(other)) or verb.was_note:
            continue
        run = who.through(other)
        if line.choose(f"covers {who.key}", ["shares", "pays"], quoted(*run)) == "pays":
            return None
        cover = Cover(
            people.resolve(line, who),
            int(other.size) or 2,
            people.resolve(line, other) if keywords.is_sure_name(other) else None,
        )
        take(*run)
        who.name = other.name = None  # so that they are given no other role
        return cover
    return None


def applied(terms: Bill, cover: Cover | None) -> Bill:
    if cover is None:
        return terms
    others = [part for part in terms.named if part.member not in (cover.member, cover.covered)]
    own = Part(cover.member, Way.WEIGHT, cover.shares * FIGURE_SCALE)
    left_out = terms.left_out
    if left_out is not None and cover.covered:
        left_out = (*left_out, cover.covered)
    named = sorted([*others, own], key=lambda part: part.member)
    return replace(terms, named=tuple(named), left_out=left_out)


def _is_people(phrase: Phrase) -> bool:
    if details.is_count(phrase, 9):
        return not phrase.after.is_word or phrase.after.means(Sense.PEOPLE)
    return keywords.is_sure_name(phrase) or (phrase.is_unknown and phrase.is_capitalised)
