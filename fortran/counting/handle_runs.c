/* The runs of handles under `lvtest record`. A handle names its run, so whoever evaluates it counts there. */
#include <errno.h>

#include "legacy_calls.h"
#include "recording.h"

static known_run *place_of(thread_state *t, int64_t serial) { return t->runs + PROBLEMS + serial % HANDLE_PLACES; }

static void vacate(thread_state *t, known_run *place)
{
    if (t->current == place) lvtest_turn_to(t, NULL);
    lvtest_forget_run(t, place);
}

handle_run lvtest_begin_handle_run(const problem *p)
{
    thread_state *t = lvtest_this_thread();
    if (!t) return (handle_run){0};
    lvtest_turn_to(t, NULL);
    const known_run created = lvtest_create_run(p, 1, 1);
    known_run *place = place_of(t, created.serial);
    vacate(t, place);
    *place = created;
    return (handle_run){created.serial, lvtest_process_id(), lvtest_thread_id()};
}

/* This thread's view of the run. NULL if its file is gone, since another thread has closed the handle. */
static known_run *look_up(thread_state *t, const handle_run *run)
{
    char path[2 * MAX_PATH_BYTES];
    known_run *place = place_of(t, run->serial);
    if (place->counters && place->serial == run->serial) return place;
    vacate(t, place);
    counters *c = lvtest_map(lvtest_path_of("run", run->serial, path), 0);
    if (!c && errno != ENOENT) lvtest_board->error = errno;
    if (!c) return NULL;
    *place = (known_run){.counters = c, .serial = run->serial, .is_own = run->thread == lvtest_thread_id()};
    if (!place->is_own && c->course.helpers++ == 0) c->course.helper_process = lvtest_note_process(1);
    return place;
}

counters *lvtest_counters_of(const handle_run *run)
{
    thread_state *t = run->serial && !lvtest_board->error ? lvtest_this_thread() : NULL;
    known_run *place = t ? look_up(t, run) : NULL;
    if (!place) return NULL;
    visit(t, place);
    return place->counters;
}

/* A forked child that closes its copy of a handle does not end the parent's run. */
void lvtest_end_handle_run(const handle_run *run)
{
    char path[2 * MAX_PATH_BYTES];
    if (!run->serial || run->process != lvtest_process_id()) return;
    thread_state *t = lvtest_thread;
    if (t && place_of(t, run->serial)->serial == run->serial) vacate(t, place_of(t, run->serial));
    counters *c = lvtest_map(lvtest_path_of("run", run->serial, path), 0);
    if (!c) return;
    if (!c->run.is_left) c->run.ended = lvtest_now();
    c->run.is_left = 1;
    c->closed = 1;
    lvtest_unmap(c);
}
