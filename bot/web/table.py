"""Every screen and every change of a group's app, by its path under the group's own."""

from dataclasses import dataclass
from enum import Enum, auto

from bot.web import expenses, history, home, people, preferences, receipts, settling, spending
from bot.web.visits import View


class Effect(Enum):
    READS = auto()
    PLANS = auto()  # it may make a plan, which the group keeps
    PREVIEWS = auto()  # it reads a form, and saves nothing
    WRITES = auto()


@dataclass(frozen=True)
class Route:
    path: str
    view: View
    effect: Effect

    @property
    def method(self) -> str:
        return "GET" if self.effect in (READS, PLANS) else "POST"


READS, PLANS, PREVIEWS, WRITES = Effect
ROUTES = [
    Route("", home.home, PLANS),
    Route("add", expenses.blank, READS),
    Route("pay", expenses.blank_payment, PLANS),
    Route("preview", expenses.preview, PREVIEWS),
    Route("entries", expenses.save, WRITES),
    Route("entries/{number}", history.entry, READS),
    Route("entries/{number}/edit", expenses.to_edit, READS),
    Route("entries/{number}/copy", expenses.to_copy, READS),
    Route("entries/{number}/undo", history.undo, WRITES),
    Route("entries/{number}/restore", history.restore, WRITES),
    Route("entries/{number}/stop", history.stop_repeating, WRITES),
    Route("entries/{number}/photo", receipts.photo, READS),
    Route("receipts/{number}", receipts.shown, READS),
    Route("receipts/{number}/tick", receipts.tick, WRITES),
    Route("receipts/{number}/choose", receipts.choose, WRITES),
    Route("receipts/{number}/save", receipts.save, WRITES),
    Route("receipts/{number}/cancel", receipts.cancel, WRITES),
    Route("history", history.found, READS),
    Route("settle", settling.plan, PLANS),
    Route("settle/paid", settling.paid, WRITES),
    Route("settle/even", settling.call_even, WRITES),
    Route("spending", spending.charts, READS),
    Route("people", people.everyone, READS),
    Route("people/join", people.join, WRITES),
    Route("people/add", people.add_guest, WRITES),
    Route("people/{member}/why", settling.why, PLANS),
    Route("people/{member}/leave", settling.leaving, READS),
    Route("people/{member}/remove", settling.remove, WRITES),
    Route("people/{member}/weight", people.weigh, WRITES),
    Route("people/{member}/rename", people.rename, WRITES),
    Route("people/{member}/claim", people.claim, WRITES),
    Route("people/{member}/together", people.together, WRITES),
    Route("people/{member}/apart", people.apart, WRITES),
    Route("settings", preferences.shown, READS),
    Route("settings/group", preferences.change, WRITES),
    Route("settings/payme", preferences.payme, WRITES),
]
