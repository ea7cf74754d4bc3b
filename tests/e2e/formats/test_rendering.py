"""A page prints as it looks in every language, or the job says why not."""

import io

import numpy as np
import pytest
from PIL import Image

from support.daemon import quired  # noqa: F401
from support.documents import numbered_pdf, one_page_pdf, stream
from support.pdf import pdf_from_postscript, read_pdf, render_pdf
from support.programs import CASES, run
from support.raster import bounds, ink, tinted
from support.render import both_lanes, render  # noqa: F401

READABLE = ["pdf", "postscript", "pwg-raster", "urf"]
each_language = pytest.mark.parametrize("lane", READABLE)
# Ghostscript refuses a function whose /Encode leaves its domain, and draws nothing.
SHADING = one_page_pdf(
    "/Pattern cs /P scn 100 100 400 400 re f",
    resources="/Pattern<</P<</PatternType 2/Shading<</ShadingType 2/ColorSpace/DeviceRGB/Coords[100 0 500 0]"
    "/Function<</FunctionType 3/Domain[0 1]/Bounds[]/Encode[-1 1]"
    "/Functions[<</FunctionType 2/Domain[0 1]/N 1/C0[1 0 0]/C1[1 0 0]>>]>>>>>>>>",
)
TO_UNICODE = (
    "begincodespacerange <0000> <ffff> endcodespacerange beginbfrange <0240> <025f> <0410> endbfrange"
)


def identity_font_pdf(more=""):
    font = (
        f"<</Type/Font/Subtype/Type0/BaseFont/Arial/Encoding/Identity-H{more}/DescendantFonts[<</Type/Font"
        "/Subtype/CIDFontType2/BaseFont/Arial"
        "/CIDSystemInfo<</Registry(Adobe)/Ordering(Identity)/Supplement 0>>>>]>>"
    )
    form = stream(
        "BT/C 200 Tf 100 400 Td<0246>Tj ET", "/Subtype/Form/BBox[0 0 600 800]/Resources<</Font<</C 6 0 R>>>>"
    )
    return one_page_pdf("/X Do", resources="/XObject<</X 5 0 R>>", more=[form, font, stream(TO_UNICODE)])


def alike(first, second):
    crops = []
    for side in first, second:
        gray = Image.fromarray(np.ascontiguousarray(side)).convert("L")
        crops.append(
            np.asarray(gray.crop(gray.point(lambda v: 255 * (v < 200)).getbbox()).resize((64, 32), Image.BOX))
        )
    return np.corrcoef(crops[0].ravel(), crops[1].ravel())[0, 1]


@each_language
def test_what_ghostscript_gives_up_on_is_drawn_and_marked(render, lane):
    result = render(
        SHADING, 'overlays = ["blue"]', lane=lane, conf='[overlay.blue]\ntext = "MARK"\ncolor = "#0000ff"'
    )
    (side,) = result.sides()
    assert tinted(side, 0).mean() > 0.25 and tinted(side, 2).any() and not result.summary["warnings"]


def test_pcl_xl_gets_that_page_too(render):
    empty = len(render(one_page_pdf(""), lane="pcl-xl").data)
    assert len(render(SHADING, lane="pcl-xl").data) > empty + 3000


def test_only_the_page_at_fault_becomes_a_picture(render, tmp_path):
    (tmp_path / "a.pdf").write_bytes(numbered_pdf(2))
    (tmp_path / "b.pdf").write_bytes(SHADING)
    run("qpdf", "--empty", "--pages", tmp_path / "a.pdf", tmp_path / "b.pdf", "--", tmp_path / "c.pdf")
    printed = pdf_from_postscript(render(tmp_path / "c.pdf", lane="postscript").data)
    assert [page.text for page in read_pdf(printed)] == ["PAGE-1", "PAGE-2", ""]
    assert tinted(render_pdf(printed)[2], 0).mean() > 0.25


@each_language
def test_a_jpeg_2000_picture_whose_depth_is_misstated(render, lane):
    levels = np.zeros((64, 64), "<u2")
    levels[:, 32:] = 65535
    Image.frombytes("I;16", (64, 64), levels.tobytes()).save(file := io.BytesIO(), "JPEG2000")
    entries = "/Subtype/Image/Width 64/Height 64/BitsPerComponent 8/ColorSpace/DeviceGray/Filter/JPXDecode"
    picture = stream(file.getvalue().decode("latin-1"), entries)
    document = one_page_pdf("400 0 0 400 100 200 cm /I Do", resources="/XObject<</I 5 0 R>>", more=[picture])
    (side,) = render(document, "", "print-scaling=none", lane=lane).sides()
    assert bounds(ink(side)) == pytest.approx((100 / 595, 242 / 842, 300 / 595, 642 / 842), abs=0.01)


