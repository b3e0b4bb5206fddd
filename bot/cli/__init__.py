"""The `allsquare` command. Each subcommand imports what it needs, so that `--help` is quick."""

import asyncio
import atexit
import gc
import re
import sys
import tempfile
from dataclasses import replace
from enum import StrEnum
from importlib import metadata
from pathlib import Path
from typing import Annotated

import typer

from bot.basics import settings
from bot.basics.errors import OperatorError, Refusal
from bot.basics.i18n import plain
from bot.cli import streams

TERMINAL_CHAT = -1

cli = typer.Typer(
    help="Keeps a Telegram group's debts, and clears them in the fewest payments.\n\n"
    "Settings: TELEGRAM_BOT_TOKEN, ALLSQUARE_DB, ALLSQUARE_CURRENCY; more in docs/operating.md.",
    no_args_is_help=True,
    add_completion=False,
    rich_markup_mode=None,  # the boxed help shows a flag as if it took a value
    context_settings={"max_content_width": 100},
    pretty_exceptions_enable=False,  # they would print local variables, the token among them
)


def _chat_id(text: str) -> int:
    if not re.fullmatch(r"-?\d{1,18}", str(text)):
        raise typer.BadParameter("a chat id is a number, such as -1001234")
    return int(text)


def _print_version(asked: bool) -> None:
    if asked:
        print(metadata.version("allsquare"))
        raise typer.Exit


_CHAT = typer.Option("--chat", metavar="ID", parser=_chat_id, help="A chat id, such as -1001234.")
Chat = Annotated[int, _CHAT]
Megabytes = Annotated[int, typer.Option("--max-mb", min=1, help="The largest file to read.")]


class Format(StrEnum):
    CSV = "csv"
    JSON = "json"


class DecimalMark(StrEnum):
    POINT = "point"
    COMMA = "comma"


class DateOrder(StrEnum):
    DAY_FIRST = "day-first"
    MONTH_FIRST = "month-first"


@cli.callback()
def options(
    _version: Annotated[
        bool, typer.Option("--version", callback=_print_version, help="Show the version.")
    ] = False,
) -> None:
    pass


@cli.command()
def run() -> None:
    """Serve Telegram."""
    from bot.cli import serving

    asyncio.run(serving.serve(settings.from_environment()))


@cli.command()
def chat(
    chat_id: Chat = TERMINAL_CHAT,
    with_app: Annotated[
        bool, typer.Option("--app", help="Serve the Mini App too, with a link for each person.")
    ] = False,
) -> None:
    """Hold a group chat in the terminal, with no token. Reads a script from standard input too."""
    from bot.cli import chatting

    asyncio.run(chatting.chat(settings.from_environment(), chat_id, with_app=with_app))


@cli.command()
def demo() -> None:
    """Open the Mini App on a sample trip, in a database that is thrown away."""
    from bot.cli import chatting

    with tempfile.TemporaryDirectory(prefix="allsquare-") as folder:
        own = replace(settings.from_environment(), database=Path(folder, "demo.db"), currency="EUR")
        asyncio.run(chatting.chat(own, TERMINAL_CHAT, with_app=True, demo=True))


@cli.command()
def chats() -> None:
    """List the groups in the database."""
    from bot.cli import upkeep

    asyncio.run(upkeep.list_groups(settings.from_environment()))


@cli.command()
def replay(
    file: Annotated[Path | None, typer.Argument(help="A JSON export, in place of --chat.")] = None,
    chat_id: Annotated[int | None, _CHAT] = None,
    until: Annotated[
        int | None, typer.Option(metavar="N", min=0, help="Stop after entry N.")
    ] = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print one JSON object.")] = False,
    megabytes: Megabytes = 200,
) -> None:
    """Replay a ledger entry by entry, and compare with what is stored. Exits 1 on a mismatch."""
    from bot.cli import replaying

    if file is not None and chat_id is None:
        loaded = replaying.from_file(file, megabytes)
    elif chat_id is not None and file is None:
        loaded = asyncio.run(replaying.from_database(settings.from_environment(), chat_id))
    else:
        raise OperatorError(
            "Give either --chat ID or a JSON export; `allsquare chats` lists the ids."
        )
    raise typer.Exit(0 if replaying.show(loaded, until, as_json=as_json) else 1)


