"""Running a command: when it is sent, when its message is edited, and when it gets an answer."""

from dataclasses import replace
from datetime import timedelta
from difflib import get_close_matches
from functools import partial

from bot.basics.errors import Refusal
from bot.basics.i18n import _
from bot.conversation import earlier_releases
from bot.conversation.command import Command
from bot.conversation.decisions import Decisions
from bot.conversation.questions import Confirmation, Prompt, Question
from bot.conversation.replies import Reply
from bot.conversation.trace import Trace
from bot.dispatch import questions
from bot.frontend.attempts import attempt
from bot.grammar import readings
from bot.grammar.commands import command_names
from bot.grammar.engine import lexicon
from bot.handlers.request import ChatRequest
from bot.handlers.table import COMMANDS, Effect
from bot.storage.history import Stored
from bot.wording import refusals
from core.entries import Kind

_ON_ENTRIES = (Effect.RECORDS, Effect.CORRECTS)
_EDITABLE_FOR = timedelta(days=2)


async def sent(request: ChatRequest, *, addressed: bool) -> Reply | None:
    typed = request.command
    request.command = command_names.intended(typed, COMMANDS)
    spec = COMMANDS.get(request.command.name)
    author = typed.sender.user_id if spec is None or spec.effect in _ON_ENTRIES else None
    trace = Trace(typed.chat_id, typed.message_id, typed.digest, author=author)
    if spec is None:
        return await _unknown(request, trace, addressed)
    reply = await _run(request, trace)
    if author is None and request.trace == replace(trace, failed=False):
        request.trace = None  # there is nothing to remember
    return reply


async def edited(request: ChatRequest) -> Reply | None:
    """The command has no name if the edit left none."""
    typed, trace = request.command, await request.trace_of(request.command.message_id)
    remembered = Decisions(trace.meaning) if trace else Decisions()
    command = command_names.intended(typed.deciding(remembered), COMMANDS)
    spec = COMMANDS.get(command.name)
    records = spec is not None and spec.effect in _ON_ENTRIES
    # Telegram also sends a reaction as an edit. We know one by its unchanged text, or, if we have
    # forgotten the message, by its being too old for anyone to edit.
    age = request.group.day(request.services.clock()) - request.group.today
    is_reaction = (trace.digest == typed.digest) if trace else (age > _EDITABLE_FOR)
    if is_reaction:
        return None
    if trace is None or not (trace.failed or trace.entries or trace.edited or trace.author):
        unseen = _("I never ran that message, so its edit saved nothing. Send it as a new one.")
        return Reply(unseen) if records else None
    request.trace = trace = replace(trace, digest=typed.digest, question=None)
    if trace.edited:  # an /edit made no entry of its own for a new text to replace
        # `edited` stays, so that the text that works in the end can take back what it did.
        request.trace = trace = replace(trace, entries=())
    made = await _made(request, trace)
    if spec and (not made or (records and made[0].entry.kind is not Kind.LEAVE)):
        request.command = command
        return await _run(request, trace)
    if not made:
        return await _unknown(request, trace, addressed=False) if command.name else None
    if not (standing := [each.entry for each in made if each.stands]):
        return None
    return Reply(
        _(
            "That edit makes no entry, so #{number} stays as it was. "
            "<code>/undo {number}</code> takes it back.",
            number=standing[0].first_version,
        )
    )


async def answered(request: ChatRequest, message_id: int, mark: str, choice: int) -> Reply:
    if (trace := await request.trace_of(message_id)) is None:
        raise refusals.outdated()
    command = questions.answered(trace.question, request.command.sender, mark, choice)
    request.command = command_names.intended(command, COMMANDS)
    return replace(await _run(request, replace(trace, question=None)), spends_buttons=True)


async def resumed(request: ChatRequest) -> Reply:
    """A command that has waited for its photo to be read."""
    command = request.command
    new = Trace(command.chat_id, command.message_id, command.digest, author=command.sender.user_id)
    return await _run(request, await request.trace_of(command.message_id) or new)


async def _run(request: ChatRequest, trace: Trace) -> Reply:
    request.trace, made = trace, await _made(request, trace)
    if made and not any(each.stands for each in made):
        return Reply(
            _(
                "#{number} was undone, so the edit saved nothing. Send it as a new message.",
                number=made[0].entry.first_version,
            )
        )
    spec = COMMANDS[request.command.name]
    if made and spec.effect is Effect.RECORDS:
        request.command = earlier_releases.restated(request.command, made[0].entry.note)
    try:
        _check_together(request.command)
        reply = await attempt(request, partial(spec.handler, request))
    except Refusal as refusal:
        standing = next((each.entry.first_version for each in made if each.stands), None)
        return _refused(request, trace, refusal, standing)
    is_pending = request.command.message_id in request.group.scans
    request.trace = replace(request.trace, failed=is_pending)
    return reply


def _check_together(command: Command) -> None:
    """Commands that make entries are done together or not at all. Others come alone."""
    names = [each.name for each in command_names.commands_in(command, COMMANDS)]
    are_entries = all(COMMANDS[name].effect is Effect.RECORDS for name in names)
    if names[1:] and not are_entries and command.name != "help":
        raise Refusal(_("That message holds several commands. Send each one by itself."))


async def _unknown(request: ChatRequest, trace: Trace, addressed: bool) -> Reply | None:
    typed = request.command.name
    if (weight := lexicon.value("absences", lexicon.folded(typed))) is not None:
        return await _away_or_back(request, trace, int(weight))
    near = get_close_matches(typed, COMMANDS, n=1, cutoff=0.75)
    if near:
        cause = _("I don't know /{typed}. Did you mean /{name}?", typed=typed, name=near[0])
    else:
        cause = _("I don't know /{typed}. /help lists what I can do.", typed=typed)
    found = await request.read(readings.likeliest, request.group, request.command, near)
    if not (near or found or addressed):
        return None  # perhaps another bot's
    request.trace = trace
    if not found:
        return Reply(cause)
    return _refused(request, trace, readings.offer(request.group, found, cause), None)


async def _away_or_back(request: ChatRequest, trace: Trace, weight: int) -> Reply:
    if command := command_names.as_weight(request.group, request.command, weight):
        request.command = command
        return await _run(request, trace)
    return Reply(
        _(
            "<code>/weight @bob 0</code> leaves Bob out of even splits from now on, until "
            "<code>/weight @bob 1</code>. Nothing was saved."
        )
    )


def _refused(request: ChatRequest, trace: Trace, refusal: Refusal, entry: int | None) -> Reply:
    spec, text = COMMANDS.get(request.command.name), refusal.cause
    if entry or not isinstance(refusal, Prompt | Confirmation):
        writes = spec is None or spec.effect is not Effect.READS
        text = refusals.explained(
            refusal, spec.usage.example if spec else "", writes=writes, entry=entry
        )
    if not isinstance(refusal, Question):
        request.trace = replace(trace, question=None)
        return (
            Reply(text, asks=True, begun=refusal.begun)
            if isinstance(refusal, Prompt)
            else Reply(text)
        )
    question, buttons = questions.opened(request.command, refusal)
    request.trace = replace(trace, question=question)
    return refusals.asking(text, buttons)


async def _made(request: ChatRequest, trace: Trace) -> list[Stored]:
    return await request.history.all_current(trace.entries)
