"""Whatever may be a result gives a row or a refusal, and every run says how it read the file."""

import json

import pytest
from hypothesis import Phase, given, settings
from hypothesis import strategies as st

import lvtest

GOOD, BAD = "1.9522245", "22.9"
LMBM = "".join(
    f" NIT= 9  NFE= 12  F= 0.1D-08  ITERM= 1\n\n NEXT  = {k}\n ITERM = 1\n F(X)  = 1.0E-009\n N     = 50\n NIT = 9\n"
    for k in (1, 2)
)
TRACE = "".join(f"iter {k}: f = {9 - k}\n" for k in range(4))
TEX = "\\begin{{tabular}}{{lrr}}\n{}\n\\end{{tabular}}\n".format
# Each with its options, and the first letters of its verdicts or a part of its refusal.
CASES = [
    (f"Problem CB2\n solver=a f=1.97\n solver=b f={GOOD}\n", "", "mr"),
    (f"Problem CB2\n solver=a FAILED\n solver=b f={GOOD}\n", "", "mr"),
    (f"Problem CB2\n solver=a f={GOOD}\n solver=b FAILED\nProblem DEM\n solver=a f=-3\n", "", "rmr"),
    (f"Problem CB2\n nit=10 f=1.97\n nit=11 f={GOOD}\n", "", "pass --last"),
    (f"Problem CB2\n f=5\n f=7\n f={GOOD}\n", "", "pass --last"),
    (f"Problem CB2\n f=5\n f=2\n f={GOOD}\nProblem Shor\n f=30\n f={BAD}\n", "--last", "rm"),
    (f"Problem CB2\n{TRACE}Final f = {GOOD}\nProblem Shor\n{TRACE}", "", "rm"),
    (f"Problem CB2\nf={GOOD}\nProblem CB2\nSegmentation fault\n", "", "rm"),
    (f"Problem CB2\nWolfe line search restarted\ngamma = 0.5\nf={GOOD}\nFinished CB2\n", "", "r"),
    (f"Problem CB2\n Final function value = 1.97\n Optimal function value = {GOOD}\n", "", "m"),
    ("Problem Maxq\n final f = 0.31\n last change in f = 2.0e-12\n", "", "m"),
    ("Problem Maxq\n final f = 0.31\n smoothed f = 2.0e-12\n", "", "m"),
    ("Problem Maxq\n model f = 0.31\n smoothed f = 2.0e-12\n", "", "'MODEL F', 'SMOOTHED F' could each be"),
    ("Problem Maxq\n final f = 0.31\n smoothed f = 2.0e-12\n", "--column|f=final f", "m"),
    (f"CB2: nit=10 f={GOOD}\nShor: FAILED (line search)\nDEM: nit=12 f=-3.0\n", "", "rmr"),
    (f"CB2 converged f={GOOD}\nError in Shor\nDEM stalled f=-3.0\n", "", "rmr"),
    (f"CB2 f={GOOD}\nCB2 crashed\n", "", "rm"),
    (f"Running CB2, Shor and DEM\nCB2 f={GOOD}\nDEM f=-3\n", "", "names the problem Shor"),
    (f"Problem CB2\nf={GOOD}\nProblem my_lasso\nf=0.37\n", "", "unknown problem 'my_lasso'"),
    (f"Problem CB2\nf={GOOD}\nProblem my_lasso\nf=0.37\n", "--skip-unknown", "r"),
    ("Solving Maxq ...\nf=1e-9\nSolving DEM ...\nf=0.0\n", "--collection|test19", "rm"),
    (f"Problem: CB2\nf: {GOOD}\nResult: converged\nProblem: Shor\nf: {BAD}\n", "", "rm"),
    (f"problem: CB2, nit: 3, f: {GOOD}, cons_viol: 0.5\n" * 2, "", "mm"),
    (LMBM, "--collection|hmm", "rr"),
    (LMBM.replace("1.0E-009", "0.5"), "--collection|hmm", "breaks off"),
    (f"problem  f\nCB2      {GOOD}\nShor     no result\n", "", "rm"),
    (f"problem,f\nCB2,{GOOD}\nShor,result\n", "", "rm"),
    (f"Shor,{BAD}\nproblem,f\nCB2,{GOOD}\n", "", "names the problem Shor"),
    (f"Results of Shor's method\nproblem,f\nCB2,{GOOD}\n", "", "r"),
    (f"|Problem|f|\n|-|-|\n|CB2|{GOOD}|\n\nIt failed on Shor.\n", "", "names the problem Shor"),
    (f"|Problem|f|\n|-|-|\n|Shor's function|{BAD}|\n\n|Problem|f|\n|-|-|\n|CB2|{GOOD}|\n", "", "unknown problem"),
    (f"|Name|Value|\n|-|-|\n|tol|1e-6|\n\n|Problem|f|\n|-|-|\n|CB2|{GOOD}|\n", "", "r"),
    (json.dumps({"rows": [{"problem": "CB2", "f": GOOD}], "failed": ["Shor"]}), "", "names the problem Shor"),
    (TEX(f"Problem & f \\\\ CB2 & {GOOD} \\\\ \\multicolumn{{2}}{{l}}{{Shor: failed}} \\\\"), "", "problem Shor"),
    (TEX(f"Problem & Optimal & Bundle \\\\ & value & method \\\\ CB2 & {GOOD} & 1.97"), "", "known optimum"),
    (TEX(f"Problem & $f$ \\cite{{a}} & $f$ (ours) \\\\ CB2 & {GOOD} & 80"), "", "could each be the result"),
    (f"problem,value,bundle\nCB2,{GOOD},1.97\n", "", "could each be the result"),
    (f"problem,f,f evals,time,f - f*,f0\nCB2,{GOOD},12,1.9,1e-9,20\n", "", "r"),
    (TEX(f"Problem & Method & $f$ \\\\ CB2 & A & {GOOD} \\\\ & B & 1.97"), "", "rm"),
    ("problem,n,solver,f\nhmm/4,10,a,18\n,,b,18\n", "", "rr"),
    (
        f"Problem  f          f*    status\nCB2      {GOOD}  1.95  ok\nShor                22.6  time limit\n",
        "",
        "rm",
    ),
    *((f"problem,f,{title}\nEQUIL,0.0,0.8\n", "", "m") for title in ("cons_viol", "Max. violation", "infeas", "CV")),
    ("problem,f,eq_viol,ineq_viol\nEQUIL,0.0,0,nan\nEQUIL,0.0,,0\n", "", "mr"),
    ("problem,f,feasible\nEQUIL,0.0,False\nEQUIL,0.0,1\n", "", "mr"),
    ("problem,f,x\n3.11,-41.5,0 1 2 -1\n3.11,NaN,0 1 2 -1\n3.11,,0 1 2 -1\n", "", "mmr"),
    ("problem,x\n3.11,0 1 2 -1\n", "", "r"),
    *((f"problem,f\nDEM,{cell}\n", "", "remove the mark") for cell in ("-3.0000000*", "-3 ± 1e-9", "<-3.00000")),
    ("problem,f\nDEM,-2.9*\n", "", "m"),
    ("problem\tf\nBard\t$0.50816327 \\cdot 10^{-1}$\n", "", "r"),
    (f"problem,iter,f\nCB2,0,5.41\nCB2,1,2.3\nCB2,2,{GOOD}\n", "", "mmr"),
    (f"problem,iter,f\nCB2,0,5.41\nCB2,1,{GOOD}\nShor,0,80\n", "--last", "rm"),
    *((f"CB2{gap}{GOOD}\nShor{gap}{BAD}\n", "--column|problem=1|--column|f=2", "rm") for gap in " ,\t"),
    ("My run\n1 2\n4 2\n", "--collection|test19|--column|problem=1|--column|f=2", "mr"),
    (f"a,b,c\nCB2,7,{GOOD}\n", "--column|problem=1|--column|f=3", "r"),
    (f"problem,f*,mine\nCB2,{GOOD},3\n", "--column|f=3", "m"),
    (f"problem,10,2\nCB2,7,{GOOD}\n", "--column|f=2", "r"),
    (f"CB2 {GOOD}\nShor\n", "--column|problem=1|--column|f=2", "1 cells"),
    (f"problem,f\nCB2,{GOOD}\nmy_lasso,0.37\n", "", "--skip-unknown"),
    (f"problem,f\nCB2,{GOOD}\nmy_lasso,0.37\n", "--skip-unknown", "r"),
    (f"problem,nit,f\nCB2,10,{GOOD}\nTotal,10,\n", "", "r"),
    ("problem,f\nchained_LQ_10,-12.727922\nMaxq(20),1e-9\nL1HILB (n=100),0\nMXHILB n=7,0\n", "", "rrrr"),
    (f"problem,f\nchained_lq,-69.2964645\nCB2,{GOOD}\nMaxq,0\n", "--n|50", "rrr"),
    ("problem,f\ntest29/17,0\n", "--n|12", "multiple of 5"),
]


