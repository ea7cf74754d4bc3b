"""Queues with a vendor's PPD."""

import gzip
import re

import pytest

from support.daemon import quired  # noqa: F401
from support.documents import numbered_pdf
from support.drivers import PCL_XL_PPD, PDF_PPD, halves, sample_ppd
from support.ipp import COMPLETED
from support.pdf import pdf_from_postscript, read_pdf
from support.printers import socket_printer  # noqa: F401
from support.raster import read_raster
from support.render import render  # noqa: F401

BOOKLET = 'imposition = "saddle-stitch"\nmedia = "iso_a4_210x297mm"\n'
TWO_BOOKLETS = [(4, 1), (2, 3)] * 2


def through(render, ppd, queue=BOOKLET, *options, pages=4):
    return render(numbered_pdf(pages), f'ppd = "{ppd}"\n{queue}', *options, lane="postscript").data


def test_a_pdf_printer_gets_its_own_job_control(render):
    data = through(render, PDF_PPD, BOOKLET, "copies=2", "print-color-mode=monochrome")
    assert data.count(b"@PJL ENTER LANGUAGE") == 1
    assert b"DUPLEX=ON" in data and b"BINDING=SHORTEDGE" in data and b"PAPER=A4" in data
    assert b"RENDERMODE=GRAYSCALE" in data and not re.search(rb"(COPIES|QTY) ?= ?2", data)
    assert halves(through(render, PDF_PPD, BOOKLET, "copies=2")) == TWO_BOOKLETS


def test_a_postscript_printer_gets_the_ppds_code(render, tmp_path):
    packed = tmp_path / "generic.ppd.gz"
    packed.write_bytes(
        gzip.compress(
            sample_ppd(tmp_path, "generic").read_bytes().replace(b"ColorDevice: False", b"ColorDevice: True")
        )
    )
    data = through(render, packed, BOOKLET + 'tray = "manual"', "copies=2")
    assert b"%%BeginFeature: *Duplex DuplexTumble" in data and b"%%BeginFeature: *InputSlot Manual" in data
    assert {(round(page.width), round(page.height)) for page in read_pdf(pdf_from_postscript(data))} == {
        (595, 842)
    }
    assert halves(pdf_from_postscript(data)) == TWO_BOOKLETS


def test_a_raster_driver_prints_through_the_daemon(quired, socket_printer, tmp_path):
    ppd = sample_ppd(tmp_path, "laserjet")
    daemon = quired(f'[queue.q]\ndevice = "{socket_printer.uri}"\nppd = "{ppd}"\n{BOOKLET}')
    assert "tray-2" in daemon.client().printer()["media-source-supported"]
    assert daemon.print(numbered_pdf(4), job={"copies": 2})["job-state"] == COMPLETED
    (data,) = socket_printer.wait_for_jobs()
    assert data.count(b"\x1b*r1A") == 4, "sides"
    assert b"\x1b&l26A" in data and b"\x1b&l1S" in data, "A4, and the one flip that this driver can ask for"
    assert set(re.findall(rb"\x1b&l(\d+)X", data)) == {b"1"}, "copies"


def test_a_driver_that_takes_pwg_raster(render, tmp_path):
    text = sample_ppd(tmp_path, "laserjet").read_text(errors="replace")
    text = re.sub(r"(?m)^\*cupsFilter.*\n", "", text)
    (tmp_path / "pwg.ppd").write_text(text + '*cupsFilter2: "image/pwg-raster image/pwg-raster 0 -"\n')
    pages = read_raster(through(render, tmp_path / "pwg.ppd", BOOKLET, "copies=2"))
    assert [(page.copies, page.sides) for page in pages] == [(1, "two-sided-short-edge")] * 4
    assert all(page.height > page.width for page in pages)


def test_a_driver_that_is_a_script_around_ghostscript(render):
    assert b") HP-PCL XL;" in through(render, PCL_XL_PPD)


@pytest.mark.parametrize(
    "line, sentence",
    [
        ('*cupsFilter: "application/vnd.cups-raster 0 rastertonothing"', "needs the filter"),
        ('*cupsFilter: "text/plain 0 texttotext"', "has no filter that takes PDF"),
    ],
)
def test_a_ppd_that_cannot_work_is_named(render, tmp_path, line, sentence):
    (tmp_path / "bad.ppd").write_text(f'*PPD-Adobe: "4.3"\n{line}\n')
    message = render.refusal(numbered_pdf(1), 'ppd = "bad.ppd"')
    assert sentence in message and "bad.ppd" in message
