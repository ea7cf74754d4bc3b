"""An IPP printer on loopback that answers as a captured one did, and keeps the jobs that it is sent."""

import http.server
import os
import re
import struct
import threading
import time
import zlib
from pathlib import Path

import pytest

PRINTERS = Path(os.environ["QUIRE_PRINTERS"]) if os.environ.get("QUIRE_PRINTERS") else None
needs_printers = pytest.mark.skipif(PRINTERS is None, reason="QUIRE_PRINTERS is not set")

INTEGER, BOOLEAN, ENUM, OCTETS, RESOLUTION, RANGE = 0x21, 0x22, 0x23, 0x30, 0x32, 0x33
TEXT, NAME, KEYWORD, URI, MIME_TYPE = 0x41, 0x42, 0x44, 0x45, 0x49
PRINT_JOB, CREATE_JOB, SEND_DOCUMENT, CANCEL_JOB, GET_JOB, GET_JOBS, GET_PRINTER = 2, 5, 6, 8, 9, 10, 11


def item(tag, name, *values):
    """One attribute's bytes."""
    out = b""
    for value in values:
        if isinstance(value, int):
            value = struct.pack(">i", value)
        elif isinstance(value, str):
            value = value.encode()
        out += struct.pack(">BH", tag, len(name)) + name.encode() + struct.pack(">H", len(value)) + value
        name = ""
    return out


def collection(name, **members):
    """Members are (tag, value), or dicts of the same; `_` in a name stands for `-`."""
    out = item(0x34, name, b"")
    for key, value in members.items():
        out += item(0x4A, "", key.replace("_", "-"))
        out += collection("", **value) if isinstance(value, dict) else item(value[0], "", value[1])
    return out + item(0x37, "", b"")


def split(message):
    """Returns ([group, name, [(tag, value)]] for each attribute, the document)."""
    at, group, depth, found = 8, 0, 0, []
    while (tag := message[at]) != 3:
        at += 1
        if tag < 16:
            group = tag
            continue
        fields = []
        for _ in range(2):
            size = struct.unpack_from(">H", message, at)[0]
            fields.append(message[at + 2 : at + 2 + size])
            at += 2 + size
        if fields[0] and not depth:
            found.append([group, fields[0].decode("latin1"), []])
        found[-1][2].append((tag, fields[1]))
        depth += (tag == 0x34) - (tag == 0x37)
    return found, message[at + 1 :]


def plain(items):
    """An attribute's values as numbers, strings, tuples and dicts."""
    stack = [[]]
    for tag, value in items:
        if tag == 0x34:
            stack[-1].append({})
            stack.append([])
        elif tag == 0x37:
            stack.pop()
        elif tag == 0x4A:
            stack[-1] = stack[-2][-1].setdefault(value.decode(), [])
        elif tag in (INTEGER, ENUM):
            stack[-1].append(struct.unpack(">i", value)[0])
        elif tag in (RESOLUTION, RANGE):
            stack[-1].append(struct.unpack_from(">ii", value))
        else:
            stack[-1].append(value != b"\0" if tag == BOOLEAN else value.decode(errors="replace"))
    return stack[0]


def attributes(message, group):
    return {name: plain(items) for where, name, items in split(message)[0] if where == group}


OPERATION_GROUP = (
    b"\1" + item(0x47, "attributes-charset", "utf-8") + item(0x48, "attributes-natural-language", "en")
)


def capture(name):
    """The file of a real model's answer, such as "HP-ENVY-4500"."""
    return PRINTERS / f"{name}.ipp"


def capture_names():
    return sorted(path.stem for path in PRINTERS.glob("*.ipp")) if PRINTERS else []


def attribute(name, values):
    """One attribute's bytes, with the value tag that its name and its values suggest.

    A list holds several values. A dict is a collection, a `range` is a range that includes its `stop`, a
    number is also a square resolution, and a pair is an unequal one. Bytes are the whole attribute.
    """
    if isinstance(values, bytes):
        return values
    out = b""
    for index, value in enumerate(values if isinstance(values, list) else [values]):
        out += _value(name, "" if index else name, value)
    return out


