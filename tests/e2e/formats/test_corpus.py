"""Public documents, as real programs and drivers write them."""

import csv

import numpy as np
import pytest
from PIL import Image, ImageFilter, ImageOps

from support.pdf import pdf_from_postscript, pixmaps, read_pdf
from support.programs import CORPUS, needs_corpus, run
from support.raster import bounds, ink, read_raster
from support.render import LANES, render  # noqa: F401

ROWS = list(csv.DictReader((CORPUS / "MANIFEST.tsv").open(), delimiter="\t")) if CORPUS else []
CAUSES = {"noprint": "forbid", "user-password": "password", "pcl": "PCL"}
# Their likeness hangs on a few letters, which are too coarse at 100 dpi without smoothing.
FEW_LETTERS = {"arabic-rotated", "encrypted-owner-rc4", "ps2write-16", "pscript5-pjl-hp-word"}
MAGENTA = '[overlay.footer]\ntext = "MARK {user}"\ncolor = "#ff00ff"\nbackground = "#00ff00"\nsize = 12'

pytestmark = needs_corpus


def each(expectation):
    return pytest.mark.parametrize(
        "row", [pytest.param(r, id=r["file"]) for r in ROWS if r["expect"] == expectation]
    )


def original_pages(path, dpi):
    """The document as other programs draw it; None for text, which has no one right look."""
    if path.suffix == ".pdf":
        return pixmaps(run("pdftoppm", "-cropbox", "-scale-to", 11 * dpi, "-l", 4, path, text=False).stdout)
    if path.suffix in (".ps", ".eps"):
        return pixmaps(
            run(
                "pdftoppm", "-r", dpi, "-l", 4, "-", input=pdf_from_postscript(path.read_bytes()), text=False
            ).stdout
        )
    if path.suffix in (".pwg", ".urf"):
        return [page.pixels for page in read_raster(path)]
    if path.suffix in (".jpg", ".png"):
        picture = ImageOps.exif_transpose(Image.open(path)).convert("RGBA")
        return [np.asarray(Image.alpha_composite(Image.new("RGBA", picture.size, "white"), picture))[..., :3]]
    return None


def likeness(pixels):
    """The inked part of a page, small and soft, so that scale and renderer do not matter."""
    gray = Image.fromarray(np.ascontiguousarray(pixels)).convert("L")
    box = gray.point(lambda level: 255 * (level < 235)).getbbox()
    soft = gray.crop(box).resize((24, 24), Image.BOX).filter(ImageFilter.GaussianBlur(1))
    return np.asarray(soft, float)


def is_mark(pixels):
    return (pixels[..., 0] < 30) & (pixels[..., 1] > 225) & (pixels[..., 2] < 30)


@each("print")
@pytest.mark.parametrize("lane", LANES)
def test_every_page_has_its_mark(render, row, lane):
    result = render(CORPUS / row["file"], 'overlays = ["footer"]', conf=MAGENTA, lane=lane, dpi=72)
    sides = result.sides(dpi=72)
    assert len(sides) == result.summary["pages"]
    assert row["pages"] in ("any", str(len(sides)))
    for side in sides:
        # On raster, the bottom of a landscape page is the sheet's right edge.
        edges = [side[-32:-12], side[:, -32:-12]] if lane != "pdf" else [side[-32:-12]]
        assert any(is_mark(edge).sum() > 300 for edge in edges)
    if lane == "pdf":
        assert all(page.text.count("MARK") == 1 for page in result.pages)


@each("print")
@pytest.mark.parametrize("lane", LANES)
def test_the_content_is_intact(render, row, lane):
    path = CORPUS / row["file"]
    dpi = 300 if path.stem in FEW_LETTERS else 100
    result = render(
        path,
        "",
        "page-ranges=1-4",
        "print-scaling=fit",
        lane=lane,
        dpi=dpi,
    )
    originals = original_pages(path, dpi)
    if originals is None:
        assert all(ink(side).any() for side in result.sides())
        assert (
            lane != "pdf" or "".join(page.text for page in result.pages).split() == path.read_text().split()
        )
        return
    for side, original in zip(result.sides(dpi=dpi), originals):
        if bounds(ink(original)) is None:
            assert not ink(side).any()
            continue
        turns = range(4) if lane != "pdf" or path.suffix == ".ps" else [0]
        wanted, got = likeness(original), likeness(side)
        assert max(np.corrcoef(np.rot90(got, turn).ravel(), wanted.ravel())[0, 1] for turn in turns) > 0.9
    if lane == "pdf" and path.suffix == ".pdf":
        for page, source in zip(
            result.pages, read_pdf(run("qpdf", "--decrypt", "--warning-exit-0", path, "-", text=False).stdout)
        ):
            assert set(source.text) <= set(page.text)


@each("refuse")
@pytest.mark.parametrize("lane", LANES)
def test_a_refusal_names_its_cause(render, row, lane):
    (cause,) = [word for part, word in CAUSES.items() if part in row["file"]]
    assert cause in render.refusal(CORPUS / row["file"], 'start_banner = "standard"', lane=lane)
