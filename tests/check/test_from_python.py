"""`lvtest.check` on data in memory, and the names that the assertions take."""

import numpy as np
import pandas as pd
import pytest

import lvtest

ROWS = [{"problem": "DemMal", "f": -3.0, "solver": "<b>$a$"}, {"problem": "Wong1", "f": 700, "solver": "b"}]
FRAME = pd.DataFrame(ROWS)


@pytest.mark.parametrize(
    "source",
    [
        ROWS,
        iter(ROWS),
        FRAME,
        FRAME.set_index("problem"),
        FRAME.set_index(["solver", "problem"]),
        FRAME.astype({"f": "f4"}),
    ],
)
def test_data_is_judged_like_a_file(source):
    report = lvtest.check(source)
    assert [(row.problem, row.verdict) for row in report.rows] == [("test19/5", "reached"), ("test06/19", "missed")]
    assert not report and not report.passed


def test_path_and_options(tmp_path):
    FRAME.rename(columns={"f": "mine"}).to_csv(tmp_path / "t.csv")
    assert lvtest.check(tmp_path / "t.csv", column={"f": "mine"}, rtol=0.1).passed
    assert not lvtest.check(str(tmp_path / "t.csv"), column=["f=3"]).passed
    wide = FRAME.assign(nfev=3).pivot(index="problem", columns="solver").swaplevel(axis=1).sort_index(axis=1)
    assert [row.verdict for row in lvtest.check(wide, column={"f": "<b>$a$"}).rows] == ["reached", "missed"]


def test_objects_and_arrays_are_cells():
    p = lvtest.get("hmm/3", n=2000)
    (row,) = lvtest.check([{"problem": p, "x": p.x_opt}]).rows
    assert (row.n, row.verdict) == (2000, "reached")


def test_report_prints_and_keeps_text_as_text():
    report = lvtest.check(ROWS)
    assert "1 of 2 reached" in repr(report)
    assert "<b>" not in report._repr_html_() and "&lt;b&gt;" in report._repr_html_()


@pytest.mark.parametrize("source", [None, 3, [1, 2], {"problem": "CB2"}, [], np.ones(3), FRAME[:0]])
def test_other_sources_are_refused(source):
    with pytest.raises(lvtest.LvtestError):
        lvtest.check(source)


def test_assertions_take_the_names_of_a_table():
    lvtest.testing.assert_solved("DemMal", [0, -3])
    lvtest.testing.assert_solved("chained_LQ", lvtest.get("hmm/3", n=7).x_opt)
    lvtest.testing.assert_matches("Maxq(7)", lambda x: (x[:7] ** 2).max())
    with pytest.raises(AssertionError):
        lvtest.testing.assert_solved("test19_5", [0, 0])
    with pytest.raises(lvtest.ShapeError):
        lvtest.testing.assert_solved("DEM", [0, -3, 0])
