"""The manual's examples load, and its links lead somewhere."""

import re

import pytest

from support.programs import QUIRE, QUIRED, ROOT, run

PAGES = [*sorted(ROOT.glob("*.md")), *sorted(ROOT.glob("docs/**/*.md"))]
EXAMPLES = [
    pytest.param(kind, text, id=f"{page.name}-{number}")
    for page in PAGES
    for number, (kind, text) in enumerate(
        re.findall(r"```toml( template)?\n(.*?)```", page.read_text(), re.S)
    )
]
GENERIC_PPD = "/usr/share/ppd/cupsfilters/Generic-PDF_Printer-PDF.ppd"


@pytest.mark.parametrize("is_template, text", EXAMPLES)
def test_an_example_loads(tmp_path, is_template, text):
    conf = re.sub(r'(?m)^ppd = ".*?"', f'ppd = "{GENERIC_PPD}"', text)
    if is_template:
        (tmp_path / "template.toml").write_text(text)
        conf = '[queue.letters]\ndevice = "dir:out"\ntemplate = "template.toml"\n'
    elif "[queue." not in conf:
        conf += '[queue.office]\ndevice = "dir:out"\n'
    (tmp_path / "quire.toml").write_text(conf)
    run(QUIRED, "-c", tmp_path / "quire.toml", "--check")


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for file, heading in re.findall(r"\]\((?!\w+://)([^)#]*)#?([^)]*)\)", page.read_text()):
        target = page.parent / file if file else page
        assert target.exists()
        if heading:
            titles = re.findall(r"(?m)^#+ (.*)", target.read_text())
            assert heading in [re.sub(r"[^\w -]", "", title).lower().replace(" ", "-") for title in titles]


def test_a_mistake_gets_its_file_line_and_a_suggestion(tmp_path):
    conf = tmp_path / "quire.toml"
    conf.write_text('[queue.office]\ndevice = "dir:out"\nimposiiton = "none"\n')
    for command in (
        [QUIRED, "--check"],
        [QUIRE, "render", "-q", "office", conf, "--output", tmp_path / "out"],
    ):
        done = run(*command, "-c", conf, check=False)
        assert (
            done.returncode and f"{conf}:3: " in done.stderr and 'Did you mean "imposition"?' in done.stderr
        )
