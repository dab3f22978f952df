/* The functions of ../counting, for src/lvtest/_core/native. They trust their arguments. */
#define NO_IMPORT_ARRAY
#include "counting.h"

#include "fortranobject.h"
#include "plain.h"
#include "point.h"

/* The tally of a recorded object. A python_problem follows it. */
typedef struct {
    run_name run;
    double problem[];
} recorded_tally;

/* Above 0 while this thread is in code of lvtest's that judges, and does not solve. */
static _Thread_local int suspensions;

static void *data(PyObject *array) { return PyArray_DATA((PyArrayObject *)array); }

static int count_object(const problem *p, PyObject *tally, call *request)
{
    if (tally == Py_False) return 0;
    if (tally == Py_None) return lvtest_object_evaluated(p, NULL, NULL, request);
    if (!PyBytes_CheckExact(tally)) return lvtest_count_call(data(tally), request).granted == request->points;
    const recorded_tally *recorded = (const recorded_tally *)PyBytes_AS_STRING(tally);
    return lvtest_object_evaluated(p, &recorded->run, (const python_problem *)recorded->problem, request);
}

int lvtest_count_object(const problem *p, PyObject *tally, call *request)
{
    int is_granted = 1;
    if (!suspensions) EVALUATE(p, is_granted = count_object(p, tally, request));
    return is_granted;
}

/* (tally) */
LVTEST_FASTCALL(is_counted)
{
    (void)count;
    return PyBool_FromLong(may_be_counted(args[0]) && !suspensions);
}

/* (spec, tally, x, orders, chosen, f, is_exact): counts any call, and tells whether it is granted. x is contiguous, of
 * shape (k, n). The others are the fields of a `call`, with None for NULL. */
LVTEST_FASTCALL(count_batch)
{
    (void)count;
    call request = {.orders = PyLong_AsLong(args[3]),
                    .points = PyArray_DIM((PyArrayObject *)args[2], 0),
                    .x = data(args[2]),
                    .chosen = args[4] == Py_None ? NULL : data(args[4]),
                    .wanted = args[4] == Py_None ? 0 : PyArray_SIZE((PyArrayObject *)args[4]),
                    .f = args[5] == Py_None ? NULL : data(args[5]),
                    .is_exact = args[6] == Py_True};
    PyThreadState *saved = PyEval_SaveThread(); /* F may have to be computed at many points */
    const int is_granted = count_object(data(args[0]), args[1], &request);
    PyEval_RestoreThread(saved);
    return PyBool_FromLong(is_granted);
}

/* (step): 1 as this thread's objects cease to count, and -1 as they count again. */
LVTEST_FASTCALL(suspend_counting)
{
    (void)count;
    suspensions += PyLong_AsLong(args[0]);
    Py_RETURN_NONE;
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

/* (path, the bytes of a python_problem, budget, feasibility) */
LVTEST_FASTCALL(create_counters)
{
    (void)count;
    const char *path = PyBytes_AS_STRING(args[0]);
    const python_problem *given = (const python_problem *)PyBytes_AS_STRING(args[1]);
    const int64_t budget = PyLong_AsLongLong(args[2]);
    const double feasibility = PyFloat_AsDouble(args[3]);
    return as_array(lvtest_create_counters(path, &given->defined, given->limits, budget, feasibility, 0), args[0]);
}

/* (counters, x, f, nfev, ngev): lvtest_consider, for x of contiguous doubles. */
LVTEST_FASTCALL(consider_point)
{
    (void)count;
    const improvement found = {PyLong_AsLongLong(args[3]), PyLong_AsLongLong(args[4]), PyFloat_AsDouble(args[2])};
    lvtest_consider(data(args[0]), data(args[1]), found);
    Py_RETURN_NONE;
}

static const char *text(PyObject *bytes) { return bytes == Py_None ? NULL : PyBytes_AS_STRING(bytes); }

/* (own, others): lvtest_count_trial, for the extension's copy of the library. */
LVTEST_FASTCALL(count_trial)
{
    (void)count;
    return PyLong_FromLongLong(lvtest_count_trial(text(args[0]), text(args[1])));
}

/* (is_daemon) */
LVTEST_FASTCALL(note_python)
{
    (void)count;
    lvtest_note_python(args[0] == Py_True);
    Py_RETURN_NONE;
}

/* (edition, collection, next, n): lvtest_initiated, for lvtest.legacy. */
LVTEST_FASTCALL(note_initiation)
{
    (void)count;
    lvtest_initiated(PyLong_AsLong(args[0]), PyLong_AsLong(args[1]), PyLong_AsLong(args[2]), PyLong_AsLong(args[3]));
    Py_RETURN_NONE;
}

/* (): begins the run of an object, and gives the bytes of its run_name. */
LVTEST_FASTCALL(open_run)
{
    (void)args, (void)count;
    const run_name run = lvtest_begin_handle_run();
    return PyBytes_FromStringAndSize((const char *)&run, sizeof run);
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
