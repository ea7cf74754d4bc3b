"""What a driver writes into its PostScript or PJL applies, unless the request says otherwise."""

import re

import pytest

from support.daemon import quired  # noqa: F401
from support.documents import A3, A4, numbered_pdf, numbered_postscript
from support.ipp import COMPLETED
from support.programs import CASES, run
from support.raster import read_badges
from support.received import queue_to
from support.render import both_lanes, render  # noqa: F401
from support.replay import ReplayPrinter, small_answer

DRIVEN = CASES / "driver-duplex-tray.ps"


def with_setup(code, pages=2):
    return numbered_postscript(pages).replace(b"\n", b"\n" + code.encode() + b"\n", 1)


@both_lanes
@pytest.mark.parametrize(
    "code, order",
    [
        ("<</NumCopies 2>> setpagedevice", [1, 2, 1, 2]),
        ("/#copies 2 def", [1, 2, 1, 2]),
        ("{ 2 dict dup/NumCopies 2 put dup /Collate false put setpagedevice } stopped pop", [1, 1, 2, 2]),
        ("/unused { <</NumCopies 5>> setpagedevice } def (/#copies 3) pop % /#copies 4 def", [1, 2]),
    ],
)
def test_copies_are_made_once(render, lane, code, order):
    assert [read_badges(side)[0] for side in render(with_setup(code), lane=lane).sides()] == order


@both_lanes
def test_the_request_comes_first(render, lane):
    assert len(render(CASES / "numcopies.ps", lane=lane).sides()) == 2
    assert len(render(CASES / "numcopies.ps", "", "copies=1", lane=lane).sides()) == 1
    assert render(DRIVEN, "", "sides=one-sided", lane=lane).summary["sides"] == "one-sided"


def test_a_postscript_printer_gets_the_drivers_choices(render):
    result = render(DRIVEN, lane="postscript")
    assert (result.summary["sides"], result.summary["sheets"]) == ("two-sided-long-edge", 4)
    assert all(code in result.data for code in (b"/Duplex true", b"/MediaPosition 1", b"/Staple 3"))


def test_an_ipp_printer_gets_them_as_attributes(quired):
    answer = small_answer(
        finishings_supported=[3, 4],
        media_source_supported=["tray-1", "tray-2"],
        media_col_supported=["media-size", "media-source"],
    )
    with ReplayPrinter(answer) as printer:
        assert quired(queue_to(printer)).print(DRIVEN)["job-state"] == COMPLETED
    assert sum(job["attributes"].get("copies", [1])[0] for job in printer.jobs) == 2
    for job in printer.jobs:
        assert (job["attributes"]["sides"], job["attributes"]["finishings"]) == (["two-sided-long-edge"], [4])
        assert job["attributes"]["media-col"][0]["media-source"] == ["tray-2"]


def test_the_queues_policy_holds(render):
    assert render(DRIVEN, 'imposition = "saddle-stitch"').summary["sides"] == "two-sided-short-edge"
    assert render(DRIVEN, 'printer.sides = ["one-sided"]').summary["sides"] == "one-sided"
    assert b"/MediaPosition 1" not in render(DRIVEN, 'tray = "tray-1"', lane="postscript").data


def test_pjl_around_a_pdf(render):
    pjl = b"\x1b%-12345X@PJL SET QTY=3\r\n@PJL SET DUPLEX = ON\r\n@PJL SET BINDING=SHORTEDGE\r\n"
    summary = render(pjl + b"@PJL ENTER LANGUAGE=PDF\r\n" + numbered_pdf(2)).summary
    assert (summary["sides"], summary["sheets"]) == ("two-sided-short-edge", 3)


def test_the_page_device_changes_only_with_the_paper(render):
    banner = '[banner.cover]\nmedia = "A4"\n[[banner.cover.line]]\ntext = "{user}"'
    queue = 'media = "A3"\nimposition = "saddle-stitch"\nstart_banner = "cover"'
    program = render(numbered_pdf(8), queue, conf=banner, lane="postscript").data
    # Install runs at each setpagedevice, and a restore that brings another device back runs EndPage with 2.
    watch = b"<</EndPage{exch pop dup 2 eq{(switch )}"
    watch += b"{currentpagedevice/PageSize get 0 get cvi 9 string cvs}ifelse"
    watch += b" print( )print flush 2 ne}>>setpagedevice\n"
    events = run("gs", "-q", "-sDEVICE=nullpage", "-", input=watch + program, text=False).stdout.decode()
    small, large = int(A4[0]), int(A3[0])
    assert re.search(rf"{small} {small} (switch +)+{large} {large} {large} {large}", events), events