@pytest.mark.parametrize(("content", "options", "expected"), CASES, ids=range(len(CASES)))
def test_file_gives_its_rows_or_is_refused(check, content, options, expected):
    status, rows, err = check(content, *filter(None, options.split("|")))
    if set(expected) <= set("rm"):
        assert ("".join(row["verdict"][0] for row in rows or ()), status) == (expected, "m" in expected), err
    else:
        assert status == 2 and expected in err, (rows, err)


def test_output_says_how_the_file_was_read(cli, tmp_path):
    (tmp_path / "t.csv").write_text("Large sizes\nName,f*,fval,NFV\nchained_lq,0,-1412.79935,9\nTotal,,,9\n")
    assert cli("check", tmp_path / "t.csv")[1].splitlines()[-6:-1] == [
        "Result: fval. Also read: Name as problem, NFV as nfev. Ignored: f*",
        "Skipped line 1 (title): Large sizes",
        "Skipped line 4 (total): Total 9",
        "Assumed: n = 1000 for hmm/3, since no size is given; --n sets it",
        "1 of the 10 problems of hmm have a result",
    ]
    said = json.loads(cli("check", tmp_path / "t.csv", "--json", "--n", 1000)[1])
    assert (said["reading"]["result"], said["reading"]["ignored"], said["assumed"]) == (["fval"], ["f*"], [])
    assert [each["line"] for each in said["reading"]["skipped"]] == [1, 4]
    assert (said["passed"], said["coverage"][0]["with_result"]) == (True, 1)


