"""Every captured model prints a plain, a grey, a two-sided and a booklet job. These are replayed answers."""

import numpy
import pytest

from support.daemon import quired  # noqa: F401
from support.documents import numbered_pdf
from support.ipp import COMPLETED, HELD
from support.raster import read_raster
from support.received import halves_in, media_of, numbers_in, pictures_in, queue_to
from support.replay import ReplayPrinter, capture, capture_names, needs_printers

APPLE_BACKS = {"DM1": "normal", "DM2": "flipped", "DM3": "rotated", "DM4": "manual-tumble"}
# Whether the back of a sheet that flips on its long edge is mirrored across and down (PWG 5102.4, table 9).
LONG_EDGE_FLIPS = {
    "normal": (False, False),
    "flipped": (False, True),
    "rotated": (True, True),
    "manual-tumble": (False, False),
}


def has_color(job):
    return any(side.ndim == 3 and numpy.ptp(side.astype(int), axis=2).max() > 40 for side in pictures_in(job))


def check_only_offered_values_are_sent(printer, job):
    attributes = job["attributes"]
    assert job["format"] in printer.offers("document-format-supported")
    for name, values in attributes.items():
        if name not in ("media-col", "copies") and printer.offers(f"{name}-supported"):
            assert set(values) <= set(printer.offers(f"{name}-supported")), name
    assert not {"number-up", "page-ranges", "imposition-template", "job-sheets"} & attributes.keys()
    if job["format"] == "application/pdf":
        return
    for page in read_raster(job["document"]):
        if job["format"] == "image/urf":
            (resolutions,) = (word[2:] for word in printer.offers("urf-supported") if word.startswith("RS"))
            assert str(page.dpi) in resolutions.split("-")
        else:
            assert page.dpi in [
                across for across, _ in printer.offers("pwg-raster-document-resolution-supported")
            ]


def sheet_back_of(printer, job):
    apple = [APPLE_BACKS[word] for word in printer.offers("urf-supported") if word in APPLE_BACKS]
    named = printer.offers("pwg-raster-document-sheet-back") if job["format"] == "image/pwg-raster" else []
    return (named + apple + ["normal"])[0]


@needs_printers
@pytest.mark.parametrize("model", capture_names())
def test_a_captured_model(quired, model):
    with ReplayPrinter(capture(model)) as printer:
        daemon = quired(queue_to(printer))
        two_sided = "two-sided-long-edge" in printer.offers("sides-supported")
        face_up = printer.offers("output-bin-default") == ["face-up"]

        def printed(pages, asked):
            before = len(printer.jobs)
            job = daemon.client().print(numbered_pdf(pages), asked).id
            if "imposition-template" in asked and not two_sided:
                daemon.wait(job, HELD)
                daemon.client().act("Release-Job", job)
            assert daemon.wait(job)["job-state"] == COMPLETED
            for each in printer.jobs[before:]:
                check_only_offered_values_are_sent(printer, each)
            return printer.jobs[before:]

        (plain,) = printed(2, {})
        (grey,) = printed(1, {"print-color-mode": "monochrome"})
        (duplex,) = printed(2, {"sides": "two-sided-long-edge"})
        booklet = printed(4, {"imposition-template": "booklet"})

    in_order = [2, 1] if face_up else [1, 2]
    assert numbers_in(plain) == in_order and plain["attributes"].get("sides", ["one-sided"]) == ["one-sided"]
    assert (
        has_color(plain) == (printer.offers("color-supported") == [True])
        or plain["format"] == "application/pdf"
    )
    if isinstance(media_of(plain["attributes"]), str) and printer.offers("media-default"):
        # The pages are A4, and keep that size where it is loaded.
        loaded = [name for name in printer.offers("media-ready") if name.startswith("iso_a4_")]
        assert media_of(plain["attributes"]) == (loaded + printer.offers("media-default"))[0]

    told_grey = ["monochrome"] in (
        grey["attributes"].get(name) for name in ("print-color-mode", "output-mode")
    )
    assert numbers_in(grey) == [1] and (
        not has_color(grey) or (told_grey and grey["format"] == "application/pdf")
    )

    if not two_sided:
        assert numbers_in(duplex) == in_order
        assert [halves_in(job) for job in booklet] == [[(4, 1)], [(-3, -2)]]
        return
    assert duplex["attributes"]["sides"] == ["two-sided-long-edge"]
    assert booklet[0]["attributes"]["sides"] == ["two-sided-short-edge"]
    if duplex["format"] == "application/pdf":
        assert numbers_in(duplex) == [1, 2] and halves_in(booklet[0]) == [(4, 1), (2, 3)]
        return
    back = sheet_back_of(printer, duplex)
    assert numbers_in(duplex, LONG_EDGE_FLIPS[back]) == [1, 2]
    short_edge_flips = {"flipped": (True, False), "manual-tumble": (True, True)}.get(back, (False, False))
    assert halves_in(booklet[0], short_edge_flips) == [(4, 1), (2, 3)]
