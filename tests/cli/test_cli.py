"""The subcommands list, show, eval and config."""

from pathlib import Path

import pytest

import lvtest


def facts(text):
    return dict(line.split(maxsplit=1) for line in text.splitlines())


def test_list_names_every_problem(cli):
    status, out, _ = cli("list")
    assert status == 0
    assert [line.split()[0] for line in out.splitlines()[1:]] == [p.id for p in lvtest.problems()]


def test_list_keeps_to_its_selection(cli):
    _, out, _ = cli("list", "TEST22", "2.10", "4.1")
    assert len(out.splitlines()) == 1 + 15 + 1
    assert "Davidon 2" in out.splitlines()[-1]


def test_show_works_on_every_problem(cli):
    for p in lvtest.problems():
        status, out, _ = cli("show", p.id)
        assert status == 0
        assert float(facts(out)["F(x0)"]) == p.value(p.x0)


def test_show_states_the_constraints(cli):
    _, out, _ = cli("show", "mad6")
    for constraint in ("x1 >= 0.4", "x7 = 3.5", "-x4 + x6 = 1"):
        assert f" {constraint}\n" in out
    assert " -x1 + 1.22 x4 - x5 = 0\n" in cli("show", "4.12")[1]
    assert "  0.002 x11 - 0.002 x12 <= 1\n" in cli("show", "4.15")[1]


def test_show_says_which_steps_of_a_proof_are_computed(cli):
    proved = facts(cli("show", "polak6")[1])["proved"]
    assert "proof: quadratic growth (computed), convexity (an argument that no program checks)" in proved
    for p in lvtest.problems("test06", "test19", "test22"):
        proved = facts(cli("show", p.id)[1])["proved"]
        assert ("no program checks" if "by argument" in p.proof.method else "(computed)") in proved


def test_show_explains_an_f_opt_outside_the_proved_interval(cli):
    p, shown = lvtest.get("4.15"), facts(cli("show", "4.15")[1])
    assert float(shown["f_opt"]) == p.f_opt < p.proof.lower
    assert f"in floating point, which rounding may move by up to {p.proof.rounding:.1e}" in shown["proved"]


@pytest.mark.parametrize("words", [("-1e-3", "2"), ("-1.0D-3", "+2.0"), ("-.001", "2.")])
def test_eval_reads_negative_numbers(cli, words):
    status, out, _ = cli("eval", "2.1", *words)
    assert status == 0
    assert float(facts(out)["F"]) == lvtest.get("2.1").value([-1e-3, 2])


def test_eval_uses_the_edition(cli):
    found = {
        facts(cli("eval", "2.6", "1", "1", "1", "1", "--edition", edition)[1])["subgradient"]
        for edition in ("original", "corrected")
    }
    assert len(found) == 2


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (("eval", "2.1", "1", "2", "3"), "(2,), got (3,)"),
        (("show", "cb2"), "test06/1 or test19/3"),
        (("show", "polack6"), "test06/6 (Polak 6)"),
        (("show", "2.26"), "from 1 to 25"),
        (("show", "2.1", "--n", "5"), "does not scale"),
        (("list", "test07"), "test07"),
    ],
)
def test_bad_input_gives_one_clear_line(cli, words, cause):
    status, out, err = cli(*words)
    assert (status, out, err.count("\n")) == (2, "", 1)
    assert cause in err


def test_config_names_a_library_that_exists(cli):
    _, out, _ = cli("config", "--libs", "--edition", "toms811")
    library = Path(out.split()[0])
    assert library.is_file()
    assert library.name == "liblvtest_toms811.a"
