/* The runs of a program under `lvtest record`. Each has a file of counters, run-SERIAL.
 *
 * A run begins when a thread, its owner, initiates a problem or opens one. Any other thread or process that evaluates
 * it is a non-owner.
 */
#ifndef LVTEST_RUNS_H
#define LVTEST_RUNS_H

#include "threads.h"

/* A run and its owner. All 0 if there is none. */
typedef struct {
    int64_t serial, process;
    uint64_t thread;
    int64_t label;    /* the number of its file label-NUMBER, or 0 for the command's label */
    uint64_t copy_of; /* the same in all processes to which a binding's problem has been sent, or 0 */
} run_name;

/* The problem of a Python object, which may be of any collection. */
typedef struct {
    definition defined;
    double limits[];
} python_problem;

typedef enum { BY_INITIATION, BY_HANDLE, BY_EVALUATION } beginning;

/* Begins a run of this thread, as yet without a file. */
LVTEST_INTERNAL run_name lvtest_name_run(void);

/* Creates the file, for `given` or else for p with its published constraints. Returns NULL on failure. */
LVTEST_INTERNAL counters *lvtest_create_run(const run_name *name, const problem *p, const python_problem *given,
                                            beginning how);

/* Counts a call in the run that this thread is visiting. */
LVTEST_INTERNAL void lvtest_count_in_run(counters *c, const call *request);

#endif
