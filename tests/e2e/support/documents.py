"""Small documents whose pages can be told apart, by their text and by their pixels."""

import struct

import numpy as np

A3, A4, A5, LETTER = (841.89, 1190.55), (595.28, 841.89), (419.53, 595.28), (612, 792)


def badge(number, size):
    """Boxes (x, y, width, height, from the bottom left) that `raster.read_badges` reads back as `number`.

    A solid bar lies on top of a row of eight bits, with a post at each end.
    """
    width, height = size
    step = min(size) / 20
    left, base = width / 2 - 5 * step, height / 2
    boxes = [
        (left, base + step, 10 * step, step),
        (left, base, step, step),
        (left + 9 * step, base, step, step),
    ]
    return boxes + [(left + (1 + bit) * step, base, step, step) for bit in range(8) if number >> bit & 1]


def pdf_of(objects, trailer=""):
    """A PDF from the bodies of objects 1, 2, ...; the first is the catalog."""
    data, offsets = bytearray(b"%PDF-1.7\n"), []
    for number, body in enumerate(objects, 1):
        offsets.append(len(data))
        data += b"%d 0 obj\n%s\nendobj\n" % (
            number,
            body if isinstance(body, bytes) else body.encode("latin-1"),
        )
    table = "".join(f"{offset:010} 00000 n \n" for offset in offsets)
    size = len(objects) + 1
    end = f"xref\n0 {size}\n0000000000 65535 f \n{table}trailer\n<</Size {size}/Root 1 0 R{trailer}>>\n"
    return bytes(data) + f"{end}startxref\n{len(data)}\n%%EOF\n".encode()


def stream(content, entries=""):
    return f"<<{entries}/Length {len(content)}>>\nstream\n{content}\nendstream"


FONT = "/Font<</F<</Type/Font/Subtype/Type1/BaseFont/Helvetica>>>>"


def one_page_pdf(content, page="/MediaBox[0 0 595.28 841.89]", resources="", catalog="", more=()):
    """`more` become objects 5, 6, ..."""
    return pdf_of(
        [
            f"<</Type/Catalog/Pages 2 0 R{catalog}>>",
            "<</Type/Pages/Count 1/Kids[3 0 R]>>",
            f"<</Type/Page/Parent 2 0 R/Contents 4 0 R/Resources<<{FONT}{resources}>>{page}>>",
            stream(content),
            *more,
        ]
    )


def sizes_of(pages, size):
    return [size] * pages if isinstance(pages, int) else list(pages)


def numbered_pdf(pages, size=A4, word="PAGE"):
    """Page N shows the word PAGE-N and a blue badge. `pages` is a count or a list of sizes."""
    sizes = sizes_of(pages, size)
    kids = " ".join(f"{3 + 2 * index} 0 R" for index in range(len(sizes)))
    objects = ["<</Type/Catalog/Pages 2 0 R>>", f"<</Type/Pages/Count {len(sizes)}/Kids[{kids}]>>"]
    for number, (width, height) in enumerate(sizes, 1):
        boxes = " ".join("%.2f %.2f %.2f %.2f re" % box for box in badge(number, (width, height)))
        text = f"BT/F {min(width, height) / 15:.1f} Tf "
        text += f"{width * 0.3:.1f} {height * 0.75:.1f} Td({word}-{number})Tj ET"
        entries = f"/MediaBox[0 0 {width} {height}]/Resources<<{FONT}>>/Contents {len(objects) + 2} 0 R"
        objects += [f"<</Type/Page/Parent 2 0 R{entries}>>", stream(f"{text} 0 0 1 rg {boxes} f")]
    return pdf_of(objects)


def postscript_page(number, size=A4, word="PAGE"):
    width, height = size
    boxes = " ".join("%.2f %.2f %.2f %.2f rectfill" % box for box in badge(number, size))
    return (
        f"%%Page: {number} {number}\n<</PageSize [{width} {height}]>> setpagedevice\n"
        f"/Helvetica {min(size) / 15:.1f} selectfont {width * 0.3:.1f} {height * 0.75:.1f} moveto\n"
        f"({word}-{number}) show 0 0 1 setrgbcolor {boxes}\nshowpage\n"
    ).encode()


def numbered_postscript(pages, size=A4, word="PAGE"):
    """The same pages as `numbered_pdf`."""
    parts = (postscript_page(number, each, word) for number, each in enumerate(sizes_of(pages, size), 1))
    return b"%!PS-Adobe-3.0\n" + b"".join(parts) + b"%%EOF\n"


def encode_rows(rows):
    """PWG run-length coding of an array of (row, pixel, byte), with runs only."""
    out, y = bytearray(), 0
    while y < len(rows):
        row, times = rows[y], 1
        while times < 256 and y + times < len(rows) and np.array_equal(rows[y + times], row):
            times += 1
        out.append(times - 1)
        edges = [0, *(np.flatnonzero((row[1:] != row[:-1]).any(axis=1)) + 1), len(row)]
        for start, end in zip(edges, edges[1:]):
            for at in range(start, end, 128):
                out += bytes([min(128, end - at) - 1]) + row[start].tobytes()
        y += times
    return bytes(out)


def pwg_page(rows, width, dpi, space=19, bits=8, flips=(1, 1)):
    """From an array of (row, unit, byte). `space` is 19 for sRGB, 18 grey, 3 black and 6 CMYK."""
    channels = {19: 3, 6: 4}.get(space, 1)
    header = bytearray(1796)
    header[:9] = b"PwgRaster"
    struct.pack_into(">2I", header, 276, dpi, dpi)
    struct.pack_into(">2I", header, 352, round(width * 72 / dpi), round(len(rows) * 72 / dpi))
    struct.pack_into(">8I", header, 372, width, len(rows), 0, bits, bits * channels, rows[0].size, 0, space)
    struct.pack_into(">I", header, 420, channels)
    struct.pack_into(">2i", header, 456, *flips)
    return bytes(header) + encode_rows(rows)


def badge_pixels(number, size, dpi):
    width, height = (int(side * dpi / 72 + 0.01) for side in size)
    pixels = np.full((height, width, 3), 255, np.uint8)
    for box in badge(number, size):
        left, bottom, across, up = (length * dpi / 72 for length in box)
        pixels[
            round(height - bottom - up) : round(height - bottom), round(left) : round(left + across), :2
        ] = 0
    return pixels


def numbered_raster(pages, size=A4, dpi=100, apple=False):
    """sRGB PWG or Apple raster whose pages have the badges of `numbered_pdf`, and no text."""
    data = b"UNIRAST\0\0\0\0\0" if apple else b"RaS2"
    for number, each in enumerate(sizes_of(pages, size), 1):
        pixels = badge_pixels(number, each, dpi)
        height, width = pixels.shape[:2]
        if apple:
            data += struct.pack(">4B8x3I8x", 24, 1, 1, 4, width, height, dpi) + encode_rows(pixels)
        else:
            data += pwg_page(pixels, width, dpi)
    return data
