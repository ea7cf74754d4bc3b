"""What the printer gets when a job fails or is cancelled part-way, and when it comes in parts."""

import pytest

from support.daemon import quired  # noqa: F401
from support.documents import numbered_pdf, numbered_postscript
from support.ipp import ABORTED, CANCELED, COMPLETED
from support.pdf import read_pdf
from support.printers import socket_printer, wait_until  # noqa: F401
from support.raster import read_badges, read_raster, tinted

BROKEN = numbered_postscript(3) + b"secretword\n"
OUTCOME_BANNER = '[[banner.end.line]]\ntext = "{outcome} after {pages}"\ncolor = "red"\nsize = 40\n'


def conf(printer, language, more='end_banner = "end"\n'):
    queue = f'[queue.q]\ndevice = "{printer.uri}"\nformat = "{language}"\nresolution = 72\n'
    return OUTCOME_BANNER + queue + more


def test_a_failed_job_ends_with_a_banner_that_says_so(quired, socket_printer):
    daemon = quired(conf(socket_printer, "pdf"))
    job = daemon.print(BROKEN, job={"sides": "two-sided-long-edge"})
    assert job["job-state"] == ABORTED and "secretword" in job["job-state-message"]
    *pages, back, banner, banner_back = read_pdf(socket_printer.wait_for_jobs()[0])
    assert [page.text for page in (*pages, back, banner_back)] == ["PAGE-1", "PAGE-2", "PAGE-3", "", ""]
    assert "failed after 3" in banner.text and "error on page 4" in banner.text
    assert "secretword" not in daemon.client(user="bob").job(job["job-id"])["job-state-message"]


def test_without_an_end_banner_none_of_a_failed_pdf_job_prints(quired, socket_printer):
    daemon = quired(conf(socket_printer, "pdf", ""))
    assert daemon.print(BROKEN)["job-state"] == ABORTED
    daemon.print(numbered_pdf(1, word="NEXT"))
    assert [page.text for page in read_pdf(socket_printer.wait_for_jobs()[0])] == ["NEXT-1"]


@pytest.mark.parametrize("how", ["failed", "cancelled"])
def test_a_raster_job_that_stops_part_way_gets_its_end_banner_on_a_new_sheet(quired, socket_printer, how):
    daemon = quired(conf(socket_printer, "pwg-raster"))
    upload = daemon.client().upload(job={"sides": "two-sided-long-edge"})
    upload.send(numbered_postscript(3))
    wait_until(lambda: len(read_raster(bytes(socket_printer.arriving), partial=True)) == 3, "three pages")
    if how == "failed":
        upload.send(b"secretword\n")
    else:
        daemon.client().act("Cancel-Job", 1)
    upload.finish()
    assert daemon.wait(1)["job-state"] == (ABORTED if how == "failed" else CANCELED)
    sides = [page.pixels for page in read_raster(socket_printer.wait_for_jobs()[0])]
    assert [read_badges(side)[0] for side in sides] == [1, 2, 3, None, None, None]
    assert [tinted(side, 0).any() for side in sides] == [False] * 4 + [True, False]


@pytest.mark.parametrize("language", ["pdf", "pwg-raster"])
def test_a_stapled_merge_goes_in_parts(quired, socket_printer, tmp_path, language):
    (tmp_path / "own").mkdir()
    (tmp_path / "own/t.toml").write_text('[[frame]]\ntext = "PAGE-{n}"\nbox = [20, 20, 99, 20]')
    keys = f'template = "{tmp_path}/own/t.toml"\n'
    keys += 'start_banner = "standard"\nend_banner = "end"\nfinishings = "staple"'
    job = quired(conf(socket_printer, language, keys)).print(b"n\n" + b"1\n2\n" * 20)
    assert job["job-state"] == COMPLETED, job["job-state-message"]
    read = read_pdf if language == "pdf" else read_raster
    parts = [read(part) for part in socket_printer.wait_for_jobs(3)]
    assert [len(part) for part in parts] == [1, 40, 1]
    assert language != "pdf" or parts[2][0].text == "completed after 40"
