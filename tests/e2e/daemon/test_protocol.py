"""IPP and HTTP, from the suites that come with ipptool to requests that no library would send."""

import io
import random
import socket
import ssl
from datetime import datetime, timedelta, timezone
from pathlib import Path
from urllib.request import urlopen

import pytest
from PIL import Image

from support import ipp
from support.daemon import OFFICE, Daemon, ipptool, quired  # noqa: F401
from support.documents import numbered_pdf
from support.ipp import CANCELED, COMPLETED, HELD, PENDING, record
from support.programs import run

PDF = numbered_pdf(1)
BOOKLET = '[queue.booklet]\ndevice = "dir:out"\nimposition = "saddle-stitch"\n'


@pytest.fixture(scope="module")
def daemon(tmp_path_factory):
    with Daemon(tmp_path_factory.mktemp("quired"), OFFICE + BOOKLET) as running:
        yield running


def exchange(daemon, request):
    with socket.create_connection(("127.0.0.1", daemon.port), 60) as connection:
        connection.sendall(request)
        connection.shutdown(socket.SHUT_WR)
        return connection.makefile("rb").read()


def test_conformance(quired):
    daemon = quired(OFFICE + "resolution = 300")
    report = run(Path(__file__).with_name("conformance"), daemon.uri("office"), check=False, timeout=700)
    assert report.returncode == 0, report.stdout
    assert "300dpi, srgb-8, gzip" in report.stdout
    ended = [daemon.wait(job["job-id"]) for job in daemon.client().jobs()]
    assert [job for job in ended if job["job-state"] not in (COMPLETED, CANCELED)] == []


def test_every_advertised_value_is_taken(daemon):
    for queue in "office", "booklet":
        client = daemon.client(queue)
        offered = client.printer(["all", "media-col-database"])
        cases = [("media-col", value) for value in offered.all("media-col-database")]
        for name in offered.all("job-creation-attributes-supported"):
            if f"{name}-default" in offered and offered[f"{name}-default"] is not None:
                cases.append((name, offered[f"{name}-default"]))
            kind = offered.types.get(f"{name}-supported")
            if kind == offered.types.get(f"{name}-default") and name != "job-release-action" and kind:
                cases += [(name, value) for value in offered.all(f"{name}-supported")]
        assert len(cases) > 100
        if queue == "booklet":
            # That one goes only with imposition-template=none.
            cases = [case for case in cases if case != ("sides", "one-sided")]
        for name, value in cases:
            reply = client.call("Validate-Job", job={name: value})
            assert reply.status == "ok", (queue, name, value, reply.message)


def test_requested_attributes(daemon):
    client = daemon.client()
    assert list(client.printer("printer-name").items()) == [("printer-name", "office")]
    assert "copies-supported" in client.printer("job-template") and "printer-name" not in client.printer(
        "job-template"
    )
    assert "copies-supported" not in client.printer("printer-description")
    assert "media-col-database" not in client.printer() and client.printer("media-col-database")
    assert not client.printer("no-such-thing")


def test_a_job_reports_what_was_accepted(daemon):
    size = {"media-size": {"x-dimension": 21000, "y-dimension": 29700}}
    asked = {"copies": 2, "sides": "two-sided-long-edge", "page-ranges": [(1, 1), (3, 4)], "media-col": size}
    asked |= {"orientation-requested": 3, "printer-resolution": (300, 300, "dpi"), "quire-gutter": 100}
    asked |= {
        "quire-back-cover": True,
        "quire-binding": "right",
        "overrides": {"pages": (1, 1), "media": "a5"},
    }
    job = daemon.print(numbered_pdf(4), job=asked)
    assert {name: job.get(name) for name in asked} == asked
    assert (
        daemon.client()
        .call("Get-Job-Attributes", {"printer-uri": None, "job-uri": job["job-uri"]})
        .job["copies"]
        == 2
    )
    assert daemon.client("booklet").act("Get-Job-Attributes", job["job-id"]).status == "not-found"


@pytest.mark.parametrize(
    "queue, job, fidelity, status",
    [
        ("office", {"number-up": 3}, False, "attributes-or-values-not-supported"),
        ("office", {"copies": 0}, False, "attributes-or-values-not-supported"),
        ("office", {"job-hold-until": "someday"}, False, "attributes-or-values-not-supported"),
        ("booklet", {"number-up": 4}, False, "attributes-or-values-not-supported"),
        ("office", {"output-bin": "attic"}, False, "ok-ignored-or-substituted"),
        ("office", {"output-bin": "attic"}, True, "attributes-or-values-not-supported"),
        ("office", {"quire-overlays": "none"}, False, "ok-ignored-or-substituted"),
    ],
)
def test_unsupported_attributes(daemon, queue, job, fidelity, status):
    reply = daemon.client(queue).call("Print-Job", {"ipp-attribute-fidelity": fidelity}, job, PDF)
    assert reply.status == status and list(reply.unsupported) == list(job) and list(job)[0] in reply.message
    assert bool(reply.jobs) == status.startswith("ok")


