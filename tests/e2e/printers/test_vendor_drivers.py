"""One PPD of each family of Debian's drivers. `./dev drivers` runs a larger sample."""

import re

import pytest

from support.documents import numbered_pdf
from support.render import render  # noqa: F401
from support.vendor_ppds import differences, unpack_ppds

PPDS = {
    "ricoh-pxl": "openprinting-ppds/Ricoh/PXL/Ricoh-MP_C3003_PXL.ppd",
    "ricoh-pdf": "openprinting-ppds/Ricoh/PDF/Ricoh-MP_C3003_PDF.ppd",
    "lexmark": "openprinting-ppds/Lexmark/Lexmark_CS720_Series.ppd",
    "konica": "openprinting-ppds/KONICA_MINOLTA/KOC451UX.ppd",
    "escpr": "escpr/epson-inkjet-printer-escpr/Epson-WF-4630_Series-epson-escpr-en.ppd",
    "hpcups": "hpcups/hp-deskjet_990c.ppd",
    "brlaser": "brlaser/brl2300d.ppd",
    "gutenprint": "gutenprint/pcl-4",
}
A4 = 'media = "iso_a4_210x297mm"\n'


@pytest.fixture(scope="module")
def ppds(tmp_path_factory):
    folder = tmp_path_factory.mktemp("ppds")
    unpack_ppds(list(PPDS.values()), folder)
    return {family: folder / name for family, name in PPDS.items()}


@pytest.mark.parametrize("family", PPDS)
def test_it_prints_with_grey_and_duplex(ppds, family, tmp_path):
    assert differences(ppds[family], tmp_path) == []


@pytest.mark.parametrize(
    "family, option, wanted",
    [
        ("lexmark", "print-color-mode=monochrome", ["*ColorMode FalseM"]),
        (
            "konica",
            "sides=two-sided-short-edge finishings=staple-top-left",
            ["*KMDuplex True", "*Binding TopBinding", "*Staple 1Staple(Left)"],
        ),
        ("ricoh-pdf", "finishings=punch,staple", ["PUNCH=LEFTPORT", "PUNCHHOLE=JP2", "STAPLE=LEFTTOP"]),
        ("ricoh-pdf", "media-col={media-source=tray-2}", ["TRAY=TRAY2"]),
    ],
)
def test_the_vendors_option_is_set(render, ppds, family, option, wanted):
    data = render(numbered_pdf(1), f'{A4}ppd = "{ppds[family]}"', option, lane="postscript", dpi=600).data
    assert [each for each in wanted if each.encode() not in data] == []


def test_a_booklet_is_stitched_and_not_imposed_again(render, ppds, tmp_path):
    text = ppds["ricoh-pdf"].read_text("latin-1")
    (tmp_path / "own.ppd").write_text(re.sub("(DefaultFinisher:).*", r"\1 FinAMURBK", text), "latin-1")
    queue = f'{A4}ppd = "own.ppd"\nimposition = "saddle-stitch"'
    result = render(numbered_pdf(4), queue, "finishings=saddle-stitch", lane="postscript")
    assert b"STAPLE=BOOKLET" in result.data and len(result.pages) == 2 and not result.warnings
