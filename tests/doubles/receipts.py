"""Receipts that the tests draw for themselves."""

import io
from pathlib import Path

import matplotlib
import segno
from PIL import Image, ImageDraw, ImageFont

FONT = Path(matplotlib.get_data_path(), "fonts", "ttf", "DejaVuSansMono.ttf")
SIZE, LEADING, MARGIN = 22, 32, 30

LUNA = (
    "Trattoria Luna",
    "23.03.2026 20:15",
    "",
    "Pizza  12,00",
    "Salad  9,00",
    "Subtotal  21,00",
    "Service  2,10",
    "TOTAL EUR  23,10",
)


def drawn(lines, *, code=None, turn=0, exif=None):
    """A JPEG of the lines. What follows a line's last two spaces is set flush right.

    `code` is the text of a QR code below them, and `turn` is in degrees, anticlockwise.
    """
    font = ImageFont.truetype(FONT, SIZE)
    width = max(420, *(round(font.getlength(line)) + 2 * MARGIN for line in lines))
    bottom = MARGIN + LEADING * len(lines)
    stamp = _qr(code) if code else Image.new("L", (0, 0))
    paper = Image.new("L", (width, bottom + stamp.height + MARGIN), "white")
    paper.paste(stamp, (MARGIN, bottom))
    pen = ImageDraw.Draw(paper)
    for number, line in enumerate(lines):
        left, right = line.rsplit("  ", 1) if "  " in line else (line, "")
        top = MARGIN + LEADING * number
        pen.text((MARGIN, top), left, font=font)
        pen.text((width - MARGIN, top), right, font=font, anchor="ra")
    photo = paper.rotate(turn, Image.Resampling.BICUBIC, expand=True, fillcolor="grey")
    return saved(photo, "JPEG", quality=85, exif=exif or b"")


def saved(picture, kind="PNG", **options):
    file = io.BytesIO()
    picture.save(file, kind, **options)
    return file.getvalue()


def _qr(text):
    file = io.BytesIO()
    segno.make_qr(text).save(file, "png", scale=4)
    return Image.open(file).convert("L")
