"""Which accounts a SEPA payment code can pay, and what the code must then hold (EPC069-12)."""

from bot.basics.people import PayMethod

_EEA = {
    *("AT", "BE", "BG", "CY", "CZ", "DE", "DK", "EE", "ES", "FI", "FR", "GR", "HR", "HU", "IE"),
    *("IS", "IT", "LI", "LT", "LU", "LV", "MT", "NL", "NO", "PL", "PT", "RO", "SE", "SI", "SK"),
}
_BEYOND_EEA = {"AD", "AL", "CH", "GB", "GI", "MC", "MD", "ME", "MK", "RS", "SM", "VA"}


def valid(text: str) -> str | None:
    """The IBAN in its compact form."""
    from schwifty import IBAN

    iban = IBAN(text, allow_invalid=True) if text.isascii() else None
    return iban.compact if iban and iban.is_valid else None


def is_known_bic(code: str) -> bool:
    from schwifty import BIC

    return any(BIC(each, allow_invalid=True).exists for each in (code, f"{code}XXX"))


def reaches(method: PayMethod) -> bool:
    return method.address[:2] in _EEA | _BEYOND_EEA


def bic(method: PayMethod) -> str | None:
    """As typed, or from the bank's code. Empty where none is needed, and None if it is missing."""
    from schwifty import IBAN

    if method.bic or method.address[:2] not in _BEYOND_EEA:
        return method.bic
    known = IBAN(method.address).bic if valid(method.address) else None
    return known.compact if known else None
