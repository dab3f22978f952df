"""Builds the manual as a site in build/site, from the repository's Markdown and docstrings, and checks its links."""

import re
import shutil
import sys
from pathlib import Path

import links
import problem_pages
import reference
from sphinx.cmd.build import main as sphinx

ROOT = Path(__file__).resolve().parents[2]
SOURCE, SITE = ROOT / "build" / "site-source", ROOT / "build" / "site"
GENERATED_ROWS = """\
| Every function and class | [Python API](docs/reference/api.rst) |
| Every command and option | [Commands](docs/reference/commands.rst) |
"""


def with_contents(text, entries, caption=None):
    options = [":hidden:"]
    if caption:
        options.append(f":caption: {caption}")
    return "\n".join([text, "```{toctree}", *options, "", *entries, "```\n"])


def with_linked_files(name, text, texts):
    """Copies the repository's files that a page links to. Markdown that is no page of the site becomes a download."""

    def copied(link):
        source = ((ROOT / name).parent / link[0]).resolve()
        if not source.is_file() or source.relative_to(ROOT).as_posix() in texts:
            return link[0]
        suffix = ".txt" if source.suffix == ".md" else ""
        (target := SOURCE / f"{source.relative_to(ROOT)}{suffix}").parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(source, target)
        return link[0] + suffix

    return re.sub(r"(?<=\]\()[^)#:]+(?=\))", copied, text)


def front_page(readme):
    """The README, whose tables of pages become the menu: one group for each heading under "The manual"."""
    text = re.sub(r"### Reference\n\n(\|.*\n)+", lambda table: table[0] + GENERATED_ROWS, readme)
    for group in text.partition("## The manual")[2].split("\n### ")[1:]:
        caption = group.partition("\n")[0]
        rows = re.findall(r"\[([^]]*)\]\(([^)]*)\.(?:md|rst)\) \|$", group, re.MULTILINE)
        text = with_contents(text, [f"{title} <{name}>" for title, name in rows], caption)
    return text


def pages():
    """By name, the pages that are generated or differ from the repository's."""

    def read(name):
        return (ROOT / name).read_text(encoding="utf-8")

    docs = problem_pages.pages(read("docs/editions.md"), SOURCE / "docs") | reference.pages()
    docs["problems.md"] = with_contents(problem_pages.linked(read("docs/problems.md")), problem_pages.COLLECTIONS)
    return {"index.md": front_page(read("README.md"))} | {f"docs/{name}": text for name, text in docs.items()}


def main():
    for folder in (SOURCE, SITE):
        shutil.rmtree(folder, ignore_errors=True)
    (SOURCE / "docs").mkdir(parents=True)
    manual = [ROOT / "CHANGELOG.md", ROOT / "CONTRIBUTING.md", *(ROOT / "docs").rglob("*.md")]
    texts = {path.relative_to(ROOT).as_posix(): path.read_text(encoding="utf-8") for path in manual} | pages()
    for name, text in texts.items():
        (SOURCE / name).parent.mkdir(parents=True, exist_ok=True)
        (SOURCE / name).write_text(with_linked_files(name, text, texts), encoding="utf-8")
    options = [
        "--fail-on-warning",
        "--quiet",
        "--conf-dir",
        Path(__file__).parent,
        "--doctree-dir",
        SOURCE / ".doctrees",
    ]
    if status := sphinx([*map(str, [*options, SOURCE, SITE])]):
        return status
    if broken := links.broken(SITE):
        return "\n".join(broken)
    print(f"Open {SITE / 'index.html'}")
    return 0


if __name__ == "__main__":
    sys.exit(main())
