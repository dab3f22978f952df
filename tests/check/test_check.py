"""`lvtest check` on files as people save them."""

import subprocess
import sys

import numpy as np
import pytest
from systems import needs_devices

import lvtest
from lvtest._tables.numerals import Numerals

PLAIN = "problem,solver,f\n2.1,Müller,1.9522245\nPolak 6,Müller,-44.0\n"
X = "1.139037651992663", "0.899559938395393"


@pytest.mark.parametrize(
    "content",
    [
        *(PLAIN.encode(code) for code in ("utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252")),
        PLAIN.replace("\n", "\r"),
        PLAIN.replace("\n", ",\r\n") + ",,,\r\n\r\n",
        PLAIN.replace(",", ";").replace(".", ","),
        PLAIN.replace(",", "\t").replace("-", "−"),
        PLAIN.replace("-", "–").encode("cp1252"),
        PLAIN.replace(",", "   "),
        PLAIN.replace("ü", "u\u0308"),
        "Best f per problem\n\n" + PLAIN.replace("problem,solver,f", "PROBLEM , Solver , F"),
        "sep=,\n" + PLAIN + "# done\nproblem,solver,f\n",
        "# problem solver f\n 2.1 Müller 0.19522245D+01\n 2.6 Müller -.44d2\n",
        '"f","problem","solver"\n"1,9522245" ,"test06/1","Müller"\n-44,2.6,Müller',
        "```\n| problem | solver | f |\n|---|---|--:|\n| 2.1 | Müller | 1.9522245 |\n| 2.6 | Müller | -44 |\n```\n",
    ],
)
def test_saved_form_is_read_correctly(check, content):
    status, rows, _ = check(content)
    assert status == 0
    assert [(row["problem"], row["solver"], row["f"], row["verdict"]) for row in rows] == [
        ("test06/1", "Müller", 1.9522245, "reached"),
        ("test06/6", "Müller", -44, "reached"),
    ]


@pytest.mark.parametrize(
    "content",
    [
        f"problem,f,x1,x2,x3\n2.1,1.95,{X[0]},{X[1]},\n",
        f"x[1],x[0],f,problem\n{X[1]},{X[0]},1.95,2.1\n",
        f'problem,f,x\n2.1,1.95,"[{X[0]}, {X[1]}]"\n',
        f"problem,f,x\n2.1,1.95,{X[0]},{X[1]}\n",
        f"problem f x\n2.1 1.95 {X[0]} {X[1]}\n",
        f"problem;x;f\n2,1;{X[0]} {X[1]};1.95\n".replace(".", ","),
    ],
)
def test_f_is_recomputed_when_x_is_given(check, content):
    status, (row,), _ = check(content)
    assert (status, row["verdict"], row["violation"]) == (0, "reached", 0)
    assert row["f"] == lvtest.get("2.1").value([float(entry) for entry in X])
    assert "recomputed" in row["note"]


