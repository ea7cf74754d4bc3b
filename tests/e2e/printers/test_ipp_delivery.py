"""An IPP printer gets each job once, and a job is called printed only when the printer says so."""

import ssl
import time
from contextlib import contextmanager

import pytest

from support.daemon import quired  # noqa: F401
from support.documents import numbered_pdf, numbered_postscript
from support.ipp import ABORTED, CANCELED, COMPLETED, HELD, PROCESSING
from support.printers import wait_until
from support.programs import run
from support.received import numbers_in, queue_to
from support.replay import (
    CREATE_JOB,
    GET_JOB,
    GET_JOBS,
    PRINT_JOB,
    SEND_DOCUMENT,
    ReplayPrinter,
    attributes,
    small_answer,
)

PDF = numbered_pdf(2)
STOPPED = 6
PRINT_JOB_ONLY = {"operations_supported": [2, 4, 8, 9, 10, 11]}
RASTER_ONLY = {"document_format_supported": "image/pwg-raster"}
each_way = pytest.mark.parametrize("abilities", [{}, PRINT_JOB_ONLY], ids=["Create-Job", "Print-Job"])


class ScriptedPrinter(ReplayPrinter):
    """`script(operation, answer)` runs before each answer. If it raises, the connection closes."""

    def __init__(self, script=lambda _, answer: answer(), fault=None, seconds=0, **abilities):
        self.script, self.requests = script, []
        super().__init__(small_answer(**abilities), fault, seconds)

    def answer(self, request):
        self.requests.append(request)
        return self.script(request[3], lambda: ReplayPrinter.answer(self, request))

    @property
    def printed(self):
        return [job for job in self.jobs if "document" in job and not job["cancelled"]]


def shown_when(daemon, job, words):
    def shown():
        attributes = daemon.client().job(job)
        assert attributes["job-state"] != COMPLETED
        return words in attributes["job-state-message"] and attributes

    return wait_until(shown, words)


@pytest.mark.parametrize("fault", ["blip", "drop", "busy"])
def test_a_failed_poll_neither_cancels_a_job_nor_sends_it_again(quired, fault):
    with ScriptedPrinter(fault=fault, seconds=3.5) as printer:
        job = quired(queue_to(printer)).print(PDF)
        assert time.time() >= printer.jobs[0]["at"] + 3.5
    assert (job["job-state"], job["quire-repeats"]) == (COMPLETED, 0)
    assert len(printer.jobs) == len(printer.printed) == 1 and (fault == "busy" or printer.fault is None)


@pytest.mark.parametrize(
    "fault, words", [("held", "is holding the job (resources-are-not-ready"), ("poll-error", "not known")]
)
def test_a_job_that_the_printer_does_not_confirm_is_not_called_printed(quired, fault, words):
    with ScriptedPrinter(fault=fault) as printer:
        daemon = quired(queue_to(printer))
        job = daemon.client().print(PDF).id
        assert shown_when(daemon, job, words)["job-state"] == STOPPED
        printer.fault = None
        assert daemon.wait(job)["job-state"] == COMPLETED and len(printer.jobs) == 1


def test_a_job_that_stays_pending_at_an_idle_printer_says_so_and_can_be_cancelled(quired):
    with ScriptedPrinter() as printer:
        printer.state = lambda job: (7, "job-canceled-by-user") if job["cancelled"] else (3, "none")
        daemon = quired(queue_to(printer))
        job = daemon.client().print(PDF).id
        assert shown_when(daemon, job, "has not started on it")["job-state"] == PROCESSING
        daemon.client().act("Cancel-Job", job)
        assert daemon.wait(job)["job-state"] == CANCELED and printer.jobs[0]["cancelled"]


@pytest.mark.parametrize("how", ["forgets", "silent"])
def test_a_job_whose_end_stays_unknown_waits_for_a_person(quired, how):
    def script(operation, answer):
        if len(printer.jobs) == 1 and operation in (GET_JOB, GET_JOBS):
            return (0x500 if how == "silent" else 0x406 if operation == GET_JOB else 0), b""
        return answer()

    with ScriptedPrinter(script) as printer:
        daemon = quired(queue_to(printer, options="?contimeout=1"))
        job = daemon.client().print(PDF).id
        assert "It may have printed" in daemon.wait(job, HELD)["job-state-message"]
        assert daemon.reload(queue_to(printer)) and daemon.print(PDF)["job-state"] == COMPLETED
        assert daemon.client().job(job)["job-state"] == HELD and len(printer.printed) == 2
        daemon.quire("release", job)
        assert daemon.wait(job)["quire-repeats"] == 1 and len(printer.printed) == 3


