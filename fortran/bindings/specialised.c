/* F on a batch, by code that is compiled for one problem alone.
 *
 * A kernel serves any run of partial functions, with or without derivatives. On small problems that generality costs
 * several times the arithmetic. Inlined into a batch loop whose problem is a constant, it folds away. gfortran has no
 * way to force inlining, but C's `flatten` reaches into Fortran under link-time optimisation. Without that, these are
 * ordinary calls with the same results.
 */
#include "bindings.h"

#define TO_15(X, c) \
    X(c, 1) X(c, 2) X(c, 3) X(c, 4) X(c, 5) X(c, 6) X(c, 7) X(c, 8) X(c, 9) X(c, 10) X(c, 11) X(c, 12) X(c, 13) \
    X(c, 14) X(c, 15)
#define TO_25(X, c) \
    TO_15(X, c) X(c, 16) X(c, 17) X(c, 18) X(c, 19) X(c, 20) X(c, 21) X(c, 22) X(c, 23) X(c, 24) X(c, 25)
#define EACH_PROBLEM(X) TO_25(X, TEST06) TO_25(X, TEST19) TO_15(X, TEST22)
#define LABEL(collection, next) (100 * (collection) + (next))

#define DEFINE(collection, next) \
    __attribute__((flatten, noinline)) static int values_##collection##_##next(int n, int points, const double *x, \
                                                                               double *restrict f) \
    { \
        return lvtest_values_of(collection, next, n, points, x, f); \
    }
EACH_PROBLEM(DEFINE)

static int specialised(const problem *p, int points, const double *x, double *f)
{
#define CASE(collection, next) \
    case LABEL(collection, next): \
        return values_##collection##_##next(p->n, points, x, f);
    switch (LABEL(p->collection, p->number)) {
        EACH_PROBLEM(CASE)
    }
    return 0;
}

void lvtest_values(const problem *p, const int *points, const double *x, double *f)
{
    if (p->edition != CORRECTED || !specialised(p, *points, x, f)) lvtest_any_values(p, points, x, f);
}
