"""Gathering the numbers of a line, with their signs, scales and currencies, into figures.

Each phrase gets one letter of a *shape*, so that patterns can be written over that: N a number,
S a number in words, C a currency, k a scale after digits and K one without, x a times sign,
D "counts double", u a unit, w any other word.
"""

import re
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction

from bot.basics import currencies
from bot.grammar.engine import lexicon, numbers
from bot.grammar.engine.lexicon import SCALES, Sense
from bot.grammar.engine.line import Line
from bot.grammar.engine.phrases import Figure, Form, Phrase, quoted

_GLUED_SCALES = {"к": Fraction(1000)}  # apart from its number, it is a preposition
_NUMBER = r"(?:C\.? ?-?)?N(?! ?%|:N)(?: ?k(?:\.(?= ?[CwS]))?)?(?:[.,]--?)?(?: ?C(?!\.?N)\.?)?"
_TERM = rf"(?:{_NUMBER}|\(-?{_NUMBER}(?: ?[-+x/] ?{_NUMBER})+\))"
_PATTERNS = [
    (Form.INERT, r"N(?::N)+[uw]?|N(?:[-/]N){2,}|N-?u(?!N)|[uw]-?N(?:[uw]N?)*(?! ?[Ck%])"),
    (Form.PERCENT, r"N ?%"),
    (Form.GARBLED, r"N(?:[w_]|xx|\(N\))(?:[-+]?N|w)*"),
    (Form.AMOUNT, r"NCN"),
    (Form.TIMES, r"Nx(?! ?C?[N(])|xN(?! ?C|w)|D"),
    (Form.AMOUNT, rf"-?{_TERM}(?:(?:[-+x/]|[+x] | [+x] | x){_TERM}(?![uw]))*"),
    (Form.SPELT, r"[SK](?:(?:[ -]| & )[SK])*(?: C)?"),
]
_ANY_FIGURE = re.compile("|".join(f"({pattern})" for _form, pattern in _PATTERNS))
# What follows an amount in these ways may go on with it, or may start the note.
_DOUBTFUL_SUM = re.compile(rf"(?: [-/] | [-+/]){_NUMBER}")
_DOUBTFUL_GROUPS = re.compile(r"(?: N(?![-/:uw%])){1,5}(?: ?k)?(?: ?C\.?)?")
_DOUBTFUL_CENTS = re.compile(r"[.,]? N(?![-/:uw%x])(?: k)?(?: ?C)?")


class _Shape:
    def __init__(self, line: Line, phrases: Sequence[Phrase]) -> None:
        self.text, self._phrases = "", dict[int, Phrase]()
        for phrase in phrases:
            self.text += "" if phrase.glued else " "
            self._phrases[len(self.text)] = phrase
            self.text += _letter(line, phrase)

    def between(self, start: int, stop: int) -> list[Phrase]:
        return [self._phrases[at] for at in range(start, stop) if at in self._phrases]


def gathered(line: Line, phrases: Sequence[Phrase]) -> list[Phrase]:
    shape, found, at = _Shape(line, phrases), [], 0
    while at < len(shape.text):
        form, stop = _match(shape.text, at)
        parts = shape.between(at, stop)
        if form is Form.AMOUNT:
            more, stop = _amount(line, shape, at, stop)
            found += more
        else:
            found += [_figure(line, form, parts)] if form else parts
        at = stop
    return found


def _match(shape: str, at: int) -> tuple[Form | None, int]:
    if shape[at] == "-" and shape[at - 1] not in " =(":
        return None, at + 1  # a dash, and no minus
    found = _ANY_FIGURE.match(shape, at)
    return (
        (_PATTERNS[found.lastindex - 1][0], found.end())
        if found and found.lastindex
        else (None, at + 1)
    )


def _letter(line: Line, phrase: Phrase) -> str:
    text = numbers.normalised(phrase.text)
    if phrase.name and not (phrase.glued and phrase.before.key[-1:].isdecimal()):
        return "@"
    if phrase.key[-1:].isdecimal() and len(phrase.words) == 1 and text[0] not in "#№@hw":
        return "N" if re.fullmatch(r"(?!\d\d?\.\d\d?\.\d{4}$)[\d.,']+", text) else "?"
    if phrase.currency and phrase.currency.meant(*line.usual_currencies):
        return "C"
    if _scale(phrase):
        follows_digits = phrase.before.key[-1:].isdecimal()
        return "k" if follows_digits or len(phrase.key) < 3 or phrase.means(Sense.CENT) else "K"
    if phrase.means(Sense.DOUBLE):
        return "D"
    if phrase.means(Sense.TIMES):
        return "x"
    in_proper_name = phrase.is_capitalised and phrase.before.is_capitalised
    if lexicon.number(phrase.key, line.language) and not (in_proper_name or phrase.is_plain_word):
        return "S"
    if phrase.key[:1].isalnum():
        return _letter_of_word(phrase)
    return text if len(text) == 1 and text in "-+/()%:.,=_" else "?"


