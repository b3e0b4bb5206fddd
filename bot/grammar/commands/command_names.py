"""Which commands a message means, when it guesses at their names or holds several."""

import re
from collections.abc import Container
from dataclasses import replace

from bot.basics.errors import Refusal
from bot.conversation.command import Command, Word
from bot.grammar.engine import lexicon, scanning
from bot.grammar.engine.lexicon import Sense
from bot.grammar.engine.line import Line
from bot.grammar.engine.phrases import Fit, Form, any_offers
from bot.grammar.values import people
from bot.groups.group import Group

_COMMAND = re.compile(r"/(\w+)(?:@\w+)?")
_AMOUNT = re.compile(r"\W{0,2}\d[\d.,]*\w?\W?")


def intended(command: Command, known: Container[str]) -> Command:
    """`/spent 60` and `/add 60 pizza` are splits, and so is `/spilt 60` after a tap."""
    meaning = (command.decisions.reading or command).meaning
    name = meaning.commands.get(command.name, command.name)
    if name == "add" and command.words[1:] and _AMOUNT.fullmatch(command.words[0].text):
        name = "split"
    return replace(command, name=name if name in known else lexicon.command(name) or name)


def as_weight(group: Group, command: Command, weight: int) -> Command | None:
    """`/away` and `/back Bob` as the /weight that they mean.

    None if it has a date, which a weight cannot keep, or if Bob is not away.
    """
    line = Line(group, command)
    named, me = people.leading_name(line), group.member_for(command.sender.user_id)
    if len(line.words) > (len(named.words) if named else 0):
        return None
    members = (named.name.members if named and named.name else ()) or ((me.id,) if me else ())
    if weight and any(group.members[each].weight for each in members):
        return None
    words = (*command.words, Word(len(command.words), str(weight)))
    return replace(command, name="weight", words=words, replied=None)


def plausible(group: Group, command: Command) -> list[str]:
    """What an unknown command may have been meant as, if its words look like an entry's."""
    try:
        phrases = scanning.scan(Line(group, command))
    except Refusal:
        return []
    if not any(each.is_a(Form.AMOUNT) for each in phrases):
        return []
    if any(each.name and each.name.members and each.name.fit is not Fit.NEAR for each in phrases):
        return ["paid", "owe", "lent", "split"]
    has_note = phrases[0].figure and phrases[0].after.is_unknown
    return ["split"] if has_note or any_offers(phrases, Sense.THING) else []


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
