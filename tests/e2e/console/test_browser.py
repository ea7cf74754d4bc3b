"""The console in a real browser."""

import re

import numpy as np
from selenium.webdriver.common.keys import Keys

from support.browser import PHONE, browser, chromium  # noqa: F401
from support.daemon import OFFICE, quired  # noqa: F401
from support.documents import numbered_pdf, postscript_page
from support.ipp import CANCELED, COMPLETED
from support.pdf import read_pdf, read_qr_codes, render_pdf
from support.printers import wait_until
from support.raster import ink, read_badges

MARKUP = "<img src=x onerror=alert(1)>"
BOOKLET = """
[overlay.code]
qr = "{trace}"
position = "bottom-right"

[queue.booklet]
device = "dir:out"
imposition = "saddle-stitch"
sides = "two-sided-long-edge"
overlays = ["code"]
start_banner = "standard"
secure_release = true
"""


def saved(folder, name, data):
    (folder / name).write_bytes(data)
    return folder / name


def test_from_sign_in_through_preview_and_release_to_tracing(quired, browser, tmp_path):
    daemon = quired(OFFICE + BOOKLET, 'admins = ["ada"]')
    ada, bob = daemon.add_user("ada"), daemon.add_user("bob")
    browser.open(daemon, tls=True)
    browser.press("Print")
    browser.type("name", "bob", Keys.TAB, "guess", Keys.ENTER)
    browser.see("The name or the password is wrong.")
    browser.driver.refresh()
    browser.sign_in(*bob)

    browser.choose("queue", "booklet")
    browser.type("document", saved(tmp_path, f"{MARKUP}.pdf", numbered_pdf(7)))
    browser.see("7 pages, 2 sheets to print")
    assert ink(browser.paper("Start sheet, front")).any()
    sides = [browser.paper(f"Sheet {sheet}, {face}") for sheet in (1, 2) for face in ("front", "back")]
    assert [read_badges(side, 2) for side in sides] == [(None, 1), (2, 7), (6, 3), (4, 5)]
    browser.press("Folded")
    assert [read_badges(browser.paper(f"Page {page}"))[0] for page in range(1, 9)] == [*range(1, 8), None]

    browser.use("//form/button", lambda button: button.click())
    browser.see("Job 1: held.")
    browser.press("My jobs")
    browser.press("Release job 1")
    browser.see("Printed")
    assert MARKUP in browser.text
    code = read_qr_codes(render_pdf(daemon.output(1), 200)[2], tmp_path)[0]

    browser.press("Sign out")
    browser.see("Private")
    assert MARKUP not in browser.text
    browser.open(daemon, "trace", tls=True)
    browser.sign_in(*ada)
    browser.type("code", code.lower().replace("0", "o").replace("-", " "), Keys.ENTER)
    browser.see("Sent by bob")
    assert "Verified name" in browser.text and MARKUP in browser.text

    browser.resize(PHONE)
    for view, sign in [
        ("Audit", code),
        ("Usage", "By queue"),
        ("Policy", "1 sheet to print"),
        ("Jobs", "You have no jobs"),
        ("Queues", "Release at the printer"),
        ("ada", "You have none"),
    ]:
        browser.press(view)
        browser.see(sign)
        assert not browser.overflows(), view
    browser.press("Get a URL")
    browser.see("/ipp/personal/")
    assert not browser.overflows()
    browser.press("Revoke")
    browser.see("You have none")


