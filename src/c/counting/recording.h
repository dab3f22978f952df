/* The folder of `lvtest record`, which names it in LVTEST_RECORD, and the file in it that all processes share. */
#ifndef LVTEST_RECORDING_H
#define LVTEST_RECORDING_H

#include "counters.h"

/* The problems of the three collections and of STARTX, which an initiation routine chooses by NEXT. */
enum { LEGACY_COLLECTIONS = 4, LEGACY_PROBLEMS = LEGACY_COLLECTIONS * MAX_NEXT };

/* The file recording-LAYOUT. */
typedef struct {
    int64_t size;
    _Atomic int64_t lock;      /* for creating the file of a handle's run */
    _Atomic int64_t runs;      /* how many have begun, which gives each its serial number */
    _Atomic int64_t run_files; /* how many of them have had a file */
    _Atomic int64_t processes; /* how many have a note */
    _Atomic int64_t labels;    /* how many have a file */
    _Atomic int64_t error;     /* the errno with which a file could not be created or mapped. Counting stops at it */
    _Atomic int64_t bad_calls; /* with a NEXT or KA that does not exist */
    int64_t recorder;          /* its process id */
    double feasibility;
    /* For each of the problems: the serial number of its latest run; whether a non-owner has evaluated it; and whether
     * the owner of an earlier run has. */
    _Atomic int64_t latest[LEGACY_PROBLEMS], has_non_owners[LEGACY_PROBLEMS], has_overlap[LEGACY_PROBLEMS];
} recording;

/* For the path of a file in the folder: the folder's own path, and ample room for a name. */
enum { FILE_PATH_BYTES = 2 * MAX_PATH_BYTES };

/* NULL unless this process is being recorded. */
LVTEST_INTERNAL extern recording *lvtest_recording;

LVTEST_INTERNAL void lvtest_join_recording(void);

/* The number of a file that holds this label after its size. 0 on failure. */
LVTEST_INTERNAL int64_t lvtest_number_of_label(const char *text);

/* The path of a file in the folder. */
LVTEST_INTERNAL const char *lvtest_path_of(const char *stem, int64_t number, char path[FILE_PATH_BYTES]);

#endif
