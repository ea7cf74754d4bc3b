"""Each input format, sound and broken."""

import io
import struct

import numpy as np
import pytest
from PIL import Image

from support.documents import A4, badge_pixels, numbered_pdf, numbered_postscript, numbered_raster
from support.documents import one_page_pdf, pdf_of, pwg_page, stream
from support.programs import run
from support.raster import bounds, ink, read_badge, read_raster, tinted
from support.render import both_lanes, render  # noqa: F401

UEL = b"\x1b%-12345X"
EPS = (
    b"%!PS-Adobe-3.0 EPSF-3.0\n%%BoundingBox: 900 900 1000 1100\n0 0 1 setrgbcolor 900 900 100 200 rectfill\n"
)


def in_pjl(document, language):
    return (
        UEL
        + b"@PJL JOB\r\n@PJL ENTER LANGUAGE = "
        + language
        + b"\r\n"
        + document
        + UEL
        + b"@PJL EOJ\r\n"
        + UEL
    )


def saved(picture, kind, **options):
    output = io.BytesIO()
    picture.save(output, kind, **options)
    return output.getvalue()


def badge_picture():
    return Image.fromarray(badge_pixels(1, A4, 50))


WRAPPED = {
    "pdf-in-pjl": in_pjl(numbered_pdf(1), b"PDF"),
    "pdf-after-junk": b"X-Header: junk\n\n" + numbered_pdf(1),
    "postscript-in-pjl": in_pjl(numbered_postscript(1) + b"\x04", b"POSTSCRIPT"),
    "postscript-without-header": in_pjl(numbered_postscript(1).split(b"\n", 2)[2], b"PostScript"),
    "postscript-with-ctrl-d": b"\x04" + numbered_postscript(1).replace(b"\n", b"\r") + b"\x04\r\n",
    "postscript-with-bom": b"\xef\xbb\xbf" + numbered_postscript(1),
    "postscript-padded": numbered_postscript(1) + b"\x1a",
    "pwg-in-pjl": in_pjl(numbered_raster(1), b"PWGRASTER"),
    "urf": numbered_raster(1, apple=True),
    "png": saved(badge_picture(), "png"),
    "png-palette": saved(badge_picture().convert("P"), "png"),
    "jpeg": saved(badge_picture(), "jpeg", quality=95, progressive=True),
    "jpeg-cmyk": saved(badge_picture().convert("CMYK"), "jpeg", quality=95),
}