@pytest.mark.parametrize(
    ("row", "status", "verdict", "words"),
    [
        ("2.1,1.96,", 1, "missed", "gap"),
        ("2.1,NaN,", 1, "missed", "nan"),
        ("2.1,,", 1, "missed", "no result"),
        ("2.1,-Infinity,", 1, "missed", "inf"),
        ("2.1,1.9,", 1, "missed", "best known value"),
        ("2.1,********,", 1, "missed", "Fortran's sign"),
        ("2.1,1.952d2449,", 1, "missed", "inf"),
        ("2.1,,1.139e999 8.995e999", 1, "missed", "F is"),
        ("2.1,1_000,", 1, "missed", "not a number"),
        ("2.1,2³,", 1, "missed", "not a number"),
        ("2.1,1.9522245,1.139 ****", 1, "missed", "x is '****'"),
        ("2.2,1.2×10⁻⁹,", 0, "reached", ""),
        ("2.2,10^-9,", 0, "reached", ""),
        ("2.1,195.22245 x 10^(-2),", 0, "reached", ""),
        ("4.1,-1,-0.5 0.5", 1, "missed", "infeasible"),
        ("2.1,115.70644,", 1, "missed", "value of 2.10"),
        ("2.10,115.70644,", 0, "reached", ""),
        ("2.2,0.1-100,", 0, "reached", ""),
        (f"3.23,0,{'0 ' * 30}", 0, "reached", ""),
    ],
)
def test_verdict_and_status_are_right(check, row, status, verdict, words):
    found, (result,), err = check(f"problem,f,x\n{row}\n")
    assert (found, result["verdict"]) == (status, verdict)
    assert words in result["note"]
    assert ("warning" in err) == (verdict == "lower")


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("", "empty"),
        ("problem,f\n\n", "no rows"),
        ("a,b\n2.1,2\n", "no header"),
        ("problem,f,F\n2.1,2,3\n", "line 1: the columns are 'problem', 'f', 'F'; 'f', 'F' could each be the result"),
        ("problem,f\n2.1,2\n2.1,1,95\n", "line 3: 3 cells"),
        ("problem,f,nfev\n2.1,1.95", "line 2: 2 cells"),
        ("problem;f\n4.13;1,227\n", "line 2: f is '1,227', which may be 1227 or 1.227"),
        ("problem;f\n2.1;1,95\n3.21;-638.565\n", "line 3: f is '-638.565'"),
        ("problem,f\n7,2\n", "line 2: problem 7 of which collection"),
        ("problem,f\n2.1,2\nMine,2\n", "line 3: unknown problem 'Mine'"),
        ("problem,f,x\n2.1,2,1 2 3\n", "line 2: test06/1 (CB2) has 2 variables, but x has 3"),
        ("problem,f,x1,x3\n2.1,2,1,2\n", "none left out"),
        ("problem,f,x1,x2,x3\n2.1,2,1,,2\n", "line 2: entry 2 of x is empty"),
        ('problem,f,solver\n2.1,2,"a\n2.2,5,b\n', "line 2: a quotation mark"),
        (b"PK\x03\x04", "save the table as CSV"),
        (PLAIN.encode("utf-16")[:-1], "cut off within a character"),
    ],
)
def test_unreadable_file_gets_a_clear_message(check, content, words):
    status, rows, err = check(content)
    assert (status, rows) == (2, None)
    assert words in err


def test_option_settles_an_ambiguity(check):
    assert check("problem;f\n3.21;-638,565\n", "--decimal", "point")[1][0]["f"] == -638565
    assert check("problem;f\n3.21;-638,565\n2.1;1,95\n")[1][0]["f"] == -638.565
    assert check("problem f\n1 1.9522245\ncb2 2\n", "--collection", "test06", "--rtol", "0.1")[0] == 0
    czech = "problem,f,solver\n2.1,2,Vlček\n".encode("cp1250")
    assert "line 2 is not UTF-8" in check(czech)[2]
    assert check(czech, "--encoding", "cp1250")[1][0]["solver"] == "Vlček"


def test_written_number_reads_back():
    rng = np.random.default_rng(0)
    for value in rng.normal(size=300) * 10.0 ** rng.integers(-20, 12, 300):
        for text in (f"{value:.17g}", f"{value:.16E}", f"{value:,.40f}"):
            for cell in (text, text.replace("E", "D"), text.translate(str.maketrans(".,", ",."))):
                assert float(Numerals([], None).number(cell, "f")) == value, cell


@needs_devices
def test_endless_input_is_refused(cli):
    assert "limit of 50 MB" in cli("check", "/dev/zero")[2]


def test_long_or_missing_input_is_refused(cli, check, tmp_path):
    assert "limit of 200000 rows" in check("problem,f\n" + "2.1,2\n" * 500_000)[2]
    assert cli("check", tmp_path)[0] == cli("check", tmp_path / "none.csv")[0] == 2


def test_standard_input_is_read():
    command = [sys.executable, "-m", "lvtest", "check", "-"]
    done = subprocess.run(
        command, input="problem f nfev\n2.1 1.9522245 1.234\n2.2 1 9\n", capture_output=True, text=True
    )
    assert done.returncode == 1
    assert done.stdout.splitlines()[1].split()[:3] == ["test06/1", "CB2", "1234"]
    assert done.stdout.endswith("1 of 2 reached\n")


@pytest.mark.parametrize("digits", range(3, 9))
def test_column_without_its_trailing_zeros_has_the_digits_of_its_format(check, digits):
    rows = "".join(f"{p.id},{p.f_opt:.{digits}g}\n" for p in lvtest.problems("test06", "test19", "test22"))
    assert check(f"problem,f\n{rows}")[0] == (digits < 4)
