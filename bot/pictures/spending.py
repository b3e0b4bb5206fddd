"""The chart of /stats."""

from collections.abc import Sequence

from matplotlib.axes import Axes

from bot.pictures import canvas
from bot.pictures.canvas import BLUE, GREY, ORANGE, drawable
from bot.pictures.contents import Bar, SpendingChart


def draw(chart: SpendingChart) -> bytes:
    people, time, tags = chart.headings
    heights = {people: 0.36 * len(chart.paid) + 0.2, time: 1.4}
    if chart.tags:
        heights[tags] = 0.26 * len(chart.tags)
    figure, axes = canvas.panels(chart, heights)
    _rows(axes[0], [(chart.paid, BLUE), (chart.spent, ORANGE)])
    axes[0].legend(
        chart.legend, loc="lower left", bbox_to_anchor=(0, 1), ncols=2, frameon=False, borderpad=0
    )
    _columns(axes[1], chart.over_time)
    if chart.tags:
        _rows(axes[2], [(chart.tags, ORANGE)])
    return canvas.png(figure)


def _rows(axes: Axes, series: Sequence[tuple[list[Bar], str]]) -> None:
    """Each bar carries its own figure, so there is no scale to read off."""
    thickness, labels = 0.8 / len(series), [drawable(bar.label) for bar in series[0][0]]
    for index, (bars, colour) in enumerate(series):
        places = [row - 0.4 + thickness * (index + 0.5) for row in range(len(bars))]
        drawn = axes.barh(places, [max(bar.amount, 0) for bar in bars], thickness, color=colour)
        axes.bar_label(drawn, [drawable(bar.text, 30) for bar in bars], padding=3, fontsize=9)
    longest = max(bar.amount for bars, _ in series for bar in bars)
    axes.set(xticks=[], xlim=(0, 1.4 * max(longest, 1)), ylim=(len(labels) - 0.5, -0.5))
    axes.set_yticks(range(len(labels)), labels)


def _columns(axes: Axes, bars: list[Bar]) -> None:
    drawn = axes.bar(range(len(bars)), [bar.amount for bar in bars], color=ORANGE)
    peak = max(bars, key=lambda bar: bar.amount)
    texts = [
        drawable(bar.text, 30) if bar is peak or (len(bars) <= 4 and bar.amount) else ""
        for bar in bars
    ]
    axes.bar_label(drawn, texts, padding=2, fontsize=9)
    ticks = range(0, len(bars), -(-len(bars) // 4))
    axes.set_xticks(ticks, [drawable(bars[tick].label) for tick in ticks], fontsize=9)
    axes.axhline(0, color=GREY, linewidth=0.8)
    axes.set(
        yticks=[], xlim=(min(-0.8, len(bars) / 2 - 2), max(len(bars) - 0.2, len(bars) / 2 + 1))
    )
    axes.margins(y=0.2)