@both_lanes
@pytest.mark.parametrize("name", WRAPPED)
def test_the_format_comes_from_the_content(render, lane, name):
    (side,) = render.marked(WRAPPED[name], lane=lane).sides()
    assert read_badge(side) == (1, 0) and bounds(tinted(side, 0))[1] > 0.95
    assert side[len(side) // 4].min() > 240 or name.startswith(("pdf", "postscript"))


@pytest.mark.parametrize("orientation", range(1, 9))
def test_a_photo_stands_as_its_exif_says(render, orientation):
    undo = [None, Image.FLIP_LEFT_RIGHT, Image.ROTATE_180, Image.FLIP_TOP_BOTTOM]
    undo += [Image.TRANSPOSE, Image.ROTATE_90, Image.TRANSVERSE, Image.ROTATE_270]
    exif = Image.Exif()
    exif[0x112] = orientation
    stored = badge_picture().transpose(undo[orientation - 1]) if orientation > 1 else badge_picture()
    assert read_badge(render(saved(stored, "jpeg", exif=exif, quality=95)).sides()[0]) == (1, 0)


def test_a_transparent_png_lies_on_white(render):
    picture = Image.new("RGBA", (40, 60), (0, 0, 0, 0))
    picture.paste((0, 0, 255, 255), (0, 0, 40, 30))
    side = render(saved(picture, "png")).sides()[0]
    assert bounds(ink(side))[3] == pytest.approx(0.5, abs=0.01)


@both_lanes
@pytest.mark.parametrize(
    "document",
    [
        EPS,
        EPS + b"showpage\n",
        EPS.replace(b"900 900 1000 1100", b"(atend)") + b"%%BoundingBox: 900 900 1000 1100\n",
        b"\xc5\xd0\xd3\xc6"
        + struct.pack("<6IH", 37, len(EPS), 0, 0, 30, 7, 0xFFFF)
        + b"preview"
        + EPS
        + b"\xff(junk",
    ],
    ids=["bare", "showpage", "atend", "dos"],
)
def test_eps_is_one_page_with_its_box_in_the_middle(render, lane, document):
    (side,) = render(document, lane=lane).sides()
    assert bounds(tinted(side, 2)) == pytest.approx((0.416, 0.381, 0.584, 0.619), abs=0.004)


@both_lanes
def test_postscript_drawn_sideways_is_landscape(render, lane):
    program = b"%!\n90 rotate /Helvetica 30 selectfont 99 -99 moveto (Drawn sideways) show showpage\n"
    side = render.marked(program, lane=lane).sides(landscape=True)[0]
    assert bounds(tinted(side, 0))[1] > 0.9 and bounds(ink(side))[1] < 0.2


@pytest.mark.parametrize(
    "text, encoding",
    [
        ("Größe café", name)
        for name in ("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252")
    ]
    + [("Это обычный русский текст для проверки печати", name) for name in ("cp1251", "koi8-r", "utf-16")]
    + [("これは日本語の文章です。印刷のテストをしています。", "shift_jis")],
)
def test_text_in_the_encodings_that_people_save(render, text, encoding):
    (page,) = render(f"{text}\r\nsecond line\r\n".encode(encoding)).pages
    assert page.text.replace(" ", "") == f"{text}secondline".replace(" ", "")


def test_a_queue_can_name_its_code_page(render):
    assert render("čaj".encode("cp1250"), 'text_encoding = "windows-1250"').pages[0].text == "čaj"


def test_text_wraps_and_breaks_pages_and_loses_nothing(render):
    words = [f"w{number}" for number in range(3000)]
    text = " ".join(words) + "\n\fa\tb\n\x1b[1mbold\x1b[0m _\bx (%!) \\\n\f"
    *flowing, last = render(text.encode()).pages
    assert sorted(word.text for page in flowing for word in page.words) == sorted(words) and len(flowing) > 2
    assert all(
        40 < word.left and word.right < 555 and word.bottom < 800 for page in flowing for word in page.words
    )
    assert sorted(last.text.split()) == sorted("a b bold x (%!) \\".split())
    (a,), (b,) = last.find("a"), [word for word in last.words if word.text == "b"]
    assert b.left - a.left == pytest.approx(8 * (a.right - a.left), abs=0.5)


def test_text_can_be_landscape_and_a_note_about_pdf_is_a_note(render):
    (page,) = render(b"A PDF starts with %PDF-1.7", "", "orientation-requested=4").pages
    assert page.width > page.height and "%PDF-1.7" in page.text


def raster_of(kind):
    """A page whose top half is dark."""
    space, bits, dark, paper = {
        "black_1": (3, 1, [255], [0]),
        "sgray_1": (18, 1, [0], [255]),
        "black_8": (3, 8, [255], [0]),
        "sgray_8": (18, 8, [0], [255]),
        "srgb_16": (19, 16, [0] * 6, [255] * 6),
        "cmyk_8": (6, 8, [0, 0, 0, 255], [0] * 4),
    }[kind]
    units = 104 if bits == 1 else 826
    return b"RaS2" + pwg_page(
        np.array([[dark] * units] * 584 + [[paper] * units] * 585, np.uint8), 826, 100, space, bits
    )


@both_lanes
@pytest.mark.parametrize("kind", ["black_1", "sgray_1", "black_8", "sgray_8", "srgb_16", "cmyk_8"])
def test_raster_types(render, lane, kind):
    (side,) = render.marked(raster_of(kind), lane=lane).sides()
    assert side[10:570, 10:-10].max() < 60 and side[600:1100].min() > 245 and tinted(side, 0).any()


@both_lanes
def test_a_raster_back_that_the_client_turned_is_marked_upright(render, lane):
    document = b"RaS2" + pwg_page(badge_pixels(5, A4, 100)[::-1, ::-1], 826, 100, flips=(-1, -1))
    (side,) = render.marked(document, lane=lane).sides()
    assert read_badge(side) == (5, 0) and bounds(tinted(side, 0))[1] > 0.95


@pytest.mark.parametrize("lane", ["pwg-raster", "urf"])
def test_rows_that_no_mark_touches_are_passed_on_undecoded(render, lane):
    # These rows are coded as runs of one pixel, which our encoder would never write.
    noise = np.random.default_rng(1).integers(0, 256, (1169, 826, 3), np.uint8)
    noise[:, 20:] = 255
    document = b"RaS2" + pwg_page(noise, 826, 100)
    (before,), (after,) = read_raster(document), read_raster(render.marked(document, lane=lane).path)
    changed = [y for y in range(1169) if before.rows[y] != after.rows[y]]
    assert 10 < len(changed) < 25 and changed[0] > 1110
    assert np.array_equal(before.pixels[:, :20], after.pixels[:, :20])


def encrypted(folder, *options):
    (folder / "plain.pdf").write_bytes(numbered_pdf(1))
    return run("qpdf", "--encrypt", *options, "--", folder / "plain.pdf", "-", text=False).stdout


@both_lanes
def test_encrypted_pdf(render, lane, tmp_path):
    assert read_badge(render(encrypted(tmp_path, "", "owner", "256"), lane=lane).sides()[0]) == (1, 0)
    assert "needs a password" in render.refusal(encrypted(tmp_path, "user", "owner", "256"), lane=lane)
    assert "forbid printing" in render.refusal(
        encrypted(tmp_path, "", "owner", "256", "--print=none"), lane=lane
    )


@both_lanes
def test_a_page_whose_content_is_in_several_streams(render, lane):
    document = one_page_pdf("0 0 1", more=[stream("rg 0 0 99 99 re f")]).replace(
        b"/Contents 4 0 R", b"/Contents[4 0 R 5 0 R]"
    )
    assert tinted(render(document, lane=lane).sides()[0], 2).any()


LOOP = ["<</Type/Catalog/Pages 2 0 R>>", "<</Type/Pages/Count 1/Kids[2 0 R]>>"]
BROKEN = {
    "empty": (b"", "empty"),
    "zip": (b"PK\x03\x04\x00\x00" * 99, "format is not supported"),
    "pcl": (b"\x1bE\x1b&l0Otext", "PCL"),
    "pcl-xl": (in_pjl(b") HP-PCL XL;3;0\r\n", b"PCLXL"), "PCL XL"),
    "pdf-header-only": (b"%PDF-1.4\nrubbish", "damaged"),
    "pdf-without-pages": (pdf_of([LOOP[0], "<</Type/Pages/Count 0/Kids[]>>"]), "no page"),
    "pdf-page-loop": (pdf_of(LOOP), "loop"),
    "pdf-cut-short": (numbered_pdf(9)[:2000] + b"\ntrailer<</Root 1 0 R>>", "missing"),
    "pdf-kilometre": (one_page_pdf("", "/MediaBox[0 0 2834646 99]"), "1000 m long"),
    "postscript-without-pages": (b"%!\n1 1 add\n", "no page"),
    "postscript-error": (b"%!\nnosuchword showpage\n", "page 1: undefined in nosuchword"),
    "postscript-late-error": (numbered_postscript(2) + b"1 0 div\n", "page 3: undefinedresult in div"),
    "postscript-reads-a-file": (b"%!\n(/etc/passwd) (r) file showpage\n", "invalidfileaccess"),
    "postscript-kilometre": (b"%!\n<</PageSize [2834646 99]>> setpagedevice showpage\n", "page"),
    "postscript-loop": (b"%!\n{} loop\n", "time limit of 1 s"),
    "postscript-page-loop": (b"%!\n{ {showpage} stopped pop } loop\n", "limit of 20 pages"),
    "too-many-pages": (numbered_pdf(21), "limit of 20 pages"),
    "raster-without-pages": (b"UNIRAST\0\0\0\0\0", "no page"),
    "raster-cut-short": (numbered_raster(1)[:-9], "middle of a page"),
    "raster-header": (b"RaS2PwgRaster" + bytes(1800), "header"),
    "jpeg-cut-short": (saved(badge_picture(), "jpeg")[:2000], "damaged"),
    "png-cut-short": (WRAPPED["png"][:200], "damaged"),
}


@both_lanes
@pytest.mark.parametrize("name", BROKEN)
def test_a_bad_document_fails_with_its_cause(render, lane, name):
    document, cause = BROKEN[name]
    limits = "[limits]\npages = 20\npage_time = " + ("1" if name == "postscript-loop" else "20")
    message = render.refusal(document, 'start_banner = "standard"', conf=limits, lane=lane, dpi=72)
    assert cause in message and message.count("\n") == 1


def test_copies_count_towards_the_limit_on_sides(render):
    assert "limit of 50 sides" in render.refusal(
        numbered_pdf(6), "", "copies=9", conf="[limits]\nimpressions = 50"
    )
