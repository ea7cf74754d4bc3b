"""`quire merge` against Ghostscript, what the cheapest order gains, and how both grow."""

import json
import random
import subprocess
import tempfile
import time
from functools import partial
from pathlib import Path

import numpy as np
from measuring import medians, seconds, usage
from workloads import photo, text_pdf

from support.programs import QUIRE, run
from support.raster import read_raster

TEMPLATE = """background = "text.pdf"
[[frame]]
text = "Dear {name},"
box = [20, 8, 120, 12]
[[frame]]
image = "{photo}"
box = [150, 20, 40, 50]
"""
RECORDS, PHOTOS = 100, 10


def write_records(folder: Path, count: int) -> None:
    rows = (f"Member {number},{number % PHOTOS}.jpg\n" for number in range(count))
    (folder / "data.csv").write_text("name,photo\n" + "".join(rows))


def merging(folder: Path, output: str, *options: object) -> list[object]:
    return [
        QUIRE,
        "merge",
        folder / "template.toml",
        folder / "data.csv",
        "--output",
        folder / output,
        "--no-cost-table",
        *options,
    ]


def first_page(file: Path) -> np.ndarray[tuple[int, ...], np.dtype[np.int16]]:
    with file.open("rb") as stream:
        head = stream.read(30_000_000)
    return np.array(read_raster(head[: head.index(b"PwgRaster\0", 10)])[0].pixels[:7000:4, :4960:4], np.int16)


def against_ghostscript(folder: Path) -> None:
    write_records(folder, RECORDS)
    run(*merging(folder, "equivalent.pdf"))
    device = ["-sDEVICE=pwgraster", "-r600", "-dcupsColorSpace=19", "-dcupsBitsPerColor=8"]

    def afresh(output: str, command: list[object]) -> float:
        (folder / output).unlink(missing_ok=True)
        return seconds(command)

    theirs, ours, ordered = medians(
        [
            partial(
                afresh, "gs.pwg", ["gs", "-q", *device, "-o", folder / "gs.pwg", folder / "equivalent.pdf"]
            ),
            partial(afresh, "input.pwg", merging(folder, "input.pwg")),
            partial(afresh, "cheapest.pwg", merging(folder, "cheapest.pwg", "--order", "cheapest")),
        ],
        rounds=3,
    )
    assert np.abs(first_page(folder / "gs.pwg") - first_page(folder / "input.pwg")).mean() < 4
    print(f"{RECORDS} records at 600 dpi: Ghostscript's pwgraster {theirs:.2f} s")
    print(f"  input order, a new photo on every page {ours:.2f} s ({theirs / ours:.1f} times as fast)")
    print(f"  cheapest order {ordered:.2f} s ({ours / ordered:.1f} times as fast as input order)", flush=True)


def memory(folder: Path) -> None:
    (folder / "null.pwg").symlink_to("/dev/null")
    for count in (100, 1000):
        write_records(folder, count)
        used = usage(merging(folder, "null.pwg"), folder / "scratch")
        print(f"{count} records: {used.seconds:.2f} s, {used.megabytes:.0f} MB", flush=True)


def ordering(folder: Path) -> None:
    """A preview orders every record, and draws only one."""
    chance = random.Random(1)
    for kinds in ([100_000, 500], [100_000, 5000, 300, 20, 3], [600] * 3, [90] * 3, [2] * 12):
        frames = (
            f'[[frame]]\ntext = "{{c{index}}}"\nbox = [9, 9, 99, 9]\ncost = {1 + index % 3}\n'
            for index in range(len(kinds))
        )
        (folder / "template.toml").write_text("".join(frames))
        rows = (",".join(str(chance.randrange(kind)) for kind in kinds) + "\n" for _ in range(100_000))
        (folder / "data.csv").write_text(
            ",".join(f"c{index}" for index in range(len(kinds))) + "\n" + "".join(rows)
        )
        command = merging(
            folder, "one.png", "--order", "cheapest", "--preview", 1, "--resolution", 20, "--json"
        )
        start = time.perf_counter()
        summary = json.loads(subprocess.check_output([str(part) for part in command]))
        assert summary["cost_ms"] < summary["input_order_cost_ms"]
        print(
            f"100,000 records ordered, with {kinds} values: {time.perf_counter() - start:.2f} s",
            flush=True,
        )


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "text.pdf").write_bytes(text_pdf(1))
        (folder / "template.toml").write_text(TEMPLATE)
        for number in range(PHOTOS):
            (folder / f"{number}.jpg").write_bytes(photo(number, (600, 750), 16))
        against_ghostscript(folder)
        memory(folder)
        ordering(folder)
