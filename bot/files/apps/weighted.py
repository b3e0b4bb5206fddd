"""What IHateMoney and Cospend share: one payer, a list of owers, and a weight for each member."""

from collections import Counter
from collections.abc import Iterable, Sequence

from bot.basics.errors import Refusal
from bot.basics.i18n import _
from bot.basics.text import clip, name_key
from bot.files import cells, source, table
from bot.files.source import Context, Row, checked_name
from bot.files.table import Header, Line
from bot.wording.layout import some

COLUMNS = ("what", "amount", "payer_name", "owers")
LIST_SEPARATOR = "\x00"  # joins owers that came as a JSON list, whose names may hold commas
_WEIGHT_SCALE = 10**6


def check_distinct(names: Iterable[str]) -> None:
    """Letter case does not tell people apart, so Ann beside ann would be merged unnoticed."""
    for name, count in Counter(map(name_key, names)).most_common(1):
        if count > 1:
            raise Refusal(_("{name} is named twice.", name=name))


def heads_bills(header: Header) -> bool:
    """Also if a column is missing, so that the refusal can name it."""
    has_own = header.has("payer_weight") or header.has("bill_type", "owers")
    return header.has(*COLUMNS) or (has_own and sum(map(header.has, COLUMNS)) >= 2)


def without_headings(lines: Sequence[Line], context: Context) -> list[Line]:
    """Someone may have typed a line such as "March bills" between the app's own."""
    table.remark_left_out([line for line in lines if line.is_heading], context)
    return [line for line in lines if not line.is_heading]


class Bills:
    def __init__(
        self, header: Header, lines: Sequence[Line], context: Context, weights: Iterable[str] = ()
    ) -> None:
        table.check_has(header, *COLUMNS, "date")
        self._header, self._context = header, context
        amounts = [line[header("amount")] for line in lines]
        weights = [*weights, *(line[header("payer_weight")] for line in lines)]
        self._numbers = cells.Amounts([*amounts, *weights], context, grouped=False)
        self._dates = cells.Dates((line[header("date")] for line in lines), context)
        self._names: dict[str, str] = {}
        self._weights: dict[str, int] = {}

    @property
    def people(self) -> list[str]:
        return list(self._names.values())

    def weigh(self, name: str, text: str) -> None:
        """Learn a member's weight. The first one given stands."""
        name = self._person(name)
        if text and name not in self._weights:
            weight = self._numbers.number(text, three_decimals=True) * _WEIGHT_SCALE
            if not 0 < weight < 10**12:
                raise Refusal(_('I can\'t read "{text}" as a share.', text=clip(text, 40)))
            self._weights[name] = round(weight)

    def weigh_payer(self, line: Line) -> None:
        table.check_width(line, self._header.width)
        if not (payer := line[self._header("payer_name")]):
            raise source.bad_field("payer_name")
        self.weigh(payer, line[self._header("payer_weight")])

    def row(self, line: Line, currency: str, note: str, *, repays: bool) -> Row:
        column = self._header
        day, total = (
            self._dates.day(line[column("date")]),
            self._numbers.minor(line[column("amount")], currency),
        )
        owers = self._owers(line[column("owers")])
        check_distinct(owers)
        weights = {name: self._weights.get(name, _WEIGHT_SCALE) for name in owers}
        payer = self._person(line[column("payer_name")])
        return source.bill(day, note, currency, total, payer, weights, repays=repays)

    def remark_on_weights(self) -> None:
        if unknown := [name for name in self.people if name not in self._weights]:
            self._context.remarks.append(
                _("The file gives no weight for {names}, so I used 1.", names=some(unknown))
            )

    def _owers(self, text: str) -> list[str]:
        """A comma parts names, unless the pieces on its two sides make a name already known."""
        if LIST_SEPARATOR in text:
            return [self._person(name) for name in text.split(LIST_SEPARATOR) if name.strip()]
        pieces, names = [piece for piece in text.split(",") if piece.strip()], []
        while pieces:
            count = next((n for n in (3, 2) if name_key(",".join(pieces[:n])) in self._names), 1)
            names.append(self._person(",".join(pieces[:count])))
            del pieces[:count]
        return names

    def _person(self, name: str) -> str:
        name = checked_name(table.unguarded(name.strip()))
        return self._names.setdefault(name_key(name), name)
