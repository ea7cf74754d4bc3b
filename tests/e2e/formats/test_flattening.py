"""PostScript and PCL XL stay small, and look like the PDF, with transparency, pictures
and translucent marks.
"""

import io
import re
import zlib

import numpy as np
import pytest
from PIL import Image, ImageDraw

from support.documents import numbered_pdf, one_page_pdf, stream
from support.pcl_xl import operators, render_pcl_xl
from support.pdf import pdf_from_postscript, pixmaps, read_pdf, render_pdf
from support.programs import run
from support.render import render  # noqa: F401

each_language = pytest.mark.parametrize("lane", ["postscript", "pcl-xl"])
BEGIN_IMAGE, BEGIN_PATTERN, READ_CHAR, SOURCE_WIDTH, SOURCE_HEIGHT, DEPTH = 0xB0, 0xB3, 0x53, 108, 107, 98
WATERMARK = '[overlay.mark]\ntext = "CONFIDENTIAL"\nposition = "diagonal"\n'
FOOTER = '[overlay.footer]\ntext = "{user}, page {page}"\n'
MARKED = 'overlays = ["mark"]'
HALF = "/ExtGState<</H<</ca 0.5/CA 0.5>>/M<</BM/Multiply>>/Z<</ca 0>>>>"
WORDS = "BT/F 14 Tf 72 760 Td(top line)Tj 0 -660 Td(bottom line)Tj ET "
DARK_HALF = one_page_pdf("0 0 595 421 re f 0 0.5 0 rg 0 421 250 200 re f 0 g " + WORDS)


def printed(result):
    if result.lane == "pcl-xl":
        return render_pcl_xl(result.path, 300)[0]
    output = run(
        "gs", "-q", "-sDEVICE=ppmraw", "-r300", "-dLastPage=1", "-o", "-", result.path, text=False
    ).stdout
    return pixmaps(re.sub(rb"^P6\n#.*\n", b"P6\n", output))[0]


def at_a_distance(pixels):
    return np.asarray(Image.fromarray(np.ascontiguousarray(pixels)).resize((124, 175), Image.BOX), int)


def assert_looks_like_the_pdf(render, lane, document, queue="", conf="", *options):
    wanted = at_a_distance(render_pdf(render(document, queue, *options, conf=conf).data, 300)[0])
    result = render(document, queue, *options, conf=conf, lane=lane, dpi=300)
    apart = abs(at_a_distance(printed(result)) - wanted).max(axis=2)
    assert (wanted < 240).any() and (apart > 40).mean() < 0.002 and apart.mean() < 2.5
    return result


def pictures_in(result):
    """The width and height of each image that the printer gets."""
    if result.lane == "pcl-xl":
        return [
            (each[SOURCE_WIDTH], each[SOURCE_HEIGHT])
            for tag, each in operators(result.data)
            if tag == BEGIN_IMAGE
        ]
    listing = run("pdfimages", "-list", "-", input=pdf_from_postscript(result.data), text=False).stdout
    return [(int(line.split()[3]), int(line.split()[4])) for line in listing.splitlines()[2:]]


def photo(mode="RGB", **options):
    picture = Image.fromarray(np.random.default_rng(1).integers(0, 255, (3, 4, 3), np.uint8)).resize(
        (400, 300), Image.BICUBIC
    )
    picture.convert(mode).save(file := io.BytesIO(), "JPEG", **options)
    return file.getvalue()


def image(data, entries, size=(400, 300), bits=8):
    return stream(
        data.decode("latin-1"),
        f"/Subtype/Image/Width {size[0]}/Height {size[1]}/BitsPerComponent {bits}{entries}",
    )


def with_image(*objects, matrix="400 0 0 300 100 300"):
    return one_page_pdf(f"{WORDS}q {matrix} cm /I Do Q", resources="/XObject<</I 5 0 R>>", more=objects)


@each_language
def test_a_watermark_adds_little_and_is_defined_once(render, lane):
    sizes, pictures = {}, {}
    for marks in '"footer"', '"footer", "mark"':
        for pages in 2, 22:
            result = render(
                numbered_pdf(pages), f"overlays = [{marks}]", conf=FOOTER + WATERMARK, lane=lane, dpi=600
            )
            sizes["mark" in marks, pages] = len(result.data)
            pictures["mark" in marks, pages] = len(pictures_in(result))
    assert sizes[True, 2] < 1.5 * sizes[False, 2] and pictures[True, 22] == pictures[False, 22]
    assert (sizes[True, 22] - sizes[True, 2]) - (sizes[False, 22] - sizes[False, 2]) < 20 * 400
    if lane == "postscript":
        assert read_pdf(pdf_from_postscript(result.data))[21].text == "PAGE-22 ada, page 22"
    else:
        assert [tag for tag, _ in operators(result.data)].count(BEGIN_PATTERN) == 2


