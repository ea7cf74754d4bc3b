"""The documents that the benchmarks print. All are seeded."""

import io
import random
import zlib

import numpy as np
from PIL import Image

from support.documents import FONT, pdf_of

WORDS = (
    "the of and to in is that for with as on by this printer office sheet booklet signature margin".split()
)
A4_BOX = "/MediaBox[0 0 595.28 841.89]"


def text_lines(page: int) -> list[str]:
    """A full page of 10-point text."""
    chance = random.Random(page)
    return [f"PAGE-{page}"] + [" ".join(chance.choices(WORDS, k=30))[:100] for _ in range(58)]


def binary_stream(data: bytes, entries: str) -> bytes:
    return f"<<{entries}/Length {len(data)}>>\nstream\n".encode() + data + b"\nendstream"


def text_content(page: int) -> str:
    return "BT/F 10 Tf 12 TL 60 780 Td " + "".join(f"({line})'" for line in text_lines(page)) + " ET"


def paged_pdf(pages: list[tuple[str, bytes | None]]) -> bytes:
    """Each page is its content, and the image /I if it has one."""
    kids = " ".join(f"{3 + 3 * index} 0 R" for index in range(len(pages)))
    objects: list[str | bytes] = [
        "<</Type/Catalog/Pages 2 0 R>>",
        f"<</Type/Pages/Count {len(pages)}/Kids[{kids}]>>",
    ]
    for content, image in pages:
        number = len(objects) + 1
        resources = FONT + (f"/XObject<</I {number + 2} 0 R>>" if image else "")
        objects.append(
            f"<</Type/Page/Parent 2 0 R{A4_BOX}/Resources<<{resources}>>/Contents {number + 1} 0 R>>"
        )
        objects += [binary_stream(zlib.compress(content.encode()), "/Filter/FlateDecode"), image or "null"]
    return bytes(pdf_of(objects))


def text_pdf(pages: int) -> bytes:
    return paged_pdf([(text_content(page), None) for page in range(1, pages + 1)])


def text_postscript(pages: int) -> bytes:
    program = f"%!PS-Adobe-3.0\n%%Pages: {pages}\n%%EndComments\n"
    for page in range(1, pages + 1):
        shows = "".join(
            f"60 {768 - 12 * row} moveto ({line}) show\n" for row, line in enumerate(text_lines(page))
        )
        program += f"%%Page: {page} {page}\n/Helvetica 10 selectfont\n{shows}showpage\n"
    return (program + "%%EOF\n").encode()


def pictured_postscript(pages: int) -> bytes:
    """Each page is 6 MB of picture in hexadecimal, as drivers write it."""
    pixels = np.asarray(Image.open(io.BytesIO(photo(1, (1000, 1000), 16)))).tobytes().hex("\n", 40)
    read = "1000 1000 8 [1000 0 0 1000 0 0] currentfile /ASCIIHexDecode filter false 3 colorimage"
    return ("%!PS\n" + f"500 500 scale {read}\n{pixels}>\nshowpage\n" * pages).encode()


def photo(seed: int, size: tuple[int, int], grain: int) -> bytes:
    """A JPEG of soft colours under noise."""
    chance = np.random.default_rng(seed)
    soft = Image.fromarray(chance.integers(60, 200, (6, 5, 3), np.uint8)).resize(size, Image.BICUBIC)
    pixels = np.asarray(soft) + chance.integers(0, grain, (size[1], size[0], 3), np.uint8)
    saved = io.BytesIO()
    Image.fromarray(pixels).save(saved, "jpeg", quality=85)
    return saved.getvalue()


def jpeg_image(data: bytes) -> bytes:
    width, height = Image.open(io.BytesIO(data)).size
    kind = "/Subtype/Image/ColorSpace/DeviceRGB/BitsPerComponent 8/Filter/DCTDecode"
    return binary_stream(data, f"{kind}/Width {width}/Height {height}")


def scanned_pdf(megabytes: int) -> bytes:
    scan = jpeg_image(photo(1, (2480, 3508), 32))
    return paged_pdf([("595.28 0 0 841.89 0 0 cm /I Do", scan)] * round(megabytes * 1e6 / len(scan)))
