"""/import and /export. Their long steps run in a thread, so that other chats go on."""

import asyncio
from dataclasses import replace

from markupsafe import Markup
from telegram.error import TelegramError

from bot.errors import Confirmation, Misread, Refusal
from bot.files import exporting, importing, recognising
from bot.files.native import Export
from bot.files.source import MAX_MEGABYTES, AmbiguousDates, Context, Source
from bot.files.summary import summary
from bot.i18n import _
from bot.operations import rules
from bot.replies import Action, File, Press, Reply
from bot.request import Request
from bot.wording.layout import lines

MAX_UPLOAD_BYTES = 50 * 10**6


async def export(request: Request) -> Reply:
    format_name = request.line.take_keyword(*exporting.FORMATS) or "csv"
    request.line.finish()
    group, history = request.group, await request.history.all()
    if not history:
        return Reply(_("Nothing has been recorded yet."))
    content = await asyncio.to_thread(exporting.write, group, history, format_name)
    if len(content) > MAX_UPLOAD_BYTES:
        raise Refusal(_("The file is too large for Telegram. The bot's operator can export it."))
    caption = _("The ledger up to #{number}.", number=group.ledger.size)
    return Reply(caption, file=File(f"allsquare-{group.today}.{format_name}", content))


async def import_file(request: Request) -> Reply:
    """The preview is the import itself, done on the working copy and then dropped."""
    answer = request.line.recall("import")
    if answer == "no":
        raise Confirmation(_("Nothing was saved."), "import", {})
    group, content = request.group, await _download(request)
    found, context = await _read(request, content)
    history, user_id = await request.history.all(), request.command.sender.user_id
    imported = await asyncio.to_thread(importing.add, found, history, context, user_id)
    if not imported.added:
        raise Confirmation(summary(group, imported, saved=False), "import", {})
    if answer is None:
        labels = {"yes": _("Import"), "no": _("Cancel")}
        raise Confirmation(summary(group, imported, saved=False), "import", labels)
    claim = _("To take over your name from the file, send <code>/join as Name</code>.")
    text = lines(summary(group, imported, saved=True), claim if isinstance(found, Source) else None)
    return Reply(text, [[Press(_("Undo"), Action.UNDO_IMPORT, (max(group.imports),))]])


async def _download(request: Request) -> bytes:
    attachment = request.command.attachment
    if attachment is None:
        raise Misread(_("Send the other app's export to this chat, and reply /import to it."))
    await rules.may_import(request.actor)
    recognising.check_size(attachment.size, MAX_MEGABYTES)
    try:
        content = await request.services.api.download(attachment.file_id)
    except TelegramError as error:
        raise Refusal(_("I can't get the file from Telegram. Please try again.")) from error
    recognising.check_size(len(content), MAX_MEGABYTES)
    return content


async def _read(request: Request, content: bytes) -> tuple[Source | Export, Context]:
    context = Context(request.group)
    try:
        found = await asyncio.to_thread(recognising.read, content, context)
    except AmbiguousDates as doubt:
        labels: dict[str, Markup] = {"day": _("Day first"), "month": _("Month first")}
        context = Context(
            request.group, day_first=request.line.ask("dates", doubt.cause, labels) == "day"
        )
        found = await asyncio.to_thread(recognising.read, content, context)
    if isinstance(found, Export):
        # Anyone can write a file, and payment details are only their owner's to set.
        for member in list(found.group.members.values()):
            found.group.put(replace(member, pay_method=None))
    return found, context
