"""What a printer's answer makes of the pages, and of the offer to clients."""

import json

import numpy as np
import pytest

from support.daemon import quired  # noqa: F401
from support.documents import numbered_pdf, numbered_raster
from support.ipp import COMPLETED, NAME
from support.pdf import pdf_from_postscript, read_pdf, render_pdf
from support.printers import wait_until
from support.programs import QUIRE, QUIRED, run
from support.raster import bounds, ink, read_badges, read_raster, tinted
from support.render import RED_FOOTER
from support.replay import (
    ReplayPrinter,
    attributes,
    capture,
    capture_names,
    item,
    needs_printers,
    small_answer,
)

MM = 72 / 25.4
EDGES = [f"media-{edge}-margin" for edge in ("top", "bottom", "left", "right")]
MARKED = 'overlays = ["footer"]\n'
RASTER = "image/pwg-raster"


@pytest.fixture
def composed(tmp_path):
    """Returns what `quire render` writes for a printer that gives an answer."""

    def compose(answer, document, *options, queue=""):
        (tmp_path / "document").write_bytes(document)
        with ReplayPrinter(answer) as printer:
            (tmp_path / "quire.toml").write_text(f'{RED_FOOTER}[queue.q]\ndevice = "{printer.uri}"\n{queue}')
            asked = [part for option in options for part in ("-o", option)]
            files = [tmp_path / "document", "--output", tmp_path / "output"]
            assert not run(QUIRE, "render", "-c", tmp_path / "quire.toml", *asked, *files).stderr
        return (tmp_path / "output").read_bytes()

    return compose


@pytest.fixture
def serving(quired):
    """Returns a daemon that has had the printer's answer."""

    def serve(printer):
        daemon = quired(f'[queue.q]\ndevice = "{printer.uri}"\n')
        wait_until(lambda: "Quire for" in daemon.client().printer()["printer-make-and-model"], "an answer")
        return daemon

    return serve


def sides_of(data, dpi=100):
    if data.startswith(b"%"):
        return render_pdf(data if data.startswith(b"%PDF") else pdf_from_postscript(data), dpi)
    return [page.pixels for page in read_raster(data)]


def test_unequal_resolutions_keep_the_page_and_its_mark_in_place(composed):
    def page(resolution):
        answer = small_answer(
            document_format_supported=RASTER, pwg_raster_document_resolution_supported=resolution
        )
        return read_raster(composed(answer, numbered_pdf(1), queue=MARKED))[0]

    unequal, square = page((600, 300)), page(300)
    assert (unequal.dpi, unequal.width, unequal.height) == ((600, 300), 4960, 3507)
    for channel in (0, 2):
        expected = bounds(tinted(square.pixels[::2, ::2], channel))
        assert bounds(tinted(unequal.pixels[::2, ::4], channel)) == pytest.approx(expected, abs=0.003)


@pytest.mark.parametrize("document", [numbered_pdf(1), numbered_raster(1)], ids=["pdf", "raster"])
@pytest.mark.parametrize("format", ["application/pdf", "application/postscript", RASTER, "image/urf"])
def test_a_printer_that_cannot_be_told_grey_gets_grey_pages(composed, format, document):
    answer = small_answer(
        document_format_supported=format,
        print_color_mode_supported=None,
        pwg_raster_document_type_supported="srgb_8",
        urf_supported=["SRGB24", "RS100", "DM1"],
    )
    data = composed(answer, document, "print-color-mode=monochrome", queue=MARKED)
    (side,) = sides_of(data)
    assert np.ptp(side, axis=2).max() <= 2
    assert ink(side)[500:640].any() and ink(side)[-60:].any()
    assert format.startswith("application") or read_raster(data)[0].bits == 24


@pytest.mark.parametrize("format", ["application/pdf", RASTER])
@pytest.mark.parametrize("width, height", [(62, 29), (17, 54)])
@pytest.mark.parametrize("by_name", [True, False])
def test_a_label_is_that_very_size_and_upright(composed, format, width, height, by_name):
    size = {"x_dimension": 100 * width, "y_dimension": 100 * height}
    answer = small_answer(
        document_format_supported=format,
        pwg_raster_document_resolution_supported=300,
        media_supported=f"om_label_{width}x{height}mm" if by_name else None,
        media_col_database=None if by_name else {"media_size": size},
        media_default=None,
    )
    (side,) = sides_of(composed(answer, numbered_pdf(1, (width * MM, height * MM))), 300)
    assert side.shape[:2] == pytest.approx((height / 25.4 * 300, width / 25.4 * 300), abs=1.5)
    assert read_badges(side) == (1,)


