"""Whom a name means: by @username, by a tapped mention, by replying, or by how it is spelt."""

import re
from collections.abc import Sequence

from markupsafe import Markup, escape

from bot.basics.errors import Misread, Refusal
from bot.basics.i18n import _
from bot.basics.text import is_name
from bot.conversation.command import AM_GUEST, joined
from bot.grammar.engine import lexicon, scanning
from bot.grammar.engine.lexicon import Sense
from bot.grammar.engine.line import Line
from bot.grammar.engine.phrases import Fit, Name, Phrase, quoted, take
from bot.groups.group import Group

NEAREST = 3
MAX_OFFERED = 20
_GUEST, _NOBODY = "guest", "nobody"


def resolve(line: Line, phrase: Phrase, *, may_add: bool = False) -> int:
    """The member meant. If that is in doubt, the user is asked."""
    member = _resolved(line, phrase, may_add, optional=False)
    assert member is not None
    return member


def resolve_if_any(line: Line, phrase: Phrase, *, may_add: bool) -> int | None:
    """Words that are only like a name may also be nobody's."""
    return _resolved(line, phrase, may_add, optional=True)


def replied_to(line: Line) -> int | None:
    replied = line.command.replied
    return line.roster.id_of(replied.person) if replied and replied.person else None


def leading_name(line: Line) -> Phrase | None:
    """The member's name that a short command starts with."""
    first = scanning.first(line)
    sure = first and first.name and first.name.fit is not Fit.NEAR
    return first if sure else None


def take_person(line: Line) -> int | None:
    """The one member whom a command is about, if it names or answers anyone."""
    phrase = leading_name(line)
    if phrase is None and line.words:
        phrase = Phrase(tuple(line.words), name=Name(Fit.STRANGE))
    member = resolve(line, phrase) if phrase else replied_to(line)
    line.drop(phrase.words if phrase else ())
    if member is not None and member < 0:
        raise Refusal(_("{name} is not a member.", name=line.roster.name(member)))
    return member


def guest_named(line: Line) -> int:
    """The guest whom the whole rest of the line names. Members of the same name don't count."""
    group, matches = line.group, line.spellings.exact(line.take_rest())
    guests = [member for member in matches if group.members[member].is_guest]
    if len(guests) == 1:
        return guests[0]
    offered = guests or [each.id for each in group.listed() if each.is_guest]
    if not offered:
        raise Refusal(_("There is no guest to take over. A plain /join makes you a member."))
    labels = _labels(line, offered)
    return int(line.ask("guest", _("Which guest are you?"), labels))


def guest_claimed(line: Line) -> int | None:
    """Whoever joins beside their own guest is charged twice, so a name that fits one asks."""
    group, sender = line.group, line.command.sender
    me = group.member_for(sender.user_id)
    if me and me.id in group.ledger.heirs.values():
        return None
    names = [*sender.name.split()[:1], f"{sender.name} {sender.last_name}", sender.username]
    fitting = {each: None for name in filter(None, names) for each in line.spellings.akin(name)}
    present = {each.id for each in group.present() if each.is_guest}
    if group.guest_under(sender.username) or not (guests := [m for m in fitting if m in present]):
        return None
    labels = {str(m): _("Yes, I am {name}", name=group.name(m)) for m in guests[:NEAREST]}
    cause = _("{name}, are you here already, as a guest?", name=sender.name)
    answer = line.ask(AM_GUEST, cause, labels | {"no": _("No, I am new")})
    return int(answer) if answer.isdecimal() else None


def take_new_names(line: Line) -> list[str]:
    """As in `Gran, Uncle Joe and @dan`."""
    names = []
    for listed in re.split(r",| (?=@)", line.take_rest()):
        words, start = listed.split(), 0
        for place, word in enumerate(words):
            if place > start and Sense.AND in lexicon.senses(word, line.language):
                names.append(" ".join(words[start:place]))
                start = place + 1
        names.append(" ".join(words[start:]))
    return list(filter(None, names))


def make_stranger(phrase: Phrase) -> None:
    phrase.name = Name(Fit.STRANGE)


def settled(group: Group, answers: dict[str, str]) -> dict[str, str]:
    """A line's answers once it is saved, when each guest that it added has an id."""
    guests = {
        scanning.who_key(typed): str(guest.id)
        for guest in group.members.values()
        for typed in (guest.name, f"@{guest.name}", f"@{guest.username}")
        if guest.is_guest
    }
    return {
        key: guests.get(key, "") if answer == _GUEST else answer for key, answer in answers.items()
    }


def renumbered(answers: dict[str, str], ids: dict[int, int]) -> dict[str, str]:
    """A line's answers, for a group that knows its people under other ids."""
    return {
        key: str(ids[int(answer)]) if key.startswith("who ") and answer.isdigit() else answer
        for key, answer in answers.items()
        if not key.startswith(("paid ", "forgive "))  # these hold ids too, and are asked again
    }


def _resolved(line: Line, phrase: Phrase, may_add: bool, *, optional: bool) -> int | None:
    assert phrase.name is not None
    name, text = phrase.name, joined(phrase.words)
    if person := phrase.words[0].person:
        member: int | None = line.roster.id_of(person)
    elif name.fit is Fit.SELF:
        member = line.roster.sender
    elif phrase.means(Sense.THIRD) and name.members:
        member = name.members[0]
    else:
        key = scanning.who_key(text)
        answer = line.recall(key) or ""
        if not answer.isdigit():
            sure = name.fit in (Fit.MARKED, Fit.EXACT) and len(name.members) == 1
            answer = str(name.members[0]) if sure else _ask(line, phrase, key, may_add, optional)
        line.answers[key] = answer
        if answer == _NOBODY:
            return None
        member = line.roster.new_guest(text) if answer == _GUEST else int(answer)
    take(phrase)
    return member


def _ask(line: Line, phrase: Phrase, key: str, may_add: bool, optional: bool) -> str:
    assert phrase.name is not None
    name, shown, typed = phrase.name, quoted(phrase), phrase.text.removeprefix("@")
    if name.members and name.fit is not Fit.NEAR:
        return line.ask(
            key, _('"{text}" fits several members.', text=shown), _labels(line, name.members)
        )
    labels = _labels(line, name.members or line.spellings.near(typed))
    is_like_nobody = not labels
    if optional and name.fit is not Fit.MARKED:
        labels[_NOBODY] = escape(shown)
    if may_add and is_name(typed):
        labels[_GUEST] = _("Add {name} as a guest", name=typed)
    if is_like_nobody:
        others = set(line.roster.others())
        labels |= _labels(
            line, [m for m in line.spellings.likeliest(typed) if m in others][:NEAREST]
        )
    cause = _('I don\'t know "{text}". They can /join, or be added as a guest.', text=shown)
    if not labels:
        raise Misread(cause)
    return line.ask(key, cause, labels)


def _labels(line: Line, members: Sequence[int]) -> dict[str, Markup]:
    return {str(each): escape(line.group.name(each)) for each in members[:MAX_OFFERED]}
