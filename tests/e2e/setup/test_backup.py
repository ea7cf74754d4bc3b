"""`quire backup`, `quire restore` and `keep_audit`."""

import json
import shutil
import sqlite3
import time
import zipfile
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

import pytest

from support.api import Api
from support.daemon import OFFICE, Daemon, quired  # noqa: F401
from support.documents import numbered_pdf
from support.ipp import COMPLETED
from support.pdf import read_pdf
from support.printers import wait_until
from support.programs import CASES, QUIRE, run

PDF = numbered_pdf(1)


def restored(backup, folder, conf=OFFICE):
    folder.mkdir()
    (folder / "quire.toml").write_text(conf)
    run(QUIRE, "restore", backup, "-c", folder / "quire.toml")
    return Daemon(folder, conf)


def test_everything_comes_back_in_another_place(quired, tmp_path):
    logo = shutil.copy(CASES / "passport-300dpi.png", tmp_path / "lögo €.png")
    daemon = quired(f'[overlay.a]\ntext = "OLD {{trace}}"\nimage = "{logo}"\n{OFFICE}overlays = ["a"]')
    login = daemon.add_user("ada")
    code = read_pdf(daemon.output(daemon.print(PDF)["job-id"]))[0].text.split("OLD ")[1][:14]
    held = daemon.client().print(numbered_pdf(2), {"job-hold-until": "indefinite"}).id
    daemon.quire("backup", "--output", tmp_path / "backup")
    assert (tmp_path / "backup").stat().st_mode & 0o777 == 0o600
    uuid, certificate = daemon.client().printer()["printer-uuid"], (daemon.state / "tls.pem").read_text()
    daemon.stop()
    shutil.rmtree(daemon.folder)
    with restored(tmp_path / "backup", tmp_path / "new") as new:
        new.quire("release", held)
        assert new.wait(held)["job-state"] == COMPLETED and "OLD" in read_pdf(new.output(held))[1].text
        assert new.json("trace", code)["intact"] and Api(new, tls=True, login=login).get("pin").status == 200
        assert (new.client().printer()["printer-uuid"], (new.state / "tls.pem").read_text()) == (
            uuid,
            certificate,
        )
        assert new.print(PDF)["job-id"] == 3 and new.json("usage")["total"]["jobs"] == 3
        assert not any(
            path.stat().st_mode & 0o077
            for path in (new.state / "spool", new.state / "secret", new.state / "jobs.db")
        )


def test_a_backup_under_load_has_each_job_once(quired, tmp_path):
    daemon, accepted, known = quired(), [], []
    with ThreadPoolExecutor() as pool:
        sending = pool.submit(
            lambda: [accepted.append(daemon.client().print(PDF).id) or time.sleep(0.02) for _ in range(40)]
        )
        for number in range(4):
            wait_until(lambda: len(accepted) > 8 * number or sending.done())
            known.append(set(accepted))
            daemon.quire("backup", "--output", tmp_path / f"backup{number}")
        sending.result()
    for number, jobs in enumerate(known):
        with restored(tmp_path / f"backup{number}", tmp_path / f"new{number}") as new:
            wait_until(lambda: not new.json("jobs"))
            new.stop()
            records = new.json("audit")
            assert (
                len({each["job"] for each in records}) == len(records) == new.json("usage")["total"]["jobs"]
            )
            assert jobs <= {each["job"] for each in records if each["state"] == "completed"}


def test_a_live_folder_is_refused_and_a_stopped_one_is_kept(quired, tmp_path):
    daemon = quired()
    daemon.quire("backup", "--output", tmp_path / "backup")
    daemon.print(PDF)
    refused = daemon.quire("restore", tmp_path / "backup", check=False)
    assert refused.returncode and "quired is running" in refused.stderr
    daemon.stop()
    kept = daemon.json("restore", tmp_path / "backup")["replaced"]
    assert daemon.json("audit") == [] and "alice" in open(f"{kept}/audit.jsonl").read()


