"""A job's way from a client to a printer."""

import gzip
import os
import shutil
import signal
import subprocess
import zlib
from itertools import takewhile

import pytest

from support.daemon import OFFICE, quired  # noqa: F401
from support.documents import numbered_pdf, numbered_postscript, numbered_raster, postscript_page
from support.ipp import ABORTED, CANCELED, COMPLETED, PENDING, PROCESSING
from support.pdf import read_pdf
from support.printers import SocketPrinter, socket_printer, unused_port, wait_until  # noqa: F401
from support.programs import BUILD, QUIRED, ROOT, run
from support.raster import read_badges, read_raster

BOOKLET = """
[overlay.footer]
text = "BY-{{user}} {{date}}"
[queue.booklet]
device = "{}"
overlays = ["footer"]
start_banner = "standard"
end_banner = "standard"
imposition = "saddle-stitch"
"""
RASTER = '[queue.raster]\ndevice = "{}"\nformat = "pwg-raster"\nresolution = 100\n'
PS_START = b"%!PS-Adobe-3.0\n" + postscript_page(1) + b"%" + b" " * 70000 + b"\n"


@pytest.mark.parametrize("make, name", [(numbered_pdf, "ten.pdf"), (numbered_postscript, "ten.ps")])
def test_banner_marked_booklet_banner(quired, socket_printer, tmp_path, make, name):
    (tmp_path / name).write_bytes(make(10))
    job = quired(BOOKLET.format(socket_printer.uri)).ipptool_print(tmp_path / name)
    assert (job["job-state"], job["job-pages"], job["job-media-sheets-completed"]) == (COMPLETED, 10, 5)
    start, start_back, *sides, end, end_back = read_pdf(socket_printer.wait_for_jobs()[0])
    assert start.find("alice") and end.find("alice") and not start_back.words and not end_back.words
    assert [side.cells() for side in sides] == [(None, 1), (2, None), (10, 3), (4, 9), (8, 5), (6, 7)]
    assert [len(side.find("BY-alice")) for side in sides] == [1, 1, 2, 2, 2, 2]


def test_queues_that_share_a_device_take_turns_in_order(quired):
    with SocketPrinter(on=False) as printer:
        daemon = quired("".join(f'[queue.{name}]\ndevice = "{printer.uri}"\n' for name in "ab"))
        ids = [daemon.client("ab"[n % 3 % 2]).print(numbered_pdf(1, word=f"JOB{n}")).id for n in range(6)]
        wait_until(
            lambda: "connecting-to-device" in daemon.client("b").printer().all("printer-state-reasons")
        )
        assert daemon.client().job(ids[1])["job-state"] == PENDING
        printer.switch_on()
        assert [read_pdf(job)[0].text for job in printer.wait_for_jobs(6)] == [f"JOB{n}-1" for n in range(6)]


@pytest.mark.parametrize(
    "document, reason",
    [
        (b"%PDF-1.7\nnothing of use", "document-format-error"),
        (b"\0\1\2\3" * 100, "unsupported-document-format"),
        (b"", "document-format-error"),
    ],
    ids=["broken", "unknown", "empty"],
)
def test_a_bad_document_fails_only_its_own_job(quired, document, reason):
    daemon = quired()
    job = daemon.print(document)
    assert (job["job-state"], job["job-state-reasons"]) == (ABORTED, reason)
    assert job["job-state-message"].endswith(".")
    assert daemon.print(numbered_pdf(1))["job-state"] == COMPLETED
    assert os.listdir(daemon.folder / "out") == ["2-Test.pdf"] and not os.listdir(daemon.state / "spool")


def test_the_content_decides_the_format(quired):
    daemon = quired()
    for label in "application/octet-stream", "image/jpeg", "application/x-unheard-of":
        reply = daemon.client().call("Print-Job", {"document-format": label}, document=numbered_pdf(1))
        assert daemon.wait(reply.id)["document-format-detected"] == "application/pdf"


def test_a_queue_with_a_template_offers_csv(quired, tmp_path):
    (tmp_path / "letter.toml").write_text('[[frame]]\ntext = "{name}"\nbox = [9, 9, 99, 9]')
    client = quired(OFFICE + 'template = "../letter.toml"').client()
    assert client.printer()["document-format-preferred"] == "text/csv"
    assert client.call("Validate-Job", {"document-format": "text/csv; charset=utf-8"}).status == "ok"


