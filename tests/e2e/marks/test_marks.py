"""Whatever a document does, each page that comes out has its mark, once, upright and on top."""

import io
import re

import numpy as np
import pytest
from PIL import Image

from support.documents import A4, numbered_pdf, numbered_postscript, numbered_raster, one_page_pdf, stream
from support.pdf import read_qr_codes
from support.programs import CASES
from support.raster import bounds, cells_of, ink, read_badge, tinted
from support.render import both_lanes, render  # noqa: F401

BODY = "BT/F 40 Tf 100 400 Td(body)Tj ET "
MARGIN = 4.23 / 25.4 * 72


def red(pixels):
    return tinted(pixels, 0)


def assert_marked_once(render, result, pages=1, landscape=False):
    """Every side has the very mark that a plain page gets."""
    sides = result.sides(landscape)
    if result.lane == "pdf":
        assert [page.text.count("MARK") for page in result.pages] == [1] * pages
    plain = render.marked(numbered_pdf([A4[::-1] if landscape else A4]), lane=result.lane).sides(landscape)[0]
    left, top, right, bottom = bounds(red(plain))
    assert 0.94 < top < bottom < 1 - MARGIN / 842 and left < 0.5 < right
    assert len(sides) == pages
    for side in sides:
        assert side.shape == plain.shape and np.array_equal(red(side), red(plain))
    return sides


