"""The failures that are somebody's to fix, as opposed to bugs."""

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