def test_marks_keep_to_the_margins_of_the_size_in_hand(composed):
    def sheet(width, height, margin):
        return {"media_size": {"x_dimension": width, "y_dimension": height}} | dict.fromkeys(EDGES, margin)

    def gap(*options):
        (side,) = sides_of(composed(answer, numbered_pdf(1), *options, queue=MARKED))
        return (1 - bounds(tinted(side, 0))[3]) * side.shape[0] / 100 * 25.4

    database = [sheet(21000, 29700, 300), sheet(21000, 29700, 0), sheet(21590, 27940, 2000)]
    answer = small_answer(media_col_database=database)
    borderless = "media-col={" + " ".join(f"{edge}=0" for edge in EDGES) + "}"
    assert gap("media=letter") - gap() == pytest.approx(17, abs=0.5)
    assert gap() - gap(borderless) == pytest.approx(3, abs=0.5)


def test_clients_are_offered_the_printers_own_values(serving):
    answer = small_answer(
        print_quality_supported=[4, 5],
        media_type_supported=item(NAME, "media-type-supported", "Plain", "HPCover"),
        media_size_supported={"x_dimension": range(8900, 21590), "y_dimension": range(12700, 60000)},
        output_bin_supported="face-up",
        finishings_supported=[3, 20],
        **{f"{edge}-supported": [0, 300] for edge in EDGES},
    )
    with ReplayPrinter(answer) as printer:
        daemon = serving(printer)
        offer = daemon.client().printer(["all", "media-col-database"])
        reply = daemon.client().print(numbered_pdf(1), {"finishings": [20, 78]})
        assert (reply.status, reply.unsupported) == ("ok-ignored-or-substituted", {"finishings": 78})
        assert daemon.wait(reply.id)["job-state"] == COMPLETED
        assert printer.jobs[0]["attributes"]["finishings"] == [20]
    assert offer["print-quality-supported"] == [4, 5] and "PQ4-5" in offer["urf-supported"]
    assert offer["media-type-supported"] == ["Plain", "HPCover"]
    assert {"x-dimension": (8900, 21590), "y-dimension": (12700, 60000)} in offer["media-size-supported"]
    assert offer["media-supported"][-2:] == ["custom_min_89x127mm", "custom_max_215.9x600mm"]
    assert [entry["media-top-margin"] for entry in offer["media-col-database"]] == [300, 0, 300, 0, 300]
    assert offer["output-bin-default"] == "auto" and "lastToFirst" not in str(offer["printer-output-tray"])


def test_a_quirk_is_checked_shown_and_reloaded(serving):
    quirk = '[[quirk]]\nmodel = "example laser*"\nreason = "It jams."\nsides = ["one-sided"]\n'
    other = '[[quirk]]\nmodel = "Laser"\ncolor = false\n'
    with ReplayPrinter(small_answer()) as printer:
        daemon = serving(printer)
        file = daemon.folder / "quirks.toml"
        file.write_text(quirk + "faceup = true\n")
        done = run(QUIRED, "-c", daemon.conf, "--check", check=False)
        assert done.returncode and f"{file}:5: " in done.stderr and '"face_up"' in done.stderr
        file.write_text(quirk + 'face_up = true\navoid_formats = ["pdf"]\n' + other)
        assert "It jams." in daemon.quire("probe", printer.uri).stdout
        facts = daemon.json("probe", printer.uri)
        assert (facts["formats"][0], facts["face_up"], facts["color"]) == ("pwg-raster", True, True)
        assert daemon.reload(f'[queue.q]\ndevice = "{printer.uri}"\n')
        assert daemon.client().printer()["sides-supported"] == "one-sided"
        assert daemon.print(numbered_pdf(1))["job-state"] == COMPLETED
        assert printer.jobs[0]["format"] == RASTER


def test_a_shipped_quirk_applies_unless_the_queue_says_otherwise(composed):
    answer = small_answer(printer_make_and_model="Brother MFC-L6900DW series")
    assert len(read_raster(composed(answer, numbered_pdf(1)))) == 1
    assert len(read_pdf(composed(answer, numbered_pdf(1), queue='format = "pdf"'))) == 1


