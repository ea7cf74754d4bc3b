"""Quire's programs with filters of a test's own, and a look at the processes that they start."""

import os
import shutil
import textwrap
from pathlib import Path

from support.programs import BUILD, QUIRE, QUIRED

PRELUDE = """#!/usr/bin/python3 -IS
import os, signal, sys, time
def say(line): os.write(2, line.encode() + b"\\n")
def write(data): sys.stdout.buffer.write(data); sys.stdout.buffer.flush()
"""


def install_stand_ins(prefix, **filters):
    """Makes an installation whose quire-NAME is the Python code given as NAME. Returns its bin folder."""
    (prefix / "bin").mkdir(parents=True)
    (prefix / "libexec/quire").mkdir(parents=True)
    for program in (QUIRE, QUIRED):
        if program.exists():
            shutil.copy(program, prefix / "bin")
    for name, code in filters.items():
        program = prefix / f"libexec/quire/quire-{name}"
        program.write_text(PRELUDE + textwrap.dedent(code))
        program.chmod(0o755)
    return prefix / "bin"


def living_processes():
    """The parent of each process that is not a zombie, by its id."""
    parents = {}
    for status in Path("/proc").glob("[0-9]*/stat"):
        try:
            state, parent = status.read_text(errors="replace").rpartition(")")[2].split()[:2]
        except (OSError, ValueError):
            continue
        if state != "Z":
            parents[int(status.parent.name)] = int(parent)
    return parents


def descendants(pid):
    parents = living_processes()
    found = {pid}
    while more := {child for child, parent in parents.items() if parent in found} - found:
        found |= more
    return found - {pid}


def unprivileged(folder):
    """A wrapper for Daemon that runs it as an ordinary user, who may write `folder`."""
    if os.geteuid() != 0:
        return []
    # The build may be where only root can go.
    for part in ("bin", "libexec"):
        shutil.copytree(BUILD / part, folder / part, symlinks=True)
    folder.chmod(0o777)
    nobody = ["setpriv", "--reuid=65534", "--regid=65534", "--clear-groups"]
    return [*nobody, "sh", "-c", 'shift; exec "$0" "$@"', folder / "bin/quired"]
