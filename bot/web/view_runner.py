"""Running a view: beside the chat if it only reads, and otherwise in the group's lane."""

import hashlib
import logging
import re
from collections.abc import Awaitable, Callable, Mapping
from dataclasses import dataclass, field, replace
from functools import partial

from bot.basics.errors import Refusal
from bot.basics.i18n import _, plain, speaking
from bot.basics.people import Person
from bot.conversation.places import Place
from bot.conversation.questions import Question, save_again
from bot.conversation.replies import Reply
from bot.delivery.inbox import Changes, Inbox
from bot.delivery.rendering import Address
from bot.frontend import commit
from bot.frontend.attempts import attempt
from bot.frontend.request import Services
from bot.groups.group import Group
from bot.storage import database, groups, queues
from bot.storage.database import StorageError
from bot.storage.indexing import Indexer
from bot.storage.queues import Incoming
from bot.web import questions
from bot.web.templating import rendered
from bot.web.visits import Done, InsteadError, Screen, View, Visit
from bot.wording import refusals
from bot.wording.layout import lines

log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Answer:
    body: str
    status: int = 200
    then: str | None = None  # the screen to show next, with the body as a toast


@dataclass
class Call:
    services: Services
    person: Person
    fields: Mapping[str, str]
    view: View
    answer: Answer = field(default=Answer(""))

    async def read(self, group: Group) -> Answer:
        await self._show(group)
        return self.answer

    async def plan(self, inbox: Inbox, group: Group) -> Answer:
        """For a screen that may make a plan. The group keeps that, if the disk has room for it."""
        try:
            return await self._in_lane(inbox, group.chat_id, self._show_and_keep)
        except StorageError as error:
            log.error("Cannot write to the database (%s), so a plan is shown and not kept", error)
            return self.answer if self.answer.body else await self.read(group)

    async def write(self, inbox: Inbox, group: Group) -> Answer:
        return await self._in_lane(inbox, group.chat_id, self._change)

    async def _in_lane(
        self, inbox: Inbox, chat_id: int, work: Callable[[Group], Awaitable[Changes]]
    ) -> Answer:
        async def with_group() -> Changes:
            if (stored := await groups.load(self.services.reader, chat_id)) is None:
                raise refusals.outdated()
            with speaking(stored.preferences.language):
                return await work(stored)

        await inbox.run(chat_id, with_group)
        return self.answer

    async def _show(self, stored: Group) -> Group:
        """Returns the group with any plan that the screen has made."""
        try:
            return await self._show_to(self._visit(stored))
        except StorageError:  # most screens bring the index up to date, which is a write
            async with (
                self.services.index_copies.of(stored.chat_id),
                database.with_index_in_memory(self.services.path, stored.id) as copy,
            ):
                services = replace(self.services, indexer=Indexer(copy))
                return await self._show_to(replace(self, services=services)._visit(stored))

    async def _show_to(self, visit: Visit) -> Group:
        with refusals.worded(visit.group):
            screen = await self.view(visit)
        assert isinstance(screen, Screen)
        self.answer = await self._rendered(visit, screen)
        return visit.group

    async def _show_and_keep(self, stored: Group) -> Changes:
        return Changes(groups.save(stored, await self._show(stored)))

    async def _change(self, stored: Group) -> Changes:
        """The change, its announcement and the form's keys go to disk in one transaction."""
        visit, home = self._visit(stored), Place(stored.id).path
        if not (keys := await self._unused_keys(visit)):
            self.answer = Answer(plain(_("That was saved already.")), then=home)
            return Changes()

        async def change() -> Reply:
            done = await self.view(visit)
            assert isinstance(done, Done)
            self.answer = Answer("", then=home + done.then)
            return done.reply

        try:
            reply = await attempt(visit, change)
        except InsteadError as instead:
            self.answer = await self._rendered(visit, instead.screen)
            return Changes()
        self.answer = replace(self.answer, body=plain(reply.text.partition("\n")[0]))
        changes, now = self._announced(visit, stored, reply), int(self.services.clock())
        changes.writes.append(
            queues.receive([Incoming(k, stored.chat_id, now, None) for k in keys])
        )
        return changes

    def _announced(self, visit: Visit, stored: Group, reply: Reply) -> Changes:
        heading = _("{name}, in the app:", name=self.person.name)
        said = replace(reply, text=lines(heading, reply.text)) if reply.text else None
        to = Address(stored.chat_id, visit.thread_id)
        return commit.changes(self.services, stored, visit.group, said, to, visit.trace)

    def _visit(self, stored: Group) -> Visit:
        """The names in the launch data may be a day old, so no member's are brought up to date."""
        group = stored.copy()
        group.today = group.day(self.services.clock())
        return Visit(services=self.services, group=group, visitor=self.person, fields=self.fields)

    async def _rendered(self, visit: Visit, screen: Screen) -> Answer:
        values = {"me": visit.me, "person": self.person, **screen.values}
        body = await visit.computed(partial(rendered, screen.template, visit.group, **values))
        return Answer(body, screen.status)

    async def _unused_keys(self, visit: Visit) -> list[str]:
        """One key for the form, and one for what it says. With both used, this is a retry."""
        key = self.fields.get("key", "")
        if not re.fullmatch(r"[0-9a-f]{8,64}", key):
            raise Refusal(_("This page is out of date. Open it again."))
        content = sorted(each for each in self.fields.items() if each[0] not in questions.FIELDS)
        form = f"app {visit.group.id} {self.person.user_id} {key}"
        keys = [form, f"{form} {hashlib.sha256(ascii(content).encode()).hexdigest()[:16]}"]
        known = await queues.known_keys(self.services.reader, keys)
        if known == {form} and not visit.decisions.saves_again:
            cause = _("This form was saved once already, before you changed it.")
            raise Question(cause, [save_again()])
        return [each for each in keys if each not in known]
