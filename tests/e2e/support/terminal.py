"""Runs a command on a terminal of its own, as a person would."""

import os
import pty
import select
import subprocess
from typing import Any


def on_terminal(*command: object, answers: Any = (), **options: Any) -> tuple[int, str]:
    """Each of `answers` is a prompt and what is typed at it. Returns the exit status and
    all that was shown.
    """
    ours, theirs = pty.openpty()
    arguments = [str(part) for part in command]
    with subprocess.Popen(arguments, stdin=theirs, stdout=theirs, stderr=theirs, **options) as process:
        os.close(theirs)
        shown, answered, waiting = b"", 0, list(answers)
        try:
            while select.select([ours], [], [], 120)[0]:
                shown += os.read(ours, 65536)
                if waiting and waiting[0][0].encode() in shown[answered:]:
                    os.write(ours, waiting.pop(0)[1].encode() + b"\n")
                    answered = len(shown)
            process.kill()
        except OSError:
            pass  # The command has closed the terminal.
    os.close(ours)
    return process.returncode, shown.decode(errors="replace")
