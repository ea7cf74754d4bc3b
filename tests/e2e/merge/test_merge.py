"""`quire merge`, and queues that merge."""

import json
import os
import pty
import random
import shutil
import subprocess

import numpy as np
import pytest
from PIL import Image

from support.documents import numbered_pdf
from support.pdf import read_pdf, read_qr_codes, render_pdf
from support.programs import FILTERS, QUIRE, ROOT, run
from support.raster import as_landscape, bounds, ink, read_badges, read_raster, tinted
from support.render import both_lanes, render  # noqa: F401
from support.stand_ins import install_stand_ins

TEMPLATE = """
background = "back.pdf"
[[frame]]
text = "Dear {name},"
box = [20, 20, 120, 12]
[[frame]]
image = "{photo}"
box = [150, 20, 40, 50]
"""
PEOPLE = "name,photo\nAnn,red.png\nBob,green.jpg\nCy,red.png\nDi,green.jpg\n"


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))
    (tmp_path / "back.pdf").write_bytes(numbered_pdf(1))
    Image.new("RGB", (80, 100), "red").save(tmp_path / "red.png")
    Image.new("RGB", (80, 100), "lime").save(tmp_path / "green.jpg")
    return tmp_path


def command(folder, data, *options, template=TEMPLATE, output="out.pdf"):
    (folder / "template.toml").write_text(template)
    (folder / "data.csv").write_bytes(data if isinstance(data, bytes) else data.encode())
    return [
        QUIRE,
        "merge",
        folder / "template.toml",
        folder / "data.csv",
        "--output",
        folder / output,
        *options,
    ]


def merge(*arguments, **more):
    return json.loads(run(*command(*arguments, **more), "--json").stdout)


def names_in(folder):
    return [page.text.split("Dear ")[1].split(",")[0] for page in read_pdf(folder / "out.pdf")]


def test_each_record_gets_a_page_and_each_resource_is_stored_once(folder):
    assert merge(folder, PEOPLE)["order"] == [1, 2, 3, 4]
    assert names_in(folder) == ["Ann", "Bob", "Cy", "Di"]
    for number, page in enumerate(render_pdf(folder / "out.pdf")):
        assert read_badges(page) == (1,)
        assert bounds(tinted(page, number % 2)) == pytest.approx(
            (150 / 210, 20 / 297, 190 / 210, 70 / 297), abs=0.005
        )
    plain = run("qpdf", "--stream-data=uncompress", folder / "out.pdf", "-", text=False).stdout
    assert (plain.count(b"(PAGE-1)"), plain.count(b"/Subtype /Image"), plain.count(b"/FontFile")) == (1, 2, 1)


def test_raster_and_preview_look_like_the_pdf(folder):
    merge(folder, PEOPLE)
    merge(folder, PEOPLE, "--resolution", 100, output="out.pwg")
    merge(folder, PEOPLE, "--resolution", 100, "--preview", 2, output="two.png")
    pages = read_raster(folder / "out.pwg")
    assert [(page.dpi, page.bits, page.media) for page in pages] == [(100, 24, "iso_a4_210x297mm")] * 4
    assert np.array_equal(np.asarray(Image.open(folder / "two.png")), pages[1].pixels)
    for page, wanted in zip(pages, render_pdf(folder / "out.pdf", 100)):
        assert np.abs(page.pixels.astype(int) - wanted[: page.height, : page.width]).mean() < 0.7


