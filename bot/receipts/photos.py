"""From a file's bytes to a grey picture of bounded size, and the QR codes on it."""

import io
import math
import warnings

import zxingcpp
from PIL import Image, ImageOps

from bot.conversation.receipt import MAX_PIXELS, Flaw, UnreadableError

# Pillow knows dozens more, and hands some of them to other programs.
_FORMATS = ("JPEG", "PNG", "WEBP", "GIF", "BMP", "TIFF")
_KEPT_PIXELS = 5_000_000
_LONGEST_SIDE = 8000
_SHORTEST_SIDE = 32
_MAX_CODES = 8


def opened(content: bytes) -> Image.Image:
    try:
        with warnings.catch_warnings(action="ignore"):  # of bad metadata, and of many pixels
            photo = _decoded(content)
    except Image.DecompressionBombError:
        raise UnreadableError(Flaw.TOO_LARGE) from None
    except (UnreadableError, MemoryError):
        raise
    except Exception:  # each decoder has its own ways to fail
        raise UnreadableError(Flaw.NOT_AN_IMAGE) from None
    if min(photo.size) < _SHORTEST_SIDE:
        raise UnreadableError(Flaw.NO_RECEIPT)
    return photo


def codes(photo: Image.Image) -> list[str]:
    """The text of each QR code. One that is printed small may be found only when enlarged."""
    for factor in (1, 2, 3):
        if factor**2 * photo.width * photo.height > 2 * _KEPT_PIXELS:
            break
        enlarged = _scaled(photo, factor)
        if found := zxingcpp.read_barcodes(enlarged, zxingcpp.barcode_formats_from_str("QRCode")):
            return [each.text for each in found[:_MAX_CODES]]
    return []


def _scaled(photo: Image.Image, factor: float) -> Image.Image:
    width, height = (max(1, round(side * factor)) for side in photo.size)
    return photo.resize((width, height), Image.Resampling.BICUBIC)


def _decoded(content: bytes) -> Image.Image:
    photo: Image.Image = Image.open(io.BytesIO(content), formats=_FORMATS)
    if photo.width * photo.height > MAX_PIXELS:
        raise UnreadableError(Flaw.TOO_LARGE)
    shrink = _shrink(photo)
    photo.draft("L", (math.ceil(photo.width * shrink), math.ceil(photo.height * shrink)))
    photo = _grey(photo)
    return ImageOps.exif_transpose(_scaled(photo, _shrink(photo)))


def _shrink(photo: Image.Image) -> float:
    by_area = math.sqrt(_KEPT_PIXELS / (photo.width * photo.height))
    return min(1, by_area, _LONGEST_SIDE / max(photo.size))


def _grey(photo: Image.Image) -> Image.Image:
    if photo.mode.startswith("I;16"):  # converting would clip it to white
        photo = photo.point(lambda value: value / 256)
    if "transparency" in photo.info:
        photo = photo.convert("RGBA")
    grey = photo.convert("L")
    if "A" in photo.getbands():  # what is transparent is paper, whatever colour it holds
        grey.paste(255, mask=ImageOps.invert(photo.getchannel("A")))
    return grey
