"""A pool sends each job to a member that can do it and is ready, and moves only what has not printed."""

import re

import pytest

from support.daemon import quired  # noqa: F401
from support.documents import A3, numbered_pdf, one_page_pdf
from support.ipp import ABORTED, COMPLETED, HELD, PENDING
from support.office import hall, held, lab, listed, message_of, pool_of, printed  # noqa: F401
from support.pdf import read_pdf
from support.printers import SocketPrinter, wait_until
from support.programs import QUIRED, run
from support.received import numbers_in, pictures_in
from support.replay import KEYWORD, ReplayPrinter, capture, needs_printers, small_answer

GRAY = one_page_pdf("100 100 200 200 re f")
SLOW, FAST = "pages_per_minute = 5", "pages_per_minute = 60"


def report(printer, reason):
    printer.items["printer-state-reasons"] = [(KEYWORD, reason.encode())]


def where(job):
    assert job["job-state"] == COMPLETED, job
    return job["output-device-assigned"]


def test_clients_are_offered_what_any_member_can_do(quired, hall, lab):
    client = quired(pool_of(lab, hall)).client("anywhere")
    offer = wait_until(lambda: 4 in (found := client.printer()).all("finishings-supported") and found)
    assert offer["color-supported"] and "two-sided-long-edge" in offer.all("sides-supported")
    assert {"iso_a3_297x420mm", "na_letter_8.5x11in"} <= set(offer.all("media-supported"))


@pytest.mark.parametrize(
    "document, attributes",
    [
        (GRAY, {"media": "iso_a3_297x420mm"}),
        (numbered_pdf(1, A3), {"print-color-mode": "monochrome"}),
        (GRAY, {"print-color-mode": "color"}),
        (numbered_pdf(1), {}),
        (GRAY, {"sides": "two-sided-long-edge"}),
        (GRAY, {"finishings": 4}),
    ],
    ids=["paper", "page size", "colour asked for", "colour in the content", "sides", "staple"],
)
def test_a_job_goes_to_the_member_that_can_do_it_although_another_is_faster(
    quired, hall, lab, document, attributes
):
    daemon = quired(pool_of(hall, lab, "", SLOW, FAST))
    assert where(daemon.print(GRAY, "anywhere")) == "lab"
    assert where(daemon.print(document, "anywhere", attributes)) == "hall"
    assert [job["format"] for job in lab.jobs + hall.jobs] == ["image/pwg-raster", "application/pdf"]


def test_a_busy_member_is_passed_over_unless_it_would_still_finish_first(quired, hall, lab):
    hall.seconds = 4
    daemon = quired(pool_of(hall, lab, "", FAST, "pages_per_minute = 30"))
    gray = {"print-color-mode": "monochrome"}
    daemon.client("hall").print(GRAY)
    wait_until(hall.printing)
    long = daemon.client("anywhere").print(numbered_pdf(40), gray).id
    short = daemon.client("anywhere").print(numbered_pdf(1), gray).id
    assert (where(daemon.wait(long)), where(daemon.wait(short))) == ("hall", "lab")


@pytest.mark.parametrize("reason", ["media-jam-error", "media-empty-error", "door-open"])
def test_a_member_in_trouble_is_passed_over(quired, hall, lab, reason):
    report(hall, reason)
    daemon = quired(pool_of(hall, lab, "", FAST, SLOW))
    assert where(daemon.print(GRAY, "anywhere")) == "lab" and not hall.jobs


def test_a_job_that_only_a_jammed_member_can_do_waits_for_it_and_holds_up_no_other(quired, hall, lab):
    report(hall, "media-jam-error")
    daemon = quired(pool_of(hall, lab))
    large = daemon.client("anywhere").print(GRAY, {"media": "iso_a3_297x420mm"}).id
    assert where(daemon.print(GRAY, "anywhere")) == "lab"
    assert daemon.client().job(large)["job-state"] == PENDING
    report(hall, "none")
    assert where(daemon.wait(large)) == "hall"


def test_a_paused_member_gets_nothing(quired, hall, lab):
    daemon = quired(pool_of(hall, lab, "", FAST, SLOW))
    daemon.quire("pause", "hall")
    assert where(daemon.print(GRAY, "anywhere")) == "lab"


def ride_out_a_death(quired, first, second):
    """Each job has a page range of its own, so the paper shows which jobs printed, and how often."""
    with SocketPrinter(on=False) as dead:
        conf = pool_of(first, second).replace('["hall", "lab"]', '["dead", "hall", "lab"]')
        daemon = quired(conf + f'[queue.dead]\ndevice = "{dead.uri}"\nformat = "postscript"\n{FAST}')

        def send(pages):
            ranges = [{"page-ranges": (page, page), "print-color-mode": "monochrome"} for page in pages]
            jobs = [daemon.client("anywhere").print(numbered_pdf(12), each).id for each in ranges]
            return {where(daemon.wait(job)) for job in jobs}

        assert send(range(1, 7)) == {"hall", "lab"}
        first.__exit__()
        assert send(range(7, 13)) == {"lab"}
    assert first.jobs[0]["format"] != second.jobs[0]["format"]
    pages = [page for job in printed(first) + printed(second) for page in numbers_in(job)]
    assert sorted(pages) == list(range(1, 13))


def test_a_pool_rides_out_dead_members_with_nothing_lost_or_doubled(quired, hall, lab):
    hall.seconds = lab.seconds = 0.3
    ride_out_a_death(quired, hall, lab)


