"""Runs each release's own tests, taken from git, on the installed package.

    python tools/releases [RELEASE ...] [OPTIONS OF PYTEST]

The releases are the folders of tests/promises. Tests that use private names are left out, and every other exception
stands with its reason in tests/promises/exceptions.toml.
"""

import io
import os
import subprocess
import sys
import tarfile
import tempfile
from pathlib import Path

from public_tests import remove_private_tests
from release_exceptions import PROMISES, exceptions_of

HERE = Path(__file__).resolve().parent
ROOT = HERE.parents[1]


def extract(release: str, folder: Path) -> None:
    done = subprocess.run(["git", "archive", release], cwd=ROOT, capture_output=True)
    if done.returncode:
        cause = done.stderr.decode(errors="replace").strip()
        sys.exit(f"git cannot give release {release} ({cause}). A shallow clone needs: git fetch --unshallow")
    with tarfile.open(fileobj=io.BytesIO(done.stdout)) as archive:
        archive.extraction_filter = getattr(tarfile, "data_filter", None)  # Python has it from 3.11.4 on
        archive.extractall(folder)


def reword(release: str, folder: Path) -> None:
    """Put today's words into the tests and the pages' examples, so that all else in them still holds."""
    paths = [*(folder / "tests").rglob("test_*.py"), *(folder / "docs").rglob("*.md")]
    for exception in exceptions_of(release):
        if "was" not in exception:
            continue
        affected = [path for path in paths if exception["was"] in path.read_text(encoding="utf-8")]
        if not affected:
            sys.exit(f"exceptions.toml: no test of {release} has the words {exception['was']!r}")
        for path in affected:
            text = path.read_text(encoding="utf-8")
            path.write_text(text.replace(exception["was"], exception["now"]), encoding="utf-8")


def passes(release: str, options: list[str]) -> bool:
    with tempfile.TemporaryDirectory(prefix=f"lvtest-{release}-") as name:
        folder = Path(name)
        extract(release, folder)
        reword(release, folder)
        removed = remove_private_tests(folder)
        print(f"The tests of {release}, without {removed} that use private names", flush=True)
        command = [sys.executable, "-m", "pytest", "-p", "release_exceptions", f"--release={release}", "-rfE", *options]
        environment = os.environ | {"PYTHONPATH": str(HERE)}
        return subprocess.run(command, cwd=folder, env=environment).returncode == 0


def main(words: list[str]) -> None:
    known = sorted(path.parent.name for path in PROMISES.glob("*/interface.json"))
    releases = [word for word in words if word in known] or known
    options = [word for word in words if word not in known]
    broken = [release for release in releases if not passes(release, options)]
    if broken:
        sys.exit(f"Today's package fails tests of {', '.join(broken)}")


if __name__ == "__main__":
    main(sys.argv[1:])
