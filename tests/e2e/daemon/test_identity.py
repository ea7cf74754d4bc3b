"""Who may print, under which name, and who may see or change a job."""

import getpass
import os
from urllib.parse import urlsplit

import pytest

from support.daemon import OFFICE, ipptool, quired  # noqa: F401
from support.documents import numbered_pdf
from support.ipp import CANCELED, COMPLETED, HELD, Client
from support.pdf import read_pdf
from support.printers import in_private_net, wait_until
from support.programs import QUIRE, run

PDF = numbered_pdf(1)
MARKED = '[overlay.name]\ntext = "BY-{user}-{identity}"\n' + OFFICE + 'overlays = ["name"]\n'
HOLD = {"job-hold-until": "indefinite"}


def mark(daemon, job_id):
    assert daemon.wait(job_id)["job-state"] == COMPLETED
    return read_pdf(daemon.output(job_id))[0].find("BY-")[0].text


def test_only_the_owner_or_an_administrator_sees_and_changes_a_job(quired):
    daemon = quired(server='admins = ["@staff"]')
    alice, bob = daemon.client(), daemon.client(user="bob")
    admin = daemon.client(tls=True, login=daemon.add_user("ada", "--group", "staff"))
    job = alice.print(PDF, HOLD, "Salaries").id
    open_job = alice.call("Create-Job").id
    assert alice.job(job)["job-name"] == admin.job(job)["job-name"] == "Salaries"
    for other in bob, daemon.client(user="ada"), daemon.client(user="root"), daemon.client(user=None):
        assert "Salaries" not in str(other.jobs()) + str(other.job(job))
        for operation in "Cancel-Job", "Hold-Job", "Release-Job", "Close-Job":
            assert other.act(operation, job).status == "not-authorized"
    for other in bob, admin:
        assert other.act("Send-Document", open_job, {"last-document": True}).status == "not-authorized"
    assert admin.act("Cancel-Job", job).status == "ok"
    assert alice.job(job)["job-state-reasons"] == "job-canceled-by-operator"


def test_a_folders_trouble_does_not_give_a_title_away(quired):
    daemon = quired('[queue.office]\ndevice = "dir:quire.toml/out"')
    job = daemon.client().print(PDF, {}, "Redundancies").id
    bob = daemon.client(user="bob")
    wait_until(lambda: "Not a directory" in bob.printer().get("printer-state-message", ""), "the trouble")
    assert "Redundancies" not in str(bob.printer()) + str(bob.job(job))


def test_pausing_takes_an_administrator(quired):
    daemon = quired(server='admins = ["ada"]')
    assert daemon.client(user="ada").call("Pause-Printer").status == "not-authorized"
    ada, bob = (daemon.client(tls=True, login=daemon.add_user(name)) for name in ("ada", "bob"))
    assert bob.call("Pause-Printer").status == "not-authorized"
    assert ada.call("Pause-Printer").status == "ok" and bob.printer()["printer-state-reasons"] == "paused"
    # The daemon's own user, on its own machine.
    assert daemon.client(user=getpass.getuser()).call("Resume-Printer").status == "ok"
    assert bob.printer()["printer-state-reasons"] == "none"


