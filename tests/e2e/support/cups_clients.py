"""CUPS's own commands and Python binding, pointed at a port on loopback."""

import os
import re
import sys
from pathlib import Path
from typing import Any

from support.programs import run


class CupsClients:
    """They find the server by CUPS_SERVER, and have `folder` as their home."""

    def __init__(self, port: int, folder: Path) -> None:
        self.server = f"127.0.0.1:{port}"
        self.folder = folder
        self.environment = os.environ | {"CUPS_SERVER": self.server, "HOME": str(folder), "LC_ALL": "C.UTF-8"}
        self.environment["PATH"] += ":/usr/sbin"

    def run(self, *command: object, **options: Any) -> Any:
        options.setdefault("env", self.environment)
        # Without a terminal, a command that is asked for a password gives up.
        return run(*command, start_new_session=True, **options)

    def __call__(self, *command: object, **options: Any) -> str:
        return str(self.run(*command, **options).stdout)

    def refusal(self, *command: object) -> str:
        done = self.run(*command, check=False)
        assert done.returncode != 0, done.stdout
        return str(done.stderr)

    def lp(self, document: bytes, *arguments: object, user: str = "alice") -> int:
        """Returns the job's number."""
        (self.folder / "document").write_bytes(document)
        return int(re.findall(r"-(\d+) \(", self("lp", "-U", user, *arguments, self.folder / "document"))[0])

    def as_user(self, user: str) -> list[str]:
        """Goes before a command that has no -U, such as lpmove."""
        return ["env", f"CUPS_USER={user}"]

    def python(self, code: str) -> str:
        """`server` is a connection of python3-cups."""
        return self(
            sys.executable, "-c", f"import cups\ncups.setUser('alice')\nserver = cups.Connection()\n{code}"
        )
