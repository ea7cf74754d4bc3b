"""The same work for quired and for a stock cupsd, in turn, over IPP and with a socket printer behind."""

import http.client
import socket
import tempfile
import time
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from measuring import (
    FOOTER,
    Received,
    TimingPrinter,
    family_memory,
    medians,
    render_command,
    repeat,
    seconds,
    wanted,
)
from workloads import scanned_pdf, text_pdf, text_postscript

from support.cupsd import Cupsd, private_cupsd
from support.daemon import Daemon
from support.ipp import encode, read_reply
from support.pdf import read_pdf
from support.printers import wait_until
from support.programs import run
from support.raster import ink, read_raster

RASTER = 'format = "pwg-raster"\nresolution = 600\n'
POLLS = 1000
# Longer than quired keeps a filter standing by, so that no round gains from the one before.
REST = 1.1
QUEUES = {
    "booklet": 'imposition = "saddle-stitch"',
    "raster": RASTER,
    "banners": 'start_banner = "standard"\nend_banner = "standard"',
}
PDF_PRINTER = ["-P", "/usr/share/ppd/cupsfilters/Generic-PDF_Printer-PDF.ppd"]
CUPS_QUEUES = {
    "booklet": [*PDF_PRINTER, "-o", "booklet-default=on"],
    "raster": ["-m", "drv:///cupsfilters.drv/pwgrast.ppd"],
    "banners": [*PDF_PRINTER, "-o", "job-sheets-default=standard,standard"],
}


@dataclass
class Server:
    connect: Callable[[], http.client.HTTPConnection]
    path: str
    attributes: dict[str, str]
    printer: TimingPrinter
    pid: int

    def polls_a_second(self) -> float:
        target = {"printer-uri": f"ipp://localhost{self.path}booklet", "requested-attributes": "all"}
        start = time.perf_counter()
        repeat(self.connect(), self.path + "booklet", encode("Get-Printer-Attributes", target), POLLS)
        return POLLS / (time.perf_counter() - start)

    def print(self, queue: str, document: bytes, jobs: int = 1) -> tuple[float, list[Received]]:
        """When the first request began, and what the printer got."""
        target = {"printer-uri": f"ipp://localhost{self.path}{queue}", "requesting-user-name": "alice"}
        request = encode("Print-Job", target, self.attributes) + document
        connection = self.connect()
        start = time.perf_counter()
        for _ in range(jobs):
            connection.request("POST", self.path + queue, request, {"Content-Type": "application/ipp"})
            assert read_reply(connection.getresponse()).id
        received = [self.printer.jobs.get(timeout=600) for _ in range(jobs)]
        # The next contender must find the machine idle.
        listing = encode("Get-Jobs", target)

        def idle() -> bool:
            connection.request("POST", self.path + queue, listing, {"Content-Type": "application/ipp"})
            return not read_reply(connection.getresponse()).jobs

        wait_until(idle)
        time.sleep(REST)
        connection.close()
        return start, received


def connect_to(cupsd: Cupsd) -> http.client.HTTPConnection:
    connection = http.client.HTTPConnection("localhost")
    connection.sock = socket.socket(socket.AF_UNIX)
    connection.sock.connect(str(cupsd.folder / "socket"))
    return connection


def check_booklet(data: bytes) -> None:
    sides = read_pdf(data)
    assert len(sides) == 250 and {word.text for word in sides[0].find("PAGE-")} == {"PAGE-1", "PAGE-500"}
    assert all(side.find("alice") for side in sides)


def check_raster(pages: int, data: bytes) -> None:
    assert data.count(b"PwgRaster\0") == pages
    (first,) = read_raster(data[: data.index(b"PwgRaster\0", 10)])
    assert (first.dpi, first.bits) == (600, 24) and first.width in (4960, 4961)
    assert ink(first.pixels[::8, ::8]).mean() > 0.02 and ink(first.pixels[-450::2, ::2]).any()


def check_banners(data: bytes) -> None:
    # cupsd sends each banner as a PDF of its own.
    pages = [page for part in data.split(b"%PDF-")[1:] for page in read_pdf(b"%PDF-" + part)]
    assert (
        len(pages) == 3
        and pages[1].find("PAGE-1")
        and pages[1].find("alice")
        and pages[0].text
        and pages[2].text
    )


def row(work: str, ours: str, theirs: str, ratio: float) -> None:
    print(f"{work:58}{ours:>10}{theirs:>12}{ratio:>8.1f}", flush=True)


@dataclass
class Race:
    work: str
    queue: str
    document: Callable[[], bytes]
    check: Callable[[bytes], None]
    rounds: int = 3
    jobs: int = 1
    to_last_byte: bool = True

    def run(self, servers: list[Server]) -> None:
        document = self.document()
        last: dict[str, bytes] = {}

        def lap(server: Server) -> float:
            start, received = server.print(self.queue, document, self.jobs)
            last[server.path] = received[-1].data
            return (received[-1].last_byte if self.to_last_byte else received[0].first_64_kib) - start

        times = medians([partial(lap, server) for server in servers], self.rounds)
        for data in last.values():
            self.check(data)
        ours, theirs = (
            f"{self.jobs / taken:.1f}/s" if self.jobs > 1 else f"{taken:.3f} s" for taken in times
        )
        row(self.work, ours, theirs, times[1] / times[0])


