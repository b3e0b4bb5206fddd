import pytest

from bot.receipts.layout import Piece, rows


@pytest.mark.parametrize(
    "slopes", [(0, 0, 0), (0.1, 0.1, 0.1), (-0.1, -0.1, -0.1), (0.09, 0.1, 0.11)]
)
def test_a_price_stays_with_its_name_though_it_lies_level_with_another(slopes):
    pieces = []
    for number, slope in enumerate(slopes):
        start, step = 30j * number, 1 + slope * 1j
        pieces.append(Piece(f"{number}.00", start + 320 * step, start + 360 * step, 24))
        pieces.append(Piece(f"Thing {number}", start, start + 150 * step, 24))
    assert rows(pieces[::-1]) == ["Thing 0  0.00", "Thing 1  1.00", "Thing 2  2.00"]


def test_a_tall_price_does_not_join_two_rows():
    pieces = [Piece("Tax", 0, 90, 20), Piece("Total", 20j, 90 + 20j, 20)]
    assert rows([*pieces, Piece("5.00", 200 + 14j, 280 + 14j, 44)]) == ["Tax", "Total  5.00"]
