/* Which arguments the fast path takes. */
#ifndef LVTEST_PLAIN_H
#define LVTEST_PLAIN_H

#include <Python.h>

#include "bindings.h"

enum { MOST_VARIABLES = 64 };

/* The problem in args[0], with its point from args[1] copied to x; NULL if this is not a case for the fast path. */
const problem *lvtest_plain(PyObject *const *args, Py_ssize_t count, double x[MOST_VARIABLES]);

#endif
