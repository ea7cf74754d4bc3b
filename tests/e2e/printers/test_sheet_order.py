"""Face-up bins, mixed paper and manual duplex: the pile that comes out reads right."""

import json

import pytest

from support.api import Api
from support.daemon import quired  # noqa: F401
from support.documents import A3, A4, numbered_pdf, numbered_postscript
from support.ipp import CANCELED, COMPLETED, HELD, PENDING
from support.pdf import read_pdf
from support.printers import SocketPrinter, wait_until
from support.programs import QUIRE, run
from support.received import halves_in, media_of, numbers_in, pictures_in, queue_to
from support.replay import ReplayPrinter, small_answer

RASTER = {"document_format_supported": "image/pwg-raster"}
FACE_UP = {"output_bin_supported": "face-up", "output_bin_default": "face-up"}
ONE_SIDED = {"sides_supported": "one-sided"}
ISO_A4, ISO_A3 = "iso_a4_210x297mm", "iso_a3_297x420mm"
BOTH_LOADED = {"media_supported": [ISO_A4, ISO_A3], "media_ready": [ISO_A4, ISO_A3]}
BANNERS = 'start_banner = "standard"\nend_banner = "standard"\n'
BOOKLET = {"imposition-template": "booklet"}
each_language = pytest.mark.parametrize("language", [{}, RASTER], ids=["pdf", "raster"])


@each_language
@pytest.mark.parametrize("more", ["", "reverse = true"])
def test_a_face_up_bin_gets_the_last_sheet_first(quired, language, more):
    with ReplayPrinter(small_answer(**FACE_UP, **language)) as printer:
        daemon = quired(queue_to(printer, f'start_banner = "standard"\n{more}'))
        assert daemon.print(numbered_postscript(3), job={"copies": 2})["job-state"] == COMPLETED
    assert numbers_in(printer.jobs[0]) == [3, 2, 1, 3, 2, 1, None]


def test_banners_that_go_apart_are_reversed_too_and_the_end_banner_has_its_counts(quired):
    with ReplayPrinter(small_answer(**FACE_UP, finishings_supported=[3, 4])) as printer:
        banners = '[[banner.end.line]]\ntext = "{outcome} {pages} {sheets}"\n'
        daemon = quired(banners + queue_to(printer, 'start_banner = "standard"\nend_banner = "end"'))
        assert daemon.print(numbered_pdf(3), job={"finishings": 4})["job-state"] == COMPLETED
    end, body, start = printer.jobs
    assert read_pdf(end["document"])[0].text == "completed 3 3" and numbers_in(body) == [3, 2, 1]
    assert "alice" in read_pdf(start["document"])[0].text


def test_two_sided_sheets_go_to_a_face_up_bin_in_order(quired):
    with ReplayPrinter(small_answer(**FACE_UP)) as printer:
        quired(queue_to(printer)).print(numbered_pdf(4), job={"sides": "two-sided-long-edge"})
    assert numbers_in(printer.jobs[0]) == [1, 2, 3, 4]


@each_language
@pytest.mark.parametrize("document", [numbered_pdf, numbered_postscript])
def test_each_paper_is_a_printer_job_of_its_own(quired, language, document):
    with ReplayPrinter(small_answer(**BOTH_LOADED, **language)) as printer:
        daemon = quired(queue_to(printer))
        assert daemon.print(document([A3, A3]))["job-state"] == COMPLETED
        job = daemon.print(document([A4, A3, A3, A4]))
    assert (job["job-state"], job["job-pages"], job["job-media-sheets"]) == (COMPLETED, 4, 4)
    assert [(media_of(job["attributes"]), numbers_in(job)) for job in printer.jobs] == [
        (ISO_A3, [1, 2]),
        (ISO_A4, [1]),
        (ISO_A3, [2, 3]),
        (ISO_A4, [4]),
    ]


