"""`quire optimize`, and `optimize = true` in a queue."""

import pytest

from support.documents import pdf_of, stream
from support.optimizer import (
    attribute_commands,
    changed_pages,
    contents_of,
    objects_of,
    operators_in,
    optimize,
)
from support.programs import QUIRE, run
from support.random_pages import Pdf, crowded_page
from support.render import render  # noqa: F401

STRIPES = " ".join(f"{index % 2} 0 0 rg {index * 10} 10 4 50 re f" for index in range(24))


@pytest.fixture
def source(tmp_path):
    return crowded_page(tmp_path / "in.pdf", 300)


@pytest.fixture
def output(tmp_path):
    return tmp_path / "out.pdf"


def test_json_gives_the_figures_of_each_language(source, output):
    figures = optimize(source, output)
    for side, pdf in (("before", source), ("after", output)):
        assert figures[side]["bytes"] == pdf.stat().st_size
        assert figures[side]["attribute_commands"] == attribute_commands(pdf)
        assert figures[side]["font_switches"] == operators_in(pdf)["Tf"]
    assert list(figures["languages"]) == ["pdf", "postscript", "pcl-xl"]
    for language in figures["languages"].values():
        assert 0 < language["after"]["attribute_commands"] < language["before"]["attribute_commands"]
        assert 0 < language["after"]["bytes"] < language["before"]["bytes"]
    assert figures["seconds"] > 0


def test_a_page_of_several_streams_is_counted_in_each_language(tmp_path, output):
    page = "<</Type/Page/Parent 2 0 R/MediaBox[0 0 595 842]/Resources<<>>/Contents[4 0 R 5 0 R]>>"
    tree = ["<</Type/Catalog/Pages 2 0 R>>", "<</Type/Pages/Count 1/Kids[3 0 R]>>", page]
    (tmp_path / "in.pdf").write_bytes(pdf_of([*tree, stream("q"), stream(STRIPES + " Q")]))
    for language in optimize(tmp_path / "in.pdf", output)["languages"].values():
        assert language["before"]["attribute_commands"] >= 20


def test_a_page_of_100000_objects_is_grouped(tmp_path, output):
    figures = optimize(crowded_page(tmp_path / "in.pdf", 100_000), output, "--pdf-only")
    assert figures["after"]["attribute_commands"] < figures["before"]["attribute_commands"] / 50


def test_fonts_images_and_forms_are_sent_once_and_private_keys_survive(tmp_path, output):
    pdf = Pdf()
    for copy in range(3):
        font = pdf.add(f"<</Type/Font/Subtype/Type1/BaseFont/Courier/Name/F{copy}>>")
        image = pdf.stream(
            "az" * 50,
            f"/Name/I{copy}/Subtype/Image/Width 10/Height 10/BitsPerComponent 8/ColorSpace/DeviceGray",
        )
        form = pdf.form(
            "BT /F 9 Tf (a) Tj ET 90 0 0 90 9 9 cm /I Do", f"/Font<</F {font}>>/XObject<</I {image}>>"
        )
        pdf.page(pdf.stream("/X Do"), f"/XObject<</X {form}>>", "/QuireTray/manual")
    source = pdf.save(tmp_path / "in.pdf")
    optimize(source, output, "--pdf-only")
    objects = str(objects_of(output))
    assert [objects.count(f"'/{name}'") for name in ("Courier", "Image", "Form", "manual")] == [1, 1, 1, 3]
    assert changed_pages(source, output, "poppler", 72) == []


def test_lines_in_the_standard_fonts_are_grouped_by_font(tmp_path, output):
    names = ["Helvetica", "Times-BoldItalic", "Courier-Bold"]
    fonts = "".join(f"/{name}<</Type/Font/Subtype/Type1/BaseFont/{name}>>" for name in names)
    letters = bytes(range(32, 127)).hex()
    lines = [f"BT /{names[row % 3]} 12 Tf 9 {9 + 18 * row} Td <{letters}> Tj ET" for row in range(30)]
    pdf = Pdf()
    pdf.page(pdf.stream("\n".join(lines)), f"/Font<<{fonts}>>", side=720)
    source = pdf.save(tmp_path / "in.pdf")
    assert optimize(source, output, "--pdf-only")["after"]["font_switches"] == 3
    for renderer in ("poppler", "gs-smooth"):
        assert changed_pages(source, output, renderer, 36) == []


