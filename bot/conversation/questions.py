"""The refusals that someone can overcome, by a button or by a reply."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from markupsafe import Markup

from bot.basics.errors import Refusal
from bot.basics.i18n import _
from bot.conversation.command import Command
from bot.conversation.decisions import Decisions, Meaning


@dataclass(frozen=True)
class Option:
    label: Markup
    decisions: Decisions  # that pressing it makes


class Question(Refusal):
    """The command runs again, with the decisions of the option that is pressed."""

    def __init__(self, cause: Markup, options: Sequence[Option]) -> None:
        super().__init__(cause)
        self.options = options


class Confirmation(Question):
    """A question that is an ordinary step of its command, and no fault of the user's."""


class Prompt(Refusal):
    """The command came bare. The reply to this prompt is taken as the rest of it."""

    def __init__(self, cause: Markup, begun: Command | None = None) -> None:
        """`begun` is the command so far, if it had words or a photo."""
        super().__init__(cause)
        self.begun = begun


@dataclass(frozen=True)
class OpenQuestion:
    """A question as it is kept until it is answered. Field names are a stored format."""

    command: Command
    options: tuple[Decisions, ...]
    mark: str  # in its buttons, so that those of a question that it has replaced do nothing


def cancel() -> Option:
    return Option(_("Cancel"), Decisions(cancelled=True))


def save_again() -> Option:
    return Option(_("Save this one too"), Decisions(saves_again=True))


def choices(key: str, labels: Mapping[str, Markup]) -> list[Option]:
    """The options of a doubt about what the words mean."""
    return [Option(x, Decisions(Meaning(choices={key: choice}))) for choice, x in labels.items()]
