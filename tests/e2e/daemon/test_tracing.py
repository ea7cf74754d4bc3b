"""From a code on a page back to its job, and the audit log."""

import csv
import hashlib
import io
import json
import sqlite3

import pytest

from support.daemon import OFFICE, quired  # noqa: F401
from support.documents import numbered_pdf
from support.pdf import read_pdf, read_qr_codes, render_pdf

PDF = numbered_pdf(1)
TRACED = f"""{OFFICE}overlays = ["text", "code"]
[overlay.text]
text = "CODE:{{trace}}"
[overlay.code]
qr = "{{trace}}"
position = "bottom-right"
"""


def test_a_page_leads_to_its_job(quired, tmp_path):
    daemon = quired(TRACED, "history = 1")
    output = daemon.output(daemon.print(PDF, user="山田", source="127.0.0.9")["job-id"])
    code = read_pdf(output)[0].find("CODE:")[0].text.removeprefix("CODE:")
    assert read_qr_codes(render_pdf(output, 200)[0], tmp_path) == [code]
    daemon.print(PDF)
    expected = {
        "job": 1,
        "user": "山田",
        "verified": False,
        "host": "127.0.0.9",
        "queue": "office",
        "intact": True,
    }
    expected |= {"printer": f"dir:{daemon.folder}/out", "sha256": hashlib.sha256(PDF).hexdigest()}
    assert daemon.json("trace", code).items() >= expected.items()
    daemon.stop()
    sloppy = code.lower().translate(str.maketrans("01258-", "olzsb "))
    assert "山田 (claimed, not verified)" in daemon.quire("trace", *sloppy.split()).stdout
    for wrong, sentence in (code[:-1] + "AC"[code[-1] == "A"], "No job has"), (code[:-1], "twelve"):
        done = daemon.quire("trace", wrong, "--json", check=False)
        assert done.returncode == 1 and sentence in done.stderr and not done.stdout
    elsewhere = quired(TRACED)
    elsewhere.client().print(PDF, {"job-hold-until": "indefinite"})
    other = elsewhere.json("jobs")[0]["trace"]
    assert other != code and elsewhere.json("trace", other)["state"] == "pending"


def test_every_end_is_recorded_filtered_and_exported(quired):
    daemon = quired()
    title = '=HYPERLINK("x");@SUM(1), "é"'
    daemon.wait(daemon.client().print(PDF, title=title).id)
    daemon.print(b"\0\1\2", user="bob")
    daemon.quire("cancel", daemon.client().call("Create-Job").id)
    records = daemon.json("audit")
    assert [record["state"] for record in records] == ["completed", "aborted", "canceled"]
    day = records[0]["finished"][:10]
    for filters, jobs in [
        (["--user", "B*"], [2]),
        (["--state", "canceled"], [3]),
        (["--title", "hyperlink", "--queue", "office", "--since", day, "--until", day], [1]),
        (["--until", "2001"], []),
    ]:
        assert [record["job"] for record in daemon.json("audit", *filters)] == jobs
    assert "is not a date" in daemon.quire("audit", "--since", "17.5.2031", check=False).stderr
    rows = list(
        csv.DictReader(io.StringIO(daemon.quire("audit", "--csv", text=False).stdout.decode("utf-8-sig")))
    )
    assert len(rows) == 3 and rows[0]["title"] == "'" + title.replace("@", "'@")
    assert records[-1]["hash"] in daemon.quire("audit").stdout


def resealed(line):
    start = line.replace("alice", "carol").rpartition(',"hash"')[0]
    return f'{start},"hash":"{hashlib.sha256(start.encode()).hexdigest()}"}}\n'


@pytest.mark.parametrize(
    "tamper, fault",
    [
        (lambda a, b, c: [a, b.replace("alice", "carol"), c], "Record 2 has been changed"),
        (lambda a, b, c: [a, resealed(b), c], "Record 3 is missing, or does not follow"),
        (lambda a, b, c: [a, b, resealed(c)], "Record 3 is not the one"),
        (lambda a, b, c: [a, c], "Record 2 is missing"),
        (lambda a, b, c: [b, a, c], "Record 1 is missing"),
        (lambda a, b, c: [a, b], "ends at record 2"),
        (lambda a, b, c: [], "ends at record 0"),
    ],
)
def test_tampering_shows_and_later_jobs_do_not_hide_it(quired, tamper, fault):
    daemon = quired()
    for _ in range(3):
        daemon.print(b"")
    daemon.stop()
    log = daemon.state / "audit.jsonl"
    log.write_text("".join(tamper(*log.read_text().splitlines(keepends=True))))
    done = daemon.quire("audit", "--verify", "--json", check=False)
    assert done.returncode == 1 and fault in done.stderr and not json.loads(done.stdout)["intact"]
    daemon.start()
    daemon.print(b"")
    assert daemon.quire("audit", check=False).returncode == 1


@pytest.mark.parametrize("written", [0, 0.5, 1])
def test_a_crash_while_a_record_is_written_leaves_exactly_one(quired, written):
    daemon = quired()
    daemon.print(b"")
    daemon.stop()
    with sqlite3.connect(daemon.state / "jobs.db") as database:
        database.execute("UPDATE jobs SET job = json_set(job, '$.state', 'settling')")
        database.execute("DELETE FROM notes")
    database.close()
    log = daemon.state / "audit.jsonl"
    log.write_text(log.read_text()[: int(log.stat().st_size * written)])
    daemon.start()
    daemon.print(b"")
    assert [record["job"] for record in daemon.json("audit")] == [1, 2]
