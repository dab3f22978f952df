"""What is particular to the binding for R. test_bindings.py has what all the languages share."""

import shutil
import subprocess

import pytest
from handles import every_output

import lvtest

PACKAGE = lvtest.library_path().parents[1]


def loading(package=PACKAGE):
    return f'source(r"({package / "bindings" / "r" / "lvtest.R"})")'


def program(folder, *lines):
    (folder / "main.R").write_text("\n".join([*lines, ""]))
    return "Rscript", "main.R"


def run(folder, *lines):
    done = subprocess.run(program(folder, *lines), cwd=folder, capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (0, "")
    return done.stdout.splitlines()


def attempt(statement):
    return f'writeLines(tryCatch({{ {statement}; "no error" }}, error = conditionMessage))'


def test_problems_open_by_name_edition_and_collection(tmp_path):
    printed = run(
        tmp_path,
        loading(),
        'p <- lvtest_get("polak6", edition = "original")',
        "writeLines(c(p$id, p$edition))",
        'problems <- lvtest_problems("hmm", "test22", edition = "toms811")',
        'stopifnot(identical(names(problems), names(lvtest_problems(c("hmm", "test22")))))',
        'writeLines(c(problems[["test22/2"]]$edition, names(problems)))',
    )
    ids = [p.id for name in ("hmm", "test22") for p in lvtest.problems(name)]
    assert printed == ["test06/6", "original", "toms811", *ids]


def test_problem_prints_in_a_few_lines(tmp_path):
    printed = run(tmp_path, loading(), 'lvtest_get("hmm/3", 1000)')
    assert len(printed) == 3
    assert lvtest.get("hmm/3").name in printed[0] and "n = 1000" in printed[1]


BAD = {
    "p$fopt": "no field 'fopt'; it has value, subgradient",
    "p$f_o": "f_opt",
    "p$val": "no field 'val'",
    'p[["x"]]': "no field 'x'",
    "p$value(1)": "x has 1 entries, but n is 4",
    "p$hessians(double(0))": "x has 0 entries",
    "p$value(c(1, NA, 3, 4))": "missing value",
    "p$subgradient(c(1L, NA, 3L, 4L))": "missing value",
    "p$value(diag(2))": "numeric vector",
    "p$value(factor(1:4))": "numeric vector",
    "p$value(1:4 + 1i)": "numeric vector",
    "p$components(p$x0)": "only the problems of dc",
    "p$begin_run(1)": "a label is",
    "p$begin_run(NA_character_)": "a label is",
    'q <- lvtest_get("hmm/3", 1e6); q$hessian(q$x0)': "too large",
    "q$hessians(q$x0)": "too large",
    # The limit stands in for a machine with less memory than the result's 7 GB.
    'mem.maxVSize(1000); q <- lvtest_get("hmm/3", 3e4); q$hessian(q$x0)': "memory",
    "lvtest_get(NA_character_)": "an id is",
    'lvtest_get(strrep("a", 1000))': "unknown problem",
    'lvtest_get("2.1", edition = "latest")': "edition",
    'lvtest_problems("test20")': "unknown collection 'test20'",
    "lvtest_problems(19)": "a collection is",
    "p$close(); p$value(p$x0)": "closed",
    "p$begin_run()": "closed",
}


def test_bad_input_is_an_error_that_names_the_cause(tmp_path):
    printed = run(tmp_path, loading(), 'p <- lvtest_get("polak6")', *map(attempt, BAD))
    for line, words in zip(printed, BAD.values(), strict=True):
        assert words in line


def test_any_numeric_vector_is_a_point(tmp_path):
    printed = run(
        tmp_path,
        loading(),
        'p <- lvtest_get("test19/8")',
        "try(p$value(1), silent = TRUE)",
        "for (x in list(c(1, 2), 1:2, c(a = 1, b = 2), matrix(1:2), t(c(1, 2)), c(NaN, 2))) print(p$value(x))",
    )
    assert printed == ["[1] 79"] * 5 + ["[1] NaN"]


def test_open_problem_survives_sourcing_again_and_clearing(tmp_path):
    opening = 'p <- lvtest_get("polak6")'
    clearing = 'rm(list = setdiff(ls(all.names = TRUE), "p"))'
    assert run(tmp_path, loading(), opening, loading(), clearing, "cat(p$value(p$x0))") == ["12"]


def test_saved_problem_works_in_an_r_without_the_binding(tmp_path):
    run(tmp_path, loading(), 'p <- lvtest_get("polak6")', "p$value(p$x0)", 'save.image("saved")')
    value, error = run(tmp_path, 'load("saved")', "print(p$value(p$x0))", attempt("p$fopt"))
    assert value == "[1] 12" and "no field" in error


def test_saved_function_outlives_its_installation(tmp_path):
    for part in ("lib", "bindings"):
        shutil.copytree(PACKAGE / part, tmp_path / "old" / part)
    run(tmp_path, loading(tmp_path / "old"), 'saveRDS(lvtest_get("polak6")$value, "saved")')
    shutil.rmtree(tmp_path / "old")
    error, value = run(tmp_path, 'f <- readRDS("saved")', attempt("f(double(4))"), loading(), "cat(f(double(4)))")
    assert "source() lvtest.R first" in error and value == "12"


@pytest.mark.parametrize("cluster", ["makePSOCKcluster", "makeForkCluster"])
def test_problem_sent_to_a_worker_is_not_counted_into_the_workers_own(tmp_path, cluster):
    command = program(
        tmp_path,
        loading(),
        f"workers <- parallel::{cluster}(1)",
        'p <- lvtest_get("polak6")',
        'work <- function(p, get) { own <- get("polak6"); own$value(p$x0); for (k in 1:3) p$value(p$x0) }',
        "parallel::clusterCall(workers, work, p, lvtest_get)",
        "parallel::stopCluster(workers)",
    )
    done, rows = every_output.record(tmp_path, *command)
    assert sorted(row.nfev for row in rows) == [1, 3], done.stderr


def test_begin_run_starts_a_row_and_may_keep_the_label(tmp_path):
    evaluate = "p$value(p$x0)"
    steps = [evaluate, 'p$begin_run("BFGS")', evaluate, evaluate, "p$begin_run()", evaluate]
    _, rows = every_output.record(tmp_path, *program(tmp_path, loading(), 'p <- lvtest_get("polak6")', *steps))
    assert [(row.solver, row.nfev) for row in rows] == [("mine", 1), ("BFGS", 2), ("BFGS", 1)]


WORKERS = {
    "mclapply": "invisible(parallel::mclapply(1:6, solve, mc.cores = 2))",
    "a fork for each": "invisible(parallel::mclapply(1:6, solve, mc.cores = 2, mc.preschedule = FALSE))",
    "forked cluster": "invisible(parallel::parSapply(parallel::makeForkCluster(2) -> workers, 1:6, solve))",
    "cluster": "workers <- parallel::makeCluster(2); parallel::clusterExport(workers, 'lvtest_get')\n"
    "invisible(parallel::parSapply(workers, 1:6, solve))",
}


@pytest.mark.parametrize("ending", ["NULL", "quit(status = 3)", "tools::pskill(Sys.getpid(), 11)"])
@pytest.mark.parametrize("workers", WORKERS)
def test_last_run_of_a_worker_is_finished_unless_it_crashes(tmp_path, workers, ending):
    solve = f'solve <- function(k) {{ p <- lvtest_get(paste0("3.", k)); optim(p$x0, p$value); if (k == 6) {ending} }}'
    _, rows = every_output.record(tmp_path, *program(tmp_path, loading(), solve, WORKERS[workers]))
    statuses = {row.problem: row.status for row in rows}
    assert statuses.pop("test19/6") == ("finished" if ending == "NULL" else "crashed")
    if ending == "NULL" or "cluster" not in workers:  # a cluster's master fails with its worker
        assert list(statuses.values()) == ["finished"] * 5
