"""Reloading, stopping, and what systemd expects."""

import os
import signal
import socket
import sqlite3
import subprocess
from contextlib import suppress

import pytest

from support.daemon import OFFICE, quired  # noqa: F401
from support.documents import numbered_pdf
from support.ipp import COMPLETED, PROCESSING, Client
from support.pdf import read_pdf
from support.printers import IppPrinter, SocketPrinter, in_private_net, unused_port, wait_until
from support.programs import QUIRED, run
from support.raster import read_raster
from support.stand_ins import descendants

PDF = numbered_pdf(1)


def marked(text, device="dir:out"):
    return f'[overlay.m]\ntext = "{text}"\n[queue.office]\ndevice = "{device}"\noverlays = ["m"]\n'


def test_a_job_keeps_its_policy_and_a_bad_file_changes_nothing(quired):
    daemon = quired(marked("OLD"))
    held = daemon.client().print(PDF, {"job-hold-until": "indefinite"}).id
    uuid = daemon.client().printer()["printer-uuid"]
    assert daemon.reload(marked("NEW") + 'location = "Attic"')
    assert not daemon.reload(marked("BAD") + "colour = 1") and "quire.toml:9" in daemon.log
    assert daemon.client().printer()["printer-location"] == "Attic"
    assert read_pdf(daemon.output(daemon.print(PDF)["job-id"]))[0].find("NEW")
    daemon.configure(marked("NEW"))
    daemon.stop()
    daemon.start()
    assert daemon.client().printer()["printer-uuid"] == uuid
    daemon.quire("release", held)
    daemon.wait(held)
    assert read_pdf(daemon.output(held))[0].find("OLD")


def test_a_waiting_job_follows_its_queue_to_a_mended_address_or_outlives_it(quired):
    with SocketPrinter(on=False) as wrong, SocketPrinter() as right, SocketPrinter(on=False) as other:
        daemon = quired(marked("OLD", wrong.uri) + f'[queue.gone]\ndevice = "{other.uri}"')
        daemon.client().print(PDF)
        daemon.client("gone").print(PDF)
        assert daemon.reload(marked("NEW", right.uri))
        assert read_pdf(right.wait_for_jobs()[0])[0].find("OLD")
        other.switch_on()
        assert daemon.wait(2)["job-state"] == COMPLETED and other.wait_for_jobs()


@in_private_net
def test_a_job_waits_until_its_printer_has_said_what_it_takes(quired, tmp_path):
    with IppPrinter(tmp_path / "printer", formats="image/pwg-raster", on=False) as printer:
        daemon = quired(marked("OLD", printer.uri))
        job = daemon.client().print(PDF, {"sides": "two-sided-long-edge"}).job
        assert "say what it can print" in job["job-state-message"]
        assert daemon.client().printer()["printer-state-reasons"] == "offline-report"
        daemon.kill()
        daemon.start()
        printer.switch_on()
        (received,) = printer.wait_for_jobs()
        assert received.attributes["sides"] == "two-sided-long-edge"
        assert read_raster(received.file)[0].media == "na_letter_8.5x11in"


def test_a_stop_lets_a_running_job_finish_and_starts_no_other(quired):
    with SocketPrinter() as printer:
        printer.stall()
        daemon = quired(f'[queue.office]\ndevice = "{printer.uri}"', "stop_time = 60")
        first, second = (daemon.client().print(PDF).id for _ in range(2))
        wait_until(lambda: printer.connections)
        daemon.process.terminate()
        wait_until(lambda: "Stopping" in daemon.log)
        printer.resume()
        assert daemon.process.wait(60) == 0
        assert [(record["job"], record["state"]) for record in daemon.json("audit")] == [(first, "completed")]
        daemon.start()
        assert daemon.wait(second)["job-state"] == COMPLETED and len(printer.wait_for_jobs(2)) == 2


@pytest.mark.parametrize("filters_too", [False, True])
def test_a_stop_requeues_a_job_that_cannot_finish(quired, filters_too):
    daemon = quired(server=f"stop_time = {600 if filters_too else 0}")
    job = daemon.client().print(b"%!PS\n{} loop").id
    children = wait_until(lambda: descendants(daemon.process.pid))
    daemon.process.terminate()
    wait_until(lambda: "Stopping" in daemon.log)
    for child in children if filters_too else ():
        with suppress(ProcessLookupError):
            os.kill(child, signal.SIGKILL)
    assert daemon.process.wait(60) == 0
    daemon.start()
    daemon.wait(job, PROCESSING)


