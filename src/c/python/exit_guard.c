/* A Fortran STOP ends the process with status 0. During a benchmark run, that would look like success. */
#include "point.h"

#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

static _Atomic int runs;
static _Atomic pid_t owner;

static void fail_if_running(void)
{
    if (runs == 0 || owner != getpid()) return;
    fputs("lvtest: the process was ended during benchmark.run. With timeout=, that would cost one trial\n", stderr);
#ifdef __GLIBC__
    exit(2); /* glibc goes on with the other handlers, which flush Fortran's units */
#else
    fflush(NULL);
    _exit(2);
#endif
}

/* (step): 1 as a run begins, and -1 as it ends. */
LVTEST_FASTCALL(guard_exit)
{
    const pid_t before = atomic_exchange(&owner, getpid());
    if (!before) atexit(fail_if_running);
    if (before && before != getpid()) runs = 0;
    if (count == 1) runs += PyLong_AsLong(args[0]);
    Py_RETURN_NONE;
}
