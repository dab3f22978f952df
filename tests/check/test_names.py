"""Problems are found under the names that people write, and contradictions are refused."""

import pytest

import lvtest
from lvtest._names import is_name, resolve


def found(*labels, collection=None, n=None):
    return resolve(labels, collection=collection, edition="corrected", n=n, q=None)


@pytest.mark.parametrize(
    ("text", "id"),
    {
        "Wong1": "test06/19",
        "Osborne2": "test06/25",
        "DemMal": "test19/5",
        "Rosen": "test06/5",
        "kowalik": "test06/9",
        "test06_6": "test06/6",
        "TEST19/Rosen": "test19/11",
        "2.6 Polak 6": "test06/6",
        "3. CB2": "test19/3",
        "Problem 3.10": "test19/10",
        "3,12": "test19/12",
        "3.120000000000000107e+00": "test19/12",
        "2.600000": "test06/6",
        "Shor (n=5)": "test19/12",
    }.items(),
)
def test_spelling_names_its_problem(text, id):
    assert found(text).problem.id == id


def test_every_name_and_id_is_found():
    for p in lvtest.problems():
        assert found(p.id).problem == found(p.name, collection=p.collection).problem == p


@pytest.mark.parametrize("text", ["12", "12.", "12.0", "1.200000000000000000e+01"])
def test_bare_number_is_next_of_the_collection(text):
    assert found(text, collection="test19").problem.name == "Shor"


def test_name_of_different_problems_says_which_was_taken():
    assert found("mad6") == (lvtest.get("4.6"), "taken as test22/6; for fsqp/mad6, pass --collection fsqp")
    assert found("mad6", collection="fsqp") == (lvtest.get("fsqp/mad6"), "")
    assert found("mad6", n=6) == (lvtest.get("fsqp/mad6"), "taken as fsqp/mad6, by its size")


def test_labels_are_held_against_each_other():
    assert found("Shor", "1").problem.id == "test19/12"
    assert found("3.1", "Wolfe").problem.id == "test19/10"
    with pytest.raises(lvtest.UnknownNameError, match="different problems"):
        found("3.5", "Shor")
    with pytest.raises(lvtest.RangeError, match="has 5 variables"):
        found("Shor (n=6)")


@pytest.mark.parametrize("text", ["Shorr", "22.600162", "2.26", "-3", "Total", "", "test06_26"])
def test_near_miss_is_no_name(text):
    assert not is_name(text)
