"""`lvtest verify` passes on the stored data, and fails when any of them is corrupted."""

import dataclasses
import json

import numpy as np
import pytest

import lvtest
from lvtest._cli import main
from lvtest._core.native import catalogue
from lvtest._optima.verify import agreeing_digits, verify

REPORT = lvtest.problems("test06", "test19", "test22")


@pytest.mark.parametrize("p", REPORT, ids=lambda p: p.id)
def test_minimiser_matches_the_table(p):
    assert p.violation(p.x_opt) <= 1e-9
    assert p.value(p.x_opt) <= p.f_published + 1e-7 * abs(p.f_published) + 1e-9
    assert p.residual_opt <= 1e-6


@pytest.mark.parametrize("edition", ["original", "toms811"])
def test_legacy_edition_has_its_own_optimum(edition):
    for p in lvtest.problems("test06", "test19", "test22", edition=edition):
        assert p.value(p.x_opt) == pytest.approx(p.f_opt, rel=1e-10, abs=1e-10), p.id


def test_command_shows_65_of_65(capsys):
    assert main(["verify"]) == 0
    assert "65 of 65 verified" in capsys.readouterr().out
    assert main(["verify", "test22", "2.1", "--json"]) == 0
    report = json.loads(capsys.readouterr().out)
    assert (report["passed"], report["total"], report["problems"][-1]["digits"]) == (16, 16, 8)


@pytest.mark.parametrize("printed", ["1.9522235", "1.9522255", "1.9522246", "19.522245"])
def test_corrupted_figure_fails(printed, monkeypatch, capsys):
    entries = catalogue.entries("test06")
    monkeypatch.setitem(entries, "1", entries["1"]._replace(printed=printed))
    assert main(["verify", "test06"]) == 1
    output = capsys.readouterr().out
    assert "MISS test06/1 (CB2)" in output
    assert "24 of 25 verified" in output


@pytest.mark.parametrize(
    ("name", "change", "words"),
    [
        ("2.1", lambda p: {"f_opt": p.f_opt + 1e-8}, "stored f_opt"),
        ("2.1", lambda p: {"x_opt": p.x_opt + 1e-5}, "not stationary"),
        ("3.16", lambda p: {"x_opt": p.x_opt + 1e-5}, "not stationary"),
        ("4.1", lambda p: {"x_opt": p.x_opt - 1e-8}, "violates"),
        ("2.1", lambda p: {"x_opt": np.full(2, np.nan)}, "nan"),
        ("2.1", lambda p: {"x_opt": None}, "no minimiser"),
        ("2.24", lambda p: {"f_printed": "0.24743027e-7"}, "below the published"),
    ],
)
def test_corrupted_optimum_fails(name, change, words):
    p = lvtest.get(name)
    assert verify(p).ok
    assert any(words in miss for miss in verify(dataclasses.replace(p, **change(p))).misses)


@pytest.mark.parametrize(("f", "digits"), [(1.95222449, 8), (1.9522, 5), (2.3, 1), (30.0, 0)])
def test_digits_are_counted_correctly(f, digits):
    assert agreeing_digits(f, "1.9522245") == digits


def test_script_finds_the_stored_optima(tmp_path):
    import compute_optima

    compute_optima.main(["2.7", "3.12", "4.6", "--folder", str(tmp_path)])
    found = json.loads((tmp_path / "report.json").read_text())
    assert len(found) == 3
    for name, entry in found.items():
        assert entry["f"] == pytest.approx(lvtest.get(name).f_opt, rel=1e-11)


def test_point_with_the_right_value_and_a_slope_is_not_verified():
    p = lvtest.get("Rosenbrock")
    (miss,) = verify(dataclasses.replace(p, x_opt=p.x_opt + np.array([0, 3e-8]), proof=None)).misses
    assert "not stationary: residual 1.3e-05" in miss
