"""From pieces of text, each with its place, to the rows that were printed.

Paper curls and cameras tilt, so a price can lie level with the name above its own. Rows therefore
follow the slope of the text around them.
"""

import cmath
from dataclasses import dataclass
from statistics import median

GAP = "  "  # between the pieces of a row

_OFF_THE_ROW = 0.6  # in text heights


@dataclass(frozen=True)
class Piece:
    """A run of text, from the middle of its left edge to that of its right. A point is x + yj."""

    text: str
    start: complex
    end: complex
    height: float

    @property
    def middle(self) -> complex:
        return (self.start + self.end) / 2

    @property
    def length(self) -> float:
        return abs(self.end - self.start)


def rows(pieces: list[Piece]) -> list[str]:
    """From top to bottom."""
    if not pieces:
        return []
    slopes = {piece: _slope_near(piece, pieces) for piece in pieces}
    row_of = {piece: [piece] for piece in pieces}
    for left, right in _neighbours(slopes):
        ours, theirs = row_of[left], row_of[right]
        if ours is not theirs and not any(_overlap(a, b) for a in ours for b in theirs):
            ours.extend(theirs)
            row_of.update(dict.fromkeys(theirs, ours))
    centre = median(piece.middle.real for piece in pieces)

    def level(row: list[Piece]) -> float:
        return median(p.middle.imag + slopes[p] * (centre - p.middle.real) for p in row)

    found = sorted({id(row): row for row in row_of.values()}.values(), key=level)
    return [
        GAP.join(p.text.strip() for p in sorted(row, key=lambda p: p.start.real)) for row in found
    ]


def _slope_near(piece: Piece, pieces: list[Piece]) -> float:
    """Long and near pieces count most. A short one's own slope is mostly noise."""

    def weight(other: Piece) -> float:
        distance = abs(other.middle.imag - piece.middle.imag) / piece.height
        return (other.length / other.height) ** 2 / (1 + (distance / 3) ** 2)

    return sum(weight(p) * cmath.phase(p.end - p.start) for p in pieces) / sum(map(weight, pieces))


def _neighbours(slopes: dict[Piece, float]) -> list[tuple[Piece, Piece]]:
    """The pairs that could share a row, the surest first."""
    pairs = []
    for left in slopes:
        for right in slopes:
            if (run := right.middle.real - left.middle.real) <= 0:
                continue
            rise = run * (slopes[left] + slopes[right]) / 2
            height = (left.height + right.height) / 2
            miss = abs(right.middle.imag - left.middle.imag - rise) / height
            if miss < _OFF_THE_ROW:
                pairs.append((miss + 0.01 * run / height, left, right))
    return [(left, right) for _, left, right in sorted(pairs, key=lambda pair: pair[0])]


def _overlap(one: Piece, other: Piece) -> bool:
    """Whether one stands above the other."""
    shared = min(one.end.real, other.end.real) - max(one.start.real, other.start.real)
    return shared > min(1.2 * min(one.height, other.height), 0.6 * min(one.length, other.length))
