"""Keeping a question while it is open, and tying its buttons to it."""

import hashlib
from dataclasses import replace

from bot.basics.codec import encode
from bot.basics.errors import Refusal
from bot.basics.i18n import _
from bot.basics.people import Person
from bot.conversation.command import Command
from bot.conversation.decisions import Decisions
from bot.conversation.questions import OpenQuestion, Question
from bot.conversation.replies import Action, Press
from bot.frontend.guest_claim import WhichGuest
from bot.wording.refusals import outdated


def opened(command: Command, question: Question) -> tuple[OpenQuestion, list[Press]]:
    """The question as it is kept, and its buttons."""
    if isinstance(question, WhichGuest):
        command = _to_be_read_again(command)
    kept = OpenQuestion(command, tuple(option.decisions for option in question.options), "")
    kept = replace(kept, mark=hashlib.sha256(encode(kept).encode()).hexdigest()[:8])
    return kept, [
        Press(option.label, Action.ANSWER, (command.message_id, kept.mark, place))
        for place, option in enumerate(question.options)
    ]


def answered(question: OpenQuestion | None, presser: Person, mark: str, place: int) -> Command:
    """The command that raised the question, now with this answer to it."""
    if question is None or question.mark != mark:
        raise outdated()
    if question.command.sender.user_id != presser.user_id:
        raise Refusal(_("This question is for {name}.", name=question.command.sender.name))
    if not 0 <= place < len(question.options):
        raise outdated()
    return replace(question.command, sender=presser).deciding(question.options[place])


def _to_be_read_again(command: Command) -> Command:
    """A reading that was picked counts the sender beside the guest, so only its meaning stays."""
    if (reading := command.decisions.reading) is None:
        return command
    command = command.deciding(Decisions(reading.meaning))
    return replace(command, decisions=replace(command.decisions, reading=None))