def _value(name, label, value):
    if isinstance(value, dict):
        members = [(key.replace("_", "-"), member) for key, member in value.items()]
        inner = b"".join(item(0x4A, "", key) + _value(key, "", member) for key, member in members)
        return item(0x34, label, b"") + inner + item(0x37, "", b"")
    if isinstance(value, bool):
        return item(BOOLEAN, label, bytes([value]))
    if isinstance(value, range):
        return item(RANGE, label, struct.pack(">ii", value.start, value.stop))
    if "resolution" in name:
        across, down = value if isinstance(value, tuple) else (value, value)
        return item(RESOLUTION, label, struct.pack(">iiB", across, down, 3))
    if isinstance(value, int):
        is_enum = name.startswith(("operations-", "finishings-", "print-quality-", "printer-state"))
        return item(ENUM if is_enum else INTEGER, label, value)
    tag = (
        MIME_TYPE
        if name.startswith("document-format")
        else URI
        if "://" in value
        else OCTETS
        if name.endswith("-tray")
        else TEXT
        if " " in value
        else KEYWORD
    )
    return item(tag, label, value)


def small_answer(**given):
    """The answer of a two-sided colour printer that takes PDF and PWG raster on A4 and Letter.

    Arguments, with `_` for `-`, replace or add attributes as `attribute` writes them. None removes one.
    """
    described = (
        dict(
            printer_make_and_model="Example Laser 1",
            ipp_versions_supported=["1.1", "2.0"],
            operations_supported=[2, 4, 5, 6, 8, 9, 10, 11],
            document_format_supported=["application/pdf", "image/pwg-raster"],
            pwg_raster_document_resolution_supported=100,
            pwg_raster_document_type_supported=["sgray_8", "srgb_8"],
            pwg_raster_document_sheet_back="normal",
            color_supported=True,
            print_color_mode_supported=["auto", "color", "monochrome"],
            print_quality_supported=[3, 4, 5],
            sides_supported=["one-sided", "two-sided-long-edge", "two-sided-short-edge"],
            media_supported=["iso_a4_210x297mm", "na_letter_8.5x11in"],
            media_default="iso_a4_210x297mm",
            media_col_supported=["media-size", "media-source", "media-type"],
        )
        | given
    )
    body = b"".join(
        attribute(name.replace("_", "-"), values) for name, values in described.items() if values is not None
    )
    return b"\2\0\0\0\0\0\0\1" + OPERATION_GROUP + b"\4" + body + b"\3"


class Handler(http.server.BaseHTTPRequestHandler):
    protocol_version = "HTTP/1.1"

    def log_message(self, *_):
        pass

    def do_POST(self):
        if "chunked" in self.headers.get("Transfer-Encoding", ""):
            pieces = []
            while size := int(self.rfile.readline(), 16):
                pieces.append(self.rfile.read(size))
                self.rfile.readline()
            self.rfile.readline()
            request = b"".join(pieces)
        else:
            request = self.rfile.read(int(self.headers["Content-Length"]))
        printer = self.server
        is_poll = request[3] in (GET_PRINTER, GET_JOB)
        if printer.fault in ("blip", "drop") and is_poll and printer.printing(after=2):
            self.close_connection, fault, printer.fault = True, printer.fault, None
            return self.send_error(503) if fault == "blip" else None
        status, body = printer.answer(request)
        reply = request[:2] + struct.pack(">H", status) + request[4:8] + OPERATION_GROUP + body + b"\3"
        self.send_response(200)
        self.send_header("Content-Type", "application/ipp")
        self.send_header("Content-Length", str(len(reply)))
        self.end_headers()
        self.wfile.write(reply)


