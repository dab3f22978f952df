/* Notes how a recorded process ends. The command's own status does not tell, since it may be a shell or a pipeline.
 * src/lvtest/benchmark/_trial/endings.py reads the notes. */
#ifndef LVTEST_PROCESSES_H
#define LVTEST_PROCESSES_H

#include "recording.h"

enum { BY_EXIT = 1, BY_STATUS, BY_SIGNAL };

/* The file process-NUMBER. */
typedef struct {
    int64_t size;
    int64_t runs;        /* how many had begun when it ended */
    double time;         /* of its end; 0 until then */
    _Atomic int64_t how; /* 0 until then; BY_EXIT if the C library does not tell the status */
    int64_t code;        /* the status or the signal */
    int64_t pid;
    int64_t parent;     /* at its end, or else when the note was created; 0 on Windows */
    int64_t handle;     /* on Windows, the recorder's handle of it */
    int64_t may_vanish; /* it may end well by _exit, which leaves no note */
    int64_t is_daemon;  /* its parent ends it by SIGTERM, once its work is done */
    int64_t joined_run; /* the serial number of the run that it turned to last, as a non-owner */
} process_note;

LVTEST_INTERNAL void lvtest_watch_forks(void);

/* The number of this process's note, which the first call creates. 0 on failure. */
LVTEST_INTERNAL int64_t lvtest_note_process(int is_non_owner);

/* How many runs had begun when this process was forked, or loaded the library. */
LVTEST_INTERNAL int64_t lvtest_runs_before_process(void);

LVTEST_INTERNAL int lvtest_is_this_process(int64_t number);
LVTEST_INTERNAL void lvtest_note_joined_run(int64_t serial);

/* For Python, which says what kind of process it is before it begins a run, and notes its status before os._exit. */
LVTEST_INTERNAL void lvtest_note_python(int is_daemon);
LVTEST_INTERNAL void lvtest_note_status(int status);

#endif
