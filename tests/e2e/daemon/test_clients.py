"""Real CUPS and Avahi clients, and scripts of what Windows, Apple and Android are reported to send."""

import gzip
import io
import subprocess
from pathlib import Path

from PIL import Image

from support import ipp
from support.cupsd import private_cupsd
from support.daemon import OFFICE, quired  # noqa: F401
from support.documents import numbered_pdf, numbered_postscript, numbered_raster
from support.ipp import COMPLETED
from support.pdf import read_pdf, render_pdf
from support.printers import in_private_net, wait_until
from support.programs import run
from support.raster import as_landscape, read_badges

MARKED = (
    '[overlay.name]\ntext = "BY-{user}"\n' + OFFICE + 'overlays = ["name"]\ndescription = "Front office"\n'
)
BOOKLET = '[queue.booklet]\ndevice = "dir:out"\nimposition = "saddle-stitch"\n'


def halves(file):
    sides = [as_landscape(side) if side.shape[0] > side.shape[1] else side for side in render_pdf(file)]
    return [tuple(sorted(abs(page) for page in read_badges(side, 2) if page)) for side in sides]


def test_cups_applies_each_option_once(quired):
    daemon = quired(MARKED + BOOKLET)
    with private_cupsd() as cupsd:
        (cupsd.folder / "four.pdf").write_bytes(numbered_pdf(4))

        def lp(queue, *options):
            cupsd.run("lpadmin", "-p", queue, "-E", "-v", daemon.uri(queue), "-m", "everywhere")
            wait_until((cupsd.folder / f"root/ppd/{queue}.ppd").exists, "the generated PPD")
            cupsd.run("lp", "-d", queue, "-U", "ada", *options, cupsd.folder / "four.pdf")
            job = daemon.wait(wait_until(lambda: daemon.client(queue).jobs(), "the job")[0]["job-id"])
            assert (job["job-state"], job["job-originating-user-name"]) == (COMPLETED, "ada")
            return daemon.output(job["job-id"])

        output = lp("office", "-n", "2", "-o", "number-up=2", "-o", "collate=true")
        assert halves(output) == [(1, 2), (3, 4)] * 2
        assert [len(side.find("BY-ada")) for side in read_pdf(output)] == [1] * 4
        assert [side.cells() for side in read_pdf(lp("booklet"))] == [(4, 1), (2, 3)]


def found(*words, seconds=2):
    echo = ["--exec", "echo", "{service_name}|{service_port}|{txt_rp}|{txt_urf}|{txt_uuid}|{txt_air}", ";"]
    lines = run("ippfind", "-T", seconds, *words, *echo, check=False).stdout.splitlines()
    return sorted({tuple(line.split("|")) for line in lines})


@in_private_net
def test_discovery_survives_clashes_and_avahi_coming_and_going(quired):
    avahi = ["avahi-daemon", "--no-drop-root", "--no-chroot", "--no-rlimits"]
    silent = quired(MARKED)
    run("kill", Path("/run/avahi-daemon/pid").read_text().strip())
    wait_until(lambda: not Path("/run/avahi-daemon/pid").exists())
    daemon = quired(MARKED, "dnssd = true")
    wait_until(lambda: "until Avahi is there" in daemon.log)
    assert daemon.print(numbered_pdf(1))["job-state"] == COMPLETED
    printer = daemon.client().printer()
    urf, uuid = ",".join(printer["urf-supported"]), printer["printer-uuid"].removeprefix("urn:uuid:")
    record = ("Front office", str(daemon.port), "ipp/print/office", urf, uuid, "none")
    with subprocess.Popen(avahi) as first:
        wait_until(lambda: "Announced" in daemon.log)
        for kind in "_ipp._tcp,_print", "_ipps._tcp,_universal":
            assert wait_until(lambda: found(kind)) == [record]
        first.terminate()
    with subprocess.Popen(avahi) as second:
        wait_until(lambda: daemon.log.count("Announced") == 2)
        assert silent.reload(MARKED + 'verify_by = ["password"]', "dnssd = true")
        both = wait_until(lambda: len(records := found("_ipp._tcp")) == 2 and records)
        assert both[0] == record and (both[1][0], both[1][-1]) == ("Front office #2", "username,password")
        assert silent.client().printer()["printer-dns-sd-name"] == "Front office #2"
        second.terminate()


