/* The fast path: one point, one crossing into Fortran.
 *
 * f2py spends more on parsing its arguments than most kernels take, and checks in Python cost more again. These
 * functions accept only arguments that plainly need no conversion and no complaint. For anything else they return
 * None, and the caller takes the general path, which converts the input or raises the error.
 */
#define NO_IMPORT_ARRAY
#include "point.h"

#include <string.h>

#include "fortranobject.h"
#include "plain.h"

enum {
    FIELDS = sizeof(problem) / sizeof(int),
    MOST_ENTRIES = 1 << 16 /* of a result, or in m n: longer work should release the GIL, as the general path does */
};

static const int zero = 0, one = 1;

/* Copies the first n entries of a vector of native doubles, or of a list or tuple of floats. */
static int gather(PyObject *given, int n, int may_be_longer, double x[MOST_VARIABLES])
{
    if (n > MOST_VARIABLES) return 0;
    if (PyArray_CheckExact(given)) {
        PyArrayObject *array = (PyArrayObject *)given;
        if (PyArray_NDIM(array) != 1 || PyArray_TYPE(array) != NPY_DOUBLE || !PyArray_ISNOTSWAPPED(array)) return 0;
        if (may_be_longer ? PyArray_DIM(array, 0) < n : PyArray_DIM(array, 0) != n) return 0;
        const char *data = PyArray_BYTES(array);
        const npy_intp stride = PyArray_STRIDE(array, 0);
        for (int i = 0; i < n; i++) memcpy(x + i, data + i * stride, sizeof(double));
        return 1;
    }
    if (!(PyList_CheckExact(given) || PyTuple_CheckExact(given)) || PySequence_Fast_GET_SIZE(given) != n) return 0;
    for (int i = 0; i < n; i++) {
        PyObject *item = PySequence_Fast_GET_ITEM(given, i);
        if (!PyFloat_Check(item)) return 0;
        x[i] = PyFloat_AS_DOUBLE(item);
    }
    return 1;
}

const problem *lvtest_plain(PyObject *const *args, Py_ssize_t count, double x[MOST_VARIABLES])
{
    if (count < 2 || !PyArray_CheckExact(args[0])) return NULL;
    PyArrayObject *spec = (PyArrayObject *)args[0];
    if (PyArray_TYPE(spec) != NPY_INT || PyArray_NDIM(spec) != 1 || PyArray_DIM(spec, 0) != FIELDS) return NULL;
    const problem *p = PyArray_DATA(spec);
    return (long long)p->m * p->n <= MOST_ENTRIES && gather(args[1], p->n, 0, x) ? p : NULL;
}

/* Reads an int, but no bool, from low to high. */
static int small_int(PyObject *given, int low, int high, int *value)
{
    int overflow;
    if (!PyLong_CheckExact(given)) return 0;
    const long number = PyLong_AsLongAndOverflow(given, &overflow);
    *value = (int)number;
    return !overflow && low <= number && number <= high;
}

/* 0 for anything but the name of an edition. */
static int edition_number(PyObject *name)
{
    static const char *const names[] = {[ORIGINAL] = "original", [TOMS811] = "toms811", [CORRECTED] = "corrected"};
    for (int edition = ORIGINAL; edition <= CORRECTED && PyUnicode_Check(name); edition++)
        if (PyUnicode_CompareWithASCIIString(name, names[edition]) == 0) return edition;
    return 0;
}

static PyObject *empty(int rank, npy_intp first, npy_intp others)
{
    npy_intp shape[] = {first, others, others};
    return PyArray_SimpleNew(rank, shape, NPY_DOUBLE);
}

static double *entries(PyObject *array) { return PyArray_DATA((PyArrayObject *)array); }

LVTEST_FASTCALL(point_value)
{
    double x[MOST_VARIABLES], f;
    const problem *p = lvtest_plain(args, count, x);
    if (!p) Py_RETURN_NONE;
    lvtest_values(p, &one, x, &f);
    return PyFloat_FromDouble(f);
}

LVTEST_FASTCALL(point_subgradient)
{
    double x[MOST_VARIABLES], f;
    const problem *p = lvtest_plain(args, count, x);
    if (!p) Py_RETURN_NONE;
    PyObject *g = empty(1, p->n, 0);
    if (!g) return NULL;
    lvtest_subgradients(p, &one, x, &f, entries(g));
    PyObject *value = PyFloat_FromDouble(f), *both = value ? PyTuple_Pack(2, value, g) : NULL;
    Py_XDECREF(value);
    Py_DECREF(g);
    return both;
}

LVTEST_FASTCALL(point_hessian)
{
    double x[MOST_VARIABLES];
    const problem *p = lvtest_plain(args, count, x);
    if (!p) Py_RETURN_NONE;
    PyObject *h = empty(2, p->n, p->n);
    if (h) lvtest_active_hessians(p, &one, x, entries(h));
    return h;
}

/* (spec, x, order): the values, gradients or Hessians of all partial functions. */
LVTEST_FASTCALL(point_partials)
{
    double x[MOST_VARIABLES];
    int order;
    const problem *p = lvtest_plain(args, count, x);
    if (!p || count != 3 || !small_int(args[2], VALUE, HESSIAN, &order)) Py_RETURN_NONE;
    if (order == HESSIAN && p->m * p->n * p->n > MOST_ENTRIES) Py_RETURN_NONE;
    PyObject *output = empty(1 + order, p->m, p->n);
    if (output) lvtest_partials(&order, &zero, &p->m, &zero, p, &one, x, entries(output));
    return output;
}

/* (edition, collection, what, n, ka, x, next): a legacy evaluation, as a float or a vector. */
LVTEST_FASTCALL(point_legacy)
{
    double x[MOST_VARIABLES], f;
    int edition, collection, what, n, ka, next;
    problem p;
    if (count != 7 || !(edition = edition_number(args[0])) || !small_int(args[1], 0, INT_MAX, &collection) ||
        !small_int(args[2], VALUE, HESSIAN, &what) || !small_int(args[3], 1, MOST_VARIABLES, &n) ||
        !small_int(args[6], 1, INT_MAX, &next))
        Py_RETURN_NONE;
    lvtest_describe(&collection, &next, &edition, &n, &p);
    if (p.n != n || !small_int(args[4], 1, p.m, &ka) || !gather(args[5], n, 1, x)) Py_RETURN_NONE;
    if (what == VALUE) {
        lvtest_legacy_evaluate(&edition, &collection, &what, &next, &n, &ka, x, &one, &f);
        return PyFloat_FromDouble(f);
    }
    const int length = what == GRADIENT ? n : n * (n + 1) / 2;
    PyObject *output = empty(1, length, 0);
    if (output) lvtest_legacy_evaluate(&edition, &collection, &what, &next, &n, &ka, x, &length, entries(output));
    return output;
}
