/* The runs of a program under `lvtest record`, which names a folder in LVTEST_RECORD and reads what is left there.
 *
 * Each initiation begins a run: a file of counters, named by a serial number from the file `board`. The thread that
 * initiates is the run's owner. An evaluation belongs to the run that its own thread initiated last for that problem.
 * A thread or process that has initiated none is a helper, and joins the latest of all. If runs of a problem overlap
 * in time, that may be the wrong one, so this file notes who took part in each run, and
 * src/lvtest/benchmark/_trial/ownership.py draws the conclusions.
 */
#include <errno.h>
#include <stdio.h>
#include <string.h>

#include "legacy_calls.h"
#include "recording.h"

board_t *lvtest_board;

static char folder[MAX_PATH_BYTES];

const char *lvtest_path_of(const char *stem, int64_t number, char path[2 * MAX_PATH_BYTES])
{
    snprintf(path, 2 * MAX_PATH_BYTES, "%s/%s-%ld", folder, stem, (long)number);
    return path;
}

/* The child is a new helper. */
static void after_fork(void)
{
    for (int i = 0; lvtest_thread && i < KNOWN_RUNS; i++) lvtest_forget_run(lvtest_thread, lvtest_thread->runs + i);
}

int lvtest_is_recorded(void) { return lvtest_board != NULL; }

void lvtest_start_recording(void)
{
    char path[2 * MAX_PATH_BYTES];
    if (!lvtest_environment("LVTEST_RECORD", folder)) return;
    board_t *board = lvtest_map(lvtest_path_of("board", 1, path), 0);
    if (!board || board->size < (int64_t)sizeof(board_t)) {
        const char *cause = board ? "`lvtest record` is older than this program's library" : strerror(errno);
        fprintf(stderr, "lvtest: this process is not recorded: cannot use %s: %s\n", path, cause);
        return;
    }
    lvtest_board = board;
    lvtest_after_fork(after_fork);
    lvtest_watch_forks();
}

/* A problem's place on the board, or -1 if there is none. */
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

known_run lvtest_create_run(const problem *p, int is_initiated, int is_by_handle)
{
    char path[2 * MAX_PATH_BYTES];
    board_t *board = lvtest_board;
    const int64_t process = lvtest_note_process(0);
    const int64_t serial = ++board->runs;
    counters *c = lvtest_create_counters(lvtest_path_of("run", serial, path), p, INT64_MAX, board->feasibility);
    if (c) {
        c->run.is_initiated = is_initiated;
        c->course.is_by_handle = is_by_handle;
        c->course.process = process;
    } else {
        board->error = errno;
    }
    return (known_run){.counters = c, .serial = serial, .is_own = c && is_initiated};
}

static void replace_run(thread_state *t, known_run *run, const problem *p, int is_initiated)
{
    const known_run created = lvtest_create_run(p, is_initiated, 0);
    if (created.counters) lvtest_board->problems[index_of(p->collection, p->number)].latest = created.serial;
    if (run->is_own) run->counters->closed = 1;
    lvtest_forget_run(t, run);
    *run = created;
}

void lvtest_begin_run(const problem *p)
{
    thread_state *t = lvtest_this_thread();
    if (!t) return;
    lvtest_turn_to(t, NULL);
    replace_run(t, t->runs + index_of(p->collection, p->number), p, 1);
}

/* `is_new` tells a helper that has had no run of this problem, and `was_alone` one whose last was handed over to it. */
static void note_helper(const known_run *run, int is_new, int was_alone)
{
    counters *c = run->counters;
    if (c->course.helpers++) {
        if (was_alone && c->course.has_new_first_helper) c->course.has_late_helper = 1;
        return;
    }
    /* Nothing tells when a thread of the owner's process was started. */
    const int is_young = lvtest_is_this_process(c->course.process) || lvtest_runs_before_process() >= run->serial;
    c->course.has_new_first_helper = is_new && is_young;
    c->course.was_initiated_ahead = lvtest_board->runs > run->serial;
    c->course.helper_process = lvtest_note_process(1);
}

/* Evaluations before any initiation get a run of their own, so that they can be reported. */
static void join_latest(thread_state *t, known_run *run, const problem *p, int index)
{
    char path[2 * MAX_PATH_BYTES];
    board_t *board = lvtest_board;
    const int is_new = !run->counters;
    const int was_alone = !is_new && is_handed_over(run->counters);
    if (t->current == run) lvtest_turn_to(t, NULL);
    lvtest_forget_run(t, run);
    while (!run->counters && run->serial != board->problems[index].latest) {
        run->serial = board->problems[index].latest;
        run->counters = lvtest_map(lvtest_path_of("run", run->serial, path), 0);
    }
    if (!run->serial) {
        replace_run(t, run, p, 0);
    } else if (!run->counters) {
        board->error = errno;
    } else if (run->counters->run.is_initiated) {
        board->problems[index].has_helpers = 1;
        note_helper(run, is_new, was_alone);
    }
}

void lvtest_note_bad_call(void)
{
    if (lvtest_board) lvtest_board->bad_calls++;
}

counters *lvtest_run_of(int edition, int collection, int next, int n)
{
    board_t *board = lvtest_board;
    thread_state *t = board && !board->error ? lvtest_this_thread() : NULL;
    if (!t) return NULL;
    const int index = index_of(collection, next);
    if (index < 0) {
        lvtest_note_bad_call();
        return NULL;
    }
    known_run *run = t->runs + index;
    const int is_latest = run->serial == board->problems[index].latest;
    if (!run->is_own && !(run->counters && is_latest)) {
        problem p;
        lvtest_describe(&collection, &next, &edition, &n, &p);
        join_latest(t, run, &p, index);
        if (!run->counters) return NULL;
    }
    counters *c = run->counters;
    if (run->is_own && !is_latest) {
        if (!board->problems[index].has_overlap) board->problems[index].has_overlap = 1;
        if (c->run.is_left) board->problems[index].has_helpers = 1; /* it may now be helping the later run */
    }
    visit(t, run);
    if (c->p.edition != edition && !is_evaluated(c)) c->p.edition = edition;
    if (c->p.edition != edition || c->p.n != n) c->run.is_mixed = 1;
    return c->p.n == n ? c : NULL;
}

void lvtest_note_evaluation(counters *c)
{
    if (lvtest_thread->current->is_own) c->course.own_evaluations++;
}

void lvtest_first_evaluation(counters *c, const double *x)
{
    const int one = 1;
    c->run.began = lvtest_now();
    lvtest_any_values(&c->p, &one, x, &c->run.f_first);
}
