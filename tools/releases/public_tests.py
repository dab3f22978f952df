"""Cuts a release's tests down to those that use only public names, since only those are promised.

A statement at the top of a module is removed if it uses a private name, and what it defines then counts as private
too. So one import of a private helper costs the tests that call it, and not their whole file.
"""

import ast
import re
from pathlib import Path

_COMMAND = "lvtest._cli.main"
"""The entry point of the command, which is public by way of the script `lvtest`."""
_PRIVATE = re.compile(r"\blvtest(\.\w+)*\._[a-z]")


def remove_private_tests(root: Path) -> int:
    """Rewrite the test modules under `root`, and return the number of test functions that were removed."""
    helpers = {path.stem for path in root.rglob("*.py") if not _holds_tests(path) and _imports_private_names(path)}
    return sum(_rewrite(path, helpers) for path in (root / "tests").rglob("*.py") if _holds_tests(path))


def _holds_tests(path: Path) -> bool:
    return path.name.startswith("test_") or path.name == "conftest.py"


def _imports_private_names(path: Path) -> bool:
    statements = ast.parse(path.read_text(encoding="utf-8")).body
    imports = [each for each in statements if isinstance(each, ast.Import | ast.ImportFrom)]
    return any(_is_private(statement, alias, set()) for statement in imports for alias in statement.names)


def _is_private(statement: ast.Import | ast.ImportFrom, alias: ast.alias, helpers: set[str]) -> bool:
    name = f"{statement.module}.{alias.name}" if isinstance(statement, ast.ImportFrom) else alias.name
    if name == _COMMAND:
        return False
    return _PRIVATE.match(name) is not None or name.partition(".")[0] in helpers


def _rewrite(path: Path, helpers: set[str]) -> int:
    module = ast.parse(path.read_text(encoding="utf-8"))
    private = set(helpers)  # a test may import one in its own body
    kept = []
    for statement in module.body:
        if isinstance(statement, ast.Import | ast.ImportFrom):
            dropped = [alias for alias in statement.names if _is_private(statement, alias, helpers)]
            private.update(alias.asname or alias.name for alias in dropped)
            statement.names = [alias for alias in statement.names if alias not in dropped]
            if not statement.names:
                continue
        kept.append(statement)

    # A function may call one that is defined below it, so go round until nothing more is removed.
    while removed := [statement for statement in kept if _uses(statement, private)]:
        kept = [statement for statement in kept if statement not in removed]
        private.update(name for statement in removed for name in _defined_by(statement))

    module.body = kept
    path.write_text(ast.unparse(module), encoding="utf-8")
    return sum(name.startswith("test_") for name in private)


def _uses(statement: ast.stmt, private: set[str]) -> bool:
    if isinstance(statement, ast.Import | ast.ImportFrom):
        return False
    names = {node.id for node in ast.walk(statement) if isinstance(node, ast.Name)}
    fixtures = {node.arg for node in ast.walk(statement) if isinstance(node, ast.arg)}
    # The text also shows a private name in a script for a child process, or in the target of a mock.
    return not private.isdisjoint(names | fixtures) or _PRIVATE.search(ast.unparse(statement)) is not None


def _defined_by(statement: ast.stmt) -> list[str]:
    if isinstance(statement, ast.FunctionDef | ast.ClassDef):
        return [statement.name]
    targets = statement.targets if isinstance(statement, ast.Assign) else []
    return [node.id for target in targets for node in ast.walk(target) if isinstance(node, ast.Name)]
