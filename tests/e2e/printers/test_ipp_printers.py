"""Jobs through quired to ippeveprinter, and `quire probe`."""

import json
import re
from urllib.parse import quote

import pytest

from support.daemon import quired  # noqa: F401
from support.documents import numbered_pdf, numbered_raster
from support.ipp import ABORTED, CANCELED, COMPLETED, HELD
from support.pdf import pdf_from_postscript, read_pdf
from support.printers import IppPrinter, SocketPrinter, in_private_net, wait_until
from support.programs import QUIRE, QUIRED, run
from support.raster import as_landscape, read_badges, read_raster

APPLIED_HERE = {"copies", "page-ranges", "number-up", "job-sheets", "imposition-template", "page-delivery"}

FINISHER = """
ATTR text printer-make-and-model "Office \\"Finisher\\" 9"
ATTR mimeMediaType document-format-supported application/octet-stream,application/pdf
ATTR keyword media-supported iso_a4_210x297mm,iso_a3_297x420mm
ATTR collection media-size-supported {{ MEMBER integer x-dimension 21000 MEMBER integer y-dimension 29700 }},
  {{ MEMBER integer x-dimension 29700 MEMBER integer y-dimension 42000 }}
ATTR keyword media-default iso_a4_210x297mm
ATTR keyword media-source-supported tray-1,tray-2
ATTR keyword sides-supported one-sided,two-sided-long-edge
ATTR keyword print-color-mode-supported monochrome
ATTR boolean color-supported false
ATTR enum finishings-supported 3,4
ATTR rangeOfInteger copies-supported 1-{copies}
"""


def queue_for(printer, more="", options=""):
    return f'[queue.q]\ndevice = "{printer.uri}{options}"\nmedia = "iso_a4_210x297mm"\n{more}\n'


def started(quired, printer, *arguments):
    """A daemon that has had the printer's answer."""
    daemon = quired(queue_for(printer, *arguments))
    wait_until(lambda: re.search("Example|Finisher", str(daemon.client().printer())), "the printer's answer")
    return daemon


def script(folder, text):
    file = folder / "command"
    file.write_text(f"#!/bin/sh\n{text}\n")
    file.chmod(0o755)
    return file


def numbers_in(job):
    return [page.cells(1)[0] for page in read_pdf(job.file)]


@pytest.mark.parametrize("format", ["application/pdf", "image/pwg-raster", "image/urf"])
@in_private_net
def test_a_booklet_comes_in_the_one_format_that_the_printer_takes(quired, tmp_path, format):
    (tmp_path / "ten.pdf").write_bytes(numbered_pdf(10))
    with IppPrinter(tmp_path / "printer", format) as printer:
        daemon = quired(queue_for(printer, 'imposition = "saddle-stitch"\nresolution = 300'))
        assert daemon.ipptool_print(tmp_path / "ten.pdf")["job-state"] == COMPLETED
        (job,) = printer.wait_for_jobs()
    assert job.attributes["sides"] == "two-sided-short-edge"
    assert job.attributes["document-format-supplied"] == format
    if format == "application/pdf":
        sides = [page.cells() for page in read_pdf(job.file)]
    else:
        pages = read_raster(job.file)
        assert {page.sides for page in pages} == {"two-sided-short-edge"}
        sides = [read_badges(as_landscape(page.upright[::4, ::4]), 2) for page in pages]
    assert sides == [(None, 1), (2, None), (10, 3), (4, 9), (8, 5), (6, 7)]


@in_private_net
def test_each_option_is_applied_once(quired, tmp_path):
    with IppPrinter(tmp_path / "printer") as printer:
        daemon = started(quired, printer)
        daemon.print(numbered_pdf(2), job={"copies": 3})
        daemon.print(numbered_pdf(6), job={"page-ranges": (3, 5), "number-up": 2})
        daemon.print(numbered_raster(2), job={"copies": 2})
        daemon.print(numbered_pdf(1), job={"job-sheets": "standard"})
        copies, ranged, raster, bannered = jobs = printer.wait_for_jobs(4)
    assert not any(APPLIED_HERE & job.attributes.keys() for job in jobs)
    # This printer stacks face up.
    assert numbers_in(copies) == [2, 1] * 3
    assert [page.cells() for page in read_pdf(ranged.file)] == [(5, None), (3, 4)]
    assert len(read_pdf(raster.file)) == 2
    assert numbers_in(bannered) == [1, None]


@pytest.mark.parametrize("printer_copies", [1, 99])
@in_private_net
def test_sets_are_stapled_one_by_one_and_banners_not_at_all(quired, tmp_path, printer_copies):
    asked = {
        "copies": 2,
        "sides": "two-sided-long-edge",
        "finishings": 4,
        "media-col": {"media-source": "tray-2"},
    }
    with IppPrinter(tmp_path / "printer", attributes=FINISHER.format(copies=printer_copies)) as printer:
        daemon = started(quired, printer, 'start_banner = "standard"')
        assert daemon.print(numbered_pdf(3), job=asked)["job-state"] == COMPLETED
        banner, *sets = printer.jobs
    assert "finishings" not in banner.attributes and "copies" not in banner.attributes
    assert [job.attributes.get("copies", 1) for job in sets] == ([1, 1] if printer_copies == 1 else [2])
    for job in sets:
        assert numbers_in(job) in ([1, 2, 3], [1, 2, 3, None])
        assert (job.attributes["finishings"], job.attributes["sides"]) == (4, "two-sided-long-edge")
        assert job.attributes["media-col"]["media-source"] == "tray-2"