class ReplayPrinter(http.server.ThreadingHTTPServer):
    """`answer` is a file or its bytes, and `changes` are attributes' bytes that replace or add to it.

    A job prints for `seconds`. `fault` is one of:
      blip         one status poll gets HTTP 503, two seconds or more into a job
      drop         such a poll finds its connection closed
      busy         status polls get server-error-busy while a job prints
      held         jobs stay pending-held
      poll-error   job polls get server-error-internal-error
      rejects-pdf  PDF jobs end aborted, with document-unprintable-error

    Each of `jobs` is a dict of "attributes" and "cancelled", and then of "document", "format" and "at".
    """

    def __init__(self, answer, fault=None, seconds=0, changes=b""):
        super().__init__(("127.0.0.1", 0), Handler)
        self.fault, self.seconds, self.jobs = fault, seconds, []
        self.uri = f"ipp://127.0.0.1:{self.server_port}/ipp/print"
        ready = (
            item(ENUM, "printer-state", 3)
            + item(BOOLEAN, "printer-is-accepting-jobs", b"\1")
            + item(KEYWORD, "printer-state-reasons", "none")
        )
        captured = answer if isinstance(answer, bytes) else Path(answer).read_bytes()
        self.items = {
            name: [(tag, self.here(value) if tag == URI else value) for tag, value in items]
            for message in (captured, bytes(8) + b"\4" + ready + changes + b"\3")
            for group, name, items in split(message)[0]
            if group == 4
        }
        threading.Thread(target=self.serve_forever, args=(0.02,), daemon=True).start()

    def __exit__(self, *_):
        self.shutdown()
        self.server_close()

    def here(self, uri):
        return re.sub(rb"://[^/]*", b"://127.0.0.1:%d" % self.server_port, uri)

    def handle_error(self, *_):
        pass

    def offers(self, name):
        return plain(self.items.get(name, []))

    def state(self, job):
        if job["cancelled"]:
            return 7, "job-canceled-by-user"
        if "document" not in job:
            return 3, "job-incoming"
        if self.fault == "held":
            return 4, "resources-are-not-ready"
        if self.fault == "rejects-pdf" and job["document"].startswith(b"%PDF"):
            return 8, "document-unprintable-error"
        if time.time() < job["at"] + self.seconds:
            return 5, "job-printing"
        return 9, "job-completed-successfully"

    def printing(self, after=0):
        return any(self.state(job)[0] == 5 and time.time() > job["at"] + after for job in self.jobs)

    def describe(self, number):
        state, reason = self.state(self.jobs[number - 1])
        return (
            b"\2"
            + item(0x21, "job-id", number)
            + item(0x45, "job-uri", f"{self.uri}/{number}")
            + item(0x23, "job-state", state)
            + item(0x44, "job-state-reasons", reason)
        )

    def answer(self, request):
        operation, asked = request[3], attributes(request, 1)
        found, document = split(request)
        names = [(group, name) for group, name, _ in found]
        too_long = any(tag == NAME and len(value) > 255 for *_, items in found for tag, value in items)
        if len(names) != len(set(names)) or too_long:
            return 0x400, b""
        if operation == GET_PRINTER:
            if self.fault == "busy" and self.printing():
                return 0x507, b""
            wanted = asked.get("requested-attributes", ["all"])
            return 0, b"\4" + b"".join(
                item(tag, "" if index else name, value)
                for name, items in self.items.items()
                if name in wanted or "all" in wanted
                for index, (tag, value) in enumerate(items)
            )
        if operation == GET_JOBS:
            return 0, b"".join(self.describe(number + 1) for number in range(len(self.jobs)))
        number = asked.get("job-id", [0])[0]
        if operation in (PRINT_JOB, CREATE_JOB):
            self.jobs.append({"attributes": attributes(request, 2), "cancelled": False})
            number = len(self.jobs)
        if operation in (PRINT_JOB, SEND_DOCUMENT) and document:
            packing = {"gzip": 31, "deflate": -15}.get(asked.get("compression", [""])[0])
            document = zlib.decompress(document, packing) if packing else document
            self.jobs[number - 1].update(
                at=time.time(), format=asked.get("document-format", [""])[0], document=document
            )
        if operation == CANCEL_JOB:
            self.jobs[number - 1]["cancelled"] = True
        if operation == GET_JOB and self.fault == "poll-error":
            return 0x500, b""
        return 0, self.describe(number) if number else b""
