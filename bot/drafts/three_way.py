"""Applying the edit of a message to an entry that may have changed in other ways since.

Ann types `/split 60 tea`, Bob ticks Cat out, and Ann edits her 60 to 66. Her message was read as
one draft `before` and as another `after`. Only what differs between those two is applied to the
entry as it is `now`, so Cat stays out.
"""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from typing import Any, TypeVar

from bot.drafts import changes
from bot.drafts.draft import Draft
from core.entries import DETAILS
from core.rewriting import UnfitError
from core.splits import Bill, Item

_Edited = TypeVar("_Edited")
_Record = TypeVar("_Record", Draft, Bill)

# An aspect is some fields that only make sense together, so that an edit of one is an edit of all.
_PRICE = ("amount", "currency", "assumed_currency", "original")
_PAIR = ("debtor", "creditor")
_RATE = ("source", "rate", "rate_is_sure")
_DESCRIPTION = [(name,) for name in ("day", *DETAILS) if name not in _PRICE]
_PEOPLE = [
    ("payers",),
    ("named", "left_out", "standing", "even_weight"),
    ("ticked_in", "ticked_out"),
]


def merged(now: Draft, before: Draft, after: Draft, scale: Fraction = Fraction(1)) -> Draft:
    """`scale` is from the currency of `before` to that of `after`, as for a relabel."""
    if after.photo is None:  # the photo that it replied to may have been deleted since
        after = replace(after, photo=before.photo)
    described = _with_edited(now, before, after, _DESCRIPTION)
    if not now.kind == before.kind == after.kind:
        return _taking(after, described, _DESCRIPTION)
    before = _as_relabelled(before, after, scale)
    draft = _with_edited(described, before, after, [_PAIR, _RATE])
    if after.amount is None and _differ(before, after, _PAIR):
        return _taking(draft, after, [_PRICE])  # what others owed says nothing of these two
    if not (now.bill and before.bill and after.bill):
        return _with_edited(draft, before, after, [_PRICE])
    draft = replace(draft, bill=_with_people(now.bill, before.bill, after.bill))
    return _with_price(draft, before, after)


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


def _as_relabelled(before: Draft, after: Draft, scale: Fraction) -> Draft:
    """The same words are read in the group's new currency after a relabel. That is no edit."""
    if not (before.assumed_currency and after.assumed_currency):
        return before
    with suppress(UnfitError):
        return changes.relabelled(before, after.currency, scale)
    return replace(before, currency=after.currency)  # its figures cannot be the same, then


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
    """A total that is only the sum of the message's lines follows the lines as they are now."""
    if not _differ(before.terms, after.terms, ("items", "extras")):
        return _with_edited(now, before, after, [_PRICE])
    if all(_is_itemised_like(each, after) for each in (now, before, after)) and not (
        _has_gap(before) or _has_gap(after)
    ):
        items = _lines(now.terms.items, before.terms.items, after.terms.items)
        extras = _lines(now.terms.extras, before.terms.extras, after.terms.extras)
        return changes.with_lines(now, items, extras)
    bill = replace(now.terms, items=after.terms.items, extras=after.terms.extras)
    return _with_edited(replace(now, bill=bill), before, after, [_PRICE])


def _is_itemised_like(draft: Draft, other: Draft) -> bool:
    def kind_of_price(each: Draft) -> tuple[object, ...]:
        return each.currency, each.assumed_currency, each.money.amount > 0

    return bool(draft.terms.items) and kind_of_price(draft) == kind_of_price(other)


def _has_gap(draft: Draft) -> bool:
    return draft.terms.gap(draft.money.amount) != 0


def _lines(now: Sequence[Item], before: Sequence[Item], after: Sequence[Item]) -> Sequence[Item]:
    """Line by line, as long as nobody has added or removed one."""

    def terms(lines: Sequence[Item]) -> list[Item]:
        """A percentage that has only followed the items is not edited."""
        return [each if each.percent is None else replace(each, amount=0) for each in lines]

    if terms(before) == terms(after):
        return now
    if [each.name for each in now] != [each.name for each in before] or len(after) != len(now):
        return after
    rows = zip(now, terms(before), terms(after), strict=True)
    return [kept if old == new else new for kept, old, new in rows]


def _with_edited(
    now: _Record, before: _Record, after: _Record, aspects: Sequence[tuple[str, ...]]
) -> _Record:
    return _taking(now, after, [each for each in aspects if _differ(before, after, each)])


def _taking(record: _Record, source: _Record, aspects: Sequence[tuple[str, ...]]) -> _Record:
    taken: dict[str, Any] = {name: getattr(source, name) for each in aspects for name in each}
    return replace(record, **taken)


def _differ(one: _Record, other: _Record, aspect: tuple[str, ...]) -> bool:
    return any(getattr(one, name) != getattr(other, name) for name in aspect)
