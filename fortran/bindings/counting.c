/* The counters of ../counting, for src/lvtest/_native/counters.py.
 *
 * `state` is the tuple (memory, spec, constraints' spec or None, nb, nc, limits).
 */
#define NO_IMPORT_ARRAY
#include "point.h"

#include "../counting/legacy_calls.h"
#include "../counting/recording.h"
#include "fortranobject.h"
#include "plain.h"

static void *data(PyObject *array) { return PyArray_DATA((PyArrayObject *)array); }
static void *part(PyObject *state, int at) { return data(PyTuple_GET_ITEM(state, at)); }

static void update_best_if_feasible(PyObject *state, const double *x, improvement found)
{
    counters *c = part(state, 0);
    if (!improves(c, found.f)) return;
    const int one = 1, nb = PyLong_AsLong(PyTuple_GET_ITEM(state, 3)), nc = PyLong_AsLong(PyTuple_GET_ITEM(state, 4));
    double violation;
    lvtest_violations(&c->p.n, &nb, &nc, part(state, 5), &one, x, &violation);
    if (violation <= c->feasibility && PyTuple_GET_ITEM(state, 2) != Py_None)
        lvtest_values(part(state, 2), &one, x, &violation);
    if (violation <= c->feasibility) lvtest_update_best(c, x, found);
}

static void unmap(PyObject *capsule) { lvtest_unmap(PyCapsule_GetPointer(capsule, NULL)); }

/* An array of bytes that owns the mapping. */
static PyObject *as_array(void *memory, PyObject *path)
{
    if (!memory) return PyErr_SetFromErrnoWithFilenameObject(PyExc_OSError, path);
    npy_intp size = *(int64_t *)memory;
    PyObject *owner = PyCapsule_New(memory, NULL, unmap);
    PyObject *array = owner ? PyArray_SimpleNewFromData(1, &size, NPY_UINT8, memory) : NULL;
    if (array) PyArray_SetBaseObject((PyArrayObject *)array, owner);
    else Py_XDECREF(owner);
    return array;
}

/* (path, size): maps a shared file, which is created if the size is above 0. */
LVTEST_FASTCALL(map_file)
{
    (void)count;
    return as_array(lvtest_map(PyBytes_AS_STRING(args[0]), PyLong_AsLongLong(args[1])), args[0]);
}

/* (): the bytes of each struct whose layout Python repeats. */
LVTEST_FASTCALL(struct_sizes)
{
    (void)args, (void)count;
    return Py_BuildValue("{sisisi}", "counters", (int)sizeof(counters), "board_t", (int)sizeof(board_t), "process_note",
                         (int)sizeof(process_note));
}

/* (path, spec, budget, feasibility) */
LVTEST_FASTCALL(create_counters)
{
    (void)count;
    const int64_t budget = PyLong_AsLongLong(args[2]);
    const double feasibility = PyFloat_AsDouble(args[3]);
    return as_array(lvtest_create_counters(PyBytes_AS_STRING(args[0]), data(args[1]), budget, feasibility), args[0]);
}

/* (state, x, orders, index): counts a call at one point. Returns F there if that was computed for the history, and
 * else True. None if the fast path does not take x or the index, if the call is refused, or if there is no state. */
LVTEST_FASTCALL(count_point)
{
    POINT(at);
    double f;
    int chosen[MAX_CHOSEN], wanted = 0;
    const int one = 1, is_part = args[3] != Py_None;
    if (args[0] == Py_None) Py_RETURN_NONE;
    const problem *p = lvtest_plain((PyObject *[]){PyTuple_GET_ITEM(args[0], 1), args[1]}, count, &at);
    if (!p || (is_part && (wanted = lvtest_chosen(args[3], p->m, chosen)) < 0)) Py_RETURN_NONE;
    const double *x = at.x;
    const count_result counted =
        lvtest_count(part(args[0], 0), &(call){PyLong_AsLong(args[2]), 1, x, is_part ? chosen : NULL, wanted});
    if (!counted.granted) Py_RETURN_NONE;
    if (!counted.new_values) Py_RETURN_TRUE;
    EVALUATE(p, lvtest_values(p, &one, x, &f));
    update_best_if_feasible(args[0], x, (improvement){counted.nfev + 1, counted.ngev + counted.new_derivatives, f});
    return PyFloat_FromDouble(f);
}

/* (state, x, orders, chosen): counts any call, and gives the fields of `count_result`. x is contiguous, of shape
 * (k, n), and chosen is None or a vector of C ints. */
LVTEST_FASTCALL(count_batch)
{
    const int is_part = count == 4 && args[3] != Py_None;
    const call request = {PyLong_AsLong(args[2]), PyArray_DIM((PyArrayObject *)args[1], 0), data(args[1]),
                          is_part ? data(args[3]) : NULL, is_part ? PyArray_SIZE((PyArrayObject *)args[3]) : 0};
    const count_result counted = lvtest_count(part(args[0], 0), &request);
    return Py_BuildValue("LLLii", (long long)counted.granted, (long long)counted.nfev, (long long)counted.ngev,
                         counted.new_values, counted.new_derivatives);
}

/* (state, x, f, nfev, ngev): keeps x, of contiguous doubles, if it is feasible and the best so far. */
LVTEST_FASTCALL(consider_point)
{
    if (count == 5)
        update_best_if_feasible(
            args[0], data(args[1]),
            (improvement){PyLong_AsLongLong(args[3]), PyLong_AsLongLong(args[4]), PyFloat_AsDouble(args[2])});
    Py_RETURN_NONE;
}

static const char *text(PyObject *bytes) { return bytes == Py_None ? NULL : PyBytes_AS_STRING(bytes); }

/* (own, others): lvtest_count_trial, for lvtest.legacy. */
LVTEST_FASTCALL(count_legacy_calls)
{
    (void)count;
    return PyLong_FromLongLong(lvtest_count_trial(text(args[0]), text(args[1])));
}

/* (edition, collection, next, n, is_daemon): lvtest_initiated, for lvtest.legacy. */
LVTEST_FASTCALL(note_initiation)
{
    (void)count;
    lvtest_note_python(args[4] == Py_True);
    lvtest_initiated(PyLong_AsLong(args[0]), PyLong_AsLong(args[1]), PyLong_AsLong(args[2]), PyLong_AsLong(args[3]));
    Py_RETURN_NONE;
}

/* (status): this process is about to end without calling exit. */
LVTEST_FASTCALL(note_status)
{
    (void)count;
    const long status = PyLong_AsLong(args[0]);
    if (PyErr_Occurred()) return NULL;
    lvtest_note_status(status);
    Py_RETURN_NONE;
}
