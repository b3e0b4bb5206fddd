"""Opening files, and finding codes on them. The engine does not run here."""

import io

import pytest
from PIL import ExifTags, Image

from bot.conversation.receipt import Flaw, UnreadableError
from bot.receipts import photos
from tests.doubles.receipts import LUNA, drawn, saved


def blank(width, height):
    return saved(Image.new("1", (width, height), 1))


@pytest.mark.parametrize(
    ("content", "flaw"),
    [
        (lambda: b"", Flaw.NOT_AN_IMAGE),
        (lambda: b"%PDF-1.7", Flaw.NOT_AN_IMAGE),
        (lambda: drawn(LUNA)[:2000], Flaw.NOT_AN_IMAGE),
        (lambda: saved(Image.new("L", (99, 99)), "EPS"), Flaw.NOT_AN_IMAGE),
        (lambda: blank(9000, 9000), Flaw.TOO_LARGE),
        (lambda: blank(14_000, 14_000), Flaw.TOO_LARGE),
        (lambda: blank(1, 1), Flaw.NO_RECEIPT),
        (lambda: blank(40, 60_000), Flaw.NO_RECEIPT),
    ],
)
def test_a_bad_file_is_refused_with_its_flaw(content, flaw):
    with pytest.raises(UnreadableError) as raised:
        photos.opened(content())
    assert raised.value.flaw is flaw


def test_a_large_photo_is_reduced():
    width, height = photos.opened(saved(Image.new("L", (6000, 4000)), "JPEG")).size
    assert width * height < 5_100_000
    assert width / height == pytest.approx(1.5, abs=0.01)


def test_a_cameras_note_of_its_orientation_is_followed():
    exif = Image.Exif()
    exif[ExifTags.Base.Orientation] = 6
    upright = Image.open(io.BytesIO(drawn(LUNA)))
    assert photos.opened(drawn(LUNA, turn=90, exif=exif)).size == upright.size


@pytest.mark.parametrize(
    ("mode", "colour", "grey"), [("RGBA", (0, 0, 0, 0), 255), ("I;16", 0x4000, 0x40)]
)
def test_transparency_is_paper_and_deep_greys_stay_grey(mode, colour, grey):
    assert photos.opened(saved(Image.new(mode, (40, 40), colour))).getpixel((0, 0)) == grey


@pytest.mark.parametrize(("code", "expected"), [("t=1&s=2", ["t=1&s=2"]), (None, [])])
def test_codes_are_found_at_any_angle(code, expected):
    assert photos.codes(photos.opened(drawn(LUNA, code=code, turn=200))) == expected


def test_a_transparent_colour_of_a_palette_is_paper():
    content = saved(Image.new("P", (64, 64), 0), transparency=0)
    assert photos.opened(content).getextrema() == (255, 255)