def test_ipp_errors(daemon):
    client = daemon.client()
    head = client.message("Print-Job")[:-1]
    assert daemon.client("ofice").call("Get-Jobs").message.endswith('Did you mean "office"?')
    for status, reply in [
        ("not-found", daemon.client("nothing").print(PDF)),
        ("not-found", client.act("Cancel-Job", 99999)),
        ("operation-not-supported", client.call("Print-URI")),
        ("version-not-supported", daemon.client(version=(3, 0)).call("Get-Jobs")),
        ("charset-not-supported", client.call("Get-Jobs", {"attributes-charset": "koi8-r"})),
        ("compression-not-supported", client.call("Print-Job", {"compression": "compress"}, None, PDF)),
        (
            "document-format-not-supported",
            client.call("Validate-Job", {"document-format": "application/msword"}),
        ),
        ("attributes-or-values-not-supported", client.call("Get-Jobs", {"which-jobs": "some"})),
        ("bad-request", client.call("Cancel-Job")),
        ("bad-request", client.call("Cancel-Job", {"job-id": "one"})),
        ("bad-request", client.post(head)),
        ("bad-request", client.post(head + record(ipp.INTEGER, "copies", b"\1") + b"\3")),
        ("bad-request", client.post(head + record(ipp.END_COLLECTION, "") + b"\3")),
        ("http-400", client.post(b"")),
        ("http-415", daemon.client(headers={"Content-Type": "text/plain"}).call("Get-Jobs")),
    ]:
        assert reply.status == status and reply.message.strip().endswith((".", "?"))


def test_damaged_requests_are_answered_and_harm_nobody(quired):
    client, chance = quired().client(), random.Random(5)
    job = {
        "copies": 2,
        "media-col": {"media-size": {"x-dimension": 1, "y-dimension": 2}},
        "page-ranges": (1, 2),
    }
    job |= {
        "job-hold-until-time": datetime(2099, 1, 1),
        "overrides": [{"pages": (1, 1)}] * 2,
        "job-password": "1",
    }
    operations = "Validate-Job", "Get-Jobs", "Hold-Job", "Get-Printer-Attributes", "Identify-Printer"
    bystander = client.connect()
    for _ in range(600):
        message = bytearray(client.message(chance.choice(operations), {"job-id": 1, "job-ids": [1, 2]}, job))
        for _ in range(chance.randint(1, 3)):
            message[chance.randrange(8, len(message))] = chance.choice(
                [0, 1, 3, 0x13, 0x21, 0x35, 0x44, 0x4A, 255]
            )
        assert client.post(bytes(message)).status not in ("http-500", "internal-error"), message
        assert client.post(client.message("Get-Jobs"), bystander).status == "ok"
    bystander.close()


POST = b"POST /ipp/print HTTP/1.1\r\nHost: localhost\r\nContent-Type: application/ipp\r\n"


@pytest.mark.parametrize(
    "request_, status",
    [
        (b"\0\1\2 nonsense\r\n\r\n", 400),
        (b"GET / HTTP/1.1\r\n\r\n", 400),
        (b"GET / HTTP/1.0\r\n\r\n", 200),
        (b"GET /../quire.toml HTTP/1.0\r\n\r\n", 404),
        (b"POST /control/status HTTP/1.0\r\nContent-Length: 2\r\n\r\n{}", 404),
        (b"DELETE / HTTP/1.0\r\n\r\n", 405),
        (POST + b"Content-Length: -1\r\n\r\n", 400),
        (POST + b"Content-Length: 1\r\nContent-Length: 2\r\n\r\nxx", 400),
        (POST + b"Content-Length: 5\r\nTransfer-Encoding: chunked\r\n\r\n0\r\n\r\n", 400),
        (POST + b"Transfer-Encoding: gzip\r\n\r\n", 400),
        (POST + b"Transfer-Encoding: chunked\r\n\r\nzz\r\n", 400),
        (POST + b"Expect: miracles\r\n\r\n", 417),
    ],
)
def test_http_errors(daemon, request_, status):
    assert exchange(daemon, request_).startswith(b"HTTP/1.1 %d " % status)


def test_continue_pipelining_and_head(daemon):
    message = daemon.client().message("Get-Jobs")
    header = POST + b"Content-Length: %d\r\n" % len(message)
    with socket.create_connection(("127.0.0.1", daemon.port), 60) as connection:
        connection.sendall(header + b"Expect: 100-continue\r\n\r\n")
        assert connection.recv(100) == b"HTTP/1.1 100 Continue\r\n\r\n"
    answers = exchange(daemon, (header + b"\r\n" + message) * 3 + b"HEAD / HTTP/1.0\r\n\r\n")
    assert answers.count(b"HTTP/1.1 200 OK") == 4 and answers.endswith(b"\r\n\r\n")
    upload = ipp.Upload(daemon.client().connect(), "/", {"Content-Type": "application/ipp"}, message[:1])
    for byte in message[1:]:
        upload.send(bytes([byte]))
    assert upload.finish().status == "ok"


