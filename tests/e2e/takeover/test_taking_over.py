"""The same commands, first to a real cupsd and then to the quired that was made from its files."""

import os
import re
import subprocess
import time
from contextlib import ExitStack

import pytest

from support.cups_clients import CupsClients
from support.cupsd import private_cupsd
from support.daemon import Daemon
from support.documents import numbered_pdf
from support.pdf import pdf_from_postscript, read_pdf
from support.printers import SocketPrinter, in_private_net, unused_port, wait_until
from support.programs import QUIRE, QUIRED, run

PDF_PRINTER = ["-P", "/usr/share/ppd/cupsfilters/Generic-PDF_Printer-PDF.ppd"]
POSTSCRIPT_PRINTER = ["-m", "drv:///sample.drv/generic.ppd", "-o", "Option1=True"]
MARK = '[overlay.footer]\ntext = "MARK {user}"\n'


def sheets_in(data):
    """The size of each side, and the pages on it in reading order, whichever way round it lies."""
    pages = read_pdf(data if b"%PDF-" in data[:2000] else pdf_from_postscript(data[data.index(b"%!") :]))
    sides = [
        (round(min(page.width, page.height)), sorted(re.findall(r"PAGE-(\d+)", page.text))) for page in pages
    ]
    return sides, all("MARK" in page.text for page in pages if page.text)


class Office:
    """Three printers, and what each command has put on them."""

    def __init__(self, stack, folder):
        self.printers = {name: stack.enter_context(SocketPrinter()) for name in ("hall", "lab", "Front.Desk")}
        self.port = unused_port()
        self.clients = CupsClients(self.port, folder)
        self.document = folder / "seven.pdf"
        self.document.write_bytes(numbered_pdf(7))

    def set_up(self, cupsd):
        options = {
            "hall": [*PDF_PRINTER, "-D", "The hall", "-L", "Room #1"],
            "lab": [*PDF_PRINTER, "-u", "deny:mallory"],
            "Front.Desk": [*POSTSCRIPT_PRINTER, "-o", "number-up-default=2"],
        }
        for name, printer in self.printers.items():
            device = f"{printer.uri}/?snmp=false"
            cupsd.run(
                "/usr/sbin/lpadmin", "-p", name, "-E", "-v", device, *options[name], "-o", "PageSize=A4"
            )
        for name in ("hall", "lab"):
            cupsd.run("/usr/sbin/lpadmin", "-p", name, "-c", "both")
        cupsd.run("/usr/sbin/lpadmin", "-p", "both", "-E")
        cupsd.run("/usr/sbin/lpadmin", "-d", "hall")

    def outcome(self, *command, **options):
        """Runs a command that prints one job, and returns the printer that got it and its sheets."""
        self.clients(*command, **options)
        name = wait_until(lambda: next((name for name, each in self.printers.items() if each.jobs), None))
        wait_until(lambda: not self.clients("lpstat", "-o"), "the job to end")
        return name, *sheets_in(self.printers[name].jobs.pop())

    def print_with_each_client(self):
        server, document, home = self.clients.server, self.document, self.clients.folder
        bare = {name: value for name, value in self.clients.environment.items() if name != "CUPS_SERVER"}
        (home / "etc").mkdir(exist_ok=True)
        (home / "etc/client.conf").write_text(f"ServerName {server}\n")
        by_python = (
            f"import cups; cups.Connection().printFile('lab', '{document}', 'T', {{'page-set': 'even'}})"
        )
        return [
            self.outcome("lp", "-h", server, document, env=bare),
            self.outcome(
                "lp", "-d", "lab", "-P", "2-3", document, env=bare | {"CUPS_SERVERROOT": home / "etc"}
            ),
            self.outcome("lp", "-d", "hall", "-o", "number-up=2", "-o", "page-ranges=2-3", document),
            self.outcome("lp", "-d", "hall", "-o", "outputorder=reverse", "-o", "media=Letter", document),
            self.outcome("lp", "-d", "hall", "-o", "PageSize=A5", "-o", "fit-to-page", "-P", "1", document),
            self.outcome("lp", "-d", "Front.Desk", document),
            self.outcome("lpr", "-P", "both", "-o", "number-up=4", document),
            self.outcome("lpr", "-P", "lab", input=document.read_bytes(), text=False),
            self.outcome("/usr/bin/python3", "-c", by_python),
            self.outcome("ipptool", "-f", document, f"ipp://{server}/printers/lab", "print-job.test"),
            self.move_and_cancel(),
        ]

    def move_and_cancel(self):
        kept, unwanted = (
            self.clients.lp(numbered_pdf(pages), "-d", "hall", "-H", "hold") for pages in (2, 3)
        )
        assert re.findall(r"alice +(\d+)", self.clients("lpq", "-U", "alice", "-P", "hall")) == [
            str(kept),
            str(unwanted),
        ]
        self.clients("cancel", "-U", "alice", f"hall-{unwanted}")
        self.clients(*self.clients.as_user("alice"), "lpmove", kept, "lab")
        assert self.clients("lpstat", "-U", "alice", "-o").split()[:2] == [f"lab-{kept}", "alice"]
        assert self.clients.refusal("lp", "-U", "mallory", "-d", "lab", self.document)
        return self.outcome("lp", "-U", "alice", "-i", kept, "-H", "resume")

    def description(self):
        """What the commands say of the queues, less the times and the devices' addresses."""
        status = re.sub(r" since .*|(?<=device for ).*", "", self.clients("lpstat", "-t"))
        details = re.findall(r"(?:Description|Location): .*", self.clients("lpstat", "-l", "-p", "hall"))
        size = re.findall(r"PageSize/.*?\*(\w+)", self.clients("lpoptions", "-p", "hall", "-l"))
        listing = self.clients.python(
            "print(sorted(server.getPrinters()), server.getClasses(), server.getDefault())\n"
            "print(server.getPrinterAttributes('lab')['printer-uuid'], server.getJobs())"
        )
        return status, details, size, listing


