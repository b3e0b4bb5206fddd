"""What else happened while a command ran: newcomers, returns and takeovers."""

from collections.abc import Sequence
from dataclasses import replace

from markupsafe import Markup, escape

from bot.basics.i18n import _, plain
from bot.basics.text import clip
from bot.conversation.replies import Reply
from bot.groups.group import Group
from bot.wording import people
from bot.wording.balances import position
from bot.wording.entries import effects, headline, undo_button
from bot.wording.layout import lines, names
from core.entries import Kind

MAX_ANNOUNCED = 10
MAX_GIST = 200


def added(reply: Reply, before: Group, after: Group, hints: Sequence[Markup]) -> Reply:
    text, buttons = [], list(reply.buttons)
    is_import = after.imports.keys() - before.imports.keys()
    skipped = {number for entry in after.unsaved for number in entry.reverses} | {*reply.entries}
    unsaid = (each for each in after.unsaved if each.number not in skipped and not each.aside)
    for entry in () if is_import else list(unsaid)[-MAX_ANNOUNCED:]:
        if entry.rate and entry.corrects:
            text += [
                _("Converted again: {entry}", entry=headline(after, entry)),
                *effects(after, entry),
            ]
        if entry.kind in (Kind.RETURN, Kind.TAKEOVER):
            text.append(headline(after, entry))
        if entry.kind is Kind.TAKEOVER and (heir := entry.moves[0].heir):
            text += position(after, heir)
            text += [people.one_purse(after, heir)] if after.purse(heir)[1:] else []
            buttons.append([undo_button(entry)])
    known = {member.id for member in before.members.values() if not member.withdrawn}
    new = [member for member in after.listed() if member.id not in known]
    if users := [member.id for member in new if not member.is_guest]:
        text.append(_("Joined: {names}.", names=names(after, users)))
    if guests := [member.id for member in new if member.is_guest]:
        text.append(_("New as guests: {names}.", names=names(after, guests)))
    if not text and not hints:
        return reply
    return replace(reply, text=lines(reply.text or None, *text, *hints), buttons=buttons)


def gist(reply: Reply) -> str:
    """Plain and short, so that whatever Telegram disliked in a reply is not in this."""
    return clip(" · ".join(plain(reply.text).split("\n")), MAX_GIST)


def missed(gists: Sequence[str]) -> Reply:
    heading = _("Telegram did not let me say this earlier. /history has every entry.")
    return Reply(lines(heading, *map(escape, gists)))
