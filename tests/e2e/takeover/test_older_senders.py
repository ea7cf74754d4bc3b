"""LPD and port 9100, from CUPS's own backends and from senders with the habits of other systems."""

import os
import shutil
import socket

import pytest

from support.daemon import OFFICE, quired  # noqa: F401
from support.documents import numbered_pdf, numbered_postscript
from support.ipp import ABORTED, CANCELED, COMPLETED
from support.office import listed
from support.pdf import read_pdf
from support.printers import unused_port, wait_until
from support.programs import run

PDF = numbered_pdf(2)
UEL = b"\x1b%-12345X"
MARK = '[overlay.a]\ntext = "{user}/{identity}/{title}"\n'


@pytest.fixture
def site(quired):
    def start(queue="", server="", more=""):
        lpd, raw = unused_port(), unused_port()
        conf = f'{more}\n{MARK}{OFFICE}overlays = ["a"]\nraw_listen = ["127.0.0.1:{raw}"]\n{queue}'
        daemon = quired(conf, f'lpd_listen = ["127.0.0.1:{lpd}"]\n{server}')
        daemon.lpd, daemon.raw = lpd, raw
        return daemon

    return start


def connect(port, source="127.0.0.1"):
    return socket.create_connection(("127.0.0.1", port), 30, (source, 0))


def lpd_send(daemon, *files, queue="office"):
    """Each file is (2 for control or 3 for data, name, bytes). Returns whether every
    step was acknowledged.
    """
    with connect(daemon.lpd) as sender:
        steps = [b"\2%s\n" % queue.encode()]
        for kind, name, data in files:
            steps += [b"%c%d %s\n" % (kind, len(data), name), data + b"\0"]
        return all(sender.sendall(step) or sender.recv(1) == b"\0" for step in steps)


def lpd_ask(daemon, line):
    with connect(daemon.lpd) as sender:
        sender.sendall(line)
        return sender.makefile().read()


def raw_send(daemon, data):
    with connect(daemon.raw) as sender:
        sender.sendall(data)
        sender.shutdown(socket.SHUT_WR)
        assert sender.recv(1) == b""


def run_backend(backend, uri, document):
    # It takes descriptors 3 and 4 for its channels to cupsd, whatever they are.
    command = ["sh", "-c", 'exec "$@" 3>/dev/null 4</dev/null', "sh", backend, 7, "alice", "Minutes", 1, ""]
    run(*command, timeout=30, input=document, text=False, env=os.environ | {"DEVICE_URI": uri})


def pages_of(daemon, job):
    wait_until(lambda: len(daemon.json("jobs", "--all")) >= job)
    assert daemon.wait(job)["job-state"] == COMPLETED
    return [page.text for page in read_pdf(daemon.output(job))]


def with_pjl(document, *lines):
    header = b"".join(b"@PJL %s\r\n" % line for line in (*lines, b"ENTER LANGUAGE=POSTSCRIPT"))
    return UEL + header + document + UEL + b"@PJL EOJ\r\n" + UEL


CONTROL = (2, b"cfA001host", b"Hhost\nPalice\nJMinutes\nldfA001host\nUdfA001host\nNa.pdf\n")
DATA = (3, b"dfA001host", PDF)


@pytest.mark.parametrize("options", ["", "&order=data,control", "&mode=stream"])
def test_cupss_lpd_backend(site, tmp_path, options):
    daemon = site()
    backend = shutil.copy("/usr/lib/cups/backend/lpd", tmp_path)
    uri = f"lpd://127.0.0.1:{daemon.lpd}/OFFICE?snmp=false&reserve=none{options}"
    run_backend(backend, uri, PDF)
    assert pages_of(daemon, 1) == [f"PAGE-{page} alice/claimed/Minutes" for page in (1, 2)]


def test_cupss_socket_backend_with_the_user_and_title_in_pjl(site):
    daemon = site()
    job = with_pjl(numbered_postscript(1), b'JOB NAME="Plan"', b'SET USERNAME = "bob"', b"SET QTY=2")
    run_backend("/usr/lib/cups/backend/socket", f"socket://127.0.0.1:{daemon.raw}/?snmp=false", job)
    assert pages_of(daemon, 1) == ["PAGE-1 bob/claimed/Plan"] * 2


def test_lpd_with_copies_several_files_and_several_jobs_in_a_connection(site):
    daemon = site()
    twice = (2, b"cfB", b"PJos\xe9\r\nNb.txt\r\nfdfB\r\nfdfB\r\nldfC\r\nldfC\r\n")
    assert lpd_send(daemon, DATA, CONTROL, (3, b"dfC", PDF), twice, (3, b"dfB", b"Text\n"))
    daemon.kill()
    daemon.start()
    assert len(pages_of(daemon, 1)) == 2
    assert pages_of(daemon, 2) == [f"{text} José/claimed/b.txt" for text in ("Text", "PAGE-1", "PAGE-2")] * 2


