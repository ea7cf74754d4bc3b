"""A personal URL, a session and a remembered password work only while their account does."""

import hashlib
import sqlite3
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import closing
from pathlib import Path
from urllib.parse import urlsplit

from support.api import Api
from support.daemon import OFFICE, quired  # noqa: F401
from support.ipp import Client
from support.printers import in_private_net, wait_until
from support.programs import CASES, run

PAM = 'pam_service = "quire"'
PASSWORD = "pam secret"
UNIX = "auth required pam_unix.so\naccount required pam_unix.so\n"


class System:
    """Puts a user database and a PAM service of its own over the real ones, in the test's mount namespace."""

    def __init__(self, folder, rules=UNIX):
        self.folder, self.users = folder, {}
        self.others = Path("/etc/passwd").read_text()
        self.hash = run("openssl", "passwd", "-6", PASSWORD).stdout.strip()
        (folder / "pam.d").mkdir()
        self.set_rules(rules)
        self.save()
        for name in "passwd", "shadow", "pam.d":
            run("mount", "--bind", folder / name, f"/etc/{name}")

    def set_rules(self, rules):
        (self.folder / "pam.d/quire").write_text(rules)

    def set_user(self, name, hashed=None, changed=19000, expires=""):
        self.users[name] = f"{name}:{hashed or self.hash}:{changed}:0:99999:7::{expires}:\n"
        self.save()

    def delete_user(self, name):
        del self.users[name]
        self.save()

    def save(self):
        entries = [f"{name}:x:{7000 + n}:7000::/:/bin/sh\n" for n, name in enumerate(self.users)]
        (self.folder / "passwd").write_text(self.others + "".join(entries))
        (self.folder / "shadow").write_text("".join(self.users.values()))


def status_of(daemon, url):
    return Client(daemon.port, urlsplit(url).path, tls=True).call("Validate-Job").status


def stored_kinds(daemon):
    with closing(sqlite3.connect(daemon.state / "accounts.db")) as database:
        return dict(database.execute("SELECT user, account FROM tokens"))


class User:
    """Holds each of the three proofs that outlast the moment of signing in."""

    def __init__(self, daemon, name):
        self.daemon = daemon
        self.session = Api(daemon, tls=True).sign_in(name, PASSWORD)
        self.url = self.session.post("personal-url").ok["urls"]["office"]
        self.client = daemon.client(tls=True, login=(name, PASSWORD))

    def proofs(self):
        return (
            status_of(self.daemon, self.url),
            self.session.get("session").ok["verified"],
            self.client.call("Validate-Job").status,
        )


WORKING, STOPPED = ("ok", True, "ok"), ("not-authorized", False, "http-401")


@in_private_net
def test_a_system_account_is_expired_locked_or_deleted(quired, tmp_path):
    system, names = System(tmp_path), ["expired", "locked", "deleted", "kept", "due"]
    for name in names:
        system.set_user(name)
    daemon = quired(server=PAM)
    users = [User(daemon, name) for name in names]
    assert [user.proofs() for user in users] == [WORKING] * 5
    system.set_user("expired", expires=1)
    system.set_user("locked", "!" + system.hash)
    system.delete_user("deleted")
    system.set_user("due", changed=0)
    assert daemon.reload(OFFICE, PAM)
    # A password that is due to be changed cannot sign in, but its account is still in use.
    assert [user.proofs() for user in users] == [STOPPED] * 3 + [WORKING, ("ok", True, "http-401")]
    assert 'The account "locked" is refused, because it is locked or has expired.' in daemon.log

    system.set_user("locked")
    assert users[1].client.call("Validate-Job").status == "ok" and users[1].proofs() == ("ok", False, "ok")


@in_private_net
def test_an_account_that_only_pam_knows(quired, tmp_path):
    anyone = "auth required pam_permit.so\n"
    system = System(tmp_path, anyone + "account required pam_permit.so\n")
    system.set_user("local")
    daemon = quired(server=PAM)
    users = [User(daemon, name) for name in ("stays", "leaves", "local")]
    assert stored_kinds(daemon) == {"stays": "pam", "leaves": "pam", "local": "system"}
    assert [user.proofs() for user in users] == [WORKING] * 3
    script = '[ "$PAM_USER" != leaves ]'
    (tmp_path / "check").write_text(script)
    system.set_rules(anyone + f"account required pam_exec.so /bin/sh {tmp_path}/check\n")
    system.delete_user("local")
    assert daemon.reload(OFFICE, PAM)
    assert [user.proofs()[:2] for user in users] == [WORKING[:2], STOPPED[:2], STOPPED[:2]]


@in_private_net
def test_urls_that_an_administrator_issues(quired, tmp_path):
    system = System(tmp_path)
    for name in "locked", "expired", "deleted", "ada":
        system.set_user(name)
    system.set_user("keyonly", "!")
    daemon = quired()
    daemon.add_user("ada")
    names = ["Locked", "expired", "deleted", "ada", "keyonly", "visitor"]
    urls = [daemon.json("user", "url", name)[0]["url"] for name in names]
    assert [status_of(daemon, url) for url in urls] == ["ok"] * 6
    for name in "locked", "ada":
        system.set_user(name, "!" + system.hash)
    system.set_user("expired", expires=1)
    system.delete_user("deleted")
    for server in "", PAM:
        assert daemon.reload(OFFICE, server)
        assert [status_of(daemon, url) for url in urls] == ["not-authorized"] * 3 + ["ok"] * 3


@in_private_net
def test_urls_from_version_1(quired, tmp_path):
    system = System(tmp_path)
    system.set_user("local")
    tokens = {"local": "1" * 32, "visitor": "2" * 32}
    (tmp_path / "quired/state").mkdir(parents=True)
    with closing(sqlite3.connect(tmp_path / "quired/state/accounts.db")) as database:
        database.executescript((CASES / "state-1/accounts.sql").read_text())
        for name, token in tokens.items():
            digest = hashlib.sha256(token.encode()).hexdigest()
            database.execute("INSERT INTO tokens VALUES (?, ?, 1)", (name, digest))
        database.commit()
    daemon = quired(server=PAM)
    kinds = {"keeper": "built-in", "local": "system", "visitor": "unrecorded"}
    wait_until(lambda: stored_kinds(daemon) == kinds, "the kinds of account")
    urls = [f"/ipp/personal/{token}/office" for token in tokens.values()]
    assert [status_of(daemon, url) for url in urls] == ["ok", "ok"]
    system.delete_user("local")
    assert daemon.reload(OFFICE, PAM)
    assert [status_of(daemon, url) for url in urls] == ["not-authorized", "ok"]


def test_others_are_served_while_a_personal_url_waits_to_be_written(quired):
    daemon = quired()
    ada = Api(daemon, tls=True).sign_in(*daemon.add_user("ada"))
    for route, stored in ("personal-url", {"ada": "built-in"}), ("personal-url/revoke", {}):
        with closing(sqlite3.connect(daemon.state / "accounts.db")) as database, ThreadPoolExecutor() as pool:
            database.execute("BEGIN IMMEDIATE")
            answer = pool.submit(ada.post, route)
            assert not wait([answer], 0.2).done
            assert daemon.client().call("Get-Printer-Attributes").status == "ok" and not answer.done()
            database.rollback()
            assert answer.result().status < 300
        assert stored_kinds(daemon) == stored
