"""A side without colour is drawn in grey, and a colour printer must not be able to tell."""

import numpy as np
import pytest

from support.documents import one_page_pdf, stream
from support.raster import read_raster
from support.render import render  # noqa: F401

IN_COLOUR = "print-color-mode=color"
GREYS = " ".join(f"{step / 8} g {60 + 50 * step} 600 40 40 re f" for step in range(9))
GREYS += " 0.3 0.3 0.3 rg 60 500 99 40 re f 0 g BT/F 30 Tf 60 400 Td(Some text)Tj ET"
BOX = "99 99 300 300 re f"
RAMP = "<</FunctionType 2/Domain[0 1]/C0[{}]/C1[{}]/N 1>>"


def pixels(render, document):
    return [page.pixels for page in read_raster(render(document, "", IN_COLOUR, lane="pwg-raster").path)]


def is_coloured(page):
    return np.ptp(page.astype(int), axis=2).max() > 100


def test_greys_are_the_same_with_and_without_colour_on_the_page(render):
    (grey,) = pixels(render, one_page_pdf(GREYS))
    (coloured,) = pixels(render, one_page_pdf(GREYS + " 1 0 0 rg 60 60 9 9 re f"))
    assert grey.shape == coloured.shape and grey.shape[2] == 3 and is_coloured(coloured)
    upper = slice(0, len(grey) * 3 // 4)
    assert len(np.unique(grey[upper])) >= 10
    assert np.abs(grey[upper].astype(int) - coloured[upper]).max() <= 1


def test_grey_and_coloured_sides_alternate(render):
    program = "%!\n" + "".join(f"{n % 2} 0 0 setrgbcolor 99 99 99 99 rectfill showpage\n" for n in range(8))
    pages = pixels(render, program.encode())
    assert [is_coloured(page) for page in pages] == [False, True] * 4
    assert all(page.min() == 0 for page in pages)


@pytest.mark.parametrize(
    "content, resources",
    [
        (
            "/DeviceN1 cs 1 scn",
            f"/ColorSpace<</DeviceN1[/DeviceN[/Signal]/DeviceRGB {RAMP.format('1 1 1', '1 0 0')}]>>",
        ),
        (
            "/Spot cs 1 scn",
            f"/ColorSpace<</Spot[/Separation/Signal/DeviceRGB {RAMP.format('1 1 1', '1 0 0')}]>>",
        ),
        ("/Tint gs 0 g", f"/ExtGState<</Tint<</TR[{RAMP.format(1, 1)}{RAMP.format(0, 1) * 3}]>>>>"),
        ("/Pattern cs /Red scn", "/Pattern<</Red 5 0 R>>"),
    ],
    ids=["named-like-a-device-space", "spot-colour", "transfer-function", "pattern"],
)
def test_colour_that_no_command_spells_out_is_kept(render, content, resources):
    tile = "/PatternType 1/PaintType 1/TilingType 1/BBox[0 0 9 9]/XStep 9/YStep 9/Resources<<>>"
    more = [stream("1 0 0 rg 0 0 9 9 re f", tile)]
    assert is_coloured(pixels(render, one_page_pdf(f"{content} {BOX}", resources=resources, more=more))[0])
