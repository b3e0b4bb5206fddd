"""Recording the rows of another app's file that a group does not have yet."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace

from bot.basics.i18n import _
from bot.basics.people import Member
from bot.basics.text import MAX_NAME, clip, name_key
from bot.files import exporting, rounding
from bot.files.source import ROW_UID, Context, Row, Source, uids
from bot.groups.group import Group
from bot.operations import enrolling
from bot.storage.history import Stored
from core import splits
from core.entries import Entry, Kind, Posting
from core.money import Money

MAX_TAKEOVERS = 20  # how far back an own file is looked for; each is a pass over the history
_TOP_UP = "+"  # parts a row's uid from the count of the entries that have revised its shares


def record(found: Source, known: Sequence[Stored], context: Context) -> None:
    group, by_uid = context.group, dict(zip(uids(found.rows), found.rows, strict=True))
    earlier: dict[str, list[Stored]] = defaultdict(list)
    for stored in known:
        if stored.entry.uid.startswith(ROW_UID):
            earlier[stored.entry.uid.partition(_TOP_UP)[0]].append(stored)
    own = _own_rows(group, known, by_uid) - earlier.keys() if known else set()
    if by_uid and len(own) == len(by_uid):
        return
    ids = _members(context, found.people, own_file=bool(own))
    drifts: dict[str, Counter[int]] = defaultdict(Counter)
    fresh: dict[str, Row] = {}
    for uid, row in by_uid.items():
        if uid not in earlier and uid not in own:
            fresh[uid] = row
        elif uid in earlier and (rest := _rest(row, earlier[uid], ids, drifts[row.currency])):
            fresh[f"{uid}{_TOP_UP}{len(earlier[uid])}"] = rest
    changes = rounding.rounded(list(fresh.values()), ids, drifts)
    for done, (uid, row) in enumerate(fresh.items()):
        group.record(_entry(row, group.ledger.size + 1, uid, changes[done], ids))
        context.progress("Recording", done + 1, len(fresh))
    gone = sum(stored[0].stands for uid, stored in earlier.items() if uid not in by_uid)
    if gone and not own:
        context.remarks.append(
            _(
                "Rows imported earlier but not in this file: {count}. They stay; "
                "if they were changed or deleted in the other app, /undo them here.",
                count=gone,
            )
        )


def _own_rows(group: Group, known: Sequence[Stored], by_uid: Mapping[str, Row]) -> set[str]:
    """The group's own CSV is recognised by what its rows say, since names may have changed."""
    entries = [stored.entry for stored in known]
    typed = [entry for entry in entries if not entry.uid.startswith(ROW_UID)]
    contents = list(uids(by_uid.values(), nameless=True)) if typed else []
    best: set[str] = set()
    for then in _over_time(group, entries):
        nameless = set(uids(exporting.rows(then, typed), nameless=True))
        same = {uid for uid, content in zip(by_uid, contents, strict=False) if content in nameless}
        best = max(best, same | (by_uid.keys() & uids(exporting.rows(then, entries))), key=len)
    return best


def _over_time(group: Group, entries: Sequence[Entry]) -> list[Group]:
    """A takeover joins two columns of the export, so a file may be from before or after any."""
    states: list[dict[int, int]] = [{}]
    for move in (move for entry in entries for move in entry.moves):
        if move.heir:
            others = {guest: heir for guest, heir in states[-1].items() if guest != move.member}
            states.append(others | ({move.member: move.heir} if move.out else {}))
    earlier = [heirs for heirs in states[-MAX_TAKEOVERS:] if heirs != group.ledger.heirs]
    return [group, *(replace(group, ledger=replace(group.ledger, heirs=each)) for each in earlier)]


def _rest(
    row: Row, earlier: Sequence[Stored], ids: Mapping[str, int], drift: Counter[int]
) -> Row | None:
    """What a row still needs if a weight has changed its shares. Mere rounding goes to `drift`."""
    if not earlier[0].stands:
        return None
    recorded: Counter[int] = Counter()
    for stored in earlier:
        for posting in stored.entry.postings:
            recorded[posting.member] += posting.amount
    gaps = {name: change - recorded[ids[name]] for name, change in row.changes.items()}
    if any(not -1 < gap < 1 for gap in gaps.values()):
        if not row.sharers or not recorded.keys() <= {ids[name] for name in gaps}:
            return None  # it was recorded for other members than its names now mean
        return replace(row, kind=Kind.EXPENSE, total=0, paid={}, changes=gaps)
    for name, gap in gaps.items():
        drift[ids[name]] += splits.gain(gap, 0)
    return None


def _members(context: Context, people: Sequence[str], *, own_file: bool) -> dict[str, int]:
    """A name means a real member only in the group's own export. Otherwise it is a guest."""
    group = context.group
    guests = [member for member in group.members.values() if member.is_guest]
    by_name = {name_key(guest.name): guest.id for guest in guests}
    if own_file:
        by_name |= {name_key(name): id_ for id_, name in exporting.column_names(group).items()}
    by_name |= {name_key(guest.imported_as): guest.id for guest in guests if guest.imported_as}
    ids: dict[str, int] = {}
    for full_name in people:
        if (name := clip(full_name, MAX_NAME)) != full_name:
            context.remark(_("I cut long names to {limit} characters.", limit=MAX_NAME))
        member = by_name.get(name_key(name))
        if member is None or member in ids.values():
            member = enrolling.add(group, Member(0, name)).id
        own = group.members[member]
        imported_as = own.imported_as or (name if own.is_guest else "")
        group.put(replace(own, imported_as=imported_as, withdrawn=False))
        ids[full_name] = member
    return ids


def _entry(
    row: Row, number: int, uid: str, changes: Mapping[int, int], ids: Mapping[str, int]
) -> Entry:
    paid = (
        {ids[name]: amount for name, amount in row.paid.items()} if row.kind is Kind.EXPENSE else {}
    )
    postings = tuple(
        Posting(member, row.currency, changes.get(member, 0), paid.get(member, 0))
        for member in sorted({*changes, *paid})
        if changes.get(member) or paid.get(member)
    )
    entry = Entry(
        row.kind,
        postings,
        money=Money(row.total, row.currency),
        note=row.note,
        category=row.category if row.kind is Kind.EXPENSE else "",
        number=number,
        uid=uid,
        day=row.day,
    )
    if row.kind in (Kind.DEBT, Kind.REPAYMENT, Kind.FORGIVENESS) and len(postings) == 2:
        down, up = sorted(postings, key=lambda posting: posting.amount)
        debtor, creditor = (down, up) if row.kind is Kind.DEBT else (up, down)
        if up.amount == row.total:
            return replace(entry, debtor=debtor.member, creditor=creditor.member)
    return entry
