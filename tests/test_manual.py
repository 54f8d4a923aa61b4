"""The manual's examples run as they are written, and its links lead somewhere."""

import re
import shlex
from pathlib import Path

import pytest

import sizewright as sw

TOP = Path(__file__).parent.parent


def blocks(page, language):
    return re.findall(
        rf"^```{language}\n(.*?)^```", (TOP / page).read_text("utf-8"), re.DOTALL | re.MULTILINE
    )


def test_the_guide_to_own_models(run):
    for name, code in zip(["vice.py", "ours.py"], blocks("docs/own-models.md", "python"), strict=True):
        Path(name).write_text(code, "utf-8")
    for line in "".join(blocks("docs/own-models.md", "sh")).splitlines():
        ran = run(*shlex.split(line)[1:])
        assert ran.code == 0, f"{line}: {ran.err}"
    assert "<math" in Path("sheet.html").read_text("utf-8")
    assert sw.load("ours.toml").design["lever_diameter"] >= 16
    assert run("audit", "best.toml", "--model", "vice.py").code == 0


def test_a_mistake_in_a_model_file_is_reported_by_its_line(run):
    Path("bad.py").write_text("def build(m):\n    d = m.choose('d', [1, 2])\n    if d > 1:\n        pass\n")
    ran = run("optimize", "--model", "bad.py")
    assert ran.code == 2
    assert "bad.py, line 3" in ran.err and "np.where" in ran.err


def test_the_study_and_the_program_of_the_reference_page(run, capsys):
    Path("my.toml").write_text(blocks("docs/studies.md", "toml")[0], "utf-8")
    best = sw.optimize("my.toml").best
    assert best["screw_steel"] in ("C35", "C45") and best["efficiency"] >= 30
    exec(blocks("docs/studies.md", "python")[0], {})
    assert capsys.readouterr().out.split()[::-1][0] == "True"


@pytest.mark.parametrize(
    "page", [TOP / "README.md", *sorted(TOP.glob("docs/**/*.md"))], ids=lambda page: page.name
)
def test_links_lead_to_files(page):
    targets = re.findall(r"\]\((?!https?:|#)([^)#]+)", page.read_text("utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []
