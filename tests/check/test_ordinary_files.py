"""Ordinary files are read as a person would read them, and those that only look like them do not pass."""

import pytest

import lvtest

CB2, SHOR = "1.952224494", "22.6001621"
TABLE = f"problem,f\nCB2,{CB2}\nDEM,-3\n"
PRINTOUT = f"| problem | f |\n|-|-|\n| CB2 | {CB2} |\n| DEM | -3 |\n"
LOG = f"problem=3 f={CB2}\nproblem=5 f=-3\n"
NAMED = f"CB2 f={CB2}\nDEM f=-3\n"
NUMBERED = "".join(f" NIT= {9 * k}  F= {f}  ITERM= 4\n" for k, f in enumerate(["1e-10", "1e-10", CB2], start=2))
DESCENT = ("2.4", "2.1", CB2)


@pytest.fixture
def read(tmp_path):
    """Gives the report on a text, or the refusal."""

    def run(text, **options):
        (tmp_path / "results").write_text(text, encoding="utf-8")
        try:
            return lvtest.check(tmp_path / "results", **{"collection": "test19"} | options)
        except lvtest.FileFormatError as error:
            return error

    return run


def verdicts(report):
    """Such as "3r 5m": each row's NEXT, and the first letter of its verdict."""
    assert not isinstance(report, Exception), report
    return " ".join(row.problem.partition("/")[2] + row.verdict[0] for row in report.rows)


def passes(report):
    return not isinstance(report, Exception) and report.passed


def under_heading(lines):
    return "Problem CB2\n" + "".join(f"{line}\n" for line in lines)


PROSE = [
    "Shor's r-algorithm",
    "Running Shor's r-algorithm",
    "Running Shor r-algorithm v1.2 (tol 1e-6)",
    "Shor r-algorithm, alpha = 3.25, no line search",
    "Shor space dilation, time limit 60 s",
    "Davidon-Fletcher-Powell",
    "Rosen gradient projection, default options",
    "Rosen et al. 1965",
    "Gill, Murray and Wright (1981)",
    "Shor (1985), alpha = 2.5",
    "Based on Shor, and stopped by step size",
    "Filter SQP, version 3.1",
    "Based on Shor",
    "Subgradient method of Shor",
    "All problems except TR48",
    "TR48 was left out because its data file is missing",
    "TR48 and Shell Dual were omitted",
    "Excluding test19/14",
    "TR48 needs a data file",
    "Note: Shell Dual not run",
    "Compared with Shor and Lemarechal",
]


@pytest.mark.parametrize("prose", PROSE)
def test_prose_is_skipped_and_listed(read, prose):
    for body, expected in [
        (TABLE, "3r 5r"),
        (PRINTOUT, "3r 5r"),
        (LOG, "3r 5r"),
        (NAMED, "3r 5r"),
        (NUMBERED, "1r 2r 3r"),
    ]:
        texts = [f"{prose}\n\n{body}"]
        if body != TABLE:  # there, a comma would make it a row
            texts.append(f"{body}\n{prose}\n")
        for text in texts:
            report = read(text)
            assert verdicts(report) == expected, text
            assert "Skipped line" in str(report), text


