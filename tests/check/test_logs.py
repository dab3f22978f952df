"""A driver's log gives one row for each run's end, whatever else it prints."""

import pytest

CB2, WF = "NIT=    8  NFV=    9  F =  .19522245D+01  G = .2D-08  ITERM=  4", "NIT=12NFV=13F=0.5D+00G=0.1-100ITERM=11"
STEPS = "".join(f" NIT= {k}  NFV= {k + 1}  F= {20 - k}.0  G= 1.0\n" for k in range(3))
LOGS = {
    "among other output": f"TEST OF PMIN, MIT= 200\n{CB2}\nEXIT FROM PMIN :\n{WF}\n NITER = 20  NFVAL = 22  NSUCC = 1\n"
    " TIME= 0:00:00.02\n",
    "with iterations": f"ENTRY TO PMIN :\n{STEPS}{CB2}\n{STEPS}{WF}\n",
    "numbered": f"  1  {CB2}\n  2  {WF}\n",
    "under headings": f"=== PROBLEM 1 ===\n{STEPS}{CB2}\n\nProblem no. 2\n{STEPS}{WF}\n",
    "NEXT on its own line": f" NEXT= 1  N= 2\n{CB2}\n NEXT= 2  N= 2\n{WF}\n",
    "NEXT behind": f"{CB2}\n NEXT= 1\n{WF}\n NEXT= 2\n",
    "list-directed": " next=           1 nfv=   9 f=   1.9522244938706588     \n next=    2 nfv=  13 f=  0.50000\n",
    "one key a line": "NEXT = 1\nInitial F = 20\nF = 1.9522245\nNFV = 9\nNEXT = 2\nInitial F = 0\nF = 0.5\nNFV = 13\n",
    "with the optimum": "name=CB2, nfev=9, f*=1.9522245, f=1.9522245\nname=WF, nfev=13, optimal f=0, f=0.5\n",
    "with points": f"{CB2}\n X=  0.11390376520D+01\n   0.89955993840D+00\n{WF}\n X= 0.1D+01-0.2D+01\n",
    "with stars": f"{CB2}\nNIT=*****  NFV=   13  F =**********  ITERM= 11\n",
    "iterations alone": f"{STEPS}NIT= 3 NFV= 9 F= 1.9522245\n{STEPS}NIT= 3 NFV= 13 F= 0.5\n",
}


@pytest.mark.parametrize("name", LOGS)
def test_log_gives_its_two_results(check, name):
    _, rows, err = check(LOGS[name], "--collection", "test06")
    found = [(row["problem"], row["nfev"], row["verdict"]) for row in rows or ()]
    assert found == [("test06/1", "9", "reached"), ("test06/2", "13", "missed")], err


@pytest.mark.parametrize("ending", ["", STEPS])
def test_named_problem_without_a_result_is_missed(check, ending):
    status, rows, _ = check(f"NEXT= 1\n{CB2}\nNEXT= 2\n{ending}", "--collection", "test06")
    assert (status, [row["verdict"] for row in rows]) == (1, ["reached", "missed"])


def test_rows_are_not_numbered_past_a_run_that_breaks_off(check):
    assert "breaks off" in check(f"{STEPS}{STEPS}{CB2}\n", "--collection", "test06")[2]
    assert "26 results" in check(f"{CB2}\n" * 26, "--collection", "test06")[2]


@pytest.mark.parametrize(
    ("new", "what"),
    [
        ("Shor,22.6001621,9", None),
        ("Shor,22.600163,9", "F 22.600162 became 22.600163"),
        ("Shor,22.600162,10", "nfev 9 became 10"),
        ("Shor,23,9", "reached became missed, F 22.600162 became 23"),
        ("QL,7.2,9", "only in the baseline"),
    ],
)
def test_baseline_names_what_differs(cli, tmp_path, new, what):
    (tmp_path / "old").write_text("NEXT= 12  NFV= 9  F= 0.22600162D+02\n")
    (tmp_path / "new").write_text(f"problem,f,nfev\n{new}\n")
    status, out, _ = cli("check", tmp_path / "new", "--baseline", tmp_path / "old", "--collection", "test19")
    assert status == (what is not None)
    assert (what or "0 rows differ") in out
