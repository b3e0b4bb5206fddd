"""The failures that are somebody's to fix, as opposed to bugs."""

from collections.abc import Mapping

from markupsafe import Markup


class OperatorError(Exception):
    """One sentence for whoever runs the program."""


class Refusal(Exception):
    """Why a user's request was not carried out. Nothing that it did is saved."""

    def __init__(self, cause: Markup) -> None:
        super().__init__(cause)
        self.cause = cause


class Misread(Refusal):
    """A refusal of what was typed, so an example that works will help."""


class NoAmount(Misread):
    """A photo's total could make up for it."""


class Prompt(Refusal):
    """The command came bare. The reply to this prompt is taken as the rest of it."""

    def __init__(self, cause: Markup, begun: str = "") -> None:
        """`begun` is the command so far, encoded, if it had words or a photo."""
        super().__init__(cause)
        self.begun = begun


class Question(Refusal):
    """A refusal that a button can overcome: the command runs again with the answer under `key`."""

    def __init__(self, cause: Markup, key: str, labels: Mapping[str, Markup]) -> None:
        super().__init__(cause)
        self.key, self.labels = key, labels


class Confirmation(Question):
    """A question that is an ordinary step of its command, and no fault of the user's."""
