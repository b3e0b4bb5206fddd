"""Running a button. Its data may be anything, so it is checked like any other input."""

import inspect
import re
from collections.abc import Awaitable, Callable
from dataclasses import replace
from typing import Any

from bot.basics.errors import Question, Refusal
from bot.conversation.replies import Action, Press, Reply
from bot.delivery import rendering
from bot.dispatch import commands
from bot.dispatch.attempts import attempt
from bot.frontend.leaver_confirmation import LEAVERS
from bot.frontend.request import Request
from bot.handlers.table import BUTTONS
from bot.wording.refusals import outdated


async def pressed(request: Request, data: str) -> Reply:
    action, tag, texts = rendering.unpacked(data)
    if is_confirmed := action == Action.CONFIRM and bool(texts[1:]):
        mark, action, *texts = texts
        request.command = replace(request.command, answers={LEAVERS: mark})
    try:
        if tag != request.group.tag or action not in (Action.ANSWER, *BUTTONS):
            raise outdated()
        if action == Action.ANSWER:
            return await commands.answered(request, *_typed(commands.answered, texts))
        handler = BUTTONS[Action(action)]
        arguments = _typed(handler, texts)
        reply = await attempt(request, lambda request: handler(request, *arguments))
        return replace(reply, spends_buttons=True) if is_confirmed else reply
    except Question as question:
        (mark, yes), (_no, no) = question.labels.items()
        buttons = [Press(yes, Action.CONFIRM, (mark, action, *texts)), Press(no, Action.CANCEL)]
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
