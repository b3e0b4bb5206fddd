"""Numbers and sums as people write them, with either a decimal point or a decimal comma."""

import ast
import operator
import re
import unicodedata
from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import lru_cache

MARKS = (".", ",")
MAX_LENGTH = 100

# Every unmistakable way to group digits becomes an apostrophe.
_PLAIN = str.maketrans("’‘ʼ٬ \u00a0\u2009\u202f٫．，−–—－×·÷＋", "''''''''..,----**/+")
_PATTERNS = {
    mark: re.compile(
        rf"(\d*|[1-9]\d{{0,2}}([{group}'])(?:\d{{3}}\2)*\d{{3}}"
        rf"|[1-9]\d?(?:,\d\d)+,\d{{3}})"  # India: 1,23,456
        rf"(?:[{mark}](\d+))?"
    )
    for mark, group in (MARKS, MARKS[::-1])
}
_OPERATIONS: dict[type[ast.operator], Callable[[Fraction, Fraction], Fraction]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
}


@lru_cache(4096)
def normalised(text: str) -> str:
    """With ASCII digits and signs. Not NFKC, which would read 10² as 102."""
    return re.sub(r"\d", lambda digit: str(unicodedata.decimal(digit[0])), text).translate(_PLAIN)


def readings(text: str) -> dict[str, Fraction]:
    """The value of an unsigned, normalised number under each decimal mark that can explain it."""
    found = {}
    for mark, pattern in _PATTERNS.items():
        if 0 < len(text) <= MAX_LENGTH and (match := pattern.fullmatch(text)):
            whole, decimals = re.sub(r"\D", "", match[1]), match[3] or ""
            found[mark] = Fraction(int(whole + decimals), 10 ** len(decimals))
    return found


def evaluate(tokens: Sequence[str], mark: str) -> Fraction:
    """The value of numbers, brackets and + - * /. Raises ValueError for anything else."""
    values: list[Fraction] = []
    shape = []
    for token in tokens:
        if token in tuple("+-*/()"):
            shape.append(token)
            continue
        found = readings(token)
        # In a sum, a leading zero gives away a date such as 12/05.
        if not found or (len(tokens) > 2 and re.match(r"0\d", token)):
            raise ValueError("not a number")
        shape.append(f"n{len(values)}")
        values.append(found.get(mark, next(iter(found.values()))))
    if shape == ["n0"]:
        return values[0]
    try:
        return _value(ast.parse(" ".join(shape), mode="eval").body, values)
    except (SyntaxError, ZeroDivisionError):
        raise ValueError("not a sum") from None


def _value(node: ast.expr, values: list[Fraction]) -> Fraction:
    match node:
        case ast.Name(name):
            return values[int(name[1:])]
        case ast.UnaryOp(ast.USub(), ast.Name() | ast.BinOp() as operand):
            return -_value(operand, values)
        case ast.UnaryOp(ast.UAdd(), ast.Name() as operand):
            return _value(operand, values)
        case ast.BinOp(left, operation, right) if type(operation) in _OPERATIONS:
            return _OPERATIONS[type(operation)](_value(left, values), _value(right, values))
    raise ValueError("not a sum")
