"""What the API answers: previews, reports, metrics and errors."""

import re

import numpy as np
import pytest

from support.api import Api
from support.daemon import OFFICE, quired  # noqa: F401
from support.documents import numbered_pdf
from support.pdf import read_pdf, read_qr_codes
from support.printers import IppPrinter, in_private_net, unused_port, wait_until
from support.raster import read_badges, read_raster

PDF = numbered_pdf(1)
ENDLESS = b"%!PS\n{} loop"


def administrator(quired, conf=OFFICE):
    daemon = quired(conf, 'admins = ["ada"]')
    return daemon, Api(daemon).sign_in(*daemon.add_user("ada"))


@pytest.mark.parametrize(
    "attributes",
    [
        {"sides": "two-sided-long-edge", "quire_binding": "right", "quire_signature_sheets": 1},
        {"quire_binding": "top", "page_delivery": "reverse-order-face-up", "separator_sheets": "both-sheets"},
    ],
)
def test_a_folded_preview_reads_in_order(quired, attributes):
    guest = Api(quired(OFFICE + 'imposition = "saddle-stitch"\nstart_banner = "standard"')).sign_in("guest")
    preview = guest.preview(numbered_pdf(7), copies=3, **attributes)
    assert [part["name"] for part in preview["parts"]] == ["opening", "body"]
    sides = read_raster(guest.raster(preview))
    grid = (1, 2) if preview["binding"] == "top" else (2, 1)

    def number(leaf):
        pixels = sides[2 * leaf["sheet"] + leaf["back"]].pixels
        upright = np.rot90(pixels, -preview["parts"][1]["turns"][leaf["back"]])
        # With the binding at the top, a portrait page lies on its side.
        halves = np.array_split(upright, 2, axis=0 if grid == (1, 2) else 1)
        half = halves[leaf["half"]]
        return read_badges(np.rot90(half, 1) if grid == (1, 2) else half)[0]

    assert [number(leaf) for leaf in preview["folded"]] == [1, 2, 3, 4, 5, 6, 7, None]


def test_a_preview_has_a_specimen_code_and_leaves_no_job_or_document(quired, tmp_path):
    daemon, ada = administrator(quired, '[overlay.code]\nqr = "{trace}"\n' + OFFICE + 'overlays = ["code"]')
    for preview in ada.preview(PDF), ada.preview(b"", "queues/office/sample"):
        (side,) = read_raster(ada.raster(preview))
        assert read_qr_codes(side.pixels.repeat(2, 0).repeat(2, 1), tmp_path) == ["SPEC-IMEN-ONLY"]
    assert ada.get("jobs").ok["total"] == ada.get("audit").ok["total"] == 0
    assert list(daemon.state.glob("scratch/*/document")) == []


def test_a_long_preview_is_cut_short(quired):
    guest = Api(quired()).sign_in("guest")
    preview = guest.preview(b"line\f" * 20000, media="a6", print_color_mode="monochrome")
    assert (preview["state"], preview["whole"]) == ("ready", False)
    assert 400 <= preview["parts"][0]["sheets"] < 20000


def test_previews_are_bounded_and_hold_up_neither_jobs_nor_a_stop(quired):
    daemon = quired()
    guests = [Api(daemon).sign_in("guest") for _ in range(5)]
    made = [guest.post("previews", ENDLESS).ok for guest in guests[:4] for _ in range(3)]
    assert [each["state"] for each in made] == ["rendering"] * 2 + ["waiting"] * 10
    assert guests[4].post("previews", PDF).status == 429
    assert guests[3].post("previews", PDF).status == 202
    assert guests[3].get(f"previews/{made[9]['id']}").status == 404
    guests[0].post("session/end")
    wait_until(lambda: guests[1].get(f"previews/{made[3]['id']}").ok["state"] == "rendering")
    assert daemon.print(PDF)["job-impressions-completed"] == 1
    # However late a further signal comes, the stop is a clean one.
    wait_until(lambda: daemon.process.terminate() or daemon.process.poll() is not None)
    assert daemon.process.returncode == 0
    assert list((daemon.state / "scratch").iterdir()) == []


def test_an_upload_takes_job_attributes(quired):
    daemon = quired()
    job = Api(daemon).sign_in("Zoë").post("jobs", numbered_pdf(3), page_ranges="2-", output_bin="attic").ok
    assert job["user"] == "Zoë" and "output-bin=attic" in job["warnings"][0]
    daemon.wait(job["id"])
    assert [page.cells(1) for page in read_pdf(daemon.output(job["id"]))] == [(2,), (3,)]


