"""Sheet orders, judged by folding, cutting and reading what is rendered."""

import numpy as np
import pytest

from support.documents import A3, A4, A5, numbered_pdf, numbered_postscript, numbered_raster, one_page_pdf
from support.programs import CASES
from support.raster import bounds, cells_of, ink, read_badge, read_badges, read_raster, tinted
from support.render import both_lanes, render  # noqa: F401

SADDLE = 'imposition = "saddle-stitch"\n'
every_input = pytest.mark.parametrize("make", [numbered_pdf, numbered_postscript, numbered_raster])


def notation(result, columns=2, rows=1, landscape=True):
    """As in "(-,1)(2,-)"; a page that is upside down is negative."""
    sides = (read_badges(side, columns, rows) for side in result.sides(landscape, dpi=50))
    return "".join(
        "(" + ",".join("-" if page is None else str(page) for page in side) + ")" for side in sides
    )


def finish_and_read(result, imposition, binding, grid, signature=0, reverse=False):
    """Prints on model paper, by the `sides` that the printer is told, and reads the finished book."""
    columns, rows = grid
    landscape = columns > rows
    sides = result.sides(landscape, dpi=50)
    sideways = (result.summary["sides"] == "two-sided-short-edge") == landscape
    sheets = []
    for front, back in zip(sides[::2], sides[1::2]):
        seen_through = back[:, ::-1] if sideways else back[::-1]
        turn = (lambda leaf: leaf[::-1]) if binding == "top" else (lambda leaf: leaf[:, ::-1])
        leaves = zip(cells_of(front, *grid), cells_of(seen_through, *grid))
        sheets.append([(read_badges(up)[0], read_badges(turn(down))[0]) for up, down in leaves])
    if reverse:
        sheets.reverse()
    if imposition == "cut-and-stack":
        return [page for cell in range(columns * rows) for sheet in sheets for page in sheet[cell]]
    together = 1 if imposition == "flat-stitch" else signature or len(sheets)
    cover = 0 if binding == "right" else 1
    book = []
    for start in range(0, len(sheets), together):
        gathering = sheets[start : start + together]
        book += [page for sheet in gathering for page in sheet[cover]]
        book += [page for sheet in reversed(gathering) for page in reversed(sheet[1 - cover])]
    return book


def assert_in_order(book, pages):
    assert book == list(range(1, pages + 1)) + [None] * (len(book) - pages)


@both_lanes
@every_input
def test_ten_pages_saddle_stitched_each_with_its_mark(render, lane, make):
    result = render.marked(make(10), SADDLE, lane=lane)
    assert notation(result) == "(-,1)(2,-)(10,3)(4,9)(8,5)(6,7)"
    assert (result.summary["sheets"], result.summary["sides"]) == (3, "two-sided-short-edge")
    for side in result.sides(landscape=True):
        for cell in cells_of(side, 2, 1):
            assert bounds(tinted(cell, 0))[1] > 0.9 if read_badge(cell) else not ink(cell).any()


@both_lanes
@pytest.mark.parametrize("imposition", ["saddle-stitch", "flat-stitch", "cut-and-stack"])
@pytest.mark.parametrize(
    "binding, sides, pages, reverse",
    [
        ("left", "long", 7, False),
        ("right", "short", 10, True),
        ("top", "short", 5, True),
        ("top", "long", 9, False),
    ],
)
def test_the_finished_book_reads_in_order(render, lane, imposition, binding, sides, pages, reverse):
    queue = f'imposition = "{imposition}"\nbinding = "{binding}"\nreverse = {str(reverse).lower()}'
    document = numbered_pdf(pages, A4[::-1] if binding == "top" else A4)
    result = render(document, queue, f"sides=two-sided-{sides}-edge", lane=lane, dpi=72)
    grid = (1, 2) if binding == "top" else (2, 1)
    assert_in_order(finish_and_read(result, imposition, binding, grid, reverse=reverse), pages)


