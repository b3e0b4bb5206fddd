"""Translation. Every message is HTML, and whatever is filled into it is escaped."""

import gettext
import html
import io
import re
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache
from importlib.resources import files

from babel import Locale
from markupsafe import Markup, escape

LANGUAGES = ("en", "ru", "uk", "es", "pt", "de")

_language = ContextVar("language", default="en")


def _(message: str, /, **values: object) -> Markup:
    return _filled(_catalogue(_language.get()).gettext(message), values)


def ngettext(singular: str, plural: str, n: int, /, **values: object) -> Markup:
    return _filled(_catalogue(_language.get()).ngettext(singular, plural, n), values | {"n": n})


def _filled(message: str, values: dict[str, object]) -> Markup:
    """As `Markup.format` does, without its slow formatter in pure Python."""
    return Markup(message.format_map({name: escape(each) for name, each in values.items()}))


def N_(message: str) -> str:  # noqa: N802
    """Mark a message for the catalogues, to be translated where it is used."""
    return message


@contextmanager
def speaking(language: str) -> Iterator[None]:
    token = _language.set(language)
    try:
        yield
    finally:
        _language.reset(token)


def language_for(tag: str | None) -> str:
    """Our language for one of Telegram's tags, such as `pt-br`."""
    code = (tag or "").partition("-")[0].lower()
    return code if code in LANGUAGES else "en"


def locale() -> Locale:
    return _locale(_language.get())


def plain(text: str) -> str:
    """The text as it reads, for places that take no HTML."""
    return html.unescape(re.sub(r"<[^>]*>", "", str(text)))


@cache
def _locale(language: str) -> Locale:
    return Locale(language)


@cache
def _catalogue(language: str) -> gettext.NullTranslations:
    """Compiled on first use, so that there is no build step to forget."""
    if language == "en":
        return gettext.NullTranslations()
    from babel.messages import mofile, pofile

    source = files("bot").joinpath("locales", f"{language}.po").read_bytes()
    compiled = io.BytesIO()
    mofile.write_mo(compiled, pofile.read_po(io.BytesIO(source)))
    return gettext.GNUTranslations(io.BytesIO(compiled.getvalue()))
