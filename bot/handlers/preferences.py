"""/help, /app, /currency, /language and /timezone."""

from functools import partial

from babel import Locale
from markupsafe import Markup, escape

from bot.basics.i18n import LANGUAGES, _, ngettext, speaking
from bot.conversation.replies import Action, Open, Press, Reply
from bot.frontend import long_jobs
from bot.grammar.engine import lexicon
from bot.grammar.values import rates, zones
from bot.handlers.request import ChatRequest
from bot.operations import configuring, relabelling
from bot.wording import balances, guide
from bot.wording.guide import Topic
from bot.wording.layout import lines, rows
from bot.wording.refusals import outdated


async def show_help(request: ChatRequest) -> Reply:
    """`/help settle` and `/help people` answer about that command, or that topic."""
    usages, typed = request.services.usages, request.command.text
    asked = lexicon.folded(typed.partition(" ")[0].lstrip("/").partition("@")[0])
    if topic := guide.topic_named(asked):
        return _help(request, topic)
    for usage in (each for each in usages if each.name in (asked, lexicon.command(asked))):
        return guide.about(usage)
    if request.command.name == "help":  # the words of /start come from a link
        request.mention_unread()
    return _help(request, Topic.EVERYDAY)


async def turn_help(request: ChatRequest, topic: Topic) -> Reply:
    return Reply(edit=_help(request, topic))


async def app(request: ChatRequest) -> Reply:
    request.mention_unread()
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
    typed = request.command.text.casefold()
    for code in LANGUAGES:
        if typed in (code, _own_name(code).casefold(), str(Locale(code).english_name).casefold()):
            return _speak(request, code)
    request.mention_unread()
    buttons = [Press(_own_name(code), Action.LANGUAGE, (code,)) for code in LANGUAGES]
    return Reply(_("Which language shall I speak here?"), rows(buttons, 3))


async def choose_language(request: ChatRequest, code: str) -> Reply:
    if code not in LANGUAGES:
        raise outdated()
    return Reply(edit=_speak(request, code))


async def timezone(request: ChatRequest) -> Reply:
    if typed := request.line.take_rest():
        now = request.services.clock()
        found, is_sure = zones.meant(typed, now)
        zone = (
            found[0] if is_sure else request.line.ask("zone", *guide.which_zone(typed, found, now))
        )
        configuring.set_zone(request.actor, zone)
    return Reply(guide.zone_notice(request.group))


def _help(request: ChatRequest, topic: Topic) -> Reply:
    return guide.help_page(request.services.usages, topic, request.services.bot_name)


def _speak(request: ChatRequest, code: str) -> Reply:
    configuring.set_language(request.actor, code)
    with speaking(code):
        return Reply(_("I will speak English here."))


def _own_name(code: str) -> Markup:
    return escape(str(Locale(code).display_name).capitalize())
