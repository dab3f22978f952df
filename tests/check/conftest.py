import json

import pytest


@pytest.fixture
def check(cli, tmp_path):
    """Runs `lvtest check` on this content, and gives its status, rows and errors."""

    def run(content, *options):
        (tmp_path / "results").write_bytes(content if isinstance(content, bytes) else content.encode())
        status, out, err = cli("check", tmp_path / "results", "--json", *options)
        return status, json.loads(out)["rows"] if out else None, err

    return run