def test_scripted_windows_class_driver(quired):
    daemon = quired(MARKED)
    client = daemon.client("office", user="DESK-7\\tom", headers={"Expect": "100-continue"})
    connection = client.connect()
    polls = [client.post(client.message("Get-Printer-Attributes"), connection).printer for _ in range(14)]
    connection.close()
    assert len({poll["printer-uuid"] for poll in polls}) == 1
    assert any(uri.startswith("ipp://") for uri in daemon.client(tls=True).printer()["printer-uri-supported"])
    tags = {"media-size-supported": ipp.COLLECTION, "printer-device-id": ipp.TEXT, "printer-uuid": ipp.URI}
    tags |= {"printer-firmware-name": ipp.NAME, "printer-firmware-string-version": ipp.TEXT}
    tags |= {"printer-dns-sd-name": ipp.NAME, "document-format-preferred": ipp.MIME}
    assert polls[0].types.items() >= tags.items() and "cups-version" not in polls[0]
    ticket = {"media-col": {"media-size": {"x-dimension": 20999, "y-dimension": 29699}}, "sides": "one-sided"}
    ticket |= {"copies": 1, "orientation-requested": 3, "print-color-mode": "color", "print-quality": 4}
    assert client.call("Validate-Job", {"document-format": "application/pdf"}, ticket).status == "ok"
    job = client.call("Create-Job", {"job-name": "Report"}, ticket).id
    sending = {
        "job-id": job,
        "last-document": True,
        "compression": "gzip",
        "document-format": "application/pdf",
    }
    assert client.call("Send-Document", sending, document=gzip.compress(numbered_pdf(1))).status == "ok"
    assert daemon.wait(job)["job-state"] == COMPLETED
    (page,) = read_pdf(daemon.output(job))
    assert page.find("BY-DESK-7\\tom") and round(page.width) == 595


def test_scripted_windows_printer_by_url(quired):
    daemon = quired(MARKED)
    client = daemon.client("office", user=b"DESK-7\\Ren\xe9", version=(1, 0))
    target = {"printer-uri": client.uri.replace("ipp:", "http:"), "attributes-natural-language": "en-us"}
    assert client.call("Get-Printer-Attributes", target).version == (1, 0)
    wrapped = b"\x1b%-12345X@PJL ENTER LANGUAGE=POSTSCRIPT\r\n" + numbered_postscript(1) + b"\4\x1b%-12345X"
    job = daemon.wait(client.call("Print-Job", target, document=wrapped).id)
    assert read_pdf(daemon.output(job["job-id"]))[0].find("BY-DESK-7\\René")


def test_scripted_airprint(quired):
    daemon = quired(MARKED)
    phone = daemon.client("office", user="mobile", tls=True, headers={"Host": f"print.local.:{daemon.port}"})
    printer = phone.printer(["media-col-ready", "urf-supported", "document-format-supported"])
    assert "image/urf" in printer["document-format-supported"] and "SRGB24" in printer["urf-supported"]
    ticket = {"media-col": printer.all("media-col-ready")[0], "copies": 2}
    photo = io.BytesIO()
    Image.new("RGB", (60, 40), "green").save(photo, "JPEG")
    # A raster job has its copies in it already.
    for document, sides in (numbered_pdf(2), 4), (numbered_raster(2, apple=True), 2), (photo.getvalue(), 2):
        job = phone.call("Create-Job", job=ticket).id
        upload = phone.upload("Send-Document", {"job-id": job, "last-document": True})
        upload.send(document)
        assert upload.finish().status == "ok" and daemon.wait(job)["job-impressions-completed"] == sides
        assert [len(page.find("BY-mobile")) for page in read_pdf(daemon.output(job))] == [1] * sides


def test_scripted_android(quired):
    daemon = quired(BOOKLET + MARKED, 'default_queue = "office"')
    phone = daemon.client(user="Pixel 9", tls=True)
    printer = phone.printer()
    assert printer["uri-authentication-supported"] == ["requesting-user-name"] * 2
    job = phone.call("Print-Job", {"document-format": "image/pwg-raster"}, document=numbered_raster(1)).id
    daemon.wait(job)
    assert [each["job-state"] for each in phone.jobs("completed", "job-state")] == [COMPLETED]
    assert "BY-Pixel 9" in read_pdf(daemon.output(job))[0].text
