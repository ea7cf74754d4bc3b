"""Version 1 of each stored format opens whole.

The folders cases/state-1* are as Quire wrote them: never edit them.
"""

import re
import shutil
import sqlite3
import time
from contextlib import closing

import pytest
from PIL import Image

from support.api import Api
from support.daemon import Daemon
from support.ipp import COMPLETED, Client
from support.pdf import read_pdf
from support.printers import SocketPrinter
from support.programs import CASES, QUIRE, ROOT, run


def restore(state, case="state-1", places=None):
    """`places` puts this test's own addresses and folders where the case has others."""
    shutil.copytree(CASES / case, state)
    for dump in state.glob("*.sql"):
        # The held job would have expired by now.
        script = re.sub(r'"touched":\d+', f'"touched":{int(time.time())}', dump.read_text())
        for old, new in (places or {}).items():
            script = script.replace(old, str(new))
        with closing(sqlite3.connect(dump.with_suffix(".db"))) as database:
            database.executescript(script)


def test_a_state_folder(tmp_path):
    restore(tmp_path / "state")
    with Daemon(tmp_path, server='admins = ["@staff"]') as daemon:
        assert daemon.client().printer()["printer-uuid"] == "urn:uuid:a4ed0f96-fa10-4c82-89c0-a1e8dfaa520d"
        assert daemon.json("trace", "2362-TJXM-6JY2")["user"] == "alice"
        keeper = daemon.client(tls=True, login=("keeper", "secret of keeper"))
        assert keeper.act("Release-Job", 2).status == "ok" and daemon.wait(2)["job-state"] == COMPLETED
        # Two booklets and an end banner, by a policy that only its ticket still has.
        sides = read_pdf(daemon.output(2))
        assert [side.text.count("OLD alice") for side in sides] == [2, 2, 2, 2, 0, 0]
        phone = Client(daemon.port, "/ipp/personal/a0734c55d827b8f3f20bc18a1000ac2f/office", tls=True)
        assert daemon.wait(phone.print(b"Text").id)["job-originating-user-name"] == "keeper"
        assert [record["job"] for record in daemon.json("audit")] == [1, 2, 3]
        daemon.kill()
        daemon.start()
        assert daemon.json("usage")["total"]["jobs"] == 3


@pytest.mark.parametrize("moved", [False, True], ids=["in-place", "moved-after-the-upgrade"])
def test_waiting_held_locked_and_partly_sent_jobs_all_print(tmp_path, moved):
    folder = tmp_path / "server"
    with SocketPrinter(on=False) as stapler, SocketPrinter(on=False) as stalled:
        places = {
            "127.0.0.1:33563": f"127.0.0.1:{stapler.port}",
            "127.0.0.1:40143": f"127.0.0.1:{stalled.port}",
        }
        restore(folder / "state", "state-1-unfinished", places | {"/srv/quire": folder})
        Image.new("RGB", (8, 8), "red").save(folder / "logo.png")
        conf = f"""
            [queue.office]
            device = "dir:out"
            [queue.board]
            device = "dir:out"
            verify_by = ["release"]
            allow_users = ["ada"]
            [queue.stapler]
            device = "{stapler.uri}"
        """
        Daemon(folder, conf).kill()
        (folder / "logo.png").unlink()
        with Daemon(folder.rename(tmp_path / "moved") if moved else folder, conf) as daemon:
            stapler.switch_on()
            stalled.switch_on()
            assert daemon.json("status", "office")[0]["paused"]
            daemon.quire("resume", "office")
            assert daemon.client().act("Release-Job", 2).status == "ok"
            assert Api(daemon, tls=True, login=daemon.add_user("bob")).post("jobs/3/release").status == 403
            assert Api(daemon, tls=True, login=daemon.add_user("ada")).post("jobs/3/release").ok["verified"]
            assert daemon.client().act("Release-Job", 4, {"job-password": b"1234"}).status == "ok"
            assert [daemon.wait(job)["job-state"] for job in range(1, 7)] == [COMPLETED] * 6
            outputs = [daemon.output(job) for job in range(1, 5)] + [stapler.jobs[0], stalled.jobs[0]]
            repeats = {record["job"]: record["repeats"] for record in daemon.json("audit")}
    words = [re.findall(r"[A-Z]+-\d|OLD", " ".join(side.text for side in read_pdf(each))) for each in outputs]
    assert [[word for word in each if word != "OLD"] for each in words] == [
        ["WAITING-1", "WAITING-2"] * 2,
        ["HELD-2"],
        *([f"{word}-1", f"{word}-2"] for word in ("LOCKED", "PASSWORD", "PARTS", "SENDING")),
    ]
    assert all(2 * each.count("OLD") == len(each) for each in words)
    assert len(stapler.jobs) == 2, "the start banner had been sent, and the end banner had not"
    assert repeats[6] == 1


def test_a_cost_table(tmp_path):
    table, letters = shutil.copy(CASES / "state-1/costs.json", tmp_path), ROOT / "conf/sample/letters"
    inputs = letters / "letter.toml", letters / "members.csv"
    run(QUIRE, "merge", *inputs, "--cost-table", table, "--output", tmp_path / "out.pdf")
    assert "[10989624889001596527,9000]" in (tmp_path / "costs.json").read_text()
