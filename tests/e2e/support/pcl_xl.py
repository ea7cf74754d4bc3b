"""Walks a little-endian PCL XL stream by its structure, since no reader for it is packaged."""

import struct

OPEN_SESSION, CLOSE_SESSION, BEGIN_PAGE, END_PAGE = 0x41, 0x42, 0x43, 0x44
MEDIA_SIZE, MEDIA_SOURCE, PAGE_COPIES, SIMPLEX_MODE, DUPLEX_MODE, DUPLEX_SIDE = 37, 38, 49, 52, 53, 54
COLOR_SPACE, SET_COLOR_SPACE = 3, 0x6A
UEL = b"\x1b%-12345X"
NUMBERS = "BHIhif"


def operators(data):
    """Each operator with its attributes. Fails on any byte that is not where the grammar allows it."""
    at = data.index(b"\n", data.index(b") HP-PCL XL;")) + 1
    attributes, value = {}, None

    def take(code, count=1):
        nonlocal at
        values = struct.unpack_from(f"<{count}{code}", data, at)
        at += struct.calcsize(f"<{count}{code}")
        return values

    while not data.startswith(UEL, at):
        (tag,) = take("B")
        if 0xC0 <= tag <= 0xC5:
            (value,) = take(NUMBERS[tag & 7])
        elif 0xC8 <= tag <= 0xCD:
            (length,) = take(NUMBERS[take("B")[0] & 7])
            value = take(NUMBERS[tag & 7], length)
        elif 0xD0 <= tag <= 0xD5 or 0xE0 <= tag <= 0xE5:
            value = take(NUMBERS[tag & 7], 2 if tag < 0xE0 else 4)
        elif tag == 0xF8:
            assert value is not None
            attributes[take("B")[0]], value = value, None
        elif tag in (0xFA, 0xFB):
            (length,) = take("I" if tag == 0xFA else "B")
            at += length
        else:
            assert 0x41 <= tag <= 0xBF and value is None, f"byte {tag:#x} at {at}"
            yield tag, attributes
            attributes = {}


def read_pcl_xl(data):
    """For each page: its BeginPage and EndPage attributes, and the operators between them."""
    found = list(operators(data))
    assert found[0][0] == OPEN_SESSION and found[-1][0] == CLOSE_SESSION
    assert [tag for tag, _ in found].count(OPEN_SESSION) == 1
    starts, ends = (
        [index for index, (tag, _) in enumerate(found) if tag == kind] for kind in (BEGIN_PAGE, END_PAGE)
    )
    assert len(starts) == len(ends)
    return [
        ({**found[start][1], **found[end][1]}, found[start + 1 : end]) for start, end in zip(starts, ends)
    ]
