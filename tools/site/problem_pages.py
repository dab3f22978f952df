"""A page for each problem: its formula, start, constraints and minimum, and its contours if n = 2."""

import io
import re
from contextlib import redirect_stdout

from matplotlib.figure import Figure

import lvtest
from lvtest._cli import main
from lvtest._core.problems.registry import REPORT, collection_names

COLLECTIONS = [f"problems/{name}.md" for name in collection_names()]
_MAX_ENTRIES = 50


def _stem(id):
    return id.replace("/", "_").replace("&", "-and-")


def linked(catalogue):
    """In the repository a name links to its formula's source, and on the site to its page."""
    row = r"^\| (\S+) \| \[(.*?)\]\(.*?\)"
    return re.sub(row, lambda m: f"| {m[1]} | [{m[2]}](problems/{_stem(m[1])}.md)", catalogue, flags=re.MULTILINE)


def _text(text):
    return re.sub(r"([\\`*_\[\]<>|$])", r"\\\1", text)


def _facts(p):
    """The lines of `lvtest show`, by their labels."""
    with redirect_stdout(io.StringIO()) as shown:
        main(["show", p.id])
    facts = {}
    for line in shown.getvalue().splitlines():
        facts.setdefault(line[:13].strip() or list(facts)[-1], []).append(line[13:].strip())
    if p.n > _MAX_ENTRIES:
        facts.pop("x_opt", None)
        facts["x0"] = ["See the formula"]
    return {label: lines for label, lines in facts.items() if label not in ("id", "name")}


def _differences(p, editions):
    """The rows of the tables of docs/editions.md that name this problem, each table under its heading."""
    number = re.escape(f"{REPORT.index(p.collection) + 2}.{p.id.partition('/')[2]}")
    for section in re.split(r"^## ", editions, flags=re.MULTILINE)[1:]:
        heading = section.partition("\n")[0]
        for table in re.findall(r"(?:^\|.*\n)+", section, re.MULTILINE):
            header, rule, *rows = table.splitlines()
            if own := [row for row in rows if re.search(rf"(?<![\d.]){number}\b", row.split("|")[1])]:
                yield "\n".join([f"### {heading}", "", header, rule, *own, ""]).replace("](", "](../")


def _page(p, editions, folder):
    parts = [f"# {_text(p.name)} ({_text(p.id)})\n", "| Fact | Value |", "|---|---|"]
    parts += (f"| `{label}` | {'<br>'.join(map(_text, lines))} |" for label, lines in _facts(p).items())
    parts.append("\n[The catalogue](../problems.md) explains these, and [a guide](../optima.md) the minima.\n")
    if p.n == 2:
        figure = Figure(figsize=(5.8, 4.6), layout="constrained")
        lvtest.plots.contours(p, ax=figure.subplots())
        figure.savefig(folder / f"{_stem(p.id)}.png")
        parts.append(f"![Contours of F, with the start and the minimiser]({_stem(p.id)}.png)\n")
    parts.append(f"## Formula\n\n```python\n{lvtest.formulas.source(p)}```\n")
    if p.collection in REPORT:
        found = list(_differences(p, editions)) or ["None is known.\n"]
        parts += ["## Differences from the report, and between [editions](../editions.md)\n", *found]
    return "\n".join(parts)


def pages(editions, docs):
    """By their names within `docs`, where the pictures are written."""
    (folder := docs / "problems").mkdir()
    found = {}
    for collection, name in zip(collection_names(), COLLECTIONS, strict=True):
        own = {f"{_stem(p.id)}.md": _page(p, editions, folder) for p in lvtest.problems(collection)}
        found[name] = "\n".join([f"# {collection}\n", "```{toctree}", ":maxdepth: 1", "", *own, "```\n"])
        found |= {f"problems/{stem}": text for stem, text in own.items()}
    return found
