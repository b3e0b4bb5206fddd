"""The Mini App's addresses, and the checks that come before every screen."""

import asyncio
from collections.abc import Awaitable, Callable, Container
from functools import partial
from http import HTTPStatus
from urllib.parse import urlsplit

from aiohttp import web

from bot.basics.i18n import _, language_for, speaking
from bot.conversation.places import Place
from bot.delivery.inbox import Inbox
from bot.frontend.request import Services
from bot.groups.group import Group
from bot.storage import groups
from bot.web import init_data, responses
from bot.web.gate import Gate
from bot.web.home import positions
from bot.web.init_data import Launch, LaunchError
from bot.web.table import ROUTES, Effect, Route
from bot.web.templating import rendered
from bot.web.view_runner import Answer, Call

MAX_GROUPS = 100

_Inner = Callable[[web.Request, Launch], Awaitable[Answer]]


class Site:
    def __init__(
        self, services: Services, inbox: Inbox, token: str, only: Container[int] | None = None
    ) -> None:
        """Launch data must be signed with the `token`. With `only`, it serves just those chats."""
        self._services, self._inbox, self._token, self._only = services, inbox, token, only
        self._gate = Gate(services.api, services.clock)

    def routes(self, url: str) -> list[web.RouteDef]:
        """Under the address's path, and at the root for a proxy that takes the path off."""
        found = []
        for root in {urlsplit(url).path, "/"}:
            found += [
                web.get(root, responses.shell),
                web.get(root + "static/{digest}/{name}", responses.asset),
                web.get(root + "start", partial(self._guarded, self._start)),
                web.get(root + "groups", partial(self._guarded, self._own_groups)),
            ]
            found += (
                web.route(
                    each.method,
                    root + "g/{group}/" + each.path,
                    partial(self._guarded, partial(self._in_group, each)),
                )
                for each in ROUTES
            )
        return found

    async def _guarded(self, inner: _Inner, request: web.Request) -> web.Response:
        scheme, _space, data = request.headers.get("Authorization", "").partition(" ")
        try:
            launch = init_data.verified(
                data if scheme == "tma" else "", self._token, self._services.clock()
            )
        except LaunchError as error:
            with speaking(responses.browser_language(request)):
                return responses.response(
                    responses.problem(responses.unproved(error.flaw), HTTPStatus.UNAUTHORIZED)
                )
        with speaking(language_for(launch.language_tag)):
            return responses.response(await responses.explained(inner(request, launch)))

    async def _start(self, request: web.Request, launch: Launch) -> Answer:
        place = Place.named(launch.start) or Place.named(request.query.get("g", ""))
        return Answer("", then=place.path if place else "groups")

    async def _own_groups(self, _request: web.Request, launch: Launch) -> Answer:
        reader, user_id = self._services.reader, launch.person.user_id
        self._check_pace(launch, writes=True)  # it may ask Telegram about each group
        chat_ids = filter(self._serves, await groups.chat_ids_of_user(reader, user_id, MAX_GROUPS))
        found = [group for each in chat_ids if (group := await groups.load(reader, each))]
        verdicts = await asyncio.gather(*(self._gate.admits(group, user_id) for group in found))
        own = [group for group, is_in in zip(found, verdicts, strict=True) if is_in]
        return Answer(
            rendered("groups", positions=positions(own, user_id), unknown=verdicts.count(None))
        )

    async def _in_group(self, route: Route, request: web.Request, launch: Launch) -> Answer:
        writes = route.effect is Effect.WRITES
        self._check_pace(launch, writes=writes)
        group = await self._admitted(request.match_info["group"], launch, writes=writes)
        with speaking(group.preferences.language):
            return await responses.explained(self._run(route, request, launch, group))

    async def _run(
        self, route: Route, request: web.Request, launch: Launch, group: Group
    ) -> Answer:
        fields = {**request.query, **await responses.form(request), **request.match_info}
        call = Call(self._services, launch.person, fields, route.view)
        if route.effect in (Effect.READS, Effect.PREVIEWS):
            return await call.read(group)
        if self._inbox.is_swamped(group.chat_id):
            raise responses.too_often()
        run = call.write if route.effect is Effect.WRITES else call.plan
        return await run(self._inbox, group)

    async def _admitted(self, key: str, launch: Launch, *, writes: bool) -> Group:
        """A group that is not there and one that is not theirs get the same answer."""
        reader, place = self._services.reader, Place.named(f"g{key}")
        chat_id = await groups.chat_id_of(reader, place.group_id) if place else None
        group = await groups.load(reader, chat_id) if chat_id and self._serves(chat_id) else None
        is_in = group is not None and await self._gate.admits(
            group, launch.person.user_id, writes=writes
        )
        if is_in is None:
            cause = _(
                "Telegram would not tell me whether you are in that chat. "
                "Try again, or have the bot made an admin there."
            )
            raise responses.TurnedAwayError(HTTPStatus.SERVICE_UNAVAILABLE, cause)
        if not (group and is_in):
            raise responses.TurnedAwayError(
                HTTPStatus.FORBIDDEN, _("Only those who are in a group's chat can open it.")
            )
        return group

    def _check_pace(self, launch: Launch, *, writes: bool) -> None:
        if self._gate.is_too_often(launch.person.user_id, writes=writes):
            raise responses.too_often()

    def _serves(self, chat_id: int) -> bool:
        return self._only is None or chat_id in self._only