def test_a_backup_replaces_only_a_backup(quired, tmp_path):
    daemon = quired()
    for _ in range(2):
        daemon.quire("backup", "--output", tmp_path / "nightly.zip")
    before = daemon.conf.read_text()
    refused = daemon.quire("backup", "--output", daemon.conf, check=False)
    assert refused.returncode and "is not a backup" in refused.stderr and daemon.conf.read_text() == before


def rewritten(change):
    def damage(backup):
        with zipfile.ZipFile(backup) as old:
            members = change({name: old.read(name) for name in old.namelist()})
        with zipfile.ZipFile(backup, "w") as new:
            for name, data in members.items():
                new.writestr(name, data)

    return damage


def flip_a_byte(backup):
    rewritten(dict)(backup)
    backup.write_bytes(backup.read_bytes().replace(b"quire-secret", b"quire-secreT"))


@pytest.mark.parametrize(
    "damage, cause",
    [
        (lambda backup: backup.write_bytes(backup.read_bytes()[:-200]), "damaged"),
        (lambda backup: backup.write_bytes(PDF), "not a backup"),
        (flip_a_byte, "CRC"),
        (rewritten(lambda members: members | {"spool/../../outside": b""}), "no part of a state folder"),
        (rewritten(lambda members: members | {"quire-backup": b"quire-backup 2"}), "later version"),
        (rewritten(lambda members: dict(list(members.items())[:-1])), "damaged"),
        (rewritten(lambda members: members | {"jobs.db": b"x" * 999}), "jobs.db"),
    ],
)
def test_a_bad_backup_changes_nothing(quired, tmp_path, damage, cause):
    daemon = quired()
    daemon.print(PDF)
    daemon.stop()
    daemon.quire("backup", "--output", tmp_path / "backup")
    damage(tmp_path / "backup")
    before = sorted(daemon.folder.rglob("*"))
    refused = daemon.quire("restore", tmp_path / "backup", check=False)
    assert refused.returncode and cause in refused.stderr
    assert sorted(daemon.folder.rglob("*")) == before and len(daemon.json("audit")) == 1


def aged_log(quired):
    """A stopped daemon whose first two records have been removed, and its log as it was before that."""
    daemon = quired()
    for _ in range(2):
        daemon.wait(daemon.client().print(PDF, title="Old secret").id)
    log = daemon.state / "audit.jsonl"
    wait_until(lambda: log.read_text().count("\n") == 2)
    old = log.read_text()
    assert daemon.reload(OFFICE, 'keep_audit = "1s"')
    wait_until(lambda: log.read_text() == "" and not daemon.json("jobs", "--all"))
    assert daemon.json("audit", "--verify").items() >= {"intact": True, "records": 2, "removed": 2}.items()
    wait_until(lambda: not any(b"Old secret" in path.read_bytes() for path in daemon.state.glob("jobs.db*")))
    assert daemon.reload(OFFICE, 'keep_audit = "1d"')
    for _ in range(2):
        daemon.print(PDF)
    daemon.stop()
    return daemon, log, old


def test_old_records_go_and_the_chain_still_shows_tampering(quired):
    daemon, log, _ = aged_log(quired)
    assert [each["record"] for each in daemon.json("audit")] == [3, 4] and daemon.json("usage")["total"][
        "jobs"
    ] == 4
    assert not any(b"Old secret" in path.read_bytes() for path in daemon.state.rglob("*") if path.is_file())
    log.write_text(log.read_text().split("\n", 1)[1])
    assert "Record 3 is missing" in daemon.quire("audit", "--verify", check=False).stderr


def test_a_crash_in_the_middle_of_a_removal_loses_nothing(quired):
    daemon, log, old = aged_log(quired)
    log.write_text(old + log.read_text())
    with closing(sqlite3.connect(daemon.state / "jobs.db")) as store, store:
        head = f"4 {log.stat().st_size} {json.loads(log.read_text().splitlines()[-1])['hash']}"
        store.execute("UPDATE notes SET value = ? WHERE name = 'audit'", [head])
    assert len(daemon.json("audit")) == 4
    daemon.start()
    daemon.print(PDF)
    daemon.stop()
    assert [each["record"] for each in daemon.json("audit")] == [3, 4, 5]
