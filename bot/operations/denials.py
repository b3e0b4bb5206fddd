"""Why an operation was not carried out, by name. Each front end has its own words for these."""

from enum import Enum, auto

from bot.drafts.draft import Draft
from core.money import Money


class Reason(Enum):
    # Who may
    NOT_A_MEMBER = auto()
    HAS_LEFT = auto()
    NOT_A_PARTY = auto()
    NOT_THE_CREDITOR = auto()
    NOT_CONCERNED = auto()
    NOT_PAYER_OR_PAYEE = auto()
    OWN_DEBT = auto()
    NOT_THEIR_OWN = auto()
    MAY_NOT_REMOVE = auto()
    MAY_NOT_IMPORT = auto()
    ADMINS_UNKNOWN = auto()
    # People
    SAME_PERSON = auto()
    NAME_TAKEN = auto()
    NAME_TOO_LONG = auto()
    BAD_NAME = auto()
    NOT_A_GUEST = auto()
    GROUP_FULL = auto()
    LEFT_ALREADY = auto()
    BAD_WEIGHT = auto()
    HAS_PARTNER = auto()
    NO_PARTNER = auto()
    # Amounts
    NOTE_TOO_LONG = auto()
    OVER_THE_LIMIT = auto()
    NOBODY_SHARES = auto()
    SHARES_TOO_HIGH = auto()
    SHARES_TOO_LOW = auto()
    NOT_IN_PLAN = auto()
    NOTHING_TO_FORGIVE = auto()
    MORE_THAN_DUE = auto()
    PLAN_CHANGED = auto()
    REMAINDERS_CHANGED = auto()
    WHICH_AMOUNT = auto()
    BAD_STEP = auto()
    # Currencies
    OWN_CURRENCY = auto()
    NO_BALANCES = auto()
    NO_RATE = auto()
    ODD_RATE = auto()
    NOT_RELABELLED = auto()
    DIFFERENT_UNITS = auto()
    # Undoing and correcting
    NO_SUCH_ENTRY = auto()
    TOO_VAGUE = auto()
    NO_OWN_ENTRY = auto()
    NO_IMPORT = auto()
    UNDOES_IMPORT = auto()
    CHANGED_SINCE = auto()
    NOT_EDITABLE = auto()
    UNDONE_ALREADY = auto()
    EDIT_OF_UNDONE = auto()
    LEFT_SINCE = auto()
    WOULD_HAVE_TO_LEAVE = auto()
    ASIDE = auto()
    CANNOT_RESTORE = auto()
    NO_EFFECT = auto()
    OUTDATED = auto()
    # Schedules
    NOT_REPEATABLE = auto()
    DOES_NOT_REPEAT = auto()
    DAY_OF_REPEATS = auto()
    TOO_MANY_REPEATS = auto()
    TOO_MANY_PHOTOS = auto()
    BEING_SPLIT = auto()
    SCAN_CLOSED = auto()
    SCAN_CHANGED = auto()
    ENDS_TOO_SOON = auto()
    SOMEONE_NEEDED = auto()


class Denied(Exception):
    """Among the facts, `name`, `payer` and `payee` are member ids."""

    def __init__(self, reason: Reason, **facts: int | str | Money) -> None:
        super().__init__(reason.name)
        self.reason, self.facts = reason, facts


class Undecided(Denied):
    """The draft is not clear enough to record, but any of the `options` is."""

    def __init__(self, reason: Reason, draft: Draft, options: list[Draft], **facts: str) -> None:
        super().__init__(reason, **facts)
        self.draft, self.options = draft, options
