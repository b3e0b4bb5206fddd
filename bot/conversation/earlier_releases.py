"""What earlier releases left in a chat, in today's terms.

Up to version 2 of the database, a command and a trace kept everything in one dictionary of
strings called `answers`, and records inside records were JSON inside a string. Each stored record
passes through here as it is loaded, and one of today's passes through unchanged.
"""

import hashlib
import json
import re
import zlib
from dataclasses import fields, is_dataclass, replace
from typing import Any, TypeVar

from bot.basics.codec import decode
from bot.basics.text import name_key
from bot.conversation.command import Command, pieces, places_of
from bot.conversation.decisions import UNNAMED, Decisions, Meaning
from bot.conversation.questions import OpenQuestion
from bot.conversation.scans import Scan
from bot.conversation.trace import Trace
from bot.drafts import changes, percentages
from bot.drafts.draft import Draft
from core.splits import Part, Way, exact_shares, round_fairly

_Json = dict[str, Any]
_Record = TypeVar("_Record")

_OF_THE_TRACE = ("made version", "base version", "filter")
# How many fields these had in the second release, whose Save buttons hold a checksum of them.
_MARKED_FIELDS = {"Draft": 15, "Bill": 8, "Item": 3}


def trace(text: str) -> Trace:
    found = _decoded(Trace, _trace(json.loads(text)))
    # As its entry's are, or the percentages would pass for an edit.
    drafts = (replace(e, bill=e.bill and percentages.recognised(e.bill)) for e in found.drafts)
    return replace(found, drafts=tuple(drafts))


def question(text: str) -> OpenQuestion:
    """An old one's buttons are marked with a hash of the text as it was stored."""
    stored = json.loads(text)
    if "key" in stored:
        stored = {
            "command": _command(stored["command"]),
            "options": [_decisions({stored["key"]: answer}) for answer in stored["answers"]],
            "mark": hashlib.sha256(text.encode()).hexdigest()[:8],
        }
    return _decoded(OpenQuestion, stored)


def scan(stored: _Json) -> Scan:
    if isinstance(stored["command"], str):
        caption = _trace(json.loads(stored["caption"])) if "caption" in stored else None
        stored = stored | {"command": _command(json.loads(stored["command"])), "caption": caption}
    return _decoded(Scan, stored)


def with_begun(kind: type[_Record], text: str) -> _Record:
    """A record that may hold the command which a prompt waits to continue."""
    return _decoded(kind, _begun(json.loads(text)))


def restated(command: Command, note: str) -> Command:
    """An edit of a message that the first release read, put so that it means the same today.

    That release knew few words, and took all others for the note. So in `/split 60 wine no @bob`
    Bob did share, and a new text that only mends "wine" must not throw him out.
    """
    if not command.meaning.of_first_release:
        return command
    # It knew no items and no second command. In pieces, "/owe" is a sign and a word.
    words = [replace(word, starts_line=False) for word in pieces(command.words)]
    in_note = places_of(note, words)
    for place, word in enumerate(words):
        name = name_key(words[place + 1].text) if words[place + 1 :] else None
        if place in in_note:
            words[place] = replace(word, is_note=True)
        elif word.text.casefold() in ("for", "für") and name in command.meaning.names:
            words[place] = replace(word, text="with")  # "for @bob" counted the sender in
    # A payer did not share unless named, and a refund was always a bill.
    unasked = Decisions(Meaning(choices={"payer": "out", "refund": "bill"}))
    return replace(command, words=tuple(words), starts_below=False).deciding(unasked)


def as_in_its_form(draft: Draft) -> Draft:
    """How the second release filled the app's form, so that one left open shows what was touched.

    It had no field for a percentage, for "the rest" or for `+6`, and showed what they came to.
    """
    if (bill := draft.bill) is None or not draft.amount:
        return draft

    def sums(parts: tuple[Part, ...]) -> tuple[Part, ...]:
        shares = round_fairly(exact_shares(abs(draft.money.amount), parts, bill.even_weight), {})
        return tuple(Part(member, Way.EXACT, share) for member, share in shares.items())

    extras = tuple(replace(each, percent=None) for each in bill.extras)
    shown = replace(draft, bill=replace(bill, payers=sums(bill.payers), extras=extras))
    ways = {part.way for part in bill.sharers if part != bill.even_part(part.member)}
    is_mixed = not bill.items and (len(ways) > 1 or Way.EXTRA in ways)
    return changes.shared_as(shown, sums(bill.sharers), None) if is_mixed else shown


