"""A quired on a free loopback port, with its own folder.

    def test_something(quired):
        daemon = quired('[queue.office]\\ndevice = "dir:out"')
        job = daemon.print(b"%!\\nshowpage", "office", {"copies": 2})
        assert job["job-state"] == COMPLETED and daemon.output(job["job-id"]).exists()
"""

import json
import os
import re
import signal
import subprocess
import tempfile
from pathlib import Path
from typing import Any

import pytest

from support.ipp import CANCELED, Client, Group
from support.printers import wait_until
from support.programs import QUIRE, QUIRED, run

OFFICE = '[queue.office]\ndevice = "dir:out"\n'


class Daemon:
    """`conf` is the conf file less its [server] section, and `server` is more lines for that.

    `wrapper` goes before the command line. The port stays the same through restarts.
    """

    def __init__(
        self, folder: Path, conf: str = OFFICE, server: str = "", env: dict | None = None, wrapper: Any = ()
    ) -> None:
        self.folder = Path(folder)
        self.folder.mkdir(parents=True, exist_ok=True)
        self.conf = self.folder / "quire.toml"
        self.state = self.folder / "state"
        self.port = 0
        self.env = os.environ | (env or {})
        self.wrapper = wrapper
        self.configure(conf, server)
        self.start()
        self.configure(conf, server)

    def configure(self, conf: str, server: str = "") -> None:
        listen = "" if re.search(r"\blisten\b", server) else f'listen = ["127.0.0.1:{self.port}"]\n'
        self.conf.write_text(f"[server]\n{listen}{server}\n{conf}")

    @property
    def log(self) -> str:
        file = self.folder / "log"
        return file.read_text(errors="replace") if file.exists() else ""

    def start(self) -> None:
        seen = len(self.log)
        with open(self.folder / "log", "ab") as log:
            self.process = subprocess.Popen(
                [*self.wrapper, QUIRED, "-c", self.conf], stderr=log, env=self.env
            )

        def listening() -> Any:
            assert self.process.poll() is None, self.log
            return re.search(r"Listening on .*:(\d+)\.", self.log[seen:])

        self.port = int(wait_until(listening, "quired")[1])

    def stop(self) -> None:
        """Stops it in good order, and demands that it says so."""
        if self.process.returncode == -signal.SIGKILL:
            return
        self.process.terminate()
        try:
            assert self.process.wait(60) == 0, self.log
        finally:
            self.process.kill()

    def close(self) -> None:
        """The same, without waiting for running jobs."""
        if self.process.poll() is None:
            self.process.send_signal(signal.SIGINT)
        self.stop()

    def kill(self) -> None:
        self.process.kill()
        self.process.wait()

    def reload(self, conf: str, server: str = "") -> bool:
        """Whether the new settings were taken."""
        seen = len(self.log)
        self.configure(conf, server)
        self.process.send_signal(signal.SIGHUP)
        return bool(
            wait_until(lambda: re.search("(Reloaded)|old settings stay", self.log[seen:]), "a reload")[1]
        )

    def __enter__(self) -> "Daemon":
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def client(self, queue: str = "", **options: Any) -> Client:
        """For the default queue unless one is named. The options are those of Client."""
        return Client(self.port, f"/ipp/print/{queue}".rstrip("/"), **options)

    def uri(self, queue: str = "", tls: bool = False) -> str:
        return self.client(queue, tls=tls).uri

    def wait(self, job_id: int, state: int | None = None, timeout: float = 120) -> Group:
        """The job's attributes, once it has ended or is in `state`."""

        def reached() -> Any:
            job = self.client(tls="require_tls" in self.conf.read_text()).job(job_id)
            assert state is None or job["job-state"] == state or job["job-state"] < CANCELED, job
            return job if (job["job-state"] == state if state else job["job-state"] >= CANCELED) else None

        job: Group = wait_until(reached, f"job {job_id}", timeout)
        return job

    def print(
        self, document: bytes | Path, queue: str = "", job: dict | None = None, **options: Any
    ) -> Group:
        """Prints as alice, and returns the job's attributes once it has ended."""
        data = document if isinstance(document, bytes) else document.read_bytes()
        return self.wait(self.client(queue, **options).print(data, job).id)

    def ipptool_print(self, file: Path, queue: str = "", *attributes: str, tls: bool = False) -> Group:
        """The same through ipptool. Each of `attributes` is like "keyword sides one-sided"."""
        report = ipptool(
            self.uri(queue, tls),
            "OPERATION Print-Job",
            "ATTR name job-name Test",
            "ATTR mimeMediaType document-format $filetype",
            *["GROUP job"] * bool(attributes),
            *(f"ATTR {attribute}" for attribute in attributes),
            f'FILE "{file}"',
            "STATUS successful-ok DISPLAY job-id",
            options=["-f", file],
        )
        return self.wait(int(re.findall(r"job-id \(integer\) = (\d+)", report)[0]))

    def output(self, job_id: int, folder: str = "out") -> Path:
        """The one file that a dir: device has for the job."""
        (file,) = (self.folder / folder).glob(f"{job_id}-*")
        return file

    def quire(self, *arguments: object, **options: Any) -> Any:
        """Runs an administrator's command on this daemon's conf file."""
        return run(QUIRE, *arguments, "-c", self.conf, **options)

    def json(self, *arguments: object) -> Any:
        return json.loads(self.quire(*arguments, "--json").stdout)

    def add_user(self, name: str, *options: str) -> tuple[str, str]:
        """Makes a built-in account, and returns its login."""
        self.quire("user", "add", name, *options, input=f"secret of {name}\n")
        return name, f"secret of {name}"

    def memory(self, measure: str = "VmRSS") -> float:
        """In MB. VmHWM is the peak."""
        status = Path(f"/proc/{self.process.pid}/status").read_text()
        return int(re.findall(rf"{measure}:\s+(\d+)", status)[0]) * 1024 / 1e6


def ipptool(uri: str, operation: str, *lines: str, options: Any = (), user: str = "alice") -> str:
    """Runs one test, whose lines follow the usual attributes. Demands a pass, and returns the report."""
    with tempfile.TemporaryDirectory() as folder:
        test = Path(folder) / "request.test"
        usual = [
            "GROUP operation",
            "ATTR charset attributes-charset utf-8",
            "ATTR language attributes-natural-language en",
            "ATTR uri printer-uri $uri",
            f'ATTR name requesting-user-name "{user}"',
        ]
        test.write_text("\n".join(["{", operation, *usual, *lines, "}\n"]))
        done = run("ipptool", "-t", *options, uri, test, check=False, env=os.environ | {"HOME": folder})
    assert done.returncode == 0, done.stdout + done.stderr
    return str(done.stdout)


@pytest.fixture
def quired(tmp_path):
    """Starts daemons with the arguments of Daemon, less the folder, and stops them after the test."""
    daemons = []

    def start(*arguments, **options):
        daemons.append(Daemon(tmp_path / f"quired{len(daemons) or ''}", *arguments, **options))
        return daemons[-1]

    yield start
    for daemon in daemons:
        daemon.close()