def test_a_printer_with_overrides_gets_mixed_paper_in_one_job(quired):
    answer = small_answer(**BOTH_LOADED, overrides_supported=["pages", "media", "media-col"])
    with ReplayPrinter(answer) as printer:
        daemon = quired(queue_to(printer, 'start_banner = "standard"'))
        daemon.print(numbered_pdf([A4, A3, A4]))
        daemon.print(numbered_pdf(3), job={"overrides": {"pages": (2, 2), "media": ISO_A3}})
    for job in printer.jobs:
        (override,) = job["attributes"]["overrides"]
        assert (media_of(job["attributes"]), override["pages"], media_of(override)) == (
            ISO_A4,
            [(3, 3)],
            ISO_A3,
        )
        assert [side.shape[0] > 700 for side in pictures_in(job)] == [False, False, True, False]
    assert len(printer.jobs) == 2


def waits_for_turning(daemon, job):
    shown = daemon.wait(job, HELD)
    assert "quire-turn-pile" in shown["job-state-reasons"] and "blank sides" in shown["job-state-message"]


@each_language
@pytest.mark.parametrize("how", ["ipp", "command", "console", "after-a-crash"])
def test_a_booklet_on_a_one_sided_printer(quired, language, how):
    with ReplayPrinter(small_answer(**ONE_SIDED, **language)) as printer:
        daemon = quired(queue_to(printer))
        assert "booklet" in daemon.client().printer()["imposition-template-supported"]
        job = daemon.client().print(numbered_pdf(8), BOOKLET).id
        other = daemon.client(user="bob").print(numbered_pdf(1)).id
        waits_for_turning(daemon, job)
        if how == "after-a-crash":
            daemon.quire("pause", "q")
            daemon.quire("resume", "q")
            daemon.kill()
            daemon.start()
            waits_for_turning(daemon, job)
        assert len(printer.jobs) == 1 and daemon.client().job(other)["job-state"] == PENDING
        if how == "console":
            assert Api(daemon).sign_in("alice").post(f"jobs/{job}/release").status == 200
        else:
            daemon.quire("release", job) if how == "command" else daemon.client().act("Release-Job", job)
        ended = daemon.wait(job)
        daemon.wait(other)
    assert (ended["job-state"], ended["job-impressions"], ended["job-media-sheets"]) == (COMPLETED, 4, 2)
    fronts, backs, later = printer.jobs
    assert fronts["attributes"]["sides"] == backs["attributes"]["sides"] == ["one-sided"]
    # The pile is turned on its long edge, so the backs of a booklet are upside down.
    assert halves_in(fronts) == [(8, 1), (6, 3)] and halves_in(backs) == [(-5, -4), (-7, -2)]
    assert numbers_in(later) == [1]


def through_the_printer(pile, sides, face_up, prints_on_top):
    """A pile is a list of [upper side, lower side], from the top. Returns the pile in the output bin."""
    output = []
    for sheet, side in zip(pile, sides, strict=True):
        assert sheet[0 if prints_on_top else 1] is None, "a side was printed twice"
        other = sheet[1 if prints_on_top else 0]
        output.insert(0, [side, other] if face_up else [other, side])
    return output


def turned_over(pile):
    return [sheet[::-1] for sheet in pile[::-1]]


@pytest.mark.parametrize("face_up", [False, True])
@pytest.mark.parametrize("refeed", ["same-way-up", "turned-over"])
def test_a_pile_that_is_turned_as_instructed_reads_right(quired, face_up, refeed):
    with ReplayPrinter(small_answer(**ONE_SIDED, **(FACE_UP if face_up else {}))) as printer:
        daemon = quired(queue_to(printer, f'manual_duplex = true\nrefeed = "{refeed}"'))
        assert "two-sided-long-edge" in daemon.client().printer()["sides-supported"]
        job = daemon.client().print(numbered_pdf(5), {"sides": "two-sided-long-edge"}).id
        assert ("Turn it over" in daemon.wait(job, HELD)["job-state-message"]) == (refeed == "turned-over")
        daemon.quire("release", job)
        assert daemon.wait(job)["job-state"] == COMPLETED
    prints_on_top = face_up == (refeed == "turned-over")
    fronts, backs = map(numbers_in, printer.jobs)
    pile = through_the_printer([[None, None]] * 3, fronts, face_up, prints_on_top)
    pile = turned_over(pile) if refeed == "turned-over" else pile
    pile = through_the_printer(pile, backs, face_up, prints_on_top)
    assert [[1, 2], [3, 4], [5, None]] in (pile, turned_over(pile))