def test_tls_by_first_byte_and_by_upgrade_with_one_lasting_certificate(quired, tmp_path):
    daemon = quired()
    first = ssl.get_server_certificate(("127.0.0.1", daemon.port))
    (tmp_path / "a.pdf").write_bytes(PDF)
    assert daemon.ipptool_print(tmp_path / "a.pdf", tls=True)["job-state"] == COMPLETED
    ipptool(daemon.uri(), "OPERATION Get-Jobs", "STATUS successful-ok", options=["-E"])
    with socket.create_connection(("127.0.0.1", daemon.port), 60) as plain:
        plain.sendall(
            b"OPTIONS * HTTP/1.1\r\nHost: localhost\r\nConnection: Upgrade\r\nUpgrade: TLS/1.2\r\n\r\n"
        )
        assert plain.recv(1000).startswith(b"HTTP/1.1 101 ")
        with ssl.create_default_context(cadata=first).wrap_socket(
            plain, server_hostname="localhost"
        ) as secure:
            assert secure.recv(1000).startswith(b"HTTP/1.1 200 ")
    for version, works in ("-tls1_1", False), ("-tls1_2", True):
        command = [
            "openssl",
            "s_client",
            "-connect",
            f"127.0.0.1:{daemon.port}",
            "-cipher",
            "ALL:@SECLEVEL=0",
        ]
        assert (run(*command, version, input="", check=False).returncode == 0) == works
    daemon.stop()
    daemon.start()
    assert ssl.get_server_certificate(("127.0.0.1", daemon.port)) == first

    own = ["-keyout", tmp_path / "key", "-out", tmp_path / "certificate", "-subj", "/CN=print.example"]
    run("openssl", "req", "-x509", "-newkey", "ed25519", "-nodes", *own)
    assert not daemon.reload(OFFICE, 'tls_certificate = "../certificate"\ntls_key = "state/tls.pem"')
    assert daemon.reload(OFFICE, 'tls_certificate = "../certificate"\ntls_key = "../key"')
    assert ssl.get_server_certificate(("127.0.0.1", daemon.port)) == (tmp_path / "certificate").read_text()


def test_icons_and_pages_are_where_the_queue_says(daemon):
    printer = daemon.client().printer()
    assert [Image.open(io.BytesIO(urlopen(uri).read())).width for uri in printer["printer-icons"]] == [
        48,
        128,
        512,
    ]
    assert b"booklet" in urlopen(printer["printer-more-info"]).read().lower()
    assert daemon.client("booklet").call("Identify-Printer", {"message": "Over here"}).status == "ok"
    assert "Over here" in daemon.client("booklet").printer()["printer-state-message"]


def test_hold_release_and_lists(quired):
    daemon = quired()
    alice, bob = daemon.client(), daemon.client(user="bob")
    daemon.quire("pause", "office")
    ids = [client.print(PDF).id for client in (alice, bob, alice, alice)]
    assert (alice.printer()["printer-state"], alice.printer()["queued-job-count"]) == (5, 4)
    assert alice.job(1)["job-state-reasons"] == "printer-stopped"
    assert alice.act("Hold-Job", 1).status == "ok" and alice.act("Release-Job", 3).status == "not-possible"

    def listed(**attributes):
        given = {name.replace("_", "-"): value for name, value in attributes.items()}
        return [job["job-id"] for job in alice.call("Get-Jobs", given).jobs]

    assert listed() == [2, 3, 4, 1] and listed(my_jobs=True) == [3, 4, 1] and listed(job_ids=[1, 2]) == [2, 1]
    assert listed(first_index=2, limit=2) == [3, 4] and listed(which_jobs="pending-held") == [1]
    assert alice.call("Cancel-My-Jobs", {"job-ids": [2, 3]}).status == "not-possible"
    assert alice.call("Cancel-My-Jobs", {"job-ids": [3, 4]}).status == "ok"
    assert [alice.job(each)["job-state"] for each in ids] == [HELD, PENDING, CANCELED, CANCELED]
    daemon.quire("resume", "office")
    assert daemon.wait(2)["job-state"] == COMPLETED and alice.job(1)["job-state"] == HELD
    assert alice.act("Release-Job", 1).status == "ok" and daemon.wait(1)["job-state"] == COMPLETED
    assert listed(which_jobs="completed") == [1, 2, 3, 4] and alice.printer()["printer-state"] == 3

    soon = datetime.now(timezone.utc) + timedelta(seconds=3)
    job = daemon.print(PDF, job={"job-hold-until-time": soon})
    assert job["job-state"] == COMPLETED and job["time-at-processing"] >= int(soon.timestamp())
