"""All jobs share one budget for rendering, and a job that waits gives its engines back."""

from contextlib import ExitStack
from pathlib import Path

import numpy as np
import pytest

from support.daemon import quired  # noqa: F401
from support.documents import numbered_pdf, numbered_postscript, one_page_pdf, stream
from support.ipp import CANCELED, COMPLETED, PROCESSING
from support.printers import SocketPrinter, wait_until
from support.programs import run
from support.raster import read_badges, read_raster

ONE_SLOT = "[limits]\nrender_slots = 1\n"


def raster_queue(name, device, keys=""):
    return f'[queue.{name}]\ndevice = "{device}"\nformat = "pwg-raster"\nresolution = 100\n{keys}\n'


def engines(pid):
    """The Ghostscript processes under a process that have not ended."""
    try:
        children = " ".join(file.read_text() for file in Path(f"/proc/{pid}/task").glob("*/children")).split()
        own = Path(f"/proc/{pid}/cmdline").read_bytes().startswith(b"quire-ghostscript")
    except OSError:
        return 0
    return own + sum(engines(child) for child in children)


@pytest.fixture
def heavy(tmp_path):
    """40 numbered pages of about 1.3 MB of raster each, so that no buffer on the way
    hides a stalled printer.
    """
    noise = np.random.default_rng(1).integers(215, 255, 300 * 400, np.uint8).tobytes().decode("latin-1")
    picture = stream(noise, "/Subtype/Image/Width 300/Height 400/BitsPerComponent 8/ColorSpace/DeviceGray")
    (tmp_path / "noise.pdf").write_bytes(
        one_page_pdf("595 0 0 842 0 0 cm /I Do", resources="/XObject<</I 5 0 R>>", more=[picture])
    )
    (tmp_path / "pages.pdf").write_bytes(numbered_pdf(40))
    return run(
        "qpdf",
        tmp_path / "pages.pdf",
        "--underlay",
        tmp_path / "noise.pdf",
        "--repeat=1",
        "--",
        "-",
        text=False,
    ).stdout


def test_stalled_printers_hold_no_engine_and_hold_nobody_up(quired, heavy):
    with ExitStack() as stack:
        printers = [stack.enter_context(SocketPrinter()) for _ in range(3)]
        queues = "".join(raster_queue(f"q{number}", printer.uri) for number, printer in enumerate(printers))
        daemon = quired(ONE_SLOT + queues + raster_queue("free", "dir:out"))
        for printer in printers:
            printer.stall()
        jobs = [daemon.client(f"q{number}").print(heavy).id for number in range(3)]
        wait_until(
            lambda: all(printer.connections for printer in printers) and engines(daemon.process.pid) == 0
        )
        assert daemon.print(numbered_pdf(2), "free")["job-state"] == COMPLETED
        assert [daemon.client().job(job)["job-state"] for job in jobs] == [PROCESSING] * 3
        for printer in printers:
            printer.resume()
        for printer, job in zip(printers, jobs):
            assert daemon.wait(job)["job-impressions-completed"] == 40
            pages = read_raster(printer.wait_for_jobs()[0])
            assert len(pages) == 40 and [read_badges(pages[at].pixels) for at in (0, 23, 39)] == [
                (1,),
                (24,),
                (40,),
            ]


def test_a_cancel_drops_the_sides_that_were_rendered_ahead(quired, heavy):
    with SocketPrinter() as printer:
        daemon = quired(raster_queue("office", printer.uri, 'end_banner = "standard"'))
        printer.stall()
        job = daemon.client().print(heavy).id
        wait_until(lambda: printer.connections and engines(daemon.process.pid) == 0)
        daemon.client().act("Cancel-Job", job)
        printer.resume()
        sent = daemon.wait(job, CANCELED)["job-impressions-completed"]
        pages = read_raster(printer.wait_for_jobs()[0])
        assert len(pages) == sent < 20 and read_badges(pages[-2].pixels) == (sent - 1,)
        assert read_badges(pages[-1].pixels) == (None,)


def test_jobs_take_turns_and_each_comes_out_whole(quired):
    daemon = quired(ONE_SLOT + "".join(raster_queue(f"q{number}", f"dir:out{number}") for number in range(6)))
    makers = [numbered_pdf, numbered_postscript] * 3
    jobs = [daemon.client(f"q{number}").print(make(24)).id for number, make in enumerate(makers)]
    for number, job in enumerate(jobs):
        assert daemon.wait(job)["job-state"] == COMPLETED
        pages = read_raster(daemon.output(job, f"out{number}"))
        assert [read_badges(page.pixels)[0] for page in pages] == list(range(1, 25))


def test_endless_pages_do_not_stop_the_office_and_waiting_is_no_stall(quired):
    conf = (
        ONE_SLOT
        + "page_time = 3\n"
        + "".join(raster_queue(f"q{number}", f"dir:out{number}") for number in range(3))
    )
    daemon = quired(conf)
    endless = [daemon.client(f"q{number}").print(b"%!\n{} loop\n").id for number in range(2)]
    assert daemon.print(numbered_pdf(6), "q2")["job-state"] == COMPLETED
    assert all("time limit" in daemon.wait(job)["job-state-message"] for job in endless)
