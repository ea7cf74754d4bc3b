"""`quire doctor`, `quire test-page`, and progress on a terminal."""

import json
import os
import re
import socket

import pytest

from support.daemon import OFFICE, Daemon, quired  # noqa: F401
from support.documents import numbered_pdf
from support.pdf import read_pdf, render_pdf
from support.printers import in_private_net, unused_port
from support.programs import CASES, QUIRE, run
from support.replay import ReplayPrinter, small_answer
from support.terminal import on_terminal


def faults(conf, **environment):
    done = run(QUIRE, "doctor", "-c", conf, "--json", check=False, env=os.environ | environment)
    findings = json.loads(done.stdout)
    assert all(each["advice"] for each in findings if each["verdict"] != "ok")
    found = {each["subject"]: each["finding"] for each in findings if each["verdict"] == "fault"}
    assert bool(done.returncode) == bool(found) and all(subject in done.stderr for subject in found)
    return found


def test_a_sound_server_has_no_fault_whether_or_not_it_runs(quired):
    with ReplayPrinter(small_answer()) as printer:
        daemon = quired(
            OFFICE + f'[queue.hall]\ndevice = "{printer.uri}"\n[queue.any]\npool = ["hall", "office"]'
        )
        report = daemon.quire("doctor").stdout
        for subject in "settings", "port", "Avahi", "certificate", "fonts", "disk", "queue hall", "queue any":
            assert re.search(rf"(?m)^ok +{subject}", report), report
        daemon.stop()
        assert faults(daemon.conf) == {} and printer.jobs == []


@in_private_net
def test_an_address_that_waits_for_a_restart_is_noticed(tmp_path):
    with Daemon(tmp_path, OFFICE, "dnssd = true") as daemon:
        assert re.search(r"(?m)^warning +Avahi.*no other device", daemon.quire("doctor").stdout)
        daemon.configure(OFFICE, f'listen = ["*:{daemon.port}"]')
        assert "fewer addresses" in faults(daemon.conf)[f"port *:{daemon.port}"]
        daemon.stop()
        daemon.start()
        assert faults(daemon.conf) == {}
        daemon.configure(OFFICE)
        assert re.search(r"(?m)^warning +port.*every address", daemon.quire("doctor").stdout)


def test_each_fault_is_named(tmp_path):
    (tmp_path / "logo.png").write_bytes((CASES / "passport-300dpi.png").read_bytes()[:100])
    (tmp_path / "file").touch()
    run(
        "openssl",
        "req",
        "-x509",
        "-newkey",
        "rsa:2048",
        "-nodes",
        "-subj",
        "/CN=a",
        "-keyout",
        tmp_path / "key",
        "-out",
        tmp_path / "sound",
    )
    run("openssl", "genrsa", "-out", tmp_path / "other-key")
    conf = tmp_path / "quire.toml"
    with socket.create_server(("127.0.0.1", 0)) as taken, ReplayPrinter(small_answer()) as printer:
        port = taken.getsockname()[1]
        conf.write_text(
            f'[server]\nlisten = ["127.0.0.1:{port}"]\ndnssd = true\npam_service = "none-such"\n'
            'tls_certificate = "sound"\ntls_key = "other-key"\n[limits]\nfree_space = "900000GiB"\n'
            f'[overlay.logo]\nimage = "logo.png"\n[queue.sound]\ndevice = "{printer.uri}"\n'
            f'[queue.off]\ndevice = "ipp://127.0.0.1:{unused_port()}/ipp/print"\n'
            f'[queue.raw]\ndevice = "socket://127.0.0.1:{unused_port()}"\n[queue.folder]\n'
            'device = "dir:file/out"\n'
            '[queue.logo]\ndevice = "dir:out"\noverlays = ["logo"]\n'
        )
        found = faults(conf, DBUS_SYSTEM_BUS_ADDRESS=f"unix:path={tmp_path}/no-bus")
    queues = {f"queue {name}" for name in ("off", "raw", "folder", "logo")}
    assert set(found) == {f"port 127.0.0.1:{port}", "Avahi", "certificate", "sign-in", "disk"} | queues
    assert not (tmp_path / "state").exists()
    conf.write_text("[queue.a]\ndevise = 1")
    assert f"{conf}:2" in faults(conf)["settings"]


def test_missing_fonts_and_a_changed_audit_log(quired, tmp_path):
    daemon = quired()
    daemon.print(numbered_pdf(1))
    daemon.stop()
    log = daemon.state / "audit.jsonl"
    log.write_text(log.read_text().replace("alice", "carol"))
    (tmp_path / "fonts.conf").write_text("<fontconfig/>")
    assert {"fonts", "audit log"} <= set(faults(daemon.conf, FONTCONFIG_FILE=str(tmp_path / "fonts.conf")))


def test_the_test_page_shows_margins_colour_backs_and_order(quired):
    with ReplayPrinter(small_answer(media_default="na_letter_8.5x11in")) as printer:
        queue = (
            f'[queue.hall]\ndevice = "{printer.uri}"\noverlays = ["a"]\n[queue.hall.printer]\nmargins = 10\n'
        )
        daemon = quired('[overlay.a]\ntext = "MARK"\n' + queue)
        assert "Printed 4 pages on 2 sheets" in daemon.quire("test-page", "hall").stdout
    (job,) = printer.jobs
    assert job["attributes"]["sides"] == ["two-sided-long-edge"]
    pages = read_pdf(job["document"])
    assert [re.findall(r"Page (\d): (FRONT|BACK)", page.text)[0] for page in pages] == [
        ("1", "FRONT"),
        ("2", "BACK"),
        ("3", "FRONT"),
        ("4", "BACK"),
    ]
    assert all("MARK" in page.text and round(page.width) == 612 for page in pages)
    pixels = render_pdf(job["document"], 127)[0].astype(int)
    # There are five pixels to a millimetre.
    assert 50 <= (pixels[300].min(axis=1) < 200).argmax() <= 52
    assert all(
        (abs(pixels - colour).max(axis=2) < 8).sum() > 5000
        for colour in [(255, 0, 0), (0, 0, 255), (255, 255, 0)]
    )


def test_a_test_page_that_does_not_print_says_why(quired):
    off = f'[queue.off]\ndevice = "socket://127.0.0.1:{unused_port()}"\nformat = "pdf"\n'
    daemon = quired(OFFICE + '[[queue.office.rule]]\ntitle = "Test*"\ndeny = "Not today."\n' + off)
    refused = daemon.quire("test-page", check=False)
    assert refused.returncode and "Not today." in refused.stderr
    assert re.search(r"is off.*\nIt has not printed yet", daemon.quire("test-page", "off").stdout)


@pytest.mark.parametrize(
    "command, shown",
    [
        ("render", "Reading the document"),
        ("optimize", "30 of 30 pages"),
        ("merge", "100%"),
        ("backup", "100%"),
    ],
)
def test_progress_is_shown_only_on_a_terminal(quired, tmp_path, command, shown):
    conf = quired().conf
    (tmp_path / "in.pdf").write_bytes(numbered_pdf(30))
    inputs = {
        "render": ["-c", conf, tmp_path / "in.pdf"],
        "optimize": [tmp_path / "in.pdf"],
        "merge": [CASES / "address.toml", CASES / "address.csv"],
        "backup": ["-c", conf],
    }
    line = [QUIRE, command, *inputs[command], "--output", tmp_path / "out.pdf"]
    status, screen = on_terminal(*line)
    assert status == 0 and shown in screen and "\r\x1b[K" in screen
    assert run(*line).stderr == ""
