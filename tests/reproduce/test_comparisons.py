"""Zhou and Yang's five methods and their figure, the evaluations of FSQP, and the DC problems."""

import json

import pytest

from lvtest._reproduce import Table, dc, figure, reproduce

pytestmark = pytest.mark.rounding


def test_five_methods_stand_beside_the_published_figures_and_are_drawn(cli, tmp_path):
    path = tmp_path / "profile.png"
    status, out, _ = cli("reproduce", "assf-methods", "--q", "1000", "--json", "--figure", str(path))
    table = json.loads(out)["tables"]["assf-methods"]
    rows = {row["method"]: row for row in table["rows"]}
    assert status == 0 and set(rows) == {"assf", "spf", "taf", "asaf", "aggregate"} and "SSF" in table["title"]
    assert [rows["spf"][key] for key in ("seconds", "evaluations", "iterations", "active")] == [
        1.1572,
        243,
        107,
        "0.6395",
    ]
    assert all(row["reached"] and row["our seconds"] > 0 for row in rows.values())
    assert len({row["nfev"] for row in rows.values()}) == 5
    assert path.read_bytes().startswith(b"\x89PNG")


def test_figure_that_cannot_be_drawn_is_refused_before_any_run(cli, tmp_path):
    for table, name, cause in [("dc", "a.png", "assf-methods"), ("assf-methods", "a.docx", "ends in one of")]:
        status, out, err = cli("reproduce", table, "--figure", str(tmp_path / name))
        assert status != 0 and out == "" and cause in err


def test_published_profile_has_assf_fastest_and_the_failures_unsolved():
    profiles = figure.published_profiles()
    assert (profiles["ASSF"].x == 1).sum() == profiles["ASSF"].cases == 30
    assert len(profiles["Fmincon"].x) == 3


def test_our_profile_gives_no_credit_for_a_quick_miss():
    times = {"assf": 2.0, "spf": 0.1, "taf": 4.0, "asaf": 6.0, "aggregate": 8.0}
    rows = [{"method": method, "our seconds": each, "reached": method != "spf"} for method, each in times.items()]
    ratios = {name: list(each.x) for name, each in figure.our_profiles(Table("", rows, "")).items()}
    assert ratios == {"ASSF": [1], "SPF": [], "TAF": [2], "ASAF": [3], "AF": [4]}


def test_fsqp_spends_the_published_evaluations():
    rows = reproduce("fsqp-1").rows
    assert sum(row["ncallf"] == row["our ncallf"] for row in rows) >= 32
    assert sum(row["ktnorm"] == row["our ktnorm"] for row in rows) >= 15
    assert max(float(row["our SCV"]) for row in rows) < 1e-12
    assert sum(row["ncallg"] == row["our ncallg"] > 0 for row in rows) >= 12


def test_fsqp_table_2_counts_scalar_values_and_says_that_its_starts_are_inferred():
    table = reproduce("fsqp-2")
    assert "starts were inferred" in table.title
    assert [(row["ncallf"], row["our ncallf"]) for row in table.rows[:2]] == [(225, 225), (105, 105)]


def test_dc_table_does_not_take_a_printed_critical_value_for_the_minimum(monkeypatch):
    monkeypatch.setattr(dc, "_SIZES", {number: dc._SIZES[number] for number in (2, 6, 10)})
    rows = [row for row in reproduce("dc").rows if row["method"] == "dca"]
    [odd] = [row for row in rows if (row["id"], row["n"]) == ("dc/10", 5)]
    assert (odd["published"], odd["f_opt"], odd["reached"]) == ("-2.5", -3.5, False)
    assert odd["ours"] == pytest.approx(-2.5)
    assert len(rows) == 6 and sum(row["reached"] for row in rows) == 5
