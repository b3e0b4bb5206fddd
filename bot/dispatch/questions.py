"""Keeping a question while it is open, and tying its buttons to it."""

import hashlib
from dataclasses import dataclass, replace

from bot.basics.codec import decode, encode
from bot.basics.errors import Question, Refusal
from bot.basics.i18n import _
from bot.basics.people import Person
from bot.conversation.command import Command
from bot.conversation.replies import Action, Press
from bot.wording.refusals import outdated


@dataclass(frozen=True)
class _Stored:
    command: Command
    key: str
    answers: list[str]


def opened(command: Command, question: Question) -> tuple[str, list[Press]]:
    """The question as text to keep, and its buttons."""
    text = encode(_Stored(command, question.key, list(question.labels)))
    return text, [
        Press(label, Action.ANSWER, (command.message_id, _mark(text), choice))
        for choice, label in enumerate(question.labels.values())
    ]


def answered(text: str | None, presser: Person, mark: str, choice: int) -> Command:
    """The command that raised the question, now with this answer to it."""
    if text is None or _mark(text) != mark:
        raise outdated()
    stored = decode(_Stored, text)
    if stored.command.sender.user_id != presser.user_id:
        raise Refusal(_("This question is for {name}.", name=stored.command.sender.name))
    if not 0 <= choice < len(stored.answers):
        raise outdated()
    answers = stored.command.answers | {stored.key: stored.answers[choice]}
    return replace(stored.command, sender=presser, answers=answers)


def _mark(text: str) -> str:
    """An edit or an earlier answer may have replaced the question that a button was made for."""
    return hashlib.sha256(text.encode()).hexdigest()[:8]
