"""Quotas, prices and the usage that they add up to."""

import csv
import io
import random
import time
from concurrent.futures import ThreadPoolExecutor

import pytest

from support.api import Api
from support.browser import browser, chromium  # noqa: F401
from support.daemon import OFFICE, quired  # noqa: F401
from support.documents import A3, numbered_pdf, numbered_postscript, numbered_raster, postscript_page
from support.ipp import ABORTED, CANCELED, COMPLETED
from support.office import WITH_A3, hall, lab, message_of, pool_of, printed  # noqa: F401
from support.pdf import read_pdf
from support.printers import SocketPrinter, wait_until
from support.programs import QUIRED, run
from support.received import numbers_in, queue_to

PRICES = "price = { side = 0.02, color_side = 0.1, a3 = { side = 0.05, color_side = 0.25 } }\n"
BLACK = b"100 100 200 200 rectfill showpage\n"
# Black that is written in RGB is no colour, and a coloured square of 4 mm is.
MIXED = b"%!PS\n" + BLACK + b"1 0 0 setrgbcolor 99 99 12 12 rectfill showpage 0 0 0 setrgbcolor " + BLACK


def quota(*lines, who='users = ["*"]', name="everyone"):
    return "\n".join([f"[quota.{name}]", who, 'per = "month"', *lines, ""])


def balance(daemon, user="alice"):
    rows = daemon.json("balance", user)["balances"]
    return {row["measure"]: (row["used"], row["reserved"], row["left"]) for row in rows}


def test_a_quota_spans_queues_and_a_job_over_it_prints_nothing(quired):
    other = '[queue.other]\ndevice = "dir:other"\nstart_banner = "standard"\nend_banner = "standard"\n'
    daemon = quired(quota("pages = 10") + OFFICE + other)
    assert daemon.print(numbered_pdf(2), "office", {"copies": 2})["job-state"] == COMPLETED
    assert daemon.print(numbered_pdf(3), "other", {"sides": "two-sided-long-edge"})["job-state"] == COMPLETED
    over = daemon.print(numbered_postscript(4), "other", user="Alice")
    assert over["job-state"] == ABORTED and "account-limit-reached" in over.all("job-state-reasons")
    assert "it needs 4 pages, and you have 3 pages left" in message_of(daemon, over)
    assert not list(daemon.folder.glob(f"other/{over['job-id']}-*"))
    assert daemon.print(numbered_pdf(10), "office", user="bob")["job-state"] == COMPLETED
    assert daemon.print(numbered_pdf(6), "office", {"number-up": 2})["job-state"] == COMPLETED
    assert balance(daemon) == {"pages": (10, 0, 0)}


def test_copies_inside_a_document_count(quired):
    daemon = quired(quota("pages = 3") + OFFICE)
    job = daemon.print(b"%!PS\n<</NumCopies 4>> setpagedevice\n" + postscript_page(1))
    assert "it needs 4 pages" in job["job-state-message"]


@pytest.mark.parametrize(
    "document, attributes, sides, in_color, cost",
    [
        (MIXED, {}, 3, 1, 0.14),
        (MIXED, {"print-color-mode": "monochrome"}, 3, 0, 0.06),
        (MIXED, {"number-up": 2, "copies": 2}, 4, 2, 0.24),
        (numbered_pdf(2, A3), {}, 2, 2, 0.5),
        (numbered_raster(2), {}, 2, 2, 0.2),
    ],
    ids=["mixed", "monochrome", "two-up", "A3", "raster"],
)
def test_colour_is_counted_side_by_side_from_the_content(quired, document, attributes, sides, in_color, cost):
    mark = '[overlay.red]\ntext = "{cost}"\ncolor = "#ff0000"\n'
    daemon = quired(mark + OFFICE + 'overlays = ["red"]\n' + WITH_A3 + PRICES, 'currency = "EUR"')
    job = daemon.print(document, "office", attributes)
    total = daemon.json("usage")["total"]
    assert (total["charged_sides"], total["color_sides"], total["cost"]) == (sides, in_color, cost)
    assert f"{cost:.2f}" in read_pdf(daemon.output(job["job-id"]))[0].text


def test_quotas_on_colour_and_on_money_for_a_group(quired):
    daemon = quired(quota("color_pages = 2", "cost = 0.3", who='groups = ["pupils"]') + OFFICE + PRICES)
    pupil = dict(tls=True, login=daemon.add_user("bob", "--group", "pupils"))
    assert "3 colour pages" in message_of(daemon, daemon.print(numbered_pdf(3), **pupil))
    assert [daemon.print(MIXED, **pupil)["job-state"] for _ in range(2)] == [COMPLETED] * 2
    over = daemon.print(b"%!PS\n" + BLACK * 2, **pupil)
    assert "it needs 0.04, and you have 0.02 left" in message_of(daemon, over)
    assert daemon.print(numbered_pdf(9))["job-state"] == COMPLETED


def test_only_an_administrator_grants_extra_and_it_outlasts_a_kill(quired):
    daemon = quired(quota("pages = 1") + OFFICE, 'admins = ["ada"]')
    alice, ada = (Api(daemon, tls=True, login=daemon.add_user(name)) for name in ("alice", "ada"))
    grant = {"user": "alice", "pages": 2}
    assert alice.post("grants", grant).status == alice.get("balance", user="ada").status == 403
    assert ada.post("grants", grant).ok["balances"][0]["left"] == 3
    daemon.quire("grant", "alice", "--pages", 1)
    daemon.kill()
    daemon.start()
    assert daemon.print(numbered_pdf(4))["job-state"] == COMPLETED
    assert alice.get("balance").ok["balances"][0]["left"] == 0


