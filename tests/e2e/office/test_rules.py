"""Each condition and each action of a queue's rules."""

import time

import pytest

from support.api import Api
from support.daemon import OFFICE, quired  # noqa: F401
from support.documents import A3, numbered_pdf, numbered_postscript, one_page_pdf, postscript_page
from support.ipp import ABORTED, CANCELED, COMPLETED, HELD
from support.office import WITH_A3, hall, held, listed, message_of  # noqa: F401
from support.pdf import read_pdf
from support.printers import SocketPrinter, wait_until
from support.programs import QUIRED, run
from support.received import numbers_in, queue_to
from support.render import render  # noqa: F401

PDF = numbered_pdf(3)
GRAY = one_page_pdf("100 100 200 200 re f")
DENY = 'deny = "Not this one."'


def rule(*lines, queue="office"):
    return "\n".join([f"[[queue.{queue}.rule]]", *lines, ""])


def is_denied(daemon, document=PDF, job=None, title="Test", **client):
    reply = daemon.client(**client).print(document, job, title)
    ended = daemon.wait(reply.id) if reply.jobs else None
    if ended and ended["job-state"] == COMPLETED:
        return False
    assert "Not this one." in (message_of(daemon, ended) if ended else reply.message)
    return True


@pytest.mark.parametrize(
    "condition, matching, other",
    [
        ('user = "guest*"', dict(user="Guest7"), dict(user="alice")),
        ('except_user = ["alice", "bob"]', dict(user="carol"), dict(user="alice")),
        ('network = "127.0.0.2/32"', dict(source="127.0.0.2"), {}),
        ('title = "*.xlsx"', dict(title="Budget.XLSX"), dict(title="Budget.docx")),
        ('format = "postscript"', dict(document=numbered_postscript(1)), {}),
        ("min_pages = 3", {}, dict(document=numbered_pdf(2))),
        ("min_pages = 3", dict(document=numbered_postscript(3)), dict(job={"page-ranges": (1, 2)})),
        ("max_pages = 2", dict(document=GRAY), {}),
        ("min_copies = 5", dict(job={"copies": 5}), dict(job={"copies": 4})),
        ("min_sides = 6", dict(job={"copies": 2}), dict(job={"copies": 2, "number-up": 2})),
        ('color_mode = "color"', {}, dict(job={"print-color-mode": "monochrome"})),
        ("min_color_sides = 1", {}, dict(document=GRAY)),
        ('media = "a3"', dict(job={"media": "iso_a3_297x420mm"}), {}),
        ('media = "a3"', dict(document=numbered_pdf(1, A3)), {}),
        ('min_size = "10kB"', dict(document=numbered_pdf(40)), {}),
        ('user = "bob"\nmin_pages = 3', dict(user="bob"), dict(user="bob", document=GRAY)),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_each_condition(quired, condition, matching, other):
    daemon = quired(OFFICE + WITH_A3 + rule(condition, DENY))
    assert is_denied(daemon, **matching) and not list(daemon.folder.glob("out/*"))
    assert not is_denied(daemon, **other)


def test_a_group(quired):
    daemon = quired(OFFICE + rule('group = "pupils"', DENY))
    pupil, teacher = daemon.add_user("bob", "--group", "pupils"), daemon.add_user("ada")
    assert is_denied(daemon, user="ada", tls=True, login=pupil)
    assert not is_denied(daemon, tls=True, login=teacher)


def test_the_time_of_day_is_the_servers_own_and_may_run_past_midnight(quired):
    zone = {"TZ": f"TEST{time.gmtime().tm_hour - 23:+}"}
    night = quired(OFFICE + rule('time = "22:00-06:00"', DENY), env=zone)
    day = quired(OFFICE + rule('time = "06:00-22:00"', DENY), env=zone)
    assert is_denied(night) and not is_denied(day)


def test_set_outweighs_the_request_and_the_document(quired, hall):
    forced = 'set = { print-color-mode = "monochrome", sides = "two-sided-long-edge", copies = 1 }'
    daemon = quired(queue_to(hall, rule('user = "guest*"', forced, queue="q")))
    own = b"%!PS\n<</Duplex false /NumCopies 4>> setpagedevice\n" + postscript_page(1) + postscript_page(2)
    asked = {"print-color-mode": "color", "sides": "one-sided", "copies": 3}
    for document, attributes in ((numbered_pdf(2), asked), (own, {})):
        assert daemon.print(document, "q", attributes, user="guest1")["job-state"] == COMPLETED
        sent = hall.jobs[-1]
        assert sent["attributes"]["print-color-mode"] == ["monochrome"] and numbers_in(sent) == [1, 2]
        assert sent["attributes"]["sides"] == ["two-sided-long-edge"]
        assert sent["attributes"].get("copies", [1]) == [1]
    daemon.print(PDF, "q", {"print-color-mode": "color"})
    assert hall.jobs[-1]["attributes"]["print-color-mode"] == ["color"]


def test_a_rule_is_not_got_round(quired):
    daemon = quired(
        OFFICE + rule("min_copies = 3", DENY) + rule('format = "postscript"', "min_pages = 2", DENY)
    )
    assert is_denied(daemon, b"%!PS\n<</NumCopies 4>> setpagedevice\n" + postscript_page(1))
    assert is_denied(daemon, b"%!PS\n/#copies 4 def\n" + postscript_page(1))
    assert is_denied(daemon, b"\x1b%-12345X@PJL SET QTY=4\n@PJL ENTER LANGUAGE=PDF\n" + PDF)
    assert is_denied(daemon, b"%!PS-Adobe-3.0\n%%Pages: 1\n" + postscript_page(1) * 2)
    client = daemon.client()
    job = client.call("Create-Job").id
    for last in (False, True):
        client.call("Send-Document", {"job-id": job, "last-document": last}, None, numbered_postscript(1))
    assert daemon.wait(job)["job-state"] == ABORTED and not list(daemon.folder.glob("out/*"))


def test_route_keeps_the_first_queues_marks_and_ends_the_list(quired):
    marks = '[overlay.a]\ntext = "FIRST {queue} {printer}"\n[overlay.b]\ntext = "SECOND"\nposition = "top"\n'
    rules = rule("min_pages = 3", 'route = "bulk"') + rule("min_pages = 3", DENY)
    bulk = '[queue.bulk]\ndevice = "dir:bulk"\noverlays = ["b"]\n' + rule(
        "set = { copies = 2 }", queue="bulk"
    )
    daemon = quired(marks + OFFICE + 'overlays = ["a"]\n' + rules + bulk)
    job = daemon.print(PDF, "office")
    pages = read_pdf(daemon.output(job["job-id"], "bulk"))
    assert len(pages) == 6 and all(
        "FIRST office bulk" in page.text and "SECOND" in page.text for page in pages
    )
    assert listed(daemon, job["job-id"])["rules"] == ["office rule 1", "bulk rule 1"]
    assert "SECOND" not in read_pdf(daemon.output(daemon.print(GRAY, "office")["job-id"]))[0].text


def test_a_route_does_not_open_a_queue_that_is_closed_to_the_user(quired):
    daemon = quired(
        OFFICE + rule('route = "board"') + '[queue.board]\ndevice = "dir:out"\nallow_users = ["ada"]'
    )
    assert daemon.client("office").print(PDF).status in ("forbidden", "not-authorized")
    assert daemon.print(PDF, "office", user="ada")["job-state"] == COMPLETED


def test_hold_waits_for_an_administrator_through_a_restart(quired):
    daemon = quired(OFFICE + rule('name = "Long jobs"', "min_pages = 3", "hold = true"), 'admins = ["ada"]')
    job = daemon.client().print(PDF).id
    assert "Long jobs" in held(daemon, job)["message"]
    daemon.kill()
    daemon.start()
    owner = daemon.client(tls=True, login=daemon.add_user("alice"))
    assert owner.act("Release-Job", job).status != "ok"
    owner.act("Hold-Job", job, {"job-hold-until": "no-hold"})
    assert owner.job(job)["job-state"] == HELD and not list(daemon.folder.glob("out/*"))
    assert (
        Api(daemon, tls=True, login=daemon.add_user("ada")).post(f"jobs/{job}/release").ok["user"] == "alice"
    )
    assert daemon.wait(job)["job-state"] == COMPLETED


def test_deny_answers_the_client_at_once_if_the_request_is_enough(quired):
    reply = quired(OFFICE + rule('user = "alice"', DENY)).client().call("Validate-Job")
    assert reply.status != "ok" and reply.message == "Not this one."


def test_a_duplicate_is_dropped_only_within_the_time(quired):
    daemon = quired(OFFICE + rule('drop_duplicates = "3s"'))
    client = daemon.client()
    jobs = [client.print(PDF), client.print(PDF), client.print(GRAY), client.print(PDF, {"copies": 2})]
    jobs.append(daemon.client(user="bob").print(PDF))
    ends = [daemon.wait(job.id) for job in jobs]
    assert [end["job-state"] for end in ends] == [COMPLETED, CANCELED, COMPLETED, COMPLETED, COMPLETED]
    assert "repeats job 1" in ends[1]["job-state-message"]
    time.sleep(4.1)
    assert daemon.print(PDF)["job-state"] == COMPLETED


@pytest.mark.parametrize("condition", ['user = "alice"', 'format = "postscript"'])
def test_a_rule_that_needs_no_page_count_does_not_stop_streaming(quired, condition):
    with SocketPrinter() as printer:
        rules = rule(condition, 'set = { sides = "one-sided" }', queue="q")
        rules += rule('user = "bob"', "min_pages = 2", DENY, queue="q")
        daemon = quired(queue_to(printer, 'format = "pwg-raster"\nresolution = 100\n' + rules))
        upload = daemon.client("q").upload()
        upload.send(b"%!PS\n" + b"".join(postscript_page(page) for page in range(1, 9)) + b" " * 70000)
        wait_until(lambda: printer.arriving, "pages at the printer before the upload has ended")
        job = upload.finish().id
        assert daemon.wait(job)["job-state"] == COMPLETED and listed(daemon, job)["rules"] == ["q rule 1"]


def test_render_and_the_preview_say_which_rules_fired(quired, render):
    rules = rule('name = "Two-up"', "min_pages = 3", "set = { number-up = 2 }", queue="q")
    rules += rule("min_pages = 4", DENY, queue="q")
    summary = render(PDF, rules).summary
    assert (summary["rules"], summary["impressions"]) == (["Two-up"], 2)
    assert render(GRAY, rules).summary["rules"] == []
    assert "Not this one. (q rule 2)" in render.refusal(numbered_pdf(4), rules)
    api = Api(quired('[queue.q]\ndevice = "dir:out"\n' + rules)).sign_in("alice")
    assert api.preview(PDF, queue="q")["rules"] == ["Two-up"]
    assert "Not this one." in api.preview(numbered_pdf(4), queue="q")["message"]


@pytest.mark.parametrize(
    "rules, cause",
    [
        (rule('route = "b"') + rule('route = "office"', queue="b"), "a loop: "),
        (rule('route = "office"'), "a loop: office -> office"),
        (rule('route = "c"'), '"c"'),
        (rule('user = "bob"'), "does nothing"),
        (rule("min_page = 3", DENY), "min_pages"),
        (rule("min_pages = 3", "max_pages = 2", DENY), "no job could match"),
        (rule('time = "9-5"', DENY), "18:00-07:30"),
        (rule('set = { colour = "no" }'), "colour"),
        (rule('set = { sides = "both" }'), "sides"),
    ],
)
def test_a_faulty_rule_is_an_error_in_the_conf(tmp_path, rules, cause):
    (tmp_path / "q.toml").write_text(OFFICE + '[queue.b]\ndevice = "dir:out"\n' + rules)
    done = run(QUIRED, "--check", "-c", tmp_path / "q.toml", check=False)
    assert done.returncode != 0 and cause in done.stderr


def test_an_accent_matches_whether_or_not_it_is_a_character_of_its_own(quired):
    daemon = quired(
        '[queue.office]\ndevice = "dir:out"\n[[queue.office.rule]]\ntitle = "Pru\u0308f*"\ndeny = "No."'
    )
    assert [
        daemon.client().print(numbered_pdf(1), title=title).status == "ok"
        for title in ("Pr\xfcfung", "Prufung")
    ] == [False, True]
