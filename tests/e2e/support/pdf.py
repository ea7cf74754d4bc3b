"""Reads PDF output with Poppler, which shares no code with the filters."""

import io
import re
from dataclasses import dataclass
from html import unescape

import numpy as np
from PIL import Image

from support.programs import run


@dataclass
class Word:
    text: str
    left: float
    top: float
    right: float
    bottom: float

    @property
    def middle(self):
        return (self.left + self.right) / 2, (self.top + self.bottom) / 2


@dataclass
class PdfPage:
    width: float
    height: float
    words: list

    @property
    def text(self):
        return " ".join(word.text for word in self.words)

    def find(self, text):
        return [word for word in self.words if text in word.text]

    def cells(self, columns=2, rows=1, word="PAGE"):
        """The number of the PAGE-N in each cell, along rows from the top left; None where there is none."""
        cells = [None] * (columns * rows)
        for found in self.find(word + "-"):
            x, y = found.middle
            cell = int(y * rows / self.height) * columns + int(x * columns / self.width)
            assert cells[cell] is None, f"two pages in cell {cell}"
            cells[cell] = int(found.text.split("-")[1])
        return tuple(cells)


def without_pjl(data):
    """The PDF inside what a socket printer receives."""
    return data[data.index(b"%PDF-") : data.rindex(b"%%EOF") + 6]


def bytes_of(source):
    return without_pjl(source if isinstance(source, bytes) else source.read_bytes())


def read_pdf(source):
    """The pages of a PDF, given as bytes or a path. PJL around it is passed over."""
    text = run("pdftotext", "-bbox", "-", "-", input=bytes_of(source), text=False).stdout.decode(
        errors="replace"
    )
    pages = []
    for width, height, body in re.findall(r'<page width="(.*?)" height="(.*?)">(.*?)</page>', text, re.S):
        words = re.findall(r'xMin="(.*?)" yMin="(.*?)" xMax="(.*?)" yMax="(.*?)">(.*?)</word>', body, re.S)
        pages.append(
            PdfPage(float(width), float(height), [Word(unescape(w[4]), *map(float, w[:4])) for w in words])
        )
    return pages


def render_pdf(source, dpi=50):
    """Each page as an array of (row, column, RGB)."""
    return pixmaps(run("pdftoppm", "-r", dpi, "-", input=bytes_of(source), text=False).stdout)


def pixmaps(data):
    output = io.BytesIO(data)
    pages = []
    while output.readline():
        width, height = map(int, output.readline().split())
        output.readline()
        pages.append(np.frombuffer(output.read(3 * width * height), np.uint8).reshape(height, width, 3))
    return pages


def pdf_from_postscript(data):
    """What a PostScript printer would make of `data`, with landscape pages left on their side."""
    options = ["-q", "-dSAFER", "-sDEVICE=pdfwrite", "-dAutoRotatePages=/None", "-sstdout=%stderr", "-o", "-"]
    return run("gs", *options, "-", input=data, text=False).stdout


def read_qr_codes(pixels, folder):
    Image.fromarray(pixels).save(folder / "scan.png")
    return run(
        "zbarimg", "--quiet", "--raw", "--nodbus", folder / "scan.png", check=False
    ).stdout.splitlines()
