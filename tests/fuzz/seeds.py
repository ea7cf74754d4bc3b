"""Writes sound inputs for each fuzz target into FOLDER/TARGET, for the fuzzer to start from."""

import io
import re
import sys
import zipfile
from datetime import datetime, timezone
from pathlib import Path

from PIL import Image

from support.documents import numbered_raster
from support.ipp import encode
from support.programs import ROOT

Seeds = dict[str, list[bytes]]

MEDIA = {"media-size": {"x-dimension": 21000, "y-dimension": 29700}, "media-top-margin": 423}
PRINTER = {
    "document-format-supported": ["application/pdf", "image/urf"],
    "media-supported": ["iso_a4_210x297mm", "na_letter_8.5x11in", "custom_min_3x5in", "custom_max_8.5x14in"],
    "media-col-ready": [MEDIA, MEDIA],
    "urf-supported": ["RS300-600", "DM3", "SRGB24", "W8"],
    "printer-resolution-supported": (300, 300, "dpi"),
    "copies-supported": (1, 99),
    "finishings-supported": [3, 4],
    "media-size-supported": [{"x-dimension": (7620, 21590), "y-dimension": (12700, 35560)}],
    "media-col-database": [MEDIA | {f"media-{edge}-margin": 0 for edge in ("bottom", "left", "right")}],
    "output-bin-supported": ["face-up", "top"],
    "printer-output-tray": b"name=top;stackingorder=lastToFirst;",
    "printer-device-id": "MFG:Example;SN:1;URF:W8,RS300;",
    "marker-names": ["Black"],
    "marker-levels": [40],
    "printer-supply": b"index=1;type=toner;maxcapacity=100;level=5;colorantname=black;",
}


def small_backup() -> bytes:
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as backup:
        for name, text in ("quire-backup", "quire-backup 1 2\n"), ("spool/1-1", "text"), ("secret", "key"):
            backup.writestr(zipfile.ZipInfo(name), text)
    return file.getvalue()


def printer_reply() -> bytes:
    request = encode("Print-Job", {}, PRINTER)
    return b"\2\0\0\0" + request[4:].replace(b"en\2", b"en\4", 1)


def administrator() -> Seeds:
    manual = b"".join(page.read_bytes() for page in sorted(ROOT.glob("docs/*.md")))
    ppd = (ROOT / "tests/fuzz/printer.ppd").read_bytes()
    return {
        "settings": re.findall(rb"```toml\n(.*?)```", manual, re.S),
        "template": [
            b'size = [100, 50]\nencoding = "cp1252"\ncost_table = "costs.json"\n[costs]\nqr = 3\n'
            b"items = {a = 2.5}\n"
            b'[[frame]]\ntext = "{name}"\nbox = [1, 2.5, 30, 9]\nsize = 9\nmin_size = 5\nwrap = true\n'
            b'color = "#102030"\nalign = "right"\nvalign = "bottom"\nfont = "Serif"\npage = 2\n',
            b'[[frame]]\nimage = "{badge}.png"\nbox = [0, 0, 9, 9]\nopacity = 0.5\ncost = 40\n'
            b'[[frame]]\nqr = "{id}"\nbox = [9, 9, 20, 20]\nbackground = "white"\n',
        ],
        "cups_conf": [
            b"Port 631\nListen localhost\nServerAlias a b\nPreserveJobFiles 60\n<Location />\n"
            b"Allow all\n</Location>\n"
            b"<DefaultPrinter a.b>\nInfo A \\# b\nDeviceURI http://u:p@h/x\n"
            b"JobSheets secret form\nShared No\n"
            b"PageLimit 9\nQuotaPeriod 60\nDenyUser @g\nOption number-up 2\n"
            b"Option media A4,Upper\n</DefaultPrinter>\n"
            b"<Class c>\nPrinter a.b\nAllowUser ada\nOpPolicy authenticated\n</Class>\n"
        ],
        "device": [
            b"IPPS://ada:p%40ss@printer.example:631/ipp/print?version=1.1",
            b"socket://[fe80::1%25eth0]:9100?waiteof=false",
            b"lpd://192.0.2.1/raw",
            b"dir:../out",
        ],
        "ppd": [
            b"XWire=W1 XSeiten=S2 XFarbe=F1\n" + (ROOT / "tests/e2e/cases/finisher.ppd").read_bytes(),
            b"sides=two-sided-long-edge InputSlot=Tray1 ColorModel=Gray number-up=2\n" + ppd,
            b"PageSize=Custom.300x400 booklet fitplot\n" + ppd.replace(b"cupsFilter2", b"cupsFilter"),
            b'\n*%QuireKept *cupsFilter: "a 0 b"\r*%QuireStart 1\r\n*QuireSettings: "/a"\n'
            b'*QuireQueue: "q"\n*%QuireEnd\n',
        ],
    }