@needs_printers
def test_the_same_with_the_answers_of_real_printers(quired):
    with (
        ReplayPrinter(capture("HP-LaserJet-M605"), seconds=0.3) as first,
        ReplayPrinter(capture("HP-ENVY-4500"), seconds=0.3) as second,
    ):
        ride_out_a_death(quired, first, second)


def test_a_job_that_may_have_begun_to_print_stays_with_its_printer(quired, lab):
    with SocketPrinter(drops=1, drop_after=2000) as flaky:
        daemon = quired(pool_of(flaky, lab, "", f'format = "postscript"\n{FAST}', SLOW))
        job = daemon.print(numbered_pdf(3), "anywhere", {"print-color-mode": "monochrome"})
        assert where(job) == "hall" and len(flaky.broken) == len(flaky.jobs) == 1 and not lab.jobs


def test_waiting_jobs_outlast_a_kill_and_a_reload_that_changes_the_members(quired, hall, lab):
    report(hall, "media-jam-error")
    conf = pool_of(hall, lab)
    daemon = quired(conf.replace('["hall", "lab"]', '["hall"]'))
    jobs = [daemon.client("anywhere").print(numbered_pdf(pages)).id for pages in (1, 2)]
    daemon.kill()
    daemon.start()
    assert daemon.reload(conf)
    assert [where(daemon.wait(job)) for job in jobs] == ["lab", "lab"]
    assert sorted(numbers_in(job) for job in lab.jobs) == [[1], [1, 2]]


def test_the_marks_of_the_pool_and_of_the_member_both_apply_and_the_banner_says_where(quired, hall, lab):
    marks = '[overlay.a]\ntext = "POOL at {printer}"\n[overlay.b]\ntext = "MEMBER"\nposition = "top"\n'
    pool = 'overlays = ["a"]\nstart_banner = "standard"'
    daemon = quired(marks + pool_of(hall, lab, pool, 'overlays = ["b"]'))
    job = daemon.print(numbered_pdf(1), "anywhere")
    banner, page = (each for sent in hall.jobs for each in read_pdf(sent["document"]))
    assert re.search(r"\bhall\b", banner.text) and "anywhere" in banner.text
    assert "POOL at hall" in page.text and "MEMBER" in page.text
    assert "at hall" in job["job-state-message"] and listed(daemon, job["job-id"])["printer"] == "hall"


def test_a_booklet_behind_a_banner_goes_to_the_member_that_prints_both_sides(quired, hall, lab):
    daemon = quired(pool_of(hall, lab, 'imposition = "saddle-stitch"\nstart_banner = "standard"', SLOW, FAST))
    assert where(daemon.print(numbered_pdf(4), "anywhere", {"print-color-mode": "monochrome"})) == "hall"
    sides = [page for sent in hall.jobs for page in read_pdf(sent["document"])]
    assert [side.cells() for side in sides[-2:]] == [(4, 1), (2, 3)]


def test_a_members_access_list_and_rules_apply(quired, hall, lab):
    at_lab = 'allow_users = ["bob", "carol"]\n[[queue.lab.rule]]\nuser = "carol"\ndeny = "Not in the lab."'
    daemon = quired(pool_of(hall, lab, "", f'allow_users = ["alice"]\n{SLOW}', at_lab))
    assert [where(daemon.print(GRAY, "anywhere", user=user)) for user in ("alice", "bob")] == ["hall", "lab"]
    refused = daemon.print(GRAY, "anywhere", user="carol")
    assert refused["job-state"] == ABORTED and "Not in the lab." in message_of(daemon, refused)
    assert len(pictures_in(lab.jobs[0])) == len(lab.jobs) == len(hall.jobs) == 1


def test_a_job_that_no_single_member_can_do_is_held_with_the_reason(quired, lab):
    with ReplayPrinter(small_answer(finishings_supported=[3, 4], sides_supported="one-sided")) as stapler:
        with ReplayPrinter(small_answer()) as duplexer:
            daemon = quired(pool_of(stapler, duplexer))
            client = daemon.client("anywhere")
            wait_until(lambda: 4 in client.printer().all("finishings-supported"))
            job = client.print(numbered_pdf(2), {"finishings": 4, "sides": "two-sided-long-edge"}).id
            daemon.wait(job, HELD)
            message = held(daemon, job)["message"]
            assert "hall cannot print on both sides" in message and "lab cannot do the finishing" in message
            daemon.quire("release", job)
            assert daemon.wait(job)["job-state"] == COMPLETED and len(stapler.jobs + duplexer.jobs) == 1


@pytest.mark.parametrize(
    "conf, cause",
    [
        ('pool = ["nowhere"]', "nowhere"),
        ('pool = ["p"]', "is a pool itself"),
        ('pool = ["hall", "Hall"]', "named twice"),
        ("pool = []", "pool"),
        ('pool = ["hall"]\ndevice = "dir:out"', "device"),
    ],
)
def test_a_faulty_pool_is_an_error_in_the_conf(tmp_path, conf, cause):
    (tmp_path / "q.toml").write_text(f'[queue.hall]\ndevice = "dir:out"\n[queue.p]\n{conf}\n')
    done = run(QUIRED, "--check", "-c", tmp_path / "q.toml", check=False)
    assert done.returncode != 0 and cause in done.stderr and "q.toml:" in done.stderr
