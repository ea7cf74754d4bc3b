"""PPDs that come with CUPS and cups-filters."""

from pathlib import Path

from support.pdf import render_pdf
from support.programs import run
from support.raster import as_landscape, read_badges

PDF_PPD = Path("/usr/share/ppd/cupsfilters/Generic-PDF_Printer-PDF.ppd")
PCL_XL_PPD = Path("/usr/share/ppd/cupsfilters/pxlcolor.ppd")


def sample_ppd(folder, name):
    """From CUPS's sample drivers: "generic" is PostScript, and "laserjet" is PCL through CUPS raster."""
    run("ppdc", "-d", folder / "ppd", "/usr/share/cups/drv/sample.drv")
    return folder / f"ppd/{name}.ppd"


def halves(pdf):
    """The two page numbers on each side. A driver stands landscape sides up either way, but all alike."""
    sides = [read_badges(as_landscape(side), 2) for side in render_pdf(pdf)]
    if any(left and left < 0 for left, _ in sides):
        return [(right and -right, left and -left) for left, right in sides]
    return sides
