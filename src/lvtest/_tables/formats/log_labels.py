"""Decides which of the names among a log's words are labels of problems, and which are prose."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Collection

from ..._names import ids_of, is_name, is_same_problem
from ..prose import is_plain, is_prose, mask_names, names_a_method
from .log_lines import Line, NumberedLine


def find_labels(lines: list[NumberedLine], f_keys: Collection[str]) -> list[str]:
    """The label of each line, which is empty if it has none."""
    has_f = [any(key in f_keys for key in line.pairs) for *_, line in lines]
    has_given_labels = any(is_name(line.label) for *_, line in lines)
    solvers = _names_beside_several_labels(lines)
    labels = []
    prose = []
    for at, (_, text, line) in enumerate(lines):
        if line.label or not line.name:
            labels.append(_label_or_name(line, solvers))
        elif has_f[at]:
            # Where other lines give their problem, "Shor's method" beside a result is the solver.
            is_solver = has_given_labels and names_a_method(line.lead)
            labels.append("" if is_solver else line.name)
        elif is_prose(text):
            labels.append("")
            prose.append(at)
        else:
            labels.append(line.name)

    for at in _repeated_headings(lines, prose, labels, has_f):
        labels[at] = lines[at][2].name
    if not has_given_labels:
        _label_results_from_prose(lines, set(prose), labels, has_f)
    return labels


def all_labels_are_prose(lines: list[NumberedLine], labels: list[str]) -> bool:
    """Whether there are labels, and each is a name in prose."""
    labelled = [(text, line) for (_, text, line), label in zip(lines, labels, strict=True) if label]
    if not labelled or any(line.label or is_plain(line.lead) for _, line in labelled):
        return False
    return all(is_prose(line.lead) for _, line in labelled)


def _names_beside_several_labels(lines: list[NumberedLine]) -> set[str]:
    """Such a name is the solver's, as in "[Wolfe] problem=3" and "[Wolfe] problem=4"."""
    labels = defaultdict(set)
    for *_, line in lines:
        if line.name and line.label.isdecimal():
            labels[line.name].add(line.label)
    return {name for name, beside in labels.items() if len(beside) > 1}


def _label_or_name(line: Line, solvers: set[str]) -> str:
    """What is given as the problem wins. But a bare number yields to its own name, which needs no collection."""
    is_number = is_name(line.label) and not ids_of(line.label)
    if not (is_number and line.name) or line.name in solvers:
        return line.label
    is_whole_lead = line.lead.strip(" \t:,;*-|") == line.name
    return line.name if is_whole_lead or is_same_problem(line.label, line.name) else line.label


def _next_labels(labels: list[str], has_f: list[bool]) -> list[str | None]:
    """For each line, the label of the next one that has a label or F. None if there is no such line."""
    following: list[str | None] = [None] * len(labels)
    for at in range(len(labels) - 1, 0, -1):
        following[at - 1] = labels[at] if labels[at] or has_f[at] else following[at]
    return following


def _repeated_headings(lines: list[NumberedLine], prose: list[int], labels: list[str], has_f: list[bool]) -> list[int]:
    """Lines in the same words are headings if they name several problems, and one of them heads a result."""
    by_wording = defaultdict(list)
    for at in prose:
        *_, line = lines[at]
        wording = re.sub(r"[\W\d]", "", mask_names(line.lead))  # its letters, but for the name
        by_wording[wording].append(at)
    following = _next_labels(labels, has_f)
    headings = []
    for alike in by_wording.values():
        names = {lines[at][2].name for at in alike}
        if len(names) > 1 and any(_is_heading_of(lines[at][2].name, following[at]) for at in alike):
            headings += alike
    return headings


def _is_heading_of(name: str, following: str | None) -> bool:
    """Whether the next line with a label or F is a result without a label, or names the same problem."""
    return following is not None and (following == "" or is_same_problem(name, following))


def _label_results_from_prose(lines: list[NumberedLine], prose: set[int], labels: list[str], has_f: list[bool]) -> None:
    """A name in prose is the label of the result below it, if that has no other."""
    following = _next_labels(labels, has_f)
    awaits_result = False
    for at, (*_, line) in enumerate(lines):
        if at in prose and not awaits_result and following[at] == "":
            labels[at] = line.name
        if has_f[at]:
            awaits_result = False
        elif labels[at]:
            awaits_result = True
