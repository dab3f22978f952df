"""`assert_matches` and `compare` on tables: what passes, what fails, and what they say."""

import json
import subprocess
import sys

import numpy as np
import pytest

import lvtest
from lvtest._ports.probes import probes
from lvtest.testing import assert_matches

DAVIDON = lvtest.get("2.10")


@pytest.fixture
def compare(cli, tmp_path):
    def run(lines, *options):
        (tmp_path / "port").write_text("\n".join(lines) + "\n")
        status, out, err = cli("compare", tmp_path / "port", *options)
        return status, out + err

    return run


def table(p, function, form=".17g", points=None):
    def cell(values):
        return " ".join(format(each, form) for each in np.ravel(values))

    return [
        "problem,x,f",
        *(f"{p.id},{cell(x)},{cell(function(x))}" for x in (probes(p) if points is None else points)),
    ]


def raising(x):
    raise ZeroDivisionError("oh")


@pytest.mark.parametrize(
    ("arguments", "said"),
    [
        ((lvtest.get("OET5"),), r"those of test06/11 \(OET5\)"),
        ((lambda x: DAVIDON.partials(x)[:-1].max(),), "partial function 20 decides(.|\n)*without that function"),
        ((lambda x: DAVIDON.partials(x) + (np.arange(20) == 2),), "partial function 3 is"),
        ((lambda x: DAVIDON.partials(x)[::-1],), "sign, order or number"),
        ((lambda x: DAVIDON.partials(x)[:5],), "there are 5 values"),
        ((DAVIDON, lambda x: DAVIDON.subgradient(x) * [1, 1, 1, -1]), "dF/dx4 is"),
        ((DAVIDON.partials, lambda x: DAVIDON.jacobian(x).T), "transpose"),
        ((DAVIDON, None, [25, 5, -5, 1]), "entry 4 of the start is 1, and ours is -1"),
        ((raising,), "ZeroDivisionError: oh"),
        ((lambda x: np.nan,), "F is nan"),
        ((lambda x: None,), "fun failed"),
        ((lambda x: [],), "there are 0 values"),
        ((lambda x: DAVIDON(x) * (1 + 1e-6),), "F is"),
    ],
)
def test_a_wrong_port_is_told_what_is_wrong(arguments, said):
    with pytest.raises(AssertionError, match=said):
        assert_matches("test06/10", *arguments)


def test_a_port_may_change_its_argument_and_use_single_precision():
    def spoiling(x):
        f, x[:] = DAVIDON(x), 0
        return f

    assert_matches(DAVIDON, spoiling, DAVIDON.jacobian, DAVIDON.x0)
    assert_matches(DAVIDON, lambda x: np.float32(DAVIDON(np.float32(x))), rtol=1e-4)
    with pytest.raises(AssertionError):
        assert_matches(DAVIDON, lambda x: np.float32(DAVIDON(np.float32(x))))


def test_another_edition_is_named(compare):
    lines = table(lvtest.get("4.15", edition="toms811"), lvtest.get("4.15", edition="toms811"))
    status, said = compare(lines)
    assert status == 1 and "matches edition toms811" in said
    assert compare(lines, "--edition", "toms811")[0] == 0


@pytest.mark.parametrize("form", [".17g", ".12g", ".6g", ".6f", ".7E"])
def test_printed_digits_are_allowed_for_and_no_more(compare, form):
    points = DAVIDON.x0 + np.random.default_rng(0).normal(size=(9, 4))
    status, said = compare(table(DAVIDON, DAVIDON.partials, form, points))
    assert status == 0 and "0 of the 9 points are our probes" in said
    assert compare(table(DAVIDON, lambda x: DAVIDON(x) * 1.0002, form, points))[0] == 1


@pytest.mark.parametrize("value", ["", "NaN", "Inf", "****", "error", "0", "1e999"])
def test_one_bad_value_fails(compare, value):
    *lines, last = table(DAVIDON, DAVIDON)
    assert compare([*lines, f"{last.rpartition(',')[0]},{value}"])[0] == 1


