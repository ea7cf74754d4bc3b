"""A side without colour is drawn in grey, and a colour printer must not be able to tell."""

from pathlib import Path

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


SPOT = f"[/Separation/Signal/DeviceRGB {RAMP.format('1 1 1', '1 0 0')}]"
FORM = "/Subtype/Form/BBox[0 0 595 842]"
RED_IMAGE = stream(
    "ff0000>", "/Subtype/Image/Width 1/Height 1/BitsPerComponent 8/Filter/ASCIIHexDecode/ColorSpace/DeviceRGB"
)
DRAW_IMAGE = "300 0 0 300 99 99 cm /I Do"
TYPE_3 = (
    "<</Type/Font/Subtype/Type3/FontBBox[0 0 1 1]/FontMatrix[1 0 0 1 0 0]/FirstChar 97/LastChar 97/Widths[1]"
    "/Encoding<</Differences[97/a]>>/CharProcs<</a 6 0 R>>/Resources<<>>>>"
)
LAB_PROFILE = Path("/usr/share/color/icc/ghostscript/lab.icc").read_bytes().hex() + ">"
SKEWED_RGB = "[/CalRGB<</WhitePoint[.95 1 1.09]/Gamma[.3 3 3]/Matrix[.41 .21 .02 .36 .72 .12 .18 .07 .95]>>]"
TILE = "/PatternType 1/PaintType 1/TilingType 1/BBox[0 0 9 9]/XStep 9/YStep 9/Resources<<>>"

# The content, the resources, and the objects from number 5 on.
HIDDEN_COLOUR = {
    "named-like-a-device-space": (f"/DeviceN1 cs 1 scn {BOX}", f"/ColorSpace<</DeviceN1 {SPOT}>>", []),
    "default-grey": (f"0.9 g {BOX}", f"/ColorSpace<</DefaultGray {SPOT}>>", []),
    "calibrated": (f"/C cs .5 .5 .5 sc {BOX}", f"/ColorSpace<</C {SKEWED_RGB}>>", []),
    "lab-profile": (
        f"/C cs 60 60 60 sc {BOX}",
        "/ColorSpace<</C[/ICCBased 5 0 R]>>",
        [stream(LAB_PROFILE, "/N 3/Filter/ASCIIHexDecode")],
    ),
    "transfer-function": (
        f"/T gs 0 g {BOX}",
        f"/ExtGState<</T<</TR[{RAMP.format(1, 1)}{RAMP.format(0, 1) * 3}]>>>>",
        [],
    ),
    "pattern": (f"/Pattern cs /P scn {BOX}", "/Pattern<</P 5 0 R>>", [stream("1 0 0 rg 0 0 9 9 re f", TILE)]),
    "operand-too-many": (f"0 0 0 1 rg {BOX}", "", []),
    "font-of-a-graphics-state": (
        "/G gs BT 99 99 Td(a)Tj ET",
        "/ExtGState<</G<</Font[5 0 R 300]>>>>",
        [TYPE_3, stream("1 0 d0 1 0 0 rg 0 0 1 1 re f")],
    ),
    "image-that-only-the-page-lists": (
        "/A Do",
        "/XObject<</A 5 0 R/I 6 0 R>>",
        [stream(DRAW_IMAGE, FORM + "/Resources<<>>"), RED_IMAGE],
    ),
    "image-that-only-the-outer-form-lists": (
        "/A Do",
        "/XObject<</A 5 0 R>>",
        [
            stream("/B Do", FORM + "/Resources<</XObject<</B 6 0 R/I 7 0 R>>>>"),
            stream(DRAW_IMAGE, FORM + "/Resources<<>>"),
            RED_IMAGE,
        ],
    ),
}


@pytest.mark.parametrize("name", HIDDEN_COLOUR)
def test_colour_that_no_command_spells_out_is_kept(render, name):
    content, resources, more = HIDDEN_COLOUR[name]
    assert is_coloured(pixels(render, one_page_pdf(content, resources=resources, more=more))[0])
