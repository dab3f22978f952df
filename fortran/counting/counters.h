/* The counters of one run of a solver on a problem: its evaluations, and each improvement on the best feasible value.
 *
 * They lie in a mapped file that the solver's threads and processes share, any of which may be killed at any moment.
 * src/lvtest/_native/counters.py reads them, and repeats the layout. A program that was linked with an earlier release
 * writes them too, so no field may move. That is why `course` lies where such a program leaves zeros, after its path.
 */
#ifndef LVTEST_COUNTERS_H
#define LVTEST_COUNTERS_H

#include "../collections/problems.h"
#include "system.h"

enum { HISTORY_BLOCK = 256, COUNTERS_PATH_BYTES = MAX_PATH_BYTES - 128 };

typedef struct {
    int64_t nfev, ngev;
    double f;
} improvement;

typedef struct {
    int64_t size; /* of the mapped part. Whole blocks of the history follow it in the file */
    _Atomic int64_t lock, refusals, closed, improvements;
    int64_t write_error; /* the errno with which a block could not be written */
    int64_t nfev, ngev, budget;
    int64_t max_threads, threads[2]; /* how many threads have a last call of each kind */
    double feasibility;
    struct { /* what only `lvtest record` uses; recording.c explains it */
        int64_t exit_note, pid, is_worker; /* only earlier releases write these three */
        int64_t is_initiated, is_mixed;
        _Atomic int64_t is_left;
        double began, ended; /* of the latest visit */
        double f_first;
    } run;
    problem p;
    char path[COUNTERS_PATH_BYTES];
    struct { /* more of the same */
        int64_t process, helper_process; /* the notes of the owner's process, and of the first helper's */
        _Atomic int64_t helpers;
        int64_t own_evaluations;
        int64_t has_shared_point;     /* two threads divided the KA of one point */
        int64_t was_initiated_ahead;  /* a later run had begun when its first helper came */
        int64_t has_new_first_helper; /* that one may have been started for this run */
        int64_t has_late_helper;      /* and then the sole helper of an earlier run came too */
        int64_t is_awaited;           /* it is left, but its owner may come back */
        int64_t is_orphaned;          /* its owner has ended */
        double earlier_seconds;       /* of the visits before the latest */
        int64_t is_by_handle;
        int64_t spare[4];
    } course;
    improvement block[HISTORY_BLOCK];
    double rest[]; /* two places for the best x, used in turn; then the threads' last calls */
} counters;

/* A call of an evaluation routine. */
typedef struct {
    int orders;      /* bits 1 << VALUE, and 1 << GRADIENT or 1 << HESSIAN */
    int64_t points;  /* more than 1 for a batch */
    const double *x; /* NULL if the call is not to be compared with others */
    const int *chosen; /* the partial functions, counted from 0; NULL for all */
    int64_t wanted;    /* how many are chosen */
} call;

/* How a call was counted. */
typedef struct {
    int64_t granted;    /* points; fewer than the call has if the budget is spent or the counters are closed */
    int64_t nfev, ngev; /* the counts before it */
    int new_values, new_derivatives; /* whether each of its points is a new evaluation of that kind */
} count_result;

/* Returns NULL, with errno set, on failure. */
LVTEST_INTERNAL counters *lvtest_create_counters(const char *path, const problem *p, int64_t budget,
                                                 double feasibility);

LVTEST_INTERNAL count_result lvtest_count(counters *c, const call *request);

/* Whether f is finite, and below the best value so far. */
static inline int improves(const counters *c, double f)
{
    const int64_t count = c->improvements;
    return f - f == 0 && (count == 0 || f < c->block[(count - 1) % HISTORY_BLOCK].f);
}

/* Keeps the feasible point x if it improves. */
LVTEST_INTERNAL void lvtest_update_best(counters *c, const double *x, improvement found);

#endif