def test_a_bilevel_image_is_compressed_in_postscript(render, source):  # noqa: F811
    pdf = Pdf()
    entries = "/Subtype/Image/Width 2000/Height 2000/BitsPerComponent 1/ColorSpace/DeviceGray"
    image = pdf.stream("\0" * 250_000 + "\xff" * 250_000, entries)
    pdf.page(pdf.stream("240 0 0 240 0 0 cm /I Do"), f"/XObject<</I {image}>>")
    printed = render(pdf.save(source), lane="postscript")
    assert len(printed.data) < 250_000 and b"/CCF]" not in printed.data
    assert (printed.sides()[0] < 128).mean() > 0.03


def test_a_shared_stream_is_read_with_the_resources_of_each_page(tmp_path, output):
    pdf = Pdf()
    shared = pdf.stream(STRIPES + " 9 w /G gs 9 w 0 0 m 200 200 l S")
    pdf.page(shared, "/ExtGState<</G<</LW 9>>>>")
    pdf.page(shared, "/ExtGState<</G<</LW 2>>>>")
    source = pdf.save(tmp_path / "in.pdf")
    assert optimize(source, output, "--pdf-only")["streams_rewritten"] == 2
    assert changed_pages(source, output, "poppler", 72) == []


def test_a_stream_that_cannot_be_parsed_passes_through(tmp_path, output):
    pdf = Pdf()
    pdf.page(pdf.stream(STRIPES + " (no end"))
    pdf.page(pdf.stream(STRIPES))
    assert optimize(pdf.save(tmp_path / "in.pdf"), output, "--pdf-only")["streams_not_understood"] == 1
    broken, sound = contents_of(output)
    assert broken.decode() == STRIPES + " (no end" and sound.count(b"rg") == 2


def test_pjl_passes_through(source, output):
    opening = b'\x1b%-12345X@PJL JOB NAME="%PDF-1 %%EOF"\r\n@PJL ENTER LANGUAGE=PDF\r\n'
    closing = b'\x1b%-12345X@PJL EOJ NAME="%PDF-1 %%EOF"\r\n\x1b%-12345X'
    source.write_bytes(opening + source.read_bytes() + closing)
    assert optimize(source, output, "--pdf-only")["optimized"]
    assert output.read_bytes().startswith(opening + b"%PDF-") and output.read_bytes().endswith(
        b"EOF\n" + closing
    )


@pytest.mark.parametrize("cause", ["damaged", "password"])
def test_a_pdf_that_cannot_be_read_is_copied_with_a_warning(tmp_path, source, output, cause):
    bad = tmp_path / "bad.pdf"
    if cause == "damaged":
        bad.write_bytes(source.read_bytes()[:2000])
    else:
        run("qpdf", "--encrypt", "user", "owner", "256", "--", source, bad)
    assert cause in run(QUIRE, "optimize", bad, "--output", output).stderr
    assert output.read_bytes() == bad.read_bytes()


@pytest.mark.parametrize("content", [b"", b"%!PS\nshowpage\n"])
def test_what_is_no_pdf_is_refused(source, output, content):
    source.write_bytes(content)
    done = run(QUIRE, "optimize", source, "--output", output, check=False)
    assert done.returncode == 1 and "is not a PDF" in done.stderr and not output.exists()


def test_a_queue_optimises_inside_the_forms_of_its_sheets(render, source, output):  # noqa: F811
    output.write_bytes(render.marked(source).data)
    optimized = render.marked(source, "optimize = true").path
    assert attribute_commands(optimized) < attribute_commands(output) / 4
    assert changed_pages(output, optimized, "poppler", 100) == []


def test_a_queue_can_override_costs(render, source):  # noqa: F811
    def font_switches(cost):
        return operators_in(render(source, f"optimize = true\n[queue.q.switch_costs]\nfont = {cost}").path)[
            "Tf"
        ]

    assert font_switches(1000) < font_switches(1)


@pytest.mark.parametrize("lane", ["postscript", "pcl-xl"])
def test_a_queue_sends_fewer_bytes_in_other_languages(render, source, lane):  # noqa: F811
    assert len(render(source, "optimize = true", lane=lane).data) < len(render(source, lane=lane).data)
