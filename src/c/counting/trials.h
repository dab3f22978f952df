/* Which trial of a benchmark a thread's calls belong to. */
#ifndef LVTEST_TRIALS_H
#define LVTEST_TRIALS_H

#include "threads.h"

/* Whether a trial is running in this process, or has started it. */
LVTEST_INTERNAL extern _Atomic int lvtest_is_in_trial;

/* `own` is the file of counters for this thread, or NULL. `others` is that for threads without one, or "" if several
 * trials are running, or NULL if none is. Returns how many calls so far could not be given to any trial. */
LVTEST_INTERNAL int64_t lvtest_set_trials(const char *own, const char *others);

/* A process that a trial starts finds its counters in LVTEST_TRIAL, and the file for missed calls in LVTEST_LATE. */
LVTEST_INTERNAL void lvtest_join_trial(void);

/* NULL if that is not known. The call is then noted as missed. */
LVTEST_INTERNAL counters *lvtest_trial_of_this_thread(void);

#endif
