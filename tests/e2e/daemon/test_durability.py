"""No acknowledged job is lost. QUIRE_KILLS sets how often the daemon is killed: 200 for the full run."""

import http.client
import itertools
import os
import random
import re
import threading
import time
from collections import Counter
from pathlib import Path

from support.daemon import OFFICE, quired  # noqa: F401
from support.documents import numbered_pdf, numbered_postscript
from support.ipp import COMPLETED, HELD
from support.pdf import read_pdf
from support.printers import SocketPrinter, in_private_net, wait_until
from support.programs import run
from support.stand_ins import living_processes

PDF = numbered_pdf(1)
HOLD = {"job-hold-until": "indefinite"}


def submit_until_killed(client, numbers, acknowledged):
    """By both ways of submitting, with at most a few jobs waiting."""
    try:
        for number in numbers:
            document = (numbered_postscript if number % 7 == 0 else numbered_pdf)(1, word=f"JOB{number}")
            if number % 2:
                reply = client.print(document)
            else:
                job = client.call("Create-Job").id
                reply = client.call(
                    "Send-Document", {"job-id": job, "last-document": True}, document=document
                )
            acknowledged.append((reply.id, number))
            wait_until(
                lambda: sum(job["job-state-reasons"] == "job-queued" for job in client.jobs("pending")) < 3
            )
    except (OSError, http.client.HTTPException):
        pass


def children_of(state):
    """Those that a daemon with this state folder has started, even if they have a new parent."""
    found = set()
    for pid in living_processes():
        try:
            found |= {pid} if bytes(state) in Path(f"/proc/{pid}/environ").read_bytes() else set()
        except OSError:
            pass
    return found


def test_killed_at_seeded_points(quired, tmp_path):
    chance, numbers, acknowledged = random.Random(6), itertools.count(1), []
    children_seen = 0
    (tmp_path / "tmp").mkdir()
    with SocketPrinter() as printer:
        conf = f'{OFFICE}[queue.laser]\ndevice = "{printer.uri}"\n[limits]\nopen_time = 2'
        daemon = quired(conf, "history = 100000", env={"TMPDIR": str(tmp_path / "tmp")})

        def audit_size():
            return (daemon.state / "audit.jsonl").stat().st_size

        for _ in range(int(os.environ.get("QUIRE_KILLS", 15))):
            clients = [daemon.client(queue) for queue in ("office", "laser", "laser")]
            threads = [
                threading.Thread(target=submit_until_killed, args=(c, numbers, acknowledged)) for c in clients
            ]
            for thread in threads:
                thread.start()
            # Each point is a moment after an event, so that a slow machine reaches the later stages too.
            events = [acknowledged.__len__, lambda: printer.connections, printer.jobs.__len__, audit_size]
            count = chance.choice(events)
            before = count()
            wait_until(lambda: count() != before, "the next event")
            time.sleep(chance.uniform(0, 0.3) ** 3)
            children_seen = children_seen or len(children_of(daemon.state))
            daemon.kill()
            for thread in threads:
                thread.join()
            wait_until(lambda: not children_of(daemon.state), "no child")
            daemon.start()
        wait_until(lambda: not daemon.json("jobs"), "the last job", 600)
        daemon.stop()

    assert children_seen, "the search for children finds none even while there are some"
    records = {record["job"]: record for record in daemon.json("audit")}
    assert sorted(records) == list(range(1, len(daemon.json("audit")) + 1)), "each job has one record"
    assert len({job for job, _ in acknowledged}) == len(acknowledged) > 0
    outputs = [file.read_bytes() for file in (daemon.folder / "out").iterdir()] + printer.jobs
    printed = Counter(read_pdf(data)[0].text for data in outputs if b"%%EOF" in data)
    for job, number in acknowledged:
        assert records[job]["state"] == "completed", records[job]
        assert 1 <= printed[f"JOB{number}-1"] <= 1 + records[job]["repeats"], records[job]
    assert all(re.fullmatch(r"\d+-.*\.pdf", name) for name in os.listdir(daemon.folder / "out"))
    assert [
        *(daemon.state / "spool").iterdir(),
        *(daemon.state / "scratch").iterdir(),
        *tmp_path.glob("tmp/*"),
    ] == []
    twice = sum(count > 1 for count in printed.values())
    print(f"{len(acknowledged)} acknowledged, {len(records)} recorded, {twice} printed more than once")


def test_an_upload_cut_off_by_a_crash_never_prints(quired):
    daemon = quired()
    upload = daemon.client().upload()
    upload.send(PDF)
    wait_until(lambda: os.listdir(daemon.state / "spool"))
    daemon.kill()
    upload.close()
    daemon.start()
    assert daemon.wait(1)["job-state-reasons"] == "submission-interrupted" and not os.listdir(
        daemon.state / "spool"
    )


@in_private_net
def test_a_full_disk_refuses_new_jobs_and_harms_no_old_one(quired, tmp_path):
    disk = tmp_path / "quired/state"
    disk.mkdir(parents=True)
    run("mount", "-t", "tmpfs", "-o", "size=24m", "none", disk)
    daemon = quired()
    client = daemon.client()
    first, second = (client.print(PDF, HOLD).id for _ in range(2))
    upload = client.upload()
    upload.send(PDF + bytes(30 << 20))
    for reply in upload.finish(), client.print(PDF + bytes(30 << 20)):
        assert reply.status == "temporary-error" and "disk is full" in reply.message
    client.act("Release-Job", first)
    assert daemon.wait(first)["job-state"] == COMPLETED

    # Another program takes the last byte.
    run("dd", "if=/dev/zero", f"of={disk}/other", check=False)
    assert "disk is full" in client.print(PDF).message
    assert not client.printer()["printer-is-accepting-jobs"] and client.job(second)["job-state"] == HELD
    (disk / "other").unlink()
    client.act("Release-Job", second)
    assert daemon.wait(second)["job-state"] == daemon.print(PDF)["job-state"] == COMPLETED
    assert len(daemon.json("audit")) == len(client.jobs())
    daemon.stop()
    run("umount", disk)


def test_history_is_bounded_ids_go_on_and_documents_are_kept_as_set(quired):
    daemon = quired(server='history = 2\nkeep_documents = "1h"')
    for _ in range(4):
        daemon.print(PDF)
    assert [job["job-id"] for job in daemon.client().jobs()] == [4, 3]
    daemon.kill()
    daemon.start()
    assert sorted(os.listdir(daemon.state / "spool")) == ["3-1", "4-1"]
    assert daemon.reload(OFFICE, 'history = 2\nkeep_documents = "2s"') and daemon.print(PDF)["job-id"] == 5
    wait_until(lambda: not os.listdir(daemon.state / "spool"))
    assert len(daemon.json("audit")) == 5
