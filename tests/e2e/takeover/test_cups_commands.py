"""CUPS's commands and their options, given to quired."""

import getpass
import re

import numpy
import pytest

from support.api import Api
from support.cups_clients import CupsClients
from support.daemon import OFFICE, quired  # noqa: F401
from support.documents import numbered_pdf, one_page_pdf
from support.ipp import ABORTED, CANCELED, COMPLETED, HELD, PENDING, Client
from support.office import held, listed
from support.pdf import read_pdf, render_pdf
from support.printers import SocketPrinter, wait_until
from support.programs import CASES, run
from support.raster import ink
from support.received import media_of, numbers_in, queue_to
from support.replay import ReplayPrinter, small_answer

PDF = numbered_pdf(3)
ME = getpass.getuser()
ADMIN = f'admins = ["{ME}"]\n'
MARKED = '[overlay.a]\ntext = "MARK {queue}"\n[queue.other]\ndevice = "dir:other"\noverlays = ["a"]\n'


@pytest.fixture
def site(quired, tmp_path):
    def start(conf=OFFICE + MARKED, server=ADMIN):
        daemon = quired(conf, server)
        return daemon, CupsClients(daemon.port, tmp_path)

    return start


@pytest.fixture
def finisher():
    answer = small_answer(
        media_source_supported=["auto", "tray-1", "tray-2", "by-pass-tray"],
        media_type_supported=["stationery", "labels"],
        output_bin_supported=["face-down", "mailbox-1"],
        finishings_supported=[3, 4, 5],
    )
    with ReplayPrinter(answer) as printer:
        yield printer


def test_every_choice_that_lpoptions_lists_is_taken(site, finisher, tmp_path):
    daemon, cups = site(queue_to(finisher))
    lines = dict(re.findall(r"(?m)^(\w+)/.*?: (.*)", cups("lpoptions", "-p", "q", "-l")))
    assert (lines["PageSize"], lines["Duplex"]) == ("*A4 Letter", "*None DuplexNoTumble DuplexTumble")
    assert lines["InputSlot"] == "*Auto Tray1 Tray2 ByPassTray" and "staple" in lines["cupsFinishingTemplate"]
    client = Client(daemon.port, "/printers/q")
    for option, choices in lines.items():
        for choice in choices.replace("*", "").split():
            assert client.call("Validate-Job", None, {option: choice}).status == "ok", (option, choice)
    (tmp_path / "q.ppd").write_bytes(Api(daemon).get("/printers/q.ppd").body)
    assert "PASS" in run("cupstestppd", tmp_path / "q.ppd").stdout


@pytest.mark.parametrize(
    "options, expected",
    [
        (
            "Duplex=DuplexTumble ColorModel=Gray",
            {"sides": "two-sided-short-edge", "print-color-mode": "monochrome"},
        ),
        ("sides=one-sided Duplex=DuplexNoTumble", {"sides": "two-sided-long-edge"}),
        ("media=Letter,Lower,Labels", {"width": 21590, "media-source": "tray-2", "media-type": "labels"}),
        ("PageSize=Letter InputSlot=Tray2", {"width": 21590, "media-source": "tray-2"}),
        ("cupsPrintQuality=High OutputBin=Mailbox1", {"print-quality": 5, "output-bin": "mailbox-1"}),
        ("cupsFinishingTemplate=staple", {"finishings": 4}),
        ("finishings-col={finishing-template=punch}", {"finishings": 5}),
        ("booklet", {"sides": "two-sided-short-edge"}),
    ],
)
def test_options_reach_the_printer(site, finisher, options, expected):
    daemon, cups = site(queue_to(finisher))
    assert daemon.wait(cups.lp(PDF, "-o", options))["job-state"] == COMPLETED
    sent = finisher.jobs[0]["attributes"]
    if "width" in expected:
        sent |= sent["media-col"][0] | {"width": media_of(sent)[:1]}
    assert {name: sent[name][0] for name in expected} == expected


@pytest.mark.parametrize(
    "arguments, pages",
    [
        (["-n", 2], [1, 2, 3, 1, 2, 3]),
        (["-n", 2, "-o", "collate=false"], [1, 1, 2, 2, 3, 3]),
        (["-o", "outputorder=reverse", "-o", "raw"], [3, 2, 1]),
        (["-o", "job-sheets=confidential,standard", "-P", 2], [None, 2, None]),
    ],
)
def test_options_that_order_the_pages(site, arguments, pages):
    daemon, cups = site()
    job = daemon.wait(cups.lp(PDF, *arguments))["job-id"]
    assert numbers_in({"document": daemon.output(job).read_bytes()}) == pages


