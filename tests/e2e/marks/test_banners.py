"""Start and end banners."""

import re
import time

import pytest

from support.documents import A4, numbered_pdf, numbered_postscript, one_page_pdf
from support.raster import bounds, ink, read_raster, tinted
from support.render import both_lanes, render  # noqa: F401

BOTH = 'start_banner = "standard"\nend_banner = "standard"\n'


def kinds(sides):
    """A letter for each side: B for a banner, p for pages, - for nothing."""
    return "".join("p" if tinted(side, 2).any() else "B" if ink(side).any() else "-" for side in sides)


def row_of(page, label):
    return [word.text for word in page.words if abs(word.top - page.find(label)[0].top) < 2]


def test_a_banner_says_who_what_and_when(render):
    start, _, _, end = render.marked(numbered_pdf(2), BOTH, user="ada", title="Budget 2027").pages
    for banner in (start, end):
        assert "Budget 2027" in banner.text and row_of(banner, "Job") == ["Job", "1"]
        assert re.search(r"\d{4}-\d\d-\d\d \d\d:\d\d", banner.text) and "MARK" not in banner.text
        (name,) = banner.find("ada")
        assert name.bottom - name.top > 60
    assert row_of(end, "Pages") == ["Pages", "2"]
    assert "START" in start.text and "completed" in end.text


@both_lanes
def test_each_banner_has_a_sheet_of_its_own(render, lane):
    result = render(numbered_pdf(3), BOTH, "sides=two-sided-long-edge", lane=lane)
    assert kinds(result.sides()) == "B-ppp-B-" and result.summary["sheets"] == 4


@both_lanes
def test_banners_ignore_layout_ranges_and_copies(render, lane):
    options = ["number-up=2", "page-ranges=2-5", "copies=3", "orientation-requested=4"]
    sides = render(numbered_pdf(6, A4[::-1]), BOTH, *options, lane=lane).sides()
    assert kinds(sides) == "BppppppB"
    plain = render(numbered_pdf(1), BOTH, lane=lane).sides()[0]
    for banner in (sides[0], sides[-1]):
        assert banner.shape == plain.shape and (banner[:300] == plain[:300]).mean() > 0.98


@both_lanes
@pytest.mark.parametrize(
    "queue, asked, expected",
    [
        ("", "standard", "Bp"),
        ("", "job-end-sheet", "pB"),
        ("", "job-both-sheets", "BpB"),
        ("", "standard,standard", "BpB"),
        (BOTH, "standard", "BpB"),
        (BOTH, "none", "BpB"),
        (BOTH + 'job_sheets = "choose"', "none", "p"),
        (BOTH + 'job_sheets = "choose"', "job-start-sheet", "Bp"),
        ('job_sheets = "ignore"', "standard", "p"),
    ],
)
def test_job_sheets_are_honoured_where_policy_allows(render, lane, queue, asked, expected):
    assert kinds(render(numbered_pdf(1), queue, f"job-sheets={asked}", lane=lane).sides()) == expected


@both_lanes
@pytest.mark.parametrize("media, millimetres", [("A0", 841), ("A6", 105)])
def test_a_banner_is_laid_out_for_its_own_sheet(render, lane, media, millimetres):
    conf = f'[banner.standard]\nmedia = "{media}"\ntray = "tray-2"'
    result = render(numbered_pdf(1), 'start_banner = "standard"', conf=conf, lane=lane, dpi=72)
    banner, page = result.sides(dpi=72)
    assert banner.shape[1] == pytest.approx(millimetres / 25.4 * 72, abs=2) and page.shape[1] in (595, 596)
    left, top, right, bottom = bounds(ink(banner))
    assert 0.03 < left < 0.1 and 0.9 < right < 0.97 and top < 0.1 and 0.5 < bottom < 0.95
    assert lane == "pdf" or [page.position for page in read_raster(result.path)] == [21, 0]


@both_lanes
def test_an_administrators_layout(render, lane):
    (render.folder / "back.pdf").write_bytes(one_page_pdf("0 1 0 rg 0 0 595 200 re f"))
    conf = """
    [banner.ours]
    background = "back.pdf"
    [[banner.ours.line]]
    text = "For {user}: {pages} pages"
    color = "red"
    size = 28
    align = "right"
    [[banner.ours.line]]
    qr = "{job}"
    """
    result = render(numbered_postscript(3), 'start_banner = "ours"', conf=conf, lane=lane)
    banner = result.sides()[0]
    assert bounds(tinted(banner, 0))[2] > 0.9 and bounds(tinted(banner, 1))[1] > 0.7
    assert lane != "pdf" or result.pages[0].text == "For ada: 3 pages"


def test_the_end_banner_reads_the_clock_when_the_job_ends(render):
    slow = numbered_postscript(1) + b"realtime 1200 add { dup realtime lt { exit } if } loop pop\n"
    conf = '[banner.clock]\ntime_format = "%s"\n[[banner.clock.line]]\ntext = "{time}"'
    began = int(time.time())
    assert int(render(slow, 'end_banner = "clock"', conf=conf).pages[-1].text) >= began + 1
