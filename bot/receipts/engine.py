"""The pieces of text on a photo, by rapidocr, whichever way up the photo is."""

import cmath
import math
from collections.abc import Sequence
from pathlib import Path
from statistics import fmean, median

import numpy as np
import rapidocr
from PIL import Image

from bot.receipts.layout import Piece

# A box's corners, clockwise from the top left of its text. A point is x + yj.
Box = tuple[complex, complex, complex, complex]

_MODELS = Path(rapidocr.__file__).with_name("models")
OFFLINE = {
    "Global.log_level": "critical",
    "EngineConfig.onnxruntime.intra_op_num_threads": 1,  # the other cores are the bot's
    # Without a path, rapidocr downloads a model that it finds missing or changed.
    "Det.model_path": str(_MODELS / "PP-OCRv6_det_small.onnx"),
    "Cls.model_path": str(_MODELS / "ch_ppocr_mobile_v2.0_cls_mobile.onnx"),
    "Rec.model_path": str(_MODELS / "PP-OCRv6_rec_small.onnx"),
}
_SETTINGS = OFFLINE | {
    "Global.use_preprocess_img": False,
    "Global.use_vertical_padding": False,
    # By default it enlarges the short side, which takes a gigabyte for a narrow strip.
    "Det.limit_type": "max",
    "Det.limit_side_len": 10_000,
    # By default it pads each piece to 320 px or to its batch's widest, and reads the padding too.
    "Rec.rec_img_shape": [3, 48, 64],
    "Rec.rec_batch_num": 1,
}
_DETECTED_PIXELS = 900_000  # the detector's time and memory grow with this
_MAX_PIECES = 500
_LONGEST_PIECE = 60  # in its own heights
_LEAST_CONFIDENCE = 0.5
_SMALL_PRINT = 19  # the height of a row, in the detector's pixels
_ROW = 40  # one that it sees well
_MAX_STACKS = 6
_SAMPLE = 12  # pieces
_CLEAR_LEAD = 0.4
_SLANT = math.radians(12)  # beyond this, the detector merges neighbouring rows


def pieces(photo: Image.Image) -> list[Piece]:
    ocr = rapidocr.RapidOCR(params=_SETTINGS)
    boxes = _detected(ocr, photo, _scale(photo), _scale(photo))
    if abs(slant := _slant(boxes)) > _SLANT or _is_far(photo, boxes):
        photo = _levelled(photo, boxes, slant)
        boxes = _detected(ocr, photo, _scale(photo), _scale(photo))
    if not boxes:
        return []
    boxes = _unstacked(ocr, photo, boxes)
    if _is_upside_down(ocr, photo, boxes):
        photo = photo.rotate(180)
        boxes = [_turned(box, complex(*photo.size)) for box in boxes]
    return [
        Piece(text, (box[0] + box[3]) / 2, (box[1] + box[2]) / 2, _height(box))
        for box, (text, confidence) in zip(boxes, _recognised(ocr, photo, boxes), strict=True)
        if confidence >= _LEAST_CONFIDENCE and text.strip()
    ]


def _detected(ocr: rapidocr.RapidOCR, photo: Image.Image, across: float, down: float) -> list[Box]:
    """The boxes that the detector sees when the photo is stretched by these factors."""
    size = max(32, round(photo.width * across)), max(32, round(photo.height * down))
    stretched = _pixels(photo.resize(size, Image.Resampling.BICUBIC))
    found = ocr(stretched, use_det=True, use_cls=False, use_rec=False)
    corners = [] if found.boxes is None else found.boxes / size * photo.size
    boxes = [(complex(*a), complex(*b), complex(*c), complex(*d)) for a, b, c, d in corners]
    return [box for box in boxes if _width(box) < _LONGEST_PIECE * _height(box)][:_MAX_PIECES]


def _unstacked(ocr: rapidocr.RapidOCR, photo: Image.Image, boxes: list[Box]) -> list[Box]:
    """A tight column of prices passes for one upright line, until it is pulled wider."""
    row = median(map(_height, boxes))
    stacks = [b for b in boxes if _height(b) > 2 * row and 1.3 * row < _width(b) < 5 * row]
    for stack in stacks[:_MAX_STACKS]:
        left, top, right, bottom = map(round, _bounds(stack, row / 4))
        down = _ROW / row
        found = _detected(ocr, photo.crop((left, top, right, bottom)), 2 * down, down)
        if len(found) > 1:
            boxes = [box for box in boxes if box != stack]
            at = complex(left, top)
            boxes += [(a + at, b + at, c + at, d + at) for a, b, c, d in found]
    return boxes