def test_a_guest_merges_a_csv_and_hears_why_a_file_is_refused(quired, browser, tmp_path):
    saved(tmp_path, "back.pdf", numbered_pdf(1))
    frame = b'background = "back.pdf"\n[[frame]]\ntext = "Dear {name}"\nbox = [20, 20, 120, 12]\n'
    letters = f'[queue.letters]\ndevice = "dir:out"\ntemplate = "{saved(tmp_path, "letter.toml", frame)}"\n'
    daemon = quired(
        '[limits]\ndocument_size = "1MiB"\n'
        + OFFICE
        + letters
        + 'color_mode = "monochrome"\nstart_banner = "standard"\nend_banner = "standard"'
    )
    browser.resize(PHONE)
    browser.open(daemon, "print")
    browser.sign_in("Zoë")
    for name, data, why in [
        ("empty.pdf", b"", "The document is empty."),
        ("large.pdf", bytes(2 << 20), "larger than the limit of 1 MiB"),
        ("broken.ps", b"%!PS\nnosuchword", "nosuchword"),
    ]:
        browser.type("document", saved(tmp_path, name, data))
        browser.see(why)
    browser.use("//form/button", lambda button: button.click())
    browser.see("Job 1: failed.")

    browser.choose("queue", "letters")
    browser.type("document", saved(tmp_path, "people.csv", b"name\nAnn\nBob\n"))
    browser.see("2 sheets to print, plus 2 banner sheets")
    first, second = browser.paper("Sheet 1"), browser.paper("Sheet 2")
    assert not np.array_equal(first, second) and not browser.overflows()
    browser.use("//form/button", lambda button: button.click())
    browser.see("Job 2: printed.")
    assert [page.find("Bob") != [] for page in read_pdf(daemon.output(2))] == [False, False, True, False]


def test_the_release_station_by_keyboard_alone(quired, browser):
    daemon = quired()
    login = daemon.add_user("alice")
    daemon.quire("pause", "office")
    browser.open(daemon, "jobs")
    browser.see("There are no jobs.")
    browser.tab_to("Sign in")
    browser.keys(Keys.ENTER)
    browser.see("Password")
    browser.keys(login[0], Keys.TAB, login[1], Keys.ENTER)
    browser.see("You have no jobs.")
    for title in "First", "Second":
        daemon.client().print(numbered_pdf(1), title=title)
    browser.see("Second")
    for label, sign in ("Cancel job 2", "Cancelled"), ("Hold job 1", "Held"), ("Release job 1", "Waiting"):
        browser.tab_to(label)
        browser.keys(Keys.ENTER)
        browser.see(sign)
        assert browser.driver.switch_to.active_element.tag_name == "li"
    daemon.quire("resume", "office")
    browser.see("Printed")
    assert [daemon.wait(job)["job-state"] for job in (1, 2)] == [COMPLETED, CANCELED]

    daemon.quire("user", "remove", "alice")
    wait_until(lambda: "First" not in browser.text, "the page to clear")


def test_a_visitor_learns_how_to_add_a_queue_and_releases_by_password(quired, browser):
    daemon = quired()
    lock = {"job-password": b"1234", "job-password-encryption": "none"}
    daemon.client().call("Print-Job", lock, None, numbered_pdf(1))
    browser.open(daemon)
    browser.press("Add it to your device")
    for system, sign in ("Windows", f"http://127.0.0.1:{daemon.port}/ipp/print/office"), ("Linux", "lpadmin"):
        browser.press(system)
        browser.see(sign)
    browser.press("Jobs")
    browser.press("Release job 1")
    browser.type("job-password", "1234", Keys.ENTER)
    browser.see("Printed")


def test_progress_is_live_and_leaves_the_focus_on_cancel(quired, browser):
    daemon = quired(OFFICE + 'format = "pwg-raster"\nresolution = 72')
    browser.open(daemon, "print")
    browser.sign_in("alice")
    browser.press("Jobs")
    upload = daemon.client().upload()
    upload.send(b"%!PS\n")
    browser.see("Printing")
    browser.tab_to("Cancel job 1")

    def told_of_sheets():
        upload.send(postscript_page(1))
        return re.search(r"\d+ sheet", browser.text)

    wait_until(told_of_sheets, "progress")
    browser.keys(Keys.ENTER)
    browser.see("Cancelled")
    upload.finish()
