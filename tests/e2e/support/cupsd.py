"""A stock cupsd of a test's own, which listens on a Unix socket."""

import os
import shutil
import subprocess
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from support.printers import wait_until
from support.programs import run

# For a sanitized quire-cups: libcups 2.4.2 leaks part of the cache that it makes of a PPD.
NO_LEAK_CHECK = "detect_leaks=0"


class Cupsd:
    def __init__(self, folder: Path, process: subprocess.Popen) -> None:
        self.folder = folder
        self.process = process
        self.pid = process.pid
        self.environment = {**os.environ, "CUPS_SERVER": str(folder / "socket"), "HOME": str(folder)}
        self.environment["ASAN_OPTIONS"] = NO_LEAK_CHECK

    def run(self, *command: object, **options: Any) -> Any:
        """Runs a program such as lp or lpadmin as its client."""
        return run(*command, env=self.environment, **options)

    def stop(self) -> None:
        """It writes printers.conf and classes.conf as it stops."""
        self.process.terminate()
        self.process.wait()

    @property
    def log(self) -> str:
        return (self.folder / "log").read_text(errors="replace")


@contextmanager
def private_cupsd(log_level: str = "debug", settings: str = "") -> Iterator[Cupsd]:
    """`settings` are more lines for cupsd.conf.

    Its folder is open to all, because it runs its filters as lp when we are root.
    """
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        folder.chmod(0o755)
        root = folder / "root"
        for part in ("root", "spool/tmp", "cache", "state"):
            (folder / part).mkdir(parents=True)
        # A copy is out of the reach of Debian's AppArmor profile, which allows no other folders.
        shutil.copy("/usr/sbin/cupsd", folder)
        (root / "cups-files.conf").write_text(
            f"ServerRoot {root}\nRequestRoot {folder}/spool\nTempDir {folder}/spool/tmp\n"
            f"CacheDir {folder}/cache\nStateDir {folder}/state\nErrorLog {folder}/log\nAccessLog /dev/null\n"
            f"PageLog /dev/null\nPrintcap /dev/null\nSetEnv ASAN_OPTIONS {NO_LEAK_CHECK}\n"
        )
        (root / "cupsd.conf").write_text(
            f"Listen {folder}/socket\nBrowsing No\nWebInterface No\nLogLevel {log_level}\n{settings}"
            "<Policy default>\n<Limit All>\nOrder deny,allow\n</Limit>\n</Policy>\n"
        )
        command = [f"{folder}/cupsd", "-f", "-c", f"{root}/cupsd.conf", "-s", f"{root}/cups-files.conf"]
        # In a user namespace we only seem to be root, and cupsd could not become lp.
        if Path("/proc/self/uid_map").read_text().split()[2] == "1":
            command = ["unshare", "--map-user=1000", "--map-group=1000", *command]
        with subprocess.Popen(command) as process:
            try:
                wait_until((folder / "socket").exists, "cupsd")
                yield Cupsd(folder, process)
            finally:
                process.terminate()
