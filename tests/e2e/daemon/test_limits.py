"""Each limit on clients, at its edge."""

import gzip
import os
import resource
import select
import socket
import time
from contextlib import ExitStack

import pytest

from support import ipp
from support.daemon import OFFICE, ipptool, quired  # noqa: F401
from support.documents import numbered_pdf
from support.ipp import ABORTED, COMPLETED, record
from support.printers import wait_until

PDF = numbered_pdf(1)
HOLD = {"job-hold-until": "indefinite"}
SLOW_BODY = (
    b"POST / HTTP/1.1\r\nHost: localhost\r\nContent-Type: application/ipp\r\nContent-Length: 9999\r\n\r\n\2"
)


def limited(**limits):
    return OFFICE + "[limits]\n" + "".join(f"{name} = {value}\n" for name, value in limits.items())


def connect(daemon, stack, source="127.0.0.1", first=b""):
    connection = stack.enter_context(socket.create_connection(("127.0.0.1", daemon.port), 60, (source, 0)))
    connection.sendall(first)
    return connection


def test_header_size(quired):
    daemon = quired()
    for size, status in (16384, b"200"), (16385, b"431"):
        with ExitStack() as stack:
            request = b"GET / HTTP/1.0\r\nX: ".ljust(size - 4, b"x") + b"\r\n\r\n"
            assert connect(daemon, stack, first=request).recv(12)[9:] == status


def test_attribute_size_count_and_depth(quired):
    client = quired().client()
    head = client.message("Get-Jobs")[:-1]

    def padded(size):
        filler = record(ipp.TEXT, "a", b"x" * 30000) + record(ipp.TEXT, "", b"x" * 30000) * 3
        return head + filler + record(ipp.TEXT, "", b"x" * (size - len(head + filler) - 6)) + b"\3"

    def nested(depth):
        inner = (record(ipp.MEMBER, "", b"m") + record(ipp.COLLECTION, "")) * (depth - 1)
        return head + record(ipp.COLLECTION, "c") + inner + record(ipp.END_COLLECTION, "") * depth + b"\3"

    def counted(values):
        return head + record(ipp.KEYWORD, "k") + record(ipp.KEYWORD, "") * (values - 7) + b"\3"

    assert [client.post(padded(size)).status for size in (131072, 131073)] == [
        "ok",
        "request-entity-too-large",
    ]
    assert [client.post(nested(depth)).status for depth in (8, 9, 100000)] == [
        "ok",
        "bad-request",
        "bad-request",
    ]
    assert [client.post(counted(values)).status for values in (20000, 20001)] == [
        "ok",
        "request-entity-too-large",
    ]


@pytest.mark.parametrize("way", ["length", "chunked", "gzip", "two documents"])
def test_document_size(quired, way):
    daemon = quired(limited(document_size=100000))
    client = daemon.client()

    def send(size):
        document = PDF.ljust(size)
        if way == "chunked":
            upload = client.upload()
            upload.send(document)
            return upload.finish()
        if way == "two documents":
            job = {"job-id": client.call("Create-Job").id}
            client.call("Send-Document", job | {"last-document": False}, document=PDF)
            return client.call("Send-Document", job | {"last-document": True}, document=document[: -len(PDF)])
        if way == "gzip":
            return client.call("Print-Job", {"compression": "gzip"}, document=gzip.compress(document))
        return client.print(document)

    assert daemon.wait(send(100000).id)["job-state"] == COMPLETED
    for size in 100001, 20_000_000:
        reply = send(size)
        assert reply.status == "request-entity-too-large" and "100000" in reply.message
    assert not os.listdir(daemon.state / "spool") and not client.jobs("not-completed")


@pytest.mark.parametrize("framing", ["-C", "-L"])
def test_ipptool_hears_why_its_document_is_too_large(quired, tmp_path, framing):
    (tmp_path / "large").write_bytes(PDF.ljust(20_000_000))
    lines = f"FILE {tmp_path}/large", "STATUS client-error-request-entity-too-large"
    ipptool(quired(limited(document_size=100000)).uri(), "OPERATION Print-Job", *lines, options=[framing])


def test_jobs_documents_and_open_time(quired):
    daemon = quired(limited(jobs=2, documents=2))
    client = daemon.client()
    client.print(PDF, HOLD)
    job = {"job-id": client.call("Create-Job").id, "last-document": False}
    assert client.print(PDF).status == "too-many-jobs" and not client.printer()["printer-is-accepting-jobs"]
    statuses = [client.call("Send-Document", job, document=PDF).status for _ in range(3)]
    assert statuses == ["ok", "ok", "too-many-documents"]
    forgotten = client.call("Create-Job").id
    assert daemon.reload(limited(open_time=1)) and daemon.wait(forgotten)["job-state"] == ABORTED


def test_idle_and_slow_clients_are_dropped(quired):
    daemon = quired(limited(idle_time=1, stall_time=1))
    with ExitStack() as stack:
        for first in b"", b"\x16\3\1":
            assert connect(daemon, stack, first=first).recv(100) == b""
        for first, answer in (b"GET / HTTP/1.1\r\nX: ", b""), (
            SLOW_BODY + b"\0\0\2\0\0\0\1\1\x41\0\1a\x70",
            b"HTTP/1.1 408",
        ):
            dripping = connect(daemon, stack, first=first)
            wait_until(lambda: select.select([dripping], [], [], 0.3)[0] or not dripping.send(b"x"))
            assert dripping.recv(12) == answer


def test_an_idle_client_gets_all_of_its_time(quired):
    daemon = quired(limited(idle_time=2))
    with ExitStack() as stack:
        start = time.monotonic()
        assert connect(daemon, stack).recv(100) == b"" and time.monotonic() - start >= 2


def test_a_stalled_upload_gets_all_of_its_time(quired):
    daemon = quired(limited(stall_time=2))
    with ExitStack() as stack:
        start = time.monotonic()
        answer = connect(daemon, stack, first=SLOW_BODY).recv(12)
        assert answer == b"HTTP/1.1 408" and time.monotonic() - start >= 2


@pytest.mark.parametrize("limit", ["connections", "connections_per_address"])
def test_at_a_limit_the_quietest_connection_gives_way(quired, limit):
    daemon = quired(limited(**{limit: 3}))
    with ExitStack() as stack:
        oldest, *others = [connect(daemon, stack, "127.0.0.2") for _ in range(3)]
        if limit == "connections_per_address":
            assert daemon.client().call("Get-Jobs").status == "ok"
        assert not select.select([oldest, *others], [], [], 0.2)[0]
        assert daemon.client(source="127.0.0.2").call("Get-Jobs").status == "ok"
        assert oldest.recv(1) == b"" and not select.select(others, [], [], 0)[0]


def test_a_job_prints_beside_a_thousand_idle_and_slow_connections(quired):
    hard = resource.getrlimit(resource.RLIMIT_NOFILE)[1]
    resource.setrlimit(resource.RLIMIT_NOFILE, (hard, hard))
    daemon = quired()
    with ExitStack() as stack:
        poll = select.poll()
        for number in range(1000):
            poll.register(
                connect(daemon, stack, first=(b"", b"POST / HT", SLOW_BODY)[number % 3]), select.POLLIN
            )
        assert daemon.print(PDF)["job-state"] == COMPLETED and not poll.poll(0)
