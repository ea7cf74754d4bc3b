"""A state folder that a bad disk, or a hand, has changed."""

import hashlib
import json
import sqlite3
from contextlib import closing

import pytest

from support.daemon import quired  # noqa: F401
from support.programs import QUIRED, run


def sealed(start):
    return f'{start},"hash":"{hashlib.sha256(start.encode()).hexdigest()}"}}'


def change_store(daemon, statement):
    with closing(sqlite3.connect(daemon.state / "jobs.db")) as database, database:
        database.execute(statement)


@pytest.fixture
def stopped(quired):
    """With one job behind it."""
    daemon = quired()
    daemon.print(b"")
    daemon.stop()
    return daemon


LAST_LINES = {
    "torn hash": lambda _: '{"version":1,"hash":"0f"}',
    "no job": lambda start: sealed(start + '"user":"ada"'),
    "no JSON": lambda start: sealed(start + "]"),
    "highest number": lambda _: sealed('{"version":1,"record":9223372036854775807'),
    "deep": lambda start: sealed(start + '"title":' + "[" * 200000 + "]" * 200000 + ',"a":1,"b":2,"c":3'),
}


@pytest.mark.parametrize("damage", LAST_LINES)
def test_whatever_ends_the_audit_log_the_next_job_is_recorded(stopped, damage):
    log = stopped.state / "audit.jsonl"
    start = f'{{"version":1,"record":2,"previous":"{json.loads(log.read_text())["hash"]}",'
    log.write_text(log.read_text() + LAST_LINES[damage](start) + "\n")
    stopped.start()
    stopped.print(b"")
    last = json.loads(stopped.quire("audit", "--json", check=False).stdout)[-1]
    assert (last["job"], last["record"]) == (2, 3)


def test_the_audit_log_does_without_its_note_in_the_store(stopped):
    change_store(stopped, "UPDATE notes SET value = 'a b c' WHERE name = 'audit'")
    stopped.start()
    stopped.print(b"")
    assert [record["job"] for record in stopped.json("audit")] == [1, 2]


@pytest.mark.parametrize(
    "job", ["substr(job, 9)", "json_set(job, '$.state', 'lost')", "json_set(job, '$.pages', 1e99)"]
)
def test_a_damaged_job_is_named_with_what_to_do(stopped, job):
    change_store(stopped, f"UPDATE jobs SET job = {job}")
    done = run(QUIRED, "-c", stopped.conf, check=False, timeout=30)
    assert done.returncode == 1 and "job 1 in jobs.db" in done.stderr and "delete that row" in done.stderr
    change_store(stopped, "DELETE FROM jobs WHERE id = 1")
    stopped.start()
    assert stopped.print(b"")["job-id"] == 2


def test_a_time_beyond_the_calendar_harms_nothing(stopped):
    change_store(stopped, "UPDATE jobs SET job = json_set(job, '$.created', 9000000000000000000)")
    stopped.start()
    assert [job["id"] for job in stopped.json("jobs", "--all")] == [1]
