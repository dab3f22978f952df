/* The fast path: one point, with one call into Fortran.
 *
 * f2py spends more on parsing its arguments than most kernels take, and checks in Python cost more again. These
 * functions accept only arguments that are valid and need no conversion by NumPy. For anything else they return
 * None, and the caller takes the general path, which converts the input or raises the error. They do so too if a trial's
 * budget is spent. counting.h says what a tally is.
 */
#define NO_IMPORT_ARRAY
#include "point.h"

#include <math.h>
#include <string.h>

#include "counting.h"
#include "fortranobject.h"
#include "numpy/arrayscalars.h"
#include "plain.h"

enum {
    FIELDS = sizeof(problem) / sizeof(int),
    MAX_ENTRIES = 1 << 16 /* of a result, or in m n: for more, the general path asks if there is memory */
};

static const int one = 1;

/* Entry i of a vector of one of the types that `copy_entries` takes. It may be unaligned. */
#define ENTRY(type, array, i, entry) \
    do { \
        type stored; \
        memcpy(&stored, PyArray_BYTES(array) + (i) * PyArray_STRIDE(array, 0), sizeof stored); \
        entry = stored; \
    } while (0)

static PyArrayObject *as_vector(PyObject *given)
{
    PyArrayObject *array = (PyArrayObject *)given;
    return PyArray_CheckExact(given) && PyArray_NDIM(array) == 1 && PyArray_ISNOTSWAPPED(array) ? array : NULL;
}

#ifdef Py_GIL_DISABLED /* another thread could change a list while it is read */
static int is_list(PyObject *given) { return PyTuple_CheckExact(given); }
#else
static int is_list(PyObject *given) { return PyList_CheckExact(given) || PyTuple_CheckExact(given); }
#endif

/* Copies the first n entries of a vector of floats or integers, or of a list or tuple of them. */
static int copy_entries(PyObject *given, int n, int may_be_longer, double *x)
{
    PyArrayObject *array = as_vector(given);
    if (array) {
        if (may_be_longer ? PyArray_DIM(array, 0) < n : PyArray_DIM(array, 0) != n) return 0;
#define GATHER(number, type) \
    case number: \
        for (int i = 0; i < n; i++) ENTRY(type, array, i, x[i]); \
        return 1;
        switch (PyArray_TYPE(array)) {
            GATHER(NPY_DOUBLE, double)
            GATHER(NPY_FLOAT, float)
            GATHER(NPY_LONGLONG, long long)
            GATHER(NPY_LONG, long)
            GATHER(NPY_INT, int)
        }
        return 0;
    }
    if (!is_list(given) || PySequence_Fast_GET_SIZE(given) != n) return 0;
    for (int i = 0; i < n; i++) {
        PyObject *item = PySequence_Fast_GET_ITEM(given, i);
        int overflow = 0;
        if (PyFloat_Check(item))
            x[i] = PyFloat_AS_DOUBLE(item);
        else if (PyLong_CheckExact(item))
            x[i] = PyLong_AsLongLongAndOverflow(item, &overflow);
        else
            return 0;
        if (overflow) return 0;
    }
    return 1;
}

static int gather(PyObject *given, int n, int may_be_longer, point *at)
{
    at->x = at->small;
    if (n <= SMALL_N) return copy_entries(given, n, may_be_longer, at->small);
    if (n > MAX_ENTRIES) return 0;
    PyArrayObject *array = as_vector(given);
    if (array && PyArray_TYPE(array) == NPY_DOUBLE && PyArray_ISCARRAY_RO(array) && PyArray_DIM(array, 0) == n) {
        at->x = PyArray_DATA(array);
        return 1;
    }
    at->x = at->allocated = malloc(n * sizeof(double));
    return at->allocated && copy_entries(given, n, may_be_longer, at->allocated);
}

static const problem *spec_of(PyObject *given)
{
    PyArrayObject *spec = as_vector(given);
    const int fits = spec && PyArray_ISSIGNED(spec) && PyArray_ITEMSIZE(spec) == sizeof(int); /* long, on Windows */
    return fits && PyArray_DIM(spec, 0) == FIELDS ? PyArray_DATA(spec) : NULL;
}

/* The problem and the point of (spec, x, tally); NULL if this is not a case for the fast path. */
static const problem *plain(PyObject *const *args, Py_ssize_t count, point *at)
{
    const problem *p = count == 3 ? spec_of(args[0]) : NULL;
    return p && (long long)p->m * p->n <= MAX_ENTRIES && gather(args[1], p->n, 0, at) ? p : NULL;
}

/* Reads an int or one of NumPy's integers, but no bool, from low to high. */
static int small_int(PyObject *given, int low, int high, int *value)
{
    long long number;
    int overflow = 0;
    if (PyLong_CheckExact(given))
        number = PyLong_AsLongLongAndOverflow(given, &overflow);
    else if (Py_IS_TYPE(given, &PyLongArrType_Type))
        number = PyArrayScalar_VAL(given, Long);
    else if (Py_IS_TYPE(given, &PyLongLongArrType_Type))
        number = PyArrayScalar_VAL(given, LongLong);
    else if (Py_IS_TYPE(given, &PyIntArrType_Type))
        number = PyArrayScalar_VAL(given, Int);
    else
        return 0;
    *value = (int)number;
    return !overflow && low <= number && number <= high;
}