def _letter_of_word(phrase: Phrase) -> str:
    """A word that we know stays a word where it touches a number, as in 20pp and 60pizza."""
    if phrase.means(Sense.AND) and not phrase.after.glued:
        return "&"
    if phrase.means(Sense.PERCENT):
        return "%"
    if phrase.means(Sense.UNIT):
        return "u"
    may_scale = phrase.means(Sense.MAYBE_THOUSAND, Sense.MAYBE_MILLION) or phrase.currency
    known = phrase.means(Sense.EACH, Sense.THING) or (may_scale and phrase.glued)
    return "?" if known else "w"


def _scale(phrase: Phrase) -> Fraction | None:
    scale = next((scale for sense, scale in SCALES.items() if phrase.means(sense)), None)
    return scale or (_GLUED_SCALES.get(phrase.key) if phrase.glued else None)


def _amount(line: Line, shape: _Shape, start: int, stop: int) -> tuple[list[Phrase], int]:
    """The figure that starts here, and where it ends.

    `1 234` may be one number or two, so this can ask, and can return both.
    """
    head = shape.between(start, stop)
    if shape.text[start:stop] == "NCN":
        return [_with_cents(line, head[:2], head[2:])], stop
    first = _figure(line, Form.AMOUNT, head)
    for pattern in (_DOUBTFUL_SUM, _DOUBTFUL_GROUPS, _DOUBTFUL_CENTS):
        more = pattern.match(shape.text, stop)
        tail = shape.between(stop, more.end()) if more else []
        if more and (whole := _continued(line, pattern, head, tail)):
            choice = _which(line, pattern, first, whole, tail)
            if choice == "long":
                return [whole], more.end()
            if choice == "short":
                return [first, _figure(line, Form.INERT, tail)], more.end()
            return [first if choice == "apart" else _figure(line, Form.INERT, head)], stop
    return [first], stop


def _continued(
    line: Line, pattern: re.Pattern[str], head: list[Phrase], tail: list[Phrase]
) -> Phrase | None:
    """The two as one figure, if their digits allow it."""
    if pattern is _DOUBTFUL_SUM:
        return _figure(line, Form.AMOUNT, head + tail)
    left, right = ("'".join(_tokens(parts)) for parts in (head, tail))
    if pattern is _DOUBTFUL_CENTS:
        fits = left.isdecimal() and re.fullmatch(r"\d\d", right) and not any(map(_scale, head))
        return _with_cents(line, head, tail) if fits else None
    ends_in_digit = head[-1].key[-1].isdecimal()
    if not (
        ends_in_digit and re.fullmatch(r"(-')?\d{1,3}('\d{3})+([.,]\d\d?)?", f"{left}'{right}")
    ):
        return None
    sign = ("-",) if left.startswith("-") else ()
    return _figure(line, Form.AMOUNT, head + tail, (*sign, f"{left}'{right}".lstrip("-'")))


def _which(
    line: Line, pattern: re.Pattern[str], first: Phrase, whole: Phrase, tail: list[Phrase]
) -> str:
    """Whether two numbers are one (`long`), or the first alone is the amount, or the last."""
    key, text = f"amount {quoted(whole)}", quoted(whole)
    rest = quoted(*tail).lstrip(".,")
    labels = {"long": text, "short": first.text, "apart": f"{first.text} · {rest}", "last": rest}
    is_decided = key in line.command.meaning.choices
    if pattern is _DOUBTFUL_CENTS:
        if any(map(_scale, tail)):
            return "long"
        if not is_decided and _is_a_part(tail[-1]):
            return "apart"
        return line.choose(key, ["long", "apart"], text, labels)
    if pattern is _DOUBTFUL_GROUPS and not is_decided and _are_thousands(line, first, whole, tail):
        return "long"
    # Where the second number leads into the note, it is not the amount.
    last = ["last"] if first.before.is_word and not first.before.name else []
    return line.choose(key, ["long", "short", *last], text, labels)


