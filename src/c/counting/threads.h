/* Each thread's view of the counters. Each maps them for itself, so no thread can unmap what another is using. */
#ifndef LVTEST_THREADS_H
#define LVTEST_THREADS_H

#include "processes.h"

/* Each legacy problem has a place. Runs by handle share the further places, so a thread maps only so many at once. */
enum { HANDLE_PLACES = 32, KNOWN_RUNS = LEGACY_PROBLEMS + HANDLE_PLACES };

typedef struct {
    counters *counters;
    int64_t serial;
    int64_t left_at; /* the thread's `turns` when it last left the run */
    int is_own;      /* initiated by this thread */
} known_run;

typedef struct {
    known_run runs[KNOWN_RUNS]; /* under `lvtest record` */
    known_run *current;         /* the one that it evaluated last */
    int64_t turns;              /* how often it has turned from one to another */
    counters *trial;
    int64_t generation; /* of the setting from which `trial` was mapped */
    char own_trial[MAX_PATH_BYTES];
} thread_state;

LVTEST_INTERNAL extern _Thread_local thread_state *lvtest_thread;

/* Returns NULL if there is no memory. */
LVTEST_INTERNAL thread_state *lvtest_new_thread(void);

static inline thread_state *lvtest_this_thread(void) { return lvtest_thread ? lvtest_thread : lvtest_new_thread(); }

LVTEST_INTERNAL void lvtest_turn_to(thread_state *t, known_run *next);
LVTEST_INTERNAL void lvtest_resume(counters *c);
LVTEST_INTERNAL void lvtest_forget_run(thread_state *t, known_run *run);

/* For the child of a fork, which owns none of its parent's runs. */
LVTEST_INTERNAL void lvtest_forget_all_runs(void);

/* Before an evaluation of this run is counted. */
static inline void visit(thread_state *t, known_run *run)
{
    if (t->current != run) lvtest_turn_to(t, run);
    if (run->counters->run.is_left) lvtest_resume(run->counters);
}

static inline int is_evaluated(const counters *c) { return c->nfev + c->ngev > 0; }

enum { EVALUATIONS_AT_ONE_POINT = 2 }; /* F and its gradient */

/* One non-owner makes the whole solve, and the owner evaluates one point at most. ownership.py has the same test. */
static inline int is_delegated(const counters *c)
{
    return c->run.non_owners == 1 && c->run.own_evaluations <= EVALUATIONS_AT_ONE_POINT;
}

#endif
