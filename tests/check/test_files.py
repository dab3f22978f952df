"""`lvtest check` gives the right result on whole files of the kinds that people have."""

import json
from pathlib import Path

import pytest

TABLES = Path(__file__).parents[1] / "data" / "tables"
SHOR, WOLFE = "test19/12", "test19/10"
REACHED, MISSED = "reached", "missed"


def table(name):
    return (TABLES / name).read_bytes()


@pytest.mark.parametrize(
    ("name", "options", "verdicts"),
    [
        ("known-optimum-column.csv", [], [MISSED]),
        ("result-and-optimum.csv", [], [MISSED]),
        ("ids-as-numbers.csv", [], [REACHED, REACHED, MISSED, REACHED]),
        ("name-with-space.txt", [], [REACHED]),
        ("impossible.csv", [], [MISSED, MISSED]),
        ("rounded.csv", [], [REACHED] * 4),
        ("rounded.csv", ["--rtol", "0"], [MISSED, MISSED, MISSED, MISSED]),
        ("name-in-two-collections.csv", [], [REACHED, REACHED]),
        ("other-headers.csv", [], [REACHED]),
        ("pandas-print.txt", [], [REACHED]),
        ("tabular.tex", [], [REACHED]),
        ("overflow-stars.txt", [], [MISSED, REACHED]),
        ("driver-log.txt", ["--collection", "test22"], [REACHED, REACHED, MISSED]),
        ("driver-log.txt", ["--collection", "test22", "--problems", "1-2,4"], [REACHED, REACHED, MISSED]),
        ("driver-log.txt", ["--problems", "4.2,MAD1,test22/3"], [MISSED] * 3),
        (
            "one-column-a-solver.md",
            ["--column", "f=bundle", "--column", "f=gradient sampling"],
            [REACHED, REACHED, REACHED, MISSED],
        ),
        ("stored-rtol.jsonl", [], [REACHED]),
        ("stored-rtol.jsonl", ["--atol", "1e-9"], [MISSED]),
        ("no-known-optimum.jsonl", [], ["unknown", MISSED]),
        ("joined.jsonl", [], [MISSED, MISSED]),
    ],
)
def test_file_gets_its_verdicts(check, name, options, verdicts):
    status, rows, _ = check(table(name), *options)
    assert [row["verdict"] for row in rows] == verdicts
    assert status == (MISSED in verdicts)


@pytest.mark.parametrize(
    ("name", "options", "words"),
    [
        ("wrong-size.csv", [], ["line 3", "(LQ) has 2 variables"]),
        ("name-with-space-short-row.txt", [], ["line 2: 2 cells"]),
        ("one-column-a-solver.md", [], ["'bundle', 'gradient sampling'", "f* is the known optimum", "--column"]),
        ("one-column-a-solver.md", ["--column", "f=newton"], ["no column is named 'newton'", "'bundle'"]),
        ("infinite-count.jsonl", [], ["line 2 is damaged"]),
        ("driver-log.txt", [], ["--collection"]),
        ("driver-log.txt", ["--collection", "test22", "--problems", "1-4"], ["3 results", "lists 4"]),
    ],
)
def test_file_is_refused_with_its_cause(check, name, options, words):
    status, rows, err = check(table(name), *options)
    assert (status, rows) == (2, None)
    assert [each for each in words if each not in err] == []


def test_output_says_what_was_rounded_assumed_and_repeated(cli):
    assert cli("check", TABLES / "rounded.csv")[1].endswith("4 of 4 reached, 4 of them to the digits given\n")
    out = cli("check", TABLES / "driver-log.txt", "--collection", "test22")[1]
    assert "NEXT = 1 to 3 of test22" in out
    assert out.splitlines()[3].split()[:5] == ["test22/3", "MAD4", "200", "1000", "201"]
    _, out, err = cli("check", TABLES / "ids-as-numbers.csv")
    assert "value of 3.10" not in out.splitlines()[1]
    assert "3.10" in out.splitlines()[3]
    assert "3.1, 3.2 are repeated" in err


def test_joined_runs_must_agree_in_their_settings(check):
    first, second = table("joined.jsonl").decode().split('\n{"format', 1)
    assert "another budget" in check(f'{first}\n{{"format{second.replace("10000", "5")}')[2]


def test_baseline_reports_the_rows_that_differ(cli, tmp_path):
    old, options = TABLES / "driver-log.txt", ["--collection", "test22"]
    assert cli("check", old, "--baseline", old, *options)[0] == 0
    (tmp_path / "new").write_text(old.read_text().replace("NFV=    6", "NFV=    7"))
    status, out, _ = cli("check", tmp_path / "new", "--baseline", old, "--json", *options)
    assert (status, [each["problem"] for each in json.loads(out)["differences"]]) == (1, ["test22/2"])


