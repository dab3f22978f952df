"""Zhou and Yang's five methods on Examples 11 to 45: the published figures, the ranking, the options, the pictures."""

import json
from functools import partial

import pytest
from matplotlib.figure import Figure

from lvtest._core.problems.published import published
from lvtest._reproduce import DRAWN, Table, assf_comparisons, assf_ranking, figure, reproduce
from lvtest._reproduce.assf import METHODS
from lvtest.solvers import solve

ALL_METHODS = ["ASSF", "SSF", "SPF", "TAF", "ASAF", "AF", "Fminimax", "Fmincon"]


def cells(file, columns, **where):
    lines = [line for line in published(file) if where.items() <= line.items()]
    return [tuple(line[column] for column in columns.split()) for line in lines]


def made_up_rows(seconds, missed=(), **case):
    return [
        case | {"method": method, "seconds": 1.0, "our seconds": each, "reached": method not in missed}
        for method, each in zip(METHODS.values(), seconds, strict=True)
    ]


@pytest.fixture
def few_cases(monkeypatch):
    """Two small examples, and Example 11 at tiny sizes beside the published figures. The large size is (4, 8)."""
    tiny = {("100", "100"): ("2", "4"), ("100", "1000"): ("2", "8"), ("1000", "1000"): ("4", "8")}
    files = {
        "assf2020_small": [line for line in published("assf2020_small") if line["example"] in ("30", "34")],
        "assf2020_random": [
            line | dict(zip("nq", tiny[line["n"], line["q"]], strict=True))
            for line in published("assf2020_random")
            if (line["n"], line["q"]) in tiny
        ],
    }
    monkeypatch.setattr(assf_comparisons, "published", files.get)
    monkeypatch.setattr(assf_comparisons, "_LARGE", (assf_comparisons._Size(4, 8),))


def test_tables_3_and_6_have_every_method_on_every_example():
    expected = [(str(example), method) for example in range(12, 46) for method in ALL_METHODS]
    assert cells("assf2020_small", "example method") == expected
    assert cells("assf2020_small", "seconds evaluations iterations", example="45", method="AF") == [
        ("21.6874", "225933", "4256")
    ]
    assert cells("assf2020_small", "example method", failure="step") == [
        ("21", "SPF"),
        ("45", "SSF"),
        ("45", "Fmincon"),
    ]


def test_both_transcriptions_of_table_6_agree():
    columns = "example evaluations iterations"
    assert cells("assf2020_small", columns, method="ASSF") == cells("assf2020", columns)


def test_tables_2_5_and_8_have_one_size_twice_with_different_figures():
    assert cells("assf2020_random", "method") == [(method,) for method in ALL_METHODS] * 6
    columns = "series seconds evaluations iterations active_share"
    assert cells("assf2020_random", columns, n="100", q="1000", method="ASSF") == [
        ("q", "2.7369", "245", "55", "0.2212"),
        ("n", "2.7141", "228", "47", "0.2570"),
    ]


@pytest.mark.parametrize("file", ["assf2020_small", "assf2020_random"])
def test_published_run_has_figures_unless_it_failed(file):
    for line in published(file):
        assert bool(line["seconds"]) != bool(line["failure"])
        has_counts = not line["failure"] and not line["method"].startswith("Fmin")
        assert bool(line["iterations"]) == bool(line["evaluations"]) == has_counts


@pytest.mark.parametrize(
    ("name", "cases", "fastest", "solved_by_spf"), [("assf-random", 6, 6, 4), ("assf-small-methods", 34, 26, 33)]
)
def test_published_profile_counts_the_fastest_and_the_failures(name, cases, fastest, solved_by_spf):
    profiles = figure.published_profiles(name)
    assert set(profiles) == set(ALL_METHODS)
    assert profiles["ASSF"].cases == cases
    assert (profiles["ASSF"].x == 1).sum() == fastest
    assert len(profiles["SPF"].x) == solved_by_spf


