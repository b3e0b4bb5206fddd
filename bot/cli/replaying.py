"""`allsquare replay`."""

import json
import sys
from dataclasses import asdict
from pathlib import Path

from bot.basics.errors import OperatorError, Refusal
from bot.basics.i18n import plain
from bot.basics.settings import Settings
from bot.cli import loading
from bot.cli.loading import Loaded
from bot.cli.transferring import read_file
from bot.files import recognising
from bot.files.native import Export
from bot.files.source import Context
from bot.groups import audit
from bot.groups.group import Group
from bot.groups.records import Preferences
from bot.storage import database
from bot.storage.history import Stored
from bot.wording import balances, entries, plans
from bot.wording.money import signed
from core import Plan, settle
from core.entries import Entry
from core.kept_plan import keep_gently
from core.money import Money


async def from_database(settings: Settings, chat_id: int) -> Loaded:
    async with database.reading(settings.database) as reader:
        return await loading.existing(reader, chat_id)


def from_file(file: Path, megabytes: int) -> Loaded:
    try:
        found = recognising.read(read_file(file, megabytes), Context(Group(0, Preferences("EUR"))))
    except Refusal as refusal:
        raise OperatorError(plain(refusal.cause)) from None
    if not isinstance(found, Export):
        raise OperatorError("Only a JSON export can be replayed; try `allsquare import --dry-run`.")
    return Loaded(found.group, [Stored(entry, None) for entry in found.entries], [])


def show(loaded: Loaded, until: int | None, *, as_json: bool) -> bool:
    """Returns whether what is stored agrees with the entries."""
    history = [stored.entry for stored in loaded.history]
    result = audit.replay(loaded.group, history, until, None if as_json else _print_step)
    group, mismatches = result.group, loaded.mismatches + result.mismatches
    found = {currency: _plan(group, currency) for currency in group.ledger.currencies()}
    if as_json:
        print(json.dumps(_summary(group, found, mismatches)))
    else:
        _print_state(group, found)
        print("\nNOT verified." if mismatches else "\nVerified: what is stored equals the entries.")
    for mismatch in mismatches:
        print(f"Mismatch: {mismatch}.", file=sys.stderr)
    return not mismatches


def _plan(group: Group, currency: str) -> Plan:
    """The plan that /settle would show now."""
    kept, owed = group.ledger.plans.get(currency), group.purse_balances(currency)
    if kept and kept.holds_for(owed):
        return kept.plan
    return keep_gently(kept, settle(owed, gentle=True), owed, 0).plan


def _print_step(group: Group, entry: Entry) -> None:
    changes = [
        f"{group.name(each.member)} {signed(group, Money(each.amount, each.currency))}"
        for each in entry.postings
        if each.amount
    ]
    print(
        entry.day,
        plain(entries.logged(group, entry)) + f"  [{', '.join(changes)}]" * bool(changes),
    )


def _print_state(group: Group, found: dict[str, Plan]) -> None:
    print(f"\n{plain(balances.overview(group))}")
    for currency, plan in found.items():
        print(f"\nPlan in {currency}: {plain(plans.verdict(plan))}")
        for transfer in plan.transfers:
            print(plain(balances.transfer(group, transfer, currency)))


def _summary(group: Group, found: dict[str, Plan], mismatches: list[str]) -> dict[str, object]:
    ledger = group.ledger
    return {
        "chat_id": group.chat_id,
        "entries": ledger.size,
        "verified": not mismatches,
        "optimal": all(plan.optimal for plan in found.values()),
        "members": [
            {
                "id": member.id,
                "name": member.name,
                "user_id": member.user_id,
                "active": member.id not in ledger.left,
                "balances": ledger.balances_of(member.id),
            }
            for member in group.listed()
        ],
        "due": [
            asdict(each) | {"currency": due.currency} for due, each in ledger.open_dues().items()
        ],
        "plan": [
            asdict(each) | {"currency": code}
            for code, plan in found.items()
            for each in plan.transfers
        ],
        "mismatches": mismatches,
    }