def test_complete_needs_every_problem_from_every_solver():
    rows = [{"problem": p.name, "f": p.f_opt, "solver": "a"} for p in lvtest.problems("test19")]
    assert lvtest.check(rows, complete=True).passed
    assert lvtest.check(rows[1:]).passed and not lvtest.check(rows[1:], complete=True).passed
    assert not lvtest.check([*rows, rows[0] | {"solver": "b"}], complete=True).passed


def test_baseline_says_which_counts_it_could_not_compare():
    row = {"problem": "CB2", "f": GOOD, "nfev": 3}
    report = lvtest.check([row | {"nit": 2}], baseline=[row | {"ngev": 1}])
    assert report.passed
    assert "nit is not compared, since only this file has it" in str(report) and "ngev is not" in str(report)


PROBLEMS = [p.id for p in lvtest.problems("test06", "test19", "test22") if p.f_opt > 1 and p.n <= 10]
# From a result's cells to its lines, for each form of a file. The cells are the id, f, the optimum and the violation.
FORMS = {
    "csv": ("problem,f,f*,viol\n", "{},{},{},{}\n"),
    "aligned": (f"{'problem':12}{'f':25}{'f*':25}viol\n", "{:12}{:25}{:25}{}\n"),
    "markdown": ("| problem | f | f* | viol |\n|-|-|-|-|\n", "| {} | {} | {} | {} |\n"),
    "one line": ("", "{}: f={} f*={} viol={}\n"),
    "blocks": ("", "Problem {}\n Final function value = {}\n Optimal function value = {}\n violation = {}\n"),
    "colons": ("", "problem: {}\nf: {}\nf*: {}\nviol: {}\n"),
}
SPOILERS = {
    "wrong": lambda line, id, f: line(id, f * 1.1, f, 0),
    "empty": lambda line, id, f: line(id, "", f, 0),
    "words": lambda line, id, f: line(id, "no result", f, 0),
    "marked": lambda line, id, f: line(id, f"{f}*", f, 0),
    "failed": lambda line, id, f: f"{id} FAILED\n",
    "wrong first": lambda line, id, f: line(id, f * 1.1, f, 0) + line(id, f, f, 0),
    "continued": lambda line, id, f: line(id, f, f, 0) + line("", f * 1.1, f, 0),
    "misnamed": lambda line, id, f: line("my_own", f * 1.1, f, 0),
    "infeasible": lambda line, id, f: line(id, f, f, 0.5),
    "NaN violation": lambda line, id, f: line(id, f, f, "NaN"),
}


def passes(folder, text):
    (folder / "results").write_text(text)
    try:
        return lvtest.check(folder / "results").passed
    except lvtest.FileFormatError:
        return False


@pytest.mark.parametrize("form", FORMS)
@settings(phases=[Phase.generate], derandomize=True, database=None, deadline=None, max_examples=12)
@given(
    problems=st.lists(st.sampled_from(PROBLEMS).map(lvtest.get), min_size=2, max_size=4, unique=True), data=st.data()
)
def test_one_spoiled_result_never_passes(tmp_path_factory, form, problems, data):
    folder, (header, template) = tmp_path_factory.getbasetemp(), FORMS[form]

    def line(*cells):
        return template.format(*map(str, cells))

    lines = [line(p.id, p.f_opt, p.f_opt, 0) for p in problems]
    assert passes(folder, header + "".join(lines))
    at = data.draw(st.integers(0, len(lines) - 1))
    for name, spoil in SPOILERS.items():
        spoiled = [*lines[:at], spoil(line, problems[at].id, problems[at].f_opt), *lines[at + 1 :]]
        assert not passes(folder, header + "".join(spoiled)), name
    rows = [{"problem": p.id, "f": p.f_opt * (1 + 0.1 * (p is problems[at])), "x": p.x_opt} for p in problems]
    assert not lvtest.check(rows).passed