def client() -> Seeds:
    job = {
        "copies": 2,
        "finishings": [4, 5],
        "job-hold-until-time": datetime(2031, 5, 17, tzinfo=timezone.utc),
        "job-password": b"1234",
        "media-col": MEDIA,
        "overrides": [{"pages": (1, 2), "media": "iso_a5_148x210mm"}],
        "page-ranges": [(1, 3), (7, 7)],
        "printer-resolution": (300, 300, "dpi"),
    }
    return {
        "attributes": [
            b"copies=2 page-ranges=1-3,7 number-up=4 sides=two-sided-long-edge",
            b"job-sheets=standard,none finishings=4 printer-resolution=300dpi",
            b"media=a4 media-col={media-size={x-dimension=21000 y-dimension=29700}}",
            b"overrides={pages=1 media=100x150mm},{document-numbers=2}",
            b"imposition-template=booklet quire-creep=9",
            b"media=A4,Upper,Labels Duplex=DuplexTumble ColorModel=Gray "
            b"finishings-col={finishing-template=staple}",
            b"outputorder=reverse landscape fit-to-page page-set=all nomirror",
        ],
        "ipp": [encode("Print-Job", {"job-name": "a", "ipp-attribute-fidelity": True}, job), printer_reply()],
        "lpd": [b"\3120 dfA001host\nHhost\nPada\nJNotes\nldfA001host\nldfA001host\nfdfB001host\nNa.txt\n"],
        "raw_stream": [
            b'\x1b%-12345X@PJL JOB NAME="a"\r\n@PJL SET USERNAME = "ada"\n@PJL ENTER LANGUAGE=PDF\n%PDF-'
            b'\x1b%-12345X@PJL EOJ\n\x1bE\x1b%-12345X@PJL COMMENT "Username: bob; App Filename: b"\n%!\4'
        ],
        "http": [
            b"/api/v1/previews/a%20b/body?title=a+b%2F&state=aborted&since=2031-05-17T09&"
            b"code=7K3M-9QXA-2BCD&mine",
            b"ipps://localhost/ipp/personal/TOKEN/office/12?x\n/ipp/print/office",
            b"/printers/a/.printer\n/classes/b\n/jobs/3",
            b"Basic REVTS1xhZGE6Yg==\na=b; quire-8631=00ff",
            b"print.example.com.:631\n[v1.fe80::1+eth0]:631\n[::1]:631\n10.0.0.0/8\na.local",
        ],
    }


def report() -> Seeds:
    return {
        # The second has a collection that is never closed.
        "answer": [printer_reply(), printer_reply().replace(b"\x37\0\0\0\0", b"", 1)],
        "lines": [
            b"PAGE: total 3\nATTR: quire-pages=2 quire-sheets=1 quire-reason=x quire-closed=true\n"
            b"ERROR: no\nWARNING: a",
            b"STATE: +media-empty,-jam\nSTATE: +connecting-to-device\nSTATE: -connecting-to-device\nCRIT: a",
            b"DEBUG: quire-problem server retry x 28 0 Full.\nDEBUG: quire-paper 1,a4,21000,29700,tray-1\n"
            b"ATTR: quire-side-end=9,1,1,1 quire-page-size=a4 quire-more-paper=true quire-backs=true",
        ],
        "job_reply": [
            encode(
                "Print-Job",
                {"status-message": "No."},
                {"job-id": 7, "job-state": 8, "job-state-reasons": ["a", "b"]},
            )
        ],
    }


def state() -> Seeds:
    job = b'"job":1,"user":"ada","title":"=1","finished":"2031-05-17T09:30:00Z","started":null,"pages":[2]'
    return {
        "backup": [small_backup()],
        "message": [
            b"Printed 2 pages on 1 sheet at hall. Cancelled by A. B. The job is held.",
            b"pl, de-AT;q=0.8",
        ],
        "audit": [
            b"+%s\n+%s\n" % (job, job),
            b'={"version":1,"record":9223372036854775806,"previous":"",%s\n{"version":1,"hash":"00"}\n{"vers'
            % job,
        ],
        "job": [
            b'{"id":1,"identity":"verified","transport":"ipp","folder":"/a","state":"processing",'
            b'"sending":true,'
            b'"repeats":2147483646,"documents":[{"size":9,"sha256":"00"}],"held":true,'
            b'"held_until":1936776600,'
            b'"hold_time":259200,"created":1936776600,"touched":1936776600,"started":null,"open":false}',
            b'{"version":2,"id":3,"state":"held","policy":"00","hold":{"until":1936776600},"expires":9,'
            b'"lock":{"password":"00"},"problem":"policy hold x 2 0 Gone.","ticket":"{\\"version\\":1}",'
            b'"inspection":{"pages":2,"page_sizes":["a4"]},"ending":{"state":"aborted"}}',
            b'{"id":2,"state":"completed","finished":19367766000000000,"spooled":true,'
            b'"reason":"job-canceled"}',
        ],
        "stored": [
            b'{"version":1,"job":{"id":1,"user":"ada"},"output":{"language":"pdf","media":{"width":21000}},'
            b'"layout":{"number_up":2},"rules":[{"overlay":{"text":"a"}}],'
            b'"limits":{"page_time":20},"copies":2}',
            b'{"version":1,"languages":["pdf"],"media":[{"name":"a4","width":21000}],"resolutions":[300]}',
            b'{"version":1,"microseconds":[[18446744073709551615,40],[2,9]]}',
            b"quire-secret 1 " + b"0f" * 32 + b"\n",
        ],
    }


