"""/help, /app, /language and /timezone."""

from babel import Locale
from markupsafe import Markup, escape

from bot.grammar.values import calendar
from bot.i18n import LANGUAGES, _, speaking
from bot.operations import configuring
from bot.replies import Action, Open, Press, Reply
from bot.request import Request
from bot.wording import guide
from bot.wording.guide import Topic
from bot.wording.layout import rows
from bot.wording.refusals import outdated


async def show_help(request: Request) -> Reply:
    asked = request.line.take_rest().partition(" ")[0].lstrip("/").lower()
    topics = (each.topic for each in request.services.usages if asked in (each.name, each.topic))
    return _help(request, Topic.BILLS if asked == "split" else next(topics, Topic.EVERYDAY))


async def turn_help(request: Request, topic: Topic) -> Reply:
    return Reply(edit=_help(request, topic))


async def app(request: Request) -> Reply:
    if request.services.doors is None:
        return Reply(
            _("This bot's operator has not put its app on Telegram. /help lists the commands.")
        )
    return guide.way_in(Open(_("Open the app")))


async def language(request: Request) -> Reply:
    typed = request.line.take_rest().casefold()
    for code in LANGUAGES:
        if typed in (code, _own_name(code).casefold(), str(Locale(code).english_name).casefold()):
            return _speak(request, code)
    buttons = [Press(_own_name(code), Action.LANGUAGE, (code,)) for code in LANGUAGES]
    return Reply(_("Which language shall I speak here?"), rows(buttons, 3))


async def choose_language(request: Request, code: str) -> Reply:
    if code not in LANGUAGES:
        raise outdated()
    return Reply(edit=_speak(request, code))


async def timezone(request: Request) -> Reply:
    group = request.group
    if request.line.words:
        configuring.set_zone(request.actor, calendar.zone(request.line.take_rest()))
    return Reply(_("This group's time zone is {zone}.", zone=group.preferences.zone))


def _help(request: Request, topic: Topic) -> Reply:
    return guide.help_page(request.services.usages, topic, request.services.bot_name)


def _speak(request: Request, code: str) -> Reply:
    configuring.set_language(request.actor, code)
    with speaking(code):
        return Reply(_("I will speak English here."))


def _own_name(code: str) -> Markup:
    return escape(str(Locale(code).display_name).capitalize())
