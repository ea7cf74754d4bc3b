"""CUPS's backends, run by the contract of backend(7)."""

import json
import os

import time

import pytest

from support.daemon import OFFICE, quired  # noqa: F401
from support.documents import numbered_pdf
from support.ipp import ABORTED, COMPLETED, HELD
from support.pdf import read_pdf
from support.printers import LpdPrinter, SocketPrinter, wait_until
from support.programs import QUIRED, run
from support.received import queue_to
from support.replay import ReplayPrinter, small_answer

PDF = numbered_pdf(1)


def test_ipp_and_socket_need_no_cups_and_a_queue_that_does_says_so(quired, tmp_path):
    without_cups = {"CUPS_SERVERBIN": str(tmp_path / "nothing")}
    with ReplayPrinter(small_answer()) as ipp, SocketPrinter() as raw, LpdPrinter() as lpd:
        printers = {"ipp": ipp, "raw": raw, "lpd": lpd}
        daemon = quired(
            "".join(f'[queue.{name}]\ndevice = "{each.uri}"\n' for name, each in printers.items()),
            env=without_cups,
        )
        assert [daemon.print(PDF, name)["job-state"] for name in ("ipp", "raw")] == [COMPLETED] * 2
        assert "cups package" in daemon.client("lpd").printer()["printer-state-message"]
        assert "cups package" in daemon.wait(daemon.client("lpd").print(PDF).id, HELD)["job-state-message"]
    assert "cups package" in run(QUIRED, "-c", daemon.conf, "--check", env=os.environ | without_cups).stderr


def with_backend(quired, tmp_path, script):
    (tmp_path / "backend").mkdir()
    (tmp_path / "backend/vendor").write_text(f"#!/bin/sh\n{script}\n")
    (tmp_path / "backend/vendor").chmod(0o755)
    conf = '[queue.q]\ndevice = "vendor://me:secret@Maker/Model%201?serial=7"\npjl = false'
    return quired(conf, env={"CUPS_SERVERBIN": str(tmp_path)})


def test_any_installed_backend_gets_its_arguments_and_its_uri(quired, tmp_path):
    script = (
        f'cp "$6" {tmp_path}/job; printf "%s\\n" "$1" "$2" "$3" "$4" "$DEVICE_URI" > {tmp_path}/arguments'
    )
    daemon = with_backend(quired, tmp_path, script)
    assert daemon.wait(daemon.client().print(PDF, title="$(a) b").id)["job-state"] == COMPLETED
    assert read_pdf(tmp_path / "job")[0].text == "PAGE-1"
    arguments = (tmp_path / "arguments").read_text().splitlines()
    assert arguments == ["1", "alice", "$(a) b", "1", "vendor://me:secret@Maker/Model%201?serial=7"]
    status = daemon.quire("status", "--json", env=os.environ | {"CUPS_SERVERBIN": str(tmp_path)}).stdout
    assert json.loads(status)[0]["device"] == "vendor://Maker/Model%201?serial=7"


@pytest.mark.parametrize(
    "status, state", [(2, HELD), (3, HELD), (5, ABORTED), (1, COMPLETED), (6, COMPLETED)]
)
def test_a_backends_exit_status_decides(quired, tmp_path, status, state):
    script = (
        f"[ -e {tmp_path}/tried ] && exit 0; touch {tmp_path}/tried; echo 'ERROR: No ink.' >&2; exit {status}"
    )
    daemon = with_backend(quired, tmp_path, script)
    daemon.wait(daemon.client().print(PDF).id, state)
    assert "No ink." in daemon.log


def test_the_real_backends_of_other_schemes_are_accepted_and_a_slip_is_not(tmp_path):
    conf = tmp_path / "quire.toml"
    for device, passes in (
        ("usb://Maker/Model?serial=7", True),
        ("smb://host/share", True),
        ("sockett://host", False),
    ):
        conf.write_text(OFFICE.replace("dir:out", device))
        assert (run(QUIRED, "-c", conf, "--check", check=False).returncode == 0) == passes


class SlowLpdPrinter(LpdPrinter):
    """It keeps a job, and holds back its last acknowledgement."""

    def _acknowledge(self, connection, files):
        if len(files) == 2:
            self.copies = getattr(self, "copies", 0) + 1
            time.sleep(3)
        super()._acknowledge(connection, files)


@pytest.mark.parametrize("options, state", [("", COMPLETED), ("?timeout=1", HELD)])
def test_an_lpd_printer_that_holds_back_its_acknowledgement_gets_no_second_copy(quired, options, state):
    with SlowLpdPrinter() as printer:
        daemon = quired(queue_to(printer, options=options))
        daemon.wait(daemon.client().print(PDF).id, state)
        wait_until(lambda: printer.jobs or options, "the job")
    assert printer.connections == printer.copies == 1