def _bounds(points: Sequence[complex], margin: float) -> tuple[float, float, float, float]:
    """Left, top, right and bottom."""
    across, down = [each.real for each in points], [each.imag for each in points]
    return min(across) - margin, min(down) - margin, max(across) + margin, max(down) + margin


def _scale(photo: Image.Image) -> float:
    """At which the detector sees the photo."""
    return min(2, math.sqrt(_DETECTED_PIXELS / (photo.width * photo.height)))


def _is_far(photo: Image.Image, boxes: list[Box]) -> bool:
    """Whether the print is so small that it is worth a second look, without what is around it."""
    return bool(boxes) and median(map(_height, boxes)) * _scale(photo) < _SMALL_PRINT


def _slant(boxes: list[Box]) -> float:
    """The angle of the rows, up to a half turn. Squaring makes opposite directions agree."""
    sides = (max(box[1] - box[0], box[3] - box[0], key=abs) for box in boxes)
    return cmath.phase(sum(side**2 / max(1, abs(side)) for side in sides)) / 2


def _levelled(photo: Image.Image, boxes: list[Box], slant: float) -> Image.Image:
    """The part of the photo that has text, turned so that its rows are level."""
    turn = cmath.rect(1, slant)
    points = [corner / turn for box in boxes for corner in box]
    left, top, right, bottom = _bounds(points, margin=max(32, max(photo.size) / 25))
    a, b = complex(left, top) * turn, complex(right, top) * turn
    c, d = complex(right, bottom) * turn, complex(left, bottom) * turn
    return _cut(photo, (a, b, c, d))


def _is_upside_down(ocr: rapidocr.RapidOCR, photo: Image.Image, boxes: list[Box]) -> bool:
    """The classifier votes on some pieces, each both ways up.

    Faint print can leave it in doubt, and then the way that reads better counts too. That alone
    would not do: a script that the engine lacks reads badly either way.
    """
    sample = sorted(boxes, key=lambda box: abs(_width(box) / _height(box) - 5))[:_SAMPLE]
    inverted = [(c, d, a, b) for a, b, c, d in sample]
    lead = _uprightness(ocr, photo, sample) - _uprightness(ocr, photo, inverted)
    if abs(lead) < _CLEAR_LEAD:
        lead += _legibility(ocr, photo, sample) - _legibility(ocr, photo, inverted)
    return lead < 0


def _uprightness(ocr: rapidocr.RapidOCR, photo: Image.Image, boxes: list[Box]) -> float:
    _, votes = ocr.cls_and_rotate([_pixels(_cut(photo, box)) for box in boxes])
    return fmean(sure if angle == "0" else 1 - sure for angle, sure in votes.cls_res)


def _legibility(ocr: rapidocr.RapidOCR, photo: Image.Image, boxes: list[Box]) -> float:
    return fmean(confidence for _, confidence in _recognised(ocr, photo, boxes))


def _turned(box: Box, size: complex) -> Box:
    return size - box[2], size - box[3], size - box[0], size - box[1]


def _recognised(
    ocr: rapidocr.RapidOCR, photo: Image.Image, boxes: list[Box]
) -> list[tuple[str, float]]:
    read = ocr.recognize_txt([_pixels(_cut(photo, box)) for box in boxes])
    return list(zip(read.txts, read.scores, strict=True))


def _cut(photo: Image.Image, box: Box) -> Image.Image:
    size = math.ceil(_width(box)), math.ceil(_height(box))
    quad = [part for each in (box[0], box[3], box[2], box[1]) for part in (each.real, each.imag)]
    return photo.transform(
        size, Image.Transform.QUAD, quad, Image.Resampling.BICUBIC, fillcolor=255
    )


def _pixels(photo: Image.Image) -> np.ndarray:
    return np.asarray(photo.convert("RGB"))


def _width(box: Box) -> float:
    return max(1, abs(box[1] - box[0]))


def _height(box: Box) -> float:
    return max(1, abs(box[3] - box[0]))