@pytest.mark.parametrize("number_up, grid", [(4, (2, 2)), (6, (3, 2)), (9, (3, 3))])
def test_cut_and_stack_beyond_two_up(render, number_up, grid):
    result = render(numbered_pdf(29), "", "imposition-template=cut-and-stack", f"number-up={number_up}")
    assert_in_order(finish_and_read(result, "cut-and-stack", "left", grid), 29)


def test_signatures_as_job_attributes(render):
    result = render(numbered_pdf(21), "", "imposition-template=signature", "quire-signature-sheets=2")
    assert_in_order(finish_and_read(result, "saddle-stitch", "left", (2, 1), signature=2), 21)


@both_lanes
@pytest.mark.parametrize(
    "pages, queue, expected",
    [
        (5, "", "(-,1)(2,-)(-,3)(4,5)"),
        (5, "back_cover = true", "(5,1)(2,-)(-,3)(4,-)"),
        (8, "signature_sheets = 1", "(4,1)(2,3)(8,5)(6,7)"),
        (4, 'binding = "right"', "(1,4)(3,2)"),
        (4, '[queue.q.printer]\nsides = ["one-sided", "two-sided-long-edge"]', "(4,1)(-3,-2)"),
        (8, "reverse = true", "(6,3)(4,5)(8,1)(2,7)"),
    ],
)
def test_booklets(render, lane, pages, queue, expected):
    assert notation(render(numbered_pdf(pages), SADDLE + queue, lane=lane)) == expected


@both_lanes
def test_each_page_of_mixed_sizes_fits_its_cell(render, lane):
    assert render(CASES / "mixed-sizes.pdf", SADDLE, lane=lane).summary["sheets"] == 1
    front, back = render(numbered_pdf([A4, A3, A4[::-1], A5]), SADDLE, lane=lane).sides(landscape=True)
    cells = cells_of(front, 2, 1) + cells_of(back, 2, 1)
    assert [read_badge(cell) for cell in cells] == [(4, 0), (1, 0), (2, 0), (3, 3)]
    areas = [tinted(cell, 2).sum() / (12 + bin(read_badge(cell)[0]).count("1")) for cell in cells]
    assert max(areas) < 1.15 * min(areas)


@both_lanes
@pytest.mark.parametrize(
    "size, options, grid, expected",
    [
        (A4[::-1], ["number-up=4"], (2, 2, True), "(1,2,3,4)"),
        (A4, ["number-up=2"], (2, 1, True), "(1,2)(3,4)"),
        (A4[::-1], ["number-up=2"], (1, 2, False), "(1,2)(3,4)"),
        (
            A4,
            ["number-up=6", "presentation-direction-number-up=tobottom-toleft"],
            (3, 2, True),
            "(-,3,1,-,4,2)",
        ),
        (A4, ["number-up=9"], (3, 3, False), "(1,2,3,4,-,-,-,-,-)"),
        (A4, ["number-up=16", "page-ranges=2-3"], (4, 4, False), "(2,3" + ",-" * 14 + ")"),
        (
            A4,
            ["page-delivery=reverse-order-face-up", "page-ranges=1-3", "sides=two-sided-long-edge"],
            (1, 1, False),
            "(3)(-)(1)(2)",
        ),
        (A4, ["copies=2", "page-ranges=1-3", "sides=two-sided-long-edge"], (1, 1, False), "(1)(2)(3)(-)" * 2),
        (
            A4,
            ["copies=2", "sheet-collate=uncollated", "sides=two-sided-long-edge"],
            (1, 1, False),
            "(1)(2)(1)(2)(3)(4)(3)(4)",
        ),
        (
            A4,
            ["copies=3", "page-ranges=1", "separator-sheets={separator-sheets-type=slip-sheets}"],
            (1, 1, False),
            "(1)(-)(1)(-)(1)",
        ),
        (
            A4,
            ["copies=2", "page-ranges=1", "separator-sheets=both-sheets"],
            (1, 1, False),
            "(-)(1)(-)(-)(1)(-)",
        ),
        (A4, ["orientation-requested=6", "page-ranges=1"], (1, 1, False), "(-1)"),
        (A4, ["orientation-requested=landscape", "page-ranges=1"], (1, 1, True), "(1)"),
    ],
)
def test_loose_sheets(render, lane, size, options, grid, expected):
    result = render(numbered_pdf(4, size), "", *options, lane=lane)
    assert notation(result, *grid) == expected and result.summary["copies"] == 1


