"""The stored ledger in the model's terms. Reading it replays the history, which verifies it."""

from collections import Counter
from dataclasses import replace

from tests.doubles.chat import verified
from tests.walk.model import UNITS, due_changes, summed


async def view_of(path, chat_id):
    loaded = await verified(path, chat_id)
    return View(loaded.group, loaded.history)


class View:
    def __init__(self, group, history):
        self.group, self.history = group, history
        self.keys, self.current = {}, {}  # a key by any version's number; the latest by key
        uses = Counter()
        for stored in history:
            entry = stored.entry
            if entry.reverses:
                continue
            # Numbers differ between copies of a ledger, and a uid may be imported a second time.
            uses[entry.uid] += not entry.corrects
            key = self.keys[entry.corrects] if entry.corrects else (entry.uid, uses[entry.uid])
            self.keys[entry.number], self.current[key] = key, stored

    def name(self, member):
        return self.group.members[member].name

    def id_of(self, name):
        return next(each.id for each in self.group.listed() if each.name == name)

    @property
    def present(self):
        return sorted(each.name for each in self.group.present())

    @property
    def listed(self):
        return sorted(each.name for each in self.group.listed())

    @property
    def state(self):
        """All that a refusal must leave alone. A plan may be solved on the way to one."""
        group = self.group
        ledger = replace(group.ledger, plans={}, round_plans={})
        return ledger, group.members, group.schedules, group.imports, group.currency

    def positions(self):
        ledger = self.group.ledger
        balances = (
            ((self.name(ledger.owner(member)), currency), amount * UNITS[currency])
            for (member, currency), amount in ledger.accounts.items()
        )
        dues = (self._due(due, amount, ledger.owner) for due, amount in ledger.dues.items())
        return summed((*balances, *due_changes(dues)))

    def changes(self, entry):
        """What the entry did to positions, and which part of that was due payments."""
        dues = tuple(sorted(self._due(each.due, each.amount) for each in entry.dues))
        postings = (
            ((self.name(each.member), each.currency), each.amount * UNITS[each.currency])
            for each in entry.postings
        )
        return summed((*postings, *due_changes(dues))), dues

    def _due(self, due, amount, owner=lambda member: member):
        payer, payee = self.name(owner(due.payer)), self.name(owner(due.payee))
        return payer, payee, due.currency, amount * UNITS[due.currency]
