"""The core is whole without the tools."""

import subprocess
import sys

PROGRAM = """
import sys


class WithoutTools:
    def find_spec(self, name, path=None, target=None):
        package, part, *_ = *name.split("."), None
        if package == "lvtest" and part not in (None, "_core", "legacy"):
            raise ModuleNotFoundError(name)


sys.meta_path.insert(0, WithoutTools())

import lvtest
from lvtest import legacy

problems = lvtest.problems("test06", "test19", "test22")
for p in problems:
    number = int(p.id.partition("/")[2])
    p = lvtest.get(p.id, edition="original")
    f, g = p.value_and_subgradient(p.x0)
    if p.collection == "test19":
        n, x = legacy.tiud19(50, number)[:2]
        assert f == legacy.tffu19(n, x, number)
        assert (g == legacy.tfgu19(n, x, number)).all()
    else:
        initiate, value = (legacy.tiud06, legacy.tafu06) if p.collection == "test06" else (legacy.eild22, legacy.tafu22)
        setup = initiate(50, 200, number)
        assert p.partials(p.x0).tolist() == [value(setup.n, k + 1, setup.x, number) for k in range(setup.na)]

try:
    lvtest.check
except ModuleNotFoundError:
    print(len(problems), "without tools")
"""


def test_all_65_are_evaluated_by_objects_and_by_legacy_calls_with_every_tool_absent(tmp_path):
    done = subprocess.run([sys.executable, "-c", PROGRAM], cwd=tmp_path, capture_output=True, text=True)
    assert done.stdout.strip() == "65 without tools", done.stderr
