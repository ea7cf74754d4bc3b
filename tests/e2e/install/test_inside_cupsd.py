"""`quire-cups attach` on the queues of a private cupsd."""

import shutil

import pytest

from support.cupsd import private_cupsd
from support.documents import numbered_pdf
from support.drivers import PDF_PPD, halves
from support.pdf import read_pdf
from support.printers import IppPrinter, SocketPrinter, in_private_net, wait_until
from support.programs import BUILD

SETTINGS = """
[overlay.footer]
text = "MARK-{user}-{job}"
[queue.marked]
device = "dir:unused"
overlays = ["footer"]
[queue.booklet]
device = "dir:unused"
media = "iso_a4_210x297mm"
overlays = ["footer"]
start_banner = "standard"
imposition = "saddle-stitch"
"""


def attach(cupsd, queue):
    """cupsd may run its filters as lp, so it gets a copy of the programs in its own open folder."""
    for part in ("bin", "lib", "libexec"):
        shutil.copytree(BUILD / part, cupsd.folder / part, symlinks=True)
    (cupsd.folder / "quire.toml").write_text(SETTINGS)
    cupsd.run(
        cupsd.folder / "bin/quire-cups", "attach", "laser", "-c", cupsd.folder / "quire.toml", "-q", queue
    )


def lp(cupsd, document, *options):
    (cupsd.folder / "document").write_bytes(document)
    cupsd.run("lp", "-d", "laser", "-U", "ada", *options, cupsd.folder / "document")


@pytest.fixture
def laser():
    """A cupsd with the queue "laser", and the socket printer behind it."""
    with private_cupsd() as cupsd, SocketPrinter() as printer:
        cupsd.run("lpadmin", "-p", "laser", "-E", "-v", printer.uri + "/?snmp=false", "-P", PDF_PPD)
        yield cupsd, printer


def test_one_step_gives_marks_banners_and_booklets_and_one_undoes_it(laser):
    cupsd, printer = laser
    attach(cupsd, "booklet")
    lp(cupsd, numbered_pdf(4), "-n", "2")
    (data,) = printer.wait_for_jobs()
    banner, _, *sides = read_pdf(data)
    assert "ada" in banner.text and [len(side.find("MARK-ada-1")) for side in sides] == [2] * 4
    assert halves(data)[2:] == [(4, 1), (2, 3)] * 2
    assert b"BINDING=SHORTEDGE" in data and b"COPIES=2" not in data

    cupsd.run(cupsd.folder / "bin/quire-cups", "detach", "laser")
    lp(cupsd, numbered_pdf(1))
    assert "MARK" not in read_pdf(printer.wait_for_jobs(2)[1])[0].text


def test_options_are_applied_once_and_the_vendors_own_still_work(laser):
    cupsd, printer = laser
    attach(cupsd, "marked")
    lp(cupsd, numbered_pdf(8), "-o", "number-up=2 page-ranges=3-6 Resolution=1200dpi media=a4")
    (data,) = printer.wait_for_jobs()
    assert halves(data) == [(3, 4), (5, 6)]
    assert b"RESOLUTION=1200" in data and b"PAPER=A4" in data


def test_nothing_prints_unmarked(laser):
    cupsd, printer = laser
    attach(cupsd, "marked")
    lp(cupsd, numbered_pdf(1), "-o", "raw")
    assert "MARK-ada" in read_pdf(printer.wait_for_jobs()[0])[0].text
    (cupsd.folder / "quire.toml").write_text("[queue.marked]\noverlais = []")
    lp(cupsd, numbered_pdf(1))
    wait_until(lambda: "Job stopped due to filter errors" in cupsd.log, "the job to fail")
    assert "overlais" in cupsd.log and printer.connections == 1


@in_private_net
def test_a_driverless_queue_gets_the_sides_and_one_set_of_copies(tmp_path):
    with private_cupsd() as cupsd, IppPrinter(tmp_path / "printer") as printer:
        cupsd.run("lpadmin", "-p", "laser", "-E", "-v", printer.uri, "-m", "everywhere")
        wait_until((cupsd.folder / "root/ppd/laser.ppd").exists, "the PPD")
        attach(cupsd, "booklet")
        lp(cupsd, numbered_pdf(4), "-n", "2")
        (job,) = printer.wait_for_jobs()
        lp(cupsd, numbered_pdf(4), "-o", "sides=one-sided")
        wait_until(lambda: "This queue needs sides=two-sided-short-edge" in cupsd.log, "the refusal")
    assert job.attributes["sides"] == "two-sided-short-edge" and job.attributes.get("copies", 1) == 1
    # This printer stacks face up, where two-sided sheets land with their backs up and so go in order.
    assert halves(job.file.read_bytes())[2:] == [(4, 1), (2, 3)] * 2