def test_ties_share_a_rank_and_a_miss_or_a_failure_has_none():
    rows = made_up_rows([2, 1, 2, 3, 4], missed=["spf"])
    rows[4]["seconds"] = None
    assert assf_ranking.ranks(rows, "our seconds") == [1, None, 1, 3, 4]
    assert assf_ranking.ranks(rows, "seconds") == [1, 1, 1, 1, None]


def test_size_that_is_listed_twice_counts_once():
    twice = made_up_rows([1, 2, 3, 4, 5], n=2, q=8)
    rows = twice + made_up_rows([2, 1, 3, 4, 5], n=4, q=8) + twice
    assert assf_ranking.first_places(rows, "our seconds") == {"assf": 1, "spf": 1}
    assert list(figure.our_profiles(Table("", rows, ""))["ASSF"].x) == [1, 2]


def test_each_table_gets_its_own_pair_of_panels():
    table = Table("", made_up_rows([1, 2, 3, 4, 5], n=2, q=8), "")
    picture = Figure(layout="constrained")
    figure.draw(picture, dict.fromkeys(DRAWN, table))
    assert [len(ax.lines) for ax in picture.axes] == [8, 5] * 3
    assert [ax.get_title()[-8:] for ax in picture.axes[::2]] == ["Figure 1", "Figure 3", "Figure 2"]
    assert "only the ranking" in picture.axes[5].get_title()


def test_large_without_its_table_is_refused(cli):
    status, out, err = cli("reproduce", "assf-small-methods", "--large")
    assert status != 0 and out == "" and "assf-random" in err


def test_option_names_the_tables_that_it_does_not_apply_to(cli, monkeypatch, tmp_path):
    table = Table("", made_up_rows([1, 2, 3, 4, 5], q=8), "")
    monkeypatch.setattr("lvtest._cli.reproduce.reproduce", lambda name, **options: table)
    status, _, err = cli("reproduce", "dc", "assf-methods", "--q", "100000", "--figure", tmp_path / "a.svg")
    assert status == 0 and "nothing to draw for dc\n" in err and "no effect on dc\n" in err
    assert cli("reproduce", "dc")[2] == cli("reproduce", "assf-methods", "--q", "1000")[2] == ""


@pytest.mark.rounding
def test_both_tables_are_printed_and_drawn(cli, few_cases, tmp_path):
    path = tmp_path / "profiles.svg"
    status, out, _ = cli("reproduce", "assf-small-methods", "assf-random", "--figure", path)
    assert status == 0
    assert "only the ranking" in out and "We assume two draws" in out
    assert "Left out, since it is slow: n = 4, q = 8. Add --large" in out
    assert out.count("Of 2, these come within") == 2
    assert "Figure 2" in path.read_text(encoding="utf-8") and "Figure 3" in path.read_text(encoding="utf-8")


@pytest.mark.rounding
def test_large_size_runs_when_asked_for_and_is_judged_by_a_computed_minimum(cli, few_cases):
    table = json.loads(cli("reproduce", "assf-random", "--large", "--json")[1])["tables"]["assf-random"]
    rows = table["rows"]
    assert [(row["n"], row["q"]) for row in rows[::5]] == [(2, 4), (2, 8), (2, 8), (4, 8)]
    assert "Left out" not in table["summary"]
    assert all(row["reached"] for row in rows)
    assert [row["f_opt from"] for row in rows[::5]] == ["sqp", "sqp", "sqp", "best of the five"]
    assert {row["status"] for row in rows[15:]} == {"unconfirmed"}
    assert all(row["ours"] == pytest.approx(row["f_opt"], abs=1e-2) for row in rows)
    assert [row["our seconds"] for row in rows[5:10]] == [row["our seconds"] for row in rows[10:15]]
    assert [row["rank"] for row in rows[15:]] == [1, None, 3, 2, 4]
    assert (rows[16]["seconds"], rows[16]["their failure"]) == (None, "time")


@pytest.mark.rounding
def test_runs_that_end_short_are_reported_as_misses(few_cases, monkeypatch):
    monkeypatch.setattr("lvtest._reproduce.assf.solve", partial(solve, maxiter=0))
    table = reproduce("assf-small-methods")
    assert not any(row["reached"] for row in table.rows)
    assert "Missed by taf: 30, 34." in table.summary
