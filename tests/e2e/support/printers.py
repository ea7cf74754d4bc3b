"""Printers on loopback: a raw socket one, an LPD one, and CUPS's ippeveprinter."""

import functools
import os
import plistlib
import socket
import struct
import subprocess
import sys
import tempfile
import threading
import time
from dataclasses import dataclass
from pathlib import Path

import pytest

from support.programs import ROOT, run

PRIVATE_NET = Path(__file__).with_name("private-net")


def wait_until(condition, what="a condition", timeout=60):
    """Returns the first true value of `condition()`."""
    deadline = time.monotonic() + timeout
    while not (value := condition()):
        assert time.monotonic() < deadline, f"timed out waiting for {what}"
        time.sleep(0.01)
    return value


def unused_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def in_private_net(test):
    """Runs a test, with its fixtures, in a network of its own that has D-Bus and Avahi.

    The test is run again by a second pytest in there. Its fixtures are set up outside too, so start daemons
    and printers in the test's body.
    """
    if os.environ.get("PRIVATE_NET"):
        return test

    @functools.wraps(test)
    def outside(*_, **__):
        file = Path(test.__code__.co_filename)
        name = os.environ["PYTEST_CURRENT_TEST"].rsplit(" ", 1)[0].split("::", 1)[1]
        environment = {key: value for key, value in os.environ.items() if not key.startswith("PYTEST_")}
        environment["PYTEST_DISABLE_PLUGIN_AUTOLOAD"] = "1"
        if run(PRIVATE_NET, "true", check=False).returncode and os.geteuid():
            pytest.skip("this user may not make namespaces")
        with tempfile.TemporaryDirectory() as folder:
            pytest_there = [
                sys.executable,
                "-m",
                "pytest",
                "-c",
                ROOT / "tests/pytest.ini",
                "--basetemp",
                folder,
            ]
            done = run(
                PRIVATE_NET, *pytest_there, f"{file}::{name}", check=False, timeout=600, env=environment
            )
        if done.returncode:
            pytest.fail(done.stdout + done.stderr, pytrace=False)
        if "1 passed" not in done.stdout:
            pytest.skip(done.stdout)

    return outside


class _Listener:
    """Takes one connection at a time. Its port is its own from the start, but refuses while it is off."""

    def __init__(self, on=True):
        self.jobs = []
        self.connections = 0
        self._closing = threading.Event()
        self._connection = None
        self._socket = socket.socket()
        self._socket.bind(("127.0.0.1", 0))
        self.port = self._socket.getsockname()[1]
        self._thread = threading.Thread(target=self._serve, daemon=True)
        if on:
            self.switch_on()

    def switch_on(self):
        self._socket.listen()
        self._thread.start()

    def wait_for_jobs(self, count=1, timeout=60):
        wait_until(lambda: len(self.jobs) >= count, f"{count} jobs at the printer", timeout)
        return self.jobs

    def close(self):
        self._closing.set()
        for each in (self._socket, self._connection):
            try:
                each and each.shutdown(socket.SHUT_RDWR)
            except OSError:
                pass
        if self._thread.is_alive():
            self._thread.join()
        self._socket.close()

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.close()

    def _serve(self):
        while not self._closing.is_set():
            try:
                self._connection, _ = self._socket.accept()
            except OSError:
                return
            self.connections += 1
            with self._connection:
                self._take(self._connection)


class SocketPrinter(_Listener):
    """An AppSocket printer.

    `jobs` holds the bytes of each connection that the sender ended in good order, `broken` those of the
    others, and `arriving` what the open one has brought. The first `drops` connections, or those numbered in
    that list, are reset after `drop_after` bytes.
    After `stall()` it reads nothing, as when out of paper, until `resume()`.
    """

    def __init__(self, on=True, drops=0, drop_after=1):
        self.broken = []
        self.arriving = bytearray()
        self.drops = range(1, drops + 1) if isinstance(drops, int) else drops
        self.drop_after = drop_after
        self._reading = threading.Event()
        self._reading.set()
        super().__init__(on)
        self.uri = f"socket://127.0.0.1:{self.port}"

    def stall(self):
        self._reading.clear()

    def resume(self):
        self._reading.set()

    def close(self):
        self.resume()
        super().close()

    def _take(self, connection):
        dropping = self.connections in self.drops
        whole = False
        try:
            while not whole and not (dropping and len(self.arriving) >= self.drop_after):
                self._reading.wait()
                block = connection.recv(min(self.drop_after, 1 << 20) if dropping else 1 << 20)
                self.arriving += block
                whole = not block
        except OSError:
            pass
        if dropping:
            connection.setsockopt(socket.SOL_SOCKET, socket.SO_LINGER, struct.pack("ii", 1, 0))
        data, self.arriving = bytes(self.arriving), bytearray()
        (self.jobs if whole and not dropping else self.broken).append(data)


