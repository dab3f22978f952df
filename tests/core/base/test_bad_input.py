"""Odd but valid input gives the right answer, and invalid input a clear error."""

import itertools

import numpy as np
import pytest
from numpy.testing import assert_array_equal

import lvtest
from lvtest import InputTypeError, LvtestError, RangeError, ShapeError, UnknownNameError, legacy

COLLECTIONS = ["test06", "test19", "test22"]
GENERAL = ["value", "__call__", "subgradient", "value_and_subgradient", "hessian", "violation"]
MINIMAX = ["partials", "jacobian", "hessians"]

# Every way to evaluate a problem of two variables, as a function of x.
METHODS = {
    f"{number}.{name}": getattr(lvtest.get(number), name)
    for number, names in [("2.1", GENERAL + MINIMAX), ("3.1", GENERAL), ("4.1", GENERAL + MINIMAX)]
    for name in names
}
ARGUMENTS = {
    **{f"ta{part}{c}": {"n": 2, "ka": 1} for c in ("06", "22") for part in ("fu", "gu", "hd")},
    **{f"tf{part}19": {"n": 2} for part in ("fu", "gu", "hd")},
}
CAPACITIES = {"tiud06": {"n": 9, "na": 9}, "tiud19": {"n": 9}, "tild22": {"n": 9, "na": 9}}


def routine(name, **changes):
    """Call a legacy routine on problem 1, with some arguments changed."""
    arguments = CAPACITIES[name] if name in CAPACITIES else {**ARGUMENTS[name], "x": [3.0, -2.0]}
    return getattr(legacy, name)(**{**arguments, "next": 1, **changes})


ROUTINES = {name: lambda x, name=name: routine(name, x=x) for name in ARGUMENTS}
CALLS = {**METHODS, **ROUTINES}
INTEGER_ARGUMENTS = [
    (name, argument) for name, arguments in {**ARGUMENTS, **CAPACITIES}.items() for argument in [*arguments, "next"]
]


def parts(result):
    return list(result) if isinstance(result, tuple) else [result]


def arrays(*results):
    return [part for r in results for part in parts(r) if isinstance(part, np.ndarray)]


def assert_same(ours, expected, label=""):
    for a, b in zip(parts(ours), parts(expected), strict=True):
        assert_array_equal(a, b, strict=True, err_msg=label)


def disguises(x):
    """The float64 array ``x``, whose entries are small integers, in other forms."""
    unaligned = np.frombuffer(b"\0" + x.tobytes(), np.float64, offset=1).reshape(x.shape)
    return {
        "list": x.tolist(),
        "tuple": tuple(x.tolist()),
        "list of int": x.astype(int).tolist(),
        **{t: x.astype(t) for t in ("i1", "i4", "i8", "f2", "f4", "g", ">f8", "<f8", ">f4", ">i4")},
        "strided": np.repeat(x, 3, axis=-1)[..., ::3],
        "reversed": x[..., ::-1].copy()[..., ::-1],
        "column-major": np.asfortranarray(x),
        "read-only": np.broadcast_to(x, x.shape),
        "unaligned": unaligned,
    }


@pytest.mark.parametrize("name", CALLS)
def test_other_types_and_layouts_give_the_same_results(name):
    points = [np.array([3.0, -2.0])]
    if name in METHODS:
        points.append(np.array([[3.0, -2.0], [-4.0, 1.0]]))  # square, so a transpose would fit
    for x in points:
        for label, disguised in disguises(x).items():
            assert_same(CALLS[name](disguised), CALLS[name](x), label)


@pytest.mark.parametrize("name", CALLS)
def test_float32_is_computed_in_double_precision(name):
    x = np.array([0.1, -0.7], np.float32)
    assert_same(CALLS[name](x), CALLS[name](x.astype(np.float64)))


@pytest.mark.parametrize("name", METHODS)
def test_objects_refuse_a_wrong_shape(name):
    for shape in [(), (0,), (1,), (3,), (4,), (2, 1), (2, 3), (0, 3), (2, 2, 1)]:
        for x in (np.ones(shape), np.ones(shape, int)):
            with pytest.raises(ShapeError) as error:
                METHODS[name](x)
            assert str(shape) in str(error.value)
            assert "(..., 2)" in str(error.value)


@pytest.mark.parametrize("name", ROUTINES)
def test_legacy_calls_refuse_a_wrong_shape(name):
    for shape in [(), (0,), (1,), (1, 2), (2, 1), (2, 2)]:
        with pytest.raises(ShapeError) as error:
            ROUTINES[name](np.ones(shape))
        assert str(shape) in str(error.value)


@pytest.mark.parametrize("name", ROUTINES)
def test_spare_entries_of_a_long_x_are_not_read(name):
    assert_same(ROUTINES[name](np.array([3, -2, np.nan, 7])), ROUTINES[name]([3, -2]))


