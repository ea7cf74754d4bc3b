"""Sign-in and groups from a real slapd, through nslcd's PAM and NSS modules, set up as the guide says."""

import re
import subprocess
from pathlib import Path
from urllib.parse import urlsplit

from support.api import Api
from support.daemon import OFFICE, quired  # noqa: F401
from support.ipp import Client
from support.printers import in_private_net, wait_until
from support.programs import ROOT, run

UNPACKED = ROOT / "build/directory"
RECIPE = (ROOT / "docs/guide/directory.md").read_text()
BASE = "dc=example,dc=com"
SERVER = re.findall(r"```toml\n\[server\]\n(.*?)\n\n", RECIPE, re.S)[0]
BOARD = re.findall(r"```toml\n.*?\n\n(.*?)```", RECIPE, re.S)[0].replace(
    "ipp://printer.example/ipp/print", "dir:out"
)


def file_in_recipe(path):
    return re.findall(rf"```\n# {path}\n(.*?)```", RECIPE, re.S)[0]


def unpacked(name):
    found = sorted(UNPACKED.rglob(name))
    assert found, f"{name} is missing. `./dev test` unpacks it."
    return found[0]


def change(ldif):
    return run(
        "ldapmodify",
        "-a",
        "-x",
        "-H",
        "ldap://127.0.0.1",
        "-D",
        f"cn=admin,{BASE}",
        "-w",
        "admin",
        input=ldif,
    )


def person(name, number):
    return (
        f"dn: uid={name},{BASE}\nobjectClass: account\nobjectClass: posixAccount\n"
        f"objectClass: shadowAccount\nuid: {name}\n"
        f"cn: {name}\nuidNumber: {number}\ngidNumber: 7000\nhomeDirectory: /\n"
        f"userPassword: secret of {name}\n\n"
    )


def group(name, number, *members):
    listed = "".join(f"memberUid: {member}\n" for member in members)
    return f"dn: cn={name},{BASE}\nobjectClass: posixGroup\ncn: {name}\ngidNumber: {number}\n{listed}\n"


def start_directory(folder):
    """Everything is in the test's own namespaces, and ends with them."""
    run("cp", "-a", "/etc", "/run/etc", check=False)
    run("mount", "--bind", "/run/etc", "/etc")
    Path("/etc/nslcd.conf").write_text(
        file_in_recipe("/etc/nslcd.conf")
        .replace("ldaps://ldap.example.com", "ldap://127.0.0.1")
        .replace("uid nslcd\ngid nslcd\n", "")
    )
    Path("/etc/nsswitch.conf").write_text(file_in_recipe("/etc/nsswitch.conf") + "hosts: files\n")
    Path("/etc/pam.d/quire").write_text(
        file_in_recipe("/etc/pam.d/quire").replace("pam_ldap.so", str(unpacked("pam_ldap.so")))
    )
    libraries = {"LD_LIBRARY_PATH": ":".join(str(path) for path in UNPACKED.glob("**/lib/*-linux-*"))}
    schemas = "".join(f"include {unpacked(name + '.schema')}\n" for name in ("core", "cosine", "nis"))
    (folder / "slapd.conf").write_text(
        f"{schemas}modulepath {unpacked('back_mdb.so').parent}\nmoduleload back_mdb\n"
        f"database mdb\ndirectory {folder}\n"
        f'suffix "{BASE}"\nrootdn "cn=admin,{BASE}"\nrootpw admin\n'
        "access to attrs=userPassword by anonymous auth by * none\naccess to * by * read\n"
    )
    subprocess.Popen(
        [UNPACKED / "usr/sbin/slapd", "-d0", "-f", folder / "slapd.conf", "-h", "ldap://127.0.0.1"],
        env=libraries,
    )
    wait_until(
        lambda: run("ldapwhoami", "-x", "-H", "ldap://127.0.0.1", check=False).returncode == 0, "slapd"
    )
    people = "".join(person(name, 7001 + at) for at, name in enumerate(["ada", "bob", "cyd"]))
    groups = (
        group("staff", 7000) + group("directors", 7100, "ada", "bob") + group("print-admins", 7101, "cyd")
    )
    change(f"dn: {BASE}\nobjectClass: domain\ndc: example\n\n{people}{groups}")
    subprocess.Popen([UNPACKED / "usr/sbin/nslcd", "--nofork"])
    wait_until(Path("/run/nslcd/socket").exists, "nslcd")
    return libraries


@in_private_net
def test_passwords_groups_and_disabled_accounts(quired, tmp_path):
    daemon = quired(OFFICE + BOARD, SERVER, env=start_directory(tmp_path))

    def may_print(name, password=None):
        return (
            daemon.client("board", tls=True, login=(name, password or f"secret of {name}"))
            .call("Validate-Job")
            .status
        )

    assert [may_print("ada"), may_print("ada", "wrong"), may_print("nobody-else")] == [
        "ok",
        "http-401",
        "http-401",
    ]
    assert may_print("cyd") == "not-authorized"
    sessions = {
        name: Api(daemon, tls=True).sign_in(name, f"secret of {name}") for name in ("ada", "bob", "cyd")
    }
    assert [each.get("session").ok["admin"] for each in sessions.values()] == [False, False, True]
    paths = [urlsplit(each.post("personal-url").ok["urls"]["office"]).path for each in sessions.values()]

    def proofs():
        urls = [Client(daemon.port, path, tls=True).call("Validate-Job").status == "ok" for path in paths]
        return urls, [each.get("session").ok["verified"] for each in sessions.values()]

    assert proofs() == ([True] * 3, [True] * 3)
    change(
        f"dn: uid=ada,{BASE}\nchangetype: modify\nadd: shadowExpire\nshadowExpire: 1\n\n"
        f"dn: uid=bob,{BASE}\nchangetype: delete\n\n"
        f"dn: cn=directors,{BASE}\nchangetype: modify\nadd: memberUid\nmemberUid: cyd\n"
    )
    assert daemon.reload(OFFICE + BOARD, SERVER)
    assert proofs() == ([False, False, True], [False, False, True])
    assert [may_print(name) for name in sessions] == ["http-401", "http-401", "ok"]
