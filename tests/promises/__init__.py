"""The documented names remain (see names.py), and what users stored with any release opens (see record.py)."""

import json
from pathlib import Path

RELEASES = sorted(path.parent for path in Path(__file__).parent.glob("*/contents.json"))


def recorded(release, name):
    return json.loads((release / f"{name}.json").read_text(encoding="utf-8"))