@pytest.mark.parametrize("name", CALLS)
def test_anything_but_real_numbers_is_refused(name):
    for x in [
        None,
        [1.0, None],
        [1.0, 2j],
        np.array([1, 2], complex),
        np.array([1, 2j], object),
        "12",
        ["1", "2"],
        {1.0, 2.0},
        {0: 1.0, 1: 2.0},
        np.array([1, 2], "datetime64[s]"),
    ]:
        with pytest.raises(InputTypeError, match="real"):
            CALLS[name](x)


@pytest.mark.parametrize("name", CALLS)
def test_ragged_list_raises_our_own_error(name):
    with pytest.raises(LvtestError):
        CALLS[name]([[1.0, 2.0], [3.0]])


@pytest.mark.parametrize("name, argument", INTEGER_ARGUMENTS)
def test_integer_argument_of_another_type_is_refused(name, argument):
    for value in (2.0, 2.5, np.float64(2), "2", None, True, [2], 2 + 0j):
        with pytest.raises(InputTypeError, match=f"(?i){argument}"):
            routine(name, **{argument: value})


@pytest.mark.parametrize("name, argument", INTEGER_ARGUMENTS)
def test_numpy_integer_is_accepted(name, argument):
    for kind in (np.int8, np.int32, np.uint64):
        assert_same(routine(name, **{argument: kind(2)}), routine(name, **{argument: 2}))


@pytest.mark.parametrize("name", [*ARGUMENTS, *CAPACITIES])
def test_next_out_of_range_is_refused(name):
    count = 15 if name.endswith("22") else 25
    for value in (0, -1, count + 1, 2**32 + 1, 2**64 + 1):
        with pytest.raises(RangeError) as error:
            routine(name, next=value)
        assert str(value) in str(error.value)
        assert str(count) in str(error.value)


@pytest.mark.parametrize("name", [name for name in ARGUMENTS if "ka" in ARGUMENTS[name]])
def test_ka_out_of_range_is_refused(name):
    for value in (0, -1, 4, 2**32 + 1, 2**64 + 1):
        with pytest.raises(RangeError) as error:
            routine(name, ka=value)
        assert str(value) in str(error.value)
        assert "3" in str(error.value)


@pytest.mark.parametrize("name", ARGUMENTS)
def test_n_of_another_problem_is_refused(name):
    for n in (0, -2, 1, 3, 2**32 + 2):
        with pytest.raises((ShapeError, RangeError), match=str(n)):
            routine(name, n=n, x=np.ones(5))


def test_hilbert_problems_take_no_n_between_their_two_sizes():
    with pytest.raises((ShapeError, RangeError), match="40") as error:
        legacy.tffu19(40, np.ones(50), 23)
    assert "30" in str(error.value)
    assert "50" in str(error.value)


@pytest.mark.parametrize("name, argument", [(n, a) for n in CAPACITIES for a in CAPACITIES[n]])
def test_small_capacity_is_reported_and_not_raised(name, argument):
    s = routine(name, **{argument: 1})
    assert s.ierr == 1
    assert getattr(s, argument) == 1


@pytest.mark.parametrize("name", [*ARGUMENTS, *CAPACITIES])
def test_unknown_edition_is_refused(name):
    with pytest.raises(UnknownNameError, match="toms811") as error:
        routine(name, edition="toms")
    assert "'toms'" in str(error.value)


@pytest.mark.parametrize("name", MINIMAX)
def test_index_out_of_range_is_refused(name):
    for index in (3, -1, [0, 3], [-1], 2**32, [2**32], np.array([2**63], np.uint64)):
        with pytest.raises(RangeError):
            METHODS[f"2.1.{name}"]([1.0, 2.0], index=index)


@pytest.mark.parametrize("name", MINIMAX)
def test_index_of_another_type_is_refused(name):
    for index in (1.0, [0.5], "1", [None], [1j]):
        with pytest.raises(InputTypeError, match="index"):
            METHODS[f"2.1.{name}"]([1.0, 2.0], index=index)


@pytest.mark.parametrize("key", [2.1, 2.10, np.float64(2.1), np.float32(3.5)])
def test_float_is_refused_as_an_id(key):
    with pytest.raises(InputTypeError, match=r"2\.10"):
        lvtest.get(key)


@pytest.mark.parametrize("key", [None, 6, ["2.1"], b"2.1"])
def test_id_of_another_type_is_refused(key):
    with pytest.raises(InputTypeError):
        lvtest.get(key)


@pytest.mark.parametrize(
    "error, builtins",
    [
        (ShapeError, [ValueError]),
        (InputTypeError, [TypeError]),
        (RangeError, [ValueError, IndexError]),
        (UnknownNameError, [KeyError, ValueError]),
        (lvtest.TooLargeError, [MemoryError]),
    ],
)
def test_ordinary_handlers_catch_our_errors(error, builtins):
    assert all(issubclass(error, base) for base in [LvtestError, *builtins])


