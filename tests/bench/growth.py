"""Time and peak memory of the whole chain, as each kind of job grows. QUIRE_ONLY picks rows by a word."""

import os
import tempfile
from collections.abc import Callable
from pathlib import Path

from measuring import render_command, seconds, usage
from workloads import scanned_pdf, text_pdf, text_postscript

RASTER = 'format = "pwg-raster"\nresolution = 600\n'
BOOKLET = 'imposition = "saddle-stitch"\n'


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        document = folder / "document"

        def raster(pages: int) -> bytes:
            document.write_bytes(text_pdf(1))
            seconds(render_command(folder, "one", RASTER, document, folder / "one.pwg"))
            return b"RaS2" + (folder / "one.pwg").read_bytes()[4:] * pages

        works: list[tuple[str, Callable[[int], bytes], str, tuple[int, int]]] = [
            ("PDF pages as a PDF booklet", text_pdf, BOOKLET, (500, 5000)),
            ("PDF pages to raster", text_pdf, RASTER, (50, 500)),
            ("PostScript pages to raster", text_postscript, RASTER, (200, 2000)),
            ("MB of scans to PDF", scanned_pdf, "", (70, 700)),
            ("raster pages to raster", raster, RASTER, (50, 500)),
            ("PDF pages as a raster booklet", text_pdf, RASTER + BOOKLET, (20, 2000)),
        ]
        print(f"{'':38}{'time':>10}{'memory':>10}{'scratch':>10}")
        for work, make, keys, sizes in works:
            for size in sizes if os.environ.get("QUIRE_ONLY", "") in work else ():
                document.write_bytes(make(size))
                used = usage(
                    render_command(folder, "q", keys, document, Path(os.devnull)), folder / "scratch"
                )
                print(
                    f"{size:5} {work:32}{used.seconds:8.2f} s"
                    f"{used.megabytes:7.0f} MB{used.scratch_megabytes:7.0f} MB",
                    flush=True,
                )
