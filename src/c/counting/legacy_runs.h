/* Which recorded run a call of the legacy routines belongs to. legacy_runs.c has the rule. */
#ifndef LVTEST_LEGACY_RUNS_H
#define LVTEST_LEGACY_RUNS_H

#include "runs.h"

LVTEST_INTERNAL void lvtest_begin_legacy_run(const problem *p);

/* The run to which a call belongs. NULL if the process is not being recorded, or if NEXT or N is wrong. */
LVTEST_INTERNAL counters *lvtest_legacy_run_of(int edition, int collection, int next, int n);

/* After a call whose NEXT or KA does not exist. */
LVTEST_INTERNAL void lvtest_note_bad_call(void);

#endif