@each_way
@pytest.mark.parametrize("arrived", [True, False])
def test_after_a_lost_reply_the_printer_is_asked_before_anything_is_sent_again(quired, abilities, arrived):
    lost = []

    def script(operation, answer):
        if operation not in (PRINT_JOB, SEND_DOCUMENT) or lost:
            return answer()
        lost.append(answer() if arrived else None)
        raise ConnectionError

    with ScriptedPrinter(script, **abilities) as printer:
        job = quired(queue_to(printer)).print(PDF)
    assert (job["job-state"], job["job-media-sheets"], job["quire-repeats"]) == (COMPLETED, 2, 0)
    assert len(printer.printed) == 1 and all("document" in job or job["cancelled"] for job in printer.jobs)


@each_way
@pytest.mark.parametrize("how", ["kill", "stop"])
@pytest.mark.parametrize("language", [{}, RASTER_ONLY], ids=["pdf", "raster"])
def test_after_a_crash_the_printer_is_asked_and_the_job_is_not_sent_again(quired, abilities, how, language):
    with ScriptedPrinter(seconds=600, **abilities, **language) as printer:
        daemon = quired(queue_to(printer, 'end_banner = "standard"'), "stop_time = 0")
        job = daemon.client().print(PDF).id
        wait_until(lambda: printer.printed, "the document")
        getattr(daemon, how)()
        printer.seconds = 0
        daemon.start()
        job = daemon.wait(job)
    assert (job["job-state"], job["job-media-sheets"], job["quire-repeats"]) == (COMPLETED, 3, 0)
    assert len(printer.jobs) == len(printer.printed) == 1


def test_a_crash_before_the_document_has_gone_leaves_no_job_behind_at_the_printer(quired):
    def script(operation, answer):
        if operation == SEND_DOCUMENT and len(printer.jobs) == 1:
            daemon.kill()
            raise ConnectionError
        return answer()

    with ScriptedPrinter(script) as printer:
        daemon = quired(queue_to(printer))
        daemon.quire("pause", "q")
        job = daemon.client().print(PDF).id
        daemon.quire("resume", "q", check=False)
        daemon.process.wait(60)
        daemon.start()
        assert daemon.wait(job)["job-state"] == COMPLETED
    assert [job["cancelled"] for job in printer.jobs] == [True, False]


def test_a_busy_printer_gets_the_job_when_it_is_free(quired):
    refusals = [(0x507, b"")]
    with ScriptedPrinter(
        lambda operation, answer: refusals.pop() if operation == CREATE_JOB and refusals else answer()
    ) as printer:
        job = quired(queue_to(printer)).print(PDF)
    assert (job["job-state"], job["quire-repeats"], len(printer.jobs), refusals) == (COMPLETED, 0, 1, [])


def test_a_rejected_pdf_is_sent_again_as_raster_once(quired):
    with ScriptedPrinter(fault="rejects-pdf") as printer:
        daemon = quired(queue_to(printer))
        job = daemon.print(PDF, job={"copies": 2})
        assert (job["job-state"], job["job-media-sheets"], job["quire-repeats"]) == (COMPLETED, 4, 0)
        assert [job["format"] for job in printer.jobs] == ["application/pdf", "image/pwg-raster"]
        assert numbers_in(printer.jobs[1]) == [1, 2, 1, 2]
        printer.state = lambda job: (8, "document-format-error") if "document" in job else (3, "job-incoming")
        refused = daemon.print(PDF)
    assert refused["job-state"] == ABORTED and "document-format-error" in refused["job-state-message"]
    assert len(printer.jobs) == 4


def test_a_pdf_past_the_printers_limit_goes_as_raster(quired):
    with ScriptedPrinter(pdf_k_octets_supported=range(0, 20)) as printer:
        daemon = quired(queue_to(printer))
        assert [daemon.print(numbered_pdf(pages))["job-state"] for pages in (1, 100)] == [COMPLETED] * 2
    assert [job["format"] for job in printer.jobs] == ["application/pdf", "image/pwg-raster"]


@pytest.mark.parametrize("title", ["x" * 255, "印" * 85, "a" + "印" * 85], ids=["ascii", "cjk", "cut"])
def test_print_job_names_the_format_once_and_a_title_that_fits(quired, title):
    with ScriptedPrinter(**PRINT_JOB_ONLY) as printer:
        daemon = quired(queue_to(printer))
        assert daemon.wait(daemon.client().print(PDF, title=title).id)["job-state"] == COMPLETED
    (request,) = (each for each in printer.requests if each[3] in (PRINT_JOB, CREATE_JOB))
    assert request[3] == PRINT_JOB and request.count(b"\0\x0fdocument-format") == 1
    assert attributes(request, 1)["job-name"] == [title.encode()[:255].decode(errors="ignore")]


def test_options_in_the_uri(quired):
    with ScriptedPrinter(seconds=600) as printer:
        job = quired(queue_to(printer, options="?waitjob=false&compression=gzip+version=1.1")).print(PDF)
    assert (job["job-state"], job["job-state-reasons"]) == (COMPLETED, "queued-in-device")
    (request,) = (each for each in printer.requests if each[3] == SEND_DOCUMENT)
    assert request[:2] == b"\1\1" and attributes(request, 1)["compression"] == ["gzip"]
    assert numbers_in(printer.jobs[0]) == [1, 2]