@both_lanes
@pytest.mark.parametrize(
    "size, rotate", [(A4[::-1], 0), (A4, 90), (A4, 180), (A4, 270), (A4, -90), (A4[::-1], 450)]
)
def test_the_mark_is_at_the_bottom_of_the_page_as_displayed(render, lane, size, rotate):
    document = numbered_pdf([size]).replace(b"/Type/Page/Parent", b"/Rotate %d/Parent" % rotate)
    landscape = (size[0] > size[1]) != (rotate % 180 == 90)
    (side,) = assert_marked_once(render, render.marked(document, lane=lane), landscape=landscape)
    assert read_badge(side) == (1, rotate // 90 % 4)


@both_lanes
def test_a_page_turned_by_minus_90(render, lane):
    result = render.marked(CASES / "rotate-minus-90.pdf", lane=lane)
    assert_marked_once(render, result, result.summary["pages"], landscape=True)


@both_lanes
@pytest.mark.parametrize(
    "page",
    [
        "/MediaBox[0 0 900 900]/CropBox[90 300 390 700]",
        "/MediaBox[0 300 300 724]/UserUnit 10",
        "/MediaBox[500 900 -9 -9]",
        "",
    ],
)
def test_the_mark_keeps_its_size_whatever_the_boxes(render, lane, page):
    (side,) = assert_marked_once(render, render.marked(one_page_pdf(BODY, page), lane=lane))
    assert (ink(side) & ~red(side))[: len(side) * 9 // 10].any()


@both_lanes
def test_what_lies_outside_the_crop_box_does_not_print(render, lane):
    document = one_page_pdf("0 0 1 rg 0 0 90 900 re f", "/MediaBox[0 0 900 900]/CropBox[100 300 400 700]")
    assert not tinted(render.marked(document, lane=lane).sides()[0], 2).any()


LAYER = "/OCProperties<</OCGs[5 0 R]/D<</OFF[5 0 R]>>>>"
HOSTILE_PDFS = {
    "unbalanced": CASES / "unbalanced-state.pdf",
    "covered": CASES / "covering-annotation.pdf",
    "no-resources": CASES / "no-resources.pdf",
    "extra-restores": one_page_pdf(BODY + "Q Q Q 0 0 1 1 re W n 0.01 0 0 0.01 0 0 cm"),
    "open-text": one_page_pdf("BT/F 40 Tf 7 Tr 100 400 Td(clip)Tj"),
    "open-image": one_page_pdf(BODY + "BI/W 999/H 999/BPC 8/CS/G ID abc"),
    "no-opacity": one_page_pdf("/G gs", resources="/ExtGState<</G<</ca 0/CA 0/BM/Difference>>>>"),
    "open-hidden-layer": one_page_pdf(
        "/OC/L BDC " + BODY,
        resources="/Properties<</L 5 0 R>>",
        catalog=LAYER,
        more=["<</Type/OCG/Name(x)>>"],
    ),
    "recursive-form": one_page_pdf(
        "/X Do", resources="/XObject<</X 5 0 R>>", more=[stream("/X Do", "/Subtype/Form/BBox[0 0 9 9]")]
    ),
    "qpdf-warnings": re.sub(
        rb"startxref\n\d+", b"startxref\n7", one_page_pdf(BODY).replace(b"/Length 3", b"/Length 1")
    ),
}


@both_lanes
@pytest.mark.parametrize("name", HOSTILE_PDFS)
def test_a_pdf_cannot_disturb_its_mark(render, lane, name):
    result = render.marked(HOSTILE_PDFS[name], lane=lane)
    # A picture that never ends is lost, and only an engine of ours can tell.
    assert (
        ("may be missing" in result.warnings)
        if name == "open-image" and lane != "pdf"
        else not result.warnings
    )
    assert_marked_once(render, result)


@both_lanes
@pytest.mark.parametrize("name", ["own-endpage.ps", "own-showpage.ps"])
def test_postscript_keeps_its_own_footer_and_gets_ours(render, lane, name):
    sides = assert_marked_once(render, render.marked(CASES / name, lane=lane), pages=2)
    assert all(ink(side)[int(len(side) * 0.91) : int(len(side) * 0.94), :150].any() for side in sides)


@both_lanes
@pytest.mark.parametrize(
    "program, pages",
    [
        ("copypage copypage", 2),
        ("save 0 0 1 1 rectclip 0 0 scale showpage restore initgraphics showpage", 2),
        ("gsave nulldevice showpage grestore showpage", 1),
        (
            "<</EndPage {pop 2 mod 1 eq}>> setpagedevice 4 {showpage} repeat",
            2,
        ),
        ("<</EndPage {pop 2 mod 1 eq}>> setpagedevice 3 {showpage} repeat", 2),
        ("{pop 1} settransfer /show {pop} def /old /showpage load def /showpage {} def old", 1),
        ("serverdict begin 0 exitserver true 0 startjob pop showpage", 1),
        ("(\\002pages\\0379999\\n) print (ERROR: forged\\n) print flush showpage quit showpage", 1),
        ("[/Rect[0 0 595 842]/Subtype/Square/IC[1 1 1]/F 4/ANN pdfmark showpage", 1),
    ],
)
def test_postscript_cannot_disturb_its_mark(render, lane, program, pages):
    assert_marked_once(render, render.marked(f"%!PS\n{program}\n".encode(), lane=lane), pages)


@pytest.mark.parametrize(
    "user, shown",
    [
        ("CORP\\tom", "CORP\\tom"),
        ("山田 é", "山田 é"),
        (") showpage (", ") showpage ("),
        ("{user}{page}", "{user}{page}"),
        ("a\x01b\x1b\nc", "abc"),
        ("caf\udce9", "café"),
        ("<b>&amp; office", "<b>&amp; office"),
        ("محمد", "دمحم"),  # Poppler lists letters from left to right.
    ],
)
def test_names_and_titles_print_as_typed(render, user, shown):
    conf = '[overlay.o]\ntext = "U {user} T {title} E"\ncolor = "red"\nsize = 14'
    job = dict(conf=conf, user=user, title=user)
    result = render(numbered_pdf(1), 'overlays = ["o"]', **job)
    assert f"U{shown}T{shown}E".replace(" ", "") in result.pages[0].text.replace(" ", "")
    vector = bounds(red(result.sides()[0]))
    raster = bounds(red(render(numbered_pdf(1), 'overlays = ["o"]', lane="pwg-raster", **job).sides()[0]))
    assert raster == pytest.approx(vector, abs=0.004)


@both_lanes
@pytest.mark.parametrize("number_up", [1, 2])
def test_a_filled_field_prints(render, lane, number_up):
    result = render.marked(CASES / "form-stray-as.pdf", "", f"number-up={number_up}", lane=lane)
    assert lane != "pdf" or "FILLED-42" in result.pages[0].text
    page = cells_of(result.sides(landscape=number_up == 2)[0], number_up, 1)[0]
    assert ink(page)[int(len(page) * 0.83) : int(len(page) * 0.89)].any()


def with_annotation(entries, catalog=""):
    return one_page_pdf(
        "",
        "/MediaBox[0 0 595 842]/Annots[5 0 R]",
        catalog=catalog,
        more=[f"<</Rect[99 99 400 130]{entries}>>"],
    )


def test_a_field_without_an_appearance_prints_in_any_script(render):
    value = "Größe 山田".encode("utf-16-be").hex()
    document = with_annotation(f"/Subtype/Widget/FT/Tx/T(a)/F 4/DA(/Helv 0 Tf 0 g)/V<feff{value}>")
    (page,) = render(document).pages
    assert page.text == "Größe 山田" and 99 < page.words[0].left < 105 and 705 < page.words[0].middle[1] < 743


@both_lanes
@pytest.mark.parametrize("flags, prints", [(4, True), (0, False), (6, False), (36, True)])
def test_only_printable_annotations_print(render, lane, flags, prints):
    document = with_annotation(f"/Subtype/Square/C[0 0 1]/IC[0 0 1]/F {flags}")
    assert tinted(render(document, lane=lane).sides()[0], 2).any() == prints


@both_lanes
def test_a_hidden_layer_stays_hidden(render, lane):
    assert not ink(render(HOSTILE_PDFS["open-hidden-layer"], lane=lane).sides()[0]).any()


@both_lanes
def test_a_mark_shows_on_a_black_page(render, lane):
    conf = '[overlay.o]\ntext = "{user}"'
    side = render(
        one_page_pdf("0 0 595.28 841.89 re f"), 'overlays = ["o"]', conf=conf, lane=lane, dpi=200
    ).sides(dpi=200)[0]
    assert (~ink(side[-100:-20, 20:-20])).sum() > 50


@both_lanes
@pytest.mark.parametrize(
    "position, x, y",
    [
        ("top", 1, 0),
        ("bottom", 1, 2),
        ("top-left", 0, 0),
        ("top-right", 2, 0),
        ("bottom-left", 0, 2),
        ("bottom-right", 2, 2),
        ("center", 1, 1),
    ],
)
def test_positions(render, lane, position, x, y):
    side = render.marked(numbered_pdf(1), conf=f'position = "{position}"', lane=lane).sides()[0]
    assert [red(cell).any() for cell in cells_of(side, 3, 3)] == [index == 3 * y + x for index in range(9)]


@both_lanes
@pytest.mark.parametrize("position, reached", [("diagonal", {2, 4, 6}), ("tile", set(range(9)))])
def test_watermarks_let_the_page_show_through(render, lane, position, reached):
    conf = (
        f'[overlay.o]\ntext = "CONFIDENTIAL {{user}}"\ncolor = "red"\nposition = "{position}"\nopacity = 0.4'
    )
    side = render(numbered_pdf(1), 'overlays = ["o"]', conf=conf, lane=lane).sides()[0]
    assert reached <= {index for index, cell in enumerate(cells_of(side, 3, 3)) if red(cell).any()}
    paper = ~ink(render(numbered_pdf(1), lane=lane).sides()[0])
    assert side[red(side) & paper][:, 1].min() > 110
    assert tinted(side, 2).sum() > 0.5 * (~paper)[len(side) // 3 :].sum()


@both_lanes
def test_long_text_stays_inside_the_printers_margins(render, lane):
    conf = '[overlay.o]\ntext = "{title}"\ncolor = "red"\nsize = 30\nposition = "bottom-right"'
    queue = 'overlays = ["o"]\n[queue.q.printer]\nmargins = 21'
    result = render(numbered_pdf(1), queue, conf=conf, title="long words " * 22 + "END", lane=lane)
    left, _, right, bottom = bounds(red(result.sides()[0]))
    assert left >= 0.1 and right <= 0.9 and bottom <= 1 - 21 / 297
    assert lane != "pdf" or (len(result.pages[0].find("words")), len(result.pages[0].find("END"))) == (22, 1)


@both_lanes
def test_a_queue_can_make_room_for_its_marks(render, lane):
    full = one_page_pdf("0 0 1 rg 0 0 595.28 841.89 re f")
    side = render.marked(full, "shrink_for_marks = true", lane=lane).sides()[0]
    assert 0.9 < bounds(tinted(side, 2))[3] < bounds(red(side))[1]


@both_lanes
def test_marks_at_one_place_do_not_overlap(render, lane):
    conf = '[overlay.a]\ntext = "ONE"\ncolor = "red"\n[overlay.b]\ntext = "TWO"\ncolor = "#00c000"'
    side = render(numbered_pdf(1), 'overlays = ["a", "b"]', conf=conf, lane=lane).sides()[0]
    assert bounds(tinted(side, 1))[3] <= bounds(red(side))[1]


@both_lanes
@pytest.mark.parametrize("kind", ["png", "jpeg", "pdf"])
def test_a_logo(render, lane, kind):
    picture = Image.new("RGB", (200, 100), "lime")
    picture.paste("red", (0, 0, 100, 50))
    saved = io.BytesIO()
    picture.save(saved, "png" if kind == "pdf" else kind)
    drawn = one_page_pdf("0 1 0 rg 0 0 200 100 re f 1 0 0 rg 0 50 100 50 re f", "/MediaBox[0 0 200 100]")
    (render.folder / "logo").write_bytes(drawn if kind == "pdf" else saved.getvalue())
    conf = '[overlay.o]\nimage = "logo"\nimage_height = 29.7\nposition = "top-left"\nopacity = 0.5'
    for side in render(numbered_raster(2), 'overlays = ["o"]', conf=conf, lane=lane).sides():
        left, top, right, bottom = bounds(tinted(side, 1))
        assert bottom - top == pytest.approx(0.1, abs=0.005) and right < 0.35
        assert bounds(red(side)) == pytest.approx(
            (left, top, (left + right) / 2, (top + bottom) / 2), abs=0.005
        )
        assert 110 < np.median(side[red(side)][:, 2]) < 145


def test_a_broken_logo_stops_the_job(render):
    (render.folder / "logo.png").write_bytes(b"\x89PNG\r\n\x1a\n broken")
    message = render.refusal(numbered_pdf(1), 'overlays = ["o"]', conf='[overlay.o]\nimage = "logo.png"')
    assert "logo.png" in message and "damaged" in message


@both_lanes
def test_a_qr_code_scans_at_200_dpi_from_a_dark_page(render, lane, tmp_path):
    conf = '[overlay.o]\nqr = "{user}/{page}/{trace}"\nposition = "bottom-right"'
    result = render(one_page_pdf("0 0 595 842 re f"), 'overlays = ["o"]', conf=conf, lane=lane, dpi=200)
    assert read_qr_codes(np.ascontiguousarray(result.sides(dpi=200)[0]), tmp_path) == ["ada/1/0000-0000-0000"]


@pytest.mark.parametrize("make", [numbered_pdf, numbered_postscript, numbered_raster])
def test_page_numbers_count_in_the_document(render, make):
    conf = '[overlay.o]\ntext = "N{page}of{pages}"'
    result = render(make(5), 'overlays = ["o"]', "page-ranges=2,4-", conf=conf)
    assert [page.find("of")[0].text for page in result.pages] == ["N2of5", "N4of5", "N5of5"]


def test_a_decomposed_accent_is_found_as_the_usual_letter(render):
    assert render.marked(numbered_pdf(1), user="Zoe\u0308").pages[0].find("Zo\u00eb")