def test_mirror_and_borders_leave_the_mark_as_it_is(site):
    daemon, cups = site()

    def printed(*options):
        job = daemon.wait(cups.lp(one_page_pdf("60 400 100 100 re f"), "-d", "other", *options))["job-id"]
        assert read_pdf(daemon.output(job, "other"))[0].text == "MARK other"
        return ink(render_pdf(daemon.output(job, "other"), 300)[0])

    plain, mirrored, framed = printed(), printed("-o", "mirror"), printed("-o", "page-border=double-thick")
    assert (plain[:3000] != mirrored[:3000, ::-1]).mean() < 0.001 and (plain[3300:] == mirrored[3300:]).all()
    assert numpy.count_nonzero(numpy.diff(framed[300].astype(int)) > 0) == 4 and not plain[300].any()


def test_text_margins_and_landscape(site):
    daemon, cups = site()
    job = daemon.wait(cups.lp(b"Total\n", "-o", "landscape page-left=144 page-top=100 cpi=12"))["job-id"]
    (page,) = read_pdf(daemon.output(job))
    (word,) = page.words
    assert (
        page.width > page.height
        and (round(word.left), round(word.right)) == (144, 174)
        and 95 < word.top < 105
    )


def test_a_vendors_own_choices_mean_what_they_do_in_its_ppd(site):
    daemon, _ = site(f'[queue.q]\ndevice = "dir:out"\nppd = "{CASES / "finisher.ppd"}"')
    client = Client(daemon.port, "/printers/q")
    reply = client.print(
        PDF, {"XSeiten": "S2", "XFarbe": "F1", "job-hold-until": "indefinite", "XNothing": "1"}
    )
    job = client.job(reply.id)
    assert list(reply.unsupported) == ["XNothing"]
    assert job["sides"].startswith("two-sided") and job["print-color-mode"] == "monochrome"


def test_a_queues_defaults_apply_unless_the_job_says_otherwise(site):
    daemon, cups = site(
        OFFICE + 'defaults = { number-up = 2, mirror = false, print-color-mode = "monochrome" }'
    )
    offer = daemon.client().printer()
    assert (offer["number-up-default"], offer["print-color-mode-default"]) == (2, "monochrome")
    jobs = [cups.lp(PDF), cups.lp(PDF, "-o", "number-up=1"), cups.lp(PDF, "-o", "booklet")]
    assert [daemon.wait(job)["job-impressions"] for job in jobs] == [2, 3, 2]


def test_priority_decides_the_order_through_a_restart(site):
    with SocketPrinter() as printer:
        daemon, cups = site(queue_to(printer))
        cups("cupsdisable", "q")
        jobs = [
            cups.lp(numbered_pdf(pages), "-q", priority)
            for pages, priority in ((1, 10), (2, 50), (3, 50), (4, 90))
        ]
        cups("lp", "-U", "alice", "-i", jobs[2], "-H", "immediate")
        daemon.kill()
        daemon.start()
        assert re.findall(r"q-(\d)", cups("lpstat", "-o")) == ["3", "4", "2", "1"]
        cups("cupsenable", "q")
        assert [len(read_pdf(job)) for job in printer.wait_for_jobs(4)] == [3, 4, 2, 1]


def test_a_queue_that_rejects_jobs_still_prints_those_that_it_has(site):
    daemon, cups = site()
    job = cups.lp(PDF, "-H", "hold")
    assert cups.refusal("cupsreject", "-U", "mallory", "office")
    cups("cupsreject", "-r", "Toner is on order", "office")
    daemon.kill()
    daemon.start()
    assert re.search(r"office not accepting requests.*\s+Toner is on order", cups("lpstat", "-a"))
    assert "Toner is on order" in daemon.client().print(PDF).message and cups.refusal("lp", __file__)
    cups("lp", "-U", "alice", "-i", job, "-H", "resume")
    cups("cupsaccept", "office")
    assert [daemon.wait(each)["job-state"] for each in (job, cups.lp(PDF))] == [COMPLETED] * 2


def test_each_way_to_cancel(site):
    daemon, cups = site()
    users = ["alice", "alice", "alice", "bob", "bob", "carol", "carol"]
    jobs = [
        cups.lp(PDF, "-H", "hold", "-d", "other" if user == "carol" else "office", user=user)
        for user in users
    ]

    def left():
        return [int(number) for number in re.findall(r"(?m)^\w+-(\d+)", cups("lpstat", "-o"))]

    assert cups.refusal("cancel", "-U", "bob", jobs[0]) and cups.refusal("cancel", "-U", "bob", "-a")
    cups("lprm", "-U", "alice", "-P", "office")
    cups("cancel", jobs[1])
    cups("cancel", "-u", "bob")
    assert left() == [3, 6, 7]
    cups("cancel", "-a", "office")
    assert left() == [6, 7]
    cups("cancel", "-a")
    assert [daemon.wait(job)["job-state"] for job in jobs] == [CANCELED] * 7
    assert len(cups("lpstat", "-W", "completed", "-o").splitlines()) == 7