@pytest.mark.parametrize(
    "line",
    [
        "Shor",
        "Shor FAILED",
        "Running Shor",
        "Solving Shor with the bundle method",
        "=== Shor (n = 5) ===",
        "Shor ran out of memory",
        "Shor did not converge",
        "Shor hit the iteration limit",
        "Shor time limit",
        "Shor was stopped",
        "Shor stalled",
        "Shor skipped",
        "Shor: no convergence",
        "Could not solve Shor",
        "Error in Shor",
        "Segmentation fault in Shor",
        "Shor's function 22.9",
        "Shor best 22.9",
        "On Shor we got 22.9",
        "For Shor the method stopped at 23",
        "The solver broke down on Shor",
        "Shor (1985) 22.9",
        "Maxq (2000)",
    ],
)
def test_name_with_a_failure_or_a_figure_does_not_pass(read, line):
    for body in (PRINTOUT, LOG, NAMED):
        assert not passes(read(f"{body}\n{line}\n")), body
    for body in (LOG, NAMED):
        assert not passes(read(f"{line}\n{body}")), body


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (f"Shor r-alg: problem=test19/3 f={CB2}\n", "3r"),
        (f"Shor r-alg: id=3 f={CB2}\n", "3r"),
        (f"[Wolfe] problem=3 f={CB2}\n", "3r"),
        (f"Shor: NEXT=3 F={CB2}\nShor: NEXT=12 F={SHOR}\n", "3r 12r"),
        (f"CB2 id=1 f={CB2}\nCB2 id=2 f=5\n", "3r 3m"),
        (f"CB2 problem=1 f={CB2}\nShor problem=2 f={SHOR}\n", "3r 12r"),
        (f"CB2 name=mine f={CB2}\n", "3r"),
        (f"Problem 1: CB2 (convex)\n f={CB2}\n", "3r"),
        (f"Problem 3 (Shor's r-algorithm)\n f={CB2}\n", "3r"),
        (f"Problem 3\n using Shor's dilation\n f={CB2}\n", "3r"),
        (f"Problem 3\n Shor r-alg: f={CB2}\nProblem 5\n Shor r-alg: f=-3\n", "3r 5r"),
        (f"test19/3 (CB2): f={CB2}\n", "3r"),
        (f"=== CB2 ===\nproblem=test19/3 f={CB2}\n=== DEM ===\nNEXT= 5 F=-3\n", "3r 5r"),
        (f"Problem 3\nCB2\nf={CB2}\nFinished CB2\n", "3r"),
        (f"Now we try CB2 with care\nf={CB2}\nNow we try Shor with care\nKilled\n", "3r 12m"),
        (f"Now we try CB2 with care\nNEXT=3 f={CB2}\nNow we try Shor with care\n", "3r 12m"),
        (f"Shor's r-algorithm\nCB2 benchmark\nf={CB2}\nDEM benchmark\nf=-3\n", "3r 5r"),
        (f"My attempt at CB2\nf={CB2}\nAnd here is DEM\nf=-2\n", "3r 5m"),
        ("My attempt at CB2\nf=5\n", "3m"),
        (f"CB2 benchmark\nseed=1 f=9\nseed=2 f={CB2}\n", "3m 3r"),
        ("Shor's r-algorithm\nF=1e-10\n", "1r"),
        ("Shor r-alg: F=1e-10\nShor r-alg: F=1e-10\n", "1r 2r"),
    ],
)
def test_each_result_gets_its_own_problem(read, text, expected):
    assert verdicts(read(text)) == expected


@pytest.mark.parametrize("banner", ["", "Shor's r-algorithm"])
@pytest.mark.parametrize(
    "heading", ["[{k}/25] {name}", "{k} of 25: {name}", "Test {k}: {name} (n = {n})", "{id} {name}", "Now {id}, {name}"]
)
def test_name_that_is_also_a_word_heads_its_own_results(read, banner, heading):
    """If its heading were skipped, the values would go to the problem above."""
    lines = [banner]
    for k in (3, 10, 25):  # CB2, Wolfe and Shell Dual
        p = lvtest.get(f"test19/{k}")
        lines += [heading.format(k=k, id=p.id, name=p.name, n=p.n), f"f = {p.f_opt + 1e-9}"]
    assert verdicts(read("\n".join(lines))) == "3r 10r 25r"


def test_banner_does_not_stand_in_for_a_collection(read):
    assert "pass --collection" in str(read(f"Shor's r-algorithm\n{NUMBERED}", collection=None))
    assert verdicts(read(f"[CB2] NEXT=3 F={CB2}\n", collection=None)) == "1r"


def test_report_names_a_name_that_was_passed_over(read):
    assert "Shor, first on line 1, is not the problem" in str(read(f"Shor r-alg: problem=3 f={CB2}\n"))


@pytest.mark.parametrize("closing", ["", f"Final f = {CB2}", "done, fval=1.9522245, time=0.1", f"f = {CB2}  nit = 2"])
@pytest.mark.parametrize(
    "form",
    [
        "[{k}] f={f}",
        "nfev={k}0 f={f} |g|=1e-{k}",
        "i={k} obj={f} step size=0.{k}",
        "2026-03-01 12:00:0{k} INFO outer={k} mu=1e-{k} f={f}",
        "12:00:0{k} epoch {k}: f={f}",
    ],
)
def test_counted_values_that_never_rise_are_one_run(read, form, closing):
    report = read(under_heading([*(form.format(k=k, f=f) for k, f in enumerate(DESCENT, start=1)), closing]) * 2)
    assert verdicts(report) == "3r 3r"
    assert "never rise" in str(report)


UNCOUNTED = [
    "f = {f}",
    "run=1 t={k}.5s f={f} status=running",
    "line search ok\nf: {f}",
    "Versuch {k}: f={f}",
    "essai={k} f={f}",
    "nfev={k}17 f={f}",
    "nit=4{k} f={f}",
    "2026-03-01 12:00:0{k} f={f}",
]


