"""Reporting an entry: briefly when it is made, and in full when it is opened."""

from collections.abc import Sequence
from dataclasses import replace

from markupsafe import Markup, escape

from bot.basics.i18n import _
from bot.conversation.replies import Action, Button, Keyboard, Open, Press, Reply
from bot.groups.group import Group
from bot.operations.recording import Recorded
from bot.operations.undoing import Undone
from bot.storage.history import Stored
from bot.wording import bills, undos
from bot.wording.entries import dated, effects, gist, headline, undo_button
from bot.wording.layout import bold, lines, listed, rows
from bot.wording.money import day, full_day
from core.entries import Entry, Kind


def recorded(group: Group, entry: Entry) -> Reply:
    buttons: list[Button] = [Press(_("Undo"), Action.UNDO, (entry.number,)), _in_app(entry)]
    if entry.kind is Kind.EXPENSE:
        text = bills.summary(group, entry)
        buttons.insert(0, Press(_("Who shares"), Action.UNFOLD, (entry.first_version,)))
    else:
        text = effects(group, entry)
    if entry.photo:
        buttons.insert(-1, Press(_("Photo"), Action.PHOTO, (entry.first_version,)))
    return Reply(lines(dated(group, entry), *text), [buttons], entries=(entry.number,))


def outcomes(group: Group, made: Sequence[Recorded], dropped: Sequence[Undone] = ()) -> Reply:
    """What one message recorded, or what its edit changed."""
    changed = [each for each in made if each.changed]
    last = recorded(group, changed[-1].entry) if changed else Reply()
    text: list[Markup] = []
    for each in changed:
        text.append(last.text if each is changed[-1] else dated(group, each.entry))
        if each.replaced:
            text.append(_before(group, each.replaced, each.entry))
    text += [undos.undone(group, each).text for each in dropped]
    numbers = tuple(each.entry.number for each in changed)
    if len(changed) != 1:
        return Reply(
            lines(*text), rows([undo_button(each.entry) for each in changed], 3), entries=numbers
        )
    (only,), buttons = changed, [*last.buttons]
    if only.draft.rate and not only.draft.rate_is_sure:
        buttons.append([Press(_("The other way round"), Action.INVERT, numbers)])
    return Reply(lines(*text), buttons, entries=numbers)


def edited(group: Group, outcome: Recorded) -> Reply:
    """Beside a correction, an Undo button would be taken to mean the correction alone."""
    reply = outcomes(group, [outcome])
    back = Press(_("Change it back"), Action.REVERT, (outcome.entry.number,))
    details = Press(_("Details"), Action.UNFOLD, (outcome.entry.first_version,))
    return replace(reply, buttons=[[details, back, _in_app(outcome.entry)]])


def opened(group: Group, stored: Stored, versions: Sequence[tuple[Entry, Entry]]) -> Reply:
    """`versions` are the earlier ones, newest first, each with the undo that ended it."""
    entry, head = stored.entry, headline(group, stored.entry)
    author = entry.author and _("Recorded by {name}", name=group.name(entry.author))
    text = [
        _("<s>{entry}</s> (undone)", entry=head) if stored.reversed_by else head,
        Markup(" · ").join(filter(None, (full_day(entry.day), entry.category, author or None))),
        *bills.items(group, entry),
        *(bills.in_full(group, entry) if entry.kind is Kind.EXPENSE else effects(group, entry)),
        *([bold(_("Earlier versions"))] if versions else []),
        *(version(group, old, undo, entry) for old, undo in versions),
    ]
    if stored.reversed_by:
        buttons: Keyboard = [[Press(_("Restore"), Action.UNDO, (stored.reversed_by,))]]
    else:
        undo = Press(_("Restore") if entry.reverses else _("Undo"), Action.UNDO, (entry.number,))
        fold = Press(_("Done"), Action.FOLD, (entry.first_version,))
        buttons = [*bills.ticks(group, entry), [fold, undo] if entry.money else [undo]]
    photo = [Press(_("Photo"), Action.PHOTO, (entry.first_version,))] if entry.photo else []
    return Reply(lines(*text), [photo, *buttons], entries=(entry.number,))


def _before(group: Group, old: Entry, new: Entry) -> Markup:
    return _("Before: {entry}", entry=_as_it_differs(group, old, new))


def version(group: Group, old: Entry, undo: Entry, now: Entry) -> Markup:
    by = [group.name(undo.author)] if undo.author else []
    return _(
        "{entry} — changed: {when}",
        entry=_as_it_differs(group, old, now),
        when=listed([*by, day(undo.day)]),
    )


def _as_it_differs(group: Group, old: Entry, new: Entry) -> Markup:
    """Its day and its people are worth a word only where they have changed."""
    parts = [gist(group, old, 60)]
    if old.day != new.day:
        parts.append(escape(full_day(old.day)))
    if old.kind is Kind.EXPENSE and (old.bill and old.bill.sharers) != (
        new.bill and new.bill.sharers
    ):
        parts.append(bills.shared(group, old))
    return Markup(" · ").join(parts)


def _in_app(entry: Entry) -> Open:
    return Open(_("Open"), str(entry.first_version))
