"""Where the built programs and the test inputs are."""

import os
import subprocess
import tempfile
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[3]
BUILD = Path(os.environ.get("QUIRE_BUILD", ROOT / "build"))
QUIRE = BUILD / "bin/quire"
QUIRED = BUILD / "bin/quired"
FILTERS = BUILD / "libexec/quire"
CASES = ROOT / "tests/e2e/cases"
CORPUS = Path(os.environ["QUIRE_CORPUS"]) if os.environ.get("QUIRE_CORPUS") else None

# What the programs cache stays out of the home folder of whoever runs the tests.
_caches = tempfile.TemporaryDirectory(prefix="quire-caches-")
os.environ["XDG_CACHE_HOME"] = _caches.name

needs_corpus = pytest.mark.skipif(CORPUS is None, reason="QUIRE_CORPUS is not set")


def run(*command, check=True, timeout=120, **options):
    """Runs a program to its end, and by default demands success."""
    options.setdefault("errors", "replace" if options.setdefault("text", True) else None)
    done = subprocess.run([str(part) for part in command], capture_output=True, timeout=timeout, **options)
    assert not check or done.returncode == 0, f"{command} exited with {done.returncode}: {done.stderr}"
    return done
