"""Which entry a command means: by its number, by a reply, or by a word of its note."""

import re
from collections.abc import Sequence

from markupsafe import Markup

from bot.basics.errors import Misread, Refusal
from bot.basics.i18n import _
from bot.conversation.command import Word
from bot.conversation.decisions import Decisions
from bot.conversation.questions import Option, Question, cancel, save_again
from bot.drafts.draft import Draft
from bot.grammar.edit import edits
from bot.grammar.engine import lexicon
from bot.grammar.values import citing
from bot.handlers.request import ChatRequest
from bot.storage import terms
from bot.wording.entries import headline
from bot.wording.layout import lines
from core.entries import Entry, Kind

_RECENT = 60  # places in the ledger
_MAX_OFFERED = 3

Target = tuple[int, tuple[Word, ...]]  # a number, and the words that say what changes


async def pointed_at(request: ChatRequest) -> list[int]:
    """The entry that a command gives the number of, or those of the message that it answers."""
    number = request.line.take_count()
    request.line.finish()
    return [number] if number is not None else await _replied_to(request)


async def _replied_to(request: ChatRequest) -> list[int]:
    if request.command.replied is None:
        return []
    if not (found := await request.replied_to(request.command)):
        raise Misread(_("That message is not about one entry. /history shows the numbers."))
    return [each.entry.number for each in [e for e in found if e.stands] or found[:1]]


async def of_edit(request: ChatRequest) -> Target:
    words = request.command.words
    typed = re.fullmatch(r"([#№]?)(\d{1,12})[:,]?", words[0].text) if words else None
    if typed and (typed[1] or request.command.replied is None):
        return await _numbered(request, int(typed[2]), may_be_amount=not (typed[1] or words[1:]))
    if words and request.command.replied is None:
        return await _described(request, words)
    try:
        found = await request.history.all_current(await _replied_to(request))
    except Refusal:
        if not typed:
            raise
        found = []
    if typed and len(found) != 1 and not (words[1:] and edits.starts_with_amount(request.line)):
        return await _numbered(request, int(typed[2]), may_be_amount=not words[1:])
    if len(found) != 1:
        raise _no_entry()
    replied = found[0].entry
    if typed and await _names_an_entry(request, int(typed[2]), replied):
        return int(typed[2]), words[1:]
    return replied.first_version, words


async def check_unpaid(request: ChatRequest, drafts: Sequence[Draft]) -> None:
    """A second payment between the same two people for the same bill takes a tap."""
    kinds = (Kind.REPAYMENT, Kind.FORGIVENESS)
    for draft in (e for e in drafts if e.kind in kinds and not request.decisions.saves_again):
        for number in sorted(citing.marks_in(draft.note))[:1]:
            for entry in await request.history.marked(number):
                if entry.kind in kinds and (entry.debtor, entry.creditor) == draft.pair:
                    shown = headline(request.group, entry)
                    cause = lines(_("That may be recorded already:"), shown, "")
                    raise Question(cause, [save_again(), cancel()])


async def latest_to_repeat(request: ChatRequest, author: int) -> int:
    """The sender's latest entry. It asks if their last command saved nothing."""
    if (latest := await request.history.latest_by(author)) is None:
        raise _no_entry()
    previous = await request.previous_command()
    if not (previous and previous.failed):
        return latest.entry.number
    cause = _("Your last command saved nothing. Do you mean this entry?")
    if request.decisions.entry != latest.entry.first_version:
        raise _question(request, cause, [latest.entry])
    return latest.entry.first_version


async def _names_an_entry(request: ChatRequest, number: int, replied: Entry) -> bool:
    """In a reply, a leading number may be an amount, that very entry's, or another's."""
    is_own = number == replied.first_version
    if edits.starts_with_amount(request.line):
        return is_own and not request.command.words[1:]
    if is_own:
        return True
    other = await request.history.current(number)
    if not (other and other.stands and other.entry.first_version == number):
        return False
    return _asked(request, [replied, other.entry]) == number


async def _numbered(request: ChatRequest, number: int, *, may_be_amount: bool) -> Target:
    """The entry that a typed number means.

    People know a bill by its first number. That of a later version or of an undo is likelier a
    slip, so it asks.
    """
    words, stored = request.command.words, await request.history.get(number)
    if stored is None and may_be_amount and (own := await _own_latest(request)):
        return _asked(request, own), words
    if stored is None or not (stored.entry.corrects or stored.entry.kind is Kind.UNDO):
        return number, words[1:]
    numbers = stored.entry.reverses[:1] if stored.entry.kind is Kind.UNDO else [number]
    behind = [each.entry for each in await request.history.all_current(numbers) if each.stands]
    if not behind:
        return number, words[1:]
    if not words[1:]:
        return behind[0].first_version, ()  # it is only opened
    return _asked(request, [*behind, *await _own_latest(request)]), words[1:]


async def _described(request: ChatRequest, words: tuple[Word, ...]) -> Target:
    """`/edit last 125` and `/edit taxi 54`."""
    own, keys = await _own_latest(request), [lexicon.key_of([word.text]) for word in words[:2]]
    is_date = lexicon.weekday(keys[-1]) or lexicon.days_ago(" ".join(keys)) is not None
    if own and lexicon.is_listed("editing", keys[0], "latest") and not is_date:
        return own[0].first_version, words[1:]
    wanted = {term for word in words for term in terms.of_text(word.text) if terms.may_go_on(term)}
    recent = [each.entry for each in await request.history.latest(_RECENT) if each.stands]
    fitting = [each for each in recent[::-1] if wanted.intersection(terms.of_text(each.note))]
    if not (fitting or own):
        raise _no_entry()
    return _asked(request, fitting[:_MAX_OFFERED] or own), words


async def _own_latest(request: ChatRequest) -> list[Entry]:
    me = request.group.member_for(request.person.user_id)
    latest = await request.history.latest_by(me.id) if me else None
    return [latest.entry] if latest and latest.entry.money else []


def _asked(request: ChatRequest, entries: Sequence[Entry]) -> int:
    """The entry that the sender has picked. The pick holds even if more has been recorded since."""
    if request.decisions.entry is None:
        raise _question(request, _("Which entry do you mean?"), entries)
    return request.decisions.entry


def _question(request: ChatRequest, cause: Markup, entries: Sequence[Entry]) -> Question:
    labels = {each.first_version: headline(request.group, each, 30) for each in entries}
    return Question(cause, [Option(label, Decisions(entry=n)) for n, label in labels.items()])


def _no_entry() -> Misread:
    return Misread(_("Reply to the entry, or give its number."))