static int position(PyObject *given, int m, int *value) { return small_int(given, 0, m - 1, value); }

/* Reads the positions among m that a list, a vector, a mask or an increasing slice selects.
 * Returns their number, or -1. */
static int positions(PyObject *given, int m, int chosen[MAX_CHOSEN])
{
    int count = 0;
    PyArrayObject *array = as_vector(given);
    if (array) {
        const int type = PyArray_TYPE(array), is_mask = type == NPY_BOOL;
        const npy_intp length = PyArray_DIM(array, 0);
        if (is_mask ? length != m : (type != NPY_LONGLONG && type != NPY_LONG && type != NPY_INT)) return -1;
        for (npy_intp i = 0; i < length; i++) {
            long long entry;
            if (is_mask)
                ENTRY(npy_bool, array, i, entry);
            else if (type == NPY_LONGLONG)
                ENTRY(long long, array, i, entry);
            else if (type == NPY_LONG)
                ENTRY(long, array, i, entry);
            else
                ENTRY(int, array, i, entry);
            if (is_mask && !entry) continue;
            if (is_mask) entry = i;
            if (entry < 0 || entry >= m || count == MAX_CHOSEN) return -1;
            chosen[count++] = (int)entry;
        }
    } else if (is_list(given)) {
        for (; count < PySequence_Fast_GET_SIZE(given); count++)
            if (count == MAX_CHOSEN || !position(PySequence_Fast_GET_ITEM(given, count), m, chosen + count)) return -1;
    } else if (PySlice_Check(given)) {
        const PySliceObject *slice = (PySliceObject *)given;
        int start = 0, stop = m, step = 1;
        if ((slice->start != Py_None && !small_int(slice->start, 0, m, &start)) ||
            (slice->stop != Py_None && !small_int(slice->stop, 0, m, &stop)) ||
            (slice->step != Py_None && !small_int(slice->step, 1, m, &step)))
            return -1;
        for (int k = start; k < stop; k += step) {
            if (count == MAX_CHOSEN) return -1;
            chosen[count++] = k;
        }
    } else {
        return -1;
    }
    return count;
}

/* 0 for anything but the name of an edition. */
static int edition_number(PyObject *name)
{
    for (int edition = ORIGINAL; edition <= CORRECTED && PyUnicode_Check(name); edition++)
        if (PyUnicode_CompareWithASCIIString(name, edition_name(edition)) == 0) return edition;
    return 0;
}

static PyObject *empty(int rank, npy_intp first, npy_intp others)
{
    npy_intp shape[] = {first, others, others};
    return PyArray_SimpleNew(rank, shape, NPY_DOUBLE);
}

static double *entries(PyObject *array) { return PyArray_DATA((PyArrayObject *)array); }

/* Counts a call at one point, where f points to F or is NULL. Returns 0 if the call is refused. */
static inline int counts(const problem *p, PyObject *tally, int orders, const double *x, const double *f)
{
    if (!may_be_counted(tally)) return 1;
    return lvtest_count_object(p, tally, &(call){.orders = orders, .points = 1, .x = x, .f = f, .is_exact = f != NULL});
}

static PyObject *refuse(PyObject *result)
{
    Py_DECREF(result);
    Py_RETURN_NONE;
}

LVTEST_FASTCALL(point_value)
{
    POINT(at);
    double f;
    const problem *p = plain(args, count, &at);
    if (!p) Py_RETURN_NONE;
    EVALUATE(p, lvtest_values(p, &one, at.x, &f));
    if (!counts(p, args[2], 1 << VALUE, at.x, &f)) Py_RETURN_NONE;
    return PyFloat_FromDouble(f);
}

/* `orders` says whether the caller gets F too. */
static PyObject *subgradient(PyObject *const *args, Py_ssize_t count, int orders, double *f)
{
    POINT(at);
    const problem *p = plain(args, count, &at);
    if (!p) Py_RETURN_NONE;
    PyObject *g = empty(1, p->n, 0);
    if (!g) return NULL;
    EVALUATE(p, lvtest_subgradients(p, &one, at.x, f, entries(g)));
    return counts(p, args[2], orders, at.x, f) ? g : refuse(g);
}

LVTEST_FASTCALL(point_subgradient)
{
    double f;
    return subgradient(args, count, 1 << GRADIENT, &f);
}

LVTEST_FASTCALL(point_value_and_subgradient)
{
    double f;
    PyObject *g = subgradient(args, count, 1 << VALUE | 1 << GRADIENT, &f);
    if (!g || g == Py_None) return g;
    PyObject *value = PyFloat_FromDouble(f), *both = value ? PyTuple_Pack(2, value, g) : NULL;
    Py_XDECREF(value);
    Py_DECREF(g);
    return both;
}