def test_only_a_queue_that_asks_for_it_turns_loose_sheets_by_hand_and_only_if_they_have_backs(quired):
    with ReplayPrinter(small_answer(**ONE_SIDED)) as printer:
        two_sided = {"sides": "two-sided-short-edge"}
        daemon = quired(queue_to(printer))
        assert daemon.print(numbered_pdf(2), job=two_sided)["job-state"] == COMPLETED
        assert daemon.reload(queue_to(printer, "manual_duplex = true\n" + BANNERS))
        assert daemon.print(numbered_pdf(1), job=two_sided)["job-state"] == COMPLETED
        job = daemon.client().print(numbered_pdf(2), two_sided).id
        waits_for_turning(daemon, job)
        daemon.quire("release", job)
        daemon.wait(job)
    assert list(map(numbers_in, printer.jobs)) == [[1, 2], [None, 1, None], [None, 1, None], [None, -2, None]]


def test_the_printer_is_kept_free_only_for_a_time_and_a_cancel_frees_it(quired):
    with ReplayPrinter(small_answer(**ONE_SIDED)) as printer:
        daemon = quired(queue_to(printer, 'turn_time = "1s"') + f'[queue.patient]\ndevice = "{printer.uri}"')
        for queue in "patient", "q":
            job = daemon.client(queue).print(numbered_pdf(4), BOOKLET).id
            waits_for_turning(daemon, job)
            if queue == "patient":
                assert f"job {job} to be turned" in daemon.client("q").printer()["printer-state-message"]
                daemon.quire("cancel", job)
                assert daemon.wait(job)["job-state"] == CANCELED
            assert daemon.print(numbered_pdf(1))["job-state"] == COMPLETED
        assert "Other jobs may use the printer" in daemon.client().job(job)["job-state-message"]
        daemon.quire("release", job)
        assert daemon.wait(job)["job-state"] == COMPLETED and len(printer.jobs) == 5


ONE_SIDED_QUEUE = 'imposition = "saddle-stitch"\n[queue.q.printer]\nsides = ["one-sided"]'


def test_backs_that_are_cut_short_are_not_sent_again_unasked(quired):
    with SocketPrinter(drops=[2]) as printer:
        daemon = quired(queue_to(printer, ONE_SIDED_QUEUE))
        job = daemon.client().print(numbered_pdf(4)).id
        waits_for_turning(daemon, job)
        assert b"DUPLEX=OFF" in printer.wait_for_jobs()[0]
        daemon.quire("release", job)
        wait_until(
            lambda: "Put the whole pile back" in daemon.client().job(job)["job-state-message"], "the hold"
        )
        assert daemon.client().job(job)["job-state"] == HELD and printer.connections == 2
        daemon.quire("release", job)
        assert daemon.wait(job)["job-state"] == COMPLETED and len(printer.wait_for_jobs(2)) == 2


def test_a_file_gets_the_fronts_and_then_the_backs(tmp_path):
    (tmp_path / "quire.toml").write_text(f'[queue.q]\ndevice = "dir:out"\n{ONE_SIDED_QUEUE}')
    render = [QUIRE, "render", "-c", tmp_path / "quire.toml", "-", "--output", tmp_path / "out.pdf", "--json"]
    summary = json.loads(run(*render, input=numbered_pdf(8), text=False).stdout)
    assert (summary["sides"], summary["sheets"], summary["impressions"]) == ("one-sided", 2, 4)
    assert halves_in({"document": (tmp_path / "out.pdf").read_bytes()}) == [
        (8, 1),
        (6, 3),
        (-5, -4),
        (-7, -2),
    ]
