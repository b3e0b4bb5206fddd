"""/help, /app, /currency, /language and /timezone."""

from functools import partial

from babel import Locale
from markupsafe import Markup, escape

from bot.basics.i18n import LANGUAGES, _, ngettext, speaking
from bot.conversation.replies import Action, Open, Press, Reply
from bot.frontend import long_jobs
from bot.grammar.values import calendar, rates
from bot.handlers.request import ChatRequest
from bot.operations import configuring, relabelling
from bot.wording import balances, guide
from bot.wording.guide import Topic
from bot.wording.layout import lines, rows
from bot.wording.refusals import outdated


async def show_help(request: ChatRequest) -> Reply:
    asked = request.line.take_rest().partition(" ")[0].lstrip("/").lower()
    topics = (each.topic for each in request.services.usages if asked in (each.name, each.topic))
    return _help(request, Topic.BILLS if asked == "split" else next(topics, Topic.EVERYDAY))


async def turn_help(request: ChatRequest, topic: Topic) -> Reply:
    return Reply(edit=_help(request, topic))


async def app(request: ChatRequest) -> Reply:
    if request.services.doors is None:
        return Reply(
            _("This bot's operator has not put its app on Telegram. /help lists the commands.")
        )
    return guide.way_in(Open(_("Open the app")))


async def currency(request: ChatRequest) -> Reply:
    group = request.group
    if not request.line.words:
        return Reply(guide.currency_notice(group))
    old, new = group.currency, rates.currency(request.line)
    request.line.finish()
    configuring.set_currency(request.actor, new)
    count = await long_jobs.run(request, partial(relabelling.count, code=old)) if new != old else 0
    return guide.currency_changed(group, old, count)


async def relabel(request: ChatRequest, old: str, new: str, up_to: int) -> Reply:
    count = await long_jobs.run(
        request, partial(relabelling.relabel, old=old, new=new, up_to=up_to)
    )
    done = ngettext(
        "{n} entry is now in {code}.", "{n} entries are now in {code}.", count, code=new
    )
    return Reply(lines(done, balances.overview(request.group)), spends_buttons=True)


async def language(request: ChatRequest) -> Reply:
    typed = request.line.take_rest().casefold()
    for code in LANGUAGES:
        if typed in (code, _own_name(code).casefold(), str(Locale(code).english_name).casefold()):
            return _speak(request, code)
    buttons = [Press(_own_name(code), Action.LANGUAGE, (code,)) for code in LANGUAGES]
    return Reply(_("Which language shall I speak here?"), rows(buttons, 3))


async def choose_language(request: ChatRequest, code: str) -> Reply:
    if code not in LANGUAGES:
        raise outdated()
    return Reply(edit=_speak(request, code))


async def timezone(request: ChatRequest) -> Reply:
    group = request.group
    if request.line.words:
        configuring.set_zone(request.actor, calendar.zone(request.line.take_rest()))
    return Reply(_("This group's time zone is {zone}.", zone=group.preferences.zone))


def _help(request: ChatRequest, topic: Topic) -> Reply:
    return guide.help_page(request.services.usages, topic, request.services.bot_name)


def _speak(request: ChatRequest, code: str) -> Reply:
    configuring.set_language(request.actor, code)
    with speaking(code):
        return Reply(_("I will speak English here."))


def _own_name(code: str) -> Markup:
    return escape(str(Locale(code).display_name).capitalize())
