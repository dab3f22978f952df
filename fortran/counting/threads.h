/* Each thread's view of the counters. Each maps them for itself, so no thread can unmap what another is using. */
#ifndef LVTEST_THREADS_H
#define LVTEST_THREADS_H

#include "counters.h"

enum { PROBLEMS = 3 * MAX_NEXT };

typedef struct {
    counters *counters;
    int64_t serial;
    int64_t left_at; /* the thread's `turns` when it last left the run */
    int is_own;      /* initiated by this thread */
} known_run;

typedef struct {
    known_run runs[PROBLEMS]; /* under `lvtest record` */
    known_run *current;       /* the one that it evaluated last */
    int64_t turns;            /* how often it has turned from one to another */
    counters *trial;
    int64_t generation; /* of the setting from which `trial` was mapped */
    char own_trial[MAX_PATH_BYTES];
} thread_state;

LVTEST_INTERNAL extern _Thread_local thread_state *lvtest_thread;

/* In recording.c. Returns NULL if there is no memory. */
LVTEST_INTERNAL thread_state *lvtest_new_thread(void);

static inline thread_state *lvtest_this_thread(void) { return lvtest_thread ? lvtest_thread : lvtest_new_thread(); }

#endif
