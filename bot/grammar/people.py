"""Naming people: by @username, by a tapped mention, by replying, or by a unique name."""

from dataclasses import dataclass
from difflib import SequenceMatcher

from markupsafe import escape

from bot.errors import Misread, Refusal
from bot.grammar import vocabulary
from bot.grammar.command import Word, joined
from bot.grammar.line import Line
from bot.groups.records import Member
from bot.i18n import _
from bot.text import clip, is_name, name_key

MAX_NAME_WORDS = 4
NEAREST = 3
_CONNECTORS = vocabulary.TO | vocabulary.FROM | vocabulary.WITH | vocabulary.AND


@dataclass(frozen=True)
class Name:
    """Words that name someone, and the members whom they fit."""

    words: tuple[Word, ...]
    matches: tuple[Member, ...] = ()

    @property
    def text(self) -> str:
        return joined(self.words).lstrip("(").rstrip("),.:;!?")

    @property
    def is_marked(self) -> bool:
        """Whether it can only be a name."""
        return bool(self.words[0].person) or self.text.startswith("@")


def name_at(line: Line, index: int) -> Name | None:
    """The name that starts at this word. Without an @, only a known name counts."""
    if not 0 <= index < len(line.words):
        return None
    single = Name((line.words[index],))
    if single.words[0].person or single.text.casefold() in ("me", "@me"):
        return single
    if holders := line.usernames.get(single.text.lower()):
        return Name(single.words, holders)
    for count in range(MAX_NAME_WORDS, 0, -1):
        name = Name(tuple(line.words[index : index + count]))
        if matches := line.names.get(name_key(name.text.removeprefix("@"))):
            return Name(name.words, matches)
    if holders := line.usernames.get(f"@{single.text.lower()}"):
        return Name(single.words, holders)
    is_handle = single.is_marked and single.text[1:].replace("_", "").replace("-", "").isalnum()
    return single if is_handle else None


def take(line: Line, name: Name) -> None:
    """Remove the name, and a small word such as "with" that led up to it."""
    index = line.words.index(name.words[0])
    leads_up = line.key_at(index - 1) in _CONNECTORS
    line.drop([*name.words, *line.words[index - 1 : index] * leads_up])


def take_person(line: Line) -> int | None:
    """The one member whom a command is about, if it names or answers anyone."""
    name = name_at(line, 0) or (Name(tuple(line.words)) if line.words else None)
    if name is None:
        member = replied_to(line)
    else:
        take(line, name)
        member = resolve(line, name, may_add=False)
    if member is not None and member < 0:
        raise Refusal(_("{name} is not a member.", name=line.roster.name(member)))
    return member


def guest_named(line: Line) -> int:
    """The guest whom the whole rest of the line names. Members of the same name don't count."""
    typed = line.take_rest()
    matches = line.usernames.get(typed.lower()) or line.names.get(name_key(typed.lstrip("@")), ())
    guests = [each for each in matches if each.is_guest]
    if len(guests) == 1:
        return guests[0].id
    offered = guests or [each for each in line.group.listed() if each.is_guest]
    if not offered:
        raise Refusal(_("There is no guest to take over. A plain /join makes you a member."))
    labels = {str(each.id): escape(line.group.name(each.id)) for each in offered[:20]}
    return int(line.ask("guest", _("Which guest are you?"), labels))


def replied_to(line: Line) -> int | None:
    replied = line.command.replied
    return line.roster.id_of(replied.person) if replied and replied.person else None


def resolve(line: Line, name: Name, *, may_add: bool) -> int:
    """The member meant. If that is in doubt, the user is asked."""
    if person := name.words[0].person:
        return line.roster.id_of(person)
    if name.text.casefold() in ("me", "@me"):
        return line.roster.sender
    key = f"who {name_key(name.text)}"
    if not line.answers.get(key, "").isdigit():
        only = name.matches[0].id if len(name.matches) == 1 else None
        line.answers[key] = str(only or _ask_who(line, key, name, may_add))
    answer = line.answers[key]
    return line.roster.new_guest(name.text) if answer == "guest" else int(answer)


def renumbered(answers: dict[str, str], ids: dict[int, int]) -> dict[str, str]:
    """A line's answers, for a group that knows its people under other ids."""
    return {k: str(ids[int(v)]) if k.startswith("who ") else v for k, v in answers.items()}


def _ask_who(line: Line, key: str, name: Name, may_add: bool) -> str:
    shown = clip(name.text, 40)
    labels = {str(each.id): escape(line.group.name(each.id)) for each in _offered(line, name)}
    if may_add and not name.matches and is_name(name.text.removeprefix("@")):
        labels["guest"] = _("Add {name} as a guest", name=name.text.removeprefix("@"))
    cause = (
        _('"{text}" fits several members.', text=shown)
        if name.matches
        else _('I don\'t know "{text}". They can /join, or be added as a guest.', text=shown)
    )
    if not labels:
        raise Misread(cause)
    return line.ask(key, cause, labels)


def _offered(line: Line, name: Name) -> list[Member]:
    if name.matches:
        return list(name.matches[:20])
    matcher = SequenceMatcher(b=name_key(name.text.removeprefix("@"))[:64])

    def likeness(spelling: str) -> float:
        matcher.set_seq1(name_key(spelling))
        return matcher.ratio()

    others = [each for each in line.group.present() if each.user_id != line.command.sender.user_id]
    scores = {each: max(likeness(each.name), likeness(each.username)) for each in others}
    return sorted(others, key=lambda each: -scores[each])[:NEAREST]
