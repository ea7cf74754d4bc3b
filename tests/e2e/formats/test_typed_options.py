"""The options that people type: page-set, sizes by their PPD names, passwords, and copies of raster."""

import pytest

from support.daemon import quired  # noqa: F401
from support.documents import numbered_pdf, numbered_raster
from support.ipp import COMPLETED
from support.pdf import read_pdf
from support.programs import run
from support.raster import ink, read_badges
from support.render import both_lanes, render  # noqa: F401

PASSWORD = "Open 'Sésame'"


@both_lanes
def test_odd_and_even_pages(render, lane):
    odd = render.marked(numbered_pdf(5), "", "page-set=odd", lane=lane).sides()
    even = render.marked(numbered_pdf(5), "", "page-set=even", lane=lane).sides()
    assert [read_badges(side)[0] for side in odd + even] == [1, 3, 5, 2, 4, None] and not ink(even[-1]).any()


def test_page_set_counts_sides(render):
    assert [page.cells() for page in render(numbered_pdf(8), "", "page-set=even", "number-up=2").pages] == [
        (3, 4),
        (7, 8),
    ]
    assert len(render(numbered_pdf(5), "", "page-set=even", "sides=two-sided-long-edge").pages) == 2
    assert "booklet" in render.refusal(numbered_pdf(4), 'imposition = "saddle-stitch"', "page-set=odd")


@pytest.mark.parametrize(
    "name, media",
    {
        "DL": "iso_dl_110x220mm",
        "EnvDL": "iso_dl_110x220mm",
        "envc5": "iso_c5_162x229mm",
        "COM10": "na_number-10_4.125x9.5in",
        "Monarch": "na_monarch_3.875x7.5in",
        "ISOB5": "iso_b5_176x250mm",
        "A4.FullBleed": "iso_a4_210x297mm",
    }.items(),
)
def test_sizes_by_their_ppd_names(render, name, media):
    assert render(numbered_pdf(1), "", f"media={name}").summary["media"] == media


def locked(tmp_path, *strength):
    (tmp_path / "plain.pdf").write_bytes(numbered_pdf(1))
    command = [
        "qpdf",
        "--allow-weak-crypto",
        "--encrypt",
        PASSWORD,
        "owner",
        *strength,
        "--",
        tmp_path / "plain.pdf",
        "-",
    ]
    return run(*command, text=False).stdout


@both_lanes
@pytest.mark.parametrize("strength", ["128", "256"])
def test_a_password_opens_a_document(render, tmp_path, lane, strength):
    document = locked(tmp_path, strength)
    assert read_badges(render(document, "", f"document-password={PASSWORD}", lane=lane).sides()[0]) == (1,)
    message = render.refusal(document, "", "document-password=mistaken", lane=lane)
    assert "does not open" in message and "mistaken" not in message


def test_only_the_owners_password_lifts_a_ban_on_printing(render, tmp_path):
    document = locked(tmp_path, "256", "--print=none")
    assert "forbid" in render.refusal(document, "", f"document-password={PASSWORD}")
    assert render(document, "", "document-password=owner").pages[0].text == "PAGE-1"


@pytest.mark.parametrize("operation", ["Print-Job", "Send-Document"])
def test_a_password_lasts_as_long_as_its_job(quired, tmp_path, operation):
    daemon = quired('[queue.q]\ndevice = "dir:out"\ndebug = true')
    daemon.quire("pause", "q")
    given = {"document-password": PASSWORD}
    if operation == "Send-Document":
        given |= {"job-id": daemon.client().call("Create-Job").id, "last-document": True}
    job = daemon.client().call(operation, given, document=locked(tmp_path, "256")).id
    daemon.stop()
    daemon.start()
    daemon.quire("resume", "q")
    ended = daemon.wait(job)
    assert ended["job-state"] == COMPLETED and read_pdf(daemon.output(job))[0].text == "PAGE-1"
    kept = b"".join(file.read_bytes() for file in daemon.state.rglob("*") if file.is_file())
    assert not list((daemon.state / "document-passwords").iterdir())
    assert PASSWORD.encode() not in kept + daemon.log.encode() + str(ended).encode()


def test_raster_has_its_own_copies(quired):
    client = quired().client()
    raster = {"document-format": "image/pwg-raster"}
    assert client.call("Get-Printer-Attributes", raster).printer["copies-supported"] == (1, 1)
    assert client.printer()["copies-supported"] == (1, 999)
    assert client.call("Print-Job", raster, {"copies": 2}, numbered_raster(1)).unsupported == {"copies": 2}
