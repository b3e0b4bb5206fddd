"""Correcting what the columns of an imported sheet were taken for, by buttons.

Each press runs /import again with one more choice: first a column, and then what it holds.
"""

from collections.abc import Sequence

from markupsafe import Markup

from bot.basics.i18n import _
from bot.conversation.decisions import Decisions, Meaning
from bot.conversation.questions import Confirmation, Option
from bot.files.sheets.columns import COLUMN_ROLES, OF_PEOPLE, PEOPLE, Answer, Column, Role, label

STEP = "import"  # the choice that says what to do next
_ANY_COLUMN, _COLUMN, _ANSWER = "columns", "column ", "sheet "
_MAX_OFFERED = 40


def answers(meaning: Meaning) -> dict[str, str]:
    """For `Hints.answers`."""
    chosen = meaning.choices.items()
    return {key.removeprefix(_ANSWER): x for key, x in chosen if key.startswith(_ANSWER)}


def options(columns: Sequence[Column], offered: Sequence[Answer] = ()) -> list[Option]:
    change = [_option(_("Change columns"), {STEP: _ANY_COLUMN})] if columns else []
    return [*map(_answering, offered), *change]


def ask(step: str | None, columns: Sequence[Column]) -> None:
    """Raises the next question, if someone is in the middle of changing a column."""
    back = _option(_("Back"), {STEP: ""})
    if step == _ANY_COLUMN:
        raise Confirmation(_("Which column did I read wrongly?"), [*_each(columns), back])
    if step and step.startswith(_COLUMN):
        key = step.removeprefix(_COLUMN)
        title = next((each.label for each in columns if each.key == key), _("People's cells"))
        roles = OF_PEOPLE if key == PEOPLE else COLUMN_ROLES
        offered = [Answer(key, role, label(role)) for role in roles]
        cause = _('What does "{text}" hold?', text=title)
        raise Confirmation(cause, [*map(_answering, offered), back])


def _each(columns: Sequence[Column]) -> list[Option]:
    labels = {
        c.key: Markup("{}: {}").format(c.label, label(c.role)) for c in columns[:_MAX_OFFERED]
    }
    if any(each.role in (Role.PERSON, *OF_PEOPLE) for each in columns):
        labels[PEOPLE] = _("People's cells")
    return [_option(text, {STEP: _COLUMN + key}) for key, text in labels.items()]


def _answering(answer: Answer) -> Option:
    return _option(answer.label, {STEP: "", _ANSWER + answer.key: answer.value})


def _option(text: Markup, chosen: dict[str, str]) -> Option:
    return Option(text, Decisions(Meaning(choices=chosen)))
