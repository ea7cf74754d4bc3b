"""Banners, job messages and the console in the site's or the browser's language."""

import json
import re

import pytest

from support.api import Api
from support.browser import PHONE, browser, chromium  # noqa: F401
from support.daemon import OFFICE, quired  # noqa: F401
from support.documents import numbered_pdf
from support.pdf import read_pdf
from support.printers import unused_port, wait_until
from support.programs import ROOT, run

LANGUAGES = ["de", "es", "fr", "ja"]
BANNERS = OFFICE + 'start_banner = "standard"\nend_banner = "standard"\n'


def entries(file):
    """Each English text with its translation, and plural forms likewise."""
    found = {}
    for entry in run("msgcat", "--no-wrap", file).stdout.split("\n\n")[1:]:
        english, other = (
            [json.loads(text) for text in re.findall(rf'(?m)^{key}\S* (".*")', entry)]
            for key in ("msgid", "msgstr")
        )
        found |= dict(zip(english, (other[0], other[-1])))
    return found


def words(language):
    return entries(ROOT / f"po/{language}.po")


@pytest.mark.parametrize("language", LANGUAGES)
def test_a_catalogue_is_whole_and_says_how_it_was_made(language, tmp_path):
    (tmp_path / "quire.pot").write_text(run(ROOT / "po/extract").stdout)
    catalogue = ROOT / f"po/{language}.po"
    run("msgfmt", "--check", "-o", tmp_path / "mo", catalogue)
    run("msgcmp", catalogue, tmp_path / "quire.pot")
    assert "Machine-translated" in catalogue.read_text().splitlines()[0]
    for english, other in words(language).items():
        assert set(re.findall(r"{\w*}", english)) == set(re.findall(r"{\w*}", other)), english


def test_the_source_still_has_the_words_of_each_job_message():
    folders = ("core", "daemon", "filters", "overlay", "scheduler")
    source = "".join(file.read_text() for folder in folders for file in (ROOT / folder).rglob("*.?pp"))
    source = re.sub(r'"\s+"', "", source).replace('\\"', '"')
    source += " ".join(f"cannot {lack}" for lack in re.findall(r'"(print [a-z ]+)"', source))
    for sentence in entries(ROOT / "po/job-messages.pot"):
        for piece in re.split(r"{\w+}| at(?= {printer}\.)", sentence):
            assert piece.strip(" .") in source, sentence


@pytest.mark.parametrize("language", LANGUAGES)
def test_banners_and_job_messages_are_in_the_sites_language(quired, language):
    said = words(language)
    daemon = quired(BANNERS, f'language = "{language.upper()}"')
    job = daemon.wait(daemon.client().print(numbered_pdf(2), title="Printing. START").id)
    pages, sheets = said["{count} pages"].format(count=2), said["{count} sheets"].format(count=4)
    assert job["job-state-message"] == said["Printed {pages} on {sheets}."].format(pages=pages, sheets=sheets)
    assert daemon.json("jobs", "--all")[0]["message"] == job["job-state-message"]
    assert daemon.client().printer()["natural-language-configured"] == language
    start, *_, end = (page.text.replace(" ", "") for page in read_pdf(daemon.output(1)))
    assert (
        all(said[word].replace(" ", "") in start for word in ("START", "Queue", "claimed"))
        and "Printing.START" in start
    )
    assert said["END"] in end and said["completed"] in end
    daemon.stop()
    assert daemon.json("audit")[0]["message"] == "Printed 2 pages on 4 sheets."


def test_each_sentence_of_a_message_is_translated_and_other_words_are_kept(quired):
    said, port = words("de"), unused_port()
    off = f'[queue.off]\ndevice = "socket://127.0.0.1:{port}"\nformat = "pdf"\n'
    daemon = quired(OFFICE + off + '[quota.a]\nusers = ["alice"]\npages = 1\nper = "day"', 'language = "de"')
    assert said["{count} page"].format(count=1) + "." in daemon.print(numbered_pdf(3))["job-state-message"]
    unknown = daemon.client(user="bob").print(bytes(range(256))).id
    assert (
        daemon.client(user="bob")
        .job(daemon.wait(unknown)["job-id"])["job-state-message"]
        .startswith(said["The document's format is not supported."] + " Senden")
    )
    job = daemon.client("off", user="Dr. No {user}").print(numbered_pdf(1)).id
    expected = said["The printer at {printer} is off, or takes no connection."].format(
        printer=f"socket://127.0.0.1:{port}"
    )
    wait_until(lambda: daemon.client().job(job)["job-state-message"] == expected)
    daemon.client(user="Dr. No {user}").act("Cancel-Job", job)
    assert daemon.wait(job)["job-state-message"] == said["Cancelled by {user}."].format(user="Dr. No {user}")


@pytest.mark.parametrize(
    "header, language",
    [("pl, fr-CA;q=0.5, en;q=0.8", "en"), ("ja", "ja"), ("pl", "de"), ("es;q=0, *", "de"), (";=,,;q=", "de")],
)
def test_the_browsers_language_comes_before_the_sites(quired, header, language):
    api = Api(quired(server='language = "de"'))
    answer = api.request("GET", "/console/catalogue.js", headers={"Accept-Language": header})
    assert answer.body.startswith(b'export const language = "%s"' % language.encode())


@pytest.mark.parametrize("language", LANGUAGES)
def test_the_console_follows_the_browser(quired, browser, language):
    said, daemon = words(language), quired(server='admins = ["ada"]')
    name, password = daemon.add_user("ada")
    daemon.client(user="ada").print(numbered_pdf(1), {"job-hold-until": "indefinite"})
    browser.driver.execute_cdp_cmd(
        "Network.setUserAgentOverride", {"userAgent": "Mozilla/5.0", "acceptLanguage": language}
    )
    browser.resize(PHONE)
    browser.open(daemon, "sign-in")
    browser.type("name", name)
    browser.type("password", password + "\n")
    browser.see(said["Held until it is released."])
    browser.press(said["Release"])
    browser.see(said["Printed"])
    for view, text in {
        "queues": "Print a file",
        "print": "Copies",
        "audit": "Chain verified",
        "usage": "By user",
        "account": "Set the PIN",
    }.items():
        browser.open(daemon, view)
        browser.see(said[text])
        assert not browser.overflows() and "undefined" not in browser.text, view
    assert browser.driver.execute_script("return document.documentElement.lang") == language
