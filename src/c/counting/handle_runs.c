/* Begins and ends the runs of handles, and maps a run's counters for each thread that evaluates it. */
#include "handle_runs.h"

#include <errno.h>

static known_run *place_of(thread_state *t, int64_t serial)
{
    return t->runs + LEGACY_PROBLEMS + serial % HANDLE_PLACES;
}

static void free_place(thread_state *t, known_run *place)
{
    if (t->current == place) lvtest_turn_to(t, NULL);
    lvtest_forget_run(t, place);
}

run_name lvtest_begin_handle_run(void)
{
    thread_state *t = lvtest_recording ? lvtest_this_thread() : NULL;
    if (!t) return (run_name){0};
    lvtest_turn_to(t, NULL);
    return lvtest_name_run();
}

static counters *map_run(const run_name *run)
{
    char path[FILE_PATH_BYTES];
    return lvtest_map(lvtest_path_of("run", run->serial, path), 0);
}

/* Several threads or processes may be the first to evaluate. */
static counters *map_or_create(const run_name *run, const problem *p, const python_problem *given)
{
    lock(&lvtest_recording->lock);
    counters *c = map_run(run);
    if (!c && errno == ENOENT) c = lvtest_create_run(run, p, given, BY_HANDLE);
    else if (!c) lvtest_recording->error = errno;
    unlock(&lvtest_recording->lock);
    return c;
}

/* This thread's view of the run, or NULL on failure. */
static known_run *look_up(thread_state *t, const run_name *run, const problem *p, const python_problem *given)
{
    known_run *place = place_of(t, run->serial);
    if (place->counters && place->serial == run->serial) return place;
    free_place(t, place);
    counters *c = map_or_create(run, p, given);
    if (!c) return NULL;
    *place = (known_run){.counters = c, .serial = run->serial, .is_own = run->thread == lvtest_thread_id()};
    if (!place->is_own && c->run.non_owners++ == 0) c->run.non_owner_process = lvtest_note_process(1);
    return place;
}

counters *lvtest_handle_run_of(const run_name *run, const problem *p, const python_problem *given)
{
    thread_state *t = run->serial && !lvtest_recording->error ? lvtest_this_thread() : NULL;
    known_run *place = t ? look_up(t, run, p, given) : NULL;
    if (!place) return NULL;
    visit(t, place);
    return place->counters;
}

/* A forked child that closes its copy of a handle does not end the parent's run. */
void lvtest_end_handle_run(const run_name *run)
{
    if (!run->serial || !lvtest_is_this_process(run->process)) return;
    thread_state *t = lvtest_thread;
    if (t && place_of(t, run->serial)->serial == run->serial) free_place(t, place_of(t, run->serial));
    counters *c = map_run(run);
    if (!c) return; /* it was never evaluated */
    if (!c->run.is_left) c->run.ended = lvtest_now();
    c->run.is_left = 1;
    c->closed = 1;
    lvtest_unmap(c);
}
