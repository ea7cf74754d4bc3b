"""A job keeps its policy's files and its access rules, and its counts are of what the printer was given."""

import os
import shutil
import time

import pytest
from PIL import Image

from support.api import Api
from support.daemon import OFFICE, quired  # noqa: F401
from support.documents import numbered_pdf, numbered_postscript
from support.drivers import PDF_PPD
from support.ipp import ABORTED, CANCELED, COMPLETED, HELD
from support.pdf import read_pdf, render_pdf
from support.printers import SocketPrinter, socket_printer, wait_until  # noqa: F401
from support.raster import read_raster, tinted

PDF = numbered_pdf(1)
HOLD = {"job-hold-until": "indefinite"}
RED, GREEN = 0, 1


def with_logo(logo, more=""):
    return f'[overlay.logo]\nimage = "{logo}"\n{OFFICE}overlays = ["logo"]\n{more}'


def draw_logo(file, color):
    Image.new("RGB", (40, 40), color).save(file, "PNG")


def logo_colors(daemon, job):
    assert daemon.wait(job)["job-state"] == COMPLETED
    return [channel for channel in (RED, GREEN) if tinted(render_pdf(daemon.output(job))[-1], channel).any()]


def test_files_that_are_renamed_cost_no_waiting_job(quired, tmp_path):
    def conf(folder):
        more = f'ppd = "{folder}/printer.ppd"\n'
        more += f'[[queue.office.break]]\nat = "job-start"\ninsert = "file:{folder}/terms.pdf"'
        return with_logo(folder / "logo.png", more)

    (old := tmp_path / "old").mkdir()
    draw_logo(old / "logo.png", "red")
    shutil.copy(PDF_PPD, old / "printer.ppd")
    (old / "terms.pdf").write_bytes(numbered_pdf(1, word="TERMS"))
    daemon = quired(conf(old))
    daemon.quire("pause", "office")
    jobs = [daemon.client().print(PDF).id for _ in range(2)]
    old.rename(new := tmp_path / "new")
    jobs.append(daemon.client().print(PDF).id)
    assert len(os.listdir(daemon.state / "policy")) == 3
    draw_logo(new / "logo.png", "lime")
    assert daemon.reload(conf(new))
    daemon.kill()
    daemon.start()
    daemon.quire("resume", "office")
    assert [logo_colors(daemon, job) for job in jobs] == [[RED]] * 3
    assert read_pdf(daemon.output(jobs[0]))[0].find("TERMS-1")
    assert logo_colors(daemon, daemon.client().print(PDF).id) == [GREEN]
    wait_until(lambda: len(os.listdir(daemon.state / "policy")) == 3, "the old logo to go")


def test_a_file_that_is_changed_in_place_reaches_only_later_jobs(quired, tmp_path):
    draw_logo(logo := tmp_path / "logo.png", "red")
    daemon = quired(with_logo(logo))
    held = daemon.client().print(PDF, HOLD).id
    draw_logo(logo, "lime")
    assert logo_colors(daemon, daemon.client().print(PDF).id) == [GREEN]
    daemon.quire("release", held)
    assert logo_colors(daemon, held) == [RED]


@pytest.mark.parametrize("how", ["reload", "release"])
def test_a_broken_policy_holds_its_jobs_until_it_is_mended(quired, tmp_path, how):
    (logo := tmp_path / "logo.png").write_text("not a picture")
    daemon = quired(with_logo(logo))
    job = daemon.client().print(PDF).id
    assert "logo.png" in daemon.wait(job, HELD)["job-state-message"]
    draw_logo(logo, "lime")
    daemon.reload(with_logo(logo)) if how == "reload" else daemon.quire("release", job)
    assert logo_colors(daemon, job) == [GREEN]


BOARD = '[queue.board]\ndevice = "dir:out"\nverify_by = ["release"]\n'


@pytest.mark.parametrize("lock", ['verify_by = ["release"]', "secure_release = true"])
def test_a_preview_takes_all_that_the_paper_takes(quired, lock):
    daemon = quired(f'{OFFICE}{lock}\nallow_users = ["ada", "guest"]')
    ada, bob = (Api(daemon, tls=True, login=daemon.add_user(name)) for name in ("ada", "bob"))
    assert Api(daemon).sign_in("guest").post("previews", PDF).status == 401
    assert bob.post("previews", PDF).status == 403
    assert ada.preview(PDF)["state"] == "ready"


