"""A plug-in for pytest that applies tests/promises/exceptions.toml to the tests of a release."""

import tomllib
from pathlib import Path

import pytest

PROMISES = Path(__file__).resolve().parents[2] / "tests" / "promises"
_LEFT_OUT = ("slow", "not of the package")
_EXPECTED_TO_FAIL = ("wording", "corrected", "now succeeds", "to mend")


def exceptions_of(release: str) -> list[dict]:
    listed = tomllib.loads((PROMISES / "exceptions.toml").read_text(encoding="utf-8"))["exception"]
    for exception in listed:
        if exception["kind"] not in (*_LEFT_OUT, *_EXPECTED_TO_FAIL) or not exception["reason"]:
            raise ValueError(f"exceptions.toml: this needs a known kind and a reason: {exception}")
    return [exception for exception in listed if release in exception["releases"]]


def pytest_addoption(parser: pytest.Parser) -> None:
    parser.addoption("--release", help="the release whose tests these are")


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(config: pytest.Config, items: list[pytest.Item]) -> None:
    for exception in exceptions_of(config.getoption("release")):
        matching = [item for item in items if any(part in item.nodeid for part in exception.get("tests", ()))]
        if exception["kind"] in _LEFT_OUT:
            config.hook.pytest_deselected(items=matching)
            items[:] = [item for item in items if item not in matching]
            continue
        # Strict, so that an exception that is not needed has to be deleted.
        strict = not exception.get("follows_rounding", False)
        for item in matching:
            item.add_marker(pytest.mark.xfail(reason=exception["reason"], strict=strict))
