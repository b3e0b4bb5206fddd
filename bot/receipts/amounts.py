"""The amounts of money in a row of text, apart from its dates, times, rates and sizes."""

import re
from collections.abc import Iterator, Sequence
from decimal import Decimal

from bot.basics import currencies

_CODES = "|".join(sorted(currencies.EXPONENTS.keys() - currencies.WORDS))
_SIGN = (
    rf"(?:[$€£¥₩₹₽₴₺฿円元]|(?<![A-Za-z])(?:(?i:euros?|eur|kuna)|{_CODES}"
    r"|RM|Rp\.?|Rs\.?|K[cč]|Ft|kr\.?|z[lł])(?![A-Za-z]))"
)
_NO_MONEY = re.compile(
    r"""(?<![\d.,])(?:
        \d{1,4}(?P<mark>[./-])\d\d?(?P=mark)\d{2,4}(?![\d,])   # a date
        (?:\ +[012]?\d\.[0-5]\d\b(?!\S))?                      # and its time
      | \d\d?:\d\d(?::\d\d)?(?![\d.,])                         # a time
      | \d\d?\.[03]0\ ?(?:-|bis|to)\ ?[12]\d\.[03]0              # opening hours
      | \d\d?[.,]\d\d\ ?(?:uhr|[ap]m)\b
      | \d+(?:[.,]\d+)?\ ?%
      | \d+[.,]\d+(?:\ ?(?:kg|lbs?|oz|ml|cl|ltr|lit(?:re|er)s?)|[lg])\b(?!$)
    )""",
    re.VERBOSE | re.IGNORECASE,
)
_REPAIRS = (
    (r"(?<=\d) ?([.,]) {1,2}(?=\d\d(?![\d.,%]))", r"\1"),  # 12. 50
    (r"(?<=\d) ([.,])(?=\d\d$)", r"\1"),  # 12 .50
    (r"(?:(?<![A-Za-z])|(?<=RM)|(?<=EUR))[OoDQ](?=[.,]\d[\dO])", "0"),
    (r"(?<=\d[.,])[Oo](?=[\dOo]\b)", "0"),
    (r"(?<=\d[.,]\d)[OoCD]\b", "0"),
    (r"(?<=\d)[.,:]-{1,2}(?!\d)", ".00"),  # 12,- is twelve
    (r"(?<=\d)€(?=\d\d\b(?![.,]))", "."),  # 12€50
    (r"[−–—]", "-"),
    (r"(?<!\d)\.{2,}|\.{3,}", "  "),  # dots that lead to the price
)
# These would spoil as many rows as they mend, so they count only if the bill then adds up.
_CLASS = r"(?=(?: {1,2}[\w*]{1,3})?$)"  # of tax, after the price
_GUESSES = (
    (rf"(?<=\d)[ :;'·-](?=\d\d{_CLASS})", "."),  # the point is faint or misread
    (rf"(?:(?<=  )|(?<=[$€£]))(\d{{1,3}})(\d\d){_CLASS}", r"\1.\2"),  # or lost
    (r"(?<=\d[.,]\d\d)(\d\d?)$", r" \1"),  # the class is joined to the price
    (r"(?<=\d)[.,]{2}(?=\d\d)", "."),
)
_DIGITS = str.maketrans("OoDQCUIl|iZSsBg", "000000111125589")
_GROUPS = r"[1-9]\d{0,2}(?:[.,'’]\d{3}){1,3}"
_SPACED = r"(?:^|(?<=\ \ )|(?<=[:=])|(?<=[:=]\ ))[1-9]\d{0,2}(?:\ \d{3}){1,2}(?!\.)"
_WHOLE = rf"(?:{_GROUPS}|{_SPACED}|[1-9]\d{{0,6}}|0)"
_NUMBERS = {
    0: rf"{_WHOLE}(?:[.,]\d\d)?(?=[^\d/]{{0,6}}$|\ \ )",
    # Fewer decimals count only beside a sign, or as a column of their own.
    2: rf"(?:{_WHOLE}|(?<![A-Za-z]))[.,]\d\d|(?<=\ \ )\d{{1,4}}[.,]\d$"
    rf"|{_WHOLE}(?=\ ?{_SIGN}$)|(?<=[$€£]){_WHOLE}$",
    3: rf"{_WHOLE}[.,]\d{{3}}",
}
_AMOUNTS = {
    decimals: re.compile(
        rf"(?P<before>(?<![\w-])-\ ?|(?<=[A-Za-z])-|\()?(?:{_SIGN}\ {{0,2}})?(?P<minus>-)?"
        rf"(?<![\d#])(?<!\d[.,/-])(?P<number>{number})(?![.,/]?\d)"
        rf"(?:\ {{0,2}}{_SIGN}(?!\ {{0,2}}\d+[.,]))?(?P<after>\ ?-(?![\w-]{{2}}|\ ?\d)|\))?"
    )
    for decimals, number in _NUMBERS.items()
}


def decimals_of(rows: Sequence[str], exponent: int) -> int:
    """How many decimals the receipt prints. Many with two in their currency print none."""
    cleaned = [_NO_MONEY.sub(" ", _repaired(row)) for row in rows]

    def count(pattern: str) -> int:
        return sum(bool(re.search(pattern, row)) for row in cleaned)

    cents, thousands = count(r"\d[.,]\d\d(?![\d.,])"), count(r"\d[.,]\d{3}\D{0,5}$")
    if exponent == 3 and thousands > cents:
        return 3
    return 2 if cents > (2 if exponent == 0 else thousands // 3) else 0


def split(row: str, decimals: int) -> tuple[str, tuple[Decimal, ...]]:
    """The row without its amounts, and the amounts."""
    rest = _repaired(row)
    masked = _NO_MONEY.sub(lambda found: "~" * len(found[0]), rest)
    found = list(_AMOUNTS[decimals].finditer(masked))
    for each in reversed(found):
        rest = f"{rest[: each.start()]}  {rest[each.end() :]}"
    return rest, tuple(_value(each, decimals) for each in found)


def guesses(rows: Sequence[str]) -> Iterator[list[str]]:
    """The rows again, with one price mended that may have been misread, and then with all."""
    mended = [_guessed(row) for row in rows]
    places = [place for place, row in enumerate(rows) if mended[place] != row]
    for place in places:
        yield [*rows[:place], mended[place], *rows[place + 1 :]]
    if len(places) > 1:
        yield mended


def _guessed(row: str) -> str:
    lettered = rf"(?<![A-Za-z])(?=\S{{0,4}}\d)[\w|]{{1,3}}[.,][\w|]{{2}}{_CLASS}"
    options = (
        re.sub(lettered, lambda found: found[0].translate(_DIGITS), row),
        *(re.sub(pattern, replacement, row, count=1) for pattern, replacement in _GUESSES),
    )
    known = len(split(row, 2)[1])
    return next((each for each in options if len(split(each, 2)[1]) > known), row)


def _repaired(row: str) -> str:
    for pattern, replacement in _REPAIRS:
        row = re.sub(pattern, replacement, row)
    return row


def _value(found: re.Match[str], decimals: int) -> Decimal:
    number = found["number"]
    fraction = re.search(r"[.,](\d{3})$" if decimals == 3 else r"[.,](\d\d?)$", number)
    value = Decimal(re.sub(r"\D", "", number)).scaleb(-len(fraction[1]) if fraction else 0)
    if decimals:
        value = round(value, decimals)
    before, after = found["before"] or "", found["after"] or ""
    is_negative = found["minus"] or "-" in before + after or before + after == "()"
    return -value if is_negative else value
