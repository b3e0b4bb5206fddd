"""A question's options as the buttons of a form, and the fields that they send back."""

from collections.abc import Mapping

from bot.conversation.decisions import Decisions

# Forms that are still open send these names, so they never change.
GUEST, LEAVERS, AGAIN = FIELDS = "who joins", "leavers", "again"


def button(decisions: Decisions) -> tuple[str, str] | None:
    """Its name and value. Cancel needs none, since a form that is not sent changes nothing."""
    if decisions.guest or decisions.is_no_guest:
        return GUEST, str(decisions.guest or "no")
    if decisions.leavers:
        return LEAVERS, decisions.leavers
    return (AGAIN, "yes") if decisions.saves_again else None


def decisions_in(fields: Mapping[str, str]) -> Decisions:
    guest = fields.get(GUEST, "")
    if guest == "yes":  # on a guest's own page
        guest = fields.get("member", "")
    return Decisions(
        guest=int(guest) if guest.isascii() and guest.isdecimal() and not guest[9:] else None,
        is_no_guest=guest == "no",
        leavers=fields.get(LEAVERS) or None,
        saves_again=bool(fields.get(AGAIN)),
        cancelled=fields.get(LEAVERS) == "no",
    )
