"""Reads PWG raster and Apple raster, from their specifications, and finds things in pixels."""

import struct
from dataclasses import dataclass, field

import numpy as np


@dataclass
class RasterPage:
    width: int
    height: int
    dpi: int | tuple
    """A pair where it is not the same across and down."""
    bits: int
    """Per pixel."""
    sides: str
    flips: tuple = (1, 1)
    """CrossFeedTransform and FeedTransform."""
    media: str = ""
    position: int = 0
    copies: int = 1
    rows: list = field(default_factory=list, repr=False)
    """Each row, still encoded."""

    @property
    def pixels(self):
        """An array of (row, column, RGB), as stored."""
        unit, decoded = max(1, self.bits // 8), {}
        for row in set(self.rows):
            out, at = bytearray(), 0
            while at < len(row):
                length = unit if row[at] < 128 else (257 - row[at]) * unit
                out += row[at + 1 : at + 1 + length] * (row[at] + 1 if row[at] < 128 else 1)
                at += 1 + length
            decoded[row] = bytes(out)
        samples = np.frombuffer(b"".join(decoded[row] for row in self.rows), np.uint8).reshape(
            self.height, -1
        )
        if self.bits == 1:
            samples = 255 - 255 * np.unpackbits(samples, axis=1)[:, : self.width]
        return np.broadcast_to(samples.reshape(self.height, self.width, -1), (self.height, self.width, 3))

    @property
    def upright(self):
        """The pixels with the header's transforms undone."""
        return self.pixels[:: self.flips[1], :: self.flips[0]]


def pwg_header(header):
    def number(offset):
        return struct.unpack_from(">i", header, offset)[0]

    assert header.startswith(b"PwgRaster\0")
    assert number(392) == (number(372) * number(388) + 7) // 8
    sides = (
        "one-sided" if not number(272) else "two-sided-short-edge" if number(368) else "two-sided-long-edge"
    )
    media = header[1732:].rstrip(b"\0").decode()
    flips = (number(456), number(460))
    dpi = number(276) if number(276) == number(280) else (number(276), number(280))
    return RasterPage(
        number(372), number(376), dpi, number(388), sides, flips, media, number(324), number(340)
    )


def apple_header(header):
    bits, _, duplex, _, _, position, width, height, dpi = struct.unpack(">6B6x3I8x", header)
    sides = {1: "one-sided", 2: "two-sided-short-edge", 3: "two-sided-long-edge"}[duplex]
    return RasterPage(width, height, dpi, bits, sides, position=position)


def read_raster(source, partial=False):
    """The pages in bytes or a file. With `partial`, an unfinished last page is left out."""
    data = source if isinstance(source, bytes) else source.read_bytes()
    apple = data.startswith(b"UNIRAST\0")
    assert apple or data.startswith(b"RaS2") or (partial and len(data) < 8), data[:20]
    at, header_size = (12, 32) if apple else (4, 1796)
    pages = []
    try:
        while at < len(data):
            data[at + header_size - 1]
            page = (apple_header if apple else pwg_header)(data[at : at + header_size])
            at += header_size
            unit = max(1, page.bits // 8)
            units = (page.width * page.bits + 7) // 8 // unit
            while len(page.rows) < page.height:
                times, start, done = data[at] + 1, at + 1, 0
                at += 1
                while done < units:
                    code = data[at]
                    assert code != 128
                    done += code + 1 if code < 128 else 257 - code
                    at += 1 + (unit if code < 128 else (257 - code) * unit)
                data[at - 1]
                assert done == units
                page.rows += [data[start:at]] * times
            assert len(page.rows) == page.height
            pages.append(page)
    except IndexError:
        assert partial, "the raster ends in the middle of a page"
    return pages


def ink(pixels):
    return pixels.min(axis=2) < 200


def tinted(pixels, channel):
    """Where one of red (0), green (1) and blue (2) stands out."""
    values = pixels.astype(np.int16)
    return values[..., channel] - np.delete(values, channel, axis=2).max(axis=2) > 60


def bounds(mask):
    """Left, top, right and bottom of what is set, as fractions of the page; None if nothing is."""
    rows, columns = np.flatnonzero(mask.any(axis=1)), np.flatnonzero(mask.any(axis=0))
    if not rows.size:
        return None
    height, width = mask.shape
    return columns[0] / width, rows[0] / height, (columns[-1] + 1) / width, (rows[-1] + 1) / height


def read_badge(pixels):
    """The number of a page of `documents.numbered_pdf` and its clockwise quarter turns, or None."""
    mask = tinted(pixels, 2)
    if not mask.any():
        return None
    for turns in range(4):
        turned = np.rot90(mask, turns)
        left, top, right, bottom = bounds(turned)
        height, width = turned.shape
        ys = [int((top + (bottom - top) * part) * height) for part in (0.25, 0.75)]
        xs = [int((left + (right - left) * (step + 0.5) / 10) * width) for step in range(10)]
        if (right - left) * width > 2 * (bottom - top) * height and turned[ys[0], xs].all():
            return sum(int(turned[ys[1], xs[1 + bit]]) << bit for bit in range(8)), turns
    raise AssertionError("a badge is cut off, or two share a cell")


def cells_of(pixels, columns, rows):
    """The parts of a side, along rows from the top left."""
    return [cell for band in np.array_split(pixels, rows) for cell in np.array_split(band, columns, axis=1)]


def read_badges(pixels, columns=1, rows=1):
    """The page number in each cell; negative if the page is upside down, and None for an empty cell."""
    found = [read_badge(cell) for cell in cells_of(pixels, columns, rows)]
    assert all(badge is None or badge[1] % 2 == 0 for badge in found), f"a page lies on its side: {found}"
    return tuple(badge and badge[0] * (1 - badge[1]) for badge in found)


def as_landscape(pixels):
    """A portrait raster of a landscape side, as its reader holds it."""
    return np.rot90(pixels, -1)