def test_a_password_over_tls_gives_the_name(quired, tmp_path):
    daemon = quired(MARKED + 'verify_by = ["password"]', 'strip_domains = ["corp"]')
    name, password = login = daemon.add_user("ada")
    assert password.encode() not in b"".join(file.read_bytes() for file in daemon.state.glob("accounts.db*"))
    assert daemon.client().printer()["uri-authentication-supported"] == ["basic", "basic"]
    assert daemon.client().print(PDF).status == daemon.client(login=login).print(PDF).status == "http-426"
    for wrong in None, (name, "guess"), ("eve", password):
        reply = daemon.client(tls=True, login=wrong).print(PDF)
        assert reply.status == "http-401" and reply.headers["WWW-Authenticate"].startswith("Basic ")
    ada = daemon.client(tls=True, login=("CORP\\Ada", password), user="mallory")
    assert mark(daemon, ada.print(PDF).id) == "BY-ada-verified"
    held = ada.print(PDF, HOLD, "Salaries").id
    impostor = daemon.client(user="ada", tls=True)
    assert (
        impostor.act("Cancel-Job", held).status == "http-401" and impostor.job(held)["job-name"] != "Salaries"
    )

    # libcups goes through the upgrade and the challenge by itself, in the middle of a large document.
    (tmp_path / "large.pdf").write_bytes(PDF + b"\n" * 5_000_000)
    uri = daemon.uri().replace("//", "//ada:secret%20of%20ada@")
    ipptool(uri, "OPERATION Print-Job", f"FILE {tmp_path}/large.pdf", "STATUS successful-ok")
    assert mark(daemon, held + 1) == "BY-ada-verified"

    daemon.quire("user", "password", "ada", input="another secret\r\n")
    assert ada.print(PDF).status == "http-401"
    ada.login = ("ada", "another secret")
    assert ada.print(PDF).status == "ok"
    daemon.quire("user", "remove", "ada")
    assert not ada.print(PDF).jobs


def test_failed_logins_are_throttled(quired):
    daemon = quired()
    ada, bob = daemon.add_user("ada"), daemon.add_user("bob")
    statuses = [
        daemon.client(tls=True, login=("ada", f"guess {n}")).call("Get-Jobs").status for n in range(6)
    ]
    assert statuses == ["http-401"] * 5 + ["http-429"]
    assert daemon.client(tls=True, login=ada).call("Get-Jobs").status == "http-429"
    assert daemon.client(tls=True, login=ada).call("Get-Printer-Attributes").status == "ok"
    assert daemon.client(tls=True, login=ada, source="127.0.0.2").call("Get-Jobs").status == "ok"
    assert all(daemon.client(tls=True, login=bob).call("Get-Jobs").status == "ok" for _ in range(40))


@in_private_net
def test_pam(quired, tmp_path):
    (tmp_path / "pam.d").mkdir()
    check = tmp_path / "check"
    check.write_text('#!/bin/sh\n[ "$(/usr/bin/tr -d "\\0")" = "pam secret" ]\n')
    check.chmod(0o755)
    (tmp_path / "pam.d/quire").write_text(
        f"auth required pam_exec.so expose_authtok {check}\n"
        "account required pam_succeed_if.so user != daemon\n"
    )
    run("mount", "--bind", tmp_path / "pam.d", "/etc/pam.d")
    daemon = quired(MARKED + 'verify_by = ["password"]\nallow_groups = ["root"]', 'pam_service = "quire"')
    assert (
        mark(daemon, daemon.client(tls=True, login=("root", "pam secret")).print(PDF).id)
        == "BY-root-verified"
    )
    for login, status in [
        (("root", "guess"), "http-401"),
        (("daemon", "pam secret"), "http-401"),
        (("bin", "pam secret"), "not-authorized"),
    ]:
        assert daemon.client(tls=True, login=login).print(PDF).status == status


def test_a_personal_url(quired):
    daemon = quired(MARKED + 'verify_by = ["personal-url"]', 'admins = ["ada"]')
    assert daemon.client().print(PDF).status == "not-authorized"
    url = daemon.json("user", "url", "ada")[0]["url"]
    phone = Client(daemon.port, urlsplit(url).path, user="Pixel 9", tls=True)
    assert url == phone.uri == phone.printer()["printer-uri-supported"][0]
    reply = phone.print(PDF)
    assert reply.job["job-uri"].startswith(url) and mark(daemon, reply.id) == "BY-ada-verified"
    assert phone.call("Pause-Printer").status == "not-authorized"
    assert phone.path.split("/")[3] not in daemon.log + daemon.quire("user", "list").stdout
    daemon.quire("user", "revoke", "ada")
    assert phone.print(PDF).status == "not-found"