@pytest.mark.parametrize("seed", range(3))
def test_each_raster_page_equals_that_record_merged_alone(folder, seed):
    chance = random.Random(seed)
    Image.new("RGBA", (30, 30), (0, 0, 255, 99)).save(folder / "glass.png")
    template = 'background = "back.pdf"\n'
    for content in chance.sample(
        ['text = "{a}"', 'image = "{b}"', 'qr = "{c}"', 'text = "fixed"', 'text = "{c}"'], 5
    ):
        box = [chance.randint(50, 80), chance.randint(110, 140), 60, 40]
        template += f"[[frame]]\n{content}\nbox = {box}\nsize = 40\nopacity = {chance.choice([0.5, 1])}\n"
    values = [["Wide words", "i", ""], ["red.png", "glass.png", ""], ["1", "22"]]
    rows = [",".join(map(chance.choice, values)) + "\n" for _ in range(5)]
    options = dict(template=template, output="out.pwg")
    merge(folder, "a,b,c\n" + "".join(rows), "--resolution", 60, **options)
    for row, page in zip(rows, read_raster(folder / "out.pwg"), strict=True):
        merge(folder, "a,b,c\n" + row, "--resolution", 60, **options)
        assert np.array_equal(page.pixels, read_raster(folder / "out.pwg")[0].pixels)


def test_the_cheapest_order_groups_images_and_is_reported(folder):
    summary = merge(folder, PEOPLE, "--order", "cheapest")
    assert summary["order"] == [1, 3, 2, 4] and names_in(folder) == ["Ann", "Cy", "Bob", "Di"]
    assert summary["sheets"][1] == {"record": 3, "first": 2, "last": 2}
    assert (summary["cost_ms"], summary["input_order_cost_ms"]) == (44, 84)
    assert (
        run(*command(folder, PEOPLE, "--order", "cheapest", "--no-cost-table")).stdout
        == "sheet\trecord\n1\t1\n2\t3\n3\t2\n4\t4\n"
    )


def test_two_stage_keeps_images_even_where_text_costs_more(folder):
    template = TEMPLATE + "[costs.items]\n'Dear Ann,' = 5000\n'Dear Bob,' = 5000\n"
    data = "name,photo\nAnn,red.png\nAnn,green.jpg\nBob,red.png\n"
    assert merge(folder, data, "--order", "cheapest", template=template)["order"] == [1, 2, 3]
    assert merge(folder, data, "--order", "two-stage", template=template)["order"] == [1, 3, 2]


def test_registered_costs_steer_the_order(folder):
    registered = TEMPLATE + '[costs.items]\n"green.jpg" = 2\n'
    assert merge(folder, PEOPLE, "--order", "cheapest", template=registered)["order"] == [2, 4, 1, 3]


@pytest.mark.parametrize("table", ["cache/quire/costs.json", "named.json"])
def test_measured_costs_are_kept_for_later_runs(folder, table):
    Image.new("RGB", (3000, 3000), "red").save(folder / "red.png")
    options = ["--order", "cheapest", "--resolution", 72]
    named = ["--cost-table", folder / table] * (table == "named.json")
    assert merge(folder, PEOPLE, *options, *named, output="out.pwg")["order"][0] == 1
    assert set(merge(folder, PEOPLE, *options, *named, output="out.pwg")["order"][:2]) == {2, 4}
    kept = (folder / table).read_text()
    assert json.loads(kept)["version"] == 1 and "Ann" not in kept
    assert all(cost > 0 for _, cost in json.loads(kept)["microseconds"])
    assert merge(folder, PEOPLE, *options, "--no-cost-table", output="out.pwg")["order"][0] == 1
    assert (folder / table).read_text() == kept


def test_a_damaged_table_stops_only_a_merge_that_names_it(folder):
    merge(folder, "name,photo\n" + "".join(f"Name {number},\n" for number in range(40)))
    table = folder / "cache/quire/costs.json"
    assert not run(*command(folder, PEOPLE)).stderr
    table.write_text("{")
    assert "Delete it" in run(*command(folder, PEOPLE)).stderr and table.read_text() == "{"
    assert run(*command(folder, PEOPLE, "--cost-table", table), check=False).returncode == 1


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_csv_as_excel_saves_it(folder, encoding):
    data = 'Staff list;\r\n;\r\nNAME;Photo\r\n"Zoë ""Z""\r\n007";RED.PNG\r\n;\r\n{photo} <b> (x\\;\r\n'
    merge(folder, data.encode(encoding))
    assert names_in(folder) == ['Zoë "Z" 007', "{photo} <b> (x\\"]


