"""The PPDs of Debian's driver packages, and what `cupsfilter` and Quire make of a job with one."""

import base64
import json
import lzma
import re
import subprocess
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from support.documents import numbered_pdf
from support.pdf import pdf_from_postscript, render_pdf
from support.programs import run
from support.render import Renderer

PROGRAMS = Path("/usr/lib/cups/driver")
ARCHIVES = ["openprinting-ppds", "escpr"]
SOURCES = ["hpcups", "brlaser"]
GUTENPRINT = "gutenprint.5.3"
# Its pages have black words and a blue badge.
DOCUMENT = numbered_pdf(2)


@cache
def read_archive(package):
    """The index and the packed text of a pyppd archive, whose own program unpacks it anew for each PPD."""
    text = (PROGRAMS / package).read_bytes().split(b'ppds_compressed_b64 = b"')[1].split(b'"')[0]
    index = json.loads(lzma.decompress(base64.b64decode(text)))
    packed = base64.b64decode(index.pop("ARCHIVE"))
    return {
        re.sub(r"^0/(ppd/openprinting|cups/model)/", "", key): at[:2] for key, at in index.items()
    }, packed


def compile_source(package, folder):
    if not (folder / package).is_dir():
        run("ppdc", "-d", folder / package, f"/usr/share/cups/drv/{package}.drv")
    return sorted(path.name for path in (folder / package).iterdir())


def list_ppds(folder):
    """The name of every PPD, as PACKAGE/PATH."""
    names = [f"{package}/{name}" for package in ARCHIVES for name in read_archive(package)[0]]
    names += [f"{package}/{name}" for package in SOURCES for name in compile_source(package, folder)]
    models = re.findall(r'(?m)^"[^"]*://([^"/]*)/expert"', run(PROGRAMS / GUTENPRINT, "list").stdout)
    return sorted(names + [f"gutenprint/{model}" for model in set(models)])


def unpack_ppds(names, folder):
    """Writes each PPD to `folder / name`."""
    for package in ARCHIVES:
        wanted = [name.split("/", 1)[1] for name in names if name.startswith(package + "/")]
        if not wanted:
            continue
        index, packed = read_archive(package)
        unpacker, position = lzma.LZMADecompressor(), 0
        for name in sorted(set(wanted), key=index.get):
            start, length = index[name]
            while position < start:
                position += len(unpacker.decompress(packed, min(start - position, 1 << 24)))
                packed = b""
            (folder / package / name).parent.mkdir(parents=True, exist_ok=True)
            (folder / package / name).write_bytes(unpacker.decompress(packed, length))
            position, packed = position + length, b""
    for name in names:
        package, model = name.split("/", 1)
        if package in SOURCES:
            compile_source(package, folder)
        elif package == "gutenprint":
            (folder / package).mkdir(exist_ok=True)
            address = f"{GUTENPRINT}://{model}/expert"
            (folder / name).write_bytes(run(PROGRAMS / GUTENPRINT, "cat", address, text=False).stdout)


def cupsfilter_prints(ppd, folder):
    """Whether CUPS's own chain gives pages, with the files that cupsd would have."""
    (folder / "ppd").mkdir(exist_ok=True)
    (folder / "ppd/q.ppd").write_bytes(ppd.read_bytes())
    (folder / "cups-files.conf").write_text(f"ServerRoot {folder}\n")
    (folder / "job.pdf").write_bytes(DOCUMENT)
    command = [
        "/usr/sbin/cupsfilter",
        "-c",
        folder / "cups-files.conf",
        "-d",
        "q",
        "-p",
        folder / "ppd/q.ppd",
    ]
    done = run(*command, "-e", "-m", "printer/foo", folder / "job.pdf", text=False, check=False)
    return done.returncode == 0 and bool(re.sub(rb"\x1b%-12345X|@PJL.*|[\s\0]", b"", done.stdout))