def _is_a_part(number: Phrase) -> bool:
    """As the 40 of `130, 40 of it is mine`."""
    runs = (number.after.key, f"{number.after.key} {number.after.after.key}")
    return any(lexicon.is_listed("remarks", key, "of_it", "is") for key in runs)


def _are_thousands(line: Line, first: Phrase, whole: Phrase, tail: list[Phrase]) -> bool:
    """Whether the space of `5 600` surely groups digits."""
    assert whole.figure is not None
    named, after = whole.figure.currency, tail[-1].after
    currency = named or line.currency
    if tail[0].key == "000" or not line.group.exponent(currency):
        return True
    if first.before.means(Sense.LABEL, Sense.FOR):
        return False
    # In `30 108 Shop` the 108 may start a name. But nothing in a shop costs two roubles.
    is_too_little = int(first.size) < currencies.round_step(currency)
    may_be_name = after.is_capitalised and not (after.name or is_too_little)
    is_usual = " " in lexicon.group_marks(line.language, currency) and not (
        after.means(Sense.UNIT, Sense.PEOPLE) or may_be_name
    )
    is_plausible = currencies.is_plausible(whole.size, currency)
    return len(first.text) < 3 and (bool(named) or (is_usual and is_plausible))


def _with_cents(line: Line, head: list[Phrase], tail: list[Phrase]) -> Phrase:
    (whole,), (cents,) = _tokens(head), _tokens(tail)
    phrase = _figure(line, Form.AMOUNT, head + tail, (f"{whole}.{cents}",))
    assert phrase.figure is not None
    form = Form.AMOUNT if len(cents) == 2 and whole.isdecimal() else Form.GARBLED
    phrase.figure = replace(phrase.figure, form=form, scale=Fraction(1))
    return phrase


def _figure(line: Line, form: Form, parts: list[Phrase], tokens: Sequence[str] = ()) -> Phrase:
    words = tuple(word for part in parts for word in part.words)
    phrase = Phrase(words, lexicon.key_of(word.text for word in words))
    phrase.was_note, phrase.before = all(part.was_note for part in parts), parts[0].before
    # Of "$20 CAD", the code says more than the sign.
    named = sorted((part.currency for part in parts if part.currency), key=lambda c: len(c.codes))
    currency = named[0].meant(*line.usual_currencies) if named else None
    if form is Form.AMOUNT and any(currency not in each.codes for each in named):
        form = Form.GARBLED
    if form is Form.SPELT:
        phrase.figure = Figure(form, ("1",), currency, _spelt(line, parts))
        return phrase
    tokens, scales = tokens or _tokens(parts), list(filter(None, map(_scale, parts)))
    if form is Form.TIMES:
        tokens = [token for token in tokens if token != "*"] or ["2"]
    elif scales and set(tokens[1:]) & set("+-"):
        tokens, scales = _tokens(parts, scaled=True), []
    phrase.figure = Figure(form, tuple(tokens), currency, scales[0] if scales else Fraction(1))
    return phrase


def _tokens(parts: Sequence[Phrase], *, scaled: bool = False) -> list[str]:
    """The numbers and operators. The dash of `10,-` is none."""
    tokens: list[str] = []
    for part in parts:
        text = numbers.normalised(part.text)
        if part.means(Sense.TIMES):
            tokens.append("*")
        elif scaled and (scale := _scale(part)):
            tokens += ["*", str(scale.numerator), "/", str(scale.denominator)]
        elif text[-1].isdecimal() or (text in "+-/()" and not _ends_price(part)):
            tokens.append(text)
    return tokens


def _ends_price(dash: Phrase) -> bool:
    return dash.glued and (dash.before.key in (",", ".") or dash.before.key == dash.key == "-")


def _spelt(line: Line, parts: Sequence[Phrase]) -> Fraction:
    """The value of a number in words. `twelve fifty` is 12.50, and `a hundred fifty` is 150."""
    total = group = Fraction(0)
    unit = Fraction(1)
    for part in parts:
        value = lexicon.number(part.key, line.language) or Fraction(0)
        if scale := _scale(part):
            total, group = total + (group or 1) * scale, Fraction(0)
        elif value == 100 and 0 < group < 100:
            group *= 100
        else:
            unit = Fraction(1, 100) if value >= 10 and group % 100 else unit
            group += value * unit
    return total + group