def test_a_refusal_says_why(quired):
    daemon, ada = administrator(quired, '[limits]\ndocument_size = "1MiB"\n' + OFFICE)
    for path in "jobs", "previews":
        for answer, status, words in [
            (ada.post(path, b""), 400, "empty"),
            (ada.post(path, PDF, queue="ofice"), 404, 'Did you mean "office"'),
            (ada.post(path, PDF * 2000), 413, "limit"),
            (ada.post(path, PDF * 500, number_up=3), 400, "number-up=3"),
            (ada.post(path, PDF, copys=2), 400, 'Did you mean "copies"'),
            (ada.post(path, iter([PDF * 2000])), 413, "limit"),
        ]:
            assert (answer.status, words in answer.json["error"]) == (status, True), answer.body
    assert list((daemon.state / "scratch").iterdir()) == []
    assert ada.preview(b"\0\1\2\3")["state"] == "failed"
    for answer in (
        ada.post("session", b"[1"),
        ada.post("session", {"name": 7}),
        ada.get("jobs", limit=-1),
        ada.get("jobs", which="some"),
        ada.get("audit", since="May"),
        ada.get("audit", usr="bob"),
        ada.get("trace/short"),
    ):
        assert answer.status == 400 and answer.json["error"]
    assert ada.get("jobs/99999999999").status == ada.get("nothing").status == 404


def test_audit_usage_and_metrics_agree_with_what_printed(quired):
    daemon, ada = administrator(quired, OFFICE + '[queue.hall]\ndevice = "dir:out"')
    daemon.print(numbered_pdf(3), job={"sides": "two-sided-long-edge"})
    daemon.print(PDF, "hall", user="=bob")
    daemon.print(b"%PDF-1.4 broken", "hall")
    assert [record["job"] for record in ada.get("audit", limit=2).ok["records"]] == [3, 2]
    assert [record["job"] for record in ada.get("audit", before=3, user="al*").ok["records"]] == [1]
    assert ada.get("audit.csv").body == daemon.quire("audit", "--csv", text=False).stdout
    usage = ada.get("usage").ok
    totals = [
        (row["name"], row["jobs"], row["pages"], row["sheets"]) for row in usage["users"] + usage["queues"]
    ]
    assert totals == [("=bob", 1, 1, 1), ("alice", 2, 3, 2), ("hall", 2, 1, 1), ("office", 1, 3, 2)]

    lines = Api(daemon).get("/metrics").body.decode().splitlines()
    assert all(
        re.fullmatch(r'# (HELP|TYPE) .+|quire_\w+(\{(\w+="[^"]*",?)+\})? [\d.]+', line) for line in lines
    )
    assert 'quire_jobs_finished_total{queue="hall",state="aborted"} 1' in lines
    assert 'quire_sheets_total{queue="office"} 2' in lines

    log = daemon.state / "audit.jsonl"
    log.write_text(log.read_text().replace('"pages":3', '"pages":"3"'))
    assert "Record 1" in ada.get("audit").ok["fault"] and ada.get("usage").status == 200


def test_health_follows_the_spool(quired):
    daemon = quired("[limits]\njobs = 1\n" + OFFICE)
    assert Api(daemon).get("/health").ok == {"status": "ok"}
    daemon.client().print(PDF, {"job-hold-until": "indefinite"})
    assert Api(daemon).get("/health").status == 503


def test_the_policy_has_no_credentials(quired):
    rule = '[[queue.laser.break]]\nat = "page-start"\npages = "2-"\ninsert = "blank"'
    _, ada = administrator(
        quired, f'[queue.laser]\ndevice = "ipp://me:hush@127.0.0.1:{unused_port()}/p"\n{rule}'
    )
    (queue,) = ada.get("policy").ok["queues"]
    assert queue["breaks"] == [
        {"at": "page-start", "when": "before", "insert": "blank", "only": {"pages": ["2-"]}}
    ]
    assert all(b"hush" not in ada.get(path).body for path in ("policy", "queues", "/", "/metrics"))


@in_private_net
def test_a_printers_supplies_are_told(quired, tmp_path):
    with IppPrinter(tmp_path / "printer") as printer:
        visitor = Api(quired(f'[queue.laser]\ndevice = "{printer.uri}"'))
        supplies = wait_until(lambda: visitor.get("queues/laser").ok["supplies"])
        name, level = supplies[-1]["name"], supplies[-1]["level"]
        line = f'quire_supply_level_ratio{{queue="laser",supply="{name}"}} {level / 100}'
        assert line in visitor.get("/metrics").body.decode()
