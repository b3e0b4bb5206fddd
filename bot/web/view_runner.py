"""Running a view: beside the chat if it only reads, and otherwise in the group's lane."""

import hashlib
import re
from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from markupsafe import Markup

from bot.basics.errors import Question, Refusal
from bot.basics.i18n import _, plain, speaking
from bot.basics.people import Person
from bot.conversation.command import AM_GUEST, Command
from bot.conversation.places import Place
from bot.conversation.replies import Reply
from bot.delivery.inbox import Changes, Inbox
from bot.delivery.rendering import Address
from bot.frontend import commit
from bot.frontend.leaver_confirmation import LEAVERS
from bot.frontend.request import Services
from bot.groups.group import Group
from bot.storage import groups, queues
from bot.storage.queues import Incoming
from bot.web.templating import rendered
from bot.web.visits import Done, Screen, View, Visit
from bot.wording import refusals
from bot.wording.layout import lines

_AGAIN = "again"  # the key of the answer to whether a form is to be saved once more
_ANSWERS = (_AGAIN, LEAVERS, AM_GUEST)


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

    async def beside(self, group: Group) -> Answer:
        visit = self._visit(group)
        with refusals.worded(visit.group):
            self._answer(visit, await self.view(visit))
        return self.answer

    async def in_lane(self, inbox: Inbox, group: Group, *, writes: bool) -> Answer:
        """The change, its announcement and the form's key go to disk in one transaction."""
        await inbox.run(group.chat_id, lambda: self._changes(group.chat_id, writes=writes))
        return self.answer

    async def _changes(self, chat_id: int, *, writes: bool) -> Changes:
        if (stored := await groups.load(self.services.reader, chat_id)) is None:
            raise refusals.outdated()
        with speaking(stored.preferences.language):
            keys = await self._unused_keys(stored) if writes else []
            if writes and not keys:
                self.answer = Answer(
                    plain(_("That was saved already.")), then=Place(stored.id).path
                )
                return Changes()
            visit = self._visit(stored)
            before = visit.group.copy()
            with refusals.worded(visit.group):
                outcome = await self.view(visit)
            if isinstance(outcome, Screen) and outcome.status != 200:
                self._answer(self._visit(stored), outcome)
                return Changes()
            reply = await self._announcement(visit, before, outcome)
            self._answer(visit, outcome, reply)
            said = replace(
                reply, text=lines(_("{name}, in the app:", name=self.person.name), reply.text)
            )
            changes = commit.changes(
                self.services,
                stored,
                visit.group,
                said if reply.text else None,
                Address(stored.chat_id, visit.thread_id),
                visit.trace,
            )
        now = int(self.services.clock())
        changes.writes.append(queues.receive([Incoming(key, chat_id, now, None) for key in keys]))
        return changes

    def _visit(self, stored: Group) -> Visit:
        """The app's names may be a day old, so they refresh nobody's."""
        group = stored.copy()
        group.today = group.day(self.services.clock())
        command = Command("", self.person, chat_id=group.chat_id, answers=dict(self.fields))
        return Visit(self.services, group, command, fields=self.fields)

    async def _announcement(self, visit: Visit, before: Group, outcome: Screen | Done) -> Reply:
        reply = outcome.reply if isinstance(outcome, Done) else Reply()
        return await commit.completed(visit, before, reply)

    def _answer(self, visit: Visit, outcome: Screen | Done, reply: Reply | None = None) -> None:
        group = visit.group
        if isinstance(outcome, Screen):
            with speaking(group.preferences.language):
                body = rendered(
                    outcome.template, group, me=visit.me, person=self.person, **outcome.values
                )
            self.answer = Answer(body, outcome.status)
        else:
            toast = (reply.text if reply else Markup()).partition("\n")[0]
            self.answer = Answer(plain(toast), then=Place(group.id).path + outcome.then)

    async def _unused_keys(self, group: Group) -> list[str]:
        """One for the form, and one for what it says. None if that very thing has been saved."""
        key = self.fields.get("key", "")
        if not re.fullmatch(r"[0-9a-f]{8,64}", key):
            raise Refusal(_("This page is out of date. Open it again."))
        content = sorted((name, text) for name, text in self.fields.items() if name not in _ANSWERS)
        form = f"app {group.id} {self.person.user_id} {key}"
        keys = [form, f"{form} {hashlib.sha256(ascii(content).encode()).hexdigest()[:16]}"]
        known = await queues.known_keys(self.services.reader, keys)
        if known == {form} and not self.fields.get(_AGAIN):
            cause = _("This form was saved once already, before you changed it.")
            raise Question(cause, _AGAIN, {"yes": _("Save this one too")})
        return [each for each in keys if each not in known]
