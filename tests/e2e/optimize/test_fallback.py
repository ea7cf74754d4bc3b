"""The optimiser never fails a job: whatever ends its child, the original goes on."""

import os
import signal
import subprocess
import time

import pytest

from support.programs import QUIRE, run
from support.random_pages import Pdf
from support.render import render  # noqa: F401


@pytest.fixture(scope="module")
def heavy(tmp_path_factory):
    """Many seconds of work, and some hundreds of megabytes a page."""
    pdf = Pdf()
    row = "".join(f"{index % 2} g {index * 9} 0 3 3 re f\n" for index in range(100))
    contents = pdf.stream(row * 5000)
    for side in range(900, 910):
        pdf.page(contents, side=side)
    folder = tmp_path_factory.mktemp("heavy")
    run("qpdf", pdf.save(folder / "plain.pdf"), folder / "heavy.pdf")
    return folder / "heavy.pdf"


@pytest.mark.parametrize(
    "limit, cause", [('page_time = "1s"', "time limit"), ('filter_memory = "128MiB"', "more memory")]
)
def test_a_job_past_a_limit_prints_as_it_was(render, heavy, limit, cause):  # noqa: F811
    if cause == "more memory" and b"__asan_init" in QUIRE.read_bytes():
        pytest.skip("AddressSanitizer cannot run under a memory limit")
    run(*render.command(heavy))
    plain = render.output.read_bytes()
    done = run(*render.command(heavy, "optimize = true", conf=f"[limits]\n{limit}"))
    assert "was not optimised" in done.stderr and cause in done.stderr
    assert render.output.read_bytes() == plain


def children_of(parents):
    listed = run("pgrep", "-P", ",".join(parents), check=False).stdout if parents else ""
    return listed.split()


@pytest.mark.parametrize("ending", [signal.SIGABRT, signal.SIGKILL])
def test_the_original_is_written_if_the_child_dies(heavy, tmp_path, ending):
    output = tmp_path / "out.pdf"
    command = [QUIRE, "optimize", heavy, "--output", output]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as process:
        while not (workers := children_of(children_of([str(process.pid)]))):
            assert process.poll() is None, "it ended before its child was seen"
            time.sleep(0.01)
        os.kill(int(workers[0]), ending)
        warnings = process.communicate(timeout=60)[1]
    assert process.returncode == 0 and "the optimiser failed on it" in warnings
    assert output.read_bytes() == heavy.read_bytes()
