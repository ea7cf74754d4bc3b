"""Addresses, sheets of labels and barcodes."""

import json

import pytest

from support.pdf import read_pdf, read_qr_codes, render_pdf
from support.programs import CASES, QUIRE, run
from support.raster import read_raster
from support.render import render  # noqa: F401

MM = 72 / 25.4
NAME = '[[frame]]\ntext = "{name}"\nbox = [0, 0, 50, 10]\n'
NAMES = "name\n" + "".join(f"N{number}\n" for number in range(1, 8))
GRID = "size = [60, 40]\n[sheet]\ncolumns = 2\nrows = 2\nmargin = [10, 20]\npitch = [70, 50]\nstart = 3\n"


@pytest.fixture
def merge(tmp_path):
    def merged(template, data, output="out.pdf", check=True):
        (tmp_path / "template.toml").write_text(template)
        (tmp_path / "data.csv").write_text(data)
        files = [tmp_path / "template.toml", tmp_path / "data.csv", "--output", tmp_path / output]
        return run(QUIRE, "merge", *files, "--no-cost-table", "--resolution", 300, "--json", check=check)

    return merged


def corners(page):
    return {word.text: (round(word.left / MM), round(word.top / MM)) for word in page.words}


@pytest.mark.parametrize("more, rows", [("", [0, 1, 2]), ("keep_empty_lines = true", [0, 2, 3])])
def test_a_line_of_empty_fields_is_dropped(merge, tmp_path, more, rows):
    merge((CASES / "address.toml").read_text() + more, (CASES / "address.csv").read_text())
    first, second = (
        sorted({round(word.top) for word in page.words}) for page in read_pdf(tmp_path / "out.pdf")
    )
    assert len(first) == 4 and second == [first[row] for row in rows]


def test_a_grid_is_filled_from_its_start(merge, tmp_path):
    summary = json.loads(merge(GRID + NAME, NAMES).stdout)
    assert summary["pages"] == 3 and [entry["first"] for entry in summary["sheets"]] == [1, 1, 2, 2, 2, 2, 3]
    first, second, third = map(corners, read_pdf(tmp_path / "out.pdf"))
    assert first == {"N1": (10, 70), "N2": (80, 70)} and third == {"N7": (10, 20)}
    assert second == {"N3": (10, 20), "N4": (80, 20), "N5": (10, 70), "N6": (80, 70)}


def test_the_back_of_a_card_lies_behind_its_front(merge, tmp_path):
    merge(GRID + NAME + NAME + "page = 2", "name\nN1\n")
    assert [corners(page) for page in read_pdf(tmp_path / "out.pdf")] == [{"N1": (10, 70)}, {"N1": (140, 70)}]


def test_a_sheet_by_its_name_on_a_queue(render, tmp_path):
    (tmp_path / "labels.toml").write_text('[sheet]\nname = "avery l7163"\nstart = 9\n' + NAME)
    first, second = render(NAMES.encode(), 'template = "labels.toml"').pages
    assert corners(first)["N1"] == (3, 168) and corners(second) == {"N7": (3, 15)}


@pytest.mark.parametrize(
    "sheet, cause",
    [
        ('[sheet]\nname = "Avery L71633"', 'Did you mean "Avery L7163"'),
        ('[sheet]\nname = "Avery L7163"\nstart = 15', "14"),
        ("size = [60, 40]\n[sheet]\ncolumns = 4\nrows = 2", "do not fit"),
        ("size = [60, 40]\n[sheet]\ncolumns = 2\nrows = 2\npitch = [50, 40]", "overlap"),
    ],
)
def test_a_sheet_that_cannot_be(merge, sheet, cause):
    assert cause in merge(f"{sheet}\n{NAME}", NAMES, check=False).stderr


@pytest.mark.parametrize("output", ["out.pdf", "out.pwg"])
def test_barcodes_scan(merge, tmp_path, output):
    frames = (
        '[[frame]]\ncode128 = "{id}"\nbox = [5, 5, 70, 20]\n[[frame]]\nean13 = "{ean}"\nbox = [5, 35, 40, 25]'
    )
    merge("size = [80, 70]\n" + frames, "id,ean\nAb-0042,400638133393\n", output)
    file = tmp_path / output
    side = render_pdf(file, 300)[0] if output == "out.pdf" else read_raster(file)[0].pixels
    assert sorted(read_qr_codes(side, tmp_path)) == ["4006381333931", "Ab-0042"]
    assert output != "out.pdf" or read_pdf(file)[0].text == "Ab-0042 4006381333931"


@pytest.mark.parametrize(
    "kind, value, cause",
    [
        ("ean13", "4006381333930", "check digit"),
        ("ean13", "12345", "12 digits"),
        ("code128", "x" * 40, "mm wide"),
    ],
)
def test_a_value_that_cannot_be_a_barcode(merge, kind, value, cause):
    message = merge(
        f'[[frame]]\n{kind} = "{{id}}"\nbox = [5, 5, 40, 20]', f"id\n{value}\n", check=False
    ).stderr
    assert cause in message and "Row 2" in message
