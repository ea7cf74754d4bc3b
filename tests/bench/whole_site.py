"""A whole site on one machine: many raster printers at once, and a thousand queues."""

import os
import resource
import socket
import statistics
import tempfile
import threading
import time
from pathlib import Path

from measuring import FOOTER, family_memory, wanted
from workloads import text_pdf

from support.browser import Browser
from support.daemon import Daemon
from support.ipp import COMPLETED
from support.raster import ink, read_raster

# A word for QUIRE_ONLY, the printers, their seconds for a page, and their resolution.
SITES = [
    ("60 fast", 60, 0, 600),
    ("150 fast", 150, 0, 600),
    ("150 slow", 150, 4, 600),
    ("300 dpi", 150, 4, 300),
]
PAGES = 20
PAGE_START = b"PwgRaster\0"


class PacedPrinter:
    """A socket printer that takes one job, and prints for `pace` seconds after each page that it has read."""

    def __init__(self, pace: float) -> None:
        self.pace = pace
        self.socket = socket.create_server(("127.0.0.1", 0))
        self.socket.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 1 << 18)
        self.uri = f"socket://127.0.0.1:{self.socket.getsockname()[1]}"
        self.pages = 0
        self.first_byte = 0.0
        # How long it was ready for each further page before that began to come.
        self.waits: list[float] = []
        self.first_page = bytearray()
        self.thread = threading.Thread(target=self.serve, daemon=True)
        self.thread.start()

    def serve(self) -> None:
        connection, _ = self.socket.accept()
        self.first_byte = ready = time.perf_counter()
        tail, block = b"", bytearray(1 << 18)
        with connection, self.socket:
            while size := connection.recv_into(block):
                starts = block.count(PAGE_START, 0, size) + (PAGE_START in tail + block[: min(size, 9)])
                tail = bytes(block[max(0, size - 9) : size])
                if self.pages + starts == 1 or self.pages == 1:
                    self.first_page += block[:size]
                self.pages += starts
                if starts and self.pages > 1:
                    self.waits.append(max(0.0, time.perf_counter() - ready))
                    time.sleep(max(0.0, ready - time.perf_counter()))
                if starts:
                    ready = time.perf_counter() + self.pace


def family_size(pid: int) -> int:
    try:
        children = " ".join(file.read_text() for file in Path(f"/proc/{pid}/task").glob("*/children"))
    except OSError:
        return 0
    return 1 + sum(family_size(int(child)) for child in children.split())


def row(what: str, figure: str) -> None:
    print(f"{what:60} {figure}", flush=True)


def many_printers(folder: Path, count: int, pace: float, dpi: int) -> None:
    printers = [PacedPrinter(pace) for _ in range(count)]
    raster = f'format = "pwg-raster"\nresolution = {dpi}\n'
    queues = {f"q{number}": (printer.uri, raster) for number, printer in enumerate(printers)}
    queues |= {"pdf": ("dir:pdf", ""), "raster": ("dir:raster", raster)}
    conf = FOOTER + "".join(
        f'[queue.{name}]\ndevice = "{device}"\noverlays = ["footer"]\n{keys}'
        for name, (device, keys) in queues.items()
    )
    long, short = text_pdf(PAGES), text_pdf(1)
    with Daemon(folder, conf) as daemon:
        start = time.perf_counter()
        jobs = [daemon.client(f"q{number}").print(long).id for number in range(count)]
        memory, processes = 0, 0
        beside: dict[str, list[float]] = {"pdf": [], "raster": []}
        while any(printer.thread.is_alive() for printer in printers):
            for queue, times in beside.items():
                sent = time.perf_counter()
                assert daemon.print(short, queue)["job-state"] == COMPLETED
                times.append(time.perf_counter() - sent)
            memory = max(memory, family_memory(daemon.process.pid))
            processes = max(processes, family_size(daemon.process.pid))
            time.sleep(3)
        assert all(daemon.wait(job)["job-state"] == COMPLETED for job in jobs)
    assert [printer.pages for printer in printers] == [PAGES] * count
    assert ink(read_raster(bytes(printers[-1].first_page), partial=True)[0].pixels[::8, ::8]).mean() > 0.02
    print(
        f"{count} printers of {dpi} dpi, each sent {PAGES} pages at once, "
        + (f"taking a page every {pace} s" if pace else "taking them at full speed")
    )
    row("  Peak memory and processes", f"{memory / 1e6:.0f} MB; {processes}")
    for queue, times in beside.items():
        row(
            f"  A one-page job to a {queue} queue: median and slowest",
            f"{statistics.median(times):.2f} s; {max(times):.2f} s",
        )
    row(
        "  The last printer to start; the last job to end",
        f"{max(each.first_byte for each in printers) - start:.1f} s; {time.perf_counter() - start:.0f} s",
    )
    if pace:
        idle = [sum(printer.waits) for printer in printers]
        row(
            "  Time that a started printer stood idle: median and most",
            f"{statistics.median(idle):.1f} s; {max(idle):.1f} s",
        )


def processor_seconds(pid: int) -> float:
    fields = Path(f"/proc/{pid}/stat").read_text().rsplit(")", 1)[1].split()
    return (int(fields[11]) + int(fields[12])) / os.sysconf("SC_CLK_TCK")


def many_queues(folder: Path) -> None:
    conf = FOOTER + "".join(
        f'[queue.q{number}]\ndevice = "socket://127.0.0.1:{20000 + number}"\noverlays = ["footer"]\n'
        for number in range(1000)
    )
    with Daemon(folder, conf) as daemon:
        daemon.stop()
        start = time.perf_counter()
        daemon.start()
        assert daemon.client("q999").printer()["printer-name"] == "q999"
        row("1,000 queues: start-up", f"{time.perf_counter() - start:.2f} s")
        start = time.perf_counter()
        assert (
            daemon.reload(conf + 'location = "Attic"\n')
            and daemon.client("q999").printer()["printer-location"] == "Attic"
        )
        row("  A reload", f"{time.perf_counter() - start:.2f} s")
        before = processor_seconds(daemon.process.pid)
        time.sleep(10)
        row(
            "  Processor time in ten idle seconds; memory",
            f"{processor_seconds(daemon.process.pid) - before:.2f} s; {daemon.memory():.0f} MB",
        )
        browser = Browser(folder / "chromium")
        try:
            start = time.perf_counter()
            browser.open(daemon)
            browser.see("q999")
            row("  The console's first page, in Chromium", f"{time.perf_counter() - start:.2f} s")
        finally:
            browser.driver.quit()


def main() -> None:
    hard = resource.getrlimit(resource.RLIMIT_NOFILE)[1]
    resource.setrlimit(resource.RLIMIT_NOFILE, (hard, hard))
    for name, count, pace, dpi in SITES:
        if wanted(name):
            with tempfile.TemporaryDirectory() as folder:
                many_printers(Path(folder), count, pace, dpi)
    if wanted("queues"):
        with tempfile.TemporaryDirectory() as folder:
            many_queues(Path(folder))
