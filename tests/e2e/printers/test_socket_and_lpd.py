"""Jobs through quired to socket and LPD printers, and to folders."""

import os
import tempfile
from pathlib import Path

import pytest

from support.daemon import Daemon, quired  # noqa: F401
from support.documents import numbered_pdf, numbered_postscript
from support.ipp import ABORTED, CANCELED, COMPLETED, HELD
from support.pdf import pdf_from_postscript, read_pdf
from support.printers import LpdPrinter, SocketPrinter, lpd_printer, socket_printer, wait_until  # noqa: F401
from support.raster import read_badges, read_raster
from support.stand_ins import descendants, install_stand_ins, living_processes, unprivileged

BANNERS = 'start_banner = "standard"\nend_banner = "standard"\n'


def queue_for(printer, more="", format="pdf"):
    return f'[queue.q]\ndevice = "{printer.uri}"\nformat = "{format}"\nresolution = 100\n{more}\n'


def pages_in(data, format="pdf"):
    """The number on each side; None for a banner or a blank."""
    if format in ("pwg-raster", "urf"):
        return [read_badges(page.upright)[0] for page in read_raster(data)]
    return [page.cells(1)[0] for page in read_pdf(data if format == "pdf" else pdf_from_postscript(data))]


def with_stand_in(quired, tmp_path, conf, compose):
    """A daemon whose quire-compose is this Python code."""
    programs = install_stand_ins(tmp_path / "prefix", compose=compose)
    return quired(conf, wrapper=["sh", "-c", 'shift; exec "$0" "$@"', programs / "quired"])


@pytest.mark.parametrize("format", ["pdf", "postscript", "pwg-raster", "urf"])
@pytest.mark.parametrize("kind", [SocketPrinter, LpdPrinter])
def test_three_copies_are_three(quired, kind, format):
    with kind() as printer:
        job = quired(queue_for(printer, format=format)).print(numbered_pdf(2), job={"copies": 3})
        assert job["job-state"] == COMPLETED
        (received,) = printer.wait_for_jobs()
    data = received if kind is SocketPrinter else received.data
    assert pages_in(data, format) == [1, 2] * 3
    assert b"COPIES=3" not in data and b"QTY=3" not in data
    assert kind is SocketPrinter or [line[0] for line in received.control].count("l") == 1


def test_each_stapled_set_is_a_job_of_its_own_between_the_banners(quired, socket_printer):
    daemon = quired(queue_for(socket_printer, BANNERS + 'finishings = ["staple"]'))
    job = daemon.print(numbered_pdf(3), job={"copies": 2, "sides": "two-sided-long-edge"})
    assert job["job-state"] == COMPLETED
    start, *sets, end = socket_printer.wait_for_jobs(4)
    assert [pages_in(each)[:3] for each in sets] == [[1, 2, 3]] * 2
    assert all(b"STAPLE" in each for each in sets) and b"STAPLE" not in start + end
    assert "alice" in read_pdf(start)[0].text and "alice" in read_pdf(end)[0].text


def test_a_broken_document_wastes_no_banner(quired, socket_printer):
    daemon = quired(queue_for(socket_printer, BANNERS + 'finishings = ["staple"]'))
    assert daemon.print(b"%PDF-1.4\nnothing more")["job-state"] == ABORTED
    assert socket_printer.connections == 0


@pytest.mark.parametrize("kind", [SocketPrinter, LpdPrinter])
def test_a_job_waits_for_a_printer_that_is_off(quired, kind):
    with kind(on=False) as printer:
        daemon = quired(queue_for(printer))
        job = daemon.client().print(numbered_pdf(1)).id
        wait_until(
            lambda: "is off" in daemon.client().printer().get("printer-state-message", ""), "the reason"
        )
        printer.switch_on()
        assert daemon.wait(job)["job-state"] == COMPLETED
        assert len(printer.wait_for_jobs()) == 1


@pytest.mark.parametrize("format, pages", [("pdf", 1), ("pwg-raster", 20)], ids=["held", "streamed"])
def test_a_dropped_connection_gets_the_whole_job_again(quired, format, pages):
    with SocketPrinter(drops=1, drop_after=100) as printer:
        assert quired(queue_for(printer, format=format)).print(numbered_pdf(pages))["job-state"] == COMPLETED
        (data,) = printer.wait_for_jobs()
        assert len(read_pdf(data) if format == "pdf" else read_raster(data)) == pages
        assert printer.connections == 2


