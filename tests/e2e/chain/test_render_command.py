"""The command line of `quire render`."""

import json
import os
import pwd

import pytest

from support.documents import numbered_pdf
from support.pdf import read_pdf
from support.printers import SocketPrinter
from support.programs import QUIRE, run

CONF = """
[overlay.facts]
text = "{user}|{title}|{job}|{trace}"
[queue.office]
device = "dir:out"
overlays = ["facts"]
"""


@pytest.fixture
def render(tmp_path):
    (tmp_path / "quire.toml").write_text(CONF)
    (tmp_path / "report.pdf").write_bytes(numbered_pdf(3))
    return lambda *words, **options: run(QUIRE, "render", "-c", "quire.toml", *words, cwd=tmp_path, **options)


def test_defaults_and_summary(render, tmp_path):
    options = ["-o", "copies=2", "-o", "sides=two-sided-long-edge"]
    summary = json.loads(
        render("-q", "office", *options, "report.pdf", "--output", "out.pdf", "--json").stdout
    )
    assert [summary[name] for name in ("pages", "sheets", "sides", "copies")] == [
        3,
        4,
        "two-sided-long-edge",
        1,
    ]
    user = pwd.getpwuid(os.getuid()).pw_name
    assert f"{user}|report.pdf|1|0000-0000-0000" in read_pdf(tmp_path / "out.pdf")[0].text


def test_pipes_and_devices(render):
    assert len(read_pdf(render("-", "--output", "-", input=numbered_pdf(2), text=False).stdout)) == 2
    assert json.loads(render("report.pdf", "--output", "/dev/null", "--json").stdout)["pages"] == 3
    assert "No space left" in render("report.pdf", "--output", "/dev/full", check=False).stderr


@pytest.mark.parametrize(
    "words, sentence",
    [
        (["-o", "copis=2", "report.pdf"], 'Did you mean "copies"?'),
        (["-o", "number-up=5", "report.pdf"], "number-up=5"),
        (["-o", "copies", "report.pdf"], "NAME=VALUE"),
        (["-q", "ofice", "report.pdf"], 'Did you mean "office"?'),
        (["missing.pdf"], "missing.pdf: No such file"),
        (["."], "is a folder"),
        (["old.pdf"], "would replace the document"),
    ],
)
def test_a_failure_has_one_message_and_changes_nothing(render, tmp_path, words, sentence):
    (tmp_path / "old.pdf").write_text("kept")
    done = render(*words, "--output", "old.pdf", check=False)
    assert done.returncode == 1 and sentence in done.stderr and done.stderr.count("\n") == 1
    assert (tmp_path / "old.pdf").read_text() == "kept" and len(os.listdir(tmp_path)) == 3


def test_a_substituted_option_and_a_silent_printer_are_warnings(render, tmp_path):
    with SocketPrinter(on=False) as off:
        (tmp_path / "quire.toml").write_text(
            f'[queue.q]\ndevice = "ipp://me:secret@127.0.0.1:{off.port}/ipp/print"'
        )
        said = render("-o", "finishings=staple", "report.pdf", "--output", "out.pdf").stderr
    assert "settings alone" in said and "finishings=staple" in said and "secret" not in said
    assert len(read_pdf(tmp_path / "out.pdf")) == 3
