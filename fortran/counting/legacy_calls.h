/* Counts the calls of the legacy routines and of handles, for `lvtest record` or for a trial of a benchmark. */
#ifndef LVTEST_LEGACY_CALLS_H
#define LVTEST_LEGACY_CALLS_H

#include "counters.h"

/* While this is 0, which is usual, a routine need not call lvtest_evaluated. */
LVTEST_INTERNAL extern _Atomic int lvtest_is_counting;

/* After an initiation that succeeded. */
LVTEST_INTERNAL void lvtest_initiated(int edition, int collection, int next, int n);

/* After an evaluation, whose arguments may be bad. ka is 1 in TEST19 and HMM, and output[0] is F for
 * VALUE_AND_GRADIENT. Returns 0 if a trial's budget is spent. */
LVTEST_INTERNAL int lvtest_evaluated(int edition, int collection, int what, int next, int n, int ka, const double *x,
                                     const double *output);

/* The run of a handle under `lvtest record`, and who opened it. All 0 if it has none. */
typedef struct {
    int64_t serial, process;
    uint64_t thread;
} handle_run;

LVTEST_INTERNAL handle_run lvtest_opened(const problem *p);

/* After an evaluation by handle. f points to F(x), or is NULL if that was not computed. */
LVTEST_INTERNAL void lvtest_handle_evaluated(const problem *p, const handle_run *run, int what, const double *x,
                                             const double *f);

/* Says where calls are counted: `own` is the file of counters for this thread, or NULL; `others` is that for threads
 * without one, or "" if several trials are running, or NULL if none is. Returns how many calls so far could not be
 * given to any trial. Python calls this in every copy of the library that it finds in the process. */
int64_t lvtest_count_trial(const char *own, const char *others);

/* In handle_runs.c. */
LVTEST_INTERNAL handle_run lvtest_begin_handle_run(const problem *p);
LVTEST_INTERNAL counters *lvtest_counters_of(const handle_run *run);
LVTEST_INTERNAL void lvtest_end_handle_run(const handle_run *run);

/* The rest is in recording.c. */
LVTEST_INTERNAL int lvtest_is_recorded(void);
LVTEST_INTERNAL void lvtest_start_recording(void);
LVTEST_INTERNAL void lvtest_begin_run(const problem *p);

/* The run to which a call belongs. NULL if the process is not being recorded, or if NEXT or N is wrong. */
LVTEST_INTERNAL counters *lvtest_run_of(int edition, int collection, int next, int n);

/* After a call that began a new evaluation of that run; after its very first; and after one whose KA is wrong. */
LVTEST_INTERNAL void lvtest_note_evaluation(counters *c);
LVTEST_INTERNAL void lvtest_first_evaluation(counters *c, const double *x);
LVTEST_INTERNAL void lvtest_note_bad_call(void);

#endif
