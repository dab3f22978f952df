/* STARTX and FUNC of the drivers of Karmitsa's LMBM, on hmm. They are counted as the legacy routines are, by NEXT. */
#include <math.h>

#include "handles.h"

/* Sets NEXT to -1 if there is no such problem at this size. */
static int describe(int n, int *next, problem *p)
{
    const int collection = HMM, edition = CORRECTED;
    allowed_sizes sizes;
    lvtest_allowed_sizes(&collection, next, &sizes);
    if (!allows(&sizes, n)) {
        *next = -1;
        return 0;
    }
    lvtest_describe(&collection, next, &edition, &n, p);
    return 1;
}

void lvtest_tnsunc_start(int n, double *x, int *next)
{
    problem p;
    if (!describe(n, next, &p)) return;
    lvtest_start_of(&p, x);
    lvtest_initiated(CORRECTED, HMM, *next, n);
}

void lvtest_tnsunc_evaluate(int n, const double *x, double *f, double *g, int *next)
{
    const int one = 1;
    problem p;
    if (!describe(n, next, &p)) {
        *f = NAN;
        for (int i = 0; i < n; i++) g[i] = NAN;
        lvtest_note_bad_call();
        return;
    }
    lvtest_any_subgradients(&p, &one, x, f, g);
    if (lvtest_is_counting) lvtest_evaluated(CORRECTED, HMM, VALUE_AND_GRADIENT, *next, n, 1, x, f);
}
