"""`cmake --install`, the manual pages, completion, the unit and the Debian package."""

import re

import pytest

from support.printers import in_private_net
from support.programs import BUILD, CASES, ROOT, run


@pytest.fixture(scope="module")
def prefix(tmp_path_factory):
    folder = tmp_path_factory.mktemp("install") / "any prefix"
    run("cmake", "--install", BUILD, "--prefix", folder)
    return folder


def commands_of(*command):
    """Each command and subcommand, with its flags."""
    text = run(*command, "--help").stdout
    options, _, subcommands = text.partition("\nSubcommands:\n")
    yield command, set(re.findall(r"(?:^  |,)(--?[A-Za-z][\w-]*)", options, re.MULTILINE))
    for name in re.findall(r"^  (\w[\w-]*)", subcommands.split("\n\n")[0], re.MULTILINE):
        yield from commands_of(*command, name)


def completions(prefix, *words):
    script = 'source "$1"; shift; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1)); _quire; echo "${COMPREPLY[@]}"'
    file = prefix / "share/bash-completion/completions/quire"
    return set(run("bash", "-c", script, "bash", file, *words).stdout.split())


def test_the_installed_programs_print_and_refer_to_nothing_else(prefix, tmp_path):
    run(prefix / "bin/quired", "-c", prefix / "etc/quire/quire.toml", "--check")
    run(
        prefix / "bin/quire",
        "render",
        "-U",
        "ada",
        CASES / "own-endpage.ps",
        "--output",
        tmp_path / "out.pdf",
    )
    assert run("pdftotext", tmp_path / "out.pdf", "-").stdout.count("ada") >= 4
    assert (
        f'ExecStart="{prefix}/bin/quired" -c "{prefix}/etc/quire/quire.toml"'
        in (prefix / "lib/systemd/system/quire.service").read_text()
    )
    for file in prefix.rglob("*"):
        content = file.read_bytes() if file.is_file() else b""
        assert b"__asan_init" in content or f"{ROOT}/".encode() not in content, file


def test_installing_again_keeps_the_settings(prefix):
    settings = prefix / "etc/quire/quire.toml"
    settings.write_text(edited := settings.read_text() + "# edited\n")
    run("cmake", "--install", BUILD, "--prefix", prefix)
    assert settings.read_text() == edited


def test_every_program_has_a_manual_page(prefix):
    for program in [*prefix.glob("bin/*"), *prefix.glob("libexec/quire/*")]:
        assert any(page.exists() for page in prefix.glob(f"share/man/man?/{program.name}.?")), program


@pytest.mark.parametrize("program", ["quire", "quired", "quire-cups"])
def test_every_command_and_flag_is_in_the_manual_and_is_completed(prefix, program):
    page = re.sub(r"\\f.|\\&|\\", "", next(prefix.glob(f"share/man/man?/{program}.?")).read_text())
    for command, flags in commands_of(prefix / "bin" / program):
        part = (
            page.split(f"\n.SS {program} {' '.join(command[1:])}\n")[1].split("\n.S")[0]
            if command[1:]
            else page
        )
        assert "--help" in flags
        assert {flag for flag in flags if flag not in part} <= {"-h", "--help"}, command
        assert completions(prefix, *command, "-") == flags
        assert not command[1:] or command[-1] in completions(prefix, *command[:-1], "")


def test_queues_are_completed(prefix):
    settings = prefix / "etc/quire/quire.toml"
    assert completions(prefix, prefix / "bin/quire", "render", "-c", settings, "-q", "b") == {"booklet"}


@in_private_net
def test_the_unit_has_a_low_exposure(prefix):
    # Even offline, systemd 257 needs a /run that it can write or that systemd has set up.
    run(
        "systemd-analyze",
        "security",
        "--offline=true",
        "--threshold=20",
        prefix / "lib/systemd/system/quire.service",
    )


def test_the_package_has_its_dependencies_and_conffile(tmp_path):
    if b"__asan_init" in (BUILD / "bin/quire").read_bytes():
        pytest.skip("a sanitized build is not packaged")
    package = run(ROOT / "systemd/debian/build", BUILD, tmp_path, timeout=300).stdout.strip()
    entries = run("dpkg-deb", "--field", package, "Depends").stdout.split(",")
    # Debian 13 has added "t64" to the names of some libraries.
    depends = {entry.split()[0].removesuffix("t64") for entry in entries}
    assert {"libcups2", "libgs10", "libseccomp2", "libsystemd0"} <= depends
    assert "cups" not in depends
    assert run("dpkg-deb", "--info", package, "conffiles").stdout == "/etc/quire/quire.toml\n"
    run("dpkg-deb", "--extract", package, tmp_path / "root")
    unit = (tmp_path / "root/lib/systemd/system/quire.service").read_text()
    assert 'ExecStart="/usr/bin/quired" -c "/etc/quire/quire.toml"' in unit
    linked = [
        file.name
        for file in tmp_path.glob("root/usr/*/**/quire*")
        if file.is_file() and b"libgs.so" in file.read_bytes()
    ]
    assert linked == ["quire-ghostscript"]
