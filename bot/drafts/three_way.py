"""Applying the edit of a message to an entry that may have changed in other ways since.

Ann types `/split 60 tea`, Bob ticks Cat out, and Ann edits her 60 to 66. Her message was read as
one draft `before` and as another `after`. Only what differs between those two is applied to the
entry as it is `now`, so Cat stays out.
"""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from difflib import SequenceMatcher
from fractions import Fraction
from typing import Any, TypeVar

from bot.drafts import changes, percentages
from bot.drafts.draft import Draft
from core.entries import DETAILS
from core.rewriting import UnfitError
from core.splits import Bill, Item

Scale = Callable[[str, str], Fraction]  # from one currency to another, as for a relabel
_Edited = TypeVar("_Edited")
_Record = TypeVar("_Record", Draft, Bill)

# An aspect is some fields that only make sense together, so that an edit of one is an edit of all.
_PRICE = ("amount", "currency", "assumed_currency", "original")
_LINES = ("items", "extras")
_PAIR = ("debtor", "creditor")
_RATE = ("source", "rate", "rate_is_sure")
_DESCRIPTION = [(name,) for name in ("day", *DETAILS) if name not in _PRICE]
_PEOPLE = [
    ("payers",),
    ("named", "left_out", "standing", "even_weight"),
    ("ticked_in", "ticked_out"),
]


def merged(now: Draft, before: Draft, after: Draft, scale: Scale) -> Draft:
    if after.photo is None:  # the photo that it replied to may have been deleted since
        after = replace(after, photo=before.photo)
    described = _with_edited(now, before, after, _DESCRIPTION)
    if not now.kind == before.kind == after.kind:
        return _taking(after, described, _DESCRIPTION)
    draft = _with_edited(described, before, after, [_PAIR, _RATE])
    if after.amount is None and _differ(before, after, _PAIR):
        # `/paid @bob` has become `/paid @cat`, so the amount is no longer what Bob was owed.
        return _taking(draft, after, [_PRICE])
    try:
        return _with_money(*_in_one_currency(draft, before, after, scale))
    except UnfitError:
        return _with_figures_of(draft, before, after)


def likeness(one: Draft, other: Draft) -> int:
    """The higher, the likelier that one is an edit of the other."""
    same = (not _differ(one, other, aspect) for aspect in (_PRICE, _PAIR, ("bill",)))
    return 8 * (one.kind is other.kind) + 4 * (one.note == other.note) + sum(same)


def paired(
    edited: Sequence[_Edited], earlier: Sequence[Draft], likeness: Callable[[_Edited, Draft], int]
) -> dict[int, int]:
    """For the place of each line of an edited message, that of the draft which it used to be."""
    candidates = sorted(
        (-likeness(line, draft), abs(new - old), new, old)
        for new, line in enumerate(edited)
        for old, draft in enumerate(earlier)
    )
    pairs: dict[int, int] = {}
    for *_, new, old in candidates:
        if new not in pairs and old not in pairs.values():
            pairs[new] = old
    return pairs


def _in_one_currency(
    now: Draft, before: Draft, after: Draft, scale: Scale
) -> tuple[Draft, Draft, Draft]:
    """Figures can only be compared in one currency: the entry's, unless the edit names a price."""

    def like(draft: Draft, other: Draft) -> Draft:
        if draft.currency == other.currency or draft.source:
            return draft
        moved = changes.relabelled(draft, other.currency, scale(draft.currency, other.currency))
        return replace(moved, assumed_currency=other.assumed_currency, original=None)

    if (before.assumed_currency and after.assumed_currency) or not _differ(before, after, _PRICE):
        with suppress(UnfitError):
            return now, like(before, now), like(after, now)
    return like(now, after), like(before, after), after


def _with_money(now: Draft, before: Draft, after: Draft) -> Draft:
    if not (now.bill and before.bill and after.bill):
        return _with_edited(now, before, after, [_PRICE])
    draft = replace(now, bill=_with_people(now.bill, before.bill, after.bill))
    return _with_price(draft, before, after)