@dataclass
class DriverOutput:
    data: bytes

    @property
    def language(self):
        marks = {"pcl-xl": b") HP-PCL XL;", "pdf": b"%PDF-1", "postscript": b"%!PS-Adobe"}
        return next((name for name, mark in marks.items() if mark in self.data[:20000]), "raster")

    @property
    def commands(self):
        """Its PJL settings and its PostScript features."""
        features = re.findall(rb"(?s)%%BeginFeature:.*?%%EndFeature", self.data)
        return {b" ".join(each.split()) for each in features + re.findall(rb"@PJL SET [ -~]*", self.data)}

    @property
    def timeless(self):
        """Without the clock times that raster drivers put in PJL and in Epson's remote commands."""
        return re.sub(rb"(?s)@PJL[^\n]*(TIME|DATE|JobAcct|JOBID)[^\n]*|TI\x08\0.{8}", b"", self.data)

    def has_grey_pages(self):
        data = self.data
        if self.language == "postscript":
            # Some vendors' features run only on their own printers.
            data = re.sub(rb"(?s)%%BeginFeature:.*?%%EndFeature", b"", data)
            data = pdf_from_postscript(data[data.index(b"%!PS") : data.rindex(b"%%EOF")])
        pages = [page.astype(int) for page in render_pdf(data, 10)]
        return bool(pages) and all((page.max(axis=2) - page.min(axis=2)).max() < 16 for page in pages)


BOTH_SIDES = re.compile(rb"(?i)/Duplex\s*true|true (statusdict /)?setduplexmode|DUPLEX ?= ?ON|DuplexNoTumble")
GREY = re.compile(rb"(?i)DeviceGray|gr[ae]y ?scale|mono|Feature: \*\S+ (Gr[ae]y|Black|\S*BW)\b")


def differences(ppd, folder):
    """Prints through the PPD, and returns a sentence for each thing that is not as the job asked.

    The output is judged by the commands in it, or by its pixels. The language of a raster driver is not
    read: there, asking for grey or for both sides only has to change the output.
    """
    text = ppd.read_text("latin-1")
    jobs = re.sub(r"(?s)\*OpenGroup: ?Installable.*?\*CloseGroup", "", text)
    duplex = re.search(r"[\r\n]\*\w*Duplex\w* (DuplexNoTumble|True)\b", jobs)
    color = re.search(r"[\r\n]\*ColorDevice:\s*True", text)
    if (
        "*Ink MONO" in text and "*Ink COLOR" not in text
    ):  # Epson calls its monochrome printers colour devices.
        color = None
    renderer = Renderer(folder)

    def printed(*options):
        command = renderer.command(DOCUMENT, f'ppd = "{ppd}"', *options, lane="postscript")
        conf = folder / "quire.toml"
        conf.write_text(re.sub(r"resolution = .*\n", "", conf.read_text()))
        done = run(*command, check=False)
        if done.returncode != 0:
            raise RuntimeError(done.stderr.strip())
        return DriverOutput(renderer.output.read_bytes())

    sides, grey = "sides=two-sided-long-edge", "print-color-mode=monochrome"
    try:
        plain = printed("sides=one-sided")
        if plain.language == "raster":
            two_sided = not duplex or printed(sides).timeless != plain.timeless
            is_grey = not color or printed(grey).timeless != plain.timeless
        else:
            asked = printed(*([sides] if duplex else []), grey) if duplex or color else plain
            added = b"\n".join(asked.commands - plain.commands)
            two_sided = not duplex or bool(BOTH_SIDES.search(added))
            is_grey = (
                not color or bool(GREY.search(added)) or asked.language != "pcl-xl" and asked.has_grey_pages()
            )
    except (RuntimeError, subprocess.TimeoutExpired) as error:
        return [f"It does not print. {error}"]
    return ["Two-sided is not honoured."] * (not two_sided) + ["Grey is not honoured."] * (not is_grey)
