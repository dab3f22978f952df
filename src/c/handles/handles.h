/* What the files of the interface by id share. include/lvtest.h declares the interface itself. */
#ifndef LVTEST_HANDLES_H
#define LVTEST_HANDLES_H

#include "../catalogue/catalogue.h"
#include "../counting/calls.h"
#include "../include/lvtest.h"

/* What a handle stands for. */
typedef struct {
    problem p;
    int is_specialised; /* whether lvtest_test19_output takes it */
    uint64_t stamp;     /* see stamps.c; 0 unless a binding has opened it */
    run_name run;
} opened;

/* In errors.c. Sets this thread's message, and returns 0. */
LVTEST_INTERNAL __attribute__((cold, format(printf, 1, 2))) int lvtest_fail(const char *format, ...);

/* In ids.c. The problem with this id and n, where n = 0 is the usual size. Returns 0 after lvtest_fail. */
LVTEST_INTERNAL int lvtest_problem_of(const char *id, int n, int edition, problem *p);

/* 0 if there is none. */
LVTEST_INTERNAL int lvtest_collection_named(const char *text, size_t length);

/* In table.c. Each returns 0 after lvtest_fail. `who` is the function that the user has called. */
LVTEST_INTERNAL int lvtest_add_handle(const opened *entry);
LVTEST_INTERNAL int lvtest_look_up(const char *who, int handle, opened *found);
LVTEST_INTERNAL int lvtest_replace_run(int handle, const run_name *run, opened *before);
LVTEST_INTERNAL int lvtest_remove_handle(int handle, opened *found);

/* As lvtest_look_up, with no message. */
LVTEST_INTERNAL int lvtest_find_handle(int handle, opened *found);

/* In interface.c. Each returns 0 after lvtest_fail. */
LVTEST_INTERNAL int lvtest_edition_named(const char *name);
LVTEST_INTERNAL int lvtest_open_stamped(const char *id, int n, int edition, uint64_t stamp);

/* In stamps.c. A stamp without a link has the handle 0. */
LVTEST_INTERNAL uint64_t lvtest_new_stamp(void);
LVTEST_INTERNAL int lvtest_handle_of_stamp(uint64_t stamp);
LVTEST_INTERNAL int lvtest_link_stamp(uint64_t stamp, int handle);

/* In tnsunc.c, for the library that holds STARTX and FUNC. */
void lvtest_tnsunc_start(int n, double *x, int *next);
void lvtest_tnsunc_evaluate(int n, const double *x, double *f, double *g, int *next);

#endif
