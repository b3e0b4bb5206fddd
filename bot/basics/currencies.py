"""ISO 4217 currencies, and their signs."""

from fractions import Fraction

from babel import Locale
from iso4217 import Currency

# Codes without an exponent are metals and units of account, in which nobody buys dinner.
EXPONENTS: dict[str, int] = {
    each.code: each.exponent for each in Currency if each.exponent is not None
}
# Withdrawn from the standard, but still in the history that groups bring along.
EXPONENTS = dict.fromkeys(("ANG", "BGN", "HRK", "LTL", "LVL", "SLL", "ZWL"), 2) | EXPONENTS

# Codes that are also words or names. They mean the currency only in capitals.
WORDS = frozenset("ALL AMD BAM BOB COP CUP GEL MAD MOP PEN PHP RON SOS TOP TRY".split())  # noqa: SIM905

# A sign that several currencies share means the group's own, or else the first.
_SIGNS = {
    "$": "USD ARS AUD BRL CAD CLP COP DOP HKD MXN NZD SGD TWD UYU",
    "us$": "USD",
    "s$": "SGD",
    "c$": "CAD NIO",
    "£": "GBP EGP GIP",
    "¥ ￥": "JPY CNY",
    "円": "JPY",
    "元": "CNY",
    "₽": "RUB BYN",
    "₴": "UAH",
    "₺ tl": "TRY",
    "₸": "KZT",
    "₾": "GEL",
    "฿": "THB",
    "₦": "NGN",
    "zł": "PLN",
    "kč": "CZK",
}
# In which nearly all of the world's trips are paid. A code of any other is as likely a shop's name.
WIDESPREAD = frozenset(
    """AED AMD ARS AUD BGN BRL BYN CAD CHF CLP CNY COP CZK DKK EGP EUR GBP GEL HKD HUF IDR ILS INR
    ISK JPY KRW KZT MAD MXN MYR NOK NZD PEN PHP PLN RON RSD RUB SEK SGD THB TRY TWD UAH USD UZS VND
    ZAR""".split()  # noqa: SIM905
)
_PLAUSIBLE_STEPS = 20_000

_STEPS = {
    10: "AFN BDT CZK DOP EGP ETB HNL INR KGS MKD MUR MXN MZN NIO NPR PHP RUB THB TRY TWD UAH UYU",
    100: "ALL AMD AOA ARS CLP CRC DZD HUF ISK JMD JPY KES KZT LKR NGN PKR RSD XAF XOF XPF YER",
    1000: "BIF CDF COP GNF IDR IQD KHR KRW LAK MGA MMK MNT MWK PYG RWF TZS UGX UZS VND",
    10_000: "IRR LBP",
}
# Nobody can tell these from the sign alone.
_TOO_SHARED = {"kr": "SEK NOK DKK ISK", "rs ₨": "INR PKR LKR NPR MUR", "lei": "RON MDL"}


def signs() -> dict[str, tuple[str, ...]]:
    """Each code and sign in lower case, and the currencies that it may stand for."""
    symbols = Locale("en").currency_symbols.items()
    found = {sign.casefold(): (code,) for code, sign in symbols if code in EXPONENTS}
    shared = {sign: tuple(codes.split()) for own, codes in _SIGNS.items() for sign in own.split()}
    return {**found, **shared, **{code.casefold(): (code,) for code in EXPONENTS}}


def meanings(sign: str) -> tuple[str, ...]:
    """The currencies that share a sign, the likeliest first."""
    key, shared = sign.casefold().rstrip(".,-"), _SIGNS | _TOO_SHARED
    return next((tuple(codes.split()) for own, codes in shared.items() if key in own.split()), ())


def exists(code: str) -> bool:
    """Also one that was withdrawn, or is in no standard, but that other apps' files hold."""
    return code in EXPONENTS or code == "BTC" or (code != "XXX" and code in Locale("en").currencies)


def round_step(code: str) -> int:
    """In major units: a coin or a note that is worth no more than about a euro."""
    return next((step for step, codes in _STEPS.items() if code in codes.split()), 1)


def is_plausible(major_units: Fraction, code: str) -> bool:
    """Whether friends might well spend so much at once: up to about €20,000."""
    return abs(major_units) <= _PLAUSIBLE_STEPS * round_step(code)
