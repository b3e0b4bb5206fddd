"""The way in for the process that draws. Only that process pays for importing matplotlib."""

from bot.pictures.contents import SettlingChart, SpendingChart


def draw(chart: SpendingChart | SettlingChart) -> bytes:
    from bot.pictures import settling, spending

    return spending.draw(chart) if isinstance(chart, SpendingChart) else settling.draw(chart)