def test_release_by_a_signed_in_person_gives_the_name(quired):
    daemon = quired(MARKED + 'verify_by = ["release"]\nallow_users = ["ada", "bob"]', 'strip_domains = ["*"]')
    ada, bob, eve = (daemon.client(tls=True, login=daemon.add_user(name)) for name in ("ada", "bob", "eve"))
    laptop = daemon.client(user="LAPTOP\\Ada", tls=True)
    job = laptop.print(PDF).job
    assert (job["job-state"], job["job-state-reasons"]) == (HELD, "job-held-for-authorization")
    assert (
        laptop.act("Release-Job", 1).status == "http-401"
        and bob.act("Release-Job", 1).status == "not-authorized"
    )
    assert laptop.act("Hold-Job", 1, {"job-hold-until": "no-hold"}).status == "ok"
    assert daemon.wait(ada.print(PDF).id)["job-state"] == COMPLETED and ada.job(1)["job-state"] == HELD
    assert ada.act("Release-Job", 1).status == "ok" and mark(daemon, 1) == "BY-ada-verified"

    pin = {"job-password": "4711"}
    job = daemon.client(user="mobile").call("Print-Job", pin, document=PDF).id
    assert laptop.act("Release-Job", job, pin).status == "http-401"
    assert eve.act("Release-Job", job, pin).status == "not-authorized"
    assert bob.act("Release-Job", job, pin).status == "ok" and mark(daemon, job) == "BY-bob-verified"


def test_a_job_password(quired):
    daemon = quired(MARKED)
    client, pin = daemon.client(), {"job-password": "PIN-4711", "job-password-encryption": "none"}
    first, second = (client.call("Print-Job", pin, document=PDF).id for _ in range(2))
    assert client.job(first)["job-state-reasons"] == "job-password-wait"
    assert b"PIN-4711" not in b"".join(file.read_bytes() for file in daemon.state.glob("jobs.db*"))
    assert client.act("Release-Job", first).status == "not-authorized"
    statuses = [client.act("Release-Job", first, {"job-password": str(n)}).status for n in range(6)]
    assert statuses == ["not-authorized"] * 5 + ["http-429"]
    assert (
        client.act("Release-Job", second, pin).status == "ok" and mark(daemon, second) == "BY-alice-claimed"
    )
    assert daemon.json("release", first)[0]["id"] == first and mark(daemon, first) == "BY-alice-claimed"


def test_secure_release_waits_and_expires(quired):
    daemon = quired(OFFICE + 'secure_release = true\nhold_time = "1s"')
    job = daemon.print(PDF)
    assert (job["job-state"], job["job-state-reasons"]) == (CANCELED, "job-canceled-after-timeout")
    assert not os.listdir(daemon.state / "spool") and not (daemon.folder / "out").exists()
    assert daemon.reload(OFFICE + "secure_release = true")
    alice = daemon.client(tls=True, login=daemon.add_user("alice"))
    job = alice.print(PDF).id
    daemon.kill()
    daemon.start()
    assert alice.job(job)["job-state"] == HELD and alice.act("Release-Job", job).status == "ok"
    assert daemon.wait(job)["job-state"] == COMPLETED


def test_users_groups_and_tls_per_queue(quired):
    private = '[queue.board]\ndevice = "dir:out"\nrequire_tls = true\n'
    daemon = quired(
        MARKED + 'allow_users = ["ada"]\nallow_groups = ["sales"]\n' + private, 'strip_domains = ["CORP"]'
    )
    daemon.add_user("bob", "-g", "sales")
    for user, allowed in (
        ("ada", True),
        ("CORP\\ADA", True),
        ("OTHER\\ada", False),
        ("bob", True),
        ("eve", False),
    ):
        assert daemon.client(user=user).call("Validate-Job").status == ("ok" if allowed else "not-authorized")
    assert (
        daemon.client("board").print(PDF).status
        == daemon.client("board").call("Get-Jobs").status
        == "http-426"
    )
    assert daemon.client("board").printer()["uri-security-supported"] == ["tls", "tls"]
    job = daemon.client("board", tls=True).print(PDF).id
    assert daemon.client().act("Get-Job-Attributes", job).status == "http-426"
    ipptool(daemon.uri("board"), "OPERATION Validate-Job", "STATUS successful-ok")