RACES = [
    Race("500 PDF pages, marked and imposed", "booklet", partial(text_pdf, 500), check_booklet, rounds=5),
    Race("50 PDF pages to 600 dpi sRGB raster", "raster", partial(text_pdf, 50), partial(check_raster, 50)),
    Race(
        "200 PostScript pages to raster, the first 64 KiB",
        "raster",
        partial(text_postscript, 200),
        partial(check_raster, 200),
        to_last_byte=False,
    ),
    Race(
        "30 one-page jobs with a mark and both banners",
        "banners",
        partial(text_pdf, 1),
        check_banners,
        jobs=30,
    ),
]


def over_ipp(servers: list[Server]) -> None:
    if wanted("Idle memory"):
        ours, theirs = (family_memory(server.pid) / 1e6 for server in servers)
        row("Idle memory", f"{ours:.1f} MB", f"{theirs:.1f} MB", theirs / ours)
    if wanted("Get-Printer-Attributes"):
        ours, theirs = medians([server.polls_a_second for server in servers], 3)
        row("Get-Printer-Attributes", f"{ours:.0f}/s", f"{theirs:.0f}/s", ours / theirs)
    for race in RACES:
        if wanted(race.work):
            race.run(servers)


def afresh(command: list[object], output: Path, redirected: bool = False) -> float:
    output.unlink(missing_ok=True)
    return seconds(command, output if redirected else None)


def filters_alone(folder: Path) -> None:
    scan, text, raster, output = (folder / name for name in ("scan.pdf", "text.pdf", "text.pwg", "output"))
    scan.write_bytes(scanned_pdf(70))
    text.write_bytes(text_pdf(50))
    run(
        "gs",
        "-q",
        "-sDEVICE=pwgraster",
        "-r600",
        "-dcupsColorSpace=19",
        "-dcupsBitsPerColor=8",
        "-o",
        raster,
        text,
    )

    (folder / "one.pdf").write_bytes(text_pdf(1))
    (least,) = medians(
        [partial(afresh, render_command(folder, "pdf", "", folder / "one.pdf", output), output)]
    )
    print(f"{'The filters alone: one page of text, marked':58}{least:8.3f} s")
    pdftopdf = ["/usr/lib/cups/filter/pdftopdf", 1, "alice", "scan", 1, "page-label=alice", scan]
    theirs, copy, ours = medians(
        [
            partial(afresh, pdftopdf, output, True),
            partial(afresh, ["cp", scan, output], output),
            partial(afresh, render_command(folder, "pdf", "", scan, output), output),
        ]
    )
    assert (
        all(page.find("alice") for page in read_pdf(output)) and output.stat().st_size > scan.stat().st_size
    )
    row(
        f"A {scan.stat().st_size / 1e6:.0f} MB scanned PDF, marked, against pdftopdf",
        f"{ours:.3f} s",
        f"{theirs:.3f} s",
        theirs / ours,
    )
    row("  against cp", f"{ours:.3f} s", f"{copy:.3f} s", ours / copy)
    copy, ours = medians(
        [
            partial(afresh, ["cp", raster, output], output),
            partial(afresh, render_command(folder, "pwg", RASTER, raster, output), output),
        ]
    )
    check_raster(50, output.read_bytes())
    row(
        f"{raster.stat().st_size / 1e6:.0f} MB of PWG raster, marked, against cp",
        f"{ours:.3f} s",
        f"{copy:.3f} s",
        ours / copy,
    )


def main() -> None:
    print(f"{'Medians':58}{'Quire':>10}{'other':>12}{'ratio':>8}")
    ours, theirs = TimingPrinter(), TimingPrinter()
    conf = FOOTER + "".join(
        f'[queue.{name}]\ndevice = "{ours.uri}"\noverlays = ["footer"]\n{keys}\n'
        for name, keys in QUEUES.items()
    )
    with tempfile.TemporaryDirectory() as folder:
        with Daemon(Path(folder), conf) as daemon, private_cupsd("warn") as cupsd:
            for name, options in CUPS_QUEUES.items():
                cupsd.run(
                    "/usr/sbin/lpadmin",
                    "-p",
                    name,
                    "-E",
                    "-v",
                    theirs.uri + "/?snmp=false",
                    *options,
                    "-o",
                    "PageSize=A4",
                )
            quired = Server(daemon.client().connect, "/ipp/print/", {}, ours, daemon.process.pid)
            over_ipp(
                [
                    quired,
                    Server(
                        partial(connect_to, cupsd), "/printers/", {"page-label": "alice"}, theirs, cupsd.pid
                    ),
                ]
            )
        if wanted("filters alone"):
            filters_alone(Path(folder))
