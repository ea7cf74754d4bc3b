"""Runs `quire render` on a queue that a test describes."""

import json
from dataclasses import dataclass
from pathlib import Path

import pytest

from support.pdf import pdf_from_postscript, read_pdf, render_pdf
from support.programs import QUIRE, run
from support.raster import as_landscape, read_raster

DPI = 100
LANES = ["pdf", "pwg-raster"]
both_lanes = pytest.mark.parametrize("lane", LANES)

RED_FOOTER = """
[overlay.footer]
text = "MARK {user}"
color = "#ff0000"
size = 14
"""


@dataclass
class Rendered:
    path: Path
    lane: str
    summary: dict
    warnings: str

    @property
    def data(self):
        return self.path.read_bytes()

    @property
    def pages(self):
        return read_pdf(self.path)

    def sides(self, landscape=False, dpi=DPI):
        """Each side's pixels. With `landscape`, sides that the printer gets standing up are laid down."""
        if self.lane in ("pdf", "postscript"):
            sides = render_pdf(self.data if self.lane == "pdf" else pdf_from_postscript(self.data), dpi)
        else:
            sides = [page.upright for page in read_raster(self.path)]
        return [as_landscape(side) if landscape and side.shape[0] > side.shape[1] else side for side in sides]


class Renderer:
    def __init__(self, folder):
        self.folder = folder
        self.output = folder / "output"

    def command(self, document, queue="", *options, lane="pdf", conf="", user="ada", title="notes", dpi=DPI):
        """`queue` continues the queue's section, and `conf` holds other sections."""
        if isinstance(document, bytes):
            (self.folder / "document").write_bytes(document)
            document = self.folder / "document"
        section = f'[queue.q]\ndevice = "dir:out"\nformat = "{lane}"\nresolution = {dpi}\n'
        (self.folder / "quire.toml").write_text(f"{conf}\n{section}{queue}\n")
        attributes = [part for option in options for part in ("-o", option)]
        job = ["-U", user, "-t", title, *attributes, document, "--output", self.output, "--json"]
        return [QUIRE, "render", "-c", self.folder / "quire.toml", "-q", "q", *job]

    def __call__(self, *arguments, lane="pdf", **more):
        done = run(*self.command(*arguments, lane=lane, **more))
        if lane == "pdf":
            run("qpdf", "--check", "--warning-exit-0", self.output)
        return Rendered(self.output, lane, json.loads(done.stdout), done.stderr)

    def marked(self, document, queue="", *options, conf="", **more):
        """With a red footer."""
        return self(document, 'overlays = ["footer"]\n' + queue, *options, conf=RED_FOOTER + conf, **more)

    def refusal(self, *arguments, **more):
        """The message of a run that must fail and leave no file."""
        self.output.unlink(missing_ok=True)
        done = run(*self.command(*arguments, **more), check=False)
        assert done.returncode == 1 and not self.output.exists(), done.stderr
        return done.stderr


@pytest.fixture
def render(tmp_path):
    return Renderer(tmp_path)