def office_under_cupsd(stack, folder):
    office = Office(stack, folder)
    cupsd = stack.enter_context(private_cupsd("warn", f"Listen 127.0.0.1:{office.port}\n"))
    office.set_up(cupsd)
    return office, cupsd


def take_over(cupsd, office, folder):
    cupsd.stop()
    settings = run(QUIRE, "import-cups", cupsd.folder / "root").stdout
    (folder / "imported.toml").write_text(settings)
    run(QUIRED, "--check", "-c", folder / "imported.toml")
    server, queues = settings.split("[server]\n")[1].split("\n\n", 1)
    queues = re.sub(r"(?m)^(device = .*)", r'\1\noverlays = ["footer"]', queues)
    daemon = Daemon(folder / "quire", MARK + queues, server)
    assert daemon.port == office.port
    return daemon


def test_the_same_commands_give_the_same_sheets_now_marked(tmp_path):
    with ExitStack() as stack:
        office, cupsd = office_under_cupsd(stack, tmp_path)
        described, before = office.description(), office.print_with_each_client()
        stack.enter_context(take_over(cupsd, office, tmp_path))
        assert office.description() == described
        after = office.print_with_each_client()
    # Either member may get the job for the class.
    assert {before[6][0], after[6][0]} <= {"hall", "lab"}
    assert [each[0] for each in after[:6] + after[7:]] == [each[0] for each in before[:6] + before[7:]]
    assert [each[1] for each in after] == [each[1] for each in before]
    assert [each for each in before if each[2]] == [] == [each for each in after if not each[2]]


@pytest.mark.skipif(
    not os.access("/usr/lib/cups/backend/implicitclass", os.X_OK),
    reason="only root can run the backend of cups-browsed",
)
@in_private_net
def test_a_desktop_with_cups_browsed_goes_on_printing(tmp_path):
    with ExitStack() as stack:
        office, cupsd = office_under_cupsd(stack, tmp_path)
        desktop = stack.enter_context(private_cupsd())
        (tmp_path / "browsed.conf").write_text(
            f"BrowseRemoteProtocols none\nBrowsePoll 127.0.0.1:{office.port}\nBrowseInterval 2\n"
            f"CacheDir {tmp_path}\nDomainSocket {desktop.folder}/socket\n"
            "LocalQueueNamingRemoteCUPS RemoteName\n"
        )
        browsed = subprocess.Popen(
            ["/usr/sbin/cups-browsed", "-d", "-c", tmp_path / "browsed.conf"],
            env=desktop.environment,
            stderr=stack.enter_context(open(tmp_path / "browsed.log", "w")),
        )
        stack.callback(lambda: (browsed.kill(), browsed.wait()))

        def print_from_desktop(queue):
            wait_until(lambda: f"{queue} accepting" in desktop.run("lpstat", "-a", check=False).stdout, queue)
            time.sleep(1)
            desktop.run("lp", "-d", queue, "-o", "number-up=2", "-o", "page-ranges=2-4", office.document)
            office.printers["hall"].wait_for_jobs()
            return sheets_in(office.printers["hall"].jobs.pop())

        before = print_from_desktop("hall")
        daemon = stack.enter_context(take_over(cupsd, office, tmp_path))
        after = print_from_desktop("hall")
        assert (after[0], after[1], before[1]) == (before[0], True, False)
        server, queues = daemon.conf.read_text().split("[server]\n")[1].split("\n[overlay", 1)
        added = f'[queue.annex]\ndevice = "{office.printers["hall"].uri}"\noverlays = ["footer"]\n'
        assert daemon.reload(f"[overlay{queues}\n{added}", server)
        assert print_from_desktop("annex") == ([(595, ["3", "4"]), (595, ["5", "6"]), (595, ["7"])], True)


@in_private_net
def test_each_kind_of_desktop_queue_has_its_options_applied_once(tmp_path):
    with ExitStack() as stack:
        office, cupsd = office_under_cupsd(stack, tmp_path)
        desktop = stack.enter_context(private_cupsd())

        def add(name, *driver, server=office.clients.server):
            desktop.run("/usr/sbin/lpadmin", "-p", name, "-E", "-v", f"ipp://{server}/printers/hall", *driver)
            wait_until(lambda: not driver or (desktop.folder / f"root/ppd/{name}.ppd").exists(), "the PPD")

        add("old", "-m", "everywhere")
        add("raw")
        add("driver", *PDF_PRINTER, "-o", "PageSize=A4")
        stack.enter_context(take_over(cupsd, office, tmp_path))
        add("new", "-m", "everywhere")
        hall = f'[queue.hall]\ndevice = "{office.printers["hall"].uri}"\noverlays = ["footer"]'
        unimported = stack.enter_context(Daemon(tmp_path / "other", MARK + hall))
        add("other", "-m", "everywhere", server=f"127.0.0.1:{unimported.port}")
        for name in "old", "raw", "driver", "new", "other":
            desktop.run("lp", "-d", name, "-o", "number-up=2", "-o", "page-ranges=2-3", office.document)
            office.printers["hall"].wait_for_jobs()
            sheets = sheets_in(office.printers["hall"].jobs.pop())
            assert sheets == ([(595, ["3", "4"]), (595, ["5", "6"])], True), name
