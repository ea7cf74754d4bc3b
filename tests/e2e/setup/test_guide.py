"""Runs the guide's commands and edits, with an installed Quire and a printer that announces itself."""

import os
import re
import signal
import subprocess
from contextlib import ExitStack

from support.announcing import announce
from support.cupsd import private_cupsd
from support.pdf import read_pdf
from support.printers import in_private_net, wait_until
from support.programs import BUILD, ROOT, run
from support.replay import ReplayPrinter, small_answer
from support.terminal import on_terminal

ANSWERS = [
    ("write a new one?", "yes"),
    ("Which printers?", ""),
    ("administrator?", ""),
    ("Password", "long enough"),
    ("Again", "long enough"),
]


class Machine:
    """Has Quire under a prefix of its own. `./dev prove` covers the package and systemd,
    so this plays those.
    """

    def __init__(self, folder, stack):
        self.folder, self.log, self.daemon = folder, folder / "log", None
        self.conf = folder / "etc/quire/quire.toml"
        self.desktop = stack.enter_context(private_cupsd())
        self.environment = self.desktop.environment | {
            "PATH": f"{folder}/bin:{os.environ['PATH']}",
            "LC_ALL": "en_GB.UTF-8",
        }

    def install(self):
        run("cmake", "--install", BUILD, "--prefix", self.folder)
        self.conf.write_text(self.conf.read_text().replace("/var/lib/quire", f"{self.folder}/state"))
        self.systemctl("start")

    def systemctl(self, verb):
        self.log.write_text("")
        if verb in ("stop", "restart"):
            self.daemon.terminate()
            assert self.daemon.wait() == 0
        if verb in ("start", "restart"):
            with open(self.log, "a") as log:
                self.daemon = subprocess.Popen([self.folder / "bin/quired"], stderr=log)
        if verb == "reload":
            self.daemon.send_signal(signal.SIGHUP)
        wait_until(lambda: verb == "stop" or re.search("Listening|Reloaded", self.log.read_text()), verb)

    def command(self, line):
        line = line.removeprefix("sudo ").replace("SERVER", "localhost").replace("/root/", f"{self.folder}/")
        if line.startswith("systemctl"):
            return self.systemctl(line.split()[1]) or ""
        if line.startswith(("./dev", "apt")):
            return line.startswith("apt") and self.install() or ""
        answers = ANSWERS if line == "quire setup" else ()
        status, shown = on_terminal(
            "sh",
            "-c",
            line.replace("/usr/share", f"{self.folder}/share"),
            answers=answers,
            env=self.environment,
            cwd=self.folder,
        )
        assert status == 0, f"{line}: {shown}"
        if line.startswith("lpadmin"):
            wait_until(lambda: list(self.desktop.folder.glob("root/ppd/*.ppd")), "the PPD")
        return shown

    def edit(self, diff):
        old, new = (
            "".join(line[1:] + "\n" for line in diff.splitlines() if line[:1] != other) for other in "+-"
        )
        assert old in self.conf.read_text()
        self.conf.write_text(self.conf.read_text().replace(old, new))

    def follow(self, page):
        """Each line of a `text` block must be in the output before it. "..." stands for anything."""
        shown = ""
        for kind, text in re.findall(
            r"```(sh|diff|text)\n(.*?)```", (ROOT / "docs/guide" / page).read_text(), re.S
        ):
            if kind == "sh":
                shown = "".join(self.command(line) for line in text.splitlines())
            if kind == "diff":
                self.edit(text)
            for line in text.splitlines() * (kind == "text"):
                assert re.search(
                    ".*".join(map(re.escape, " ".join(line.split()).split("..."))), " ".join(shown.split())
                ), shown


@in_private_net
def test_the_guide_leads_to_a_marked_booklet_and_a_backup(tmp_path):
    with ExitStack() as stack:
        printer = stack.enter_context(ReplayPrinter(small_answer()))
        announce(
            stack,
            "Hall",
            "_ipp._tcp",
            printer.server_port,
            "rp=ipp/print",
            "ty=Example Laser 1",
            "note=First floor",
        )
        machine = Machine(tmp_path, stack)
        machine.follow("getting-started.md")
        wait_until(lambda: len(printer.jobs) == 3 and "document" in printer.jobs[2], "the desktop's job")
        plain, booklet, from_desktop = (read_pdf(job["document"]) for job in printer.jobs)
        assert len(plain) == 4 and all("root" in page.text for page in plain)
        assert [sorted(re.findall(r"Page (\d): (?:FRONT|BACK)", side.text)) for side in booklet] == [
            ["1", "4"],
            ["2", "3"],
        ]
        texts = [
            run("pdftotext", "-raw", "-", "-", input=job["document"], text=False).stdout
            for job in printer.jobs
        ]
        assert [b"".join(text.split()).count(b"INTERNAL") for text in texts] == [0, 4, 1]
        assert len(from_desktop) == 1 and "root" in from_desktop[0].text
        machine.follow("backup.md")
