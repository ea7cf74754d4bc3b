"""With print-color-mode=auto, a job without colour goes as grey."""

import io

import pytest
from PIL import Image

from support.daemon import quired  # noqa: F401
from support.documents import numbered_raster, one_page_pdf
from support.printers import socket_printer  # noqa: F401
from support.raster import ink, read_raster
from support.render import render  # noqa: F401

AUTO = "print-color-mode=auto"
TEXT = "BT/F 40 Tf 99 500 Td(text)Tj ET"


def picture(color):
    Image.new("RGB", (90, 90), color).save(file := io.BytesIO(), "JPEG")
    return file.getvalue()


def postscript(last_page):
    return f"%!\n72 72 99 99 rectfill showpage {last_page} 72 72 99 99 rectfill showpage\n".encode()


DOCUMENTS = {
    "grey-rgb": (one_page_pdf("0.2 0.2 0.2 rg " + TEXT), 8),
    "black-ink": (one_page_pdf("0 0 0 1 k " + TEXT), 8),
    "colour-unused": (one_page_pdf("1 0 0 rg 0 g " + TEXT), 8),
    "one-small-blue-letter": (one_page_pdf(TEXT + " 0 0 1 rg BT/F 7 Tf 99 99 Td(x)Tj ET"), 24),
    "pale-tint": (one_page_pdf("0.93 0.96 1 rg 99 99 99 99 re f 0 g " + TEXT), 24),
    "text": (b"plain text\n", 8),
    "grey-photo": (picture("#555555"), 8),
    "photo": (picture("#885555"), 24),
    "grey-postscript": (postscript("0.5 setgray"), 8),
    "last-page-in-colour": (postscript("1 0 0 setrgbcolor"), 24),
    "raster": (numbered_raster(1), 24),
}


@pytest.mark.parametrize("name", DOCUMENTS)
def test_the_content_decides(render, name):
    document, bits = DOCUMENTS[name]
    pages = read_raster(render(document, "", AUTO, lane="pwg-raster").path)
    assert {page.bits for page in pages} == {bits} and ink(pages[0].pixels).any()


def test_a_coloured_mark_keeps_the_colour_and_so_does_asking_for_it(render):
    assert read_raster(render.marked(b"text\n", "", AUTO, lane="pwg-raster").path)[0].bits == 24
    assert read_raster(render(b"text\n", "", "print-color-mode=color", lane="pwg-raster").path)[0].bits == 24


def test_the_printer_is_told(quired, socket_printer):
    daemon = quired(f'[queue.office]\ndevice = "{socket_printer.uri}"\nformat = "pdf"')
    for name in "text", "photo":
        daemon.print(DOCUMENTS[name][0], job={"print-color-mode": "auto"})
    grey, colored = socket_printer.wait_for_jobs(2)
    assert b"RENDERMODE=GRAYSCALE" in grey and b"RENDERMODE=COLOR" in colored
