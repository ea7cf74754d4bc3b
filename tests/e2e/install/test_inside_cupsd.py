"""`quire-cups attach` on the queues of a private cupsd."""

import os
import shutil
import subprocess
import tempfile
from contextlib import contextmanager
from pathlib import Path

import pytest

from support.documents import numbered_pdf
from support.drivers import PDF_PPD
from support.pdf import read_pdf, render_pdf
from support.printers import IppPrinter, SocketPrinter, in_private_net, wait_until
from support.programs import BUILD, run
from support.raster import as_landscape, read_badges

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


class Cupsd:
    def __init__(self, folder):
        self.folder = folder
        self.environment = {**os.environ, "CUPS_SERVER": str(folder / "socket"), "HOME": str(folder)}

    def run(self, *command, **options):
        return run(*command, env=self.environment, **options)

    def setup(self, *words):
        return self.run(self.folder / "bin/quire-cups", *words)

    def attach(self, queue):
        self.setup("attach", "laser", "-c", self.folder / "quire.toml", "-q", queue)

    def lp(self, document, *options):
        (self.folder / "document").write_bytes(document)
        self.run("lp", "-d", "laser", "-U", "ada", *options, self.folder / "document")

    @property
    def log(self):
        return (self.folder / "log").read_text(errors="replace")


@contextmanager
def private_cupsd():
    """It runs its filters as lp when we are root, so it gets a copy of the programs in an open folder."""
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        folder.chmod(0o755)
        for part in ("bin", "lib", "libexec"):
            shutil.copytree(BUILD / part, folder / part, symlinks=True)
        for part in ("root", "spool/tmp", "cache", "state"):
            (folder / part).mkdir(parents=True)
        # A copy is out of the reach of Debian's AppArmor profile, which allows no other folders.
        shutil.copy("/usr/sbin/cupsd", folder)
        (folder / "quire.toml").write_text(SETTINGS)
        (folder / "root/cups-files.conf").write_text(
            f"ServerRoot {folder}/root\nRequestRoot {folder}/spool\nTempDir {folder}/spool/tmp\n"
            f"CacheDir {folder}/cache\nStateDir {folder}/state\nErrorLog {folder}/log\nAccessLog /dev/null\n"
            "PageLog /dev/null\nPrintcap /dev/null\n"
        )
        (folder / "root/cupsd.conf").write_text(
            f"Listen {folder}/socket\nBrowsing No\nWebInterface No\nLogLevel debug\n"
            "<Policy default>\n<Limit All>\nOrder deny,allow\n</Limit>\n</Policy>\n"
        )
        command = [
            folder / "cupsd",
            "-f",
            "-c",
            folder / "root/cupsd.conf",
            "-s",
            folder / "root/cups-files.conf",
        ]
        # In a user namespace we only seem to be root, and cupsd could not become lp.
        if Path("/proc/self/uid_map").read_text().split()[2] == "1":
            command = ["unshare", "--map-user=1000", "--map-group=1000", *command]
        with subprocess.Popen(command) as process:
            try:
                wait_until((folder / "socket").exists, "cupsd")
                yield Cupsd(folder)
            finally:
                process.terminate()


def halves(data):
    return [
        read_badges(as_landscape(side) if side.shape[0] > side.shape[1] else side, 2)
        for side in render_pdf(data)
    ]


@pytest.fixture
def laser():
    """A cupsd with the queue "laser", and the socket printer behind it."""
    with private_cupsd() as cupsd, SocketPrinter() as printer:
        cupsd.run("lpadmin", "-p", "laser", "-E", "-v", printer.uri + "?snmp=false", "-P", PDF_PPD)
        yield cupsd, printer


def test_one_step_gives_marks_banners_and_booklets_and_one_undoes_it(laser):
    cupsd, printer = laser
    cupsd.attach("booklet")
    cupsd.lp(numbered_pdf(4), "-n", "2")
    (data,) = printer.wait_for_jobs()
    banner, _, *sides = read_pdf(data)
    assert "ada" in banner.text and [len(side.find("MARK-ada-1")) for side in sides] == [2] * 4
    assert halves(data)[2:] == [(4, 1), (2, 3)] * 2
    assert b"BINDING=SHORTEDGE" in data and b"COPIES=2" not in data

    cupsd.setup("detach", "laser")
    cupsd.lp(numbered_pdf(1))
    assert "MARK" not in read_pdf(printer.wait_for_jobs(2)[1])[0].text


def test_options_are_applied_once_and_the_vendors_own_still_work(laser):
    cupsd, printer = laser
    cupsd.attach("marked")
    cupsd.lp(numbered_pdf(8), "-o", "number-up=2 page-ranges=3-6 Resolution=1200dpi media=a4")
    (data,) = printer.wait_for_jobs()
    assert halves(data) == [(3, 4), (5, 6)]
    assert b"RESOLUTION=1200" in data and b"PAPER=A4" in data


def test_nothing_prints_unmarked(laser):
    cupsd, printer = laser
    cupsd.attach("marked")
    cupsd.lp(numbered_pdf(1), "-o", "raw")
    assert "MARK-ada" in read_pdf(printer.wait_for_jobs()[0])[0].text
    (cupsd.folder / "quire.toml").write_text("[queue.marked]\noverlais = []")
    cupsd.lp(numbered_pdf(1))
    wait_until(lambda: "Job stopped due to filter errors" in cupsd.log, "the job to fail")
    assert "overlais" in cupsd.log and printer.connections == 1


@in_private_net
def test_a_driverless_queue_gets_the_sides_and_one_set_of_copies(tmp_path):
    with private_cupsd() as cupsd, IppPrinter(tmp_path / "printer") as printer:
        cupsd.run("lpadmin", "-p", "laser", "-E", "-v", printer.uri, "-m", "everywhere")
        wait_until(lambda: cupsd.run("lpoptions", "-p", "laser", "-l", check=False).stdout, "the PPD")
        cupsd.attach("booklet")
        cupsd.lp(numbered_pdf(4), "-n", "2")
        (job,) = printer.wait_for_jobs()
        cupsd.lp(numbered_pdf(4), "-o", "sides=one-sided")
        wait_until(lambda: "This queue needs sides=two-sided-short-edge" in cupsd.log, "the refusal")
    assert job.attributes["sides"] == "two-sided-short-edge" and job.attributes.get("copies", 1) == 1
    assert halves(job.file.read_bytes())[2:] == [(4, 1), (2, 3)] * 2
