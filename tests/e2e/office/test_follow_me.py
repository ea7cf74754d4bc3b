"""A job waits in a pool until its owner releases it at a printer."""

from urllib.parse import urlsplit

import pytest
from selenium.webdriver.common.keys import Keys

from support.api import Api
from support.browser import PHONE, browser, chromium  # noqa: F401
from support.daemon import quired  # noqa: F401
from support.documents import numbered_pdf
from support.ipp import COMPLETED, HELD
from support.office import hall, held, lab, listed, pool_of  # noqa: F401
from support.pdf import read_pdf, read_qr_codes, render_pdf
from support.printers import SocketPrinter, wait_until
from support.received import numbers_in

FOLLOW_ME = "secure_release = true"
TABLET = 'release_stations = ["127.0.0.1"]'


@pytest.fixture
def daemon(quired, hall, lab):
    return quired(pool_of(hall, lab, FOLLOW_ME, TABLET), 'admins = ["ada"]')


def send(daemon, title="Minutes", pages=2, attributes=None, user="alice"):
    job = daemon.client("anywhere", user=user).print(numbered_pdf(pages), attributes, title).id
    held(daemon, job)
    return job


def visit(daemon, printer="hall", **code):
    tablet = Api(daemon, tls=True)
    answer = tablet.post(f"stations/{printer}/visit", code)
    if answer.status == 200:
        tablet.headers["Quire-Visit"] = answer.json["visit"]
    return answer.status, tablet


def test_the_command_releases_a_job_in_the_language_of_the_printer_that_it_names(daemon, hall, lab):
    first, second = send(daemon), send(daemon, pages=3)
    assert "hall, lab" in daemon.quire("release", first, check=False).stderr and not hall.jobs + lab.jobs
    daemon.kill()
    daemon.start()
    for job, printer in ((first, "lab"), (second, "hall")):
        daemon.quire("release", job, "--at", printer)
        assert daemon.wait(job)["output-device-assigned"] == printer
    sent = [(job["format"], numbers_in(job)) for job in lab.jobs + hall.jobs]
    assert sent == [("image/pwg-raster", [1, 2]), ("application/pdf", [1, 2, 3])]


def test_the_api_releases_only_the_owners_job_and_says_first_what_the_printer_cannot_do(daemon, lab):
    job = send(daemon, attributes={"sides": "two-sided-long-edge"})
    alice, bob = (Api(daemon, tls=True, login=daemon.add_user(name)) for name in ("alice", "bob"))
    assert (
        bob.get("stations/lab/jobs").ok["jobs"] == [] and Api(daemon).get("stations/lab/jobs").status == 401
    )
    assert bob.post(f"jobs/{job}/release", {"at": "hall"}).status == 403
    assert bob.post(f"stations/hall/jobs/{job}/release", {}).status == 404
    assert [each["shortfall"] for each in alice.get("stations/hall/jobs").ok["jobs"]] == [""]
    refusal = alice.post(f"jobs/{job}/release", {"at": "lab"})
    assert refusal.status == 409 and b"lab cannot print on both sides" in refusal.body and not lab.jobs
    assert alice.post(f"jobs/{job}/release", {"at": "lab", "anyway": True}).ok["verified"]
    assert daemon.wait(job)["job-state"] == COMPLETED and numbers_in(lab.jobs[0]) == [1, 2]


def test_release_job_at_a_members_address_prints_there(daemon, lab):
    job = send(daemon)
    assert (
        daemon.client("lab", tls=True, login=daemon.add_user("alice")).act("Release-Job", job).status == "ok"
    )
    assert daemon.wait(job)["job-state"] == COMPLETED and len(lab.jobs) == 1


def test_a_member_that_is_closed_to_the_owner_does_not_release(quired, hall, lab):
    daemon = quired(pool_of(hall, lab, FOLLOW_ME, 'allow_users = ["bob"]'))
    job = send(daemon)
    alice = Api(daemon, tls=True, login=daemon.add_user("alice"))
    assert [each["allowed"] for each in alice.get("stations/hall/jobs").ok["jobs"]] == [False]
    assert alice.post(f"jobs/{job}/release", {"at": "hall", "anyway": True}).status == 403
    assert daemon.client().job(job)["job-state"] == HELD


def test_a_job_released_at_a_dead_printer_goes_nowhere_else_until_its_owner_takes_it_there(quired, lab):
    with SocketPrinter(on=False) as dead:
        daemon = quired(pool_of(dead, lab, FOLLOW_ME, 'format = "postscript"'))
        job = send(daemon)
        alice = Api(daemon, tls=True, login=daemon.add_user("alice"))
        assert alice.post(f"stations/hall/jobs/{job}/release", {}).ok["printer"] == "hall"
        wait_until(lambda: "is off" in listed(daemon, job)["message"])
        assert not lab.jobs
        wait_until(lambda: alice.post(f"stations/lab/jobs/{job}/release", {}).status == 200)
        assert daemon.wait(job)["output-device-assigned"] == "lab" and len(lab.jobs) == 1