def picture(mode: str, kind: str, **options: object) -> bytes:
    saved = io.BytesIO()
    Image.linear_gradient("L").resize((17, 9)).convert(mode).save(saved, kind, **options)
    return saved.getvalue()


def document() -> Seeds:
    eps = b"%!PS-Adobe-3.0 EPSF-3.0\n%%BoundingBox: 0 0 9 9\n"
    turned = Image.Exif()
    turned[0x112] = 6
    return {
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
        "driver-options": [(ROOT / "tests/e2e/cases/driver-duplex-tray.ps").read_bytes()],
        "cmap": [
            b"/H usecmap begincodespacerange <00> <80> <8140> <9ffc> endcodespacerange\n"
            b"begincidrange <20> <7e> 1 endcidrange beginbfrange <01> <02> [<0041> <d83dde00>] endbfrange"
        ],
        "wrapping": [
            b"\x1b%-12345X@PJL JOB\n%PDF-1.7\nstartxref\n0\n%%EOF\n\x1b%-12345X",
            b"%!PS\n%%EndPageSetup\nstream\n1 g 0 0 9 9 re f\nendstream",
            b") HP-PCL XL;2;0\n\x41\x6f\x44",
        ],
        "pcl-xl": [
            b"@PJL\n) HP-PCL XL;2;0\n\xd1\x2c\1\x2c\1\xf8\x89\x41\xc8\xc0\2A4\xf8\x25\x43"
            b"\xe1\0\0\0\0\1\0\1\0\xf9\x42\0\xfb\1x\xfa\1\0\0\0y\x44\x42"
        ],
        "stencils": [b"paint 1 0 0 0.5 2\nshape 9 9 mlc 0 0 5 5 1 2 3 4 5 6\nshape 1 1 ml 0 0 1 1\n"],
        "other-picture": [picture(mode, "TIFF", dpi=(204, 98)) for mode in ("1", "L", "RGBA", "P")]
        + [picture("RGBA", "WEBP", exif=turned), b"\0\0\0\x18ftypheic\0\0\0\0mif1heic"],
        "picture": [picture(mode, "JPEG", exif=turned, dpi=(72, 72)) for mode in ("L", "RGB", "CMYK")]
        + [picture(mode, "PNG") for mode in ("LA", "P")],
    }


def pdf() -> Seeds:
    return {
        "content": [
            b"q 1 0 0 rg 0 0 9 9 re f Q q 2 w [1 2]0 d 0 0 m 5 5 l S Q 0 0 50 50 re W n 2 0 0 2 9 9 cm /I Do",
            b"BT/F 9 Tf 1 Tc 9 9 Td(a)Tj/G 8 Tf[(b)9<41>]TJ T* ET",
            b"/P<</A 1>>BDC BI/W 1/H 1/BPC 8/CS/G ID x EI EMC",
        ],
        "flattening": [
            b"q /A gs 9 9 20 20 re f Q q 0 9 -9 0 50 9 cm /A Do Q /Pattern cs /A scn 0 0 m 5 5 l 9 0 l W B",
            b'/A gs BT/A 9 Tf 5 Tr 9 9 TD[(a)9(b)]TJ 1 2(c)" ET /A sh 1 0 0 rg BI/W 1/H 1/BPC 8/CS/G ID x EI',
        ],
        "missing-font": [b"BT/C 9 Tf<8abf8e9a>Tj[(a)9<82a0>]TJ q/A 9 Tf Q(b)' ET"],
        "names": [b"/F2 9 Tf(/a#2)Tj/Im#20#4a Do%/x\n"],
        "annotation": [
            b"<</Subtype/Widget/FT/Tx/Ff 16777216/MaxLen 4/Q 1/V(ab\\rc)/DA(/TiBo 12 Tf 0 0 1 rg)"
            b"/MK<</R 90/BC[0]/BG[1 1 0 0]>>>>",
            b"<</Subtype/Widget/FT/Ch/V[(a)]/Opt[[(a)(b)]]/DA(/Co 0 Tf 0.5 g)/BS<</W 2>>>>",
            b"<</Subtype/Widget/FT/Btn/AS/Yes/Ff 32768>>",
            b"<</Subtype/FreeText/Contents<feff0041>/Border[0 0 2]>>",
        ],
    }


def main(folder: Path) -> None:
    for target, inputs in (administrator() | client() | report() | state() | document() | pdf()).items():
        (folder / target).mkdir(parents=True, exist_ok=True)
        for number, data in enumerate(inputs):
            (folder / target / f"seed-{number}").write_bytes(data)
        print(target)


main(Path(sys.argv[1]))
