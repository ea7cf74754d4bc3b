"""Two unlike printers, and a conf file with a pool in front of them."""

import pytest

from support.daemon import Daemon
from support.ipp import HELD
from support.printers import wait_until
from support.replay import ReplayPrinter, small_answer

A3_PAPER = ["iso_a4_210x297mm", "iso_a3_297x420mm"]
WITH_A3 = 'printer = { media_ready = ["A4", "A3"] }\n'


@pytest.fixture
def hall():
    """A two-sided colour printer with A3 and a stapler, which takes PDF."""
    answer = small_answer(
        document_format_supported="application/pdf",
        media_supported=A3_PAPER,
        media_ready=A3_PAPER,
        finishings_supported=[3, 4],
    )
    with ReplayPrinter(answer) as printer:
        yield printer


@pytest.fixture
def lab():
    """A one-sided grey printer with A4, which takes PWG raster."""
    answer = small_answer(
        document_format_supported="image/pwg-raster",
        pwg_raster_document_type_supported="sgray_8",
        color_supported=False,
        print_color_mode_supported="monochrome",
        sides_supported="one-sided",
    )
    with ReplayPrinter(answer) as printer:
        yield printer


def pool_of(hall, lab, pool="", at_hall="", at_lab=""):
    """The strings continue the sections of the pool "anywhere" and of its two members."""
    return (
        f'[queue.anywhere]\npool = ["hall", "lab"]\n{pool}\n'
        f'[queue.hall]\ndevice = "{hall.uri}"\n{at_hall}\n'
        f'[queue.lab]\ndevice = "{lab.uri}"\n{at_lab}\n'
    )


def printed(printer):
    return [job for job in printer.jobs if "document" in job and not job["cancelled"]]


def listed(daemon: Daemon, job_id: int) -> dict:
    """The job as an administrator's `quire jobs` has it."""
    return next(job for job in daemon.json("jobs", "--all") if job["id"] == job_id)


def message_of(daemon: Daemon, job: dict) -> str:
    """Why a job ended, which IPP tells only its owner."""
    return str(listed(daemon, job["job-id"])["message"])


def held(daemon: Daemon, job_id: int) -> dict:
    """The same, once the job has been read and is held."""
    daemon.wait(job_id, HELD)
    return wait_until(lambda: (job := listed(daemon, job_id))["inspection"] and job, "the job to be read")
