/* Which arguments the fast path takes. */
#ifndef LVTEST_PLAIN_H
#define LVTEST_PLAIN_H

#include <Python.h>

#include "bindings.h"

enum { SMALL_N = 64, MAX_CHOSEN = 1024 };

/* A point as contiguous doubles. They lie in `small`, or in the caller's own array, or on the heap. */
typedef struct {
    const double *x;
    double *allocated;
    double small[SMALL_N];
} point;

static inline void release_point(point *given)
{
    if (given->allocated) free(given->allocated);
}

/* Declares a point, which is released at the end of its block. */
#define POINT(name) \
    __attribute__((cleanup(release_point))) point name; \
    name.allocated = NULL

/* Whether an evaluation takes some microseconds or more. Less would not repay handing the GIL over. */
static inline int is_long(const problem *p)
{
    if (p->n <= SMALL_N) return 0;
    const int is_hilbert = (p->collection == HMM && p->number == 2) || (p->collection == TEST29 && p->number == 5);
    return is_hilbert || (long long)p->m * p->n > 2000;
}

/* Runs a statement that evaluates p, and lets other threads run meanwhile if that is long. */
#define EVALUATE(p, statement) \
    do { \
        PyThreadState *saved = is_long(p) ? PyEval_SaveThread() : NULL; \
        statement; \
        if (saved) PyEval_RestoreThread(saved); \
    } while (0)

#endif