def test_lpd_without_byte_counting(site):
    daemon = site()
    with connect(daemon.lpd) as sender:
        sender.sendall(
            b"\2office\n\2%d cfA\n%s\0\003125899906843000 dfA001host\n%s" % (len(CONTROL[2]), CONTROL[2], PDF)
        )
        sender.shutdown(socket.SHUT_WR)
        assert sender.makefile("rb").read() == bytes(5)
    assert len(pages_of(daemon, 1)) == 2


def test_lpd_lists_jobs_without_titles_and_removes_only_ones_own(site):
    daemon = site()
    daemon.quire("pause", "office")
    assert lpd_send(daemon, CONTROL, DATA)
    state = lpd_ask(daemon, b"\4office\n")
    assert "alice" in state and "stopped" in state and "Minutes" not in state
    assert "Only its owner" in lpd_ask(daemon, b"\5office root 1\n")
    assert "1 job was cancelled" in lpd_ask(daemon, b"\5office alice 1\n")
    assert daemon.wait(1)["job-state"] == CANCELED and "no entries" in lpd_ask(daemon, b"\3office\n")


def test_a_raw_stream_is_cut_into_jobs_and_a_probe_makes_none(site):
    daemon = site()
    for probe in (b"", UEL + b"@PJL INFO STATUS\r\n" + UEL):
        raw_send(daemon, probe)
    first = with_pjl(numbered_postscript(1), b'COMMENT "Username: ada; App Filename: a.doc; 1-2-2031"')
    with connect(daemon.raw) as sender:
        sender.sendall(first + with_pjl(numbered_postscript(2), b'SET JOBNAME="Second"'))
        assert pages_of(daemon, 2)[-1] == "PAGE-2 ada/claimed/Second"
    assert pages_of(daemon, 1) == ["PAGE-1 ada/claimed/a.doc"]
    raw_send(daemon, b"Invoice 7\r\n\f")
    assert pages_of(daemon, 3) == ["Invoice 7 anonymous/claimed/Untitled"]


@pytest.mark.parametrize("text, state", [(b"Whole\f", COMPLETED), (b"%PDF-1.4\nhalf", ABORTED)])
def test_a_silence_ends_a_raw_job_only_if_that_looks_whole(site, text, state):
    daemon = site(more='[limits]\nstall_time = "1s"')
    with connect(daemon.raw) as sender:
        sender.sendall(text)
        assert sender.recv(1) == b""
    assert daemon.wait(1)["job-state"] == state


@pytest.mark.parametrize(
    "queue, more, sentence",
    [
        ('[[queue.office.rule]]\nuser = "alice"\ndeny = "Not today."', "", "Not today."),
        ('allow_users = ["bob"]', "", "alice may not print"),
        ("require_tls = true", "", "needs TLS"),
        ("", '[limits]\ndocument_size = "1KiB"', "larger than the limit"),
    ],
)
def test_a_refusal_is_in_the_job_list_and_the_log(site, queue, more, sentence):
    daemon = site(queue, more=more)
    assert not lpd_send(daemon, CONTROL, (3, DATA[1], numbered_pdf(9)))
    try:
        raw_send(daemon, with_pjl(numbered_postscript(9), b'SET USERNAME="alice"'))
    except ConnectionResetError:
        assert more
    for job in (1, 2):
        assert daemon.wait(job)["job-state"] == ABORTED and sentence in listed(daemon, job)["message"]
        assert listed(daemon, job)["user"] == "alice"
    assert daemon.log.count("aborted (") == 2 <= daemon.log.count(sentence) and not list(
        daemon.folder.glob("out/*")
    )


def test_broken_lpd_jobs_print_nothing_and_say_why(site):
    daemon = site()
    assert not lpd_send(daemon, queue="offise") and 'Did you mean "office"?' in daemon.log
    assert not lpd_send(daemon, (2, b"cfA", b"Palice\n"))
    with connect(daemon.lpd) as sender:
        sender.sendall(b"\2office\n\0039999 dfA\n%PDF")
        sender.shutdown(socket.SHUT_WR)
        sender.makefile("rb").read()
    assert (
        "names no file" in listed(daemon, 1)["message"] and "middle of a file" in listed(daemon, 2)["message"]
    )
    for _ in range(40):
        lpd_send(daemon, (2, b"cfA", b"Palice\n"))
    assert len(daemon.json("jobs", "--all")) < 35 and not list(daemon.folder.glob("out/*"))


def test_allow_networks_holds_and_a_reload_opens_and_closes_ports(site):
    daemon = site(server='allow_networks = ["127.0.0.1"]')
    for port in (daemon.lpd, daemon.raw):
        with pytest.raises(ConnectionResetError), connect(port, "127.0.0.2") as stranger:
            stranger.recv(1)
    assert "not in allow_networks" in daemon.log and not daemon.json("jobs", "--all")
    daemon.raw = unused_port()
    assert not daemon.reload(OFFICE + f'raw_listen = ["127.0.0.1:{daemon.port}"]')
    assert daemon.reload(OFFICE + f'raw_listen = ["127.0.0.1:{daemon.raw}"]')
    raw_send(daemon, PDF)
    assert pages_of(daemon, 1) == ["PAGE-1", "PAGE-2"]
    with pytest.raises(ConnectionRefusedError):
        connect(daemon.lpd)
