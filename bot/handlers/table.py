"""Every command and button. This table drives the dispatch, the menu, the help and the examples."""

from collections.abc import Awaitable, Callable
from dataclasses import dataclass
from enum import Enum, auto

from bot.basics.i18n import N_
from bot.conversation.replies import Action, Reply
from bot.handlers import (
    editing,
    files,
    households,
    latecomers,
    members,
    payme,
    preferences,
    receipts,
    record,
    repeat,
    reports,
    settle,
    stats,
    undo,
)
from bot.handlers.request import ChatRequest
from bot.wording.guide import Topic, Usage

Handler = Callable[[ChatRequest], Awaitable[Reply]]


class Effect(Enum):
    READS = auto()
    WRITES = auto()
    RECORDS = auto()  # makes entries, which editing the message corrects
    CORRECTS = auto()  # changes an entry, and runs again if the message is edited


@dataclass(frozen=True)
class Spec:
    usage: Usage
    handler: Handler
    effect: Effect


READS, WRITES, RECORDS, CORRECTS = Effect

_BY_TOPIC: dict[Topic, list[tuple[str, str, Handler, Effect]]] = {
    Topic.EVERYDAY: [
        ("/join", N_("become a member"), members.join, WRITES),
        (N_("/split 60 pizza"), N_("share a bill that you paid"), record.split, RECORDS),
        (N_("/owe @bob 12.50 taxi"), N_("you owe someone"), record.record, RECORDS),
        (N_("/lent @bob 12.50 taxi"), N_("someone owes you"), record.record, RECORDS),
        ("/paid @bob 10", N_("you paid someone back"), record.record, RECORDS),
        ("/balance", N_("who owes and who is owed"), reports.balance, READS),
        ("/settle", N_("the fewest payments"), settle.settle, READS),
        ("/undo", N_("take back an entry"), undo.undo, WRITES),
    ],
    Topic.BILLS: [
        (N_("/refund 30 tickets"), N_("share money that you got back"), record.split, RECORDS),
        (N_("/repeat monthly"), N_("repeat an entry"), repeat.repeat, WRITES),
        ("/convert USD 0.92", N_("convert a currency's balances"), record.record, RECORDS),
    ],
    Topic.PEOPLE: [
        ("/leave", N_("settle up and leave"), members.leave, WRITES),
        (N_("/add Gran"), N_("add a guest without Telegram"), members.add, WRITES),
        (N_("/rename Gran Granny"), N_("rename a guest"), members.rename, WRITES),
        ("/remove @bob", N_("make someone else leave"), members.remove, WRITES),
        ("/members", N_("list everyone"), members.members, READS),
        ("/weight @bob 2", N_("count someone twice, or 0 while away"), households.weight, WRITES),
        ("/together @cat", N_("settle as a couple"), households.together, WRITES),
        ("/apart", N_("settle separately again"), households.apart, WRITES),
    ],
    Topic.RECORDS: [
        ("/why @bob", N_("explain a balance"), reports.why, READS),
        (N_("/history taxi"), N_("list or find entries"), reports.history, READS),
        ("/edit 1 54", N_("correct an entry"), editing.edit, CORRECTS),
        ("/stats 2026-12", N_("a chart of spending"), stats.stats, READS),
        ("/export csv", N_("get the ledger as CSV or JSON"), files.export, READS),
        ("/import", N_("bring in another app's file"), files.import_file, WRITES),
    ],
    Topic.PAYING: [
        ("/forgive @bob", N_("give up what you are owed"), record.record, RECORDS),
        ("/payme paypal.me/ann", N_("say how to pay you"), payme.payme, WRITES),
        (N_("/remind weekly"), N_("nudge those who owe"), repeat.remind, WRITES),
    ],
    Topic.SETUP: [
        ("/app", N_("do it all on one screen"), preferences.app, READS),
        ("/currency USD", N_("the group's currency"), preferences.currency, WRITES),
        ("/language", N_("the bot's language"), preferences.language, WRITES),
        ("/timezone Europe/Berlin", N_("the group's time zone"), preferences.timezone, WRITES),
        ("/help", N_("how to use me"), preferences.show_help, READS),
    ],
}

_SPECS = [
    Spec(Usage(example, summary, topic), handler, effect)
    for topic, rows in _BY_TOPIC.items()
    for example, summary, handler, effect in rows
]
USAGES = [spec.usage for spec in _SPECS]
COMMANDS = {spec.usage.name: spec for spec in _SPECS}
COMMANDS["start"] = COMMANDS["help"]

# A button's arguments are its handler's parameters.
BUTTONS: dict[Action, Callable[..., Awaitable[Reply]]] = {
    Action.UNDO: undo.undo_button,
    Action.UNDO_IMPORT: undo.undo_import_button,
    Action.PAID: settle.paid_planned,
    Action.PAID_DUE: settle.paid_due,
    Action.PAID_DUE_OF_HEIRS: settle.paid_due_of_heirs,
    Action.PLAN_PAGE: settle.turn_page,
    Action.PICTURE: stats.before_and_after,
    Action.QR_CODE: payme.qr_code,
    Action.TICK: editing.tick,
    Action.HISTORY: reports.turn_history,
    Action.WHY: reports.turn_why,
    Action.HELP: preferences.turn_help,
    Action.LANGUAGE: preferences.choose_language,
    Action.RELABEL: preferences.relabel,
    Action.STOP: repeat.stop,
    Action.INVERT: editing.invert,
    Action.REMOVE: members.remove_button,
    Action.HOLDER: payme.own_name,
    Action.OPEN: editing.open_entry,
    Action.UNFOLD: editing.unfold,
    Action.FOLD: editing.fold,
    Action.REVERT: editing.revert,
    Action.SEARCH: reports.turn_search,
    Action.LOG: reports.turn_log,
    Action.MISSED: latecomers.show,
    Action.SHARE_MISSED: latecomers.share,
    Action.TOGETHER: households.agree,
    Action.SWAPS: repeat.offer_swaps,
    Action.SWAP: repeat.swap,
    Action.RESUME: repeat.resume,
    Action.PAID_ROUND: settle.paid_round,
    Action.ROUND: settle.turn_round,
    Action.EXACT: settle.turn_exact,
    Action.EVEN: settle.call_even,
    Action.RELEASE: members.release,
    Action.CANCEL: undo.cancel,
    Action.PHOTO: receipts.show_photo,
    Action.TICK_ITEM: receipts.tick,
    Action.SCAN_PAGE: receipts.turn,
    Action.CHOOSE: receipts.choose,
    Action.SAVE_SCAN: receipts.save,
    Action.DROP_SCAN: receipts.cancel,
}
