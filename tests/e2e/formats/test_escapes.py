"""No bytes of a document reach a printer as the Universal Exit Language sequence."""

import io
import re
import zlib

import numpy as np
import pytest
from PIL import Image

from support.daemon import quired  # noqa: F401
from support.documents import numbered_pdf, one_page_pdf, pdf_of, pwg_page, stream
from support.drivers import PCL_XL_PPD, PDF_PPD, sample_ppd
from support.ipp import COMPLETED
from support.pcl_xl import UEL, read_pcl_xl
from support.pdf import pdf_from_postscript, read_pdf, render_pdf
from support.printers import socket_printer  # noqa: F401
from support.programs import CASES, run
from support.raster import bounds, read_raster, tinted
from support.render import RED_FOOTER, render  # noqa: F401

CASE = CASES / "escape-in-stream.pdf"
PAYLOAD = UEL + b"@PJL INJECTED\r\n\x04\x14\x01M"
PJL = "pjl = true\n"
REFUSAL = "would take for a command to end the job"


def noise(size):
    """Compression leaves these bytes as they are, and with them the payload in their middle."""
    data = np.random.default_rng(1).bytes(size).replace(b"EI", b"ei")  # EI would end an inline image.
    return data[: size // 2] + PAYLOAD + data[size // 2 + len(PAYLOAD) :]


def page_pdf(page, *more):
    """`more` become objects 4, 5, ..."""
    tree = ["<</Type/Catalog/Pages 2 0 R>>", "<</Type/Pages/Count 1/Kids[3 0 R]>>"]
    return pdf_of([*tree, f"<</Type/Page/Parent 2 0 R/MediaBox[0 0 595.28 841.89]{page}>>", *more])


def hex_stream(content):
    return stream(content.encode("latin-1").hex() + ">", "/Filter/ASCIIHexDecode")


def image_pdf(data, side, entries="", more=()):
    image = f"/Subtype/Image/Width {side}/Height {side}/BitsPerComponent 8/ColorSpace/DeviceGray{entries}"
    return one_page_pdf(
        "400 0 0 400 99 300 cm /I Do",
        resources="/XObject<</I 5 0 R>>",
        more=[stream(data.decode("latin-1"), image), *more],
    )


def picture(kind, **options):
    file = io.BytesIO()
    Image.frombytes("L", (300, 300), noise(90000)).save(file, kind, **options)
    return file.getvalue()


def jpeg():
    plain = picture("JPEG")
    return plain[:2] + b"\xff\xfe\0" + bytes([len(PAYLOAD) + 2]) + PAYLOAD + plain[2:]


def predicted():
    rows = b"".join(b"\0" + noise(40) for _ in range(40))
    parameters = ["[/FlateDecode]", "[<</Predictor 15/Columns 40>>]"]
    return image_pdf(zlib.compress(rows, 0), 40, "/Filter 6 0 R/DecodeParms 7 0 R", parameters)


def inline_image():
    return f"q 400 0 0 400 99 300 cm BI /W 300/H 300/BPC 8/CS/G ID {noise(90000).decode('latin-1')}\nEI Q\n"


def in_two_streams():
    """We join a page's streams and compress them ourselves."""
    return page_pdf("/Contents[4 0 R 5 0 R]", stream(""), hex_stream(inline_image()))


def in_names_and_strings():
    name = "".join(f"#{byte:02x}" for byte in PAYLOAD + b"\n%%Page: 9 9\n")
    text = PAYLOAD.decode()
    encoding = f"<</Differences[1/A/B/C/D 20/E 27/F 200/g{name}]>>"
    font = f"<</Type/Font/Subtype/Type1/BaseFont/A{name}/Encoding{encoding}/Note({text})>>"
    space = f"[/Separation/S{name}/DeviceGray<</FunctionType 2/N 1/Domain[0 1]/C0[1]/C1[0]>>]"
    content = stream(f"/S cs 1 scn 99 99 50 50 re f BT /G 20 Tf 99 400 Td ({text}\\310) Tj ET")
    return page_pdf(f"/Contents 4 0 R/Resources<</Font<</G{font}>>/ColorSpace<</S{space}>>>>", content)


PDFS = {
    "plain": lambda: image_pdf(noise(1600), 40),
    "large": lambda: image_pdf(noise(512 * 512), 512),
    "predictor": predicted,
    "dct": lambda: image_pdf(jpeg(), 300, "/Filter/DCTDecode"),
    "jpx": lambda: image_pdf(picture("JPEG2000", comment=PAYLOAD) + PAYLOAD, 300, "/Filter/JPXDecode"),
    "inline": lambda: one_page_pdf(inline_image()),
    "joined": in_two_streams,
    "names": in_names_and_strings,
}


def raster(pixels):
    return b"RaS2" + pwg_page(pixels, pixels.shape[1], 100, space=19 if pixels.shape[2] == 3 else 18)


def assert_only_our_escapes(data, wrapped=True):
    assert data.count(UEL) == (3 if wrapped else 0)
    assert not wrapped or data.startswith(UEL) and data.endswith(UEL + b"@PJL EOJ\r\n" + UEL)


def test_a_pjl_printer_gets_one_marked_page(quired, socket_printer):
    queue = f'device = "{socket_printer.uri}"\nformat = "pdf"\n{PJL}overlays = ["footer"]'
    daemon = quired(f"{RED_FOOTER}\n[queue.q]\n{queue}")
    assert daemon.print(CASE.read_bytes())["job-state"] == COMPLETED
    (data,) = socket_printer.wait_for_jobs()
    assert_only_our_escapes(data)
    (page,) = read_pdf(data)
    assert page.find("MARK") and not page.find("inner")


@pytest.mark.parametrize("queue", ["", PJL + "optimize = true"])
@pytest.mark.parametrize("name", PDFS)
def test_pdf_looks_the_same(render, name, queue):
    document = PDFS[name]()
    data = render(document, queue).data
    assert_only_our_escapes(data, wrapped=bool(queue))
    (wanted,), (found,) = render_pdf(document), render_pdf(data)
    assert wanted.min() < 128 and np.abs(wanted.astype(int) - found).mean() < 0.5


@pytest.mark.parametrize(
    "make",
    [
        jpeg,
        lambda: picture("PNG"),
        lambda: raster(np.frombuffer(noise(90000), np.uint8).reshape(300, 300, 1)),
    ],
    ids=["jpeg", "png", "raster"],
)
def test_pictures_in_pdf(render, make):
    result = render(make())
    assert_only_our_escapes(result.data, wrapped=False)
    assert result.sides()[0].min() < 100


def test_the_optimiser_does_not_bring_one_back(render):
    document = page_pdf("/Contents 4 0 R", hex_stream(inline_image() + "0 g 0 g 9 9 9 9 re f\n" * 3))
    assert_only_our_escapes(render(document, "optimize = true").data, wrapped=False)


def test_an_encrypted_pdf(render, tmp_path):
    options = ["--stream-data=preserve", "--encrypt", "", "owner", "256", "--"]
    run("qpdf", *options, CASE, tmp_path / "locked.pdf")
    assert_only_our_escapes(render(tmp_path / "locked.pdf", PJL).data)


def test_a_logo_and_a_title(render):
    conf = f'[overlay.logo]\nimage = "{CASE}"\n[overlay.title]\ntext = "{{title}}"'
    queue = PJL + 'overlays = ["logo", "title"]'
    assert_only_our_escapes(render(numbered_pdf(1), queue, conf=conf, title=PAYLOAD.decode()).data)


@pytest.mark.parametrize("name", ["plain", "dct", "jpx", "names"])
def test_postscript_is_text(render, name):
    document = PDFS[name]()
    result = render(document, lane="postscript", title=PAYLOAD.decode())
    assert not re.search(rb"[\x01\x03-\x05\x11\x13\x14\x1b\x1c]", result.data)
    assert len(re.findall(rb"[\r\n]%%Page:", result.data)) == 1
    assert bounds(result.sides()[0].min(axis=2) < 200)


def shifted_mask(row):
    """An image mask of 8 rows, each shifted by one more bit, so that one of them falls on whole bytes."""
    bits = np.unpackbits(np.frombuffer(row, np.uint8))
    rows = np.packbits([np.roll(bits, shift) for shift in range(8)]).tobytes()
    return f"BI /W {len(bits)}/H 8/IM true/D[1 0]/F/AHx ID {rows.hex()}> EI"


def glyph_pdf():
    mask = shifted_mask(b"\xff" + UEL + b"\xff\xff")
    font = (
        "<</Type/Font/Subtype/Type3/FontBBox[0 0 96 8]/FontMatrix[1 0 0 1 0 0]/FirstChar 97/LastChar 97"
        "/Widths[96]/Encoding<</Differences[97/a]>>/CharProcs<</a 6 0 R>>>>"
    )
    glyph = stream(f"96 0 0 0 96 8 d1 96 0 0 8 0 0 cm {mask}")
    content = stream("BT /F 0.12 Tf 72 720 Td (a) Tj ET")
    return page_pdf("/Contents 4 0 R/Resources<</Font<</F 5 0 R>>>>", content, font, glyph)


@pytest.mark.parametrize("make", [PDFS["plain"], PDFS["large"], glyph_pdf], ids=["plain", "large", "glyph"])
def test_pcl_xl(render, make):
    data = render(make(), lane="pcl-xl", dpi=600).data
    assert_only_our_escapes(data)
    assert len(read_pcl_xl(data)) == 1 and (b"%-12345X" in data[200:-40] or b"%-12345Y" in data)


@pytest.mark.parametrize("lane", ["pwg-raster", "urf"])
@pytest.mark.parametrize("raster_type", ["sgray_8", "srgb_8"])
def test_raster_keeps_its_pixels(render, lane, raster_type):
    """The input's rows are passed through, but for those that the mark is painted on."""
    unit = 3 if raster_type == "srgb_8" else 1
    pixels = np.full((1169, 826, unit), 255, np.uint8)
    # The input has only runs, so their counts are every second or fourth byte of the escape.
    codes = np.frombuffer(UEL + b"abc", np.uint8).reshape(-1, 1 + unit)
    runs = np.repeat(codes[:, 1:], codes[:, 0] + 1, axis=0)
    pixels[::50, : len(runs)] = runs
    document = raster(pixels)
    assert UEL in document
    data = render.marked(document, f'[queue.q.printer]\nraster_types = ["{raster_type}"]', lane=lane).data
    assert_only_our_escapes(data, wrapped=False)
    (page,) = read_raster(data)
    assert np.array_equal(page.pixels[:1100, :, :unit], pixels[:1100]) and (page.pixels != pixels).any()


def driven(render, document, ppd):
    return render.marked(document, f'ppd = "{ppd}"', lane="postscript").data


@pytest.mark.parametrize("make", [CASE.read_bytes, PDFS["dct"], PDFS["large"]], ids=["case", "dct", "large"])
@pytest.mark.parametrize("driver", ["pdf", "pcl-xl", "generic"])
def test_a_driver_prints_with_only_its_own_escapes(render, tmp_path, driver, make):
    ppd = {"pdf": PDF_PPD, "pcl-xl": PCL_XL_PPD}.get(driver) or sample_ppd(tmp_path, driver)
    data, plain = driven(render, make(), ppd), driven(render, numbered_pdf(1), ppd)
    assert data.count(UEL) == plain.count(UEL)
    if driver == "pcl-xl":
        assert len(read_pcl_xl(data)) == 1
    elif driver == "pdf":
        (side,) = render_pdf(data)
        assert tinted(side, 0).any() and side[:500].min() < 128
    else:
        assert data.count(b"\x04") == plain.count(b"\x04") and len(render_pdf(pdf_from_postscript(data))) == 1


def test_a_raster_driver_is_stopped_before_pixels_that_spell_one(render, tmp_path):
    """At 300 dpi, each bit of the mask is a bit of rastertohp's rows."""
    document = one_page_pdf("23.04 0 0 19.2 72 720 cm " + shifted_mask(b"\0a" + UEL + b"\0"))
    queue = f'ppd = "{sample_ppd(tmp_path, "laserjet")}"\nmedia = "iso_a4_210x297mm"'
    assert REFUSAL in render.refusal(document, queue, dpi=300)


def test_a_driver_may_write_escapes_between_pages(render, tmp_path):
    script = tmp_path / "filter/pages"
    script.parent.mkdir()
    page = r"\033%%-12345X@PJL ENTER LANGUAGE=TEXT\n"
    script.write_text(
        '#!/bin/sh\ncat > "$TMPDIR/$$.pdf"\n'
        f'for page in $(seq "$(qpdf --show-npages "$TMPDIR/$$.pdf")"); do printf "{page}"; done\n'
        'qpdf --stream-data=uncompress --decode-level=all "$TMPDIR/$$.pdf" -\n'
    )
    script.chmod(0o755)
    text = re.sub(r"(?m)^\*(cupsFilter|JCL).*\n", "", sample_ppd(tmp_path, "laserjet").read_text("latin-1"))
    (tmp_path / "pages.ppd").write_text(
        f'{text}*cupsFilter: "application/vnd.cups-pdf 0 {script}"\n', "latin-1"
    )
    assert driven(render, numbered_pdf(3), tmp_path / "pages.ppd").count(UEL) == 3
    assert REFUSAL in render.refusal(PDFS["plain"](), 'ppd = "pages.ppd"')
