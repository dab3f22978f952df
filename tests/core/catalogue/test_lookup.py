"""From ids, names and collections to problems."""

import pytest

import lvtest
from lvtest import UnknownNameError

COUNTS = {"test06": 25, "test19": 25, "test22": 15}
IDS = [f"{name}/{next}" for name, count in COUNTS.items() for next in range(1, count + 1)]


def test_collections_are_complete_and_in_order():
    assert [p.id for name in COUNTS for p in lvtest.problems(name)] == IDS
    assert [p.id for p in lvtest.problems() if p.id in IDS] == IDS


def test_changing_a_list_of_problems_does_not_change_the_next():
    lvtest.problems("test22").clear()
    assert len(lvtest.problems("test22")) == 15


def test_every_problem_is_found_by_number_and_name():
    for section, collection in enumerate(COUNTS, 2):
        for next, p in enumerate(lvtest.problems(collection), 1):
            for key in (p.id, f"{section}.{next}", f"{collection}/{p.name}"):
                assert lvtest.get(key).id == p.id


@pytest.mark.parametrize(
    "key, id",
    [
        ("polak6", "test06/6"),
        ("POLAK-6", "test06/6"),
        ("TEST06/Polak 6", "test06/6"),
        ("kowalik osborne", "test06/9"),
        ("ElAttar", "test19/15"),
        ("test19/cb2", "test19/3"),
        ("2.1", "test06/1"),
        ("2.10", "test06/10"),
    ],
)
def test_case_spaces_and_hyphens_do_not_matter(key, id):
    assert lvtest.get(key).id == id


@pytest.mark.parametrize(
    "name, ids",
    [
        ("CB2", ["test06/1", "test19/3"]),
        ("rosen suzuki", ["test06/5", "test19/11"]),
        ("Wong 2", ["test06/20", "test22/8"]),
    ],
)
def test_ambiguous_name_is_refused(name, ids):
    with pytest.raises(UnknownNameError) as error:
        lvtest.get(name)
    assert all(id in str(error.value) for id in ids)


def test_misspelt_name_gets_a_suggestion():
    with pytest.raises(UnknownNameError, match=r"(?i)rosenbrok.*rosenbrock"):
        lvtest.get("Rosenbrok")


@pytest.mark.parametrize(
    "key",
    [
        "",
        "2.0",
        "2.26",
        "4.16",
        "9.1",
        "2.-1",
        "2.1.1",
        "test06",
        "test06/",
        "test06/0",
        "test06/26",
        "test06/-1",
        "test07/1",
        "test22/Polak 6",
    ],
)
def test_unknown_id_is_refused(key):
    with pytest.raises(UnknownNameError):
        lvtest.get(key)


def test_unknown_collection_or_edition_gets_the_choices():
    with pytest.raises(UnknownNameError, match=r"test07.*test06"):
        lvtest.problems("test07")
    with pytest.raises(UnknownNameError, match=r"fixed.*corrected"):
        lvtest.get("2.1", edition="fixed")
    with pytest.raises(UnknownNameError, match=r"fixed.*corrected"):
        lvtest.library_path("fixed")


@pytest.mark.parametrize("key, size", [("2.1", {"n": 3}), ("2.1", {"q": 3}), ("3.23", {"n": 0})])
def test_impossible_size_is_refused(key, size):
    with pytest.raises(lvtest.LvtestError):
        lvtest.get(key, **size)


@pytest.mark.parametrize("name, id, scalable", [("MXHILB", "test19/23", "hmm/2"), ("l1-hilb", "test19/24", "test29/5")])
def test_hilbert_name_means_the_scalable_problem_at_other_sizes(name, id, scalable):
    assert [lvtest.get(name, n=n).id for n in (None, 30, 50, 2, 100)] == [id] * 3 + [scalable] * 2
    ours, other = lvtest.get(name), lvtest.get(scalable, n=50)
    assert other.value(other.x0) == pytest.approx(ours.value(ours.x0), rel=1e-13)
    for explicit in (id, f"test19/{name}", id.replace("test19/", "3.")):
        with pytest.raises(lvtest.RangeError, match="30 or 50"):
            lvtest.get(explicit, n=100)
