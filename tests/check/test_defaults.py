"""With no option set, a heading, an assumed size or the printed digits never give a wrong answer."""

import pytest

import lvtest

WRAPPED = [
    "          {0:12}{1}\nProblem   value       {2}\nMaxq      0           {3}\nCB2       1.9522245   {4}\n",
    "Test      {0:12}{1}\nproblem   value       {2}\nMaxq      0           {3}\nCB2       1.9522245   {4}\n",
    "Problem   {0:12}{1}\n          value       {2}\nMaxq      0           {3}\nCB2       1.9522245   {4}\n",
    "Table 3\n\n        {0:>9} {1:>9}\nProblem     value {2:>9}\nMaxq            0 {3:>9}\nCB2     1.9522245 {4:>9}\n",
    ",{0},{1}\nProblem,value,{2}\nMaxq,0,{3}\nCB2,1.9522245,{4}\n",
    "Test;{1};{0}\nProblem;{2};f\nMaxq;{3};0\nCB2;{4};1.9522245\n",
    "| | {0} | {1} |\n|-|-|-|\n| Problem | value | {2} |\n| Maxq | 0 | {3} |\n| CB2 | 1.9522245 | {4} |\n",
    " & {0} & {1} \\\\\nProblem & value & {2} \\\\\nMaxq & 0 & {3} \\\\\nCB2 & 1.9522245 & {4} \\\\\n",
]


@pytest.mark.parametrize("layout", WRAPPED)
@pytest.mark.parametrize("upper", ["Global", "Reported", "Lowest"])
@pytest.mark.parametrize("solver", [("Bundle", "method"), ("Gradient", "sampling"), ("Shor", "r-alg")])
def test_wrapped_heading_has_no_more_claim_than_an_unexplained_column(check, layout, upper, solver):
    for failures in (("0.31", "80.2"), ("3", "80")):
        status, _, err = check(layout.format(upper, *solver, *failures))
        assert status == 2
        assert "--column" in err or "names the problem Shor" in err


@pytest.mark.parametrize("layout", WRAPPED)
@pytest.mark.parametrize(
    "cells",
    [
        ("Global", "Bundle", "method", "1e-12", "1.9522246"),
        ("Bundle", "CPU", "(s)", "0.31", "80.2"),
        ("Bundle", "Bundle", "size", "10", "20"),
        ("Results", "Penalty", "factor", "10", "20"),
        ("Computed", "Function", "calls", "10", "20"),
    ],
)
def test_wrapped_heading_is_no_obstacle_where_it_does_not_matter(check, layout, cells):
    status, _, err = check(layout.format(*cells))
    assert status == 0, err


@pytest.mark.parametrize("title", ["Results of the first experiment", "     Results of my solver", "Results"])
def test_title_is_no_half_of_a_heading(check, title):
    assert check(f"{title}\nProblem   value         alpha\nCB2       1.952224494   0.5\n")[0] == 0


def test_zeros_may_be_the_known_optima(check):
    assert "--column" in check("Problem value Bundle\nMaxq 0 0.31\nMaxl 0 0.4\n")[2]


@pytest.mark.parametrize("n", [6, 50, 346, 30_000])
@pytest.mark.parametrize("id", ["hmm/3", "hmm/4", "hmm/8", "test29/11", "test29/13"])
def test_size_is_asked_for_where_it_decides(check, id, n):
    f = lvtest.get(id, n=n).f_opt
    for text in (f"problem,f\n{id},{f!r}\n", f"problem={id} f={f:.7e}\n"):
        status, _, err = check(text)
        assert status == 2
        assert "--n" in err
        assert check(text, "--n", n)[0] == 0


@pytest.mark.parametrize("row", ["hmm/1,0.3", "hmm/3,5", "hmm/4,1998.7", "hmm/4,nan", "hmm/4,1e30", "Maxq,0.3"])
def test_miss_at_every_size_needs_none(check, row):
    assert check(f"problem,f\n{row}\n")[0] == 1


@pytest.mark.parametrize(
    ("cells", "is_marked"),
    [
        *((f"CB3,{f},", True) for f in ("2", "2.0000", "2.000e+00", "0.200000D+01", "2.0000002")),
        *((f"CB3,{f},", False) for f in ("2.0000000", "2.000000010")),
        ("Maxq,0.000000,", True),
        ("Maxq,1e-10,", False),
        ("CB3,,1.0000 1.0000", True),
        ("CB3,2.000000000,1.0000 1.0000", False),
        ("CB3,,1.0000000000 1.0000000000", False),
    ],
)
def test_pass_that_rests_on_rounding_is_marked(check, cells, is_marked):
    status, [row], _ = check(f"problem,f,x\n{cells}\n")
    assert (status, row["rounded"], "digits given" in row["note"]) == (0, is_marked, is_marked)


def differ(old, new):
    both = [bool(lvtest.check([one], baseline=[other]).differences) for one, other in ((old, new), (new, old))]
    assert both[0] == both[1]
    return both[0]


@pytest.mark.parametrize("form", [".7E", ".2e", ".3f", ".6f", "g", ".10g"])
@pytest.mark.parametrize(
    ("name", "f"), [("DEM", -2.99999968268), ("Maxq", 3.8117065e-7), ("CB2", 1.95222449387), ("QL", 7.20000149)]
)
def test_baseline_sees_no_change_in_the_printed_digits(name, f, form):
    assert not differ({"problem": name, "f": f}, {"problem": name, "f": format(f, form)})


@pytest.mark.parametrize(("old", "new"), [("-3", "-2.6"), ("-3.0", "-2.999999"), ("-3.0000", "-2.9999"), ("-3", "nan")])
def test_baseline_sees_a_change_in_f(old, new):
    assert differ({"problem": "DEM", "f": old}, {"problem": "DEM", "f": new})


def test_baseline_allows_for_a_rounded_point_but_not_for_a_violation():
    x = [1.1390376519926626, 0.8995599383953928]
    assert not differ({"problem": "CB2", "x": x}, {"problem": "CB2", "x": "1.1390 0.8996"})
    assert differ({"problem": "CB2", "x": x}, {"problem": "CB2", "x": "1.1490 0.8996"})
    assert differ({"problem": "DEM", "f": -3, "viol": 0}, {"problem": "DEM", "f": -3, "viol": 0.1})
