"""What the optimiser saves in each printer language, and what it costs."""

import tempfile
from collections import Counter
from pathlib import Path

from support.optimizer import changed_pages, optimize
from support.programs import CORPUS
from support.random_pages import crowded_page

MEASURES = ("commands", "attribute_commands", "font_switches", "bytes")


def measure_corpus(corpus: Path, output: Path) -> None:
    totals: Counter[tuple[str, str, str]] = Counter()
    seconds = 0.0
    left_out = []
    for source in sorted(corpus.glob("*.pdf")):
        figures = optimize(source, output)
        assert not figures["optimized"] or not changed_pages(source, output, "poppler", 50), source
        seconds += figures.get("processor_seconds", 0)
        for language, sides in figures["languages"].items():
            if all("commands" in counts for counts in sides.values()):
                totals.update(
                    {(language, name, side): sides[side][name] for side in sides for name in MEASURES}
                )
            else:
                left_out.append(f"{source.name} as {language}")
    print(f"{'corpus':12}" + "".join(f"{name:>24}" for name in MEASURES))
    for language in ("pdf", "postscript", "pcl-xl"):
        cells = [
            f"{totals[language, name, 'before']} > {totals[language, name, 'after']}" for name in MEASURES
        ]
        print(f"{language:12}" + "".join(f"{cell:>24}" for cell in cells))
    print(f"Not in the totals, as they could not be read or converted: {', '.join(left_out) or 'none'}.")
    print(f"The pass took {seconds:.2f} s of processor time.\n")


def measure_growth(source: Path, output: Path) -> None:
    print(f"{'pages':>6}{'objects a page':>16}{'attribute commands':>22}{'processor s':>13}{'peak MB':>9}")
    for pages, objects in ((1, 10_000), (1, 100_000), (1, 400_000), (40, 10_000)):
        figures = optimize(crowded_page(source, objects, pages), output, "--pdf-only")
        assert figures["optimized"]
        change = f"{figures['before']['attribute_commands']} > {figures['after']['attribute_commands']}"
        cost = f"{figures['processor_seconds']:13.2f}{figures['peak_memory_bytes'] / 1e6:9.0f}"
        print(f"{pages:6}{objects:16}{change:>22}{cost}")


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        if CORPUS is None:
            print("QUIRE_CORPUS is not set, so only made-up pages are measured.")
        else:
            measure_corpus(CORPUS, Path(folder, "out.pdf"))
        measure_growth(Path(folder, "in.pdf"), Path(folder, "out.pdf"))
