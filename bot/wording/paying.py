"""Ways to pay a member: links, text to copy, and what goes into a QR code."""

import re
from decimal import Decimal
from urllib.parse import quote, urlencode, urlsplit

from markupsafe import Markup, escape

from bot.basics.i18n import _
from bot.basics.people import PayMethod, Service
from bot.conversation.replies import Action, Button, Copy, Link, Press, Reply
from bot.groups import sepa
from bot.groups.group import Group
from bot.pictures import qr_codes
from bot.wording.layout import lines
from bot.wording.money import major_units
from core.money import Money

MAX_EPC_CENTS = 99_999_999_999

# What PayPal takes, by the decimals that it allows.
_PAYPAL_WHOLE = {"HUF", "JPY", "TWD"}
_PAYPAL = {
    *("AUD", "BRL", "CAD", "CHF", "CNY", "CZK", "DKK", "EUR", "GBP", "HKD", "ILS"),
    *("MXN", "MYR", "NOK", "NZD", "PHP", "PLN", "RUB", "SEK", "SGD", "THB", "USD"),
}
_LINK = re.compile(r"https?://[\w-]+(?:\.[\w-]+)*\.[a-z]{2,}(?:[/?#][!-~]*)?(?!\S)", re.ASCII)
_BARE_LINK = re.compile(r"(?<!\S)(?=[\w.-]+\.[a-z]{2,}/)", re.ASCII)
_SITES = {
    Service.PAYPAL: ("PayPal", "https://paypal.me/"),
    Service.REVOLUT: ("Revolut", "https://revolut.me/"),
    Service.VENMO: ("Venmo", "https://venmo.com/u/"),
}


def described(method: PayMethod) -> Markup:
    if method.service in _SITES:
        return Markup("{}{}").format(_SITES[method.service][1], method.address)
    prefix = {Service.IBAN: "IBAN ", Service.UPI: "UPI "}.get(method.service, "")
    more = ", ".join(filter(None, (method.holder, method.bic and f"BIC {method.bic}")))
    if method.service is Service.TEXT and _link_in(method.address):
        return escape(method.address)
    return Markup("{}<code>{}</code>{}").format(prefix, method.address, more and f" ({more})")


def buttons(group: Group, payee: int, amount: Money) -> list[Button]:
    method, figure = group.members[payee].pay_method, major_units(group, amount)
    if method is None:
        return []
    copy_amount = Copy(_("Copy amount"), str(figure))
    if method.service in _SITES:
        name, site = _SITES[method.service]
        url = site + quote(method.address, safe="")
        # Only PayPal documents a way to fill in the amount.
        if method.service is Service.PAYPAL and (asked := _for_paypal(figure, amount.currency)):
            return [Link(Markup(name), f"{url}/{asked}")]
        return [Link(Markup(name), url), copy_amount]
    if method.service is Service.TEXT and (link := _link_in(method.address)):
        return [Link(escape(urlsplit(link).hostname), link), copy_amount]
    label = _("Copy IBAN") if method.service is Service.IBAN else _("Copy details")
    code = Press(_("QR code"), Action.QR_CODE, (payee, amount.currency, amount.amount))
    return [Copy(label, method.address), *[code] * has_code(method, amount)]


def has_code(method: PayMethod, amount: Money) -> bool:
    if method.service is Service.IBAN:
        is_whole = sepa.reaches(method) and method.holder != "" and sepa.bic(method) is not None
        return is_whole and amount.currency == "EUR" and 0 < amount.amount <= MAX_EPC_CENTS
    # Telegram allows no upi:// link on a button, so that link goes into a code too.
    return method.service is Service.UPI and amount.currency == "INR" and amount.amount > 0


def code(method: PayMethod, name: str, figure: Decimal) -> bytes:
    """As a PNG, for a method that `has_code`."""
    if method.service is Service.IBAN:
        return qr_codes.epc(method.holder, method.address, figure, sepa.bic(method))
    return qr_codes.link(upi_link(method, name, str(figure)))


def reachable(group: Group, payee: int) -> int:
    """Either of a couple can be paid, so it is the first who has said how."""
    return next((m for m in (payee, *group.purse(payee)) if group.members[m].pay_method), payee)


def changed(group: Group, member: int) -> Reply:
    own, name = group.members[member], group.name(member)
    if (method := own.pay_method) is None:
        return Reply(_("{name} removed their payment details.", name=name))
    text = _(
        "{name} changed their payment details: {details}", name=name, details=described(method)
    )
    missing = lacking(method)
    holder = Press(_("It is {name}", name=own.full_name), Action.HOLDER, (member,))
    return Reply(lines(text, *missing), [[holder] if missing and not method.holder else []])


def lacking(method: PayMethod) -> list[Markup]:
    """Asks for whatever a payment code still needs."""
    if method.service is not Service.IBAN or not sepa.reaches(method):
        return []
    holder = _(
        "For a QR code I need the account holder, as the bank spells it. "
        "Send the IBAN again with that name after it."
    )
    bic = _("For a QR code I need the BIC. Send it all again with the BIC after it.")
    return [holder] * (not method.holder) + [bic] * (sepa.bic(method) is None)


def _for_paypal(figure: Decimal, currency: str) -> str | None:
    if currency in _PAYPAL_WHOLE and figure == int(figure):
        return f"{int(figure)}{currency}"
    return f"{figure}{currency}" if currency in _PAYPAL else None


def _link_in(text: str) -> str | None:
    found = _LINK.search(_BARE_LINK.sub("https://", text))
    return found[0] if found else None


def upi_link(method: PayMethod, name: str, figure: str) -> str:
    fields = {"pa": method.address, "pn": name, "am": figure, "cu": "INR"}
    return "upi://pay?" + urlencode(fields, safe="@", quote_via=quote)