PRINTOUTS = {
    "pandas": "  problem     solver          f\n0    Shor  my solver  22.600162\n1  Wong 1     bundle  700.000000\n",
    "pandas, by name": "                 f\nproblem           \nShor     22.600162\nWong 1  700.000000\n",
    "pandas, no index name": "                 f  nit\nShor     22.600162    3\nWong 1  700.000000    4\n",
    "pandas, whole": "   problem  f value\n7     Shor  22.6002\n12  Wong 1  700.000\n\n[2 rows x 2 columns]\n",
    "pandas' CSV": ",f\nShor,22.600162\nWong 1,700\n",
    "R": "  problem         f\n1    Shor  22.60016\n2  Wong 1 700.00000\n",
    "R's write.table": '"problem" "f"\n"1" "Shor" 22.600162\n"2" "Wong 1" 700\n',
    "R's write.csv": '"","problem","f"\n"1","Shor",22.600162\n"2","Wong 1",700\n',
    "tibble": "# A tibble: 2 × 2\n  problem       f\n  <chr>     <dbl>\n1 Shor    22.6002\n2 Wong 1  700    \n",
    "data.table": "   problem       f\n    <char>   <num>\n1:    Shor 22.6002\n2:  Wong 1     700\n",
    "Julia": "2×2 DataFrame\n Row │ problem  f\n     │ String   Float64\n─────┼─────────\n"
    "   1 │ Shor     22.6002\n   2 │ Wong 1   700.0\n",
    "MATLAB": "T =\n\n  2×2 table\n\n     problem         f   \n    __________    _______\n\n"
    "    {'Shor'  }    22.6002\n    {'Wong 1'}        700\n\n>> ",
    "savetxt": "# problem f\n3.120000000000000107e+00 2.260016200000000097e+01\n2.189999999999999947e+00 7.0e+02\n",
    "an empty cell": "Name      note     F\nShor               22.600162\nWong 1    gave up  700\n",
    "two tables": "Problem f\nShor 22.600162\n\nSecond part\nName nit fval\nWong 1 3 700\n",
    "two header rows": "Problem,ours,\n,NFV,F\nShor,3,22.600162\nWong 1,4,700\n",
    "words under result": "No.;Name;f(x0);#f;result;Objective\n1;Shor;80;9;ok;22.600162\n2;Wong1;714;9;ok;700\n",
    "owned-up violation": "problem,f,violation\nShor,22.600162,0\nWong 1,680.63006,0.5\n",
}


@pytest.mark.parametrize("name", PRINTOUTS)
def test_printout_is_read(check, name):
    _, rows, err = check(PRINTOUTS[name])
    assert [(row["problem"], row["verdict"]) for row in rows or ()] == [(SHOR, REACHED), ("test06/19", MISSED)], err


def test_solvers_under_headings_keep_their_own_counts(check):
    content = ",PBUN,,PVAR,\nProblem,NFV,F,NFV,F\nShor,31,22.600162,40,23\n"
    assert "'PBUN F', 'PVAR F' could each be the result" in check(content)[2]
    _, rows, _ = check(content, "--column", "f=PBUN", "--column", "f=PVAR F")
    assert [(row["solver"], row["nfev"], row["verdict"]) for row in rows] == [
        ("PBUN", "31", REACHED),
        ("PVAR", "40", MISSED),
    ]


@pytest.mark.parametrize("title", ["f*", "f_opt", "F(x*)", "$f^{*}$", "f(x0)", "#f", "fmin", "f_best", "x*"])
def test_column_that_may_not_be_the_result_is_never_taken_for_it(check, title):
    for content in (f"problem,{title}\nShor,22.600162\n", f"problem {title}\nShor 22.600162\n"):
        status, _, err = check(content)
        assert (status, "--column" in err) == (2, True)
        assert check(content, "--column", f"f={title}")[0] == 0
    assert check(f"problem,{title},fval\nShor,22.600162,25\n")[0] == 1


@pytest.mark.parametrize(
    "gap", ["..      ...        ...", "  ⋮  │    ⋮        ⋮", "# \u2139 55 more rows", "      45 rows omitted"]
)
def test_printout_that_leaves_rows_out_is_refused(check, gap):
    assert "leaves rows out" in check(f"   problem          f\n0     Shor  22.600162\n{gap}\n")[2]


def test_huge_cell_gets_a_short_refusal_and_a_long_name_is_cut(check, cli, tmp_path):
    for content in (f"problem,f\nShor,{'1' * 40_000_000}\n", f"problem f\n{'a' * 20_000_000} 1\n"):
        status, _, err = check(content)
        assert (status, len(err) < 300) == (2, True)
    (tmp_path / "long.csv").write_text(f"solver,problem,f\n{'s' * 50_000},Shor,1\n" + "s,Shor,1\n" * 100)
    assert len(cli("check", tmp_path / "long.csv")[1]) < 40_000
