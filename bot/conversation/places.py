"""Places in the Mini App, as the parameter of a link. A place is an address, and no permission."""

import re
from dataclasses import dataclass

SCREENS = ("add", "history", "settle", "spending", "people")
_PLACE = re.compile(rf"g([0-9a-f]{{1,13}})(?:-(r?\d{{1,13}}|{'|'.join(SCREENS)}))?")


@dataclass(frozen=True)
class Place:
    group_id: int
    screen: str = ""  # one of `SCREENS`, an entry's number, r and a scan's id, or home

    @classmethod
    def named(cls, parameter: str) -> "Place | None":
        found = _PLACE.fullmatch(parameter)
        return cls(int(found[1], 16), found[2] or "") if found else None

    @property
    def parameter(self) -> str:
        return f"g{self.group_id:x}" + f"-{self.screen}" * bool(self.screen)

    @property
    def path(self) -> str:
        """Relative to the app's address."""
        screen = re.sub(r"^r(?=\d)", "receipts/", re.sub(r"^(?=\d)", "entries/", self.screen))
        return f"g/{self.group_id:x}/{screen}"


@dataclass(frozen=True)
class Doors:
    """The ways from a chat into the app."""

    url: str
    bot_name: str
    is_main_app: bool  # as set up with BotFather

    def from_group(self, place: Place) -> str:
        """A group may not have the app's own button. Without a Main Mini App, it is a tap away."""
        way = "startapp" if self.is_main_app else "start"
        return f"https://t.me/{self.bot_name}?{way}={place.parameter}"

    def from_private(self, place: Place | None) -> str:
        return f"{self.url}?g={place.parameter}" if place else self.url
