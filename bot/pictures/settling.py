"""The picture of /settle: the web of debts, and below it the few payments that replace it."""

import math

from matplotlib.axes import Axes
from matplotlib.patches import FancyArrowPatch

from bot.pictures import canvas
from bot.pictures.canvas import BLUE, INK, ORANGE, drawable
from bot.pictures.contents import Arrow, SettlingChart

LABELLED_ARROWS = 6
LEVEL_NAMES = 12  # more names than this stand along the radii


def draw(chart: SettlingChart) -> bytes:
    before, after = chart.headings
    height = 2.6 if len(chart.names) <= LEVEL_NAMES else 4.2
    figure, axes = canvas.panels(chart, {before: height, after: 0.3 * len(chart.after)})
    _web(axes[0], chart.names, chart.before)
    _list(axes[1], chart.names, chart.after)
    return canvas.png(figure)


def _web(axes: Axes, names: dict[int, str], debts: list[Arrow]) -> None:
    turn = {member: math.pi / 2 - 2 * math.pi * i / len(names) for i, member in enumerate(names)}
    spots = {member: (math.cos(angle), math.sin(angle)) for member, angle in turn.items()}
    largest = max((debt.amount for debt in debts), default=1)
    for debt in debts:
        start, end = spots[debt.payer], spots[debt.payee]
        width, alpha = 0.4 + 2 * debt.amount / largest, max(0.25, 1 - len(debts) / 150)
        style = {"arrowstyle": "-|>", "mutation_scale": 11, "shrinkA": 5, "shrinkB": 5}
        axes.add_patch(FancyArrowPatch(start, end, color=ORANGE, lw=width, alpha=alpha, **style))  # type: ignore[arg-type]
        if len(debts) <= LABELLED_ARROWS:
            x, y = (0.62 * a + 0.38 * b for a, b in zip(start, end, strict=True))
            box = {"facecolor": "white", "edgecolor": "none", "pad": 1}
            axes.text(x, y, drawable(debt.text, 30), ha="center", va="center", fontsize=9, bbox=box)
    for member, (x, y) in spots.items():
        axes.plot(x, y, "o", color=INK, markersize=4)
        _name(axes, drawable(names[member], 13), x, y, radial=len(names) > LEVEL_NAMES)
    reach = 1.3 if len(names) <= LEVEL_NAMES else 1.75
    axes.set(
        xlim=(-2.1, 2.1) if reach < 1.5 else (-reach, reach), ylim=(-reach, reach), aspect="equal"
    )
    axes.set_axis_off()


def _name(axes: Axes, name: str, x: float, y: float, *, radial: bool) -> None:
    if radial:
        angle = math.degrees(math.atan2(y, x)) + (180 if x < 0 else 0)
        side = "right" if x < 0 else "left"
        axes.text(
            1.06 * x,
            1.06 * y,
            name,
            ha=side,
            va="center",
            rotation=angle,
            rotation_mode="anchor",
            fontsize=8,
        )
    else:
        side = "center" if abs(x) < 0.1 else "right" if x < 0 else "left"
        axes.text(1.1 * x, 1.16 * y, name, ha=side, va="center")


def _list(axes: Axes, names: dict[int, str], payments: list[Arrow]) -> None:
    for row, payment in enumerate(payments):
        axes.text(0.32, row, drawable(names[payment.payer]), ha="right", va="center")
        axes.text(0.68, row, drawable(names[payment.payee]), ha="left", va="center")
        ends = (0.33, row + 0.18), (0.67, row + 0.18)
        axes.add_patch(
            FancyArrowPatch(*ends, arrowstyle="-|>", mutation_scale=11, color=BLUE, lw=1.3)
        )
        axes.text(0.5, row + 0.1, drawable(payment.text, 30), ha="center", va="bottom", fontsize=9)
    axes.set(xlim=(0, 1), ylim=(len(payments) - 0.5, -0.6))
    axes.set_axis_off()
