"""A special case is a named rule with an example, in an ordered table.

`python -m bot.grammar.explain "/split 60 wine without Bob"` shows which rules fire on a line, and
a test sees to it that each example fires its own rule.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

_Case = TypeVar("_Case")
_Verdict = TypeVar("_Verdict")


@dataclass(frozen=True)
class Rule(Generic[_Case, _Verdict]):
    """An example is the words after /split, unless it has a command of its own.

    In it, | stands for a line break, and → leads from a message to its edit.
    """

    name: str
    example: str
    applies: Callable[[_Case], object]
    verdict: "_Verdict | Table[_Case, _Verdict]"  # a table hands the case on


@dataclass(frozen=True)
class Fired:
    table: str
    rule: Rule[Any, Any]
    case: str


TABLES: list["Table[Any, Any]"] = []
_fired: ContextVar[list[Fired] | None] = ContextVar("fired", default=None)


class Table(Generic[_Case, _Verdict]):
    def __init__(self, name: str, *rules: Rule[_Case, _Verdict]) -> None:
        self.name, self.rules = name, rules
        TABLES.append(self)

    def first(self, case: _Case) -> _Verdict:
        """The verdict of the first rule that applies. A table ends with one that always does."""
        return next(self.all(case))

    def all(self, case: _Case) -> Iterator[_Verdict]:
        for rule in self.rules:
            if rule.applies(case):
                if (fired := _fired.get()) is not None:
                    fired.append(Fired(self.name, rule, str(case)))
                yield rule.verdict.first(case) if isinstance(rule.verdict, Table) else rule.verdict


def otherwise(_case: object) -> bool:
    return True


@contextmanager
def watching() -> Iterator[list[Fired]]:
    """Collects the rules that fire meanwhile."""
    token = _fired.set(fired := list[Fired]())
    try:
        yield fired
    finally:
        _fired.reset(token)
