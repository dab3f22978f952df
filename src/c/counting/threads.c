/* Which recorded run each thread is at. A run's clock goes while a thread visits it: from an evaluation, until the
 * thread turns to another run. */
#include "threads.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

_Thread_local thread_state *lvtest_thread;

/* A table of F(x0) takes only one point of each problem. */
static int has_several_points(const counters *c) { return c->nfev > 1 || c->ngev > 1; }

static void leave(thread_state *t, known_run *run)
{
    counters *c = run->counters;
    if (!is_evaluated(c) || c->run.is_left) return;
    run->left_at = t->turns;
    c->run.ended = lvtest_now();
    c->run.is_left = 1;
}

void lvtest_resume(counters *c)
{
    c->run.may_be_resumed = 0;
    if (!atomic_exchange(&c->run.is_left, 0)) return; /* another thread was first */
    c->run.earlier_seconds += c->run.ended - c->run.began;
    c->run.began = lvtest_now();
}

/* The thread goes on to another run, or to none. A thread that comes back to a run interleaves them, and may come back
 * to those that it has visited in between. But one that only comes back to a run of one point, such as F(x0), does not
 * return to a solve. */
void lvtest_turn_to(thread_state *t, known_run *next)
{
    const int is_return = next && next->is_own && is_evaluated(next->counters);
    t->turns++;
    /* The owner of a delegated run does not visit it, so its one non-owner stops the clock. */
    if (t->current && t->current != next && is_delegated(t->current->counters)) leave(t, t->current);
    for (known_run *run = t->runs; run < t->runs + KNOWN_RUNS; run++) {
        if (!run->is_own || run == next) continue;
        leave(t, run);
        if (!next)
            run->counters->run.may_be_resumed = 0;
        else if (is_return && run->left_at > next->left_at)
            run->counters->run.may_be_resumed |= has_several_points(next->counters) || !has_several_points(run->counters);
    }
    t->current = next;
    if (next && !next->is_own) lvtest_note_joined_run(next->serial);
}

void lvtest_forget_run(thread_state *t, known_run *run)
{
    if (t->current == run) t->current = NULL;
    if (run->counters) lvtest_unmap(run->counters);
    *run = (known_run){0};
}

void lvtest_forget_all_runs(void)
{
    for (int i = 0; lvtest_thread && i < KNOWN_RUNS; i++) lvtest_forget_run(lvtest_thread, lvtest_thread->runs + i);
}

static void end_thread(void *state)
{
    thread_state *t = state;
    lvtest_turn_to(t, NULL);
    for (known_run *run = t->runs; run < t->runs + KNOWN_RUNS; run++) {
        if (run->is_own) {
            run->counters->run.over_at = lvtest_recording->runs;
            run->counters->run.has_owner_ended = 1;
        }
        lvtest_forget_run(t, run);
    }
    if (t->trial) lvtest_unmap(t->trial);
    memset(t, 0, sizeof *t);
#ifndef _WIN32 /* where emulated thread-local storage may be gone already */
    lvtest_thread = NULL;
#endif
    free(t);
}

thread_state *lvtest_new_thread(void)
{
    if ((lvtest_thread = calloc(1, sizeof(thread_state)))) lvtest_at_thread_exit(end_thread, lvtest_thread);
    else if (lvtest_recording) lvtest_recording->error = ENOMEM;
    return lvtest_thread;
}
