"""Files into and out of a chat, the way its admin moves them."""

from bot.files import exporting
from tests.doubles.chat import verified
from tests.doubles.process import ROOT

IMPORTS = ROOT / "tests/fixtures/imports"


async def preview(chat, content, command="/import"):
    """`content` is text, bytes, or a file's path."""
    if isinstance(content, str | bytes):
        path = chat.path.with_suffix(".upload")
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        content = path
    return await chat.say(f"ann (with {content}): {command}")


async def bring_in(chat, content):
    """Returns the preview."""
    said = await preview(chat, content)
    assert "would add" in said, said
    await chat.say("ann: [Import]")
    return said


async def exported(chat, format_name):
    loaded = await verified(chat.path)
    return exporting.write(loaded.group, loaded.history, format_name).decode()


async def standing(chat):
    """The entries that count, without the undos."""
    history = (await verified(chat.path)).history
    return [each.entry for each in history if each.stands and not each.entry.reverses]


async def positions(chat):
    """Everyone who is not square, in each currency, due payments included."""
    group = await chat.group()
    nets = {group.name(each.id): group.ledger.net_of(each.id) for each in group.listed()}
    return {name: net for name, net in nets.items() if net}
