"""The optimiser's hard rule: the same pixels, in two renderers."""

import pytest

from support.optimizer import attribute_commands, changed_pages, optimize
from support.programs import CORPUS, needs_corpus, run
from support.random_pages import Pdf, common_resources, random_document

SQUARE = "50 50 50 50 re f"
WORD = "BT /F0 9 Tf (a) Tj ET"
# What a page draws, and what the form /X in it draws. In each, a command that should change nothing does.
QUIRKS = {
    "an image takes the fill colour": (f"1 0 0 rg {WORD} /I0 Do 1 0 0 rg {SQUARE}", ""),
    "an image takes it until a restore": (f"1 0 0 rg {WORD} q /I0 Do Q {SQUARE}", ""),
    "an image takes it for good": (f"1 0 0 rg q /I0 Do {SQUARE} Q 0 0 9 9 re f", ""),
    "an inline image takes the caller's": (
        "1 0 0 rg /X Do",
        f"q q BI /W 1/H 1/BPC 8/CS/G ID z EI Q Q {SQUARE}",
    ),
    "text fixes a shade": (f"0 1 1 0 k {WORD} q {WORD} Q 0 1 1 0 k /Perceptual ri {SQUARE}", ""),
    "text fixes a shade for a form": (f"0 1 1 0 k {WORD} 0 1 1 0 k /X Do", f"/Perceptual ri {SQUARE}"),
    "text fixes it for a form's form": (f"0 1 1 0 k {WORD} 0 1 1 0 k /Y Do", f"/Perceptual ri {SQUARE}"),
    "text fixes the caller's shade": ("0 1 1 0 k /X Do", f"/F0 9 Tf q {WORD} Q /Perceptual ri {SQUARE}"),
    "hidden text in a pattern leaves a save": (
        f"9 w /OC /L BDC q 1 w /Pattern cs /P scn {WORD} Q EMC 0 0 m 200 200 l S",
        "",
    ),
    "so does the caller's pattern": (
        "/Pattern cs /P scn /X Do",
        f"9 w /OC /L BDC q 1 w {WORD} Q EMC 0 0 m 200 200 l S",
    ),
}


def test_what_a_renderer_takes_from_needless_commands_is_kept(tmp_path):
    pdf = Pdf()
    resources, images = common_resources(pdf)
    for number, (page, form) in enumerate(QUIRKS.values()):
        inner = pdf.form(f"% {number}\n{form}", resources)
        outer = pdf.form("/X Do", f"/XObject<</X {inner}>>")
        pdf.page(pdf.stream(f"2 J 2 J {page}"), f"{resources}/XObject<<{images}/X {inner}/Y {outer}>>")
    source, output = pdf.save(tmp_path / "in.pdf"), tmp_path / "out.pdf"
    assert optimize(source, output, "--pdf-only")["optimized"]
    changed = [page for renderer in ("poppler", "gs") for page in changed_pages(source, output, renderer, 72)]
    assert [list(QUIRKS)[page - 1] for page in changed] == []


@pytest.mark.parametrize("first_seed, resolution", [(0, 72), (240, 40), (700, 97)])
def test_random_pages_keep_their_pixels(tmp_path, first_seed, resolution):
    source = random_document(tmp_path / "in.pdf", range(first_seed, first_seed + 40))
    output = tmp_path / "out.pdf"
    optimize(source, output, "--pdf-only")
    assert attribute_commands(output) < 0.9 * attribute_commands(source)
    for renderer in ("poppler", "gs", "gs-smooth"):
        assert changed_pages(source, output, renderer, resolution) == [], renderer


@needs_corpus
def test_corpus_keeps_its_pixels_and_text_and_half_its_attribute_commands(tmp_path):
    before = after = 0
    for source in sorted(CORPUS.glob("*.pdf")):
        output = tmp_path / source.name
        figures = optimize(source, output, "--pdf-only")
        assert output.stat().st_size <= source.stat().st_size, source
        if figures["optimized"]:
            for renderer in ("poppler", "gs"):
                assert changed_pages(source, output, renderer, 60) == [], (source, renderer)
            assert run("pdftotext", output, "-").stdout == run("pdftotext", source, "-").stdout, source
        else:
            assert output.read_bytes() == source.read_bytes(), source
        if "pages" in figures:
            before += attribute_commands(source)
            after += attribute_commands(output)
    assert 0 < after <= before / 2