def test_impossible_batch_raises():
    p = lvtest.get("2.24")
    with pytest.raises(lvtest.TooLargeError):
        p.hessians(np.broadcast_to(p.x0, (10**13, p.n)))


@pytest.mark.parametrize("edition", ["original", "toms811", "corrected"])
@pytest.mark.parametrize("collection", COLLECTIONS)
def test_nan_propagates_through_a_maximum(collection, edition):
    for listed in lvtest.problems(collection):
        p = lvtest.get(listed.id, edition=edition)
        for base in (p.x0, -p.x0 - 0.5):
            batch = np.where(np.eye(p.n, dtype=bool), np.nan, base)  # each variable in turn
            if p.name == "HS114":
                batch = batch[:9]  # x10 is in the linear constraints alone
            for x in (batch, *batch):
                results = [p.value(x), p.subgradient(x), p.hessian(x), *p.value_and_subgradient(x)]
                assert all(np.isnan(result).all() for result in results), (p.id, x)


@pytest.mark.parametrize("edition", ["original", "toms811", "corrected"])
def test_nan_propagates_through_legacy_calls(edition):
    for next, p in enumerate(lvtest.problems("test19"), 1):
        for x in np.where(np.eye(p.n, dtype=bool), np.nan, p.x0):
            for call in (legacy.tffu19, legacy.tfgu19, legacy.tfhd19):
                assert np.isnan(call(p.n, x, next, edition=edition)).all(), (p.id, x)
    for collection, call in (("test06", legacy.tafu06), ("test22", legacy.tafu22)):
        for next, p in enumerate(lvtest.problems(collection), 1):
            for ka in range(1, p.m + 1):
                assert np.isnan(call(p.n, ka, [np.nan] * p.n, next, edition=edition)), (p.id, ka)


def test_nan_does_not_pass_for_feasible():
    for p in lvtest.problems("test22"):
        constrained = np.isfinite(p.bounds.lb) | np.isfinite(p.bounds.ub) | p.linear.A.any(axis=0)
        batch = np.where(np.eye(p.n, dtype=bool), np.nan, p.x0)[constrained]
        assert np.isnan(p.violation(batch)).all(), p.id
        assert np.isnan(p.violation(batch[0])), p.id


def test_nan_in_one_row_does_not_spoil_the_batch():
    p = lvtest.get("2.1")
    f, g = p.value_and_subgradient([[2, 2], [np.nan, 2], [2, 2]])
    assert_array_equal(f, [20, np.nan, 20])
    assert_array_equal(g, [[4, 32], [np.nan, np.nan], [4, 32]])


@pytest.mark.parametrize("name", CALLS)
def test_call_neither_changes_x_nor_shares_a_buffer(name):
    x = np.array([3.0, -2.0])
    first = CALLS[name](x)
    kept = [np.copy(part) for part in parts(first)]
    again, other = CALLS[name](x), CALLS[name](x + 1)
    assert_array_equal(x, [3, -2])
    for part, copy in zip(parts(first), kept, strict=True):
        assert_array_equal(part, copy)
    for a, b in itertools.combinations(arrays(x, first, again, other), 2):
        assert not np.shares_memory(a, b)


@pytest.mark.parametrize("collection", COLLECTIONS)
def test_no_problem_changes_x(collection):
    for p in lvtest.problems(collection):
        x = p.x0 + 0.01
        for name in GENERAL + (MINIMAX if collection != "test19" else []):
            getattr(p, name)(x)
        assert_array_equal(x, p.x0 + 0.01, err_msg=p.id)


@pytest.mark.parametrize("name", CAPACITIES)
def test_writing_to_an_initiation_result_does_not_corrupt_the_next(name):
    first = routine(name, next=3)
    kept = [array.copy() for array in arrays(first)]
    for a, b in itertools.combinations(arrays(first, routine(name, next=3)), 2):
        assert not np.shares_memory(a, b)
    for array in arrays(first):
        array[...] = 99
    assert_same(tuple(arrays(routine(name, next=3))), tuple(kept))


def test_problem_data_cannot_be_overwritten():
    p = lvtest.get("4.12")
    data = [p.x0, p.x_opt, p.bounds.lb, p.bounds.ub, p.linear.A, p.linear.lb, p.linear.ub]
    for array in data:
        with pytest.raises(ValueError, match="read-only"):
            array += 1
    with pytest.raises(AttributeError):
        p.x0 = np.zeros(p.n)


def test_x0_cannot_be_corrupted_by_lifting_the_write_flag():
    x0 = lvtest.get("2.1").x0
    try:
        x0.flags.writeable = True
    except ValueError:
        pass
    else:
        x0[:] = 0
    assert_array_equal(lvtest.get("2.1").x0, [2, 2])
