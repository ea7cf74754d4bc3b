"""A queue with neither IPP nor a PPD sends each finishing that it accepts."""

import pytest

from support.documents import numbered_pdf
from support.programs import QUIRED, run
from support.render import render  # noqa: F401

SPY = "/setpagedevice { dup { exch ==only ( ) print == } forall setpagedevice } bind def"


@pytest.mark.parametrize(
    "finishing, parameter", [("staple", "/Staple 3"), ("punch", "/Punch 4"), ("fold-half", "/Fold 2")]
)
def test_postscript_asks_its_device(render, finishing, parameter):
    result = render(numbered_pdf(1), f'finishings = "{finishing}"', lane="postscript")
    calls = run("gs", "-q", "-sDEVICE=nullpage", "-dBATCH", "-dNOPAUSE", "-c", SPY, "-f", result.path).stdout
    assert {parameter, "/Collate true"} <= set(calls.splitlines()) and not result.warnings


def test_pcl_xl_asks_in_pjl(render):
    data = render(numbered_pdf(1), 'finishings = ["staple", "staple-top-left", "punch"]', lane="pcl-xl").data
    for setting in (b"FINISH=STAPLE", b'PROCESSINGTYPE="STAPLING"', b"PUNCH=ON", b'PROCESSINGTYPE="PUNCH"'):
        assert data.count(b"@PJL SET " + setting) == 1


@pytest.mark.parametrize("lane, finishing", [("postscript", "saddle-stitch"), ("pcl-xl", "fold-half")])
def test_what_cannot_be_sent_is_not_offered(render, lane, finishing):
    queue = f'[queue.q.printer]\nfinishings = ["{finishing}"]'
    result = render(numbered_pdf(1), queue, f"finishings={finishing}", lane=lane)
    assert f"finishings={finishing} " in result.warnings
    said = run(QUIRED, "-c", render.folder / "quire.toml", "--check").stderr
    assert f"cannot ask for the finishing {finishing} in {lane}" in said


def test_staples_in_a_place_that_cannot_be_named_go_in_the_usual_one(render):
    result = render(numbered_pdf(1), 'finishings = "staple-dual-left"', lane="pcl-xl")
    assert b"FINISH=STAPLE" in result.data and "uses staple instead" in result.warnings