def test_a_phone_scans_the_sheet_and_prints_with_one_tap(daemon, browser, hall, lab, tmp_path):
    sheet = Api(daemon, tls=True, login=daemon.add_user("ada")).get("stations/lab/sheet.pdf").body
    assert "lab" in read_pdf(sheet)[0].text
    (code,) = read_qr_codes(render_pdf(sheet)[0], tmp_path)
    plain, large = send(daemon, "<b>Minutes</b>"), send(daemon, "Plan", 1, {"media": "iso_a3_297x420mm"})
    send(daemon, "Salaries", user="bob")
    alice = daemon.add_user("alice")
    browser.resize(PHONE)

    browser.driver.get(code)
    assert urlsplit(code).scheme == "https"
    browser.sign_in(*alice)
    browser.see("lab cannot print on A3.")
    assert "Salaries" not in browser.text and not browser.overflows()
    browser.driver.save_screenshot(tmp_path / "phone.png")
    browser.press("Print here: <b>Minutes</b>")
    browser.see("at lab")
    assert daemon.wait(plain)["job-state"] == COMPLETED and daemon.client().job(large)["job-state"] == HELD
    assert [(job["format"], numbers_in(job)) for job in lab.jobs + hall.jobs] == [
        ("image/pwg-raster", [1, 2])
    ]


def test_the_job_list_offers_each_printer(daemon, browser, hall):
    job = send(daemon)
    alice = daemon.add_user("alice")
    browser.open(daemon, "sign-in", tls=True)
    browser.sign_in(*alice)

    browser.press(f"Release job {job}")
    browser.choose("at", "hall")
    browser.press("Print there")
    assert daemon.wait(job)["job-state"] == COMPLETED and len(hall.jobs) == 1
    browser.see("at hall")


def test_the_command_makes_the_same_sheet(daemon, tmp_path):
    daemon.quire("release-sheet", "hall", "--output", tmp_path / "s.pdf", "--host", "print.example:631")
    codes = read_qr_codes(render_pdf(tmp_path / "s.pdf")[0], tmp_path)
    assert codes == ["https://print.example:631/#release?at=hall"]


def test_a_tablet_takes_a_badge_from_a_reader_that_types_and_a_pin(daemon, browser, hall):
    for name in ("alice", "bob"):
        daemon.add_user(name)
    daemon.quire("user", "badge", "alice", input="04A1B2C3\n")
    daemon.quire("user", "pin", "bob", input="739184\n")
    first, second = send(daemon, "Minutes"), send(daemon, "Salaries", user="bob")
    browser.open(daemon, "release?at=hall&tablet", tls=True)
    browser.see("Hold your badge to the reader")
    browser.keys("04A1B2C3", Keys.ENTER)
    browser.press("Print here: Minutes")
    assert "Salaries" not in browser.text and daemon.wait(first)["job-state"] == COMPLETED
    browser.press("Done")
    browser.type("pin-name", "bob", Keys.TAB, "739184", Keys.ENTER)
    browser.press("Print here: Salaries")
    assert daemon.wait(second)["job-state"] == COMPLETED and len(hall.jobs) == 2
    assert b"04A1B2C3" not in (daemon.state / "accounts.db").read_bytes() and "04A1B2C3" not in daemon.log


def test_a_badge_works_only_at_a_release_station_and_opens_nothing_but_that_printers_page(daemon):
    daemon.add_user("alice")
    daemon.quire("user", "badge", "alice", input="04A1B2C3\n")
    job = send(daemon)
    assert visit(daemon, "lab", badge="04A1B2C3")[0] == 403 and visit(daemon, badge="04A1B2C4")[0] == 401
    _, tablet = visit(daemon, badge="04A1B2C3")
    assert [each["id"] for each in tablet.get("stations/hall/jobs").ok["jobs"]] == [job]
    assert tablet.get("stations/lab/jobs").status == tablet.post("personal-url").status == 401
    tablet.post("stations/hall/visit/end", {})
    assert tablet.get("stations/hall/jobs").status == 401
    daemon.quire("user", "remove", "alice")
    assert visit(daemon, badge="04A1B2C3")[0] == 401


def test_a_user_sets_a_pin_and_guesses_at_it_are_limited(daemon):
    alice = Api(daemon, tls=True, login=daemon.add_user("alice"))
    assert alice.post("pin", {"pin": "12"}).status == 400 and alice.post("pin", {"pin": "739184"}).ok["set"]
    assert visit(daemon, name="alice", pin="739184")[0] == 200
    answers = [visit(daemon, name="alice", pin=f"5550{guess:02}")[0] for guess in range(12)]
    assert answers[0] == 401 and answers[-1] == 429
    assert visit(daemon, name="alice", pin="739184")[0] == 429