@pytest.mark.parametrize("rule", ['allow_users = ["ada"]', 'allow_groups = ["directors"]'])
def test_a_rename_lifts_no_rule_from_a_job(quired, rule):
    daemon = quired(f"{OFFICE}{BOARD}require_tls = true\n{rule}")
    logins = {"ada": daemon.add_user("ada", "--group", "directors"), "bob": daemon.add_user("bob")}
    jobs = {name: daemon.client("board", tls=True, user=name).print(PDF).id for name in logins}
    assert daemon.reload(OFFICE + BOARD.replace("board", "renamed"))
    for _ in "before", "after a restart":
        assert daemon.client(user="ada").act("Get-Job-Attributes", jobs["ada"]).status == "http-426"
        assert Api(daemon).get("jobs").ok["total"] == 0
        assert Api(daemon, tls=True, login=logins["bob"]).post(f"jobs/{jobs['bob']}/release").status == 403
        daemon.stop()
        daemon.start()
    assert daemon.client(tls=True, login=logins["ada"]).act("Release-Job", jobs["ada"]).status == "ok"
    wait_until(lambda: daemon.json("jobs", "--finished"), "the job's end")
    assert daemon.client().act("Get-Job-Attributes", jobs["ada"]).status == "http-426"


@pytest.mark.parametrize("until", ["no-hold", "indefinite", "weekend", "night"])
def test_holding_a_locked_job_again_and_again_does_not_keep_it(quired, until):
    daemon = quired(OFFICE + 'secure_release = true\nhold_time = "1s"')
    job = daemon.client().print(PDF).id

    def refused():
        time.sleep(0.2)
        return daemon.client().act("Hold-Job", job, {"job-hold-until": until}).status != "ok"

    wait_until(refused, "the expiry", 20)
    assert daemon.wait(job)["job-state-reasons"] == "job-canceled-after-timeout"


def test_a_job_for_secure_release_is_inspected_and_no_other_is(quired):
    daemon = quired(f'{OFFICE}[queue.secure]\ndevice = "dir:out"\nsecure_release = true')
    plain = daemon.client().print(PDF, HOLD).id
    locked = daemon.client("secure").print(numbered_postscript(3)).id
    wait_until(lambda: daemon.client().job(locked)["job-pages"] == 3, "the inspection")
    found = {job["id"]: (job["inspection"], job["sheets"]) for job in daemon.json("jobs")}
    assert found == {plain: (None, 0), locked: ({"pages": 3, "page_sizes": ["iso_a4_210x297mm"]}, 0)}
    assert daemon.print(b"%PDF-1.4\nnothing more", "secure")["job-state-reasons"] == "document-format-error"


def counts_of(daemon):
    (record,) = daemon.json("audit")
    return record["pages"], record["impressions"], record["sheets"]


def test_a_job_that_sent_nothing_counts_nothing(quired):
    with SocketPrinter(on=False) as printer:
        daemon = quired(f'[queue.q]\ndevice = "{printer.uri}"')
        job = daemon.client().print(numbered_pdf(50)).id
        wait_until(lambda: "will be tried again" in daemon.log, "a try")
        daemon.quire("cancel", job)
        assert daemon.wait(job)["job-state"] == CANCELED and counts_of(daemon) == (0, 0, 0)
    daemon = quired(OFFICE + "[limits]\nimpressions = 50")
    assert daemon.print(numbered_pdf(60))["job-state"] == ABORTED and counts_of(daemon) == (0, 0, 0)


def test_the_sheets_of_every_try_count(quired):
    with SocketPrinter(drops=1, drop_after=1 << 30) as printer:
        daemon = quired(f'[queue.q]\ndevice = "{printer.uri}"')
        assert daemon.print(numbered_pdf(3))["job-state"] == COMPLETED
        assert counts_of(daemon) == (3, 6, 6) and len(printer.broken + printer.jobs) == 2


def test_a_streamed_job_that_fails_counts_the_sheets_that_went(quired, socket_printer):
    daemon = quired(f'[queue.q]\ndevice = "{socket_printer.uri}"\nformat = "pwg-raster"\nresolution = 72')
    upload = daemon.client().upload()
    upload.send(numbered_postscript(3))
    wait_until(lambda: len(read_raster(bytes(socket_printer.arriving), partial=True)) == 3, "three pages")
    upload.send(b"nonsense\n")
    upload.finish()
    assert daemon.wait(1)["job-state"] == ABORTED and counts_of(daemon) == (3, 3, 3)