def test_a_saved_answer_replays_and_identifies_nothing(tmp_path):
    answer = small_answer(
        printer_name="SECRET",
        printer_location=item(0x35, "printer-location", b"\0\2en\0\6SECRET"),
        printer_uuid=item(0x45, "printer-uuid", "urn:uuid:SECRET"),
        printer_more_info="http://SECRET/SECRET",
        printer_device_id=item(0x41, "printer-device-id", "MFG:Example;MDL:Laser;SERN:SECRET;DES:SECRET;"),
        printer_contact_col={"contact_name": "SECRET person"},
        printer_serial_number=int.from_bytes(b"SECR", "big"),
        marker_names="Toner S/N SECRET",
        job_account_id_default="SECRET",
        vendor_tag="SECRET",
    )
    saved = tmp_path / "saved.ipp"
    with ReplayPrinter(answer) as printer:
        before = json.loads(run(QUIRE, "probe", printer.uri, "--json", "--save", saved).stdout)
    assert b"SECR" not in saved.read_bytes() and b"127.0.0.1" not in saved.read_bytes()
    assert attributes(saved.read_bytes(), 4).keys() >= attributes(answer, 4).keys()
    with ReplayPrinter(saved) as printer:
        after = json.loads(run(QUIRE, "probe", printer.uri, "--json").stdout)
    assert {name for name in before if before[name] != after[name]} <= {"uri", "queue", "supplies"}


def test_an_answer_that_cannot_be_used_is_saved_too(tmp_path):
    with ReplayPrinter(small_answer(document_format_supported=None)) as printer:
        done = run(QUIRE, "probe", printer.uri, "--save", tmp_path / "saved", check=False)
    assert done.returncode and "names no document formats" in done.stderr
    assert "media-supported" in attributes((tmp_path / "saved").read_bytes(), 4)


@needs_printers
@pytest.mark.parametrize("model", capture_names())
def test_a_raster_is_one_that_the_model_lists(composed, model):
    said = ReplayPrinter(capture(model))
    with said:
        apple, types = said.offers("urf-supported"), said.offers("pwg-raster-document-type-supported")
    data = composed(capture(model), numbered_pdf(1))
    if data.startswith(b"%PDF"):
        assert "application/pdf" in said.offers("document-format-supported")
        return
    (page,) = read_raster(data)
    if data.startswith(b"UNIRAST"):
        assert any(word.startswith("RS") and str(page.dpi) in word[2:].split("-") for word in apple)
        assert (page.bits == 24) == ("SRGB24" in apple)
    else:
        assert (page.dpi, page.dpi) in said.offers("pwg-raster-document-resolution-supported")
        assert page.bits == 24 and "srgb_8" in map(str.lower, types)


@needs_printers
@pytest.mark.parametrize("format", ["", 'format = "pwg-raster"', 'format = "urf"'])
@pytest.mark.parametrize("model", ["Brother-MFC-J870DW", "Canon-CNMF720C"])
def test_backs_are_turned_however_the_model_says_so(composed, model, format):
    queue = f"{format}\n[queue.q.printer]\nface_up = false"
    data = composed(capture(model), numbered_pdf(2), "sides=two-sided-long-edge", queue=queue)
    assert [read_badges(side[::4, ::4]) for side in sides_of(data)] == [(1,), (-2,)]


@needs_printers
@pytest.mark.parametrize("size, options", [((17, 54), ["media=17x54mm"]), ((62, 29), [])])
def test_a_label_printer_gets_a_listed_label_or_a_piece_of_its_roll(composed, size, options):
    document = numbered_pdf(1, (size[0] * MM, size[1] * MM))
    (side,) = sides_of(composed(capture("Brother-QL-1110NWB"), document, *options))
    assert side.shape[1::-1] == pytest.approx([each / 25.4 * 300 for each in size], abs=1.5)
    # The printer is monochrome, and a badge is found by its blue. The words above it are left out.
    middle = slice(side.shape[0] // 3, side.shape[0] * 2 // 3)
    assert read_badges(np.where(ink(side[middle])[..., None], (0, 0, 255), 255)) == (1,)


@needs_printers
def test_the_pantum_keeps_its_malformed_sizes_and_what_follows_them():
    with ReplayPrinter(capture("Pantum-M7300FDW")) as printer:
        facts = json.loads(run(QUIRE, "probe", printer.uri, "--json").stdout)
    assert (facts["formats"][0], facts["resolutions"], len(facts["sides"])) == ("urf", [600], 3)
    assert len(facts["media"]) == 10 and "iso_a4_210x297mm" in facts["media"]