@pytest.mark.parametrize(
    "lines",
    [
        [],
        ["problem,x,f"],
        ["problem,n,x", "2.1,2,2 2"],
        ["problem,x,f", "2.1,2 2,"],
        ["problem,x,mine", "2.1,2 2,20"],
        ["problem,x,f,value", "2.1,2 2,20,20"],
        ["problem,x,f", "2.1,2,2,20"],
        ["problem,x,f", "2.1,2 2 2,20"],
        ["problem,x,f", "2.1,2 nan,nan"],
        ["problem,x,f", "2.1,2 2,20", "nobody,2 2,20"],
    ],
)
def test_a_table_that_cannot_be_compared_is_refused(compare, lines):
    assert compare(lines)[0] == 2


def test_values_that_are_never_finite_do_not_pass(compare):
    assert compare(["problem,x,f", "2.1,0 1000,inf"])[0] == 1


@pytest.mark.parametrize(
    "lines",
    [
        ["problem,x1,x2,x3,f1,f2,f3,g1,g2", "2.1,2,2,,20,0,2,4,32"],
        ["Problem;x;F;gradient", "test06/CB2;2,0 2,0;20,0;4,0 32,0"],
        ["| problem | x | f | x0 |", "|---|---|---|---|", "| 2.1 | [2, 2] | 2.0D+01 | [2, 2] |"],
        ["problem  x1  x2  f", "2.1      2   2   20"],
        [json.dumps({"problem": "2.1", "x": [2, 2], "f": [20, 0, 2], "g": [[4, 32], [0, 0], [-2, 2]]})],
    ],
)
def test_forms_of_a_table(compare, lines):
    assert compare(lines)[0] == 0
    assert compare([line.replace("20", "21").replace("2.0D", "2.1D") for line in lines])[0] == 1


def test_any_subgradient_passes_on_a_kink_and_nothing_else(compare):
    status, said = compare(["problem,x,f,g", "DEM,1 1,6,2 6", "DEM,1 1,6,5 1"], "--json")
    assert status == 0 and json.loads(said)["problems"][0]["excused"] == {"kink": 1}
    assert compare(["problem,x,f,g", "DEM,1 1,6,-5 1"])[0] == 1


def test_eval_reads_many_points_and_its_json_is_a_table(compare):
    command = [sys.executable, "-m", "lvtest", "eval", "2.1", "--json", "-"]
    done = subprocess.run(command, input="2 2\n\n[1, -1d0]\n", capture_output=True, text=True, check=True)
    assert [json.loads(line)["f"] for line in done.stdout.splitlines()] == [20, 10]
    assert compare(done.stdout.splitlines())[0] == 0
    done = subprocess.run(command, input="2 2\n1\n", capture_output=True, text=True)
    assert done.returncode == 2 and "line 2" in done.stderr


def test_list_and_show_give_strict_json(cli):
    listed = json.loads(cli("list", "--json")[1], parse_constant=pytest.fail)["problems"]
    assert [each["id"] for each in listed] == [p.id for p in lvtest.problems()]
    shown = json.loads(cli("show", "4.3", "--json", "--formula")[1], parse_constant=pytest.fail)
    assert (shown["x0"], shown["bounds"]["lb"], shown["m"]) == ([-1, 0.01], [None, 0.01], 3)
    assert "def mad4" in shown["formula"]


@pytest.mark.parametrize(
    "p", [p for p in lvtest.problems() if "n" in p.sizes and p.collection != "test19"], ids=lambda p: p.id
)
def test_the_script_of_a_scalable_problem_has_its_start(p):
    source, names = lvtest.formulas.source(p), {}
    exec(source, names)
    (start,) = (line.split()[-1].partition("(")[0] for line in source.splitlines() if "The start is x" in line)
    for n in (10, 15, p.n):
        if n % 2 == 0 or p.id != "test29/13":
            np.testing.assert_allclose(names[start](n), lvtest.get(p.id, n=n).x0, rtol=1e-15)


def test_the_script_flags_what_reads_differently_in_matlab():
    header = lvtest.formulas.source(lvtest.get("Shor"))
    assert "F = 80 at the start" in header and "row by row" in header
    assert "MATLAB" not in lvtest.formulas.source(lvtest.get("2.1"))


