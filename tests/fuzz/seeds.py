"""Writes sound inputs for each fuzz target into FOLDER/TARGET, for the fuzzer to start from."""

import re
import sys
from pathlib import Path

from support.documents import numbered_raster
from support.ipp import encode
from support.programs import ROOT

MEDIA = {"media-size": {"x-dimension": 21000, "y-dimension": 29700}, "media-top-margin": 423}
PRINTER = {
    "document-format-supported": ["application/pdf", "image/urf"],
    "media-supported": ["iso_a4_210x297mm", "na_letter_8.5x11in"],
    "media-col-ready": [MEDIA, MEDIA],
    "urf-supported": ["RS300-600", "DM3", "SRGB24", "W8"],
    "printer-resolution-supported": (300, 300, "dpi"),
    "copies-supported": (1, 99),
    "finishings-supported": [3, 4],
    "marker-names": ["Black"],
    "marker-levels": [40],
    "printer-supply": b"index=1;type=toner;maxcapacity=100;level=5;colorantname=black;",
}


def printer_reply() -> bytes:
    request = encode("Print-Job", {}, PRINTER)
    return b"\2\0\0\0" + request[4:].replace(b"en\2", b"en\4", 1)


def seeds() -> dict[str, list[bytes]]:
    manual = b"".join(page.read_bytes() for page in sorted(ROOT.glob("docs/*.md")))
    eps = b"%!PS-Adobe-3.0 EPSF-3.0\n%%BoundingBox: 0 0 9 9\n"
    return {
        "settings": re.findall(rb"```toml\n(.*?)```", manual, re.S),
        "attributes": [
            b"copies=2 page-ranges=1-3,7 number-up=4 sides=two-sided-long-edge",
            b"job-sheets=standard,none finishings=4 printer-resolution=300dpi",
            b"media=a4 media-col={media-size={x-dimension=21000 y-dimension=29700}}",
            b"overrides={pages=1 media=100x150mm},{document-numbers=2}",
            b"imposition-template=booklet quire-creep=9",
        ],
        "ipp": [printer_reply()],
        "raster": [numbered_raster(2, (99, 99), 30, apple) for apple in (False, True)],
        "text": [
            "a\tb\x1b[1m {user} Größe 山\r\n".encode(encoding, "replace")
            for encoding in ("utf-8", "utf-16", "cp1252")
        ]
        + [b"\x1b%-12345X@PJL ENTER LANGUAGE=PDF\n%PDF-1.4\n1 0 obj", b"7K3M-9QXA-2BCD"],
        "csv": [
            (ROOT / "conf/sample/letters/members.csv").read_bytes(),
            b'sep=;\nx\nName;badge\n="1";"a""b"\n',
        ],
        "postscript": [
            eps,
            b"\xc5\xd0\xd3\xc6\x1e\0\0\0\x30\0\0\0" + bytes(18) + eps,
            b"\2operator\37[1 2.5]\0372\3",
        ],
        "content": [
            b"q 1 0 0 rg 0 0 9 9 re f Q q 2 w [1 2]0 d 0 0 m 5 5 l S Q 0 0 50 50 re W n 2 0 0 2 9 9 cm /I Do",
            b"BT/F 9 Tf 1 Tc 9 9 Td(a)Tj/G 8 Tf[(b)9<41>]TJ T* ET",
            b"/P<</A 1>>BDC BI/W 1/H 1/BPC 8/CS/G ID x EI EMC",
        ],
        "lines": [
            b"PAGE: total 3\nATTR: quire-pages=2 quire-reason=x\nERROR: no\nSTATE: +media-empty,-jam\n"
            b"DEBUG: Print-Job: server-error-busy (x)\nBasic YTpi\n/a%20b\n10.0.0.0/8\n[::1]:631"
        ],
    }


def main(folder: Path) -> None:
    for target, inputs in seeds().items():
        (folder / target).mkdir(parents=True, exist_ok=True)
        for number, data in enumerate(inputs):
            (folder / target / f"seed-{number}").write_bytes(data)
        print(target)


main(Path(sys.argv[1]))
