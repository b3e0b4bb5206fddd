"""Running a button. Its data may be anything, so it is checked like any other input."""

import inspect
import re
from collections.abc import Awaitable, Callable
from dataclasses import replace
from typing import Any

from bot.basics.errors import Refusal
from bot.conversation.decisions import Decisions
from bot.conversation.questions import Question
from bot.conversation.replies import Action, Press, Reply
from bot.delivery import rendering
from bot.dispatch import commands
from bot.frontend.attempts import attempt
from bot.frontend.guest_claim import WhichGuest
from bot.handlers.request import ChatRequest
from bot.handlers.table import BUTTONS
from bot.operations.denials import Denied, Reason
from bot.wording import refusals
from bot.wording.refusals import outdated


async def pressed(request: ChatRequest, data: str) -> Reply:
    action, tag, texts = rendering.unpacked(data)
    if is_confirmed := action == Action.CONFIRM and bool(texts[1:]):
        mark, action, *texts = texts
        request.command = request.command.deciding(Decisions(leavers=mark))
    try:
        if tag != request.group.tag or action not in (Action.ANSWER, *BUTTONS):
            raise outdated()
        if action == Action.ANSWER:
            return await commands.answered(request, *_typed(commands.answered, texts))
        handler = BUTTONS[Action(action)]
        arguments = _typed(handler, texts)
        reply = await attempt(request, lambda: handler(request, *arguments))
        return replace(reply, spends_buttons=True) if is_confirmed else reply
    except WhichGuest:  # a button has no message of its own to keep the question, and /join has
        return Reply(alert=refusals.cause(request.group, Denied(Reason.NOT_A_MEMBER)))
    except Question as question:
        yes, no = question.options
        again = (str(yes.decisions.leavers), action, *texts)
        buttons = [Press(yes.label, Action.CONFIRM, again), Press(no.label, Action.CANCEL)]
        return Reply(question.cause, [buttons], spends_buttons=is_confirmed)
    except Refusal as refusal:
        return Reply(alert=refusal.cause)


def _typed(handler: Callable[..., Awaitable[Reply]], texts: list[str]) -> list[Any]:
    """The texts as the types that the handler's parameters have, after the request."""
    parameters = list(inspect.signature(handler).parameters.values())[1:]
    try:
        if not all(re.fullmatch(r"\d{1,18}|[0-9A-Za-z]{1,12}", text, re.ASCII) for text in texts):
            raise ValueError("not a button of ours")
        return [each.annotation(text) for each, text in zip(parameters, texts, strict=True)]
    except ValueError:
        raise outdated() from None