@cli.command("import")
def import_file(
    file: Annotated[
        Path,
        typer.Argument(help="Another app's export, such as Splitwise's, or your own sheet."),
    ],
    chat_id: Chat,
    dry_run: Annotated[bool, typer.Option("--dry-run", help="Show it, but save nothing.")] = False,
    dates: Annotated[DateOrder | None, typer.Option(help="How to read 01/02/2026.")] = None,
    encoding: Annotated[
        str | None, typer.Option(help="Such as cp1251, if the guess is wrong.")
    ] = None,
    currency: Annotated[
        str | None, typer.Option(metavar="CODE", help="Such as SEK, if the file leaves it open.")
    ] = None,
    megabytes: Megabytes = 10,
    mark: Annotated[
        DecimalMark | None, typer.Option("--decimal-mark", help="How to read 1,500 and 1.500.")
    ] = None,
    sheet: Annotated[
        list[str] | None,
        typer.Option(metavar="TITLE=ROLE", help="What a sheet's column holds, as in Who=payer."),
    ] = None,
) -> None:
    """Add a file's entries to a group, all or none. The group is created if it is new."""
    from bot.cli import transferring
    from bot.files.source import Hints

    day_first = None if dates is None else dates is DateOrder.DAY_FIRST
    content = transferring.read_file(file, megabytes)
    code = currency and transferring.currency_code(currency)
    decimal_mark = mark and ("." if mark is DecimalMark.POINT else ",")
    hints = Hints(encoding, day_first, code, decimal_mark, transferring.sheet_answers(sheet or []))
    asyncio.run(
        transferring.import_file(
            settings.from_environment(), chat_id, content, hints, dry_run=dry_run
        )
    )


@cli.command()
def export(
    chat_id: Chat,
    format_name: Annotated[Format, typer.Option("--format", case_sensitive=False)] = Format.CSV,
) -> None:
    """Print a group's ledger. CSV is in Splitwise's layout, and JSON loses nothing."""
    from bot.cli import transferring

    asyncio.run(transferring.export(settings.from_environment(), chat_id, format_name))


@cli.command()
def receipt(
    files: Annotated[list[Path], typer.Argument(metavar="FILE...", help="Photos or scans.")],
    as_json: Annotated[
        bool, typer.Option("--json", help="Print one line of JSON for each image.")
    ] = False,
    dates: Annotated[DateOrder | None, typer.Option(help="How to read 01/02/2026.")] = None,
    currency: Annotated[
        str | None, typer.Option(metavar="CODE", help="Such as CAD, for a shared sign like $.")
    ] = None,
) -> None:
    """Read the total, date and items of receipts, on this machine. Exits 1 if one is unreadable."""
    from bot.cli import receipts

    month_first = None if dates is None else dates is DateOrder.MONTH_FIRST
    hints = receipts.hints(currency, month_first)
    raise typer.Exit(0 if asyncio.run(receipts.show(files, hints, as_json=as_json)) else 1)


@cli.command()
def backup(
    target: Annotated[str, typer.Argument(help="A new file, or a folder for a dated one.")],
) -> None:
    """Write a checked copy of the database. Safe beside a running bot."""
    from bot.cli import upkeep

    upkeep.back_up(settings.from_environment(), target)


@cli.command()
def check() -> None:
    """Check the database's integrity and replay every group. Exits 1 on any fault."""
    from bot.cli import upkeep

    raise typer.Exit(0 if asyncio.run(upkeep.check(settings.from_environment())) else 1)


@cli.command()
def health() -> None:
    """Exit 0 if a bot is running and handling updates. Otherwise say why not, and exit 1."""
    from bot.cli.heartbeat import problem

    if found := problem(settings.from_environment().database):
        raise OperatorError(found)
    print("Healthy.")


@cli.command()
def erase(
    chat_id: Chat,
    yes: Annotated[bool, typer.Option("--yes", help="Don't ask first.")] = False,
) -> None:
    """Delete all that is stored about one group, for good."""
    from bot.cli import upkeep

    if not yes:
        typer.confirm(f"Erase chat {chat_id} and its whole ledger?", abort=True)
    asyncio.run(upkeep.erase(settings.from_environment(), chat_id))


@cli.command()
def link(
    old: Annotated[int, typer.Option("--from", metavar="ID", parser=_chat_id, help="The old id.")],
    new: Annotated[int, typer.Option("--to", metavar="ID", parser=_chat_id, help="The new id.")],
) -> None:
    """Give a supergroup its earlier ledger. For when the bot missed the change of id."""
    from bot.cli import upkeep

    asyncio.run(upkeep.link(settings.from_environment(), old, new))


def main() -> None:
    streams.tolerate_any_encoding()
    atexit.register(gc.freeze)  # or Python would search all that is loaded for garbage as it exits
    try:
        cli()
    except OperatorError as error:
        sys.exit(str(error))
    except Refusal as refusal:
        sys.exit(f"{plain(refusal.cause)} Nothing was saved.")
