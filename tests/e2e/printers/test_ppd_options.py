"""How a job's attributes become the options of a PPD, and what happens when its driver gives nothing."""

import re

import pytest

from support.daemon import quired  # noqa: F401
from support.documents import numbered_pdf
from support.drivers import halves
from support.ipp import HELD
from support.pdf import pdf_from_postscript, read_pdf
from support.printers import socket_printer  # noqa: F401
from support.programs import CASES
from support.render import render  # noqa: F401
from support.vendor_ppds import DriverOutput

PPD = (CASES / "finisher.ppd").read_text()
NO_FINISHER = PPD.replace("*DefaultUnit: True", "*DefaultUnit: False")
BOOKLET = 'imposition = "saddle-stitch"'


def through(render, ppd, *options, queue="", pages=1):
    (render.folder / "own.ppd").write_text(ppd)
    return render(numbered_pdf(pages), f'ppd = "own.ppd"\n{queue}', *options, lane="postscript")


def features(result):
    return dict(re.findall(r"%%BeginFeature: \*(\S+) (\S+)", result.data.decode("latin-1")))


@pytest.mark.parametrize(
    "option, wanted",
    [
        ("sides=two-sided-long-edge print-color-mode=monochrome", {"XSeiten": "S1", "XFarbe": "F1"}),
        (
            "sides=two-sided-short-edge output-bin=stacker",
            {"XSeiten": "S2", "XFarbe": "F0", "XOut": "Stacker"},
        ),
        ("finishings=staple-dual-top", {"XSeiten": "S0", "XWire": "W2", "XOut": "Inner"}),
        ("finishings=staple", {"XWire": "W1", "XOut": "Stacker"}),
        ("finishings=fold-half", {"XWire": "W0", "XFold": "Half"}),
    ],
)
def test_options_are_known_by_their_texts_and_their_code(render, option, wanted):
    result = through(render, PPD, option)
    assert wanted.items() <= features(result).items() and not result.warnings


def test_a_booklet_is_stitched_with_the_printers_own_imposing_off(render):
    ppd = PPD.replace("*DefaultXBooklet: False", "*DefaultXBooklet: True")
    result = through(render, ppd, "finishings=fold-half,saddle-stitch", queue=BOOKLET, pages=4)
    assert {"XWire": "W3", "XFold": "None", "XBooklet": "False"}.items() <= features(result).items()
    assert halves(pdf_from_postscript(result.data)) == [(4, 1), (2, 3)] and not result.warnings


def test_a_finishing_that_the_ppd_forbids_does_not_drop_the_others(render):
    result = through(render, PPD, "media=iso_a5_148x210mm finishings=saddle-stitch,fold-half")
    assert {"XWire": "W0", "XFold": "Half"}.items() <= features(result).items()
    assert "finishings=saddle-stitch was left out" in result.warnings


def test_without_its_finisher_a_ppd_staples_on_request_and_offers_no_fold(render, quired, tmp_path):
    result = through(render, NO_FINISHER, "finishings=staple")
    assert features(result)["XWire"] == "W1" and "*DefaultUnit" in result.warnings
    (tmp_path / "with.ppd").write_text(PPD)
    offered = {}
    for name in ("with", "own"):
        daemon = quired(f'[queue.q]\ndevice = "dir:out"\nppd = "{tmp_path / name}.ppd"')
        offered[name] = set(daemon.client().printer()["finishings-supported"])
    assert offered["own"] == {3, 4, 20, 29} and offered["with"] == offered["own"] | {8, 10, 13, 93}


def test_pages_are_made_grey_for_a_driver_that_cannot_be_told(render):
    ppd = re.sub(r"(?m)^.*XFarbe.*\n", "", PPD)
    assert DriverOutput(through(render, ppd, "print-color-mode=monochrome").data).has_grey_pages()
    assert not DriverOutput(through(render, ppd).data).has_grey_pages()


def test_the_sheets_of_a_face_up_printer_are_reversed_exactly_once(render):
    def order(ppd, convert):
        return [page.words[0].text for page in read_pdf(convert(through(render, ppd, pages=3).data))]

    ppd = PPD.replace("OutputOrder: Normal", "OutputOrder: Reverse")
    as_pdf = order(ppd + '*cupsFilter: "application/vnd.cups-pdf 0 -"\n', bytes)
    assert order(ppd, pdf_from_postscript) == as_pdf == ["PAGE-3", "PAGE-2", "PAGE-1"]


def with_driver(folder, script):
    (folder / "driver").write_text(f"#!/bin/sh\n{script}\n")
    (folder / "driver").chmod(0o755)
    (folder / "own.ppd").write_text(PPD + f'*cupsFilter: "application/vnd.cups-pdf 0 {folder}/driver"\n')
    return f'ppd = "{folder}/own.ppd"'


@pytest.mark.parametrize(
    "script",
    [
        "cat >/dev/null; echo 'ERROR: No such ink' >&2",
        "echo 'DEBUG: Cannot start. No such ink' >&2; echo 'Closing.' >&2",
        r"cat >/dev/null; echo 'No such ink' >&2; printf '\033%%-12345X@PJL JOB\n@PJL EOJ\n\033%%-12345X'",
        "echo 'DEBUG: Error: No such ink' >&2; echo 'Closing.' >&2; exit 3",
    ],
)
def test_a_driver_that_prints_nothing_fails_in_its_own_words(render, tmp_path, script):
    assert "No such ink" in render.refusal(numbered_pdf(1), with_driver(tmp_path, script))


def test_the_daemon_holds_a_job_that_its_driver_made_nothing_of(quired, socket_printer, tmp_path):
    ppd = with_driver(tmp_path, "cat >/dev/null; echo 'ERROR: No such ink' >&2")
    daemon = quired(f'[queue.q]\ndevice = "{socket_printer.uri}"\n{ppd}')
    job = daemon.wait(daemon.client().print(numbered_pdf(1)).id, HELD)
    assert "No such ink" in job["job-state-message"] and not any(socket_printer.jobs)
