"""Our own JSON: a whole group, versioned. Its records are those of the database."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date
from typing import Any
from zoneinfo import available_timezones

from pydantic import ValidationError

from bot.basics.codec import decode, encode
from bot.basics.errors import Refusal
from bot.basics.i18n import LANGUAGES, _
from bot.basics.people import Member
from bot.basics.text import MAX_NAME, MAX_NOTE, one_line
from bot.drafts.draft import Draft
from bot.files.source import bad_field
from bot.groups.group import Group
from bot.groups.records import SETTINGS, Preferences, Schedule
from bot.operations.households import MAX_WEIGHT
from core.entries import DueChange, Entry, Kind, Posting, with_details
from core.kept_plan import KeptPlan
from core.ledger import Ledger
from core.money import MAX_AMOUNT, MAX_BALANCE
from core.splits import FIGURE_SCALE

FORMAT = "allsquare"
VERSION = 1


@dataclass(frozen=True)
class _Document:
    format: str
    version: int
    chat_id: int
    preferences: Preferences
    members: list[Member]
    schedules: list[Schedule]
    # What the entries must fold to, so that a damaged file is noticed.
    size: int
    balances: list[Posting]
    dues: list[DueChange]
    left: dict[int, int]
    heirs: dict[int, int]
    plans: dict[str, KeptPlan]
    entries: list[Entry]


@dataclass(frozen=True)
class Export:
    group: Group
    entries: list[Entry]


def write(group: Group, entries: Sequence[Entry]) -> bytes:
    ledger = group.ledger
    balances = [
        Posting(*account, ledger.accounts.get(account, 0), drift=ledger.drift.get(account, 0))
        for account in sorted(ledger.accounts | ledger.drift)
    ]
    document = _Document(
        FORMAT, VERSION, group.chat_id, replace(group.preferences, greeted_at=0, bot_absent=False),
        list(group.members.values()), list(group.schedules.values()), ledger.size, balances,
        [DueChange(*each) for each in sorted(ledger.dues.items())],
        ledger.left, ledger.heirs, ledger.plans, list(entries),
    )  # fmt: skip
    return encode(document).encode() + b"\n"


def read(text: str, parsed: Any) -> Export | None:
    """Checks each record's shape. Whether the entries fold as stated is `bot.audit`'s to say."""
    if not (isinstance(parsed, dict) and parsed.get("format") == FORMAT):
        return None
    if isinstance(parsed.get("version"), int) and parsed["version"] > VERSION:
        raise Refusal(_("This file was written by a newer AllSquare."))
    try:
        document = decode(_Document, text)
    except ValidationError as error:
        raise bad_field(*error.errors()[0]["loc"]) from None
    if fault := next(_faults(document), None):
        raise bad_field(*fault)
    return Export(_group(document), document.entries)


def _group(document: _Document) -> Group:
    ledger = Ledger(
        document.size,
        {(each.member, each.currency): each.amount for each in document.balances if each.amount},
        {(each.member, each.currency): each.drift for each in document.balances if each.drift},
        {each.due: each.amount for each in document.dues},
        document.left,
        document.heirs,
        document.plans,
    )
    members = {member.id: member for member in document.members}
    schedules = {schedule.entry: schedule for schedule in document.schedules}
    return Group(
        document.chat_id, document.preferences, members=members, schedules=schedules, ledger=ledger
    )


def _faults(document: _Document) -> Iterator[tuple[str | int, ...]]:
    if document.version != VERSION:
        yield ("version",)
    if not _sound_preferences(document.preferences):
        yield ("preferences",)
    users = [member.user_id for member in document.members if member.user_id is not None]
    if len(users) != len(set(users)):
        yield ("members",)
    for index, member in enumerate(document.members):
        if member.id != index + 1 or not _sound_member(member, len(document.members)):
            yield "members", index
    for index, entry in enumerate(document.entries):
        if not (_sound_entry(entry, document) and _sound_terms(entry, len(document.members))):
            yield "entries", index
    for index, schedule in enumerate(document.schedules):
        if not _sound_schedule(schedule, document):
            yield "schedules", index


def _sound_preferences(preferences: Preferences) -> bool:
    return (
        all(
            re.fullmatch("[A-Z]{3}", code)
            for code in (preferences.currency, *preferences.exponents)
        )
        and all(0 <= exponent <= 4 for exponent in preferences.exponents.values())
        and set(preferences.chosen) <= set(SETTINGS)
        and preferences.language in LANGUAGES
        and preferences.zone in available_timezones()
        and _is_text(preferences.title, 256)
        and 0 <= preferences.reminded_at < 2**33
    )


def _sound_member(member: Member, members: int) -> bool:
    method = member.pay_method
    return (
        bool(member.name)
        and all(
            _is_text(name, MAX_NAME + 8)
            for name in (member.name, member.last_name, member.username)
        )
        and 0 <= (member.user_id or 0) < 2**53
        and 0 <= member.weight <= MAX_WEIGHT * FIGURE_SCALE
        and (member.partner is None or 0 < member.partner <= members)
        and (
            method is None
            or all(_is_text(each, MAX_NOTE) for each in (method.address, method.holder, method.bic))
        )
    )


def _sound_entry(entry: Entry, document: _Document) -> bool:
    amounts = [amount for each in entry.postings for amount in (each.amount, each.paid)]
    amounts += [each.amount for each in entry.dues]
    # The first release let these pass the limit on an entry.
    is_derived = entry.kind in (Kind.CONVERSION, Kind.REPAYMENT, Kind.FORGIVENESS)
    limit = MAX_BALANCE * len(document.members) if is_derived else MAX_AMOUNT
    moves_no_money = entry.kind in (Kind.RETURN, Kind.TAKEOVER)
    return (
        _is_text(entry.note, MAX_NOTE)
        and 0 < len(entry.uid) <= 64
        and all(1900 <= day.year <= 2200 for day in (entry.day, entry.entered) if day)
        and entry.currencies | {each.due.currency for each in entry.dues}
        <= document.preferences.exponents.keys()
        and all(abs(amount) <= 2 * MAX_BALANCE for amount in amounts)
        and all(abs(posting.drift) < 2**40 for posting in entry.postings)
        and all(abs(each.amount) <= limit for each in (entry.money, entry.original) if each)
        and all(0 < each.due.entry <= entry.number for each in entry.dues)
        and all(
            0 <= (each or 0) < entry.number
            for each in (entry.corrects, entry.repeats, *entry.withdraws)
        )
        and 0 not in entry.withdraws
        and _is_text(entry.category, MAX_NAME)
        and (entry.photo is None or _is_text(entry.photo.key + entry.photo.file_id, 500))
        and (entry.money is None) == (moves_no_money or entry.kind in (Kind.LEAVE, Kind.UNDO))
        and not (moves_no_money and entry.postings)
    )


def _sound_terms(entry: Entry, members: int) -> bool:
    bill = entry.bill
    items = (*bill.items, *bill.extras) if bill else ()
    parts = [*bill.payers, *bill.named, *bill.standing] if bill else []
    parts += (part for item in items for part in item.parts)
    named = [
        *(part.member for part in parts),
        *(bill.ticked_in + bill.ticked_out + bill.everyone if bill else ()),
    ]
    between_two = None not in (entry.debtor, entry.creditor)
    return (
        all(0 < member <= members for member in named)
        and all(abs(item.amount) <= MAX_AMOUNT and _is_text(item.name, MAX_NAME) for item in items)
        and all(0 <= part.figure <= MAX_AMOUNT for part in parts)
        and all(abs(item.percent or 0) <= MAX_AMOUNT for item in items)
        and (bill is None or 0 < bill.even_weight <= MAX_AMOUNT)
        and (entry.rate is None or bool(re.fullmatch(r"\d{1,30}(\.\d{1,40})?", entry.rate.value)))
        and (between_two or bill is not None or not entry.assumed_currency)
    )


def _sound_schedule(schedule: Schedule, document: _Document) -> bool:
    try:
        next_year = schedule.day.year
    except (ValueError, OverflowError):
        return False
    swapped = [member for pair in schedule.swaps for member in pair if member is not None]
    return (
        2020 <= next_year <= 2200
        and 0 <= schedule.entry <= len(document.entries)
        and 0 < schedule.every <= 300
        and all(0 < member <= len(document.members) for member in swapped)
        and all(_sound_draft(each, document) for each in schedule.change or ())
    )


def _sound_draft(draft: Draft, document: _Document) -> bool:
    """What a schedule's later repeats say."""
    is_plain = draft.amount is not None and not (draft.newcomers or draft.source)
    is_whole = draft.bill is not None if draft.kind is Kind.EXPENSE else draft.kind is Kind.DEBT
    if not (is_plain and is_whole and (draft.bill or (draft.debtor and draft.creditor))):
        return False
    entry = Entry(draft.kind, money=draft.money, bill=draft.bill, number=1, uid="draft")
    entry = replace(with_details(entry, draft), debtor=draft.debtor, creditor=draft.creditor)
    return (
        _sound_entry(replace(entry, day=draft.day or date.min), document)
        and _sound_terms(entry, len(document.members))
        and all(0 < member <= len(document.members) for member in draft.members)
    )


def _is_text(text: str, limit: int) -> bool:
    return len(text) <= limit and text == one_line(text)
