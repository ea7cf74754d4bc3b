"""Version 1 of each stored format opens whole. cases/state-1 is as Quire wrote it: never edit it."""

import re
import shutil
import sqlite3
import time
from contextlib import closing

from support.daemon import Daemon
from support.ipp import COMPLETED, Client
from support.pdf import read_pdf
from support.programs import CASES, QUIRE, ROOT, run


def restore(state):
    shutil.copytree(CASES / "state-1", state)
    for dump in state.glob("*.sql"):
        # The held job would have expired by now.
        script = re.sub(r'"touched":\d+', f'"touched":{int(time.time())}', dump.read_text())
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


def test_a_cost_table(tmp_path):
    table, letters = shutil.copy(CASES / "state-1/costs.json", tmp_path), ROOT / "conf/sample/letters"
    inputs = letters / "letter.toml", letters / "members.csv"
    run(QUIRE, "merge", *inputs, "--cost-table", table, "--output", tmp_path / "out.pdf")
    assert "[10989624889001596527,9000]" in (tmp_path / "costs.json").read_text()