def test_jobs_are_moved_off_a_dead_printer_and_get_the_new_queues_marks(site):
    with SocketPrinter(on=False) as dead:
        daemon, cups = site(queue_to(dead) + MARKED)
        jobs = [cups.lp(PDF) for _ in range(3)]
        wait_until(lambda: "is off" in listed(daemon, jobs[0])["message"])
        cups("lpmove", "q", "other")
        for job in jobs:
            assert daemon.wait(job)["job-printer-uri"].endswith("/other")
            assert [page.text.endswith("MARK other") for page in read_pdf(daemon.output(job, "other"))] == [
                True
            ] * 3


def test_moving_or_changing_a_job_lifts_no_lock_and_gets_round_no_rule(site):
    rule = '[[queue.other.rule]]\nmin_sides = 4\ndeny = "Too long."\n'
    closed = '[queue.board]\ndevice = "dir:out"\nallow_users = ["ada"]\n'
    daemon, cups = site(OFFICE + "secure_release = true\n" + MARKED + rule + closed)
    locked = cups.lp(PDF)
    held(daemon, locked)
    assert "may not print" in cups.refusal(*cups.as_user("alice"), "lpmove", locked, "board")
    assert cups.refusal(*cups.as_user("bob"), "lpmove", locked, "other")
    cups(*cups.as_user("alice"), "lpmove", locked, "other")
    assert "sign in" in held(daemon, locked)["message"] and cups.refusal(
        "lp", "-U", "alice", "-i", locked, "-H", "resume"
    )
    short = cups.lp(PDF, "-d", "other", "-H", "hold")
    held(daemon, short)
    cups("lp", "-U", "alice", "-i", short, "-n", 2)
    assert daemon.wait(short)["job-state"] == ABORTED and listed(daemon, short)["message"] == "Too long."


def test_a_waiting_jobs_options_are_changed(site):
    daemon, cups = site()
    job = cups.lp(PDF, "-H", "23:59:59", "-o", "number-up=2")
    assert daemon.client().job(job)["job-hold-until-time"] and daemon.client().job(job)["job-state"] == HELD
    assert "number-up" in cups.refusal("lp", "-U", "alice", "-i", job, "-o", "number-up=3")
    cups("lp", "-U", "alice", "-i", job, "-n", 2, "-o", "job-name=Minutes", "-H", "resume")
    ended = daemon.wait(job)
    assert (ended["job-impressions"], ended["job-name"]) == (4, "Minutes")
    assert cups.refusal("lp", "-U", "alice", "-i", job, "-n", 3)


def test_a_job_is_restarted_while_its_documents_are_kept(site):
    daemon, cups = site(server='keep_documents = "1h"')
    job = daemon.wait(cups.lp(PDF, "-n", 2, CASES / "mixed-sizes.pdf"))
    assert cups.refusal("lp", "-U", "bob", "-i", 1, "-H", "restart")
    cups("lp", "-U", "alice", "-i", 1, "-H", "restart")
    again = daemon.wait(2)
    assert [again[name] for name in ("job-state", "number-of-documents")] == [COMPLETED, 2]
    assert again["job-impressions"] == job["job-impressions"]
    secret = {"job-password": b"1234", "job-password-encryption": "none"}
    daemon.client().act("Release-Job", daemon.client().call("Print-Job", secret, None, PDF).id, secret)
    daemon.wait(3)
    cups("lp", "-U", "alice", "-i", 3, "-H", "restart")
    assert listed(daemon, 4)["state"] == "pending-held"
    assert daemon.reload(OFFICE)
    wait_until(
        lambda: not (daemon.state / "spool/1-1").exists() and len(list(daemon.state.glob("spool/*"))) == 1
    )
    assert "keep_documents" in cups.refusal("lp", "-U", "alice", "-i", 1, "-H", "restart")


def test_lpadmin_is_told_where_queues_are_changed(site):
    _, cups = site()
    for arguments in (["-p", "new", "-v", "socket://192.0.2.1"], ["-x", "office"], ["-d", "other"]):
        assert "conf file" in cups.refusal("lpadmin", *arguments)


def test_addresses(site):
    pool = '[queue.both]\npool = ["office"]\n'
    daemon, cups = site(OFFICE + 'cups_name = "Büro.1"\n' + pool)
    daemon.quire("pause", "office")
    job = cups.lp(PDF, "-d", "büro.1", "-t", "Salaries")
    assert cups("lpstat", "-c").split() == "members of class both: Büro.1".split()
    assert "Salaries" in cups("lpq", "-U", "alice") and "Salaries" not in cups("lpq", "-U", "bob", "-a")
    for path in ("/classes/both", "/printers/both/.printer"):
        offer = Client(daemon.port, path).printer()
        assert offer["printer-uri-supported"].endswith("/classes/both") and "cups-version" not in offer
    found = Client(daemon.port, "/").call(
        "Get-Job-Attributes", {"printer-uri": None, "job-uri": f"ipp://x/jobs/{job}"}
    )
    assert found.job["job-state"] == PENDING and found.job["job-printer-uri"].endswith(
        "/printers/B%C3%BCro.1"
    )
    assert Api(daemon).get("/printers/office").headers["Location"] == "/"
    assert "does not exist" in cups.refusal("lp", "-d", "nowhere", __file__)