def receipt_mark(draft: Draft) -> int:
    """What the second release put into the Save button of a receipt with this draft."""
    return zlib.crc32(_as_printed_then(draft).encode())


def _as_printed_then(value: Any) -> str:
    """Its `repr`, without the fields that have been added since."""
    if isinstance(value, tuple):
        return f"({', '.join(map(_as_printed_then, value))}{',' * (len(value) == 1)})"
    if not is_dataclass(value):
        return repr(value)
    kind = type(value).__name__
    names = [each.name for each in fields(value)][: _MARKED_FIELDS.get(kind)]
    return f"{kind}({', '.join(f'{n}={_as_printed_then(getattr(value, n))}' for n in names)})"


def _decoded(kind: type[_Record], stored: _Json) -> _Record:
    return decode(kind, json.dumps(stored))


def _trace(stored: _Json) -> _Json:
    if answers := stored.pop("answers", None):
        stored["meaning"] = _decisions(answers)["meaning"]
        if made := answers.get("made version"):
            stored["edited"] = {"made": int(made), "base": int(answers.get("base version", 0))}
        if search := answers.get("filter"):
            stored["search"] = json.loads(search)
    return _begun(stored)


def _begun(stored: _Json) -> _Json:
    begun = stored.get("begun")
    return stored | {"begun": _command(json.loads(begun))} if isinstance(begun, str) else stored


def _command(stored: _Json) -> _Json:
    return stored | {"decisions": _decisions(stored.get("answers", {}))}


def _decisions(answers: dict[str, str]) -> _Json:
    meaning: _Json = {"choices": {}, "names": {}, "commands": {}, "amounts": {}}
    decisions: _Json = {"meaning": meaning}
    for key, answer in answers.items():
        if decided := _decision(key, answer):
            decisions |= decided
        elif key not in _OF_THE_TRACE:
            _add_meaning(meaning, key, answer)
    return decisions


def _decision(key: str, answer: str) -> _Json:
    """Empty if the answer is about what the words mean."""
    decided: _Json = {}
    match key, answer:
        case "leavers" | "photo again", "no":
            decided["cancelled"] = True
        case "leavers", mark:
            decided["leavers"] = mark
        case "photo again", _:
            decided["saves_again"] = True
        case "who joins", "no":
            decided["is_no_guest"] = True
        case (("who joins" | "guest" | "which entry" | "read version"), number):
            name = {"which entry": "entry", "read version": "version"}.get(key, "guest")
            decided[name] = int(number)
        case "reading", text if text.startswith("{"):
            reading = json.loads(text)
            decided["reading"] = reading | {"meaning": _decisions(reading["answers"])["meaning"]}
        case "receipt", text:
            decided["photo_result"] = json.loads(text)
        case "price", text if " " in text:  # "23.10 EUR". One word is the choice of an /edit.
            decided["printed_total"] = _money(text.replace(".", ""))
    return decided


def _add_meaning(meaning: _Json, key: str, answer: str) -> None:
    if key == "release":
        meaning["of_first_release"] = True
    elif key == "reading":  # the one option beside the readings: `/add pizza 60` adds a guest
        meaning["choices"]["add"] = answer
    elif found := re.fullmatch(r"who (\S+)", key):
        name = UNNAMED if found[1] == "payee" else found[1]
        meaning["names"] |= {name: int(answer) if answer.isdigit() else answer} if answer else {}
    elif found := re.fullmatch(r"command (\w+)", key):
        meaning["commands"][found[1]] = answer
    elif re.fullmatch(r"(paid|forgive) -?\d+ -?\d+ \w+", key):
        meaning["amounts"][key] = _money(answer)
    else:
        meaning["choices"][key] = answer


def _money(text: str) -> _Json:
    amount, currency = text.split()
    return {"amount": int(amount), "currency": currency}