@pytest.mark.parametrize("lane", ["postscript", "pcl-xl", "pwg-raster"])
def test_what_no_engine_can_draw_is_reported(render, lane):
    broken = stream(
        "not a picture",
        "/Subtype/Image/Width 9/Height 9/BitsPerComponent 8/ColorSpace/DeviceGray/Filter/JPXDecode",
    )

    text = "BT/F 20 Tf 99 500 Td(text)Tj ET "
    lost = one_page_pdf(text + "99 0 0 99 99 99 cm /I Do", resources="/XObject<</I 5 0 R>>", more=[broken])
    assert "Neither Ghostscript nor MuPDF" in render.refusal(lost, lane=lane)
    assert "may be missing" in render(one_page_pdf(text + "/Nowhere Do"), lane=lane).warnings


@each_language
def test_cjk_fonts_that_are_not_embedded(render, lane):
    result = render(CASES / "cjk-not-embedded.pdf", lane=lane, dpi=200)
    assert alike(result.sides(dpi=200)[0], render_pdf(CASES / "cjk-not-embedded.pdf", 200)[0]) > 0.8
    assert not result.summary["warnings"]
    if lane == "pdf":
        assert all(word in result.pages[0].text for word in ("請求書", "发票", "청구서", "發票"))
        rows = run("pdffonts", result.path).stdout.splitlines()
        assert [row.split()[-5] for row in rows if "CID" in row] == ["yes"] * 4 and len(result.data) < 50000


@each_language
def test_a_font_that_is_known_only_by_its_unicode_map(render, lane):
    (typed,) = render("Ж".encode(), "", "cpi=1").sides()
    result = render(identity_font_pdf("/ToUnicode 7 0 R"), lane=lane)
    assert alike(result.sides()[0], typed) > 0.5 and not result.summary["warnings"]
    assert "Arial is not embedded" in render(identity_font_pdf(), lane=lane).warnings


@pytest.mark.parametrize(
    "lane, queue",
    [
        ("pwg-raster", 'printer.raster_types = ["black_1"]'),
        ("pwg-raster", ""),
        ("urf", 'color_mode = "monochrome"'),
        ("postscript", 'color_mode = "monochrome"'),
    ],
)
def test_black_ink_alone_is_solid(render, lane, queue):
    (side,) = render(one_page_pdf("0 0 0 1 k 100 100 400 600 re f"), queue, lane=lane).sides()
    assert side[300:800, 200:600].max() <= 2


def test_both_squares_of_the_case_are_solid(render):
    (side,) = render(
        CASES / "cmyk-black.pdf", 'printer.raster_types = ["black_1"]', lane="pwg-raster"
    ).sides()
    row = ink(side)[100]
    assert np.count_nonzero(np.diff(row.astype(int)) == 1) == 2


def test_coloured_ink_keeps_its_look(render):
    (side,) = render(one_page_pdf("1 0 0 0 k 100 100 400 600 re f"), lane="pwg-raster").sides()
    assert side[500, 400].tolist() == pytest.approx((0, 174, 239), abs=12)


@both_lanes
def test_a_list_box_shows_its_options_and_its_choice(render, lane):
    box = (
        "<</Subtype/Widget/F 4/FT/Ch/Rect[100 600 300 700]/DA(/Helv 20 Tf)/V(b)/Opt[(One)[(b)(Two)](Three)]>>"
    )
    result = render(
        one_page_pdf("", page="/MediaBox[0 0 595.28 841.89]/Annots[5 0 R]", more=[box]), lane=lane
    )
    assert lane != "pdf" or result.pages[0].text == "One Two Three"
    (side,) = result.sides()
    band = side[..., 2].astype(int) - side[..., 0] > 40
    assert bounds(band)[1::2] == pytest.approx((166 / 842, 190 / 842), abs=0.004)


@each_language
@pytest.mark.parametrize("position", ["diagonal", "tile", "bottom"])
def test_a_default_mark_shows_on_white_grey_and_black(render, lane, position):
    conf = f'[overlay.mark]\ntext = "CONFIDENTIAL"\nposition = "{position}"'
    for level in 0, 0.3, 1:
        page = one_page_pdf(f"{level} g 0 0 596 842 re f")
        (side,) = render(page, 'overlays = ["mark"]', "print-scaling=none", conf=conf, lane=lane).sides()
        assert (abs(side[9:-9, 9:-9, 1] - 255.0 * level) > 40).sum() > 150


def test_a_warning_reaches_the_jobs_owner(quired):
    job = quired().print(CASES / "xfa-dynamic.pdf")
    assert job["job-state-reasons"] == "job-completed-with-warnings" and "XFA" in job["job-state-message"]
