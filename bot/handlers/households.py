"""/weight, /together and /apart."""

from bot.basics.errors import Misread
from bot.basics.i18n import _
from bot.conversation.replies import Reply
from bot.grammar.bill import shares
from bot.grammar.engine.lexicon import Sense
from bot.grammar.values import people
from bot.handlers.request import ChatRequest
from bot.operations import households, rules
from bot.wording import people as wording


async def weight(request: ChatRequest) -> Reply:
    if not request.line.words:
        return Reply(wording.weights(request.group))
    figure = shares.take_weight(request.line)
    member = people.take_person(request.line) or rules.member(request.actor)
    request.line.finish()
    if figure is None:
        raise Misread(_("How many shares?"))
    await households.set_weight(request.actor, member, figure)
    return Reply(wording.weighed(request.group, member))


async def together(request: ChatRequest) -> Reply:
    """With two names, the sender speaks for a guest."""
    line, me = request.line, rules.member(request.actor)
    if line.take_keyword("off"):
        return await apart(request)
    line.drop_meaning(Sense.WITH, Sense.AND, Sense.COMMA)
    if (first := people.take_person(line)) is None:
        raise Misread(_("Who? Name them, or reply to their message."))
    second = (people.take_person(line) if line.words else None) or me
    line.finish()
    members = request.group.members
    member, partner = sorted((first, second), key=lambda m: (m != me, not members[m].is_guest))
    if households.unite(request.actor, member, partner):
        return wording.united(request.group, member)
    return wording.proposed(request.group, member, partner)


async def agree(request: ChatRequest, asking: int, asked: int) -> Reply:
    households.accept(request.actor, asking, asked)
    return wording.united(request.group, asked)


async def apart(request: ChatRequest) -> Reply:
    request.line.drop_meaning(Sense.FROM)
    member = people.take_person(request.line) if request.line.words else None
    request.line.finish()
    couple = households.part(request.actor, member or rules.member(request.actor))
    return wording.parted(request.group, couple)
