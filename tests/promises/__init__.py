"""What each release promised: its interface, and that what users stored with it opens. See record.py."""

import json
from pathlib import Path

RELEASES = sorted(path.parent for path in Path(__file__).parent.glob("*/interface.json"))


def recorded(release, name):
    return json.loads((release / f"{name}.json").read_text(encoding="utf-8"))
