"""What print dialogs are offered beyond the basic attributes, and the console's set-up for each system."""

import plistlib
import re
from urllib.parse import urlsplit

from support.api import Api
from support.browser import browser, chromium  # noqa: F401
from support.daemon import OFFICE, quired  # noqa: F401
from support.documents import numbered_pdf
from support.office import hall  # noqa: F401
from support.pdf import read_pdf
from support.received import queue_to


def test_each_finishing_template_that_is_offered_reaches_the_printer(quired, hall):
    daemon = quired(queue_to(hall))
    offer = daemon.client().printer()
    assert offer.all("finishing-template-supported") == ["none", "staple"]
    for entry in offer.all("finishings-col-database"):
        daemon.print(numbered_pdf(2), "q", {"finishings-col": dict(entry)})
    assert [job["attributes"].get("finishings", [3]) for job in hall.jobs] == [[3], [4]]
    for asked in (
        {"finishing-template": "punch"},
        {"finishing-template": "staple", "stitching": {"stitching-angle": 9}},
    ):
        assert list(daemon.client().call("Validate-Job", None, {"finishings-col": asked}).unsupported) == [
            "finishings-col"
        ]


def test_the_preset_makes_a_booklet_on_a_plain_queue_and_has_a_name(quired):
    daemon = quired()
    offer = daemon.client().printer()
    preset = offer["job-presets-supported"]
    job = daemon.print(
        numbered_pdf(4), "", {name: value for name, value in preset.items() if "preset" not in name}
    )
    assert [side.cells() for side in read_pdf(daemon.output(job["job-id"]))] == [(4, 1), (2, 3)]
    lines = Api(daemon).get(urlsplit(offer["printer-strings-uri"]).path).body.decode().splitlines()
    strings = dict(re.fullmatch(r'"(.+)" = "(.+)";', line).groups() for line in lines)
    assert strings["preset-name." + preset["preset-name"]] == "Booklet"
    assert {name for name in offer.all("job-creation-attributes-supported") if "quire" in name} < set(strings)


def test_the_console_gives_each_system_its_set_up(quired, browser):
    daemon = quired(OFFICE + 'description = "R&D <1>"')
    browser.open(daemon)
    browser.press("Add it to your device")
    browser.press("Windows")
    browser.see(f"Add-Printer -Name 'office' -IppURL 'http://127.0.0.1:{daemon.port}/ipp/print/office'")
    browser.press("macOS")
    browser.see(f"lpadmin -p office -E -v '{daemon.uri('office')}' -m everywhere")
    browser.press("iOS")
    link = browser.use('//a[.="the AirPrint profile"]', lambda element: element.get_attribute("href"))
    profile = plistlib.loads(Api(daemon).get(urlsplit(link).path).body)
    assert profile["PayloadDisplayName"] == "R&D <1>"
    assert profile["PayloadContent"][0]["AirPrint"] == [
        {"IPAddress": "127.0.0.1", "Port": daemon.port, "ResourcePath": "ipp/print/office", "ForceTLS": False}
    ]
