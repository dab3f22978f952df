/* The files of `lvtest record`, beside those of counters. src/lvtest/benchmark/_trial repeats their layouts. */
#ifndef LVTEST_RECORDING_H
#define LVTEST_RECORDING_H

#include "threads.h"

/* Programs that were linked with earlier releases use it too, so new fields go at the end. */
typedef struct {
    int64_t size;
    _Atomic int64_t runs, error;
    double feasibility;
    struct {
        _Atomic int64_t latest, has_helpers, has_overlap;
    } problems[PROBLEMS];
    _Atomic int64_t processes;
    _Atomic int64_t bad_calls; /* with a NEXT or KA that does not exist */
    int64_t recorder;          /* its process id */
} board_t;

enum { BY_EXIT = 1, BY_STATUS, BY_SIGNAL };

/* The file process-NUMBER, which tells how a process ended. */
typedef struct {
    int64_t size;
    int64_t runs;        /* how many had begun when it ended */
    double time;         /* of its end; 0 until then */
    _Atomic int64_t how; /* 0 until then; BY_EXIT if the system does not tell the status */
    int64_t code;        /* the status or the signal */
    int64_t pid;
    int64_t handle;      /* on Windows, the recorder's handle of it */
    int64_t may_vanish;  /* it may end well by _exit, which leaves no note */
    int64_t is_daemon;   /* its parent ends it by SIGTERM, once its work is done */
    int64_t helped_run;  /* the serial number of the run that it turned to last, as a helper */
} process_note;

LVTEST_INTERNAL extern board_t *lvtest_board;

/* The path of a file in the recording's folder. */
LVTEST_INTERNAL const char *lvtest_path_of(const char *stem, int64_t number, char path[2 * MAX_PATH_BYTES]);

/* Its counters are NULL on failure. */
LVTEST_INTERNAL known_run lvtest_create_run(const problem *p, int is_initiated, int is_by_handle);

/* The rest is in processes.c. */

LVTEST_INTERNAL void lvtest_watch_forks(void);

/* The number of this process's note, which the first call creates. 0 on failure. */
LVTEST_INTERNAL int64_t lvtest_note_process(int is_helper);

/* How many runs had begun when this process was forked, or loaded the library. */
LVTEST_INTERNAL int64_t lvtest_runs_before_process(void);

LVTEST_INTERNAL int lvtest_is_this_process(int64_t number);
LVTEST_INTERNAL void lvtest_note_helped_run(int64_t serial);

/* For Python, which says what kind of process it is before an initiation, and notes its status before os._exit. */
LVTEST_INTERNAL void lvtest_note_python(int is_daemon);
LVTEST_INTERNAL void lvtest_note_status(int status);

#endif
