"""A ratio such as `60/40` or `50:30:20`. It never says who has which part, so it always asks."""

import re
from collections.abc import Iterator
from itertools import islice, permutations

from bot.basics.i18n import _
from bot.drafts import changes
from bot.drafts.draft import Draft
from bot.grammar.engine.lexicon import Sense
from bot.grammar.engine.line import Line
from bot.grammar.engine.phrases import Form, Phrase, make_plain
from bot.grammar.values import prices
from core.splits import FIGURE_SCALE, Part

_MAX_OFFERED = 6


def parts_of(phrase: Phrase) -> list[int]:
    """Empty if it is no ratio. `19:30` is a time and `3/7` a date, since they don't make 100."""
    if not (phrase.figure and re.fullmatch(r"\d\d?%?(?: ?[/:-] ?\d\d?%?)+", phrase.text, re.ASCII)):
        return []
    numbers = re.findall(r"\d+", phrase.text)
    parts = list(map(int, numbers))
    is_small = all(len(each) == 1 for each in numbers) and (":" in phrase.text or parts[2:])
    return parts if all(parts) and (is_small or sum(parts) in (99, 100)) else []


def take_ratio(line: Line) -> list[int]:
    """The line's ratio, if it has a price beside it. It stays in the note."""
    for phrase in line.phrases:
        if line.is_item or phrase.taken or not (parts := parts_of(phrase)):
            continue
        has_price = any(e is not phrase and e.is_a(Form.AMOUNT) for e in prices.free_figures(line))
        is_undecided = phrase.was_note and line.recall(_key(parts)) is None
        if has_price and not is_undecided:
            make_plain(phrase)
            _pass_over_whose(phrase, parts, line)
            return parts
    return []


def applied(line: Line, draft: Draft, parts: list[int]) -> Draft:
    sharers = [part.member for part in draft.terms.sharers]
    sharers.sort(key=lambda member: member != line.roster.sender)
    if len(set(parts)) == 1 and len(sharers) >= len(parts):
        return draft  # "50/50" is just "evenly"
    options = {" ".join(map(str, each)): each for each in _ways(sharers, parts)}
    cause = _("Who has which part of {ratio}?", ratio="/".join(map(str, parts)))
    if (choice := line.choose(_key(parts), [*options, "evenly"], cause)) == "evenly":
        return draft
    shares = (Part(m, figure=x * FIGURE_SCALE) for m, x in zip(options[choice], parts, strict=True))
    return changes.shared_as(
        draft, shares, draft.terms.left_out if len(parts) == len(sharers) else None
    )


def _key(parts: list[int]) -> str:
    return f"ratio {parts}"


def _ways(sharers: list[int], parts: list[int]) -> Iterator[tuple[int, ...]]:
    """Who has each part, with the sender's ways first."""
    return islice(permutations(sharers[:_MAX_OFFERED], len(parts)), 4 * _MAX_OFFERED)


def _pass_over_whose(ratio: Phrase, parts: list[int], line: Line) -> None:
    """In `70/30, I'm the 70` the second 70 is no price."""
    for phrase in line.phrases[line.phrases.index(ratio) + 1 :]:
        is_mine = phrase.name is not None and phrase.means(Sense.I)
        if is_mine or (phrase.size in parts and prices.free_figures(line)[1:]):
            make_plain(phrase)