def test_an_uncertain_code_page_has_to_be_named(folder):
    data = "name,photo\nПривет,\n".encode("cp1251")
    assert "Line 2" in run(*command(folder, data), check=False).stderr
    merge(folder, data, "--encoding", "windows-1251")
    assert names_in(folder) == ["Привет"]


def test_text_wraps_shrinks_and_aligns_inside_its_frame(folder):
    template = (
        '[[frame]]\ntext = "{t}"\nbox = [21, 29.7, 42, 29.7]\nsize = 20\nalign = "right"\nvalign = "bottom"'
    )
    merge(
        folder,
        "t\nshort\nseveral words that have to wrap and then also to shrink\nUnbreakablelongname\n",
        template=template,
    )
    for page in render_pdf(folder / "out.pdf", 100):
        left, top, right, bottom = bounds(ink(page))
        assert left >= 0.1 and top >= 0.1 and 0.29 < right <= 0.302 and 0.18 < bottom <= 0.202
    assert read_pdf(folder / "out.pdf")[2].text == "Unbreakablelongname"


@pytest.mark.parametrize("output", ["out.pdf", "out.pwg"])
@pytest.mark.parametrize(
    "data, message",
    [
        ("name,picture\nAnn,red.png\n", 'Row 1, the header, has no column "photo"'),
        (PEOPLE + "Ed,gone.png\n", 'Row 6, column "photo": there is no image "gone.png"'),
        (PEOPLE + "Ed,back.pdf\n", 'Row 6, column "photo"'),
        (PEOPLE + "word " * 900 + ",red.png\n", 'Row 6, column "name": the text "Dear word'),
        ("PK\x03\x04", "workbook"),
    ],
    ids=["column", "image", "not-an-image", "too-long", "workbook"],
)
def test_a_fault_is_named_and_nothing_is_written(folder, data, message, output):
    done = run(*command(folder, data, "--resolution", 50, output=output), check=False)
    assert done.returncode == 1 and message in done.stderr and not (folder / output).exists()


def test_the_worked_example(tmp_path):
    example = ROOT / "conf/sample/letters"
    run(QUIRE, "merge", example / "letter.toml", example / "members.csv", "--output", tmp_path / "out.pdf")
    assert "Dear 三人目の会員," in read_pdf(tmp_path / "out.pdf")[2].text
    assert read_qr_codes(render_pdf(tmp_path / "out.pdf", 150)[0], tmp_path) == ["MEMBER-00017"]


def test_a_terminal_gets_a_progress_bar(folder):
    ours, theirs = pty.openpty()
    subprocess.run(command(folder, PEOPLE), stderr=theirs, check=True, timeout=120)
    assert b"100%  4 of 4 pages" in os.read(ours, 9999)
    os.close(ours), os.close(theirs)


QUEUE = 'template = "template.toml"\n'


@both_lanes
def test_a_queue_merges_marks_and_starts_each_record_on_a_new_sheet(folder, render, lane):
    command(folder, "")
    result = render.marked(
        PEOPLE.encode(), QUEUE + 'start_banner = "standard"', "sides=two-sided-long-edge", lane=lane
    )
    sides = result.sides()
    assert [read_badges(side)[0] for side in sides[2::2]] == [1] * 4 and not any(
        ink(side).any() for side in sides[1::2]
    )
    assert [tinted(side[:300], 1).any() for side in sides[2::2]] == [False, True, False, True]
    assert all(tinted(side[-60:], 0).any() for side in sides[2::2])


def test_records_of_several_pages_and_copies(folder, render):
    (folder / "back.pdf").write_bytes(numbered_pdf(3))
    command(folder, "", template=TEMPLATE.replace("12]", "12]\npage = 3"))
    pages = render(b"name,photo\nAnn,\nBob,\n", QUEUE, "sides=two-sided-long-edge", "copies=2").pages
    assert [page.text for page in pages] == [
        text for name in ["Ann", "Bob"] * 2 for text in ("PAGE-1", "PAGE-2", f"Dear {name}, PAGE-3", "")
    ]


