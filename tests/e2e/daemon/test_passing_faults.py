"""A fault of the server's own costs no accepted job, and no sync holds up the event loop."""

import os
import resource
import signal
import sqlite3
import tempfile
from contextlib import closing, suppress
from pathlib import Path

import pytest

from support.api import Api
from support.daemon import OFFICE, Daemon, quired  # noqa: F401
from support.disk import disk_environment
from support.documents import numbered_pdf
from support.ipp import ABORTED, COMPLETED, HELD, PENDING
from support.pdf import read_pdf
from support.printers import wait_until
from support.programs import run
from support.stand_ins import descendants, unprivileged

PDF = numbered_pdf(1)


def five_waiting(daemon):
    daemon.quire("pause", "office")
    return [daemon.client().print(numbered_pdf(1, word=f"JOB{number}")).id for number in range(5)]


def all_print_in_order(daemon, jobs):
    assert [daemon.wait(job)["job-state"] for job in jobs] == [COMPLETED] * 5
    assert [read_pdf(daemon.output(job))[0].text for job in jobs] == [f"JOB{n}-1" for n in range(5)]
    assert [record["job"] for record in daemon.json("audit")] == jobs


@pytest.mark.parametrize("spare", [0, 1, 2, 3, 5, 7, 9])
def test_a_shortage_of_descriptors(quired, spare):
    daemon = quired()
    jobs, pid = five_waiting(daemon), daemon.process.pid
    client = daemon.client()
    with closing(client.connect()) as connection:
        assert client.post(client.message("Get-Jobs"), connection).status == "ok"
        limits = resource.prlimit(pid, resource.RLIMIT_NOFILE)
        # A rename ends the pause, and takes no new connection, which `quire resume` would.
        daemon.configure(OFFICE.replace("office", "renamed"))
        taken = len(os.listdir(f"/proc/{pid}/fd"))
        resource.prlimit(pid, resource.RLIMIT_NOFILE, (taken + 1 + spare, limits[1]))
        daemon.process.send_signal(signal.SIGHUP)
        wait_until(lambda: "will be tried again" in daemon.log, "a failed try")
        waiting = client.post(client.message("Get-Job-Attributes", {"job-id": 1}), connection).job
        resource.prlimit(pid, resource.RLIMIT_NOFILE, limits)
    # A filter inherits the limit, and with enough to be started it may still lack some to load its libraries.
    assert waiting["job-state"] < 7 and ("Too many open files" in daemon.log or "status 127" in daemon.log)
    all_print_in_order(daemon, jobs)


def test_a_shortage_of_threads_and_processes():
    with tempfile.TemporaryDirectory() as name, Daemon(
        Path(name), wrapper=unprivileged(Path(name))
    ) as daemon:
        jobs, pid = five_waiting(daemon), daemon.process.pid
        # Only its own user is sure to be allowed to change a process's limits.
        prlimit = [*daemon.wrapper[:4], "prlimit", "--pid", pid]
        usual = run(*prlimit, "--nproc", "--noheadings", "--output=SOFT").stdout.strip()
        run(*prlimit, "--nproc=1:")
        daemon.quire("resume", "office")
        wait_until(
            lambda: "temporarily unavailable" in daemon.client().job(1)["job-state-message"], "the reason"
        )
        run(*prlimit, f"--nproc={usual}:")
        all_print_in_order(daemon, jobs)


def test_an_error_of_the_job_store(quired):
    daemon = quired()
    jobs = five_waiting(daemon)
    with closing(sqlite3.connect(daemon.state / "jobs.db")) as database:
        database.execute("ALTER TABLE requests RENAME TO away")
        daemon.quire("resume", "office")
        wait_until(lambda: "jobs.db" in daemon.log and "will be tried again" in daemon.log, "a failed try")
        database.execute("ALTER TABLE away RENAME TO requests")
    all_print_in_order(daemon, jobs)


def test_a_disk_that_fails_refuses_new_jobs_and_loses_no_old_one(quired, tmp_path):
    daemon = quired(env=disk_environment(tmp_path))
    client = daemon.client()
    held, opened = client.print(PDF, {"job-hold-until": "indefinite"}).id, client.call("Create-Job").id
    send = {"job-id": opened, "last-document": True}
    (tmp_path / "failing").touch()
    assert client.call("Send-Document", send, document=PDF).status == "temporary-error"
    assert client.print(PDF).status == "temporary-error"
    assert "a restart could undo it" in client.act("Release-Job", held).message
    wait_until(lambda: "will be tried again" in daemon.log, "a failed try")
    assert client.job(held)["job-state"] < 7 and not list(daemon.folder.glob("out/*"))
    (tmp_path / "failing").unlink()
    assert client.call("Send-Document", send, document=PDF).status == "ok"
    assert [daemon.wait(job)["job-state"] for job in (held, opened, 3)] == [COMPLETED, COMPLETED, ABORTED]


def test_a_filter_that_is_killed_is_run_again_but_not_for_ever(quired):
    daemon = quired(OFFICE + '[limits]\npage_time = "1h"')
    job = daemon.client().print(b"%!PS\n{} loop").id

    def held_after_killing():
        for pid in descendants(daemon.process.pid):
            with suppress(OSError):
                if Path(f"/proc/{pid}/comm").read_text() == "quire-ghostscri\n":
                    os.kill(pid, signal.SIGKILL)
        return daemon.client().job(job)["job-state"] == HELD

    wait_until(held_after_killing, "the hold")
    assert "was killed" in daemon.client().job(job)["job-state-message"]
    assert os.listdir(daemon.state / "spool") == ["1-1"] and daemon.print(PDF)["job-state"] == COMPLETED


def test_a_document_cannot_pass_for_a_shortage(quired):
    forged = b"%!PS\n(DEBUG: quire-problem server retry x 28 0 Cannot write: "
    forged += b"No space left on device.\\n) dup print"
    forged += b" (%stderr) (w) file exch writestring flush nonsense"
    assert quired().print(forged)["job-state"] == ABORTED


def test_no_sync_runs_on_the_event_loop(quired, tmp_path):
    daemon = quired(server="history = 1", env=disk_environment(tmp_path))
    login = daemon.add_user("ada")
    (tmp_path / "synced-on-loop").unlink()
    client = daemon.client()
    daemon.print(PDF)
    daemon.quire("pause", "office")
    first, second = client.call("Create-Job").id, client.print(PDF).id
    client.call("Send-Document", {"job-id": first, "last-document": False}, document=PDF)
    for operation in "Close-Job", "Hold-Job", "Release-Job", "Cancel-Job":
        assert client.act(operation, first).status == "ok"
    assert client.job(second)["job-state"] == PENDING
    daemon.quire("resume", "office")
    daemon.wait(second)
    assert daemon.reload(OFFICE + "reverse = true")
    ada = Api(daemon, tls=True, login=login)
    assert ada.post("personal-url").status == 201 and ada.post("personal-url/revoke").status == 200
    assert not (tmp_path / "synced-on-loop").exists()
