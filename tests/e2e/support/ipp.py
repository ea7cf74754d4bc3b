"""A small IPP client (RFC 8010) that shares no code with libcups, and can send what libcups would not."""

import base64
import http.client
import ssl
import struct
from dataclasses import dataclass, field
from datetime import datetime, timezone
from typing import Any

OPERATIONS = {
    "Print-Job": 0x02,
    "Print-URI": 0x03,
    "Create-Printer-Subscriptions": 0x16,
    "Get-Subscriptions": 0x19,
    "Get-Notifications": 0x1C,
    "Validate-Job": 0x04,
    "Create-Job": 0x05,
    "Send-Document": 0x06,
    "Cancel-Job": 0x08,
    "Get-Job-Attributes": 0x09,
    "Get-Jobs": 0x0A,
    "Get-Printer-Attributes": 0x0B,
    "Hold-Job": 0x0C,
    "Release-Job": 0x0D,
    "Pause-Printer": 0x10,
    "Resume-Printer": 0x11,
    "Cancel-My-Jobs": 0x39,
    "Close-Job": 0x3B,
    "Identify-Printer": 0x3C,
}
STATUSES = {
    0x0000: "ok",
    0x0001: "ok-ignored-or-substituted",
    0x0400: "bad-request",
    0x0403: "not-authorized",
    0x0404: "not-possible",
    0x0406: "not-found",
    0x0408: "request-entity-too-large",
    0x0409: "request-value-too-long",
    0x040A: "document-format-not-supported",
    0x040B: "attributes-or-values-not-supported",
    0x040D: "charset-not-supported",
    0x040F: "compression-not-supported",
    0x0410: "compression-error",
    0x0500: "internal-error",
    0x0501: "operation-not-supported",
    0x0503: "version-not-supported",
    0x0505: "temporary-error",
    0x0508: "job-canceled",
    0x050B: "too-many-jobs",
    0x050C: "too-many-documents",
}
PENDING, HELD, PROCESSING, STOPPED, CANCELED, ABORTED, COMPLETED = range(3, 10)

INTEGER, BOOLEAN, ENUM, OCTETS, DATE, RESOLUTION, RANGE = 0x21, 0x22, 0x23, 0x30, 0x31, 0x32, 0x33
COLLECTION, END_COLLECTION, MEMBER = 0x34, 0x37, 0x4A
TEXT, NAME, KEYWORD, URI, CHARSET, LANGUAGE, MIME = 0x41, 0x42, 0x44, 0x45, 0x47, 0x48, 0x49
TAGS = {
    "attributes-charset": CHARSET,
    "attributes-natural-language": LANGUAGE,
    "document-format": MIME,
    "document-name": NAME,
    "finishings": ENUM,
    "job-name": NAME,
    "job-password": OCTETS,
    "job-uri": URI,
    "message": TEXT,
    "orientation-requested": ENUM,
    "print-quality": ENUM,
    "printer-uri": URI,
    "requesting-user-name": NAME,
}


def record(tag: int, name: str, value: bytes = b"") -> bytes:
    return struct.pack(">BH", tag, len(name)) + name.encode() + struct.pack(">H", len(value)) + value


def _encode_value(attribute, name, value):
    if isinstance(value, dict):
        members = b"".join(record(MEMBER, "", key.encode()) + _encode(key, "", v) for key, v in value.items())
        return record(COLLECTION, name) + members + record(END_COLLECTION, "")
    if isinstance(value, bool):
        return record(BOOLEAN, name, bytes([value]))
    if isinstance(value, int):
        return record(TAGS.get(attribute, INTEGER), name, struct.pack(">i", value))
    if isinstance(value, datetime):
        parts = value.astimezone(timezone.utc).timetuple()[:6]
        return record(DATE, name, struct.pack(">H5B", *parts) + b"\0+\0\0")
    if isinstance(value, tuple) and value[-1] == "dpi":
        return record(RESOLUTION, name, struct.pack(">iiB", value[0], value[1], 3))
    if isinstance(value, tuple):
        return record(RANGE, name, struct.pack(">ii", *value))
    return record(TAGS.get(attribute, KEYWORD), name, value if isinstance(value, bytes) else value.encode())


def _encode(attribute, name, values):
    values = values if isinstance(values, list) else [values]
    return b"".join(_encode_value(attribute, "" if at else name, value) for at, value in enumerate(values))


def encode(operation: str, attributes: dict, job: dict | None = None, version: tuple = (2, 0)) -> bytes:
    """Values are str, bytes, int, bool, datetime, (first, last), (x, y, "dpi"), dict, or a list of those.

    An attribute whose value is None is left out.
    """
    first = {"attributes-charset": "utf-8", "attributes-natural-language": "en"} | attributes
    message = struct.pack(">BBHi", *version, OPERATIONS[operation], 1)
    for tag, group in (1, first), (2, job):
        if group:
            message += bytes([tag]) + b"".join(_encode(k, k, v) for k, v in group.items() if v is not None)
    return message + b"\3"


class Group(dict):
    """Attributes by name. One value stands for itself, and several are a list."""

    def __init__(self, tag=0):
        self.tag = tag
        self.types = {}

    def all(self, name: str) -> list:
        value = self.get(name, [])
        return value if isinstance(value, list) else [value]

    def add(self, name, tag, value):
        self[name] = [*self.all(name), value] if name in self else value
        self.types[name] = tag


