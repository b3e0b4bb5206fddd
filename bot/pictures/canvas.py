"""A figure as wide as a phone, and text that it can draw in any script."""

import io
import logging
import unicodedata
from functools import cache

import matplotlib
from anyascii import anyascii
from matplotlib import font_manager, ft2font
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from bot.pictures.contents import SettlingChart, SpendingChart

WIDTH_INCHES = 4.5
DPI = 200
BLUE, ORANGE, INK, GREY = "#2a6fb0", "#e08a2e", "#1c1c1c", "#6b6b6b"

_FALLBACKS = ("Noto Sans", "WenQuanYi", "PingFang", "Hiragino Sans", "Microsoft YaHei", "Malgun")

# It warns of every fallback font that has no bold face.
logging.getLogger("matplotlib.font_manager").setLevel(logging.ERROR)


def panels(
    chart: SpendingChart | SettlingChart, heights: dict[str, float]
) -> tuple[Figure, list[Axes]]:
    """Titled panels, one above another, of about these heights in inches."""
    matplotlib.rcParams.update(
        {
            "font.family": _fonts_for(repr(chart)),
            "font.size": 10,
            "text.parse_math": False,
            "text.color": INK,
        }
    )
    size = WIDTH_INCHES, sum(heights.values()) + 0.5 * len(heights) + 0.4
    figure = Figure(size, DPI, layout="constrained")
    figure.suptitle(drawable(chart.title, 60), fontsize=12, fontweight="bold")
    ratios = [height + 0.5 for height in heights.values()]
    axes = []
    for name, part in zip(
        heights,
        figure.subfigures(len(heights), height_ratios=ratios, squeeze=False).flat,
        strict=True,
    ):
        part.suptitle(drawable(name, 60), x=0.02, ha="left", fontsize=11, fontweight="bold")
        axes.append(part.subplots())
        axes[-1].spines[:].set_visible(False)
        axes[-1].tick_params(length=0)
    return figure, axes


def png(figure: Figure) -> bytes:
    image = io.BytesIO()
    figure.savefig(image, format="png")
    return image.getvalue()


def drawable(text: str, width: int = 16) -> str:
    """Cut to a width in Latin letters. Letters that no installed font has are spelt in Latin."""
    known = _characters()
    spelt = "".join(c if ord(c) in known else _in_latin(c) for c in text).strip() or "?"
    for index, letter in enumerate(spelt):
        width -= 2 if unicodedata.east_asian_width(letter) in "WF" else 1
        if width < 0:
            return spelt[: index - 1].rstrip() + "…"
    return spelt


def _in_latin(letter: str) -> str:
    return anyascii(letter) if unicodedata.category(letter)[0] in "LMN" else ""


def _fonts_for(text: str) -> list[str]:
    """Only those that are needed: each one more slows every label down."""
    missing, needed = set(map(ord, text)), []
    for name, characters in _fonts().items():
        if not missing.isdisjoint(characters):
            needed.append(name)
            missing -= characters
    return needed


@cache
def _fonts() -> dict[str, set[int]]:
    """The characters of matplotlib's own font, and of installed ones that add scripts to it."""
    files = {"DejaVu Sans": str(font_manager.findfont("DejaVu Sans"))}
    for font in sorted(font_manager.fontManager.ttflist, key=lambda font: font.name):
        if font.name.startswith(_FALLBACKS) and font.style == "normal" and font.weight == 400:
            files.setdefault(font.name, font.fname)
    return {name: set(ft2font.FT2Font(file).get_charmap()) for name, file in files.items()}


@cache
def _characters() -> set[int]:
    return set().union(*_fonts().values())
