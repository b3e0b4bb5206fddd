"""The failures that are somebody's to fix, as opposed to bugs."""

from markupsafe import Markup


class OperatorError(Exception):
    """One sentence for whoever runs the program."""


class Refusal(Exception):
    """Why a user's request was not carried out. Nothing that it did is saved."""

    def __init__(self, cause: Markup) -> None:
        super().__init__(cause)
        self.cause = cause

    def __reduce__(self) -> tuple[object, ...]:
        """So that it comes back whole from a worker, whatever arguments its kind takes."""
        return _blank, (type(self), self.cause), vars(self)


def _blank(kind: type[Refusal], cause: Markup) -> Refusal:
    return kind.__new__(kind, cause)


class Misread(Refusal):
    """A refusal of what was typed, so an example that works will help."""


class NoAmount(Misread):
    """A photo's total could make up for it."""
