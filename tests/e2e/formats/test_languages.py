"""Each output language, read back."""

import re

import numpy as np
import pytest

from support import pcl_xl
from support.documents import numbered_pdf, numbered_postscript, numbered_raster, one_page_pdf
from support.programs import run
from support.raster import as_landscape, bounds, ink, read_badges, read_raster, tinted
from support.render import render  # noqa: F401

BOOKLET = 'imposition = "saddle-stitch"\n'
OWN_TRAY = dict(conf='[banner.standard]\ntray = "tray-3"')
BANNERED = BOOKLET + 'start_banner = "standard"\ntray = "tray-2"\n'


def pjl_of(data):
    assert data.startswith(pcl_xl.UEL) and data.endswith(pcl_xl.UEL + b"@PJL EOJ\r\n" + pcl_xl.UEL)
    return (
        data[len(pcl_xl.UEL) : data.index(b"\r\n", data.index(b"ENTER LANGUAGE"))]
        .decode("ascii")
        .split("\r\n")
    )


@pytest.mark.parametrize("lane", ["pdf", "postscript", "pwg-raster", "urf"])
@pytest.mark.parametrize("make", [numbered_pdf, numbered_postscript, numbered_raster])
def test_a_marked_booklet(render, lane, make):
    sides = render.marked(make(4), BOOKLET, lane=lane).sides(landscape=True)
    assert [read_badges(side, 2) for side in sides] == [(4, 1), (2, 3)]
    assert all(bounds(tinted(side, 0))[1] > 0.9 for side in sides)


