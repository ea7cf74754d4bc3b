"""The daemon's own speed and memory: uploaded to, crowded, and with a long queue."""

import resource
import socket
import statistics
import tempfile
import threading
import time
from collections.abc import Callable
from contextlib import ExitStack
from pathlib import Path

from measuring import repeat

from support.daemon import Daemon
from support.disk import disk_environment
from support.ipp import COMPLETED, decode

DOCUMENT = b"One page of text.\n"
QUEUED = 10_000


def row(what: str, figure: str) -> None:
    print(f"{what:58} {figure}", flush=True)


def milliseconds(work: Callable[[], object], times: int = 5) -> str:
    durations = []
    for _ in range(times):
        start = time.perf_counter()
        work()
        durations.append(time.perf_counter() - start)
    return f"{1000 * statistics.median(durations):.0f} ms"


def rate(daemon: Daemon, message: bytes, times: int) -> str:
    start = time.perf_counter()
    repeat(daemon.client().connect(), "/ipp/print", message, times)
    return f"{times / (time.perf_counter() - start):.0f} a second"


def large_upload(daemon: Daemon) -> None:
    start = time.perf_counter()
    upload = daemon.client().upload(job={"job-hold-until": "indefinite"})
    for _ in range(500):
        upload.send(bytes(1_000_000))
    job = upload.finish().id
    seconds = time.perf_counter() - start
    assert (daemon.state / f"spool/{job}-1").stat().st_size == 500_000_000
    row(
        "500 MB upload: peak resident; time until synced", f"{daemon.memory('VmHWM'):.1f} MB; {seconds:.1f} s"
    )


def crowded(daemon: Daemon) -> None:
    def one_job() -> None:
        assert daemon.print(DOCUMENT)["job-state"] == COMPLETED

    # Both rows are then of jobs in a burst.
    milliseconds(one_job)
    row("One job after another, request to end", milliseconds(one_job))
    hard = resource.getrlimit(resource.RLIMIT_NOFILE)[1]
    resource.setrlimit(resource.RLIMIT_NOFILE, (hard, hard))
    with ExitStack() as stack:
        for number in range(1000):
            connection = stack.enter_context(socket.create_connection(("127.0.0.1", daemon.port)))
            connection.sendall(b"POST / HT" if number % 2 else b"")
        row("The same beside 1,000 idle and slow connections", milliseconds(one_job))
        row("1,000 connections: resident", f"{daemon.memory():.1f} MB")


def long_queue(daemon: Daemon) -> None:
    client = daemon.client()
    daemon.quire("pause", "office")
    row(
        f"Accepting {QUEUED:,} jobs, each synced",
        rate(daemon, client.message("Print-Job") + DOCUMENT, QUEUED),
    )
    for names in "job-id", "all":
        message = client.message("Get-Jobs", {"requested-attributes": names})
        assert len(decode(repeat(daemon.client().connect(), "/ipp/print", message, 1)).jobs) == QUEUED
        row(
            f"Get-Jobs of them, asking for {names}",
            milliseconds(lambda: repeat(daemon.client().connect(), "/ipp/print", message, 1)),
        )
    row("Get-Printer-Attributes beside them", rate(daemon, client.message("Get-Printer-Attributes"), 500))
    assert len(daemon.json("jobs")) == QUEUED
    row("Peak resident with them", f"{daemon.memory('VmHWM'):.1f} MB")
    daemon.kill()
    row("Start-up with them, after SIGKILL", milliseconds(daemon.start, 1))
    assert client.printer()["queued-job-count"] == QUEUED


def slow_disk(folder: Path) -> None:
    """Four clients print while every sync takes 200 ms longer, and a fifth asks about the printer."""
    with Daemon(folder, env=disk_environment(folder, delay_ms=200)) as daemon:
        states: list[int] = []

        def print_five() -> None:
            states.extend(daemon.print(DOCUMENT)["job-state"] for _ in range(5))

        printing = [threading.Thread(target=print_five) for _ in range(4)]
        connection, message = daemon.client().connect(), daemon.client().message("Get-Printer-Attributes")
        for thread in printing:
            thread.start()
        waits = []
        while any(thread.is_alive() for thread in printing):
            start = time.perf_counter()
            repeat(connection, "/ipp/print", message, 1)
            waits.append(1000 * (time.perf_counter() - start))
            time.sleep(0.005)
        assert states == [COMPLETED] * 20
    figure = f"{statistics.median(waits):.1f} ms; slowest of {len(waits):,}: {max(waits):.1f} ms"
    row("Get-Printer-Attributes while each sync takes 200 ms", figure)


def main() -> None:
    for measure in large_upload, crowded, long_queue:
        with tempfile.TemporaryDirectory() as folder, Daemon(Path(folder)) as daemon:
            measure(daemon)
    with tempfile.TemporaryDirectory() as folder:
        slow_disk(Path(folder))
