"""/import and /export."""

import gzip
from dataclasses import replace
from functools import partial

from markupsafe import escape
from telegram.error import TelegramError

from bot.basics.errors import Misread, Refusal
from bot.basics.i18n import _
from bot.conversation.questions import Confirmation, Question, choices
from bot.conversation.replies import Action, File, Press, Reply
from bot.delivery.api import FileNotServedError
from bot.files import exporting, recognising
from bot.files.source import (
    MAX_MEGABYTES,
    AmbiguousCurrency,
    AmbiguousDates,
    AmbiguousNumbers,
    Hints,
)
from bot.files.uploads import Outcome, Upload
from bot.frontend import long_jobs
from bot.grammar.values import rates
from bot.handlers import sheet_columns
from bot.handlers.request import ChatRequest
from bot.operations import rules
from bot.operations.actor import Actor
from bot.services.capped import OverTheCapError
from bot.wording.layout import lines

MAX_UPLOAD_BYTES = 50 * 10**6


async def export(request: ChatRequest) -> Reply:
    format_name = request.line.take_keyword(*exporting.FORMATS) or "csv"
    request.line.finish()
    group = request.group
    if not group.ledger.size:
        return Reply(_("Nothing has been recorded yet."))
    content = await long_jobs.run(request, partial(_written, format_name))
    caption = _("The ledger up to #{number}.", number=group.ledger.size)
    return Reply(caption, file=File(f"allsquare-{group.today}.{format_name}", content))


async def import_file(request: ChatRequest) -> Reply:
    step, group = request.line.recall(sheet_columns.STEP), request.group
    if step == "no":
        raise Confirmation(_("Nothing was saved."), [])
    currency, answers = (
        rates.take_currency(request.line),
        sheet_columns.answers(request.command.meaning),
    )
    request.line.finish()
    hints = Hints(currency=currency, answers=answers)
    outcome = await _run(request, Upload(await _download(request), hints, step == "yes"))
    sheet_columns.ask(step, outcome.columns)
    changing = sheet_columns.options(outcome.columns, outcome.doubt or ())
    if outcome.doubt is not None:
        raise Question(outcome.summary, changing)
    if not outcome.added:
        raise Confirmation(outcome.summary, [])
    if step != "yes":
        yes, no = choices(sheet_columns.STEP, {"yes": _("Import"), "no": _("Cancel")})
        raise Confirmation(outcome.summary, [yes, no, *changing])
    claim = _("To take over your name from the file, send <code>/join as Name</code>.")
    text = lines(outcome.summary, claim if outcome.has_guests else None)
    return Reply(text, [[Press(_("Undo"), Action.UNDO_IMPORT, (max(group.imports),))]])


async def _written(format_name: str, actor: Actor) -> bytes:
    content = exporting.write(actor.group, await actor.history.all(), format_name)
    if len(content) > MAX_UPLOAD_BYTES:
        raise Refusal(_("The file is too large for Telegram. The bot's operator can export it."))
    return gzip.compress(content, compresslevel=1)


async def _download(request: ChatRequest) -> bytes:
    attachment = request.command.attachment
    if attachment is None:
        raise Misread(_("Send the other app's export to this chat, and reply /import to it."))
    await rules.may_import(request.actor)
    recognising.check_size(attachment.size, MAX_MEGABYTES)
    try:
        content = await request.services.api.download(attachment.file_id)
    except FileNotServedError as error:
        cause = _("This bot's Telegram server hands out no files. Its operator can import yours.")
        raise Refusal(cause) from error
    except TelegramError as error:
        raise Refusal(_("I can't get the file from Telegram. Please try again.")) from error
    recognising.check_size(len(content), MAX_MEGABYTES)
    return content


async def _run(request: ChatRequest, upload: Upload) -> Outcome:
    """Each doubt is raised once, since its answer goes into the hints."""
    try:
        return await long_jobs.run(request, upload, len(upload.content) or 1)
    except OverTheCapError:
        raise Refusal(
            _("That file takes too much time or memory to read. Try it as CSV.")
        ) from None
    except AmbiguousDates as doubt:
        labels = {"day": _("Day first"), "month": _("Month first")}
        hints = replace(
            upload.hints, day_first=request.line.ask("dates", doubt.cause, labels) == "day"
        )
    except AmbiguousNumbers as doubt:
        other = "," if doubt.mark == "." else "."
        labels = {doubt.mark: _("Decimals"), other: _("Thousands")}
        hints = replace(upload.hints, decimal_mark=request.line.ask("mark", doubt.cause, labels))
    except AmbiguousCurrency as doubt:
        cause = lines(doubt.cause, _("For another, put its code after /import."))
        code = request.line.ask("currency", cause, {code: escape(code) for code in doubt.codes})
        hints = replace(upload.hints, currency=code)
    return await _run(request, replace(upload, hints=hints))