@dataclass
class LpdJob:
    queue: str
    control: list[str]
    data: bytes


class LpdPrinter(_Listener):
    """The receiving side of RFC 1179, with one queue named "raw". `jobs` holds LpdJob values."""

    def __init__(self, on=True):
        super().__init__(on)
        self.uri = f"lpd://127.0.0.1:{self.port}/raw"

    def _acknowledge(self, connection, files):
        connection.sendall(b"\0")

    def _take(self, connection):
        files = {}
        try:
            with connection.makefile("rb") as stream:
                queue = stream.readline()[1:].strip().decode()
                connection.sendall(b"\0" if queue == "raw" else b"\1")
                while len(files) < 2 and (line := stream.readline()):
                    size = int(line[1:].split()[0])
                    connection.sendall(b"\0")
                    content = stream.read(size + 1)
                    if len(content) <= size:
                        return
                    files[line[0]] = content[:-1]
                    self._acknowledge(connection, files)
        except OSError:
            return
        if len(files) == 2:
            self.jobs.append(LpdJob(queue, files[2].decode().splitlines(), files[3]))


@dataclass
class IppJob:
    attributes: dict
    file: Path


class IppPrinter:
    """ippeveprinter, which keeps what it gets. It needs Avahi: use it in a test marked `in_private_net`.

    `attributes` is the text of an ipptool attribute file, in place of `formats`, `duplex` and `color`.
    `command` is run on each job, and may report on standard error as in ippeveprinter(1).
    """

    def __init__(
        self,
        folder,
        formats="application/pdf",
        duplex=True,
        color=True,
        attributes=None,
        command="/bin/true",
        on=True,
    ):
        self.folder = Path(folder)
        self.port = unused_port()
        self.uri = f"ipp://localhost:{self.port}/ipp/print"
        self._process = None
        (self.folder / "spool").mkdir(parents=True)
        self._command = ["ippeveprinter", "-n", "localhost", "-p", self.port, "-k", "-c", command]
        self._command += ["-d", self.folder / "spool", "-K", self.folder]
        if attributes:
            (self.folder / "attributes").write_text(attributes)
            self._command += ["-a", self.folder / "attributes"]
        else:
            self._command += ["-f", formats, "-s", "10,10" if color else "10", *["-2"] * duplex]
        if on:
            self.switch_on()

    def switch_on(self):
        with open(self.folder / "log", "ab") as log:
            self._process = subprocess.Popen([*map(str, self._command), f"Printer {self.port}"], stderr=log)
        wait_until(self._listening, "ippeveprinter")

    def switch_off(self):
        if self._process:
            self._process.kill()
            self._process.wait()

    close = switch_off

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.close()

    def _listening(self):
        assert self._process.poll() is None, (self.folder / "log").read_text()
        with socket.socket() as probe:
            return probe.connect_ex(("127.0.0.1", self.port)) == 0

    @property
    def jobs(self):
        """Every job, oldest first, with all its attributes."""
        request = self.folder / "get-jobs.test"
        request.write_text(
            "{ OPERATION Get-Jobs GROUP operation ATTR charset attributes-charset utf-8\n"
            "ATTR language attributes-natural-language en ATTR uri printer-uri $uri\n"
            "ATTR keyword which-jobs all ATTR keyword requested-attributes all }\n"
        )
        reply = plistlib.loads(run("ipptool", "-X", self.uri, request, text=False).stdout)
        groups = sorted(reply["Tests"][0]["ResponseAttributes"][1:], key=lambda job: job["job-id"])
        return [IppJob(job, next(self.folder.glob(f"spool/{job['job-id']}-*[!n]"), None)) for job in groups]

    def wait_for_jobs(self, count=1, timeout=60):
        """Waits until that many jobs have ended."""

        def ended():
            jobs = self.jobs
            return sum(job.attributes["job-state"] >= 7 for job in jobs) >= count and jobs

        return wait_until(ended, f"{count} jobs at the printer", timeout)


@pytest.fixture
def socket_printer():
    with SocketPrinter() as printer:
        yield printer


@pytest.fixture
def lpd_printer():
    with LpdPrinter() as printer:
        yield printer