def test_probe_is_exact_so_a_constant_in_single_precision_shows(compare):
    t = float(np.float32(0.2)) * np.arange(1, 21)
    lines = table(DAVIDON, lambda x: (x[0] + x[1] * t - np.exp(t)) ** 2 + (x[2] + x[3] * np.sin(t) - np.cos(t)) ** 2)
    short = [
        f"2.10,{' '.join(map(str, x))},{line.split(',')[2]}" for x, line in zip(probes(DAVIDON), lines[1:], strict=True)
    ]
    assert compare([lines[0], *short])[0] == 1


def test_named_problem_that_the_table_lacks_fails(compare):
    status, said = compare(table(DAVIDON, DAVIDON), "2.10", "2.11")
    assert status == 1 and "no row of test06/11" in said and "1 of 2 problems match" in said


def test_start_alone_is_not_counted_at_every_point(compare):
    header, *lines = table(DAVIDON, DAVIDON)
    status, said = compare([f"{header},x0", *(f"{line},1 2 3 4" for line in lines)])
    assert status == 1 and "only the START DIFFERS" in said


def num2str(values):
    digits = min(16, max(5, int(np.floor(np.log10(np.abs(values).max() or 1))) + 5))
    return "  ".join(f"{each:.{digits}g}" for each in np.ravel(values))


def spaced(values, form="", between=" "):
    return between.join(format(each, form) for each in np.ravel(values).tolist())


WRITERS = {
    "num2str": ("problem,x,f,g", lambda k, id, x, f, g: f"{id},{num2str(x)},{num2str(f)},{num2str(g)}"),
    "cat": ("problem;x;f;g", lambda k, id, x, f, g: f"{id} ; {spaced(x, '.7g')} ; {f:.7g} ; {spaced(g, '.7g')} "),
    "c()": ("problem,x,f,g", lambda k, id, x, f, g: f'{id},"c({spaced(x, "", ", ")})",{f},"c({spaced(g, "", ", ")})"'),
    "write.table": ('"problem" "x" "f"', lambda k, id, x, f, g: f'"{k}" "{id}" "{spaced(x)}" {f:.15g}'),
    "write.csv2": (
        '"";"problem";"x";"f"',
        lambda k, id, x, f, g: f'"{k}";"{id}";"{spaced(x)}";' + f"{f:.15g}".replace(".", ","),
    ),
    "array": ("problem,x,f,g", lambda k, id, x, f, g: f'{id},{spaced(x)},{f},"{g}"'),
    "list": ("problem,x,f,g", lambda k, id, x, f, g: f'{id},"{list(x)}",np.float64({f}),"{list(g)}"'),
    "write(*,*)": (" problem f x", lambda k, id, x, f, g: f" {id}   {f:24.16E}   {spaced(x, '24.16E')}"),
}


@pytest.mark.parametrize("tool", WRITERS)
def test_right_port_matches_as_its_tool_writes_it(compare, tool):
    header, line = WRITERS[tool]
    cases = [(p.id, x, *p.value_and_subgradient(x)) for p in lvtest.problems("test19", "test22") for x in probes(p)]
    status, said = compare([header, *(line(k, *case) for k, case in enumerate(cases, 1))])
    assert status == 0 and "40 of 40 problems match" in said, said
    wrong = (line(k, id, x, 1.01 * f + 0.01 * np.sign(f), g) for k, (id, x, f, g) in enumerate(cases[:60], 1))
    assert "\n0 of " in compare([header, *wrong])[1]


def test_too_few_digits_are_named_as_the_cause(compare):
    p = lvtest.get("2.1")
    status, said = compare(["problem,x,f", *(f"2.1,{spaced(x)},{p(x):.2g}" for x in probes(p))])
    assert status == 1 and "more digits" in said


def test_probes_that_are_printed_shorter_are_recognised(compare):
    p = lvtest.get("2.1")
    status, said = compare(["problem,x,f", *(f"2.1,{spaced(x, '.3g')},{p(x)}" for x in probes(p))])
    assert status == 0 and f"{len(probes(p))} of the {len(probes(p))} points are our probes" in said


def test_table_has_the_limit_on_rows_of_check(compare, monkeypatch):
    monkeypatch.setattr("lvtest._ports.table.MAX_ROWS", 5)
    status, said = compare(["problem,x,f", *["2.1,2 2,20"] * 6])
    assert status == 2 and "limit" in said