@each_language
@pytest.mark.parametrize(
    "keys",
    [
        'text = "CONFIDENTIAL"\nposition = "diagonal"',
        'text = "Copy 8 of Ø"\nposition = "tile"\ncolor = "#d02020"\nopacity = 0.4',
        'text = "DRAFT"\nqr = "x"\nposition = "center"\nbackground = "#ffff00"\nopacity = 0.5',
        'image = "logo.png"\nimage_height = 120\nposition = "diagonal"\nopacity = 0.3',
        'image = "logo.pdf"\nimage_height = 150\nposition = "center"\nopacity = 0.3',
    ],
    ids=["diagonal", "tile", "code", "logo", "pdf-logo"],
)
def test_a_translucent_mark_looks_like_the_pdf_s(render, tmp_path, lane, keys):
    logo = Image.new("RGBA", (500, 400))
    ImageDraw.Draw(logo).ellipse((20, 20, 380, 380), "red", "blue", 60)
    logo.save(tmp_path / "logo.png")
    (tmp_path / "logo.pdf").write_bytes(numbered_pdf(1))
    result = assert_looks_like_the_pdf(render, lane, DARK_HALF, MARKED, f"[overlay.mark]\n{keys}\n")
    assert pictures_in(result) == []


@each_language
@pytest.mark.parametrize("queue", ['color_mode = "monochrome"', "number_up = 2", "optimize = true"])
def test_a_watermark_in_grey_turned_and_optimised(render, lane, queue):
    document = numbered_pdf(2)
    plain, marked = (
        at_a_distance(printed(render(document, f"{queue}\n{marks}", conf=WATERMARK, lane=lane, dpi=300)))
        for marks in ("", MARKED)
    )
    darkening = (plain - marked).max(axis=2)
    assert 45 < np.percentile(darkening[darkening > 10], 90) < 80 and (darkening > 30).mean() > 0.01


def test_a_document_cannot_pass_for_a_mark_or_cover_one(render):
    forged = stream("1 g 0 0 600 850 re f", "/Subtype/Form/BBox[0 0 600 850]/QuireStencils 6 0 R")
    page = "/MediaBox[0 0 595.28 841.89]/Annots[<</Subtype/Stamp/F 4/Rect[0 0 600 850]/AP<</N 5 0 R>>>>]"
    document = one_page_pdf("0 0 1 1 re W n", page, more=[forged, stream("not stencils")])
    assert_looks_like_the_pdf(render, "postscript", document, MARKED, WATERMARK)


@each_language
def test_only_the_translucent_region_becomes_a_picture(render, lane):
    content = (
        WORDS + "0 0 1 rg 100 400 100 100 re f q /H gs 1 0 0 rg 150 450 72 72 re f Q 0 g BT/F 12 Tf "
        "160 480 Td(above)Tj ET"
    )
    result = assert_looks_like_the_pdf(render, lane, one_page_pdf(content, resources=HALF))
    ((width, height),) = pictures_in(result)
    assert 300 <= width < 320 and 300 <= height < 320
    if lane == "postscript":
        assert read_pdf(pdf_from_postscript(result.data))[0].text == "top line above bottom line"


@each_language
def test_transparency_that_is_only_listed_flattens_nothing(render, lane):
    content = WORDS + "q /Z gs 0 0 500 500 re f BT/F 90 Tf 99 600 Td(unseen)Tj ET Q q /H gs Q"
    assert pictures_in(assert_looks_like_the_pdf(render, lane, one_page_pdf(content, resources=HALF))) == []


GROUP = stream(
    "1 0 0 rg 0 0 90 90 re f 0 1 0 rg 50 50 90 90 re f",
    "/Subtype/Form/BBox[0 0 140 140]/Group<</S/Transparency>>",
)
SHADING = (
    "<</ShadingType 2/ColorSpace/DeviceRGB/Coords[100 0 500 0]/Function<</FunctionType "
    "2/Domain[0 1]/N 1/C0[1 0 0]/C1[0 0 1]>>>>"
)
TILE = stream(
    "1 0 0 rg 0 0 12 12 re f",
    "/PatternType 1/PaintType 1/TilingType 1/BBox[0 0 24 24]/XStep 24/YStep 24/Resources<<>>",
)
INHERITING = stream(
    "/M gs 1 1 0 rg 60 740 200 50 re f", "/Subtype/Form/BBox[0 0 600 850]/Matrix[1 0 0 1 0 5]"
)


