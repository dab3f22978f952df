/* Keeps the paths of the running trials' counters, and maps the right ones for each thread. */
#include "trials.h"

#include <stdio.h>
#include <string.h>

_Atomic int lvtest_is_in_trial;

static _Atomic int64_t trials_lock, unassigned_calls;
static _Atomic int64_t generation; /* rises with each change, so that a thread knows when to map its counters again */
static char shared_trial[MAX_PATH_BYTES];

static void set_shared_trial(const char *others)
{
    lock(&trials_lock);
    lvtest_is_in_trial = others != NULL;
    strcpy(shared_trial, others ? others : "");
    generation++;
    unlock(&trials_lock);
}

int64_t lvtest_set_trials(const char *own, const char *others)
{
    thread_state *t = lvtest_this_thread();
    if (!t) return ++unassigned_calls;
    strcpy(t->own_trial, own ? own : "");
    if (t->trial) lvtest_unmap(t->trial);
    t->trial = NULL;
    set_shared_trial(others);
    return unassigned_calls;
}

/* The thread that held the lock does not exist in the child. */
static void after_fork(void) { unlock(&trials_lock); }

void lvtest_join_trial(void)
{
    char path[MAX_PATH_BYTES];
    lvtest_after_fork(after_fork);
    set_shared_trial(lvtest_environment("LVTEST_TRIAL", path) ? path : NULL);
}

/* This process has outlived the trial that started it, as a pool that a solver keeps does. Its call may be for the
 * trial that is running now, or be left over. That trial keeps a file, in which it learns that its counts are in doubt. */
static void note_late_call(void)
{
    char path[MAX_PATH_BYTES];
    if (lvtest_environment("LVTEST_LATE", path)) lvtest_write_at(path, 0, "!", 1);
}

static counters *map_trial(const char *path)
{
    counters *c = *path ? lvtest_map(path, 0) : NULL;
    if (!c || c->layout == LAYOUT) return c;
    lvtest_unmap(c);
    fputs("lvtest: this program was linked with another release, so its calls cannot be counted; relink it\n", stderr);
    return NULL;
}

counters *lvtest_trial_of_this_thread(void)
{
    thread_state *t = lvtest_this_thread();
    if (t && t->generation != generation) {
        char path[MAX_PATH_BYTES];
        lock(&trials_lock);
        t->generation = generation;
        strcpy(path, *t->own_trial ? t->own_trial : shared_trial);
        unlock(&trials_lock);
        if (t->trial) lvtest_unmap(t->trial);
        t->trial = map_trial(path);
    }
    if (!t || !t->trial) unassigned_calls++;
    if (!t || !t->trial || t->trial->closed) note_late_call();
    return t ? t->trial : NULL;
}
