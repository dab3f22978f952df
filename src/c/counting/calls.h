/* Counts the calls of the legacy routines, of handles and of Python's objects: in a trial of a benchmark, or else
 * under `lvtest record`.
 *
 * Each file here depends only on those after it: calls; trials, legacy_runs and handle_runs; runs; threads; processes;
 * recording; counters; system.
 */
#ifndef LVTEST_CALLS_H
#define LVTEST_CALLS_H

#include "handle_runs.h"
#include "legacy_runs.h"

/* While this is 0, which is usual, a routine need not report its evaluations. */
LVTEST_INTERNAL extern _Atomic int lvtest_is_counting;

/* After an initiation that succeeded. */
LVTEST_INTERNAL void lvtest_initiated(int edition, int collection, int next, int n);

/* After an evaluation, whose arguments may be bad. ka is 1 in TEST19 and HMM, and output[0] is F for
 * VALUE_AND_GRADIENT. Returns 0 if a trial's budget is spent. */
LVTEST_INTERNAL int lvtest_evaluated(int edition, int collection, int what, int next, int n, int ka, const double *x,
                                     const double *output);

/* After an evaluation by handle. f points to F(x), or is NULL if that was not computed. */
LVTEST_INTERNAL void lvtest_handle_evaluated(const problem *p, const run_name *run, int what, const double *x,
                                             const double *f);

/* After an evaluation of an object of `lvtest.get`. `run` and `given` are NULL unless it is being recorded.
 * Returns 0 if a trial's budget is spent. */
LVTEST_INTERNAL int lvtest_object_evaluated(const problem *p, const run_name *run, const python_problem *given,
                                            call *request);

/* lvtest_set_trials, which Python calls in every copy of the library that it finds in the process. */
int64_t lvtest_count_trial(const char *own, const char *others);

#endif
