/* The runs of the legacy routines, whose calls name only a problem.
 *
 * An evaluation belongs to the run that its own thread initiated last for that problem. A non-owner has initiated
 * none, and joins the latest of all. If runs of a problem overlap in time, that may be the wrong one. So this file notes
 * who took part in each run, and src/lvtest/benchmark/_trial/ownership.py draws the conclusions.
 */
#include "legacy_runs.h"

#include <errno.h>

/* A problem's place among the LEGACY_PROBLEMS, or -1 if there is none. Each collection has MAX_NEXT places. */
static int index_of(int collection, int next)
{
    if (next < 1 || next > MAX_NEXT) return -1;
    switch (collection) {
    case TEST06:
        return next - 1;
    case TEST19:
        return MAX_NEXT + next - 1;
    case TEST22:
        return next <= TEST22_PROBLEMS ? 2 * MAX_NEXT + next - 1 : -1;
    default:
        return next <= HMM_PROBLEMS ? 3 * MAX_NEXT + next - 1 : -1;
    }
}

static void replace_run(thread_state *t, known_run *run, const problem *p, int is_initiated)
{
    if (run->is_own) run->counters->run.over_at = lvtest_recording->runs;
    const run_name name = lvtest_name_run();
    counters *c = lvtest_create_run(&name, p, NULL, is_initiated ? BY_INITIATION : BY_EVALUATION);
    if (c) lvtest_recording->latest[index_of(p->collection, p->number)] = name.serial;
    if (run->is_own) run->counters->closed = 1;
    lvtest_forget_run(t, run);
    *run = (known_run){.counters = c, .serial = name.serial, .is_own = c && is_initiated};
}

void lvtest_begin_legacy_run(const problem *p)
{
    thread_state *t = lvtest_this_thread();
    if (!t) return;
    lvtest_turn_to(t, NULL);
    replace_run(t, t->runs + index_of(p->collection, p->number), p, 1);
}

/* `is_new` tells a non-owner that has had no run of this problem, and `was_alone` one whose last was delegated to it. */
static void note_non_owner(const known_run *run, int is_new, int was_alone)
{
    counters *c = run->counters;
    if (c->run.non_owners++) {
        if (was_alone && c->run.is_first_non_owner_new) c->run.has_late_non_owner = 1;
        return;
    }
    /* Nothing tells when a thread of the owner's process was started. */
    const int may_be_started_for_run =
        lvtest_is_this_process(c->run.process) || lvtest_runs_before_process() >= run->serial;
    c->run.is_first_non_owner_new = is_new && may_be_started_for_run;
    c->run.was_initiated_ahead = lvtest_recording->runs > run->serial;
    c->run.non_owner_process = lvtest_note_process(1);
}

/* Evaluations before any initiation get a run of their own, so that they can be reported. */
static void join_latest(thread_state *t, known_run *run, const problem *p, int index)
{
    char path[FILE_PATH_BYTES];
    recording *shared = lvtest_recording;
    const int is_new = !run->counters;
    const int was_alone = !is_new && is_delegated(run->counters);
    if (t->current == run) lvtest_turn_to(t, NULL);
    lvtest_forget_run(t, run);
    /* The recorder removes the file of a run that is over, so if a later one has begun meanwhile, that is tried. */
    while (!run->counters && run->serial != shared->latest[index]) {
        run->serial = shared->latest[index];
        run->counters = lvtest_map(lvtest_path_of("run", run->serial, path), 0);
    }
    if (!run->serial) {
        replace_run(t, run, p, 0);
    } else if (!run->counters) {
        shared->error = errno;
    } else if (run->counters->run.is_initiated) {
        shared->has_non_owners[index] = 1;
        note_non_owner(run, is_new, was_alone);
    }
}

void lvtest_note_bad_call(void)
{
    if (lvtest_recording) lvtest_recording->bad_calls++;
}

counters *lvtest_legacy_run_of(int edition, int collection, int next, int n)
{
    recording *shared = lvtest_recording;
    thread_state *t = shared && !shared->error ? lvtest_this_thread() : NULL;
    if (!t) return NULL;
    const int index = index_of(collection, next);
    if (index < 0) {
        lvtest_note_bad_call();
        return NULL;
    }
    known_run *run = t->runs + index;
    const int is_latest = run->serial == shared->latest[index];
    if (!run->is_own && !(run->counters && is_latest)) {
        problem p;
        lvtest_describe(&collection, &next, &edition, &n, &p);
        join_latest(t, run, &p, index);
        if (!run->counters) return NULL;
    }
    counters *c = run->counters;
    if (run->is_own && !is_latest) {
        if (!shared->has_overlap[index]) shared->has_overlap[index] = 1;
        if (c->run.is_left) shared->has_non_owners[index] = 1; /* it may now be working for the later run */
    }
    visit(t, run);
    /* The first evaluation, and not the initiation, fixes the edition. */
    if (c->defined.p.edition != edition && !is_evaluated(c)) c->defined.p.edition = edition;
    if (c->defined.p.edition != edition || c->defined.p.n != n) c->run.is_mixed = 1;
    return c->defined.p.n == n ? c : NULL;
}
