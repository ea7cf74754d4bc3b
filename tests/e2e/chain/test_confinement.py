"""The filters' confinement and limits, tried by stand-ins that take their place."""

import json
import os
import signal
import subprocess

import pytest

from support.kernel import needs_landlock
from support.printers import SocketPrinter, wait_until
from support.programs import QUIRE, run
from support.stand_ins import descendants, install_stand_ins, living_processes

SANITIZED = b"__asan_init" in QUIRE.read_bytes()


def render_with(folder, limits="", queue="", **filters):
    """The command that renders a document with these stand-ins."""
    programs = install_stand_ins(folder / "prefix", **filters)
    (folder / "spool").mkdir(exist_ok=True)
    (folder / "spool/own").write_text("own document")
    (folder / "quire.toml").write_text(f'[limits]\n{limits}\n[queue.q]\ndevice = "dir:out"\n{queue}')
    return [
        programs / "quire",
        "render",
        "-c",
        folder / "quire.toml",
        folder / "spool/own",
        "--output",
        folder / "result",
    ]


def failure_of(folder, **setup):
    done = run(*render_with(folder, **setup), check=False)
    assert done.returncode == 1 and done.stderr.count("\n") == 1
    assert not (folder / "result").exists()
    return done.stderr


TRIES = """
    import json, socket
    def works(action):
        try:
            action()
            return True
        except OSError:
            return False
    other = {other!r}
    scratch = os.environ["TMPDIR"]
    tries = {{
        "own document": lambda: open(sys.argv[6]).read(),
        "ticket": lambda: open(os.environ["QUIRE_TICKET"]).read(),
        "own folder": lambda: open(scratch + "/work", "w").write("x"),
        "fonts": lambda: os.listdir("/usr/share/fonts"),
        "change own document": lambda: open(sys.argv[6], "a"),
        "read other": lambda: open(other).read(),
        "list others": lambda: os.listdir(os.path.dirname(other)),
        "add to others": lambda: open(other + "2", "w"),
        "remove other": lambda: os.unlink(other),
        "truncate other": lambda: os.truncate(other, 0),
        "chmod other": lambda: os.chmod(other, 0o777),
        "hard link": lambda: os.link(other, scratch + "/hard"),
        "symbolic link": lambda: (os.symlink(other, scratch + "/soft"), open(scratch + "/soft")),
        "settings": lambda: open({settings!r}),
        "tcp": lambda: socket.create_connection(("127.0.0.1", {port})),
        "udp": lambda: socket.socket(type=socket.SOCK_DGRAM),
        "unix": lambda: socket.socket(socket.AF_UNIX),
    }}
    worked = [name for name in tries if works(tries[name])]
    write(json.dumps({{"worked": worked, "environment": dict(os.environ),
                      "open": [fd for fd in range(100) if works(lambda: os.fstat(fd))]}}).encode())
"""


@needs_landlock
def test_a_filter_reaches_only_its_own_job(tmp_path):
    other = tmp_path / "spool/other"
    other.parent.mkdir()
    other.write_text("another job")
    with SocketPrinter() as printer:
        code = TRIES.format(other=str(other), settings=str(tmp_path / "quire.toml"), port=printer.port)
        run(*render_with(tmp_path, compose=code), env={**os.environ, "SECRET": "1"})
        assert printer.connections == 0
    seen = json.loads((tmp_path / "result").read_text())
    assert seen["worked"] == ["own document", "ticket", "own folder", "fonts"]
    assert seen["open"] == [0, 1, 2, 3, 4]
    assert "SECRET" not in seen["environment"]
    assert not os.path.exists(seen["environment"]["TMPDIR"])
    assert other.read_text() == "another job"


@pytest.mark.parametrize(
    "limits, code, sentence",
    [
        ('processor_time = "1s"', "while True: pass", "limit of 1 s of processor time"),
        ('page_time = "1s"', "while True: say('DEBUG: still here'); time.sleep(0.05)", "time limit of 7 s"),
        (
            'output_size = "1MiB"',
            "signal.signal(signal.SIGXFSZ, signal.SIG_DFL)\nwhile True: write(bytes(9999))",
            "limit of 1 MiB",
        ),
        ("", "write(b'half'); os.abort()", "quire-compose crashed (SIGABRT)"),
        ("", "write(b'half'); sys.exit(3)", "quire-compose failed with status 3"),
        ("", "write(b'half'); say('ERROR: Page 2 is torn.'); sys.exit(1)", "quire: Page 2 is torn.\n"),
    ],
    ids=["processor", "stall", "output", "crash", "status", "sentence"],
)
def test_a_failure_names_its_cause(tmp_path, limits, code, sentence):
    assert sentence in failure_of(tmp_path, limits=limits, compose=code)


@pytest.mark.skipif(SANITIZED, reason="AddressSanitizer cannot run under a memory limit")
def test_memory_is_limited(tmp_path):
    code = "import mmap; mmap.mmap(-1, 300 << 20, mmap.MAP_PRIVATE)"
    assert "limit of 128 MiB of memory" in failure_of(
        tmp_path, limits='filter_memory = "128MiB"', compose=code
    )


def test_an_interpreter_at_work_is_not_a_stall(tmp_path):
    busy = (
        "end = time.time() + 8\nwhile time.time() < end: sum(range(200000)); time.sleep(0.05)\nwrite(b'done')"
    )
    run(*render_with(tmp_path, 'page_time = "1s"', 'format = "postscript"', compose="", ghostscript=busy))
    assert (tmp_path / "result").read_text() == "done"


def test_output_to_a_pipe_is_limited_too(tmp_path):
    command = render_with(tmp_path, 'output_size = "1MiB"', compose="while True: write(bytes(9999))")
    done = run(*command[:-1], "-", check=False)
    assert done.returncode == 1 and "limit of 1 MiB" in done.stderr


def test_a_later_filter_does_not_hide_an_earlier_failure(tmp_path):
    compose = "write(b'half'); say('ERROR: Page 2 is torn.'); sys.exit(1)"
    repairs = "write(sys.stdin.buffer.read())"
    assert "torn" in failure_of(tmp_path, queue='format = "postscript"', compose=compose, ghostscript=repairs)


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM, signal.SIGKILL])
def test_nothing_outlives_the_command(tmp_path, number):
    stubborn = """
        signal.signal(signal.SIGTERM, signal.SIG_IGN)
        if os.fork() == 0:
            os.setsid()
            os.fork()
        write(b"half")
        time.sleep(100)
    """
    (tmp_path / "tmp").mkdir()
    environment = {**os.environ, "TMPDIR": str(tmp_path / "tmp")}
    with subprocess.Popen(
        render_with(tmp_path, compose=stubborn), stderr=subprocess.PIPE, env=environment
    ) as command:
        wait_until(lambda: len(descendants(command.pid)) == 3, "the filter and its children")
        started = descendants(command.pid)
        command.send_signal(number)
        said = command.stderr.read()
    wait_until(lambda: not started & living_processes().keys(), "them to go", 20)
    assert not (tmp_path / "result").exists()
    if number != signal.SIGKILL:
        assert (command.returncode, said) == (1, b"quire: The job was cancelled.\n")
        assert not list((tmp_path / "tmp").iterdir())
