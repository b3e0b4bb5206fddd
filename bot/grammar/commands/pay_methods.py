"""How someone likes to be paid, recognised from what they paste."""

import re

from bot.basics.errors import Refusal
from bot.basics.i18n import _
from bot.basics.people import PayMethod, Service
from bot.basics.text import MAX_NOTE, clip
from bot.groups import sepa

MAX_HOLDER = 70  # what an EPC payment code holds

# A link that is built from a misread name pays a stranger, so anything else stays as it was typed.
_NO_NAME = r"[\d_.-]+|code|only|please|pls|friends|preferred|me|\S+\.(?:me|com)"
_NAME = rf"@?(?!(?:{_NO_NAME})(?![\w.-]))([^\W_][\w.-]{{0,49}})"
_SITE = r"(?:https?://)?(?:www\.|account\.)?"
_SHARED = r"/?(?:\?(?:(?:country\.x|locale\.x|utm_\w+)=[\w.-]*&?)*)?"  # says nothing of the payee
_SITES = {
    Service.PAYPAL: r"paypal\.(?:me|com/paypalme)/",
    Service.REVOLUT: r"revolut\.me/",
    Service.VENMO: r"venmo\.com/u/",
}
_PATTERNS = {
    service: rf"(?:(?:{service}:? )?{_SITE}{site}|{service}:? ){_NAME}{_SHARED}"
    for service, site in _SITES.items()
} | {Service.UPI: r"(?:upi:? )?([\w.-]{2,64}@[A-Za-z]{2,32})"}
_BIC = re.compile(
    r"(?P<label>\b(?:bic|swift)(?:/\w+)?:? ?)?\b(?P<code>[A-Z]{6}[A-Z\d]{2}(?:[A-Z\d]{3})?)\b",
    re.IGNORECASE,
)


def pay_method(text: str) -> PayMethod:
    if re.fullmatch(r"\W?\d{1,4}([.,]\d\d?)?\W?", text):
        raise Refusal(_("/payme says how to pay you. To record what you are owed, use /lent."))
    if len(text) > MAX_NOTE:
        raise Refusal(_("That can have at most {limit} characters.", limit=MAX_NOTE))
    for service, pattern in _PATTERNS.items():
        if match := re.fullmatch(pattern, text, re.IGNORECASE | re.ASCII):
            return PayMethod(service, match[1])
    if re.match(r"iban\b|[a-z]{2}\d\d ?[a-z\d]{4} ?[a-z\d]{4}", text, re.IGNORECASE):
        return _iban(re.sub(r"(?i)^iban:? ?", "", text))
    return PayMethod(Service.TEXT, text)


def _iban(text: str) -> PayMethod:
    """An IBAN may hold spaces, so it ends at whichever word makes it valid."""
    words = text.split()
    for count in range(1, len(words) + 1):
        if iban := sepa.valid("".join(words[:count]).rstrip(",")):
            return _account(iban, " ".join(words[count:]))
    raise Refusal(
        _('"{text}" is not a valid IBAN; look for a wrong or missing digit.', text=clip(text, 44))
    )


def _account(iban: str, rest: str) -> PayMethod:
    bic = next((each for each in _BIC.finditer(rest) if _is_bic(each, iban)), None)
    holder = rest.replace(bic[0], " ") if bic else rest
    name = " ".join(holder.split()).strip(",; ")[:MAX_HOLDER]
    return PayMethod(Service.IBAN, iban, name, bic["code"].upper() if bic else "")


def _is_bic(found: re.Match[str], iban: str) -> bool:
    """Whether a word is the account's BIC and not its holder.

    A BIC's fifth and sixth letters are its country, so the surname BLANCHET looks like a Swiss one.
    """
    code, in_capitals = found["code"].upper(), found["code"].isupper()
    if not found["code"].isascii():
        return False
    if code[4:6] != iban[:2]:
        return bool(found["label"]) and in_capitals
    if found["label"] or not code.isalpha() or code.endswith("XXX") or sepa.is_known_bic(code):
        return True
    return in_capitals and sepa.bic(PayMethod(Service.IBAN, iban)) is None