@pytest.mark.parametrize("sides, step", [("one-sided", 1), ("two-sided-long-edge", 2)])
def test_cut_and_stack_gives_tickets_in_order(folder, render, sides, step):
    command(folder, "", template='size = [105, 148]\n[[frame]]\ntext = "PAGE-{n}"\nbox = [30, 60, 60, 20]')
    data = ("n\n" + "".join(f"{number:03}\n" for number in range(1, 12))).encode()
    pages = render(data, QUEUE + f'imposition = "cut-and-stack"\nnumber_up = 4\nsides = "{sides}"').pages
    piles = zip(*(page.cells(2, 2) for page in pages[::step]))
    assert [ticket for pile in piles for ticket in pile] == [*range(1, 12), None]


@both_lanes
@pytest.mark.parametrize(
    "name", ["../secret.png", "{}/secret.png", "link.png", "..\\secret.png", "../gone.png"]
)
def test_a_queues_csv_reaches_only_the_templates_folder(folder, render, lane, name):
    (folder / "own").mkdir()
    (folder / "red.png").rename(folder / "secret.png")
    (folder / "own/link.png").symlink_to(folder / "secret.png")
    command(folder / "own", "", template=TEMPLATE.replace("back.pdf", "../back.pdf"))
    data = f"name,photo\nAnn,{name.format(folder)}\n".encode()
    assert "lies outside" in render.refusal(data, 'template = "own/template.toml"', lane=lane)


COUNTING_ENGINE = """
import subprocess
real = os.path.join(os.path.dirname(sys.argv[0]), "real-ghostscript")
engine = subprocess.Popen([real, *sys.argv[1:]], stdin=subprocess.PIPE, bufsize=0)
for number, order in enumerate(iter(sys.stdin.buffer.readline, b"")):
    say(f"WARNING: rendering {os.getpid()} {number}")
    engine.stdin.write(order)
"""


@pytest.mark.parametrize(
    "keys, options, sides, renderings",
    [
        ("", ["copies=2"], 22, 1),
        ('imposition = "cut-and-stack"\nnumber_up = 4\nsides = "one-sided"', [], 3, 2),
        ("reverse = true\nshrink_for_marks = true", ["number-up=2"], 6, 2),
    ],
    ids=["copies", "cut-and-stack", "reversed-2-up"],
)
def test_a_raster_queue_renders_each_arrangement_of_the_fixed_part_once(
    folder, render, keys, options, sides, renderings
):
    programs = install_stand_ins(folder / "prefix", ghostscript=COUNTING_ENGINE)
    shutil.copy(FILTERS / "quire-compose", folder / "prefix/libexec/quire")
    shutil.copy(FILTERS / "quire-ghostscript", folder / "prefix/libexec/quire/real-ghostscript")
    command(folder, "")
    data = (
        "name,photo\n" + "".join(f"N{n},{['red.png', 'green.jpg', ''][n % 3]}\n" for n in range(11))
    ).encode()
    wanted = render(data, QUEUE + keys, *options).sides()
    done = run(programs / "quire", *render.command(data, QUEUE + keys, *options, lane="pwg-raster")[1:])
    assert done.stderr.count("rendering") == renderings and len(wanted) == sides
    for page, side in zip(read_raster(render.output), wanted, strict=True):
        made = as_landscape(page.pixels) if side.shape[1] > side.shape[0] else page.pixels
        height, width = np.minimum(made.shape, side.shape)[:2]
        assert np.abs(made[:height, :width].astype(int) - side[:height, :width]).mean() < 1


def test_a_landscape_template_stays_landscape_in_a_raster_file(folder):
    template = 'size = [297, 210]\n[[frame]]\nimage = "{photo}"\nbox = [250, 0, 40, 50]'
    merge(folder, PEOPLE, "--resolution", 50, template=template, output="out.pwg")
    page = read_raster(folder / "out.pwg")[0]
    assert bounds(tinted(page.pixels, 0)) == pytest.approx((250 / 297, 0, 290 / 297, 50 / 210), abs=0.005)
