"""What a watermark costs in each language, and how large PostScript and PCL XL are beside pdftops's."""

import os
import tempfile
from functools import partial
from pathlib import Path

from measuring import FOOTER, medians, seconds, wanted
from workloads import text_pdf

from support.pcl_xl import read_pcl_xl
from support.pdf import pdf_from_postscript, read_pdf
from support.programs import QUIRE, run
from support.raster import read_raster

LANGUAGES = ["pdf", "postscript", "pcl-xl", "pwg-raster", "urf"]
WATERMARK = '[overlay.mark]\ntext = "CONFIDENTIAL {user}"\nposition = "diagonal"\n'


def command(folder: Path, queue: str, document: Path) -> list[object]:
    return [QUIRE, "render", "-c", folder / "quire.toml", "-q", queue, document, "--output", folder / queue]


def pages_in(output: Path, language: str) -> int:
    data = output.read_bytes()
    if language in ("pdf", "postscript"):
        return len(read_pdf(data if language == "pdf" else pdf_from_postscript(data)))
    return len(read_pcl_xl(data) if language == "pcl-xl" else read_raster(data))


def watermarks(folder: Path) -> None:
    document = folder / "text.pdf"
    document.write_bytes(text_pdf(20))
    print(f"{'20 pages at 600 dpi':22}{'a footer':>20}{'and a watermark':>20}{'ratios':>14}")
    for language in LANGUAGES:
        queues = [language, f"{language}-marked"]
        times = medians([partial(seconds, command(folder, queue, document)) for queue in queues])
        sizes = [(folder / queue).stat().st_size / 1e6 for queue in queues]
        assert sizes[1] > sizes[0] and pages_in(folder / queues[1], language) == 20
        figures = "".join(f"{time:8.2f} s{size:7.2f} MB" for time, size in zip(times, sizes))
        print(f"{language:22}{figures}{times[1] / times[0]:8.2f}{sizes[1] / sizes[0]:6.2f}", flush=True)


def corpus_sizes(folder: Path, corpus: Path) -> None:
    print(f"{'With a footer, in kB':40}{'pdftops':>9}{'PostScript':>12}{'PCL XL':>9}")
    over = 0
    for name, pages, expected, *_ in (
        line.split("\t") for line in (corpus / "MANIFEST.tsv").read_text().splitlines()
    ):
        if not name.endswith(".pdf") or expected != "print":
            continue
        theirs = len(run("pdftops", "-level3", corpus / name, "-", text=False).stdout)
        ours = []
        for language in "postscript", "pcl-xl":
            run(*command(folder, language, corpus / name))
            assert pages_in(folder / language, language) == int(pages)
            ours.append((folder / language).stat().st_size)
        over += sum(size > 3 * theirs + 300_000 for size in ours)
        print(f"{name:40}{theirs / 1e3:9.0f}{ours[0] / 1e3:12.0f}{ours[1] / 1e3:9.0f}", flush=True)
    print(f"{over} are larger than three times pdftops's size plus 300 kB.")


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        queues = "".join(
            f'[queue.{language}{ending}]\ndevice = "dir:out"\nformat = "{language}"\n'
            f"resolution = 600\noverlays = [{marks}]\n"
            for language in LANGUAGES
            for ending, marks in (("", '"footer"'), ("-marked", '"footer", "mark"'))
        )
        (Path(name) / "quire.toml").write_text(FOOTER + WATERMARK + queues)
        if wanted("watermarks"):
            watermarks(Path(name))
        if wanted("corpus") and "QUIRE_CORPUS" in os.environ:
            corpus_sizes(Path(name), Path(os.environ["QUIRE_CORPUS"]))