@pytest.mark.parametrize("closing", [f"Final f = {CB2}", "done, fval=1.9522245, time=0.1", f"f = {CB2}  nfg = 2"])
@pytest.mark.parametrize("form", UNCOUNTED)
def test_closing_line_ends_one_run(read, form, closing):
    lines = [form.format(k=k, f=f) for k, f in enumerate(DESCENT, start=1)]
    assert verdicts(read(under_heading([*lines, closing]))) == "3r"


@pytest.mark.parametrize("values", [DESCENT, ("2.4", CB2, CB2), ("2.1", CB2), ("2.1", "2.4", CB2), ("NaN", "2.4", CB2)])
@pytest.mark.parametrize("form", [*UNCOUNTED, "Optimization terminated.\nf={f}"])
def test_values_without_counter_or_closing_line_need_last(read, form, values):
    text = under_heading(form.format(k=k, f=f) for k, f in enumerate(values, start=1))
    assert "pass --last" in str(read(text))
    assert verdicts(read(text, last=True)) == "3r"


@pytest.mark.parametrize("form", ["[{k}] f={f}", "i={k} f={f}"])
def test_bare_number_may_count_runs_that_repeat_a_value(read, form):
    assert "pass --last" in str(read(under_heading(form.format(k=k, f=f) for k, f in enumerate(("2.4", CB2, CB2)))))


@pytest.mark.parametrize(
    ("lines", "expected"),
    [
        (["f=5 step=serious", "f=5 step=null", f"f={CB2} step=serious", f"done f={CB2}"], "3r"),
        (["f=5", "f=7", "f=2", f"Final f = {CB2}"], "3r"),
        (["f=5", "f=4", "line search failed, restarting", "f=3", f"Converged: f={CB2}"], "3r"),
        (["run=1 f=5", "run=1 f=3", "Final f=2.1", "run=2 f=5", "run=2 f=3", f"Final f={CB2}"], "3m 3r"),
        (["f=5 viol=1", "f=3 viol=1", f"f={CB2} viol=0.5", f"done f={CB2}"], "3m"),
        # As one run or as several, these pass or fail alike.
        (["f=5", "f=3", "f=2.1"], "3m 3m 3m"),
        ([f"f={CB2}", "f=2.1"], "3r 3m"),
        ([f"f={CB2}"] * 3, "3r 3r 3r"),
    ],
)
def test_values_that_need_no_option(read, lines, expected):
    assert verdicts(read(under_heading(lines))) == expected


@pytest.mark.parametrize(
    "form",
    [
        "run={k} f={f}",
        "Run {k}: f={f}",
        "--- trial {k} ---\nf={f}",
        "seed={k}\nf={f}",
        "random_state={k} f={f}",
        "init={k} f={f}",
        "thread {k} f={f}",
        "worker={k} f={f}",
        "alg {k}: f={f}",
        "start_id={k} f={f}",
        "x0={k} f={f}",
        "tol=1e-{k} f={f}",
        "f={f}  # run {k}",
        "solver={word} f={f}",
        "{word}: f={f}",
        "f={f} ({word})",
        "rule={word} f={f}",
        "converged f={f}",
        "Final f = {f}",
        "f={f} status={k}",
        "nit=100 f={f}",
        "nfev={falling} f={f}",
        "CB2 f={f}",
    ],
)
def test_runs_that_something_tells_apart_stay_rows(read, form):
    words = ("bundle", "bfgs", "sqp")
    lines = [form.format(k=k, f=f, word=words[k], falling=90 - k) for k, f in enumerate(DESCENT)]
    assert verdicts(read(under_heading(lines))) == "3m 3m 3r"


def test_sizes_tell_runs_apart(read):
    report = read("Problem hmm/1\nn=10 f=0.3\nn=20 f=0.2\nn=30 f=0\n", collection=None)
    assert [(row.n, row.verdict) for row in report.rows] == [(10, "missed"), (20, "missed"), (30, "reached")]


@pytest.mark.parametrize(
    "lines",
    [
        [f"f={CB2} exit value: 0"],
        ["exit value: 0", f"f = {CB2}"],
        ["smoothed f = 1.97", f"f = {CB2}"],
        ["Current function value: 1.952224", f"f = {CB2}"],
        [f"Converged in 42 steps with f = {CB2}"],
        [f"After 0.3 seconds f = {CB2}"],
        ["Starting with f = 5.41", f"Stopped at f = {CB2}"],
        [f"f={CB2} +/- 1e-9"],
        [f"f={CB2} feas=1"],
    ],
)
def test_key_that_is_plainly_f_is_the_result(read, lines):
    assert verdicts(read(under_heading(lines))) == "3r"


