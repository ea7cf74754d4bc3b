"""Pictures keep their shape and size, and reports their lines and pages."""

import io

import numpy as np
import pytest
from PIL import Image

from support.programs import CASES, run
from support.raster import bounds, ink, tinted
from support.render import both_lanes, render  # noqa: F401


def millimetres(mask):
    left, top, right, bottom = bounds(mask)
    height, width = (25.4 * side / 100 for side in mask.shape)
    return (right - left) * width, (bottom - top) * height


def saved(picture, kind, **options):
    picture.save(file := io.BytesIO(), kind, **options)
    return file.getvalue()


def flag(size=(300, 600)):
    """Red on top of blue."""
    picture = Image.new("RGB", size, "blue")
    picture.paste("red", (0, 0, size[0], size[1] // 2))
    return picture


def exif(**tags):
    numbers = {"orientation": 274, "x": 282, "y": 283, "unit": 296}
    data = Image.Exif()
    data.update({numbers[name]: value for name, value in tags.items()})
    return data


@both_lanes
def test_a_passport_photo_and_a_circle(render, lane):
    (side,) = render(CASES / "passport-300dpi.png", "", "print-scaling=none", lane=lane).sides()
    assert millimetres(side.min(axis=2) < 250) == pytest.approx((35, 45), abs=0.6)
    width, height = millimetres(ink(render(CASES / "circle-204x98dpi.png", lane=lane).sides()[0]))
    assert width == pytest.approx(height, rel=0.02)


@pytest.mark.parametrize(
    "picture",
    [
        saved(flag(), "PNG", dpi=(300, 200)),
        saved(flag(), "JPEG", dpi=(300, 200)),
        saved(flag(), "JPEG", exif=exif(x=300, y=200, unit=2)),
        saved(flag((600, 300)), "JPEG", exif=exif(x=200, y=300, unit=2, orientation=6)),
        saved(flag(), "TIFF", dpi=(300, 200)),
    ],
    ids=["png", "jfif", "exif", "turned", "tiff"],
)
def test_each_axis_has_its_own_resolution(render, picture):
    (side,) = render(picture, "", "print-scaling=none").sides()
    assert millimetres(ink(side)) == pytest.approx((25.4, 76.2), abs=0.6)


@both_lanes
def test_each_page_of_a_fax(render, lane):
    sides = render(CASES / "fax-3-pages.tif", lane=lane).sides()
    assert len({side.tobytes() for side in sides}) == 3 and all(
        0.001 < ink(side).mean() < 0.2 for side in sides
    )


def heic(tmp_path):
    flag((320, 640)).save(tmp_path / "flag.png")
    run("heif-enc", tmp_path / "flag.png", "-o", tmp_path / "flag.heic")
    return (tmp_path / "flag.heic").read_bytes()


KINDS = {
    "tiff": lambda _: saved(flag(), "TIFF", compression="tiff_lzw"),
    "turned tiff": lambda _: saved(flag().rotate(180), "TIFF", tiffinfo={274: 3}),
    "webp": lambda _: saved(flag(), "WEBP"),
    "turned webp": lambda _: saved(
        flag().rotate(90, expand=True), "WEBP", exif=exif(orientation=6).tobytes()
    ),
    "heic": heic,
}


@both_lanes
@pytest.mark.parametrize("kind", KINDS)
def test_other_kinds_of_picture(render, tmp_path, lane, kind):
    data = KINDS[kind](tmp_path)
    result = render(data, "", "print-scaling=fit", lane=lane)
    (side,) = result.sides()
    assert result.summary["document_format"] == "image/" + kind.split()[-1]
    assert bounds(tinted(side, 0))[1::2] == pytest.approx((0, 0.5), abs=0.03)
    assert bounds(tinted(side, 2))[1::2] == pytest.approx((0.5, 1), abs=0.03)
    assert "damaged" in render.refusal(data[: len(data) // 2], lane=lane)


@pytest.mark.parametrize("kind", ["TIFF", "WEBP"])
def test_what_is_transparent_is_paper(render, kind):
    assert np.min(render(saved(Image.new("RGBA", (50, 50), (0, 0, 0, 0)), kind)).sides()[0]) == 255


def rows_of(page):
    return len({round(word.top) for word in page.words})


def test_reports_keep_their_lines_and_pages(render):
    assert [rows_of(page) for page in render(CASES / "report-132-columns.txt").pages] == [20]
    assert [rows_of(page) for page in render(CASES / "report-66-lines.txt").pages] == [66, 66]
    without_form_feeds = (CASES / "report-66-lines.txt").read_bytes().replace(b"\f", b"")
    assert [rows_of(page) for page in render(without_form_feeds).pages] == [66, 66]


def test_prose_wraps_at_the_usual_size(render):
    (page,) = render(b"word " * 100).pages
    assert rows_of(page) > 5 and page.words[1].left - page.words[0].left == pytest.approx(30, abs=0.2)


def test_cpi_and_lpi(render):
    (page,) = render(b"a         b\nc", "", "cpi=17.1", "lpi=4").pages
    first, second, third = (page.find(letter)[0] for letter in "abc")
    assert (second.left - first.left, third.top - first.top) == pytest.approx((720 / 17.1, 18), abs=0.1)
    assert "from 1 to 40" in render.refusal(b"a", "", "cpi=0")


def test_wide_characters_take_two_columns(render):
    (page,) = render("12345678901 X\n請求書の金a X\n한글\tabc X\n".encode()).pages
    lefts = [word.left for word in page.find("X")]
    assert len(lefts) == 3 and max(lefts) - min(lefts) < 0.1


def test_a_tiff_that_is_higher_than_its_strips_is_refused(render):
    Image.new("RGB", (17, 9), "red").save(file := io.BytesIO(), "TIFF")
    height = b"\x01\x01\x04\x00\x01\x00\x00\x00"
    document = file.getvalue().replace(height + b"\x09\x00", height + b"\x09\x01")
    assert document != file.getvalue()
    assert "The TIFF picture is damaged" in render.refusal(document)