def _with_figures_of(now: Draft, before: Draft, after: Draft) -> Draft:
    """`12.50` has become `1250 JPY`. No earlier figure can stay, though the people can."""
    bill = after.bill
    if now.bill and before.bill and after.bill:
        people = _with_people(now.bill, before.bill, after.bill)
        if not any(part.is_sum for part in (*people.payers, *people.named)):
            bill = _taking(people, after.bill, [_LINES])
    return replace(_taking(now, after, [_PRICE]), bill=bill)


def _with_people(now: Bill, before: Bill, after: Bill) -> Bill:
    """A tick stays, unless the edit itself says something new about that person."""
    bill = _with_edited(now, before, after, _PEOPLE)
    edited = {part.member for part in set(before.named) ^ set(after.named)}
    return replace(
        bill,
        ticked_in=tuple(each for each in bill.ticked_in if each not in edited),
        ticked_out=tuple(each for each in bill.ticked_out if each not in edited),
    )


def _with_price(now: Draft, before: Draft, after: Draft) -> Draft:
    """If the message only lists items, the total follows them. If it states one, that stands."""
    if not _differ(before.terms, after.terms, _LINES):
        return _with_edited(now, before, after, [_PRICE])
    is_refund = {each.money.amount < 0 for each in (now, before, after)}
    if now.terms.items and _is_sum(before) and _is_sum(after) and len(is_refund) == 1:
        old, new = percentages.pending(before.terms), percentages.pending(after.terms)
        items = _lines(now.terms.items, old.items, new.items)
        return changes.with_lines(now, items, _lines(now.terms.extras, old.extras, new.extras))
    draft = replace(now, bill=_taking(now.terms, after.terms, [_LINES]))
    return _with_edited(draft, before, after, [_PRICE])


def _is_sum(draft: Draft) -> bool:
    return bool(draft.terms.items) and not draft.terms.gap(draft.money.amount)


def _lines(now: Sequence[Item], before: Sequence[Item], after: Sequence[Item]) -> list[Item]:
    """The edit has its way with each line that it touches. The others stay as they are now."""
    in_now = {old: new for new, old in _origins(before, now).items()}
    origins, lines = _origins(before, after), []
    for place, line in enumerate(after):
        if place not in origins or line != before[origins[place]]:
            lines.append(line)
        elif origins[place] in in_now:
            lines.append(now[in_now[origins[place]]])
    typed = {percentages.label(line) for place, line in enumerate(after) if place not in origins}
    added = (line for place, line in enumerate(now) if place not in in_now.values())
    return lines + [line for line in added if percentages.label(line) not in typed]


def _origins(old: Sequence[Item], new: Sequence[Item]) -> dict[int, int]:
    """For the place of a new line, that of the old one with its name, or else in its stead."""
    old_names, new_names = ([percentages.label(line) for line in each] for each in (old, new))
    runs = SequenceMatcher(None, old_names, new_names, autojunk=False).get_opcodes()
    return {
        new_place: old_place
        for _kind, old_start, old_end, new_start, new_end in runs
        for old_place, new_place in zip(
            range(old_start, old_end), range(new_start, new_end), strict=False
        )
    }


def _with_edited(
    now: _Record, before: _Record, after: _Record, aspects: Sequence[tuple[str, ...]]
) -> _Record:
    return _taking(now, after, [each for each in aspects if _differ(before, after, each)])


def _taking(record: _Record, source: _Record, aspects: Sequence[tuple[str, ...]]) -> _Record:
    taken: dict[str, Any] = {name: getattr(source, name) for each in aspects for name in each}
    return replace(record, **taken)


def _differ(one: _Record, other: _Record, aspect: tuple[str, ...]) -> bool:
    return any(getattr(one, name) != getattr(other, name) for name in aspect)
