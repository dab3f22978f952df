/* Counts the evaluations of Python's problem objects. An object's tally says where:
 *
 *   None      in the trial that is running, if there is one;
 *   bytes     the same, or else in its own run under `lvtest record`;
 *   an array  in these counters: the object is the one that a trial has handed to its solver;
 *   False     nowhere, since those counters are out of reach. Each call is refused.
 */
#ifndef LVTEST_COUNTING_H
#define LVTEST_COUNTING_H

#include <Python.h>

#include "../counting/calls.h"

static inline int may_be_counted(PyObject *tally)
{
    return tally != Py_None || atomic_load_explicit(&lvtest_is_counting, memory_order_relaxed);
}

/* After the evaluation. Returns 0 if the call is refused, wholly or in part. */
int lvtest_count_object(const problem *p, PyObject *tally, call *request);

#endif
