"""What `quire import-cups` makes of each of cupsd's directives."""

import shutil
import tomllib

import pytest

from support.programs import CASES, QUIRE, QUIRED, run

PRINTERS = r"""# Written by cupsd
NextPrinterId 6
<DefaultPrinter Büro@1>
UUID urn:uuid:0F8E2A34-91c7-3d2b-66e5-3b7c9d1e4f60
Info Room \#1 "A" \ B
DeviceURI https://printer.example/ipp/print
State Stopped
Accepting No
Shared No
JobSheets confidential standard
QuotaPeriod 604800
PageLimit 100
KLimit 5000
DenyUser mallory
DenyUser @guests
OpPolicy authenticated
ErrorPolicy abort-job
Option sides two-sided-long-edge
Option media Letter
Option landscape true
Option number-up 3
Option prettyprint true
</DefaultPrinter>
<Printer finisher>
DeviceURI socket://192.0.2.7
AllowUser ada
AllowUser @staff
</Printer>
<Printer odd>
DeviceURI nosuchbackend:/x
</Printer>
"""
CLASSES = (
    "<Class all>\nPrinter finisher\nPrinter odd\nPrinter Büro@1\n</Class>\n<Class none>\n"
    "Printer odd\n</Class>\n"
)


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "cups/ppd").mkdir(parents=True)
    (tmp_path / "cups/printers.conf").write_text(PRINTERS)
    (tmp_path / "cups/classes.conf").write_text(CLASSES)
    (tmp_path / "cups/cupsd.conf").write_text(
        "Port 631\nListen /run/cups/cups.sock\nServerAlias print.example\n"
    )
    shutil.copy(CASES / "finisher.ppd", tmp_path / "cups/ppd")
    return tmp_path / "cups"


def test_all_is_carried_over_or_named_in_a_comment(folder, tmp_path):
    before = {path: path.read_bytes() for path in folder.rglob("*.*")}
    text = run(QUIRE, "import-cups", folder).stdout
    (tmp_path / "quire.toml").write_text(text)
    run(QUIRED, "--check", "-c", tmp_path / "quire.toml")
    assert {path: path.read_bytes() for path in folder.rglob("*.*")} == before
    settings = tomllib.loads(text)
    assert settings["server"] == {
        "listen": ["*:631"],
        "replaces_cupsd": True,
        "default_queue": "B__ro_1",
        "host_names": ["print.example"],
    }
    office, finisher, pool = settings["queue"].values()
    assert [list(rule)[0] for rule in office.pop("rule")] == ["user", "group", "except_network"]
    assert office == {
        "device": "ipps://printer.example:443/ipp/print",
        "cups_name": "Büro@1",
        "description": 'Room #1 "A" \\ B',
        "uuid": "urn:uuid:0F8E2A34-91c7-3d2b-66e5-3b7c9d1e4f60",
        "start_banner": "confidential",
        "end_banner": "standard",
        "job_sheets": "choose",
        "media": "letter",
        "sides": "two-sided-long-edge",
        "verify_by": ["password"],
        "defaults": {"orientation-requested": "landscape"},
    }
    assert (finisher["ppd"], finisher["allow_users"], finisher["allow_groups"]) == (
        str(folder / "ppd/finisher.ppd"),
        ["ada"],
        ["staff"],
    )
    assert pool == {"pool": ["finisher", "B__ro_1"]}
    assert settings["quota"] == {"per-week": {"users": ["*"], "pages": 100, "per": "week"}}
    comments = " ".join(line[2:] for line in text.splitlines() if line.startswith("#"))
    for word in (
        "number-up=3",
        "prettyprint",
        "KLimit",
        "abort-job",
        "quire pause",
        "cupsreject",
        "odd is not",
        "none is not",
    ):
        assert word in comments


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_file_that_was_saved_on_windows_gives_the_same(folder, encoding):
    clean = run(QUIRE, "import-cups", folder).stdout
    (folder / "printers.conf").write_text(
        PRINTERS.replace("DeviceURI", "deviceuri"), encoding, newline="\r\n"
    )
    assert run(QUIRE, "import-cups", folder).stdout == clean


@pytest.mark.parametrize(
    "text, cause", [(PRINTERS[:-12], "cut short"), ("", "no printers.conf"), ("<Printer a\n", "line 1")]
)
def test_a_broken_file_is_an_error(folder, text, cause):
    (folder / "classes.conf").unlink()
    (folder / "printers.conf").write_text(text)
    done = run(QUIRE, "import-cups", folder, check=False)
    assert done.returncode == 1 and cause in done.stderr and not done.stdout