@in_private_net
def test_postscript_keeps_its_sides_over_tls_and_with_plain_print_job(quired, tmp_path):
    with IppPrinter(tmp_path / "printer", "application/postscript") as printer:
        printer.uri = printer.uri.replace("ipp://", "ipps://me:secret@")
        daemon = started(quired, printer, "", "?version=1.0")
        assert daemon.print(numbered_pdf(2), job={"sides": "two-sided-long-edge"})["job-state"] == COMPLETED
        printer.uri = printer.uri.replace("ipps://me:secret@", "ipp://")
        (job,) = printer.jobs
    assert job.attributes["sides"] == "two-sided-long-edge"
    assert len(read_pdf(pdf_from_postscript(job.file.read_bytes()))) == 2
    assert "secret" not in daemon.log


@in_private_net
def test_the_answer_is_kept_and_the_job_waits_while_the_printer_is_off(quired, tmp_path):
    with IppPrinter(tmp_path / "printer", "image/urf") as printer:
        daemon = started(quired, printer, "resolution = 300")
        printer.switch_off()
        daemon.stop()
        daemon.start()
        job = daemon.client().print(numbered_pdf(1)).id
        wait_until(lambda: "is off" in daemon.log, "a try")
        printer.switch_on()
        assert daemon.wait(job)["job-state"] == COMPLETED
        assert len(read_raster(printer.jobs[0].file)) == 1


@in_private_net
def test_the_printers_state_is_the_queues_and_a_cancel_reaches_it(quired, tmp_path):
    jammed = script(
        tmp_path, f"echo 'STATE: +media-jam' >&2; until [ -e {tmp_path}/freed ]; do sleep 0.1; done"
    )
    with IppPrinter(tmp_path / "printer", command=jammed) as printer:
        daemon = started(quired, printer)
        client = daemon.client()
        job = client.print(numbered_pdf(1)).id
        wait_until(lambda: "media-jam" in str(client.printer()["printer-state-reasons"]), "the jam")
        client.act("Cancel-Job", job)
        assert daemon.wait(job)["job-state"] == CANCELED
        (tmp_path / "freed").touch()
        assert printer.wait_for_jobs()[0].attributes["job-state"] == CANCELED


@in_private_net
def test_what_the_printer_refuses_or_aborts_is_not_called_printed(quired, tmp_path):
    with IppPrinter(tmp_path / "printer", duplex=False, command="/bin/false") as printer:
        daemon = started(quired, printer, '[queue.q.printer]\nsides = ["one-sided", "two-sided-short-edge"]')
        aborted = daemon.print(numbered_pdf(1))
        refused = daemon.print(numbered_pdf(4), job={"imposition-template": "booklet"})
    assert aborted["job-state"] == ABORTED and "aborted the job" in aborted["job-state-message"]
    assert refused["job-state"] == ABORTED and "sides" in refused["job-state-message"]


@in_private_net
def test_probe_prints_a_section_that_loads_and_render_asks_too(tmp_path):
    with IppPrinter(tmp_path / "printer", attributes=FINISHER.format(copies=9)) as printer:
        (tmp_path / "quire.toml").write_text(run(QUIRE, "probe", printer.uri).stdout)
        facts = json.loads(run(QUIRE, "probe", printer.uri, "--json").stdout)
        wrong_path = run(QUIRE, "probe", printer.uri + "/x", check=False)
        render = [QUIRE, "render", "-c", tmp_path / "quire.toml", "-o", "imposition-template=booklet", "-"]
        summary = run(*render, "--output", "/dev/null", "--json", input=numbered_pdf(4), text=False).stdout
    run(QUIRED, "-c", tmp_path / "quire.toml", "--check")
    assert facts["queue"].startswith("[queue.office-finisher-9]\n")
    assert (facts["formats"], facts["finishings"], facts["color"]) == (["pdf"], ["staple"], False)
    assert wrong_path.returncode == 1 and "no printer at that path" in wrong_path.stderr
    assert json.loads(summary)["sides"] == "two-sided-long-edge"


def test_probe_of_printers_that_cannot_be_asked(tmp_path):
    with SocketPrinter() as printer, SocketPrinter(on=False) as off:
        (tmp_path / "quire.toml").write_text(run(QUIRE, "probe", printer.uri, "-q", "hall").stdout)
        run(QUIRED, "-c", tmp_path / "quire.toml", "--check")
        assert not any(printer.jobs)
        failed = run(QUIRE, "probe", f"lpd://me:secret@127.0.0.1:{off.port}/raw", check=False)
    assert failed.returncode == 1 and "takes no connection" in failed.stderr and "secret" not in failed.stderr


def test_a_login_in_the_uri_is_used_and_a_wrong_one_holds_the_job(quired):
    printer = quired('[queue.locked]\ndevice = "dir:out"\nverify_by = ["password"]')
    password = quote(printer.add_user("ada")[1])
    address = f"127.0.0.1:{printer.port}/ipp/print/locked"
    daemon = quired(
        f'[queue.right]\ndevice = "ipps://ada:{password}@{address}"\n'
        f'[queue.wrong]\ndevice = "ipps://ada:guessed@{address}"\n'
    )
    assert daemon.print(numbered_pdf(1), "right")["job-state"] == COMPLETED
    assert len(read_pdf(printer.output(1))) == 1
    held = daemon.wait(daemon.client("wrong").print(numbered_pdf(1)).id, HELD)
    assert "wants a valid login" in held["job-state-message"]
    assert password not in daemon.log and "guessed" not in daemon.log + str(held)
