"""Announces services through the Avahi of a private network."""

import subprocess
from contextlib import ExitStack


def announce(stack: ExitStack, name: str, kind: str, port: int, *text: str) -> None:
    process = subprocess.Popen(["avahi-publish", "-s", name, kind, str(port), *text], stderr=subprocess.PIPE)
    stack.callback(lambda: (process.kill(), process.wait()))
    assert process.stderr and b"Established" in process.stderr.readline()
