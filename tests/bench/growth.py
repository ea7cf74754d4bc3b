"""Time and peak memory as each kind of job grows."""

import os
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

from measuring import FOOTER, TimingPrinter, Usage, family_memory, render_command, seconds, usage, wanted
from workloads import pictured_postscript, scanned_pdf, text_pdf, text_postscript

from support.daemon import Daemon
from support.programs import run

RASTER = 'format = "pwg-raster"\nresolution = 600\n'
BOOKLET = 'imposition = "saddle-stitch"\n'
BANNERS = 'overlays = ["footer"]\nstart_banner = "standard"\nend_banner = "standard"\n'


def sides_in(file: Path) -> int:
    """Counted by other programs than ours."""
    with file.open("rb") as stream:
        is_pdf = stream.read(5) == b"%PDF-"
    if is_pdf:
        return int(run("qpdf", "--show-npages", file).stdout)
    return int(run("grep", "-zcF", "PwgRaster", file, env=os.environ | {"LC_ALL": "C"}).stdout)


def row(size: int, work: str, used: Usage) -> None:
    scratch = "" if used.scratch_megabytes is None else f"{used.scratch_megabytes:7.0f} MB"
    print(f"{size:5} {work:32}{used.seconds:8.2f} s{used.megabytes:7.0f} MB{scratch}", flush=True)


def long_jobs(folder: Path) -> None:
    document, output = folder / "document", folder / "output"

    def raster(pages: int) -> bytes:
        document.write_bytes(text_pdf(1))
        seconds(render_command(folder, "one", RASTER, document, output))
        return b"RaS2" + output.read_bytes()[4:] * pages

    works: list[tuple[str, Callable[[int], bytes], str, tuple[int, int]]] = [
        ("PDF pages as a PDF booklet", text_pdf, BOOKLET, (500, 5000)),
        ("PDF pages to raster", text_pdf, RASTER, (50, 500)),
        ("PostScript pages to raster", text_postscript, RASTER, (200, 2000)),
        ("PostScript pictures to PDF", pictured_postscript, "", (5, 50)),
        ("MB of scans to PDF", scanned_pdf, "", (70, 700)),
        ("raster pages to raster", raster, RASTER, (50, 500)),
        ("PDF pages as a raster booklet", text_pdf, RASTER + BOOKLET, (20, 2000)),
    ]
    for work, make, keys, sizes in works:
        for size in sizes if wanted(work) else ():
            document.write_bytes(make(size))
            output.unlink(missing_ok=True)
            used = usage(render_command(folder, "q", keys, document, output), folder / "scratch")
            pages = size if make is not scanned_pdf else sides_in(document)
            assert sides_in(output) == (pages // 2 if BOOKLET in keys else pages)
            row(size, work, used)


def many_jobs(folder: Path, count: int) -> Usage:
    printer, document, memory = TimingPrinter(), text_pdf(1), 0
    with Daemon(folder, f'{FOOTER}[queue.q]\ndevice = "{printer.uri}"\n{BANNERS}') as daemon:
        start = time.perf_counter()
        for _ in range(count):
            daemon.client().print(document)
        for _ in range(count):
            received = printer.jobs.get(timeout=60)
            assert b"/Count 3" in received.data
            memory = max(memory, family_memory(daemon.process.pid))
        return Usage(received.last_byte - start, memory / 1e6, None)


def main() -> None:
    print(f"{'':38}{'time':>10}{'memory':>10}{'scratch':>10}")
    with tempfile.TemporaryDirectory() as name:
        long_jobs(Path(name))
        for count in (30, 300) if wanted("one-page jobs") else ():
            row(count, "one-page jobs through quired", many_jobs(Path(name) / str(count), count))