LVTEST_FASTCALL(point_hessian)
{
    POINT(at);
    const problem *p = plain(args, count, &at);
    if (!p || p->n > SMALL_N) Py_RETURN_NONE;
    PyObject *h = empty(2, p->n, p->n);
    if (!h) return NULL;
    lvtest_active_hessians(p, &one, at.x, entries(h));
    return counts(p, args[2], 1 << HESSIAN, at.x, NULL) ? h : refuse(h);
}

/* (spec, x, limits): the largest violation of the bounds and linear constraints, given as a Limits of limits.py. */
LVTEST_FASTCALL(point_violation)
{
    POINT(at);
    double worst;
    int bounded, rows;
    const problem *p = count == 3 ? spec_of(args[0]) : NULL;
    if (!p || !gather(args[1], p->n, 0, &at) || !small_int(PyTuple_GET_ITEM(args[2], 0), 0, p->n, &bounded) ||
        !small_int(PyTuple_GET_ITEM(args[2], 1), 0, INT_MAX, &rows))
        Py_RETURN_NONE;
    lvtest_violations(&p->n, &bounded, &rows, entries(PyTuple_GET_ITEM(args[2], 2)), &one, at.x, &worst);
    return PyFloat_FromDouble(worst);
}

/* Counts a call for `wanted` partial functions, whose results are in `output`. Returns 0 if it is refused. */
static int counts_partials(const problem *p, PyObject *tally, int order, const double *x, const int *chosen, int wanted,
                           const double *output)
{
    if (!may_be_counted(tally)) return 1;
    call request = {.orders = 1 << order, .points = 1, .x = x, .chosen = chosen, .wanted = chosen ? wanted : 0};
    if (p->collection == DC_COMPONENTS) {
        const problem whole = {DC, p->number, p->edition, p->n, 1, 0};
        return lvtest_count_object(&whole, tally, &request);
    }
    double largest = -INFINITY;
    for (int k = 0; order == VALUE && k < wanted; k++) {
        const double f = p->absolute ? fabs(output[k]) : output[k];
        if (f > largest) largest = f;
    }
    request.f = &largest;
    return lvtest_count_object(p, tally, &request);
}

/* (spec, x, order, index, tally): the values, gradients or Hessians of the chosen partial functions, or of all for
 * None. A single position drops that axis. Without a tally, as for constraints, the call is not counted. */
LVTEST_FASTCALL(point_partials)
{
    POINT(at);
    double f;
    int order, chosen[MAX_CHOSEN];
    const problem *p = count >= 4 ? spec_of(args[0]) : NULL;
    if (!p || !gather(args[1], p->n, 0, &at) || !small_int(args[2], VALUE, HESSIAN, &order)) Py_RETURN_NONE;
    const int is_listed = args[3] != Py_None;
    int wanted = is_listed ? positions(args[3], p->m, chosen) : p->m;
    const int is_single = wanted < 0;
    if (is_single && !position(args[3], p->m, chosen)) Py_RETURN_NONE;
    if (is_single) wanted = 1;
    if ((long long)wanted * p->n * (order == HESSIAN ? p->n : 1) > MAX_ENTRIES) Py_RETURN_NONE;

    PyObject *array = NULL;
    if (!(is_single && order == VALUE)) {
        array = is_single ? empty(order, p->n, p->n) : empty(1 + order, wanted, p->n);
        if (!array) return NULL;
    }
    double *output = array ? entries(array) : &f;
    EVALUATE(p, lvtest_any_partials(&order, &is_listed, &wanted, chosen, p, &one, at.x, output));
    if (count == 5 && !counts_partials(p, args[4], order, at.x, is_listed ? chosen : NULL, wanted, output)) {
        Py_XDECREF(array);
        Py_RETURN_NONE;
    }
    return array ? array : PyFloat_FromDouble(f);
}

/* (edition, collection, what, n, ka, x, next): a legacy evaluation, as a float or a vector. Also None if a trial's
 * budget is spent. */
LVTEST_FASTCALL(point_legacy)
{
    POINT(at);
    double f;
    int edition, collection, what, n, ka, next;
    problem p;
    if (count != 7 || !(edition = edition_number(args[0])) || !small_int(args[1], 0, INT_MAX, &collection) ||
        !small_int(args[2], VALUE, HESSIAN, &what) || !small_int(args[3], 1, SMALL_N, &n) ||
        !small_int(args[6], 1, INT_MAX, &next))
        Py_RETURN_NONE;
    lvtest_describe(&collection, &next, &edition, &n, &p);
    if (p.n != n || !small_int(args[4], 1, p.m, &ka) || !gather(args[5], n, 1, &at)) Py_RETURN_NONE;
    const int length = what == VALUE ? 1 : what == GRADIENT ? n : n * (n + 1) / 2;
    PyObject *array = what == VALUE ? NULL : empty(1, length, 0);
    if (what != VALUE && !array) return NULL;
    double *output = array ? entries(array) : &f;
    lvtest_legacy_evaluate(&edition, &collection, &what, &next, &n, &ka, at.x, &length, output);
    if (lvtest_is_counting && !lvtest_evaluated(edition, collection, what, next, n, ka, at.x, output)) {
        Py_XDECREF(array);
        Py_RETURN_NONE;
    }
    return array ? array : PyFloat_FromDouble(f);
}
