"""What a replayed printer was sent, as the person who picks up the paper would find it."""

from support.pdf import render_pdf
from support.raster import as_landscape, read_badges, read_raster


def pictures_in(job, back_flips=(False, False)):
    """Each side at about 50 dpi. `back_flips` says whether the printer mirrors backs across and down."""
    if job["document"].startswith(b"%PDF"):
        return render_pdf(job["document"])
    across, down = (-1 if flip else 1 for flip in back_flips)
    sides = [shrunk(page.pixels) for page in read_raster(job["document"])]
    return [side[::down, ::across] if index % 2 else side for index, side in enumerate(sides)]


def shrunk(pixels):
    step = max(1, max(pixels.shape[:2]) // 600)
    return pixels[::step, ::step]


def numbers_in(job, *flips):
    """The page number on each side. It is negative on a side that is upside down, and None on a banner."""
    return [read_badges(side)[0] for side in pictures_in(job, *flips)]


def halves_in(job, *flips):
    return [read_badges(as_landscape(side), 2) for side in pictures_in(job, *flips)]


def media_of(attributes):
    """The paper that a job's attributes name, as a name or as (width, length) in hundredths of a millimetre."""
    if "media" in attributes:
        return attributes["media"][0]
    (size,) = attributes["media-col"][0]["media-size"]
    return size["x-dimension"][0], size["y-dimension"][0]


def queue_to(printer, more="", options=""):
    return f'[queue.q]\ndevice = "{printer.uri}{options}"\n{more}\n'