def test_networks_and_host_names(quired):
    daemon = quired(server='allow_networks = ["127.0.0.0/31"]\nhost_names = ["Print.example.com"]')
    assert daemon.client(source="127.0.0.2").call("Get-Printer-Attributes").status == "http-403"
    for host in "localhost:631", "[::1]:631", "10.1.2.3:80", "laser.local.:631", "print.example.com:631":
        uris = daemon.client(headers={"Host": host}).printer()["printer-uri-supported"]
        assert uris[0] == f"ipp://{host}/ipp/print/office"
    for host in "evil.example", "localhost.evil.example", "a b.local", "localhost:x":
        assert daemon.client(headers={"Host": host}).call("Get-Printer-Attributes").status == "http-400"


def test_the_administrators_commands(quired):
    daemon = quired()
    assert daemon.json("pause", "office")[0]["state"] == "stopped"
    first, second = (daemon.client().print(PDF, title=f"Plan\x1b[2J {n}").id for n in range(2))
    assert daemon.json("hold", first)[0]["state"] == "pending-held"
    assert [(job["id"], job["title"]) for job in daemon.json("jobs")] == [(2, "Plan[2J 1"), (1, "Plan[2J 0")]
    assert daemon.json("status")[0]["jobs"] == 2 and "stopped" in daemon.quire("status").stdout
    refused = daemon.quire("cancel", 9, second, check=False)
    assert (refused.returncode, refused.stderr) == (
        1,
        "quire: There is no job 9.\n",
    ) and "canceled" in refused.stdout
    daemon.quire("release", first)
    daemon.quire("resume", "office")
    daemon.wait(first)
    assert daemon.json("jobs") == [] and [job["state"] for job in daemon.json("jobs", "--all")] == [
        "completed",
        "canceled",
    ]
    assert 'Did you mean "office"' in daemon.quire("pause", "ofice", check=False).stderr
    daemon.stop()
    assert "is not running" in daemon.quire("status", check=False).stderr


@pytest.mark.skipif(os.geteuid() != 0, reason="only root can act as another user")
def test_another_user_of_the_machine_is_no_administrator(quired):
    daemon = quired()
    theirs, own = (
        daemon.client(user=name).print(PDF, HOLD, f"Title of {name}").id for name in ("alice", "nobody")
    )
    (daemon.folder / "shared.toml").write_text(f'[server]\nstate_dir = "/proc/self/cwd/state"\n{OFFICE}')
    daemon.folder.chmod(0o755)

    def as_nobody(*words):
        with open(QUIRE, "rb") as program:
            command = ["/dev/stdin", *words, "-c", "/proc/self/cwd/shared.toml"]
            return run(
                *command, stdin=program, user="nobody", extra_groups=[], cwd=daemon.folder, check=False
            )

    listing = as_nobody("jobs").stdout
    assert "Title of nobody" in listing and "Title of alice" not in listing
    assert (
        "administrator" in as_nobody("cancel", theirs).stderr
        and "administrator" in as_nobody("pause", "office").stderr
    )
    assert as_nobody("cancel", own).returncode == 0
    assert "hunter2" in daemon.print(b"%!PS\nhunter2\n")["job-state-message"]
    finished = as_nobody("jobs", "--finished", "--json").stdout
    assert "aborted" in finished and "hunter2" not in finished
    assert as_nobody("audit").returncode == as_nobody("user", "url", "alice").returncode == 1
