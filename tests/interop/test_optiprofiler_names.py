"""OptiProfiler's lists of problems take our ids and names, and its options set the sizes."""

import pytest

import lvtest

optiprofiler = pytest.importorskip("optiprofiler")


@pytest.fixture
def run(tmp_path, monkeypatch):
    """Runs a benchmark, and gives n and F(x0) of each problem that a solver was given."""
    monkeypatch.chdir(tmp_path)

    def run(ours=None, plibs=("lvtest",), **options):
        seen = []

        def note(fun, x0):
            seen.append((len(x0), fun(x0)))
            return x0

        optiprofiler.benchmark(
            [note, lambda fun, x0: x0],
            plibs=list(plibs),
            plib_options={"lvtest": ours or {}},
            n_jobs=1,
            score_only=True,
            silent=True,
            **options,
        )
        return seen

    return run


def starts(*names, **sizes):
    return [(p.n, p(p.x0)) for p in (lvtest.get(name, **sizes) for name in names)]


@pytest.mark.parametrize("name", ["test06/1", "test06_1", "2.1", "CB2", "TEST06/cb2"])
def test_both_lists_take_any_spelling(run, name):
    assert run({"collections": "test06"}, excludelist=[name]) == starts("2.2", "2.3")
    assert run({"collections": "test06"}, problem_names=[name]) == starts("2.1")


def test_spellings_may_be_mixed(run):
    names = ["test06_3", "WF", "2.2", "test06_1"]
    assert run(problem_names=names, excludelist="test06/1") == starts("2.3", "2.2")


def test_exclusion_takes_a_collection_and_every_problem_of_a_name(run):
    assert run(excludelist=["test19", "hmm/1"]) == starts("2.1", "2.2", "2.3")
    assert run(problem_names=["2.1", "2.2", "3.3"], excludelist=["CB2"]) == starts("2.2")


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"excludelist": ["test06/26"]}, "runs from 1 to 25"),
        ({"excludelist": ["Spirall"]}, "did you mean test06/3"),
        ({"problem_names": ["2.1", "Spirall"]}, "did you mean test06/3"),
        ({"problem_names": ["CB2"]}, "test06/1, test19/3"),
        ({"problem_names": ["2.1", "dc/1"]}, r'"collections": \["dc"\]'),
        ({"ours": {"n": 20}}, "no problem of test06, test19, test22 takes n=20"),
        ({"ours": {"collections": "hmm", "q": 20}}, "takes q=20"),
        ({"ours": {"collections": "hmm", "n": 0}}, "n"),
        ({"ours": {"collections": "hmm", "n": 2.5}}, "integer"),
    ],
)
def test_what_cannot_be_followed_is_refused(run, options, message):
    with pytest.raises(lvtest.LvtestError, match=message):
        run(**options)


def test_names_of_another_library_are_left_to_it(run):
    assert run(plibs=["lvtest", "custom"], problem_names=["2.2", "ROSENBR"], excludelist=["BEALE"]) == starts("2.2")
    with pytest.raises(lvtest.UnknownNameError):
        run(plibs=["lvtest", "custom"], excludelist=["test06_26"])


def test_listed_problem_beyond_a_limit_is_named(run):
    with pytest.warns(UserWarning, match="'Polak 6' is in problem_names, but OptiProfiler's maxdim=2"):
        assert run(problem_names=["2.1", "Polak 6"]) == starts("2.1")


def test_options_set_the_sizes(run):
    ours = {"collections": ["test19", "hmm", "assf"], "n": 6, "q": 8}
    found = run(ours, problem_names=["hmm/3", "test19/23", "assf/1", "assf/11"], maxdim=50)
    assert found == starts("hmm/3", n=6) + starts("test19/23") + starts("assf/1", q=8) + starts("assf/11", n=6, q=8)
    assert run({"n": 30}, problem_names=["MXHILB"], maxdim=30) == starts("test19/23", n=30)
    assert len(run({"collections": "hmm", "n": 2})) == 10
