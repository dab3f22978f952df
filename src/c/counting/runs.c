/* Creates a recorded run's counters, counts calls in them, and watches for a second solve within one run. */
#include "runs.h"

#include <errno.h>
#include <math.h>
#include <string.h>

run_name lvtest_name_run(void)
{
    const int64_t process = lvtest_note_process(0);
    return (run_name){.serial = ++lvtest_recording->runs, .process = process, .thread = lvtest_thread_id()};
}

counters *lvtest_create_run(const run_name *name, const problem *p, const python_problem *given, beginning how)
{
    char path[FILE_PATH_BYTES];
    double published_limits[MAX_REPORT_LIMITS];
    definition published = {.p = *p};
    if (!given) lvtest_report_limits(p, &published.bounded, &published.rows, published_limits);
    const definition *defined = given ? &given->defined : &published;
    const double *limits = given ? given->limits : published_limits;

    lvtest_path_of("run", name->serial, path);
    const int64_t no_budget = INT64_MAX;
    counters *c = lvtest_create_counters(path, defined, limits, no_budget, lvtest_recording->feasibility, 1);
    if (!c) {
        lvtest_recording->error = errno;
        return NULL;
    }
    c->run.is_initiated = how != BY_EVALUATION;
    c->run.is_by_handle = how == BY_HANDLE;
    c->run.thread = name->thread;
    c->run.label = name->label;
    c->run.copy_of = name->copy_of;
    c->run.process = name->process; /* last: the recorder reads the run once this is set */
    lvtest_recording->run_files++;
    return c;
}

static void note_first_point(counters *c, const double *x)
{
    const int one = 1;
    c->run.began = lvtest_now();
    lvtest_any_values(&c->defined.p, &one, x, &c->run.f_first);
    memcpy(c->rest + c->first_point_at, x, sizeof(double) * c->defined.p.n);
}

/* A smaller fall is what a line search or a difference quotient finds before it comes back. */
static int has_fallen(const counters *c)
{
    const double least_fall = 1e-3;
    const double first = c->run.f_first;
    return isfinite(first) ? c->lowest < first - least_fall * fabs(first) : isfinite(c->lowest);
}

/* A second solve comes back to the first point, and goes on to two others. One alone may be for printing the result. */
static void watch_for_second_solve(counters *c, const double *x)
{
    const int n = c->defined.p.n;
    const double *first = c->rest + c->first_point_at;
    /* x[0] is compared first, since that rules out most points at little cost. */
    if (x[0] == first[0] && has_fallen(c) && memcmp(x, first, sizeof(double) * n) == 0) {
        c->run.has_returned = 1;
    } else if (c->run.has_returned && !c->run.has_second_solve) {
        uint64_t hash = 1;
        for (int i = 0; i < n; i++) hash = mixed(hash, x + i);
        if (!c->run.after_return) c->run.after_return = hash;
        if (c->run.after_return != hash) c->run.has_second_solve = 1;
    }
}

inline void lvtest_count_in_run(counters *c, const call *request)
{
    const count_result counted = lvtest_count_call(c, request);
    if (!counted.granted || !(counted.new_values || counted.new_derivatives)) return;
    if (lvtest_thread->current->is_own) c->run.own_evaluations += counted.granted;
    if (counted.nfev + counted.ngev == 0) {
        note_first_point(c, request->x);
        return; /* a first batch may hold its first point twice */
    }
    for (int64_t i = 0; i < counted.granted; i++) watch_for_second_solve(c, request->x + i * c->defined.p.n);
}