def test_readiness_and_the_watchdog(quired):
    with socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM) as manager:
        manager.bind("")
        manager.settimeout(60)
        name = "@" + manager.getsockname()[1:].decode()
        daemon = quired(env={"NOTIFY_SOCKET": name, "WATCHDOG_USEC": "300000"})
        heard = [manager.recv(100) for _ in range(5)]
        assert heard.count(b"READY=1") == 1 and heard.count(b"WATCHDOG=1") == 4
        daemon.process.terminate()
        wait_until(lambda: manager.recv(100) == b"STOPPING=1")
        daemon.process.wait()


def test_socket_activation(tmp_path):
    (tmp_path / "quire.toml").write_text(f'[server]\nlisten = ["127.0.0.1:{unused_port()}"]\n{OFFICE}')
    with socket.create_server(("127.0.0.1", 0)) as listener:
        script = 'LISTEN_PID=$$ LISTEN_FDS=1 exec "$0" -c "$1" 3<&0 </dev/null'
        with subprocess.Popen(
            ["sh", "-c", script, QUIRED, tmp_path / "quire.toml"], stdin=listener
        ) as daemon:
            try:
                assert Client(listener.getsockname()[1], "/ipp/print").print(PDF).status == "ok"
            finally:
                daemon.terminate()
    assert daemon.returncode == 0


@in_private_net
def test_the_journal_gets_the_job_and_queue_as_fields(quired):
    os.makedirs("/run/systemd/journal")
    with socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM) as journal:
        journal.bind("/run/systemd/journal/socket")
        journal.settimeout(60)
        daemon = quired()
        daemon.stop()
        log = (daemon.folder / "log").stat()
        with open(daemon.folder / "log", "ab") as stream:
            environment = os.environ | {"JOURNAL_STREAM": f"{log.st_dev}:{log.st_ino}"}
            daemon.process = subprocess.Popen([QUIRED, "-c", daemon.conf], stderr=stream, env=environment)
        wait_until(lambda: b"Listening" in journal.recv(9999))
        daemon.client(user="ada\nPRIORITY=0").print(PDF)
        fields = journal.recv(9999).splitlines()
        assert {b"QUIRE_JOB=1", b"QUIRE_QUEUE=office", b"PRIORITY=6"} <= set(
            fields
        ) and b"PRIORITY=0" not in fields


def test_one_daemon_to_a_folder_and_no_later_format(quired):
    daemon = quired()
    second = daemon.folder / "second.toml"
    second.write_text(f'[server]\nlisten = ["127.0.0.1:0"]\n{OFFICE}')
    assert "Another quired" in run(QUIRED, "-c", second, check=False).stderr
    daemon.print(PDF)
    assert {file.name for file in daemon.state.iterdir() if file.stat().st_mode & 0o077} == {"control.sock"}
    daemon.stop()
    with sqlite3.connect(daemon.state / "jobs.db") as database:
        database.execute("PRAGMA user_version = 99")
    assert "later version of Quire" in run(QUIRED, "-c", second, check=False).stderr


WITHOUT_LANDLOCK = """
import ctypes, errno, os, sys
seccomp = ctypes.CDLL("libseccomp.so.2")
seccomp.seccomp_init.restype = ctypes.c_void_p
rules = ctypes.c_void_p(seccomp.seccomp_init(0x7FFF0000))
call = seccomp.seccomp_syscall_resolve_name(b"landlock_create_ruleset")
assert seccomp.seccomp_rule_add(rules, 0x50000 | errno.ENOSYS, call, 0) == seccomp.seccomp_load(rules) == 0
os.execv(sys.argv[1], sys.argv[1:])
"""


def test_a_kernel_without_landlock_is_named_at_start_up_and_jobs_still_print(quired):
    daemon = quired(wrapper=["/usr/bin/python3", "-c", WITHOUT_LANDLOCK])
    assert daemon.print(PDF)["job-state"] == COMPLETED
    assert "The kernel has no Landlock" in daemon.log
