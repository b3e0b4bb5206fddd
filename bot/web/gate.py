"""Who gets in: someone who is in the chat now, and who does not ask too often."""

from collections import Counter
from collections.abc import Callable

from bot.delivery.api import Api
from bot.groups.group import Group

TRUST_SECONDS = 60
WINDOW_SECONDS = 60
MAX_READS = 600  # for one user in one window; a form asks for a preview as it is typed into
MAX_WRITES = 60


class Gate:
    def __init__(self, api: Api, clock: Callable[[], float]) -> None:
        self._api, self._clock = api, clock
        self._seen: dict[tuple[int, int], float] = {}  # when Telegram last had a user in a chat
        self._window, self._asked = 0.0, Counter[tuple[int, bool]]()

    def is_too_often(self, user_id: int, *, writes: bool) -> bool:
        if (window := self._clock() // WINDOW_SECONDS) != self._window:
            self._window, self._asked = window, Counter()
            self._seen = {key: at for key, at in self._seen.items() if self._is_recent(at)}
        self._asked[user_id, writes] += 1
        return self._asked[user_id, writes] > (MAX_WRITES if writes else MAX_READS)

    async def admits(self, group: Group, user_id: int, *, writes: bool = False) -> bool | None:
        """None if Telegram will not say. It is asked anew for a change, or after a departure."""
        key, member = (group.chat_id, user_id), group.member_for(user_id)
        is_doubted = writes or group.preferences.bot_absent or (member and member.gone_at)
        if self._is_recent(self._seen.get(key, 0)) and not is_doubted:
            return True
        self._seen.pop(key, None)
        if is_in := await self._api.is_in_chat(*key):
            self._seen[key] = self._clock()
        return is_in

    def _is_recent(self, moment: float) -> bool:
        return self._clock() - moment < TRUST_SECONDS
