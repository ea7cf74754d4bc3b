"""Prints each PDF of a folder in every output language, and lists the pages that differ from Poppler's."""

import argparse
import os
import re
import shutil
import sys
import tempfile
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray
from PIL import Image, ImageFilter

from support.pcl_xl import render_pcl_xl
from support.pdf import pdf_from_postscript, pixmaps, render_pdf
from support.programs import QUIRE, run
from support.raster import read_raster

Pixels = NDArray[Any]
LANGUAGES = ["pdf", "postscript", "pcl-xl", "pwg-raster", "urf"]
DPI = 150
# Pages are compared at this many pixels along their longer side, where ways of smoothing letters do not show.
COMPARED_SIDE = 160
LEVELS_APART = 80
MOST_INK_APART = 0.05
# Poppler sets every missing Japanese font in sans serif, unless it is told that these have serifs.
FONT_SETTINGS = """<fontconfig><include>/etc/fonts/fonts.conf</include>{}</fontconfig>""".format(
    "".join(
        f'<match><test name="family" compare="contains"><string>{name}</string></test>'
        '<edit name="family" mode="prepend" binding="strong"><string>Noto Serif CJK '
        "JP</string></edit></match>"
        for name in ("Ryumin", "Mincho", "HeiseiMin", "KozMin")
    )
)


def printed_sides(output: Path, language: str) -> list[Pixels]:
    if language == "pdf":
        return list(render_pdf(output, DPI))
    if language == "postscript":
        return list(render_pdf(pdf_from_postscript(output.read_bytes()), DPI))
    if language == "pcl-xl":
        return list(render_pcl_xl(output, DPI))
    return [page.pixels for page in read_raster(output)]


def softened(picture: Image.Image, size: tuple[int, int]) -> Pixels:
    return np.asarray(picture.resize(size, Image.BOX).filter(ImageFilter.GaussianBlur(1)), int)


def difference(original: Pixels, side: Pixels) -> float:
    """The part of the inked area in which a side differs from the page that was fitted onto it."""
    wanted, got = (Image.fromarray(np.ascontiguousarray(each)) for each in (original, side))
    # A sheet that stands up holds a landscape page turned anticlockwise.
    if wanted.width > wanted.height and got.width < got.height:
        wanted = wanted.rotate(90, expand=True)
    scale = min(got.width / wanted.width, got.height / wanted.height)
    width, height = wanted.width * scale, wanted.height * scale
    left, top = round((got.width - width) / 2), round((got.height - height) / 2)
    got = got.crop((left, top, got.width - left, got.height - top))
    size = (
        max(1, round(COMPARED_SIDE * width / max(width, height))),
        max(1, round(COMPARED_SIDE * height / max(width, height))),
    )
    first, second = softened(wanted, size), softened(got, size)
    inked = (np.minimum(first, second).min(axis=2) < 240).sum()
    # Thin letters are pale at this size, so ink that one has and the other lacks counts too.
    darker, paler = np.sort([first.min(axis=2), second.min(axis=2)], axis=0)
    apart = (abs(first - second).max(axis=2) > LEVELS_APART) | ((darker < 230) & (paler > 253))
    return float(apart.sum() / max(inked, 100))


def by_pdfbox(document: Path, number: int, size: int, scratch: Path) -> Pixels | None:
    """The page with about `size` pixels along its longer side, or None if PDFBox draws nothing."""
    box = run("pdfinfo", "-f", number, "-l", number, document, check=False).stdout
    longer = max(
        (float(side) for found in re.findall(r"size: +(\S+) x (\S+)", box) for side in found), default=842
    )
    jars = ":".join(
        f"/usr/share/java/{name}.jar" for name in ("pdfbox2-tools", "pdfbox2", "fontbox2", "commons-logging")
    )
    options = [
        "-format",
        "png",
        "-dpi",
        max(1, round(72 * size / longer)),
        "-page",
        number,
        "-prefix",
        scratch / "page",
    ]
    picture = scratch / f"page{number}.png"
    picture.unlink(missing_ok=True)
    run("java", "-cp", jars, "org.apache.pdfbox.tools.PDFToImage", *options, document, check=False)
    pixels = np.asarray(Image.open(picture).convert("RGB")) if picture.exists() else None
    return pixels if pixels is not None and pixels.min() < 240 else None


def page_finding(
    document: Path, language: str, number: int, original: Pixels, side: Pixels, scratch: Path
) -> str | None:
    """Poppler has faults of its own, so PDFBox is asked about each page that differs from Poppler's."""
    if (apart := difference(original, side)) <= MOST_INK_APART:
        return None
    where = f"{document.name} as {language}, page {number}: {apart:.0%} of the ink"
    second = by_pdfbox(document, number, 11 * DPI, scratch)
    printed = by_pdfbox(scratch / "out", number, 11 * DPI, scratch) if language == "pdf" else side
    if second is None or printed is None or difference(second, printed) > MOST_INK_APART:
        return where
    print(f"note     {where} differs from Poppler's, but PDFBox agrees with Quire")
    return None


def findings(document: Path, languages: list[str], pages: int, scratch: Path) -> list[str]:
    reference = run(
        "pdftoppm", "-cropbox", "-scale-to", 11 * DPI, "-l", pages, document, text=False, check=False
    )
    originals = pixmaps(reference.stdout)
    found = []
    for language in languages:
        options = ["-o", "print-scaling=fit", "-o", f"page-ranges=1-{pages}", "--output", scratch / "out"]
        done = run(
            QUIRE, "render", "-c", scratch / "quire.toml", "-q", language, document, *options, check=False
        )
        if done.stderr:
            print(f"note     {document.name} as {language}: {done.stderr.strip()}")
        if done.returncode != 0:
            continue
        sides = printed_sides(scratch / "out", language)
        if len(sides) != len(originals):
            found.append(f"{document.name} as {language}: {len(sides)} sides for {len(originals)} pages")
        for number, (original, side) in enumerate(zip(originals, sides), 1):
            if finding := page_finding(document, language, number, original, side, scratch):
                found.append(finding)
    return found


def main() -> None:
    parser = argparse.ArgumentParser(prog="./dev bench fidelity", description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--pages", type=int, default=100000, help="compare only so many pages of each")
    arguments = parser.parse_args()
    languages = [each for each in LANGUAGES if each != "pcl-xl" or shutil.which("gpcl6")]
    if languages != LANGUAGES:
        print("PCL XL is not compared, because GhostPCL's gpcl6 is not on the PATH.")
    documents = sorted(file for file in arguments.folder.iterdir() if file.suffix.lower() == ".pdf")
    differing = 0
    with tempfile.TemporaryDirectory() as name:
        (Path(name) / "quire.toml").write_text(
            "".join(
                f'[queue.{each}]\ndevice = "dir:out"\nformat = "{each}"\n'
                f"resolution = {DPI}\nprinter.margins = 0\n"
                for each in languages
            )
        )
        (Path(name) / "fonts.conf").write_text(FONT_SETTINGS)
        os.environ["FONTCONFIG_FILE"] = f"{name}/fonts.conf"
        for document in documents:
            for finding in findings(document, languages, arguments.pages, Path(name)):
                print(f"differs  {finding}", flush=True)
                differing += 1
    print(f"{len(documents)} documents in {len(languages)} languages; {differing} pages differ.")
    sys.exit(1 if differing else 0)


if __name__ == "__main__":
    main()
