"""The optimiser's hard rule: the same pixels, in two renderers."""

import pytest

from support.optimizer import attribute_commands, changed_pages, optimize
from support.programs import CORPUS, needs_corpus, run
from support.random_pages import random_document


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
