"""Which commands a message means, when it guesses at their names or holds several."""

import re
from collections.abc import Container
from dataclasses import replace

from bot.errors import Question
from bot.grammar import lexicon, scanning
from bot.grammar.command import CHOSEN, Command, Word
from bot.grammar.lexicon import Sense
from bot.grammar.line import Line
from bot.grammar.phrases import Fit, Form, any_offers
from bot.groups.group import Group

# Commands that people take for others.
_MISTAKEN = {"add": "split", "settle": "paid"}

_COMMAND = re.compile(r"/(\w+)(?:@\w+)?")
_AMOUNT = re.compile(r"\W{0,2}\d[\d.,]*\w?\W?")


def intended(command: Command, known: Container[str], *, made_entries: bool = False) -> Command:
    """`/spent 60` and `/add 60 pizza` are splits, and so is `/add pizza 60` after a tap."""
    is_chosen = command.answers.get(CHOSEN, "").startswith("{")
    starts_with_amount = command.words[1:] and _AMOUNT.fullmatch(command.words[0].text)
    if is_chosen or made_entries or (command.name == "add" and starts_with_amount):
        command = replace(command, name=_MISTAKEN.get(command.name, command.name))
    if command.name in known:
        return command
    return replace(command, name=lexicon.command(command.name) or command.name)


def plausible(group: Group, command: Command) -> list[str]:
    """What an unknown command may have been meant as, if its words look like an entry's."""
    try:
        phrases = scanning.scan(Line(group, command))
    except Question:
        return []
    if not any(each.is_a(Form.AMOUNT) for each in phrases):
        return []
    if any(each.name and each.name.members and each.name.fit is not Fit.NEAR for each in phrases):
        return ["paid", "owe", "lent", "split"]
    return ["split"] if any_offers(phrases, Sense.THING) else []


def has_amount(command: Command) -> bool:
    """As `/add pizza 60` has, and `/add Sam 2` has not."""
    return any(word.text[1:] and _AMOUNT.fullmatch(word.text) for word in command.words[1:])


def commands_in(command: Command, known: Container[str]) -> list[Command]:
    """The command itself, and any more that its message holds."""
    found: list[tuple[str, list[Word]]] = [(command.name, [])]
    for word in command.words:
        if (name := _command_name(word, known)) in known:
            found.append((name, []))
        else:
            words = found[-1][1]
            words.append(word if words else replace(word, starts_line=False))
    return [replace(command, name=name, words=tuple(words)) for name, words in found]


def _command_name(word: Word, known: Container[str]) -> str:
    """A guessed name counts only at the start of a line."""
    match = None if word.glued else _COMMAND.fullmatch(word.text)
    name = match[1].lower() if match else ""
    if word.starts_line and name not in known:
        return lexicon.command(name) or name
    return name
