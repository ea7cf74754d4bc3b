"""Clocks, scales and a printer for the benchmarks."""

import http.client
import os
import queue
import socket
import statistics
import subprocess
import threading
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path

from support.ipp import decode
from support.programs import QUIRE

FOOTER = '[overlay.footer]\ntext = "{user}  {date} {time}"\n'


def wanted(work: str) -> bool:
    """QUIRE_ONLY picks rows by a word."""
    return os.environ.get("QUIRE_ONLY", "") in work


def seconds(command: Sequence[object], output: Path | None = None) -> float:
    with open(output or os.devnull, "wb") as sink:
        start = time.perf_counter()
        subprocess.run([str(part) for part in command], stdout=sink, stderr=subprocess.DEVNULL, check=True)
        return time.perf_counter() - start


def medians(contenders: Sequence[Callable[[], float]], rounds: int = 5) -> list[float]:
    """They take turns, after one round to warm up."""
    times = [[contender() for contender in contenders] for _ in range(rounds + 1)]
    return [statistics.median(column) for column in zip(*times[1:])]


def repeat(connection: http.client.HTTPConnection, path: str, message: bytes, times: int) -> bytes:
    """Posts on one connection, decodes nothing, and returns the last answer."""
    for _ in range(times):
        connection.request("POST", path, message, {"Content-Type": "application/ipp"})
        answer = connection.getresponse().read()
        assert answer[2:4] == b"\0\0", decode(answer).message
    connection.close()
    return answer


def family_memory(pid: int) -> int:
    """The proportional set size of a process and all its descendants, in which shared pages count once."""
    try:
        own = int(Path(f"/proc/{pid}/smaps_rollup").read_text().split("Pss:")[1].split()[0]) * 1024
        children = [file.read_text() for file in Path(f"/proc/{pid}/task").glob("*/children")]
    except (OSError, IndexError):
        return 0
    return own + sum(family_memory(int(child)) for child in " ".join(children).split())


def folder_size(folder: Path) -> int:
    total = 0
    for parent, _, names in os.walk(folder):
        for name in names:
            try:
                total += os.stat(os.path.join(parent, name)).st_size
            except OSError:
                pass
    return total


@dataclass
class Usage:
    seconds: float
    megabytes: float
    scratch_megabytes: float | None


def usage(command: Sequence[object], scratch: Path) -> Usage:
    """Memory and temporary files are sampled 20 times a second, and more often at first."""
    scratch.mkdir(exist_ok=True)
    start, memory, disk = time.perf_counter(), 0, 0
    with subprocess.Popen(
        [str(part) for part in command], env=os.environ | {"TMPDIR": str(scratch)}
    ) as process:
        while process.poll() is None:
            memory, disk = max(memory, family_memory(process.pid)), max(disk, folder_size(scratch))
            time.sleep(min(0.05, 0.002 + (time.perf_counter() - start) / 50))
    assert process.returncode == 0
    return Usage(time.perf_counter() - start, memory / 1e6, disk / 1e6)


def render_command(folder: Path, name: str, keys: str, document: Path, output: Path) -> list[object]:
    conf = folder / f"{name}.toml"
    conf.write_text(f'{FOOTER}[queue.q]\ndevice = "dir:out"\noverlays = ["footer"]\n{keys}')
    return [QUIRE, "render", "-c", conf, "-q", "q", "-U", "alice", document, "--output", output]


@dataclass
class Received:
    data: bytes
    first_64_kib: float
    last_byte: float


class TimingPrinter:
    """A socket printer that takes bytes as fast as they come, and notes when."""

    def __init__(self) -> None:
        self._socket = socket.create_server(("127.0.0.1", 0))
        self.uri = f"socket://127.0.0.1:{self._socket.getsockname()[1]}"
        self.jobs: queue.Queue[Received] = queue.Queue()
        threading.Thread(target=self._serve, daemon=True).start()

    def _serve(self) -> None:
        while True:
            connection, _ = self._socket.accept()
            pieces, size, first, last = [], 0, 0.0, 0.0
            with connection:
                while piece := connection.recv(1 << 20):
                    pieces.append(piece)
                    size, last = size + len(piece), time.perf_counter()
                    first = first or (last if size >= 65536 else 0)
            data = b"".join(pieces)
            # Freeing them takes long, and must not count against the next job.
            pieces.clear()
            self.jobs.put(Received(data, first, last))
            del data
