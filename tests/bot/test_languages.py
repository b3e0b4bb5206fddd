import re
from pathlib import Path

import pytest
from babel.messages import pofile
from babel.messages.extract import DEFAULT_KEYWORDS, extract_from_dir

from bot.basics.i18n import LANGUAGES, speaking
from bot.wording import plans
from core import Plan, Transfer
from tests.doubles import rules

SOURCE = Path(__file__).parents[2] / "bot"
METHODS = [("**.py", "python"), ("web/templates/*.html", "jinja2")]
MESSAGES = {found[2] for found in extract_from_dir(SOURCE, METHODS, keywords=DEFAULT_KEYWORDS)}


def marks(text):
    """What a translation must keep: placeholders, tags and commands."""
    return sorted(re.findall(r"\{\w*\}|</?\w+>|(?<![\w<])/[a-z]+", text))


@pytest.mark.parametrize("language", LANGUAGES[1:])
def test_a_catalogue_has_every_message_with_its_placeholders(language):
    with (SOURCE / "locales" / f"{language}.po").open("rb") as file:
        catalogue = pofile.read_po(file)
    messages = [message for message in catalogue if message.id]
    assert {message.id for message in messages} == MESSAGES
    for message in messages:
        original, forms = (
            (message.id[1], message.string)
            if message.pluralizable
            else (message.id, [message.string])
        )
        assert (
            len(forms) == (catalogue.num_plurals if message.pluralizable else 1)
            and not message.fuzzy
        )
        for form in forms:
            assert rules.shown({"text": form, "parse_mode": "HTML"}, "text")
            assert marks(form) == marks(original), form


@pytest.mark.parametrize(
    ("language", "count", "start"),
    [
        ("ru", 21, "21 платёж,"),
        ("ru", 3, "3 платежа,"),
        ("ru", 11, "11 платежей,"),
        ("uk", 22, "22 платежі,"),
        ("uk", 5, "5 платежів,"),
        ("de", 1, "1 Zahlung,"),
        ("es", 2, "2 pagos,"),
        ("pt", 2, "2 pagamentos,"),
    ],
)
def test_plurals(language, count, start):
    with speaking(language):
        assert plans.verdict(Plan((Transfer(1, 2, 3),) * count, count)).startswith(start)


@pytest.mark.parametrize("language", LANGUAGES)
async def test_help_fits_one_phone_screen(chat, language):
    text = await chat.say(f"ann: /language {language}", "ann: /help")
    assert sum(-(-len(line) // 42) for line in text.splitlines()) <= 20


async def test_a_first_message_that_sets_the_language_is_answered_wholly_in_it(chat):
    assert "Diese Gruppe rechnet in EUR" in await chat.say("ann: /language deutsch")