@pytest.mark.parametrize("lane", ["pdf", "postscript", "pwg-raster", "urf"])
def test_monochrome_has_no_colour(render, lane):
    (side,) = render.marked(numbered_pdf(1), 'color_mode = "monochrome"', lane=lane).sides()
    assert np.ptp(side, axis=2).max() <= 2 and 0.95 < bounds(ink(side))[3]
    assert ink(side[len(side) * 4 // 10 : len(side) // 2]).any()


@pytest.mark.parametrize(
    "lane, language", [("pdf", "PDF"), ("postscript", "POSTSCRIPT"), ("pcl-xl", "PCLXL")]
)
def test_pjl_carries_the_options_and_no_users_command(render, lane, language):
    queue = BOOKLET + 'pjl = true\ntray = "tray-2"\ncolor_mode = "monochrome"'
    title = 'é"\r\n@PJL DEFAULT X=1\x1b%-12345X'
    lines = pjl_of(render(numbered_pdf(4), queue, "finishings=staple", lane=lane, title=title, dpi=300).data)
    assert (
        lines[0] == '''@PJL JOB NAME="?'@PJL DEFAULT X=1%-12345X"'''
        and lines[-1] == f"@PJL ENTER LANGUAGE={language}"
    )
    wanted = "DUPLEX=ON BINDING=SHORTEDGE PAPER=A4 MEDIASOURCE=TRAY2 RENDERMODE=GRAYSCALE QTY=1 FINISH=STAPLE"
    assert {f"@PJL SET {setting}" for setting in wanted.split()} <= set(lines)


def test_postscript_sets_its_device_only_between_sheets(render):
    result = render(numbered_pdf(8), BANNERED, lane="postscript", **OWN_TRAY)
    assert result.data.startswith(b"%!PS-Adobe-3.0") and re.search(rb"\n%%Pages: 6\n", result.data)
    spy = (
        "/setpagedevice { dup { exch ==only ( ) print ==only ( ) print } forall () = setpagedevice } bind def"
    )
    spy += " /showpage { (showpage) = showpage } bind def"
    calls = run("gs", "-q", "-sDEVICE=nullpage", "-dBATCH", "-dNOPAUSE", "-c", spy, "-f", result.path).stdout
    before = calls.split("showpage\n")
    assert "/Duplex true" in before[0] and "/Tumble true" in before[0] and "/MediaPosition 1" in before[0]
    assert "/PageSize [595" in before[0] and "/MediaPosition 0" in before[2]
    assert before[1:6:2] == ["", "", ""] and before[4] == ""


@pytest.mark.parametrize("sides, mode", [("two-sided-short-edge", 0), ("two-sided-long-edge", 1)])
def test_pcl_xl(render, sides, mode):
    data = render.marked(numbered_pdf(8), BANNERED, f"sides={sides}", lane="pcl-xl", dpi=300, **OWN_TRAY).data
    assert pjl_of(data)[-1].endswith("PCLXL")
    pages = pcl_xl.read_pcl_xl(data)
    assert [page[pcl_xl.DUPLEX_SIDE] for page, _ in pages] == [0, 1] * 3
    assert [page[pcl_xl.MEDIA_SOURCE] for page, _ in pages] == [5, 5, 4, 4, 4, 4]
    assert {(p[pcl_xl.DUPLEX_MODE], p[pcl_xl.MEDIA_SIZE], p[pcl_xl.PAGE_COPIES]) for p, _ in pages} == {
        (mode, 2, 1)
    }
    assert [len(drawing) > 30 for _, drawing in pages] == [True, False, True, True, True, True]
    colors = [
        {value for _, given in drawing for value in given.values() if isinstance(value, tuple)}
        for _, drawing in pages
    ]
    assert all({(255, 0, 0), (0, 0, 255)} <= used for used in colors[2:])


def test_pcl_xl_in_monochrome_on_one_side_of_letter(render):
    data = render(
        numbered_pdf(2), 'color_mode = "monochrome"\nmedia = "letter"', "copies=3", lane="pcl-xl", dpi=300
    ).data
    pages = pcl_xl.read_pcl_xl(data)
    assert [(p[pcl_xl.MEDIA_SIZE], p[pcl_xl.PAGE_COPIES], pcl_xl.DUPLEX_MODE in p) for p, _ in pages] == [
        (0, 1, False)
    ] * 6
    spaces = {
        given[pcl_xl.COLOR_SPACE]
        for _, drawing in pages
        for tag, given in drawing
        if tag == pcl_xl.SET_COLOR_SPACE
    }
    assert spaces == {1}


@pytest.mark.parametrize("lane", ["pwg-raster", "urf"])
def test_raster_headers(render, lane):
    pages = read_raster(render(numbered_pdf(4), BOOKLET + 'tray = "manual"', lane=lane, dpi=300).path)
    headers = {(page.width, page.height, page.dpi, page.bits, page.sides, page.position) for page in pages}
    assert headers == {(2480, 3507, 300, 24, "two-sided-short-edge", 4)}


@pytest.mark.parametrize("make", [numbered_pdf, numbered_raster])
@pytest.mark.parametrize(
    "sheet_back, long_edge, short_edge",
    [
        ("normal", (1, 1), (1, 1)),
        ("flipped", (1, -1), (-1, 1)),
        ("rotated", (-1, -1), (1, 1)),
        ("manual-tumble", (1, 1), (-1, -1)),
    ],
)
def test_backs_are_stored_as_the_printer_wants_them(render, make, sheet_back, long_edge, short_edge):
    for sides, flips in (("long", long_edge), ("short", short_edge)):
        queue = f'sides = "two-sided-{sides}-edge"\n[queue.q.printer]\nsheet_back = "{sheet_back}"'
        front, back = read_raster(render.marked(make(2), queue, lane="pwg-raster").path)
        assert (front.flips, back.flips) == ((1, 1), flips)
        assert read_badges(back.upright) == (2,)
        assert bounds(tinted(back.upright, 0)) == pytest.approx(bounds(tinted(front.upright, 0)), abs=0.003)


def test_a_printer_that_takes_only_black_gets_a_halftone(render):
    queue = '[queue.q.printer]\nraster_types = ["black_1"]'
    (page,) = read_raster(
        render.marked(one_page_pdf("0.5 g 0 421 596 421 re f"), queue, lane="pwg-raster").path
    )
    assert page.bits == 1 and ink(page.pixels[:500]).mean() == pytest.approx(0.5, abs=0.1)
    assert bounds(ink(page.pixels[700:]))[1] > 0.9


def test_a_watermark_reaches_a_postscript_printer(render):
    sides = render.marked(
        numbered_pdf(4), BOOKLET, conf='opacity = 0.5\nposition = "top"', lane="postscript"
    ).sides()
    assert all(bounds(tinted(as_landscape(side), 0))[3] < 0.1 for side in sides)


@pytest.mark.parametrize("media, dpi", [("A4", 300), ("letter", 300), ("A6", 600), ("A5", 203)])
def test_no_row_is_shifted_whatever_the_width(render, media, dpi):
    document = one_page_pdf("0 0 1 rg 200 0 50 842 re f")
    (page,) = read_raster(render(document, f'media = "{media}"', lane="pwg-raster", dpi=dpi).path)
    assert len(set(page.rows[page.height // 8 : -page.height // 8])) == 1


def test_a_job_that_outlasts_its_engines_stays_in_order(render):
    sides = render(numbered_pdf(250, (297, 419)), 'media = "A6"', lane="pwg-raster", dpi=72).sides()
    assert [read_badges(side)[0] for side in sides] == list(range(1, 251))
