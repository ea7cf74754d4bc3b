"""Break rules: where they fire, and what they insert."""

import pytest

from support.documents import A3, A4, numbered_pdf, numbered_postscript, numbered_raster, one_page_pdf
from support.raster import bounds, ink, read_badge, read_badges, tinted
from support.render import RED_FOOTER, both_lanes, render  # noqa: F401

every_input = pytest.mark.parametrize("make", [numbered_pdf, numbered_postscript, numbered_raster])


def rule(at, insert, more=""):
    return f'[[queue.q.break]]\nat = "{at}"\ninsert = "{insert}"\n{more}\n'


def story(result):
    """Each side as its page's number, G for green, B for other ink or - for none; * shows a red mark."""

    def told(side):
        badge = read_badge(side)
        kind = str(badge[0]) if badge else "G" if tinted(side, 1).any() else "B" if ink(side).any() else "-"
        return kind + "*" * int(tinted(side, 0).any())

    return " ".join(map(told, result.sides(dpi=50)))


@both_lanes
@every_input
def test_a_blank_sheet_before_each_a3_page(render, lane, make):
    rules = rule("page-start", "blank", 'media = "iso_a3_297x420mm"')
    assert story(render.marked(make([A4, A3, A4, A3[::-1]]), rules, lane=lane)) == "1* - 2* 3* - 4*"


@both_lanes
def test_an_inserted_sheet_is_a_whole_sheet(render, lane):
    rules = rule("page-start", "blank", "pages = 2")
    assert story(render(numbered_pdf(3), rules, "sides=two-sided-long-edge", lane=lane)) == "1 - - - 2 3"


@pytest.mark.parametrize(
    "make, lane",
    [(numbered_pdf, "pdf"), (numbered_postscript, "pwg-raster"), (numbered_raster, "pwg-raster")],
)
@pytest.mark.parametrize(
    "at, conditions, expected",
    [
        ("page-end", 'pages = "odd"', "1* 2 3* 4"),
        ("page-start", 'pages = "even"', "1 2* 3 4*"),
        ("page-end", 'pages = ["first", "last"]', "1* 2 3 4*"),
        ("page-end", 'pages = "2-3"\norientation = "landscape"', "1 2 3* 4"),
        ("page-end", 'user = ["bob", "A*"]\ntitle = "*OTE?"', "1* 2* 3* 4*"),
        ("page-end", 'user = "bob"', "1 2 3 4"),
        ("page-end", 'title = "note"', "1 2 3 4"),
        ("job-start", "", "1* 2 3 4"),
        ("job-end", "", "1 2 3 4*"),
    ],
)
def test_conditions(render, make, lane, at, conditions, expected):
    document = make([A4, A4, A4[::-1], A4])
    assert (
        story(render(document, rule(at, "overlay:footer", conditions), conf=RED_FOOTER, lane=lane))
        == expected
    )


@pytest.mark.parametrize(
    "rules, expected",
    [
        (rule("page-end", "banner:minimal", "pages = 1"), "1 B 2"),
        (rule("page-end", "blank", 'when = "before"\npages = 1'), "- 1 2"),
        (rule("page-start", "blank", 'when = "after"\npages = "last"'), "1 2 -"),
        (
            'start_banner = "standard"\nend_banner = "standard"\n'
            + rule("job-start", "blank")
            + rule("job-end", "blank"),
            "B - 1 2 - B",
        ),
    ],
)
def test_before_and_after(render, rules, expected):
    assert story(render(numbered_pdf(2), rules)) == expected


GREEN_PDF = one_page_pdf("0 1 0 rg 99 99 99 99 re f 0 0 1 1 re W n q q")
GREEN_POSTSCRIPT = (
    b"%!\n0 1 0 setrgbcolor 99 99 99 99 rectfill showpage /showpage {} def /rectfill {} def 0 0 scale\n"
)


