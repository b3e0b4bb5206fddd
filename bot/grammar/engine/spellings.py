"""The ways in which members' names are written: exactly, inflected, or only nearly."""

import re
from collections import defaultdict
from functools import cache, cached_property, lru_cache

from anyascii import anyascii
from rapidfuzz import process
from rapidfuzz.distance import OSA

from bot.basics.i18n import LANGUAGES
from bot.basics.people import Member
from bot.basics.text import inked, name_key
from bot.grammar.engine import effort, lexicon
from bot.groups.group import Group

_UMLAUTS = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue"})

_Index = dict[str, dict[int, None]]  # from a spelling to its members, in order
# Each member, the member whom their name now means, and the name that replies show.
_Members = tuple[tuple[Member, int, str], ...]


class Spellings:
    def __init__(self, members: _Members) -> None:
        self._members = members
        # A long bill asks about the same few words again and again.
        self.exact, self.near = lru_cache(256)(self._exact), lru_cache(256)(self._near)

    def _exact(self, text: str) -> tuple[int, ...]:
        """Accents and the alphabet count only where they tell two members apart."""
        if text.startswith("@") and (holder := self._usernames.get(text[1:].lower())):
            return (holder,)
        key = name_key(inked(text).removeprefix("@"))
        is_letters = re.fullmatch(r"[^\W\d]+(?:['’-][^\W\d]+)*", key)
        found = self._names.get(key) or (self._loose.get(_latin(key)) if is_letters else None)
        holder = self._usernames.get(text.lower())
        return tuple(found or ([holder] if holder else ()))

    def may_start(self, text: str) -> bool:
        """Whether a name of several words, or a username with signs in it, may begin so."""
        return _latin(text[:64]) in self._beginnings

    def inflected(self, text: str) -> tuple[int, ...]:
        return tuple(self._cases.get(lexicon.key_of([text]), ()))

    def _near(self, text: str, slack: int = 0) -> tuple[int, ...]:
        """Those whose names this could be if it is shortened, lengthened or misspelt.

        `slack` allows a longer ending, as a Russian possessive has.
        """
        word = _latin(text[:64])
        close = (
            ids for name, ids in self._by_initial.get(word[:1], ()) if _close(word, name, slack)
        )
        return tuple({each: None for ids in (self.shortened(text), *close) for each in ids})

    def shortened(self, text: str) -> tuple[int, ...]:
        """Those whose names start with this, or who may have it as a nickname."""
        word = _latin(text[:64])
        nicknamed = (self._parts.get(name, ()) for name in sorted(_nicknames().get(word, ())))
        parts = self._by_initial.get(word[:1], ()) if word[1:] else ()
        starting = (ids for name, ids in parts if name.startswith(word))
        return tuple({each: None for ids in (*nicknamed, *starting) for each in ids})

    def akin(self, name: str) -> tuple[int, ...]:
        """Those who could be the person of this name: Bob for Robert, Dan for Daniel."""
        word = _latin(name[:64])
        longer = (ids for part, ids in self._parts.items() if part[2:] and word.startswith(part))
        close = self.near(name) if word[3:] else self.shortened(name)
        return tuple({each: None for ids in (self.exact(name), *longer, close) for each in ids})

    def likeliest(self, text: str) -> list[int]:
        """All members, by how like this their names are."""
        word = _latin(text[:64])
        ranked = process.extract(
            word, list(self._parts), scorer=OSA.normalized_distance, limit=None
        )
        return list({each: None for name, *_ in ranked for each in self._parts[name]})

    @cached_property
    def _usernames(self) -> dict[str, int]:
        """A guest holds one only until a real user shows it."""
        members = sorted(self._members, key=lambda each: not each[0].is_guest)
        return {each.username.lower(): owner for each, owner, _ in members if each.username}

    @cached_property
    def _names(self) -> _Index:
        found: _Index = defaultdict(dict)
        for member, owner, shown in self._members:
            first, initial = member.name.partition(" ")[0], member.last_name[:1]
            for name in (first, member.name, member.full_name, shown, first + " " + initial):
                found[name_key(inked(name))][owner] = None
        return {key: ids for key, ids in found.items() if key}

    @cached_property
    def _loose(self) -> _Index:
        found: _Index = defaultdict(dict)
        for key, ids in self._names.items():
            for spelling in {_latin(key), _latin(key.translate(_UMLAUTS))} - {""}:
                found[spelling] |= ids
        return found

    @cached_property
    def _beginnings(self) -> set[str]:
        names = (*self._loose, *map(_latin, self._usernames))
        return {"", *(name[:stop] for name in names for stop in range(1, len(name) + 1))}

    @cached_property
    def _cases(self) -> _Index:
        found: _Index = defaultdict(dict)
        for key, ids in self._names.items():
            for language in () if _latin(key) == lexicon.folded(key) else LANGUAGES:
                for form in lexicon.inflected(lexicon.key_of([key]), language, "cases"):
                    found[form] |= ids
        return found

    @cached_property
    def _parts(self) -> _Index:
        found: _Index = defaultdict(dict)
        for member, owner, _ in self._members:
            for part in (*member.full_name.replace("-", " ").split(), member.username):
                found[_latin(part)][owner] = None
        return {key: ids for key, ids in found.items() if key}

    @cached_property
    def _by_initial(self) -> dict[str, list[tuple[str, dict[int, None]]]]:
        found = defaultdict(list)
        for name, ids in self._parts.items():
            found[name[0]].append((name, ids))
        return found


def of(group: Group) -> Spellings:
    effort.spend(len(group.members))
    owner = group.ledger.owner
    known = (member for member in group.members.values() if not member.withdrawn)
    return _of(tuple((each, owner(each.id), group.name(each.id)) for each in known))


@lru_cache(128)
def _of(members: _Members) -> Spellings:
    return Spellings(members)


def _close(word: str, name: str, slack: int) -> bool:
    stem = name[:-1] if len(name) > 3 and name[-1] in "aeiouy" else name
    lengthened = (
        len(stem) > 2
        and word.startswith(stem)
        and len(word) <= len(stem) + min(4, len(stem)) + slack
    )
    slips = (min(len(word), len(name)) > 2) + (min(len(word), len(name)) > 5)
    return lengthened or OSA.distance(word, name, score_cutoff=slips) <= slips


@lru_cache(8192)
def _latin(text: str) -> str:
    return "".join(filter(str.isalnum, anyascii("".join(filter(str.isalnum, text))))).lower()


@cache
def _nicknames() -> dict[str, set[str]]:
    """From any form of a name or a nickname to all the others of its family."""
    found: dict[str, set[str]] = defaultdict(set)
    for language in LANGUAGES:
        for family in map(str.split, lexicon.listed(lexicon.data(language)["nicknames"]["names"])):
            for name in family:
                for form in (name, *lexicon.inflected(name, language, "cases")):
                    found[_latin(form)].update(map(_latin, family))
    return found