@each_language
@pytest.mark.parametrize(
    "content",
    [
        "q /H gs 2 0 0 2 100 300 cm /G Do Q",
        "q /H gs BT/F 80 Tf 0.8 0.6 -0.6 0.8 100 200 Tm[(Wide)-900(WWW)]TJ 90 TL(next)' ET Q",
        "q /H gs 40 w 100 300 m 300 500 l 320 300 l S Q",
        "q 100 300 300 200 re W n /S sh Q 1 g BT/F 40 Tf 150 400 Td(over)Tj ET",
        "q BT/F 200 Tf 7 Tr 100 300 Td(MM)Tj ET /S sh 0 1 0 rg 0 300 600 40 re f Q",
        "/Pattern cs /T scn 96 288 288 288 re f",
        "/N Do",
    ],
    ids=["group", "text", "stroke", "shading", "text-clip", "tiles", "blend-in-form"],
)
def test_what_the_language_lacks(render, lane, content):
    resources = f"{HALF}/XObject<</G 5 0 R/N 7 0 R>>/Shading<</S{SHADING}>>/Pattern<</T 6 0 R>>"
    result = assert_looks_like_the_pdf(
        render, lane, one_page_pdf(WORDS + content, resources=resources, more=[GROUP, TILE, INHERITING])
    )
    assert len(result.data) < 500_000


@each_language
@pytest.mark.parametrize(
    "matrix", ["400 0 0 300 100 300", "0 400 -300 0 450 200", "0 -400 300 0 150 600", "-400 0 0 -300 500 600"]
)
def test_a_jpeg_goes_as_it_is_however_it_is_turned(render, lane, matrix):
    jpeg = photo()
    document = with_image(
        image(jpeg + b"\r\n", "/ColorSpace/DeviceRGB/Filter/DCTDecode/Interpolate true"), matrix=matrix
    )
    data = render(document, lane=lane, dpi=300).data
    if lane == "pcl-xl":
        assert len(jpeg).to_bytes(4, "little") + jpeg in data
    else:
        assert jpeg in pdf_from_postscript(data) and len(data) < 200_000
    assert_looks_like_the_pdf(render, lane, document)


@each_language
@pytest.mark.parametrize(
    "picture, matrix",
    [
        (image(photo(progressive=True), "/ColorSpace/DeviceRGB/Filter/DCTDecode"), "400 0 0 300 100 300"),
        (image(photo(), "/ColorSpace/DeviceRGB/Filter/DCTDecode"), "400 0 0 -300 100 600"),
        (image(photo(), "/ColorSpace/DeviceRGB/Filter/DCTDecode"), "0 400 300 0 100 200"),
        (image(photo("L"), "/ColorSpace/DeviceGray/Filter/DCTDecode/Decode[1 0]"), "400 0 0 300 100 300"),
        (
            image(
                zlib.compress(Image.open(io.BytesIO(photo())).tobytes()),
                "/ColorSpace/DeviceRGB/Filter/FlateDecode",
            ),
            "400 0 0 300 100 300",
        ),
        (
            image(
                bytes(range(4)) * 7500,
                "/ColorSpace[/Indexed/DeviceRGB 3<ff0000 00ff00 0000ff 000000>]",
                bits=2,
            ),
            "400 0 0 300 100 300",
        ),
    ],
    ids=["progressive", "mirrored", "mirrored-and-turned", "inverted", "lossless", "palette"],
)
def test_any_other_image_keeps_its_own_resolution(render, lane, picture, matrix):
    assert pictures_in(assert_looks_like_the_pdf(render, lane, with_image(picture, matrix=matrix))) == [
        (400, 300)
    ]


@each_language
@pytest.mark.parametrize("opaque", [True, False])
def test_an_image_with_a_soft_mask(render, lane, opaque):
    levels = b"\xff" * 120_000 if opaque else Image.linear_gradient("L").resize((400, 300)).tobytes()
    document = with_image(
        image(photo(), "/ColorSpace/DeviceRGB/Filter/DCTDecode/SMask 6 0 R"),
        image(levels, "/ColorSpace/DeviceGray"),
    )
    assert (pictures_in(assert_looks_like_the_pdf(render, lane, document)) == [(400, 300)]) == opaque


@each_language
def test_a_fax_stays_one_bit_deep(render, tmp_path, lane):
    scan = Image.fromarray(render_pdf(numbered_pdf(1), 300)[0]).convert("1", dither=Image.NONE)
    scan.save(tmp_path / "scan.tif", compression="group4", dpi=(300, 300))
    result = assert_looks_like_the_pdf(render, lane, (tmp_path / "scan.tif").read_bytes())
    assert pictures_in(result) == [scan.size] and len(result.data) < (
        200_000 if lane == "postscript" else 100_000
    )
    if lane == "pcl-xl":
        assert [each[DEPTH] for tag, each in operators(result.data) if tag == BEGIN_IMAGE] == [0]


def test_pcl_xl_gets_each_letter_once(render):
    page = one_page_pdf(
        "BT/F 10 Tf 12 TL 60 780 Td" + "(the quick brown fox jumps over the lazy dog)'" * 50 + " ET"
    )
    result = render(page, "", "copies=10", lane="pcl-xl", dpi=600)
    assert [tag for tag, _ in operators(result.data)].count(READ_CHAR) == 26 and len(result.data) < 110_000
    assert_looks_like_the_pdf(render, "pcl-xl", page)
