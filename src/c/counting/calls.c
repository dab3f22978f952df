/* Turns each reported evaluation into a `call`, and counts it in its trial or its recorded run. */
#include "calls.h"

#include <math.h>

#include "trials.h"

_Atomic int lvtest_is_counting;

static void update_is_counting(void) { lvtest_is_counting = lvtest_is_in_trial || lvtest_recording; }

int64_t lvtest_count_trial(const char *own, const char *others)
{
    const int64_t unassigned_calls = lvtest_set_trials(own, others);
    update_is_counting();
    return unassigned_calls;
}

/* It runs after dispatch/startup.c, whose priority is 101, and before a program's own constructors. */
#ifdef __APPLE__ /* its linker takes no priority */
__attribute__((constructor))
#else
__attribute__((constructor(102)))
#endif
static void start(void)
{
    lvtest_join_recording();
    if (lvtest_recording) {
        lvtest_after_fork(lvtest_forget_all_runs);
        lvtest_watch_forks();
    }
    lvtest_join_trial();
    update_is_counting();
}

void lvtest_initiated(int edition, int collection, int next, int n)
{
    problem p;
    if (lvtest_is_in_trial || !lvtest_recording) return;
    lvtest_describe(&collection, &next, &edition, &n, &p);
    lvtest_begin_legacy_run(&p);
}

/* Returns 0 if the trial's budget is spent. */
static inline int count_call(counters *c, int is_trial, const call *request)
{
    if (is_trial) return lvtest_count_call(c, request).granted == request->points || c->closed;
    lvtest_count_in_run(c, request);
    return 1;
}

static int orders_of(int what) { return what == VALUE_AND_GRADIENT ? 1 << VALUE | 1 << GRADIENT : 1 << what; }

static int is_of(const counters *c, int collection, int number, int n)
{
    const problem *own = &c->defined.p;
    return own->collection == collection && own->number == number && own->n == n;
}

int lvtest_evaluated(int edition, int collection, int what, int next, int n, int ka, const double *x,
                     const double *output)
{
    const int is_trial = lvtest_is_in_trial;
    counters *c = is_trial ? lvtest_trial_of_this_thread() : lvtest_legacy_run_of(edition, collection, next, n);
    if (!c) return 1;
    const problem *own = &c->defined.p;
    const int fits = is_of(c, collection, next, n) && 1 <= ka && ka <= own->m;
    if (!fits && !is_trial) { /* a trial counts even such a call against its budget */
        lvtest_note_bad_call();
        return 1;
    }
    /* In the minimax collections a call returns one partial function, which is only a lower bound on F. */
    const int is_part = fits && (collection == TEST06 || collection == TEST22);
    const int has_value = fits && edition == own->edition && (what == VALUE || what == VALUE_AND_GRADIENT);
    const int chosen = ka - 1;
    double f = 0;
    if (has_value) f = is_part && own->absolute ? fabs(*output) : *output;
    const call request = {.orders = orders_of(what),
                          .points = 1,
                          .x = fits ? x : NULL,
                          .chosen = is_part ? &chosen : NULL,
                          .wanted = is_part,
                          .f = has_value ? &f : NULL,
                          .is_exact = has_value && !is_part};
    return count_call(c, is_trial, &request);
}

void lvtest_handle_evaluated(const problem *p, const run_name *run, int what, const double *x, const double *f)
{
    const int is_trial = lvtest_is_in_trial;
    counters *c = is_trial ? lvtest_trial_of_this_thread() : lvtest_handle_run_of(run, p, NULL);
    if (!c) return;
    const int has_value = f && p->edition == c->defined.p.edition;
    const call request = {.orders = orders_of(what),
                          .points = 1,
                          .x = is_of(c, p->collection, p->number, p->n) ? x : NULL,
                          .f = has_value ? f : NULL,
                          .is_exact = has_value};
    count_call(c, is_trial, &request);
}

int lvtest_object_evaluated(const problem *p, const run_name *run, const python_problem *given, call *request)
{
    const int is_trial = lvtest_is_in_trial;
    if (!is_trial && !run) return 1;
    counters *c = is_trial ? lvtest_trial_of_this_thread() : lvtest_handle_run_of(run, p, given);
    if (!c) return 1;
    /* Other code in the process may be evaluating another problem, or this one with another number of functions. */
    if (!is_of(c, p->collection, p->number, p->n) || p->m != c->defined.p.m) return 1;
    if (p->edition != c->defined.p.edition) { /* its F may differ, so the counters compute their own */
        request->f = NULL;
        request->is_exact = 0;
    }
    return count_call(c, is_trial, request);
}
