"""What a replayed printer was sent, as the person who picks up the paper would find it."""

import numpy
from PIL import Image

from support.pdf import render_pdf
from support.raster import as_landscape, cells_of, read_badges, read_raster


def pictures_in(job, back_flips=(False, False)):
    """Each side at about 50 dpi. `back_flips` says whether the printer mirrors backs across and down."""
    if job["document"].startswith(b"%PDF"):
        return render_pdf(job["document"])
    across, down = (-1 if flip else 1 for flip in back_flips)
    sides = [shrunk(page.pixels) for page in read_raster(job["document"])]
    return [side[::down, ::across] if index % 2 else side for index, side in enumerate(sides)]


def shrunk(pixels):
    step = max(1, max(pixels.shape[:2]) // 600)
    return numpy.asarray(Image.fromarray(numpy.ascontiguousarray(pixels)).reduce(step))


def with_blue_badges(side):
    """On a grey side the tallest band of ink is the badges, which get back the colour they are found by."""
    dark = side[..., 0] < 150
    if not dark.any():
        return side
    rows = numpy.flatnonzero(dark.any(axis=1))
    band = max(numpy.split(rows, numpy.flatnonzero(numpy.diff(rows) > 1) + 1), key=len)
    tinted = side.copy()
    tinted[band, :, 2] = 255 * dark[band]
    return tinted


def readable(sides):
    in_color = any(numpy.ptp(side, axis=2).max() > 40 for side in sides)
    return sides if in_color else [with_blue_badges(side) for side in sides]


def numbers_in(job, *flips):
    """The page number on each side. It is negative on a side that is upside down, and None on a banner."""
    return [read_badges(side)[0] for side in readable(pictures_in(job, *flips))]


def halves_in(job, *flips):
    sides = [as_landscape(side) if len(side) > len(side[0]) else side for side in pictures_in(job, *flips)]
    halves = [half for side in sides for half in cells_of(side, 2, 1)]
    # The halves of a long label are wider than tall, and each page lies on its side to fill one.
    halves = [numpy.rot90(half) if len(half) < len(half[0]) else half for half in halves]
    numbers = [read_badges(half)[0] for half in readable(halves)]
    return list(zip(numbers[::2], numbers[1::2]))


def media_of(attributes):
    """The paper that a job's attributes name, as a name or as (width, length) in 0.01 mm."""
    if "media" in attributes:
        return attributes["media"][0]
    (size,) = attributes["media-col"][0]["media-size"]
    return size["x-dimension"][0], size["y-dimension"][0]


def queue_to(printer, more="", options=""):
    return f'[queue.q]\ndevice = "{printer.uri}{options}"\n{more}\n'
