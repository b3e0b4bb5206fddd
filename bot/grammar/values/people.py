"""Whom a name means: by @username, by a tapped mention, by replying, or by how it is spelt."""

import re
from collections.abc import Sequence
from dataclasses import replace

from markupsafe import Markup, escape

from bot.basics.errors import Misread, Refusal
from bot.basics.i18n import _
from bot.basics.text import is_name, name_key
from bot.conversation.command import joined
from bot.conversation.decisions import Decisions, Meaning, Stranger
from bot.conversation.questions import Option, Question
from bot.grammar.engine import lexicon, scanning
from bot.grammar.engine.lexicon import Sense
from bot.grammar.engine.line import Line
from bot.grammar.engine.phrases import Fit, Name, Phrase, quoted, take
from bot.groups.group import Group

NEAREST = 3
MAX_OFFERED = 20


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
    labels = _labels(line, offered).items()
    options = [Option(label, Decisions(guest=int(guest))) for guest, label in labels]
    raise Question(_("Which guest are you?"), options)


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


def once_saved(group: Group, meaning: Meaning) -> Meaning:
    """With an id for each guest whom the line has added, so that an edit adds none again."""
    guests = {
        name_key(typed): guest.id
        for guest in group.members.values()
        for typed in (guest.name, f"@{guest.name}", f"@{guest.username}")
        if guest.is_guest
    }
    names = {k: guests.get(k) if x is Stranger.GUEST else x for k, x in meaning.names.items()}
    return replace(meaning, names={key: who for key, who in names.items() if who})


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
        key = name_key(text)
        who = line.command.meaning.names.get(key)
        if not isinstance(who, int):
            sure = name.fit in (Fit.MARKED, Fit.EXACT) and len(name.members) == 1
            who = name.members[0] if sure else _ask(line, phrase, key, may_add, optional)
        line.meaning.names[key] = who
        if who is Stranger.NOBODY:
            return None
        member = line.roster.new_guest(text) if who is Stranger.GUEST else who
    take(phrase)
    return member


def _ask(line: Line, phrase: Phrase, key: str, may_add: bool, optional: bool) -> int | Stranger:
    assert phrase.name is not None
    name, shown, typed = phrase.name, quoted(phrase), phrase.text.removeprefix("@")
    if name.members and name.fit is not Fit.NEAR:
        return line.ask_who(
            key, _('"{text}" fits several members.', text=shown), _labels(line, name.members)
        )
    labels = _labels(line, name.members or line.spellings.near(typed))
    is_like_nobody = not labels
    if optional and name.fit is not Fit.MARKED:
        labels[Stranger.NOBODY] = escape(shown)
    if may_add and is_name(typed):
        labels[Stranger.GUEST] = _("Add {name} as a guest", name=typed)
    if is_like_nobody:
        others = set(line.roster.others())
        labels |= _labels(
            line, [m for m in line.spellings.likeliest(typed) if m in others][:NEAREST]
        )
    cause = _('I don\'t know "{text}". They can /join, or be added as a guest.', text=shown)
    if not labels:
        raise Misread(cause)
    return line.ask_who(key, cause, labels)


def _labels(line: Line, members: Sequence[int]) -> dict[int | Stranger, Markup]:
    return {each: escape(line.group.name(each)) for each in members[:MAX_OFFERED]}
