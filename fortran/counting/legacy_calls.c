/* A benchmark trial takes precedence over `lvtest record`.
 * A process that a trial starts finds its counters in LVTEST_TRIAL, and the file for late calls in LVTEST_LATE. */
#include "legacy_calls.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "threads.h"

_Atomic int lvtest_is_counting;

static _Atomic int64_t trials_lock, generation, unassigned_calls;
static _Atomic int in_trial;
static char shared_trial[MAX_PATH_BYTES];

static void set_trial(const char *others)
{
    lock(&trials_lock);
    in_trial = others != NULL;
    strcpy(shared_trial, others ? others : "");
    lvtest_is_counting = in_trial || lvtest_is_recorded();
    generation++;
    unlock(&trials_lock);
}

int64_t lvtest_count_trial(const char *own, const char *others)
{
    thread_state *t = lvtest_this_thread();
    if (!t) return ++unassigned_calls;
    strcpy(t->own_trial, own ? own : "");
    if (t->trial) lvtest_unmap(t->trial);
    t->trial = NULL;
    set_trial(others);
    return unassigned_calls;
}

static void after_fork(void) { unlock(&trials_lock); }

#ifdef __APPLE__ /* its linker takes no priority */
__attribute__((constructor))
#else
__attribute__((constructor(102)))
#endif
static void start(void)
{
    char path[MAX_PATH_BYTES];
    lvtest_after_fork(after_fork);
    lvtest_start_recording();
    set_trial(lvtest_environment("LVTEST_TRIAL", path) ? path : NULL);
}

/* This process has outlived the trial that started it, as a pool that a solver keeps does. Its call may be for the
 * trial that is running now, or be left over. That trial keeps a file, in which it learns that its counts are in doubt. */
static void note_late_call(void)
{
    char path[MAX_PATH_BYTES];
    if (lvtest_environment("LVTEST_LATE", path)) lvtest_write_at(path, 0, "!", 1);
}

static counters *trial_of_this_thread(void)
{
    thread_state *t = lvtest_this_thread();
    if (t && t->generation != generation) {
        char path[MAX_PATH_BYTES];
        lock(&trials_lock);
        t->generation = generation;
        strcpy(path, *t->own_trial ? t->own_trial : shared_trial);
        unlock(&trials_lock);
        if (t->trial) lvtest_unmap(t->trial);
        t->trial = *path ? lvtest_map(path, 0) : NULL;
    }
    if (!t || !t->trial) unassigned_calls++;
    if (!t || !t->trial || t->trial->closed) note_late_call();
    return t ? t->trial : NULL;
}

void lvtest_initiated(int edition, int collection, int next, int n)
{
    problem p;
    if (in_trial || !lvtest_is_recorded()) return;
    lvtest_describe(&collection, &next, &edition, &n, &p);
    lvtest_begin_run(&p);
}

handle_run lvtest_opened(const problem *p)
{
    return !in_trial && lvtest_is_recorded() ? lvtest_begin_handle_run(p) : (handle_run){0};
}

/* What a call has shown of F(x), in the edition of the counters. */
typedef struct {
    enum { NOTHING, LOWER_BOUND, EXACT } kind;
    double f;
} known_value;

/* F(x) is computed here, so that x is a candidate even if the solver asks for only some of the partial functions.
 * The one that it has asked for is a lower bound on F, and often shows that x is no improvement. */
static void update_best_if_feasible(counters *c, const double *x, known_value known, const count_result *counted)
{
    const int one = 1;
    if (known.kind != NOTHING && !improves(c, known.f)) return;
    if (known.kind != EXACT) lvtest_any_values(&c->p, &one, x, &known.f);
    if (improves(c, known.f) && lvtest_report_violation(&c->p, x) <= c->feasibility)
        lvtest_update_best(c, x, (improvement){counted->nfev + 1, counted->ngev + counted->new_derivatives, known.f});
}

/* A request without x is a call of another problem than the trial's. Returns 0 if the trial's budget is spent. */
static inline int count_call(counters *c, int is_trial, const call *request, known_value known)
{
    const count_result counted = lvtest_count(c, request);
    if (!counted.granted) return c->closed != 0;
    if (!is_trial && (counted.new_values || counted.new_derivatives)) lvtest_note_evaluation(c);
    if (!is_trial && counted.nfev + counted.ngev == 0) lvtest_first_evaluation(c, request->x);
    if (request->x && counted.new_values) update_best_if_feasible(c, request->x, known, &counted);
    return 1;
}

static int orders_of(int what) { return what == VALUE_AND_GRADIENT ? 1 << VALUE | 1 << GRADIENT : 1 << what; }

static int is_of(const counters *c, int collection, int number, int n)
{
    return c->p.collection == collection && c->p.number == number && c->p.n == n;
}

int lvtest_evaluated(int edition, int collection, int what, int next, int n, int ka, const double *x,
                     const double *output)
{
    const int is_trial = in_trial;
    counters *c = is_trial ? trial_of_this_thread() : lvtest_run_of(edition, collection, next, n);
    if (!c) return 1;
    const int fits = is_of(c, collection, next, n) && 1 <= ka && ka <= c->p.m;
    if (!fits && !is_trial) {
        lvtest_note_bad_call();
        return 1;
    }
    const int is_part = fits && (collection == TEST06 || collection == TEST22);
    known_value known = {NOTHING, 0};
    if (fits && edition == c->p.edition)
        known = is_part ? (known_value){LOWER_BOUND, c->p.absolute ? fabs(*output) : *output}
                        : (known_value){EXACT, *output};
    const int chosen = ka - 1;
    const call request = {orders_of(what), 1, fits ? x : NULL, is_part ? &chosen : NULL, is_part};
    return count_call(c, is_trial, &request, known);
}

void lvtest_handle_evaluated(const problem *p, const handle_run *run, int what, const double *x, const double *f)
{
    const int is_trial = in_trial;
    counters *c = is_trial ? trial_of_this_thread() : lvtest_counters_of(run);
    if (!c) return;
    const call request = {orders_of(what), 1, is_of(c, p->collection, p->number, p->n) ? x : NULL, NULL, 0};
    const int is_known = f && p->edition == c->p.edition;
    count_call(c, is_trial, &request, is_known ? (known_value){EXACT, *f} : (known_value){NOTHING, 0});
}
