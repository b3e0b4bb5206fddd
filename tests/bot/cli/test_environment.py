"""The real process on other people's machines: their terminals, proxies and containers."""

import json
import re
import ssl

import pytest

from bot.services import network
from tests.doubles.chat import CHAT, verified
from tests.doubles.files import IMPORTS
from tests.doubles.process import ROOT
from tests.doubles.server import free_port

NEW = -100999
PROXIES = [
    name
    for kind in ("http", "https", "all", "no")
    for name in (f"{kind}_proxy", f"{kind.upper()}_PROXY")
]


@pytest.fixture
def unproxied(allsquare):
    """The command, with none of this machine's own proxy settings."""
    allsquare.is_forked = False  # a library may look for a proxy while it is imported
    allsquare.settings = {k: v for k, v in allsquare.settings.items() if k not in PROXIES}
    return allsquare


@pytest.mark.parametrize("encoding", ["ascii", "cp1252"])
async def test_output_survives_an_encoding_without_its_signs(allsquare, tmp_path, encoding):
    file = tmp_path / "trip.csv"
    file.write_text(
        "Date,Description,Category,Cost,Currency,Иван,Bob\n2026-06-01,Чай,General,8,PHP,4,-4",
        encoding="utf-8",
    )
    for command in (("import", file), ("replay",)):
        result = await allsquare(*command, "--chat", CHAT, PYTHONIOENCODING=encoding)
        assert (result.code, result.err.strip()) == (0, "") and "Ivan" in result.out
    for command in (("replay", "--json"), ("export", "--format", "json")):
        result = await allsquare(*command, "--chat", CHAT, PYTHONIOENCODING=encoding)
        assert json.loads(result.out)["members"][0]["name"] == "Иван"


async def test_the_euro_survives_an_ascii_terminal_both_ways(allsquare):
    imported = await allsquare(
        "import", IMPORTS / "splitwise-long-note.csv", "--chat", CHAT, PYTHONIOENCODING="ascii"
    )
    assert imported.code == 0 and "EUR15.00" in imported.out
    talk = await allsquare("chat", stdin="bob: /join\nann: /owe @bob €5", PYTHONIOENCODING="ascii")
    assert "Ann owes Bob EUR5.00" in talk.out


@pytest.mark.parametrize("command", [[], ["import"]])
async def test_help_shows_no_flag_as_taking_a_value(allsquare, command):
    result = await allsquare(*command, "--help")
    assert re.search(r"--help +Show this", result.out) and "bool" not in result.out.lower()


@pytest.mark.parametrize(
    ("variable", "scheme"),
    [("HTTP_PROXY", "http://"), ("ALL_PROXY", "http://"), ("http_proxy", "")],
)
async def test_telegram_is_reached_through_a_proxy(unproxied, telegram, variable, scheme):
    """Nothing listens at the server's address, so only the double, as the proxy, can answer."""
    settings = {
        "TELEGRAM_API_URL": f"http://127.0.0.1:{free_port()}",
        variable: telegram.url.replace("http://", scheme),
    }
    async with unproxied.running(**settings):
        assert "Joined" in await telegram.ask(CHAT, 11, "/join")


async def test_a_host_in_no_proxy_is_reached_directly(unproxied, telegram):
    async with unproxied.running(
        ALL_PROXY=f"socks5://127.0.0.1:{free_port()}", NO_PROXY="127.0.0.1"
    ):
        assert "Joined" in await telegram.ask(CHAT, 11, "/join")


@pytest.mark.parametrize(
    ("variable", "proxy", "cause"),
    [
        ("ALL_PROXY", "socks5://me:SECRET@127.0.0.1:{}", "socks5"),
        ("HTTP_PROXY", "socks5h://127.0.0.1:{}", "socks5h"),
        ("HTTP_PROXY", "http://me:SECRET@127.0.0.1:{}x", "must look like"),
        ("HTTP_PROXY", "http://", "must look like"),
    ],
)
async def test_a_proxy_that_cannot_work_is_named(unproxied, variable, proxy, cause):
    result = await unproxied("run", **{variable: proxy.format(free_port())})
    assert result.code == 1 and variable in result.err and cause in result.err
    assert result.err.count("\n") == 1 and "SECRET" not in result.err


def test_certificates_are_trusted_where_the_system_has_none(monkeypatch, tmp_path):
    monkeypatch.setenv("SSL_CERT_FILE", str(tmp_path / "none.pem"))
    monkeypatch.setenv("SSL_CERT_DIR", str(tmp_path))
    context = network.trust.__wrapped__()
    assert len(context.get_ca_certs()) > 50
    assert context.verify_mode is ssl.CERT_REQUIRED and context.check_hostname


def test_compose_passes_on_every_setting_and_invents_no_empty_one():
    source = (ROOT / "bot/basics/settings.py").read_text()
    read = re.findall(r'"((?:ALLSQUARE|TELEGRAM)_\w+)"', source)
    compose = (ROOT / "deploy/compose.yaml").read_text()
    block = re.search(r"environment:\n((?: {6}.*\n)+)", compose)[1]
    passed = dict(re.findall(r"^ +(\w+): ?(.*)", block, re.MULTILINE))
    assert len(set(read)) > 8 and passed.keys() >= {*read, *PROXIES}
    for name, value in passed.items():
        assert re.fullmatch(rf"(\$\{{{name}:[-?].+\}})?", value), name


async def test_link_gives_a_supergroup_the_ledger_that_it_missed(allsquare, telegram, db):
    async with allsquare.running():
        for chat_id, amount in ((CHAT, 10), (NEW, 3)):
            await telegram.ask(chat_id, 12, "/join")
            await telegram.ask(chat_id, 11, f"/owe @user12 {amount}")
        assert (await allsquare("link", "--from", CHAT, "--to", NEW)).code == 0
        assert "User11 owes €13.00" in await telegram.ask(NEW, 11, "/balance")
    assert "already" in (await allsquare("link", "--from", CHAT, "--to", NEW)).out
    assert (await verified(db, NEW)).group.ledger.size == 2


async def test_link_works_with_the_bot_stopped_and_names_a_wrong_id(allsquare, db):
    await allsquare("import", IMPORTS / "tricount.csv", "--chat", CHAT)
    for old, new, cause in ((-7, NEW, "no group with chat id -7"), (CHAT, 5, "negative")):
        result = await allsquare("link", "--from", old, "--to", new)
        assert result.code == 1 and cause in result.err
    await allsquare("link", "--from", CHAT, "--to", NEW)
    group = (await verified(db, NEW)).group
    assert (group.chat_id, group.ledger.size) == (NEW, 3)
