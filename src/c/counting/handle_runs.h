/* The runs of handles and of Python's objects. Each names its run, so whoever evaluates it counts there. */
#ifndef LVTEST_HANDLE_RUNS_H
#define LVTEST_HANDLE_RUNS_H

#include "runs.h"

/* The first evaluation creates the run's file, so that an open handle costs nothing. */
LVTEST_INTERNAL run_name lvtest_begin_handle_run(void);

/* NULL if the run is not being recorded. `given` is as in lvtest_create_run. */
LVTEST_INTERNAL counters *lvtest_handle_run_of(const run_name *run, const problem *p, const python_problem *given);

LVTEST_INTERNAL void lvtest_end_handle_run(const run_name *run);

#endif
