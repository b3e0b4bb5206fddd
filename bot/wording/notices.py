"""What else happened while a command ran: newcomers, returns and takeovers."""

from collections.abc import Sequence
from dataclasses import replace

from markupsafe import Markup

from bot.groups.group import Group
from bot.i18n import _
from bot.replies import Reply
from bot.wording.balances import position
from bot.wording.entries import headline, undo_button
from bot.wording.layout import lines, names
from core.entries import Kind

MAX_ANNOUNCED = 3  # more than that is an import, which speaks for itself


def added(reply: Reply, before: Group, after: Group, hints: Sequence[Markup]) -> Reply:
    text, buttons = [], list(reply.buttons)
    entries = after.unsaved if len(after.unsaved) <= MAX_ANNOUNCED else []
    for entry in entries:
        if entry.kind in (Kind.RETURN, Kind.TAKEOVER):
            text.append(headline(after, entry))
        if entry.kind is Kind.TAKEOVER and (heir := entry.moves[0].heir):
            text += position(after, heir)
            buttons.append([undo_button(entry)])
    new = [member for member in after.listed() if member.id not in before.members]
    if users := [member.id for member in new if not member.is_guest]:
        text.append(_("Joined: {names}.", names=names(after, users)))
    if guests := [member.id for member in new if member.is_guest]:
        text.append(_("New as guests: {names}.", names=names(after, guests)))
    if not text and not hints:
        return reply
    return replace(reply, text=lines(reply.text or None, *text, *hints), buttons=buttons)
