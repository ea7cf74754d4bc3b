"""PPDs that come with CUPS and cups-filters."""

from pathlib import Path

from support.programs import run

PDF_PPD = Path("/usr/share/ppd/cupsfilters/Generic-PDF_Printer-PDF.ppd")
PCL_XL_PPD = Path("/usr/share/ppd/cupsfilters/pxlcolor.ppd")


def sample_ppd(folder, name):
    """From CUPS's sample drivers: "generic" is PostScript, and "laserjet" is PCL through CUPS raster."""
    run("ppdc", "-d", folder / "ppd", "/usr/share/cups/drv/sample.drv")
    return folder / f"ppd/{name}.ppd"
