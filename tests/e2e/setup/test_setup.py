"""`quire discover` and `quire setup`."""

import json
import os
import tomllib
from contextlib import ExitStack

import pytest

from support.announcing import announce
from support.api import Api
from support.daemon import OFFICE, Daemon
from support.printers import IppPrinter, SocketPrinter, in_private_net, unused_port, wait_until
from support.programs import QUIRE, QUIRED, run
from support.replay import ReplayPrinter, small_answer
from support.terminal import on_terminal

AWKWARD = 'Lab "A" \\ ]\tß'


def run_setup(conf, *options, locale="C", **more):
    environment = {name: value for name, value in os.environ.items() if not name.startswith("LC_")}
    return run(
        QUIRE, "setup", "-c", conf, *options, env=environment | {"LANG": locale}, **{"input": ""} | more
    )


def settings_in(conf):
    run(QUIRED, "--check", "-c", conf)
    return tomllib.loads(conf.read_text())


@in_private_net
def test_printers_are_found_once_each_and_chosen_at_a_terminal(tmp_path):
    with ExitStack() as stack:
        stack.enter_context(IppPrinter(tmp_path / "printer"))
        replayed = stack.enter_context(ReplayPrinter(small_answer()))
        bare = stack.enter_context(SocketPrinter())
        announce(stack, AWKWARD, "_ipp._tcp", replayed.server_port, "rp=ipp/print", "note=Room 2", "ty=Laser")
        announce(stack, AWKWARD, "_ipps._tcp", unused_port(), "rp=ipp/print", "note=Room 2", "ty=Laser")
        announce(stack, "Old", "_pdl-datastream._tcp", int(bare.uri.rsplit(":", 1)[1]))
        announce(stack, "Only a name", "_printer._tcp", 0)
        own = stack.enter_context(Daemon(tmp_path / "own", OFFICE, "dnssd = true"))
        wait_until(lambda: "Announced" in own.log)
        found = json.loads(run(QUIRE, "discover", "--json").stdout)
        assert [[uri.split(":")[0] for uri in each["uris"]] for each in found] == [
            ["ipps", "ipp"],
            ["socket"],
            ["ipps", "ipp"],
        ]
        assert (found[0]["model"], found[0]["location"]) == ("Laser", "Room 2")

        conf = tmp_path / "quire.toml"
        answers = [
            ("Which printers?", "2, 1"),
            ("administrator?", ""),
            ("Password", "long enough"),
            ("Again", "long enough"),
        ]
        status, shown = on_terminal(QUIRE, "setup", "-c", conf, answers=answers)
        assert status == 0 and "long enough" not in shown, shown
        queues = settings_in(conf)["queue"]
        assert list(queues) == ["old", "lab-a", "booklet"] and queues["old"]["format"] == "postscript"
        assert (
            queues["lab-a"]["description"] == found[0]["name"] + " (Quire)"
            and queues["lab-a"]["device"] == found[0]["uris"][1]
        )
        server, rest = conf.read_text().split("[server]\n")[1].split("\n[overlay", 1)
        daemon = stack.enter_context(Daemon(tmp_path, "[overlay" + rest, server))
        assert Api(daemon, tls=True, login=("admin", "long enough")).get("policy").status == 200


@pytest.mark.parametrize(
    "locale, options, language, paper",
    [
        ("de_AT.UTF-8", [], "de", "iso_a4"),
        ("es_MX.UTF-8", [], "es", "na_letter"),
        ("pl_PL", [], "en", "iso_a4"),
        ("ja_JP.UTF-8", ["--language", "FR", "--paper", "Letter"], "fr", "na_letter"),
    ],
)
def test_language_and_paper_come_from_the_locale(tmp_path, locale, options, language, paper):
    run_setup(tmp_path / "q.toml", "--printer", "dir:out", *options, locale=locale)
    settings = settings_in(tmp_path / "q.toml")
    assert settings["server"]["language"] == language
    assert all(queue["media"].startswith(paper) for queue in settings["queue"].values())


def test_each_printer_gets_paper_that_it_takes_and_booklets_go_to_a_two_sided_one(tmp_path):
    small = small_answer(
        media_supported=["iso_a5_148x210mm"], media_default="iso_a5_148x210mm", sides_supported=["one-sided"]
    )
    with ReplayPrinter(small) as first, ReplayPrinter(small_answer()) as second:
        printers = [first.uri, second.uri, f"off=ipp://127.0.0.1:{unused_port()}/ipp/print"]
        done = run_setup(
            tmp_path / "q.toml", *(f"--printer={each}" for each in printers), "--office", locale="en_US.UTF-8"
        )
    settings = settings_in(tmp_path / "q.toml")
    queues = settings["queue"]
    assert (
        list(queues) == ["example-laser-1", "example-laser-1-2", "off", "booklet"]
        and "note on off" in done.stderr
    )
    assert (
        queues["example-laser-1"]["media"] == "iso_a5_148x210mm" and "does not take na_letter" in done.stderr
    )
    assert (queues["booklet"]["device"], queues["booklet"]["media"]) == (second.uri, "na_letter_8.5x11in")
    assert settings["server"]["dnssd"] and settings["server"]["listen"] == ["*:8631"]


def test_nothing_is_overwritten(tmp_path):
    conf = tmp_path / "quire.toml"
    with Daemon(tmp_path, OFFICE, 'state_dir = "elsewhere"') as daemon:
        login, before = daemon.add_user("ada"), conf.read_text()
        refused = run_setup(conf, "--printer", "dir:out", check=False)
        assert refused.returncode and "exists" in refused.stderr and conf.read_text() == before
        for _ in range(2):
            done = run_setup(
                conf, "--printer", "dir:out", "--replace", "--admin", "ada", input="another password\n"
            )
            assert "keeps its password" in done.stderr
        assert (tmp_path / "quire.toml.1").read_text() == before and (tmp_path / "quire.toml.2").exists()
        assert settings_in(conf)["server"]["state_dir"] == str(tmp_path / "elsewhere")
        assert Api(daemon, tls=True, login=login).get("personal-url").status == 200


@pytest.mark.parametrize(
    "options, cause",
    [
        (["--admin", "ada"], "password"),
        (["--paper", "huge"], "paper size"),
        (["--language", "xx"], "de, es"),
        (["--printer", "a.b=dir:x"], "cannot name a queue"),
        (["--printer", "büro=dir:x"], "A-Z"),
    ],
)
def test_a_mistake_leaves_no_file(tmp_path, options, cause):
    done = run_setup(tmp_path / "q.toml", "--printer", "dir:out", *options, check=False)
    assert done.returncode and cause in done.stderr and not list(tmp_path.iterdir())


@pytest.mark.parametrize("mistake", ["lisen = 1", "listen = ["])
def test_the_state_folder_of_faulty_settings_is_kept(tmp_path, mistake):
    conf = tmp_path / "quire.toml"
    conf.write_text(f'[server]\r\n  State_Dir = "elsewhere"  # ours\r\n{mistake}\r\n')
    run_setup(conf, "--printer", "dir:out", "--replace")
    assert settings_in(conf)["server"]["state_dir"] == str(tmp_path / "elsewhere")
