"""Records as JSON, for the database and for exports. A field at its default is left out."""

from functools import cache
from typing import Any, TypeVar

from pydantic import TypeAdapter

_Record = TypeVar("_Record")


def encode(record: object) -> str:
    return _adapter(type(record)).dump_json(record, exclude_defaults=True).decode()  # type: ignore[arg-type]


def decode(kind: type[_Record], text: str | bytes) -> _Record:
    """Strictly: 1.5 is no amount, and neither is "15"."""
    record: _Record = _adapter(kind).validate_json(text, strict=True)  # type: ignore[arg-type]
    return record


@cache
def _adapter(kind: type[Any]) -> TypeAdapter[Any]:
    return TypeAdapter(kind)