def test_raster_reaches_the_printer_while_its_document_still_arrives(quired):
    with ScriptedPrinter(**RASTER_ONLY) as printer:
        daemon = quired(queue_to(printer))
        upload = daemon.client().upload()
        document = numbered_postscript(3)
        upload.send(document[:-40])
        wait_until(lambda: daemon.json("jobs") and daemon.json("jobs")[0]["sheets"] >= 1, "a sheet")
        upload.send(document[-40:])
        assert daemon.wait(upload.finish().id)["job-state"] == COMPLETED
    assert numbers_in(printer.jobs[0]) == [1, 2, 3]


def make_certificate(folder, name, signer=None, host="127.0.0.1"):
    command = ["openssl", "req", "-x509", "-newkey", "ec", "-pkeyopt", "ec_paramgen_curve:P-256", "-nodes"]
    command += ["-subj", f"/CN={name}", "-keyout", folder / f"{name}.key", "-out", folder / f"{name}.pem"]
    signed = ["-CA", folder / f"{signer}.pem", "-CAkey", folder / f"{signer}.key"] if signer else []
    run(*command, *signed, "-addext", f"subjectAltName=IP:{host}")
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    context.load_cert_chain(folder / f"{name}.pem", folder / f"{name}.key")
    return context


@contextmanager
def tls_printer(context):
    with ScriptedPrinter() as printer:
        printer.context, printer.uri = context, printer.uri.replace("ipp:", "ipps:")
        serve = printer.finish_request

        def serve_under_tls(connection, address):
            with printer.context.wrap_socket(connection, server_side=True) as secured:
                serve(secured, address)

        printer.finish_request = serve_under_tls
        yield printer


def test_a_changed_certificate_is_refused_until_an_administrator_accepts_it(quired, tmp_path):
    with tls_printer(make_certificate(tmp_path, "first")) as printer:
        daemon = quired(queue_to(printer))
        assert daemon.print(PDF)["job-state"] == COMPLETED
        assert "no changed certificate" in daemon.quire("trust", "q", check=False).stderr
        daemon.stop()
        printer.context = make_certificate(tmp_path, "second")
        seen = len(printer.requests)
        daemon.start()
        job = daemon.client().print(PDF).id
        shown = run(
            "openssl", "x509", "-in", tmp_path / "second.pem", "-noout", "-fingerprint", "-sha256"
        ).stdout
        fingerprint = shown.strip().split("=")[1]
        assert fingerprint in shown_when(daemon, job, "quire trust")["job-state-message"]
        assert len(printer.requests) == seen
        assert daemon.json("trust", "q") == {"fingerprint": fingerprint}
        assert daemon.wait(job)["job-state"] == COMPLETED


def test_with_an_authority_only_its_certificates_for_that_host_are_trusted(quired, tmp_path):
    make_certificate(tmp_path, "authority")
    with tls_printer(make_certificate(tmp_path, "first", "authority")) as printer:
        daemon = quired(queue_to(printer, f'printer_ca = "{tmp_path}/authority.pem"'))
        assert daemon.print(PDF)["job-state"] == COMPLETED
        printer.context = make_certificate(tmp_path, "stranger")
        job = daemon.client().print(PDF).id
        shown_when(daemon, job, "self-signed")
        printer.context = make_certificate(tmp_path, "other", "authority", "192.0.2.7")
        shown_when(daemon, job, "mismatch")
        printer.context = make_certificate(tmp_path, "renewed", "authority")
        assert daemon.wait(job)["job-state"] == COMPLETED and len(printer.jobs) == 2


@pytest.mark.parametrize("how", ["command", "reload"])
def test_the_debug_log_is_switched_on_for_one_queue_without_a_restart(quired, how):
    with ScriptedPrinter() as printer:
        conf = '[queue.other]\ndevice = "dir:out"\n' + queue_to(printer).replace("://", "://me:secret@")
        daemon = quired(conf)
        daemon.print(PDF, "q")
        assert "debug:" not in daemon.log
        daemon.quire("debug", "q") if how == "command" else daemon.reload(conf + "debug = true")
        daemon.print(PDF, "q")
        daemon.print(PDF, "other")
        daemon.quire("debug", "q", "--off")
        daemon.print(PDF, "q")
    for line in (
        "IPP > Create-Job",
        "IPP >   sides = one-sided",
        "IPP <   job-state = completed",
        "filter: PAGE: total 2",
    ):
        assert f"debug: Job 2 on q: {line}" in daemon.log
    assert (
        "debug: Job 3" not in daemon.log and "debug: Job 4" not in daemon.log and "secret" not in daemon.log
    )