@both_lanes
def test_copies_of_postscript_are_made_and_copies_of_raster_are_not(render, lane):
    assert notation(render(numbered_postscript(2), "", "copies=2", lane=lane), 1, 1, False) == "(1)(2)(1)(2)"
    assert notation(render(numbered_raster(2), "", "copies=2", lane=lane), 1, 1, False) == "(1)(2)"


BLUE = "0 0 1 rg 0 0 9999 9999 re f"


@pytest.mark.parametrize(
    "box, scaling, width, height",
    [
        ("200 200", "auto", 200, 200),
        ("200 200", "fit", 571, 571),
        ("200 200", "fill", 595, 842),
        ("612 792", "auto", 571, 739),
        ("612 792", "none", 595, 792),
        ("595 842", "auto", 595, 842),
    ],
)
def test_print_scaling(render, box, scaling, width, height):
    side = render(one_page_pdf(BLUE, f"/MediaBox[0 0 {box}]"), "", f"print-scaling={scaling}").sides()[0]
    left, top, right, bottom = bounds(tinted(side, 2))
    assert ((right - left) * 595.28, (bottom - top) * 841.89) == pytest.approx((width, height), abs=2)
    assert (left + right, top + bottom) == pytest.approx((1, 1), abs=0.005)


def test_gutter_and_creep(render):
    def middles(queue):
        fronts = render(numbered_pdf(12), SADDLE + queue).sides()[::2]
        return np.array(
            [[sum(bounds(tinted(cell, 2))[::2]) / 2 * 148.5 for cell in cells_of(f, 2, 1)] for f in fronts]
        )

    plain = middles("")
    assert middles("gutter = 20") - plain == pytest.approx(np.array([[-5, 5]] * 3), abs=0.4)
    assert middles("creep = 1.5") - plain == pytest.approx(np.array([[0, 0], [1.5, -1.5], [3, -3]]), abs=0.4)


@both_lanes
def test_fold_marks_are_on_the_fold_of_each_front(render, lane):
    front, back = render(one_page_pdf(""), SADDLE + "finishing_marks = true", lane=lane, dpi=200).sides(
        True, 200
    )
    left, top, right, bottom = bounds(ink(front))
    assert (left, right) == pytest.approx((0.5, 0.5), abs=0.002) and top < 0.03 and bottom > 0.97
    assert not ink(back).any()


def test_a_page_prints_on_its_own_size_where_that_is_loaded_or_asked_for(render):
    def media(*arguments):
        result = render(numbered_pdf([A4, A3, A5]), *arguments, lane="pwg-raster", dpi=72)
        return [page.media.split("_")[1] for page in read_raster(result.path)]

    loaded = '[queue.q.printer]\nmedia_ready = ["A4", "A3"]'
    assert media("") == ["a4", "a4", "a4"]
    assert media(loaded) == ["a4", "a3", "a4"]
    assert media(loaded, "media=iso_a5_148x210mm") == ["a5", "a5", "a5"]
    assert media("", "overrides={pages=3 media=iso_a5_148x210mm}") == ["a4", "a4", "a5"]


@pytest.mark.parametrize(
    "option, cause",
    [
        ("number-up=2", "booklet"),
        ("page-ranges=9-12", "only 4"),
        ("copies=0", "from 1 to 999"),
        ("sids=one-sided", '"sides"'),
    ],
)
def test_a_bad_option_never_gives_a_wrong_booklet(render, option, cause):
    assert cause in render.refusal(numbered_pdf(4), SADDLE, option)
