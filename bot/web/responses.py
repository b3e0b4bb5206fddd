"""What the app answers over HTTP: its shell, its assets, its screens and its refusals."""

import logging
from collections.abc import Awaitable
from http import HTTPStatus
from urllib.parse import parse_qsl

from aiohttp import web
from markupsafe import Markup

from bot.basics.errors import Refusal
from bot.basics.i18n import _, language_for, speaking
from bot.conversation.questions import Question
from bot.storage.database import StorageError
from bot.web import questions
from bot.web.init_data import Flaw
from bot.web.templating import assets, rendered
from bot.web.view_runner import Answer
from bot.wording import apologies

MAX_FORM_BYTES = 64 * 1024
MAX_FIELDS = 4000
_FRAMERS = " ".join(f"https://{host}.telegram.org" for host in ("web", "webk", "weba"))
HEADERS = {
    "Content-Security-Policy": "default-src 'none'; script-src 'self'; style-src 'self'; "
    "connect-src 'self'; img-src data:; base-uri 'none'; form-action 'none'; "
    f"frame-ancestors {_FRAMERS}",
    "Cache-Control": "no-store",
    "Referrer-Policy": "no-referrer",
    "X-Content-Type-Options": "nosniff",
}

log = logging.getLogger(__name__)


class TurnedAwayError(Exception):
    def __init__(self, status: HTTPStatus, cause: Markup) -> None:
        self.status, self.cause = status, cause


async def shell(request: web.Request) -> web.Response:
    """The launch data is in the address's fragment, which no server sees. So this has no data."""
    with speaking(browser_language(request)):
        return response(Answer(rendered("shell", folder=f"static/{assets().digest}")))


async def asset(request: web.Request) -> web.Response:
    found = assets().by_name.get(request.match_info["name"])
    if found is None or request.match_info["digest"] != assets().digest:
        raise web.HTTPNotFound
    headers = HEADERS | {"Cache-Control": "public, max-age=31536000, immutable"}
    sent = web.Response(body=found[0], content_type=found[1], charset="utf-8", headers=headers)
    sent.enable_compression()
    return sent


async def form(request: web.Request) -> dict[str, str]:
    try:
        content = await request.clone(client_max_size=MAX_FORM_BYTES).read()
        return dict(parse_qsl(content.decode(), keep_blank_values=True, max_num_fields=MAX_FIELDS))
    except (web.HTTPRequestEntityTooLarge, ValueError):
        cause = _("That form is too large, or is not text.")
        raise TurnedAwayError(HTTPStatus.REQUEST_ENTITY_TOO_LARGE, cause) from None


async def explained(answer: Awaitable[Answer]) -> Answer:
    try:
        return await answer
    except TurnedAwayError as error:
        return problem(error.cause, error.status)
    except Question as question:
        return problem(question.cause, HTTPStatus.CONFLICT, question)
    except Refusal as refusal:
        return problem(refusal.cause, HTTPStatus.UNPROCESSABLE_ENTITY)
    except StorageError as error:
        log.error("Cannot use the database for the app (%s)", error)
        return problem(apologies.failed(), HTTPStatus.SERVICE_UNAVAILABLE)
    except Exception:
        log.exception("A request of the app failed")
        return problem(apologies.failed(), HTTPStatus.INTERNAL_SERVER_ERROR)


def problem(cause: Markup, status: HTTPStatus, question: Question | None = None) -> Answer:
    options = question.options if question else ()
    buttons = [(e.label, field) for e in options if (field := questions.button(e.decisions))]
    return Answer(rendered("problem", cause=cause, buttons=buttons), status)


def response(answer: Answer) -> web.Response:
    headers = HEADERS | ({"X-Then": answer.then} if answer.then is not None else {})
    kind = "text/html" if answer.then is None else "text/plain"
    sent = web.Response(text=answer.body, status=answer.status, content_type=kind, headers=headers)
    sent.enable_compression()
    return sent


def unproved(flaw: Flaw) -> Markup:
    if flaw is Flaw.BAD_DATE:
        return _("This window has been open for too long. Close it, and open the app again.")
    return _("Open this from Telegram: send /app in your group.")


def too_often() -> TurnedAwayError:
    return TurnedAwayError(
        HTTPStatus.TOO_MANY_REQUESTS, _("That is too much at once. Try again in a minute.")
    )


def browser_language(request: web.Request) -> str:
    return language_for(request.headers.get("Accept-Language", "")[:2])