def test_a_job_is_reserved_while_it_waits_for_its_printer_and_costs_nothing_if_cancelled_then(quired):
    with SocketPrinter(on=False) as printer:
        daemon = quired(quota("pages = 5") + queue_to(printer, 'format = "postscript"') + OFFICE)
        job = daemon.client("q").print(numbered_pdf(4)).id
        wait_until(lambda: balance(daemon) == {"pages": (0, 4, 1)})
        assert daemon.print(numbered_pdf(2), "office")["job-state"] == ABORTED
        daemon.client().act("Cancel-Job", job)
        assert daemon.wait(job)["job-state"] == CANCELED and balance(daemon) == {"pages": (0, 0, 5)}


def test_a_job_that_is_cancelled_midway_costs_what_was_sent(quired):
    with SocketPrinter() as printer:
        printer.stall()
        daemon = quired(quota("pages = 500") + queue_to(printer, 'format = "pwg-raster"\nresolution = 600'))
        job = daemon.client("q").print(numbered_pdf(250)).id
        wait_until(lambda: daemon.client().job(job).get("job-impressions-completed", 0) > 1)
        daemon.client().act("Cancel-Job", job)
        printer.resume()
        sent = daemon.wait(job)["job-impressions-completed"]
        assert 1 < sent < 250 and balance(daemon) == {"pages": (sent, 0, 500 - sent)}


@pytest.mark.parametrize("seed", [1, 2])
def test_fifty_jobs_at_once_with_kills_end_at_the_exact_balance(quired, hall, lab, seed):
    hall.seconds = lab.seconds = 0.1
    daemon = quired(quota("pages = 61") + pool_of(hall, lab))
    chance = random.Random(seed)

    def send(number):
        queue = ("anywhere", "hall", "lab")[number % 3]
        attributes = {"page-ranges": (2 * number + 1, 2 * number + 2), "print-color-mode": "monochrome"}
        return daemon.client(queue).print(numbered_pdf(100), attributes).id

    with ThreadPoolExecutor(50) as senders:
        jobs = list(senders.map(send, range(50)))
    for reached in range(3, 30, 5):
        wait_until(lambda: len(printed(hall) + printed(lab)) >= reached)
        time.sleep(chance.uniform(0, 0.15))
        daemon.kill()
        daemon.start()
    ends = [daemon.wait(job) for job in jobs]
    done = [number for number, end in enumerate(ends) if end["job-state"] == COMPLETED]
    assert (
        len(done) == 30 and sum("account-limit-reached" in end.all("job-state-reasons") for end in ends) == 20
    )
    assert balance(daemon) == {"pages": (60, 0, 1)}
    on_paper = [page for job in printed(hall) + printed(lab) for page in numbers_in(job)]
    assert sorted(on_paper) == [2 * number + page for number in done for page in (1, 2)]
    total = daemon.json("usage")["total"]
    assert (total["jobs"], total["charged_sides"]) == (50, 60)


def test_usage_by_user_group_queue_and_printer_comes_from_the_store(quired, hall, lab):
    daemon = quired(pool_of(hall, lab, PRICES, "", "price = { side = 0.01 }"), 'admins = ["ada"]')
    ada = daemon.add_user("ada", "--group", "staff")
    daemon.print(numbered_pdf(2), "anywhere", tls=True, login=ada)
    daemon.print(numbered_pdf(3), "lab", user="=bob")
    daemon.stop()
    for log in daemon.state.glob("audit*"):
        log.rename(daemon.folder / log.name)
    usage = daemon.json("usage")
    costs = {by: {row["name"]: row["cost"] for row in usage[by]} for by in ("users", "queues", "printers")}
    assert costs == {
        "users": {"ada": 0.2, "=bob": 0.03},
        "queues": {"anywhere": 0.2, "lab": 0.03},
        "printers": {"hall": 0.2, "lab": 0.03},
    }
    assert [(row["name"], row["pages"]) for row in usage["groups"]] == [("staff", 2)]
    assert daemon.json("usage", "--user", "a*")["total"]["pages"] == 2
    assert daemon.json("usage", "--until", "2020")["total"]["jobs"] == 0
    assert "hall" in daemon.quire("usage", "--by", "printer").stdout
    rows = list(csv.reader(io.StringIO(daemon.quire("usage", "--csv").stdout)))
    assert ["user", "'=bob", "1", "3", "3", "3", "3", "0", "0.03"] in rows


def test_the_console_shows_the_cost_the_balance_and_the_usage(quired, browser, tmp_path):
    daemon = quired(quota("cost = 5") + OFFICE + PRICES, 'currency = "EUR"\nadmins = ["ada"]')
    (tmp_path / "d.ps").write_bytes(MIXED)
    ada = daemon.add_user("ada")
    browser.open(daemon, "print", tls=True)
    browser.sign_in(*ada)
    browser.type("document", tmp_path / "d.ps")
    browser.see("0.14")
    browser.driver.save_screenshot(tmp_path / "preview.png")
    daemon.print(MIXED, user="ada")
    browser.open(daemon, "account", tls=True)
    browser.see("4.86")
    browser.driver.save_screenshot(tmp_path / "account.png")
    browser.open(daemon, "usage", tls=True)
    browser.see("0.14")
    browser.driver.save_screenshot(tmp_path / "usage.png")
    answer = Api(daemon, tls=True, login=ada).get("usage.csv")
    assert b'user,"ada",1,3,3,3,3,1,0.14' in answer.body


@pytest.mark.parametrize("access, warns", [("", True), ('verify_by = ["password"]', False)])
def test_check_warns_of_a_quota_on_claimed_names(tmp_path, access, warns):
    (tmp_path / "q.toml").write_text(quota("pages = 5") + OFFICE + access)
    done = run(QUIRED, "--check", "-c", tmp_path / "q.toml")
    assert ("claimed names" in done.stderr + done.stdout) == warns
