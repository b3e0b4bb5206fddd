"""What a bill would come to for each one, without recording it."""

from collections import Counter
from dataclasses import replace

from bot.drafts.draft import Draft
from bot.groups.group import Group
from bot.operations import recording
from core import actions


def shares(group: Group, draft: Draft) -> Counter[int]:
    """As they would be booked, odd cents and all."""
    found, ledger = Counter[int](), group.ledger
    if draft.bill:
        with recording.adding_up(draft.money):
            entry = actions.expense(replace(ledger, left={}), draft.money, draft.bill)
        for posting in entry.postings:
            found[ledger.owner(posting.member)] += posting.share
    return found
