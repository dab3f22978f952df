"""The documentation's examples run, its links lead somewhere, and its generated page is current."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path
from typing import NamedTuple

import links
import pytest
import write_catalogue
from systems import WINDOWS

import lvtest

ROOT = Path(__file__).parents[2]
PAGES = [ROOT / "README.md", ROOT / "CHANGELOG.md", *sorted((ROOT / "docs").rglob("*.md"))]


class Step(NamedTuple):
    command: str
    shown: list[str]
    status: int


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```$", page.read_text(encoding="utf-8"), flags=re.MULTILINE | re.DOTALL)


def name_of(page):
    return page.relative_to(ROOT).as_posix()


def pages_with(language):
    return [pytest.param(page, id=name_of(page)) for page in PAGES if blocks(page, language)]


def steps(session):
    """Each command of a shell session, with the lines shown under it and its status: 0, unless `echo $?` follows."""
    found = []
    for step in re.split(r"^\$ ", session, flags=re.MULTILINE)[1:]:
        command, *shown = step.splitlines()
        if command == "echo $?":
            found[-1] = found[-1]._replace(status=int(shown[0]))
        else:
            found.append(Step(command, shown, status=0))
    return found


@pytest.mark.parametrize("page", pages_with("python"))
def test_python_example_runs(page, tmp_path):
    script = tmp_path / "page.py"
    script.write_text("\n".join(blocks(page, "python")), encoding="utf-8")
    runner = ["-m", "pytest"] if "def test_" in script.read_text(encoding="utf-8") else []
    done = subprocess.run([sys.executable, *runner, script], cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr


@pytest.mark.parametrize("page", pages_with("console"))
def test_command_example_runs(page, tmp_path):
    """A console block is a shell session: commands after "$ ", each followed by some of what it prints."""
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    environment = os.environ | {"PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"}
    environment["XDG_CACHE_HOME"] = str(tmp_path)
    lacking = [tool for tool in ("octave", "julia", "Rscript") if not shutil.which(tool)]
    # `make test-languages` installs those, and so runs these blocks too.
    runnable = [block for block in blocks(page, "console") if not any(f" {tool} " in block for tool in lacking)]
    for command, shown, status in steps("".join(runnable)):
        if WINDOWS and re.search(r"[$'|]|^(?!lvtest)", command):
            pytest.skip("Windows has no POSIX shell, make or pkg-config")
        options = {"cwd": tmp_path, "env": environment, "capture_output": True, "encoding": "utf-8"}
        done = subprocess.run(command, shell=True, **options)
        assert done.returncode == status, f"{command}\n{done.stdout}{done.stderr}"
        assert set(shown) <= set((done.stdout + done.stderr).splitlines()), done.stdout + done.stderr


@pytest.mark.parametrize("example", sorted((ROOT / "examples" / "languages").iterdir()), ids=lambda path: path.name)
def test_page_on_languages_shows_the_examples_that_it_runs(example):
    assert f"\n{example.read_text()}```" in (ROOT / "docs" / "languages.md").read_text(encoding="utf-8")


@pytest.mark.parametrize("page", PAGES, ids=name_of)
def test_links_lead_somewhere(page):
    prose = re.sub(r"```.*?```", "", page.read_text(encoding="utf-8"), flags=re.DOTALL)
    targets = re.findall(r"\]\((?!https?:)([^)#]+)", prose)
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_readme_lists_every_page():
    readme = PAGES[0].read_text(encoding="utf-8")
    assert [name_of(page) for page in PAGES[1:] if f"({name_of(page)}) |" not in readme] == []


def test_site_check_finds_broken_links(tmp_path):
    (tmp_path / "a.html").write_text('<p id="here"><a href="a.html#here"></a><a href="https://example.org"></a></p>')
    assert links.broken(tmp_path) == []
    (tmp_path / "b.html").write_text(
        '<a href="a.html#no"></a><img src="no.png"><script src="https://example.org/s.js">'
    )
    assert len(links.broken(tmp_path)) == 3


def test_catalogue_is_current():
    written = write_catalogue.PAGE.read_text(encoding="utf-8")
    assert written == write_catalogue.page(), "run tools/write_catalogue.py"
    assert [p.id for p in lvtest.problems() if f"| {p.id} |" not in written] == []