def test_spread_and_the_finer_figure_count(read):
    assert verdicts(read(under_heading([f"f={CB2} +/- 0.01"]))) == "3m"
    assert verdicts(read("Problem Maxq\nCurrent function value: 0.000000\nf = 3e-07\n")) == "19m"
    assert verdicts(read("Problem CB3\nfun: 2.0000000001\nf = 2\n")) == "4r"
    assert verdicts(read("Problem DEM\nk=1 f=-2.9\nk=2 f=-2.99999\nFinal f = -3\n")) == "5r"
    assert "pass --last" in str(read("Problem CB3\nfun: 2.4\nf = 2\n"))


@pytest.mark.parametrize(
    ("title", "cell"),
    [
        ("num_f", 217),
        ("best_iter", 9),
        ("t (min)", 0.1),
        ("p-value", 0.03),
        ("f at x0", 5.41),
        ("std(f)", 1e-5),
        ("fmin", 1.95),
    ],
)
def test_other_column_is_no_alternative(read, title, cell):
    assert passes(read(f"problem,f,{title}\nCB2,1.9522245,{cell}\n"))


@pytest.mark.parametrize("title", ["bundle", "f (PBUN)", "worst", "method"])
def test_near_column_is_an_alternative_only_of_the_known_optima(read, title):
    assert passes(read(f"problem,f,{title}\nCB2,{CB2},1.97\n"))
    for optimum in ("1.9522245", "1.95222", lvtest.get("test19/3").f_opt):
        assert "--column f=" in str(read(f"problem,f,{title}\nCB2,{optimum},1.97\n"))


@pytest.mark.parametrize("title", ["f (ours)", "f_best", "my result"])
def test_heading_that_claims_the_result_is_an_alternative(read, title):
    assert "could each be the result" in str(read(f"problem,f,{title}\nCB2,{CB2},80\n"))


@pytest.mark.parametrize(
    "text",
    [
        "         {}     Bundle\nProblem  value       method\nCB2      1.9522245   1.97\n",
        "Results\n\n         {}     Number of\nProblem  value       iterations\nCB2      1.9522245   12\n",
        ",{},Bundle\nProblem,value,method\nCB2,1.9522245,1.97\n",
        "| | {} | Bundle |\n|-|-|-|\n| Problem | value | method |\n| CB2 | 1.9522245 | 1.97 |\n",
    ],
)
@pytest.mark.parametrize("upper", ["Optimal", "  Known", "Initial", "Analytic"])
def test_wrapped_heading_is_read_whole(read, text, upper):
    assert f"'{upper.strip()} value'" in str(read(text.format(upper)))
    assert passes(read(text.format(upper), column={"f": "value"}))


def test_wrapped_optimum_leaves_the_other_value_as_the_result(read):
    assert verdicts(read("         Optimal     Final\nProblem  value       value\nCB2      1.9522245   1.97\n")) == "3m"
    assert passes(read(f"Optimal values of the test problems\nProblem  value\nCB2      {CB2}\n"))


@pytest.mark.parametrize(
    ("title", "cells", "expected"),
    [
        *((title, (3, 0), "3r 3r") for title in ("n_viol", "#infeas", "infeasible iterations", "violations")),
        *((title, (0.8, 0), "3r 3r") for title in ("viol0", "initial violation", "infeas_start")),
        *((title, (0.8, 0), "3m 3r") for title in ("violations", "norm_viol", "feas")),
        ("feas", (1, 0), "3r 3m"),
        ("feasible", (1.0, 0.0), "3r 3m"),
        ("feas", (0, 0), "3r 3r"),
        ("infeasible", (1, 0), "3m 3r"),
    ],
)
def test_only_the_size_of_the_last_violation_is_one(read, title, cells, expected):
    assert verdicts(read(f"problem,f,{title}\n" + "".join(f"CB2,{CB2},{cell}\n" for cell in cells))) == expected


def test_smoothed_f_does_not_spoil_a_right_x(read):
    assert verdicts(read("problem,f,x\nDEM,-2.999,0 -3\nDEM,-2.97,0 -3\nDEM,-3,0 -2.9\n")) == "5r 5m 5m"
