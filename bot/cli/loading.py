"""A group and its whole history, for the commands that read them."""

from dataclasses import dataclass

from pydantic import ValidationError

from bot.basics.errors import OperatorError
from bot.groups.group import Group
from bot.storage import groups
from bot.storage.database import Reader
from bot.storage.history import History, Stored


@dataclass(frozen=True)
class Loaded:
    group: Group
    history: list[Stored]
    mismatches: list[str]  # between the entries and the tables that index them


async def existing(reader: Reader, chat_id: int) -> Loaded:
    if found := await load(reader, chat_id):
        return found
    raise no_group(chat_id)


def no_group(chat_id: int) -> OperatorError:
    return OperatorError(f"There is no group with chat id {chat_id}; `allsquare chats` lists them.")


async def load(reader: Reader, chat_id: int) -> Loaded | None:
    try:
        group = await groups.load(reader, chat_id)
        if group is None:
            return None
        history = History(reader, group)
        stored = await history.all()
    except ValidationError as error:
        field = ".".join(map(str, error.errors()[0]["loc"]))
        raise OperatorError(
            f"Chat {chat_id} has a damaged record ({error.title} {field})."
        ) from None
    undone = {number: each.entry.number for each in stored for number in each.entry.reverses}
    mismatches = [
        f"whether entry {each.entry.number} is undone is wrongly marked"
        for each in stored
        if each.reversed_by != undone.get(each.entry.number)
    ]
    if (count := await history.count()) > len(stored):
        mismatches.append(f"the group should have {group.ledger.size} entries, but has {count}")
    return Loaded(group, stored, mismatches)
