"""A filter that crashes, loops or passes a limit fails its own job, and the daemon prints the next."""

import os
import signal
from contextlib import suppress
from pathlib import Path

import pytest

from support.daemon import OFFICE, quired  # noqa: F401
from support.documents import numbered_pdf, one_page_pdf
from support.ipp import ABORTED, COMPLETED, PROCESSING
from support.printers import wait_until
from support.stand_ins import descendants

ENDLESS = b"%!PS\n{} loop"


def test_a_crash_fails_only_its_job(quired):
    daemon = quired(OFFICE + '[limits]\npage_time = "1h"')
    crashing, waiting = (daemon.client().print(document).id for document in (ENDLESS, numbered_pdf(1)))
    daemon.wait(crashing, PROCESSING)

    def interpreter():
        for pid in descendants(daemon.process.pid):
            with suppress(OSError):
                if Path(f"/proc/{pid}/comm").read_text() == "quire-ghostscri\n":
                    return pid

    os.kill(wait_until(interpreter, "the interpreter"), signal.SIGABRT)
    assert daemon.wait(crashing)["job-state"] == ABORTED
    assert daemon.wait(waiting)["job-state"] == COMPLETED
    assert [file.name for file in (daemon.folder / "out").iterdir()] == [daemon.output(waiting).name]


@pytest.mark.parametrize(
    "limit, good, bad, cause",
    [
        ("page_time = 1", numbered_pdf(1), ENDLESS, "1 s"),
        ("", numbered_pdf(1), one_page_pdf("", "/MediaBox[0 0 2834646 99]"), "1000 m long"),
        ("pages = 3", numbered_pdf(3), numbered_pdf(4), "3 pages"),
        ("impressions = 3", numbered_pdf(3), numbered_pdf(4), "3 sides"),
    ],
    ids=["loop", "kilometre", "pages", "impressions"],
)
def test_a_job_past_a_limit_says_why_and_one_within_it_prints(quired, limit, good, bad, cause):
    daemon = quired(f"{OFFICE}[limits]\n{limit}")
    failed = daemon.print(bad)
    assert failed["job-state"] == ABORTED and cause in failed["job-state-message"]
    assert daemon.print(good)["job-state"] == COMPLETED