def test_a_printer_that_resets_after_every_job_does_not_get_it_for_ever(quired):
    with SocketPrinter(drops=99, drop_after=1 << 30) as printer:
        daemon = quired(queue_for(printer))
        job = daemon.wait(daemon.client().print(numbered_pdf(1)).id, HELD)
        assert "waiteof=false" in job["job-state-message"] and printer.connections == 4
        printer.uri += "/?waiteof=false"
        assert quired(queue_for(printer)).print(numbered_pdf(1))["job-state"] == COMPLETED


def test_a_retry_goes_on_with_the_part_that_failed(quired):
    with SocketPrinter(drops=[2]) as printer:
        daemon = quired(queue_for(printer, BANNERS + 'finishings = ["staple"]'))
        assert daemon.print(numbered_pdf(1))["job-state"] == COMPLETED
        assert [pages_in(each)[0] for each in printer.wait_for_jobs(3)] == [None, 1, None]


ENDLESS = """
    signal.signal(signal.SIGTERM, signal.SIG_IGN)
    if os.fork() == 0:
        time.sleep(100)
    while True:
        write(bytes(65536))
"""


@pytest.mark.parametrize("how", ["cancel", "kill"])
def test_nothing_is_left_of_a_stalled_job(quired, tmp_path, socket_printer, how):
    socket_printer.stall()
    daemon = with_stand_in(quired, tmp_path, queue_for(socket_printer, format="pwg-raster"), ENDLESS)
    job = daemon.client().print(numbered_pdf(1)).id
    wait_until(lambda: socket_printer.connections and len(descendants(daemon.process.pid)) == 2, "the chain")
    chain = descendants(daemon.process.pid)
    if how == "cancel":
        daemon.client().act("Cancel-Job", job)
        assert daemon.wait(job)["job-state"] == CANCELED
    else:
        daemon.kill()
    wait_until(lambda: not chain & living_processes().keys(), "the chain to go", 20)
    socket_printer.resume()
    wait_until(lambda: socket_printer.broken or socket_printer.jobs, "the connection to end")
    assert how == "kill" or not socket_printer.jobs


def test_a_cancelled_raster_job_ends_with_its_banner(quired, socket_printer):
    daemon = quired(queue_for(socket_printer, 'end_banner = "standard"', "pwg-raster"))
    client = daemon.client()
    upload = client.upload()
    upload.send(numbered_postscript(2).removesuffix(b"%%EOF\n") + b"%" * 70000 + b"\n")
    wait_until(lambda: read_raster(bytes(socket_printer.arriving), partial=True), "the first page")
    client.act("Cancel-Job", 1)
    assert daemon.wait(1)["job-state"] == CANCELED
    upload.close()
    (data,) = socket_printer.wait_for_jobs()
    assert pages_in(data, "pwg-raster") in ([1, None], [1, 2, None])


def test_output_that_was_cut_short_is_not_sent(quired, tmp_path, socket_printer):
    conf = queue_for(socket_printer) + '[queue.folder]\ndevice = "dir:out"'
    daemon = with_stand_in(quired, tmp_path, conf, "write(b'%PDF-1.4' + bytes(3 << 20)); os.abort()")
    for queue in ("q", "folder"):
        job = daemon.print(numbered_pdf(1), queue)
        assert job["job-state"] == ABORTED and "crashed" in job["job-state-message"]
    assert socket_printer.connections == 0 and not list(daemon.folder.glob("out/*"))


def test_a_folder_gets_safe_names_and_loses_no_file(quired):
    daemon = quired()
    (daemon.folder / "out").mkdir(exist_ok=True)
    (daemon.folder / "out/1-_a_b é.pdf").write_text("an earlier job")
    daemon.wait(daemon.client().print(numbered_pdf(1), title="../a:b é").id)
    assert sorted(os.listdir(daemon.folder / "out")) == ["1-_a_b é-2.pdf", "1-_a_b é.pdf"]
    assert (daemon.folder / "out/1-_a_b é.pdf").read_text() == "an earlier job"


def test_lpd_works_without_privilege(lpd_printer):
    with tempfile.TemporaryDirectory() as name:
        with Daemon(Path(name), queue_for(lpd_printer), wrapper=unprivileged(Path(name))) as daemon:
            assert daemon.print(numbered_pdf(1))["job-state"] == COMPLETED
    (job,) = lpd_printer.wait_for_jobs()
    assert pages_in(job.data) == [1] and "Palice" in job.control
