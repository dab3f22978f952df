/* The counters of one run of a solver on a problem: its evaluations, and each improvement on the best feasible value.
 *
 * They lie in a mapped file that the solver's threads and processes share, any of which may be killed at any moment.
 * src/lvtest/_core/native/counters.py reads them.
 */
#ifndef LVTEST_COUNTERS_H
#define LVTEST_COUNTERS_H

#include "../dispatch/problems.h"
#include "system.h"

/* The version of every struct that processes share. Raise it with any change to one of them: a program that was linked
 * statically has its own copy of this code, and must be told to relink. */
enum { LAYOUT = 2 };

enum {
    HISTORY_BLOCK = 256, /* improvements that are kept in memory, so that writing them costs little for each */
    MAX_ID_BYTES = 32
};

/* A problem with its constraints. */
typedef struct {
    problem p;
    problem constraints; /* the nonlinear ones, as the partial functions of another problem; m is 0 if there are none */
    int bounded, rows;   /* nb and nc of lvtest_violations, which also says how the limits are packed */
    char id[MAX_ID_BYTES]; /* empty unless Python defined it, whose assf and fsqp borrow the kernels of others */
} definition;

/* A lower and an upper limit for each bounded variable, and for each linear constraint with its n coefficients. */
static inline int64_t count_limits(const definition *d) { return 2 * (int64_t)d->bounded + d->rows * (d->p.n + 2); }

typedef struct {
    int64_t nfev, ngev;
    double f;
} improvement;

/* What only `lvtest record` uses. runs.h explains owners and non-owners, and threads.c visits. */
typedef struct {
    _Atomic int64_t process; /* the note of the owner's process. It is written last, and so says that the rest is */
    uint64_t thread;         /* the owner */
    int64_t label;
    uint64_t copy_of;
    int64_t is_by_handle, is_initiated;
    int64_t is_mixed; /* it was evaluated in two editions, or with two N */

    _Atomic int64_t is_left; /* no thread is visiting it */
    int64_t may_be_resumed;  /* it is left, but its owner may come back */
    int64_t has_owner_ended;
    int64_t over_at;         /* how many runs had begun when its owner ended or initiated the problem again, or 0 */
    double began, ended;     /* of the latest visit */
    double earlier_seconds;  /* of the visits before the latest */

    _Atomic int64_t non_owners;     /* how many have evaluated it */
    int64_t non_owner_process;      /* the note of the first one's process */
    int64_t own_evaluations;        /* those of the owner */
    int64_t was_initiated_ahead;    /* a later run had begun when its first non-owner came */
    int64_t is_first_non_owner_new; /* that one may have been started for this run */
    int64_t has_late_non_owner;     /* and then the sole non-owner of an earlier run came too */

    double f_first;
    int64_t has_returned;     /* to its first point, after F had fallen */
    uint64_t after_return;    /* a hash of the next other point, or 0 */
    int64_t has_second_solve; /* it went on from there to a further one */
} run_state;

typedef struct {
    /* These four stay in place in every layout. A library from before there was a version takes the fourth for
     * `closed`, and so counts nothing. */
    int64_t size; /* of the mapped part. Whole blocks of the history follow it in the file */
    _Atomic int64_t lock, refusals;
    int64_t layout;

    _Atomic int64_t closed, improvements;
    int64_t write_error; /* the errno with which a block could not be written */
    int64_t nfev, ngev, budget;
    int64_t max_threads, threads[2]; /* how many threads have a last call of each kind */
    int64_t has_shared_point;        /* two threads divided the KA of one point */
    double feasibility;
    double lowest; /* the least F that is known, feasible or not */
    definition defined;
    run_state run;
    char path[MAX_PATH_BYTES];
    improvement block[HISTORY_BLOCK];
    /* Where the parts of `rest` begin, in doubles. Before them are two places for the best x, which are used in turn. */
    int64_t limits_at, first_point_at, last_calls_at;
    double rest[];
} counters;

/* A call of an evaluation routine. */
typedef struct {
    int orders;        /* bits 1 << VALUE, and 1 << GRADIENT or 1 << HESSIAN */
    int64_t points;    /* more than 1 for a batch */
    const double *x;   /* NULL if the call is not of the counters' problem */
    const int *chosen; /* the partial functions, counted from 0; NULL for all */
    int64_t wanted;    /* how many are chosen */
    const double *f;   /* at each point F or a lower bound on it, or NULL */
    int is_exact;      /* whether that is F, in the edition of the counters */
} call;

/* How a call was counted. */
typedef struct {
    int64_t granted;                 /* points; fewer than the call has if the budget is spent or the counters are closed */
    int64_t nfev, ngev;              /* the counts before it */
    int new_values, new_derivatives; /* whether each of its points is a new evaluation of that kind */
} count_result;

/* Returns NULL, with errno set, on failure. Only a recorded run has a place for its first point. */
LVTEST_INTERNAL counters *lvtest_create_counters(const char *path, const definition *defined, const double *limits,
                                                 int64_t budget, double feasibility, int is_recorded);

/* Counts a call that has been evaluated, and looks for improvements among its points. */
LVTEST_INTERNAL count_result lvtest_count_call(counters *c, const call *request);

/* Keeps x if it is feasible, and F there is the best so far. */
LVTEST_INTERNAL void lvtest_consider(counters *c, const double *x, improvement found);

/* A hash of one more word. The factor is 2^64 over the golden ratio, as in Knuth's multiplicative hashing. */
static inline uint64_t mixed(uint64_t hash, const double *entry)
{
    uint64_t bits;
    __builtin_memcpy(&bits, entry, sizeof bits);
    bits = (hash ^ bits) * 0x9E3779B97F4A7C15u;
    return bits ^ bits >> 32; /* a product carries changes only upwards, so the high half is folded down */
}

#endif
