/* The files of `lvtest record`, beside those of counters. src/lvtest/benchmark/_trial/recording.py repeats them. */
#ifndef LVTEST_RECORDING_H
#define LVTEST_RECORDING_H

#include "threads.h"

typedef struct {
    int64_t size;
    _Atomic int64_t runs, error;
    double feasibility;
    struct {
        _Atomic int64_t latest, has_helpers, has_overlap;
    } problems[PROBLEMS];
} board_t;

/* The file exit-PROCESS, which shows that the process ended by calling exit. */
typedef struct {
    int64_t size, runs;
    double time;
} exit_note;

#endif
