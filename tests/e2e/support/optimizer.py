"""Runs the optimiser, and judges what it wrote with tools that share no code with it."""

import base64
import hashlib
import json
import re
from collections import Counter
from pathlib import Path
from typing import Any

from support.programs import QUIRE, run

ATTRIBUTES = set("Tf g G rg RG k K cs CS sc SC scn SCN w J j M d gs ri i Tc Tw Tz TL Tr Ts".split())


def optimize(source: Path, output: Path, *options: str) -> Any:
    return json.loads(run(QUIRE, "optimize", source, "--output", output, "--json", *options).stdout)


def objects_of(pdf: Path) -> Any:
    """qpdf's JSON, with streams decoded."""
    options = ["--json=2", "--json-stream-data=inline", "--warning-exit-0"]
    return json.loads(run("qpdf", *options, pdf).stdout)


def contents_of(pdf: Path) -> list[bytes]:
    """The content of each page, then of each form."""
    parsed = objects_of(pdf)
    streams = {name: value["stream"] for name, value in parsed["qpdf"][1].items() if "stream" in value}
    pages = [[streams["obj:" + part] for part in page["contents"]] for page in parsed["pages"]]
    forms = [[stream] for stream in streams.values() if stream["dict"].get("/Subtype") == "/Form"]
    return [b"\n".join(base64.b64decode(part["data"]) for part in parts) for parts in pages + forms]


def operators_in(pdf: Path) -> Counter[str]:
    operands = re.compile(rb"\((?:\\.|[^\\()])*\)|<[0-9a-fA-F\s]*>|/[^\s/\[\]<>()]*", re.S)
    text = b" ".join(operands.sub(b" ", content) for content in contents_of(pdf))
    return Counter(word.decode() for word in re.findall(rb"[A-Za-z*]+", text))


def attribute_commands(pdf: Path) -> int:
    return sum(count for name, count in operators_in(pdf).items() if name in ATTRIBUTES)


def page_digests(pdf: Path, renderer: str, resolution: int) -> list[str]:
    """A digest of each page's pixels. "gs-smooth" is Ghostscript with anti-aliasing."""
    smooth = ["-dTextAlphaBits=4", "-dGraphicsAlphaBits=4"] if renderer == "gs-smooth" else []
    ghostscript = ["gs", "-q", "-sstdout=%stderr", "-sDEVICE=ppmraw", f"-r{resolution}", *smooth, "-o", "-"]
    command = ["pdftoppm", "-r", str(resolution)] if renderer == "poppler" else ghostscript
    images = run(*command, pdf, text=False, timeout=600).stdout
    digests, start = [], 0
    while header := re.compile(rb"P6\n(?:#.*\n)?(\d+) (\d+)\n255\n").match(images, start):
        end = header.end() + 3 * int(header[1]) * int(header[2])
        digests.append(hashlib.sha1(memoryview(images)[start:end]).hexdigest())
        start = end
    return digests


def changed_pages(before: Path, after: Path, renderer: str, resolution: int) -> list[int]:
    one, other = (page_digests(pdf, renderer, resolution) for pdf in (before, after))
    assert one and len(one) == len(other), f"{renderer} drew {len(one)} and {len(other)} pages"
    return [number for number, pair in enumerate(zip(one, other), 1) if pair[0] != pair[1]]