@both_lanes
@every_input
@pytest.mark.parametrize("inserted", [GREEN_PDF, GREEN_POSTSCRIPT], ids=["pdf", "postscript"])
def test_a_file_and_the_document_cannot_disturb_each_other(render, lane, make, inserted):
    (render.folder / "terms").write_bytes(inserted)
    rules = rule("page-end", "file:terms", "pages = 1") + rule("job-end", "file:terms")
    document = make(2)
    assert story(render.marked(document, rules, "copies=1", lane=lane)) == "1* G 2* G"
    assert (render.folder / "document").read_bytes() == document


def test_job_rules_fire_once_and_page_rules_in_every_copy(render):
    rules = rule("job-start", "banner:minimal") + rule("page-end", "blank", "pages = 1")
    assert story(render(numbered_pdf(2), rules, "copies=2")) == "B 1 - 2 1 - 2"


def test_in_a_booklet_a_blank_is_a_page_of_the_book(render):
    queue = 'imposition = "saddle-stitch"\n' + rule("page-start", "blank", "pages = 2")
    assert [read_badges(side, 2) for side in render(numbered_pdf(3), queue).sides()] == [(3, 1), (None, 2)]


@both_lanes
@pytest.mark.parametrize(
    "rules, expected",
    [
        (rule("operator:show", "overlay:footer", 'operands = ["PAGE-2"]'), "1 2* 3"),
        (rule("operator:show", "blank", 'operands = "page-*"'), "- 1 - 2 - 3"),
        (rule("operator:rectfill", "blank", 'when = "after"\npages = 2'), "1 2 - 3"),
        (rule("operator:showpage", "blank", 'when = "after"'), "1 - 2 - 3 -"),
        (rule("operator:setrgbcolor", "overlay:footer", 'operands = [0, "*", 1.0]'), "1* 2* 3*"),
        (rule("operator:setrgbcolor", "overlay:footer", "operands = [1, 0, 0]"), "1 2 3"),
        (rule("operator:selectfont", "overlay:footer", 'operands = ["/Helvetica", "*"]'), "1* 2* 3*"),
        (rule("operator:setpagedevice", "blank", 'operands = "*/PageSize [841.89 1190.55]*"'), "1 2 - 3"),
    ],
)
def test_operator_rules(render, lane, rules, expected):
    assert story(render(numbered_postscript([A4, A4, A3]), rules, conf=RED_FOOTER, lane=lane)) == expected


def test_an_operator_runs_once_however_it_is_reached(render):
    program = b"""%!
    /Helvetica 20 selectfont /bound { show } bind def
    99 99 moveto (one) bound showpage
    99 99 moveto (two) systemdict /show get exec count 0 ne { stack-was-disturbed } if showpage
    showpage
    """
    rules = rule("operator:show", "overlay:footer", 'operands = ["*"]')
    assert [page.text for page in render(program, rules, conf=RED_FOOTER).pages] == [
        "one MARK ada",
        "two MARK ada",
        "",
    ]


@both_lanes
def test_postscript_that_ends_no_page_draws_on_the_current_one(render, lane):
    (render.folder / "stamp.ps").write_bytes(b"%!\n0 1 0 setrgbcolor 0 0 119 84 rectfill\n")
    first, second = render(
        numbered_postscript(2), rule("operator:showpage", "file:stamp.ps", "pages = 2"), lane=lane
    ).sides()
    assert not tinted(first, 1).any() and read_badge(second) == (2, 0)
    assert bounds(tinted(second, 1)) == pytest.approx((0, 0.9, 0.2, 1), abs=0.005)


def test_operator_rules_leave_other_formats_alone(render):
    assert story(render(numbered_pdf(2), rule("operator:showpage", "blank"))) == "1 2"


def test_a_rule_that_cannot_work_stops_the_job(render):
    assert '"shwo", which is not a PostScript operator' in render.refusal(
        numbered_postscript(1), rule("operator:shwo", "blank")
    )
    (render.folder / "terms.pdf").write_bytes(b"%PDF-1.4 broken")
    assert "terms.pdf" in render.refusal(
        numbered_pdf(1), rule("job-end", "file:terms.pdf"), lane="pwg-raster"
    )