@dataclass
class Reply:
    """`status` is the IPP status without its class, or "http-401" and the like."""

    status: str
    groups: list[Group] = field(default_factory=list)
    version: tuple = ()
    headers: Any = None
    message: str = ""

    def _first(self, tag: int) -> Group:
        return next((group for group in self.groups if group.tag == tag), Group())

    @property
    def jobs(self) -> list[Group]:
        return [group for group in self.groups if group.tag == 2]

    @property
    def job(self) -> Group:
        assert self.jobs, f"no job in the reply: {self.status} {self.message}"
        return self.jobs[0]

    @property
    def id(self) -> int:
        return int(self.job["job-id"])

    @property
    def printer(self) -> Group:
        return self._first(4)

    @property
    def unsupported(self) -> Group:
        return self._first(5)


def _decode_value(tag, value):
    if tag in (INTEGER, ENUM):
        return struct.unpack(">i", value)[0]
    if tag == BOOLEAN:
        return value != b"\0"
    if tag == RANGE:
        return struct.unpack(">ii", value)
    if tag == RESOLUTION:
        return *struct.unpack(">ii", value[:8]), "dpi"
    return None if tag < 0x20 else value if tag < 0x40 else value.decode()


def decode(data: bytes) -> Reply:
    major, minor, code, _ = struct.unpack_from(">BBHi", data)
    reply = Reply(STATUSES.get(code, hex(code)), version=(major, minor))
    at, name = 8, ""
    open_groups: list[tuple[Group, str]] = []
    while (tag := data[at]) != 3:
        at += 1
        if tag < 0x10:
            reply.groups.append(group := Group(tag))
            continue
        parts = []
        for _ in range(2):
            (length,) = struct.unpack_from(">H", data, at)
            parts.append(data[at + 2 : at + 2 + length])
            at += 2 + length
        name = (parts[1] if tag == MEMBER else parts[0]).decode() or name
        if tag == COLLECTION:
            group.add(name, tag, members := Group())
            open_groups.append((group, name))
            group = members
        elif tag == END_COLLECTION:
            group, name = open_groups.pop()
        elif tag != MEMBER:
            group.add(name, tag, _decode_value(tag, parts[1]))
    reply.message = reply.groups[0].get("status-message", "")
    return reply


def read_reply(response: http.client.HTTPResponse) -> Reply:
    body = response.read()
    reply = (
        decode(body) if response.status == 200 else Reply(f"http-{response.status}", message=body.decode())
    )
    reply.headers = response.headers
    return reply


def trusting_context() -> ssl.SSLContext:
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT)
    context.check_hostname = False
    context.verify_mode = ssl.CERT_NONE
    return context


class Upload:
    """A chunked request whose document is sent a piece at a time."""

    def __init__(self, connection, path, headers, message):
        self.connection = connection
        connection.putrequest("POST", path, skip_host="Host" in headers)
        for name, value in (headers | {"Transfer-Encoding": "chunked"}).items():
            connection.putheader(name, value)
        connection.endheaders()
        self.send(message)

    def send(self, data: bytes) -> None:
        self.connection.send(b"%x\r\n%b\r\n" % (len(data), data))

    def finish(self) -> Reply:
        self.send(b"")
        try:
            return read_reply(self.connection.getresponse())
        finally:
            self.close()

    def close(self) -> None:
        self.connection.close()


@dataclass
class Client:
    """Talks to one queue on loopback as one user. A `login` is (name, password)."""

    port: int
    path: str
    user: str | bytes | None = "alice"
    tls: bool = False
    login: tuple[str, str] | None = None
    version: tuple = (2, 0)
    source: str = "127.0.0.1"
    headers: dict = field(default_factory=dict)

    @property
    def uri(self) -> str:
        return f"{'ipps' if self.tls else 'ipp'}://127.0.0.1:{self.port}{self.path}"

    def connect(self) -> http.client.HTTPConnection:
        options: dict = {"timeout": 120, "source_address": (self.source, 0)}
        if self.tls:
            return http.client.HTTPSConnection("127.0.0.1", self.port, context=trusting_context(), **options)
        return http.client.HTTPConnection("127.0.0.1", self.port, **options)

    def message(self, operation: str, attributes: dict | None = None, job: dict | None = None) -> bytes:
        target = {"printer-uri": self.uri, "requesting-user-name": self.user}
        return encode(operation, target | (attributes or {}), job, self.version)

    def _headers(self) -> dict:
        headers = {"Content-Type": "application/ipp"}
        if self.login:
            headers["Authorization"] = "Basic " + base64.b64encode(":".join(self.login).encode()).decode()
        return headers | self.headers

    def post(self, body: bytes, connection: http.client.HTTPConnection | None = None) -> Reply:
        used = connection or self.connect()
        try:
            used.request("POST", self.path, body, self._headers())
            return read_reply(used.getresponse())
        finally:
            if not connection:
                used.close()

    def call(
        self, operation: str, attributes: dict | None = None, job: dict | None = None, document: bytes = b""
    ) -> Reply:
        return self.post(self.message(operation, attributes, job) + document)

    def upload(
        self, operation: str = "Print-Job", attributes: dict | None = None, job: dict | None = None
    ) -> Upload:
        return Upload(self.connect(), self.path, self._headers(), self.message(operation, attributes, job))

    def print(self, document: bytes, job: dict | None = None, title: str | bytes = "Test") -> Reply:
        return self.call("Print-Job", {"job-name": title}, job, document)

    def act(self, operation: str, job_id: int, attributes: dict | None = None) -> Reply:
        return self.call(operation, {"job-id": job_id} | (attributes or {}))

    def job(self, job_id: int) -> Group:
        return self.act("Get-Job-Attributes", job_id).job

    def jobs(self, which: str = "all", names: Any = "all") -> list[Group]:
        return self.call("Get-Jobs", {"which-jobs": which, "requested-attributes": names}).jobs

    def printer(self, names: Any = "all") -> Group:
        return self.call("Get-Printer-Attributes", {"requested-attributes": names}).printer
