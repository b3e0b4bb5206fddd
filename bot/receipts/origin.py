"""Where a receipt is from: its shop, its currency, and its way of writing dates."""

import re
from collections import Counter
from collections.abc import Sequence

from bot.basics import currencies
from bot.basics.text import MAX_NAME, clip
from bot.conversation.receipt import Hints
from bot.receipts.words import CURRENCY_NAMES, Word, unspaced, words

_HEAD = 6  # rows
_SIGN = r"[A-Z]{0,2}[$€£¥₩₹₽₴₺₸₾₪₫฿₦円元]|(?<![^\W\d])[^\W\d]{2,5}(?![^\W\d])"
_BEFORE_A_NUMBER = re.compile(rf"({_SIGN})[ .:)]{{0,4}}-?\d[\d.,]*(?: ?\w{{0,2}}$|  )")
_AFTER_A_NUMBER = re.compile(rf"(?:\d[.,]\d\d|\d{{3}}) {{0,2}}({_SIGN})\W*\w?$")
_OVER_A_COLUMN = re.compile(rf"(?:^|[( ])({_SIGN})(?:\)|/[A-Z]|$)")
_PLACES = (_BEFORE_A_NUMBER, _AFTER_A_NUMBER, _OVER_A_COLUMN)
_US_ADDRESS = re.compile(r"[A-Za-z],? +[A-Z]{2}\.? +\d{5}(?:-\d{4})?\b|\(\d{3}\) ?\d{3}-\d{4}")
_GREETING = re.compile(r"(?:welcome to|willkommen (?:bei|im)|bienvenue (?:chez|à))\b", re.I)
_NO_SHOP = {Word.HEADING, Word.TOTAL, Word.DATE, Word.TAX}


def shop(rows: Sequence[str]) -> str:
    """The first row that reads like a name."""
    for row in rows[:_HEAD]:
        name = " ".join(_GREETING.sub("", unspaced(row)).strip(" *#=-_~.:").split())
        letters = sum(map(str.isalpha, name))
        is_other = re.search(r"\d[.,]\d\d|^\d{3}", name)  # a price, or an address
        if letters >= max(3, len(name) / 2) and not is_other and not words(name) & _NO_SHOP:
            return clip(name, MAX_NAME)
    return ""


def currency(rows: Sequence[str], own: str | None) -> str | None:
    """The one named most beside amounts. A sign that several share means the group's `own`."""
    signs = currencies.signs()
    seen: Counter[tuple[str, ...]] = Counter()
    for row in rows:
        found = {sign for pattern in _PLACES for sign in pattern.findall(row)}
        is_sum = bool(words(row) & {Word.TOTAL, Word.DUE, Word.AMOUNT})
        for sign in sorted(found | set(re.findall(_SIGN, row) if is_sum else ())):
            if meant := _meanings(sign, signs, own):
                seen[meant] += 1 + is_sum
    if not seen:
        return None
    [(likeliest, _)] = seen.most_common(1)
    # "SEK" once says which crowns all the "kr" are.
    spelt_out = [each[0] for each in seen if len(each) == 1 and each[0] in likeliest]
    if "USD" in likeliest and _has_us_address(rows):
        spelt_out.append("USD")
    return next((code for code in (*spelt_out, own) if code in likeliest), likeliest[0])


def is_month_first(rows: Sequence[str], code: str | None, hints: Hints) -> bool:
    if hints.month_first is not None:
        return hints.month_first
    return code == "USD" or (code is None and _has_us_address(rows))


def _meanings(sign: str, signs: dict[str, tuple[str, ...]], own: str | None) -> tuple[str, ...]:
    key = sign.casefold()
    if key in CURRENCY_NAMES:
        return (CURRENCY_NAMES[key],)
    is_code = sign.upper() in currencies.EXPONENTS
    if is_code and sign != own and (sign in currencies.WORDS or not sign.isupper()):
        return ("EUR",) if key == "eur" else ()
    return currencies.meanings(key) or signs.get(key, ())


def _has_us_address(rows: Sequence[str]) -> bool:
    return any(map(_US_ADDRESS.search, rows[: 2 * _HEAD]))
