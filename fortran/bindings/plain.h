/* Which arguments the fast path takes. */
#ifndef LVTEST_PLAIN_H
#define LVTEST_PLAIN_H

#include <Python.h>

#include "bindings.h"

enum { MAX_VARIABLES = 64, MAX_CHOSEN = 1024 };

/* The problem in args[0], with its point from args[1] copied to x; NULL if this is not a case for the fast path. */
const problem *lvtest_plain(PyObject *const *args, Py_ssize_t count, double x[MAX_VARIABLES]);

/* The positions among m that an index picks, and their number; -1 if this is not a case for the fast path. */
int lvtest_chosen(PyObject *index, int m, int chosen[MAX_CHOSEN]);

#endif