def test_compressed_documents(quired):
    daemon, document = quired(), numbered_pdf(2) + b"\n" * 2_000_000
    members = gzip.compress(document[:100]) + gzip.compress(document[100:])
    for kind, packed in [
        ("gzip", gzip.compress(document)),
        ("gzip", members),
        ("deflate", zlib.compress(document)[2:-4]),
        ("deflate", zlib.compress(document)),
    ]:
        job = daemon.wait(daemon.client().call("Print-Job", {"compression": kind}, document=packed).id)
        assert (job["job-pages"], job["job-k-octets"]) == (2, -(-len(document) // 1024))
    for packed in members[:-20], document:
        assert (
            daemon.client().call("Print-Job", {"compression": "gzip"}, None, packed).status
            == "compression-error"
        )
    whole = gzip.compress(daemon.client().message("Print-Job") + document)
    assert daemon.wait(daemon.client(headers={"Content-Encoding": "gzip"}).post(whole).id)["job-pages"] == 2


@pytest.mark.parametrize("ending", ["last-document", "Close-Job", "time"])
def test_a_job_of_several_documents(quired, ending):
    daemon = quired(OFFICE + "[limits]\nopen_time = " + ("3" if ending == "time" else "300"))
    client = daemon.client()
    job = client.call("Create-Job").id
    for document in numbered_pdf(2, word="ONE"), numbered_postscript(1, word="TWO"):
        reply = client.call("Send-Document", {"job-id": job, "last-document": False}, document=document)
        assert reply.job["job-state-reasons"] == "job-incoming"
    if ending != "time":
        operation = "Close-Job" if ending == "Close-Job" else "Send-Document"
        assert client.act(operation, job, {"last-document": True}).status == "ok"
    assert daemon.wait(job)["number-of-documents"] == 2
    assert [page.text for page in read_pdf(daemon.output(job))] == ["ONE-1", "ONE-2", "TWO-1"]
    assert client.act("Send-Document", job, {"last-document": True}).status == "not-possible"


@pytest.mark.parametrize("kind", ["postscript", "raster"])
def test_the_first_page_prints_before_the_upload_ends(quired, socket_printer, kind):
    daemon = quired(RASTER.format(socket_printer.uri))
    first, rest = PS_START, postscript_page(2)
    if kind == "raster":
        first = numbered_raster(1)
        rest = numbered_raster(2)[len(first) :]
    upload = daemon.client().upload()
    upload.send(first)
    wait_until(lambda: read_raster(bytes(socket_printer.arriving), partial=True), "the first page")
    assert daemon.client().job(1).all("job-state-reasons") == ["job-printing", "job-incoming"]
    upload.send(rest)
    assert daemon.wait(upload.finish().id)["job-state"] == COMPLETED
    assert [read_badges(page.pixels) for page in read_raster(socket_printer.wait_for_jobs()[0])] == [
        (1,),
        (2,),
    ]


def test_a_policy_that_needs_the_total_waits_and_lets_others_pass(quired, socket_printer):
    daemon = quired(RASTER.format(socket_printer.uri) + 'overlays = ["n"]\n[overlay.n]\ntext = "of {pages}"')
    upload = daemon.client().upload()
    upload.send(PS_START)
    wait_until(daemon.client().jobs)
    assert daemon.print(numbered_pdf(1))["job-state"] == COMPLETED
    assert daemon.client().job(1)["job-state"] == PENDING
    assert daemon.wait(upload.finish().id)["job-state"] == COMPLETED


@pytest.mark.parametrize("how", ["broken", "stalled", "silent with a job waiting", "cancelled"])
def test_an_upload_that_never_ends_frees_the_printer(quired, socket_printer, how):
    daemon = quired(
        RASTER.format(socket_printer.uri) + f"[limits]\nstall_time = {4 if how == 'stalled' else 600}"
    )
    upload = daemon.client().upload()
    upload.send(PS_START)
    wait_until(daemon.client().jobs)
    daemon.wait(1, PROCESSING)
    waiting = daemon.client().print(numbered_pdf(1)).id
    if how == "broken":
        upload.close()
    if how == "cancelled":
        assert daemon.client().act("Cancel-Job", 1).status == "ok"
        assert upload.finish().status == "job-canceled"
    job = daemon.wait(1)
    expected = (
        (CANCELED, "job-canceled-by-user") if how == "cancelled" else (ABORTED, "submission-interrupted")
    )
    assert (job["job-state"], job["job-state-reasons"]) == expected
    assert daemon.wait(waiting)["job-state"] == COMPLETED
    upload.close()


def test_the_sample_run(tmp_path):
    sample = shutil.copytree(
        ROOT / "conf/sample", tmp_path / "sample", ignore=shutil.ignore_patterns("state", "out")
    )
    conf = sample / "quire.toml"
    conf.write_text(conf.read_text().replace("8631", str(unused_port())))
    environment = os.environ | {"QUIRE_BUILD": str(BUILD)}
    with subprocess.Popen(sample / "run", stdout=subprocess.PIPE, text=True, env=environment) as script:
        try:
            said = "".join(takewhile(lambda line: "Ctrl-C" not in line, script.stdout))
            second = run(sample / "run", check=False, env=environment)
        finally:
            script.send_signal(signal.SIGTERM)
    results = sorted((sample / "out").iterdir())
    assert [len(read_pdf(file)) for file in results] == [12, 10] and all(
        str(file) in said for file in results
    )
    assert second.returncode == 1 and "another program has that port" in second.stderr
    assert script.returncode == 0 and not (sample / "state/control.sock").exists()


def test_check_names_the_mistake_and_changes_nothing(tmp_path):
    conf = tmp_path / "quire.toml"
    conf.write_text(OFFICE)
    assert "is valid" in run(QUIRED, "-c", conf, "--check").stdout and os.listdir(tmp_path) == [conf.name]
    for line, sentence in [
        ('listen = ["8631"]', "is not an address and port"),
        ('allow_networks = ["10.0.0.0/33"]', "is not a network"),
        ('admin = ["ada"]', 'Did you mean "admins"'),
        ('tls_key = "quire.toml"', "Give both"),
    ]:
        conf.write_text(f"[server]\n{line}\n{OFFICE}")
        done = run(QUIRED, "-c", conf, "--check", check=False)
        assert done.returncode == 1 and f"{conf}:2:" in done.stderr and sentence in done.stderr
