/* The runs of a program under `lvtest record`, which names a folder in LVTEST_RECORD and reads what is left there.
 *
 * Each initiation begins a run: a file of counters, named by a serial number from the file `board`. An evaluation
 * belongs to the run that its own thread initiated last for that problem. A thread or process that has initiated
 * none is a helper, and joins the latest of all. If runs of a problem overlap in time, that may be the wrong one, so
 * the board notes both facts, and src/lvtest/benchmark/_trial/recording.py refuses the rows.
 */
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "legacy_calls.h"
#include "recording.h"

_Thread_local thread_state *lvtest_thread;

static board_t *board;
static char folder[MAX_PATH_BYTES];
static _Atomic int64_t process; /* the serial number of its first run */
static int is_forked;

static const char *path_of(const char *stem, int64_t number, char path[2 * MAX_PATH_BYTES])
{
    snprintf(path, 2 * MAX_PATH_BYTES, "%s/%s-%ld", folder, stem, (long)number);
    return path;
}

/* A run that its thread has left is finished, unless it is evaluated again. */
static void leave_runs(thread_state *t, const counters *except)
{
    for (known_run *each = t->runs; each < t->runs + PROBLEMS; each++) {
        counters *c = each->counters;
        if (each->is_own && c != except && c->nfev + c->ngev && !c->run.is_left) {
            c->run.ended = lvtest_now();
            c->run.is_left = 1;
        }
    }
}

static void unmap_run(known_run *run)
{
    if (run->counters) lvtest_unmap(run->counters);
    *run = (known_run){0};
}

static void end_thread(void *state)
{
    thread_state *t = state;
    leave_runs(t, NULL);
    for (int i = 0; i < PROBLEMS; i++) unmap_run(t->runs + i);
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
    else if (board) board->error = ENOMEM;
    return lvtest_thread;
}

static void after_fork(void)
{
    is_forked = 1;
    process = 0;
    for (int i = 0; lvtest_thread && i < PROBLEMS; i++) lvtest_thread->runs[i].is_own = 0;
}

int lvtest_is_recorded(void) { return board != NULL; }

void lvtest_start_recording(void)
{
    char path[2 * MAX_PATH_BYTES];
    if (!lvtest_environment("LVTEST_RECORD", folder)) return;
    if ((board = lvtest_map(path_of("board", 1, path), 0))) lvtest_after_fork(after_fork);
    else fprintf(stderr, "lvtest: this process is not recorded: cannot open %s: %s\n", path, strerror(errno));
}

__attribute__((destructor)) static void note_exit(void)
{
    char path[2 * MAX_PATH_BYTES];
    if (!process) return;
    exit_note *note = lvtest_map(path_of("exit", process, path), sizeof(exit_note));
    if (note) *note = (exit_note){sizeof(exit_note), board->runs, lvtest_now()};
    else board->error = errno;
}

static int index_of(int collection, int next)
{
    return (collection == TEST06 ? 0 : collection == TEST19 ? 1 : 2) * MAX_NEXT + next - 1;
}

static void create_run(known_run *run, const problem *p, int is_initiated, int is_worker)
{
    char path[2 * MAX_PATH_BYTES];
    const int64_t serial = ++board->runs;
    atomic_compare_exchange_strong(&process, &(int64_t){0}, serial);
    counters *c = lvtest_create_counters(path_of("run", serial, path), p, INT64_MAX, board->feasibility);
    if (c) {
        c->run.process = process;
        c->run.pid = lvtest_process_id();
        c->run.is_worker = is_worker || is_forked;
        c->run.is_initiated = is_initiated;
        board->problems[index_of(p->collection, p->number)].latest = serial;
    } else {
        board->error = errno;
    }
    if (run->is_own) run->counters->closed = 1;
    unmap_run(run);
    *run = (known_run){c, serial, c && is_initiated};
}

void lvtest_begin_run(const problem *p, int is_worker)
{
    thread_state *t = lvtest_this_thread();
    if (!t) return;
    leave_runs(t, NULL);
    create_run(t->runs + index_of(p->collection, p->number), p, 1, is_worker);
}

/* Evaluations before any initiation get a run of their own, so that they can be reported. */
static void join_latest(known_run *run, const problem *p, int index)
{
    char path[2 * MAX_PATH_BYTES];
    unmap_run(run);
    for (int64_t latest; !run->counters && (latest = board->problems[index].latest) != run->serial;)
        *run = (known_run){lvtest_map(path_of("run", latest, path), 0), latest, 0};
    if (!run->serial) create_run(run, p, 0, 0);
    else if (!run->counters) board->error = errno;
    else if (run->counters->run.is_initiated) board->problems[index].has_helpers = 1;
}

counters *lvtest_run_of(int edition, int collection, int next, int n)
{
    thread_state *t = board && !board->error && 1 <= next && next <= MAX_NEXT ? lvtest_this_thread() : NULL;
    if (!t) return NULL;
    const int index = index_of(collection, next);
    known_run *run = t->runs + index;
    const int is_latest = run->serial == board->problems[index].latest;
    if (!run->counters || (!is_latest && !run->is_own) || run->counters->p.n != n) {
        problem p;
        lvtest_describe(&collection, &next, &edition, &n, &p);
        if (p.n != n || n < 1) return NULL; /* a bad NEXT or N, which gave NaN */
        if (!run->is_own) join_latest(run, &p, index);
        if (!run->counters) return NULL;
    }
    counters *c = run->counters;
    if (run->is_own && !is_latest) {
        if (!board->problems[index].has_overlap) board->problems[index].has_overlap = 1;
        if (c->run.is_left) board->problems[index].has_helpers = 1; /* it may now be helping the later run */
    }
    if (c->p.edition != edition && c->nfev + c->ngev == 0) c->p.edition = edition;
    if (c->p.edition != edition || c->p.n != n) c->run.is_mixed = 1;
    if (c->run.is_left) c->run.is_left = 0;
    return c;
}

void lvtest_first_evaluation(counters *c, const double *x)
{
    const int one = 1;
    c->run.began = lvtest_now();
    lvtest_any_values(&c->p, &one, x, &c->run.f_first);
    leave_runs(lvtest_thread, c);
}
