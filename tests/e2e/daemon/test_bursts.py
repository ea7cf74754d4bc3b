"""Jobs that follow each other closely get their filter from a fork server."""

import itertools
import os
import signal
from pathlib import Path

import pytest

from support.daemon import OFFICE, quired  # noqa: F401
from support.documents import numbered_pdf
from support.ipp import ABORTED, CANCELED, COMPLETED
from support.pdf import read_pdf
from support.printers import wait_until
from support.stand_ins import descendants

MARKED = OFFICE + 'overlays = ["who"]\n[overlay.who]\ntext = "{user} {job} {zone}"\n'
ENDLESS = b"%!PS\n{} loop\n"


def forked(daemon, *, server):
    """The fork server, or its copies. Only a copy works in a job's folder."""
    found = []
    for pid in descendants(daemon.process.pid):
        try:
            if b"--fork-server" in Path(f"/proc/{pid}/cmdline").read_bytes():
                found += [pid] * (server == (os.readlink(f"/proc/{pid}/cwd") == "/"))
        except OSError:
            pass
    return found


def print_burst(daemon, last=None):
    """Several jobs wait behind a pause, so that they run back to back however slow the machine is."""
    daemon.quire("pause", "office")
    documents = [numbered_pdf(1)] * 8 + [last] * bool(last)
    jobs = [daemon.client(user=f"user{n}").print(document).id for n, document in enumerate(documents)]
    daemon.quire("resume", "office")
    return jobs


def test_each_job_gets_its_own_marks_and_no_child_outlasts_the_burst(quired):
    daemon = quired(MARKED, env={"TZ": "Asia/Tokyo"})
    for number, job in enumerate(print_burst(daemon)):
        assert daemon.wait(job)["job-state"] == COMPLETED
        assert f"user{number} {job} JST" in read_pdf(daemon.output(job))[0].text
    wait_until(lambda: not descendants(daemon.process.pid), "the fork server's end")


@pytest.mark.parametrize("how, state", [("cancel", CANCELED), ("crash", ABORTED)])
def test_a_copy_is_confined_and_its_end_is_only_its_jobs(quired, how, state):
    daemon = quired(MARKED + "[limits]\npage_time = 100")
    job = print_burst(daemon, ENDLESS)[-1]
    daemon.wait(job - 1)
    (copy,) = wait_until(lambda: [pid for pid in forked(daemon, server=False) if descendants(pid)], "a copy")
    status = Path(f"/proc/{copy}/status").read_text()
    assert f"PPid:\t{daemon.process.pid}\n" in status and "Seccomp:\t2" in status and os.getpgid(copy) == copy
    assert not any("socket" in os.readlink(fd) for fd in Path(f"/proc/{copy}/fd").iterdir())
    daemon.quire("cancel", job) if how == "cancel" else os.kill(copy, signal.SIGSEGV)
    assert daemon.wait(job)["job-state"] == state
    assert daemon.print(numbered_pdf(1))["job-state"] == COMPLETED
    wait_until(lambda: not descendants(daemon.process.pid), "the children's end")


def test_jobs_print_without_a_fork_server_that_has_died(quired):
    daemon = quired(MARKED)
    jobs = []

    def serving():
        jobs.append(daemon.print(numbered_pdf(1)))
        return forked(daemon, server=True)

    os.kill(wait_until(serving, "the fork server")[0], signal.SIGKILL)
    for job in itertools.chain(jobs, map(daemon.wait, print_burst(daemon))):
        assert job["job-state"] == COMPLETED
