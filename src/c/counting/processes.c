/* Creates this process's note, and completes it from the handlers of exit and of signals. */
#define _GNU_SOURCE /* for dladdr */
#include "processes.h"

#include <errno.h>
#include <signal.h>
#include <stdlib.h>

static process_note *_Atomic note;
static int64_t number; /* of the note */
static int64_t runs_before;
static _Atomic int64_t note_lock;
static int is_forked, is_python, is_python_daemon;

/* Safe in a signal handler. */
static void note_end(int how, int code)
{
    process_note *own = note;
    if (!own) return;
    own->runs = lvtest_recording->runs;
    own->time = lvtest_now();
    own->parent = lvtest_parent_id();
    own->code = code;
    own->how = how; /* last, since it tells the recorder that the rest is written */
}

enum { STATUS_MASK = 0xFF }; /* a parent's wait gets only these bits of an exit status */

void lvtest_note_status(int status) { note_end(BY_STATUS, status & STATUS_MASK); }

#ifdef __GLIBC__
#include <dlfcn.h>

/* Weak, so that no program need link libdl for our sake. One that can unload a library has it. */
#pragma weak dladdr
#pragma weak dlopen

/* glibc passes the exit status to these handlers. Unlike on_exit, it forgets them when the library is unloaded. */
int __cxa_atexit(void (*handler)(void *), void *argument, void *library);
extern void *__dso_handle __attribute__((visibility("hidden")));

static void at_exit(void *argument, int status)
{
    (void)argument;
    lvtest_note_status(status);
}

/* Unloading would call the handler with the status 0. Octave unloads its MEX files before it exits, also with an error. */
static void stay_loaded(void)
{
    Dl_info library;
    if (dladdr && dlopen && dladdr(&number, &library))
        dlopen(library.dli_fname, RTLD_LAZY | RTLD_NOLOAD | RTLD_NODELETE);
}

/* Not from a constructor: the loader would then call the handler itself, with the status 0. */
static void watch_status(void)
{
    stay_loaded();
    __cxa_atexit((void (*)(void *))(void (*)(void))at_exit, NULL, &__dso_handle);
}
#else
static void watch_status(void) {}
#endif

#ifdef _WIN32
static void watch_signals(void) {}
static void forget_signals(void) {}
#else
static const int signals[] = {SIGTERM, SIGINT, SIGHUP, SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGABRT, SIGXCPU};
enum { SIGNALS = sizeof signals / sizeof *signals };
static struct sigaction before[SIGNALS];

/* Notes the signal, and passes it on to the handler or default action that was there before. */
static void at_signal(int received, siginfo_t *details, void *context)
{
    const struct sigaction *usual = before;
    while (signals[usual - before] != received) usual++;
    note_end(BY_SIGNAL, received);
    sigaction(received, usual, NULL);
    if (usual->sa_flags & SA_SIGINFO) usual->sa_sigaction(received, details, context);
    else raise(received);
}

/* The runtimes of Java and Julia read a signal's details, since faults are part of their usual work. They do not fork.
 * R does, and reads the details only to report a crash. */
static void watch_signals(void)
{
    const struct sigaction ours = {.sa_sigaction = at_signal, .sa_flags = SA_SIGINFO | SA_ONSTACK | SA_RESTART};
    for (int i = 0; i < SIGNALS; i++) {
        struct sigaction now;
        sigaction(signals[i], NULL, &now);
        if (now.sa_handler == SIG_IGN || now.sa_sigaction == at_signal) continue;
        if (now.sa_flags & SA_SIGINFO && !is_forked) continue;
        before[i] = now;
        if (now.sa_handler == SIG_DFL) before[i].sa_flags &= ~SA_SIGINFO;
        sigaction(signals[i], &ours, NULL);
    }
}

static void forget_signals(void)
{
    for (int i = 0; i < SIGNALS; i++) {
        struct sigaction now;
        sigaction(signals[i], NULL, &now);
        if (now.sa_sigaction == at_signal) sigaction(signals[i], before + i, NULL);
    }
}
#endif

__attribute__((destructor)) static void at_unloading(void)
{
    if (!lvtest_recording) return;
    if (note && note->how != BY_STATUS) note_end(BY_EXIT, 0);
    forget_signals(); /* at_signal is about to be unloaded */
}

/* The child is a process of its own, and must not write to its parent's note. */
static void after_fork(void)
{
    if (note) lvtest_unmap(atomic_exchange(&note, NULL));
    number = 0;
    runs_before = lvtest_recording->runs;
    is_forked = 1;
    is_python_daemon = 1; /* until Python says otherwise, which a process that begins no run never does */
    unlock(&note_lock);   /* a thread that held it does not exist in the child */
}

void lvtest_watch_forks(void)
{
    runs_before = lvtest_recording->runs;
    is_forked = lvtest_was_forked(); /* a pool's worker may load the library only now */
    lvtest_after_fork(after_fork);
}

static void create_note(int is_non_owner)
{
    char path[FILE_PATH_BYTES];
    const int64_t next = ++lvtest_recording->processes;
    process_note *created = lvtest_map(lvtest_path_of("process", next, path), sizeof(process_note));
    if (!created) {
        lvtest_recording->error = errno;
        return;
    }
    created->pid = lvtest_process_id();
    created->parent = lvtest_parent_id();
    created->handle = lvtest_give_handle(lvtest_recording->recorder, lvtest_path_of("handles", LAYOUT, path), next);
    note = created;
    number = next;
    watch_status();
    /* Any other process that leaves no note has been killed, so its signals can be left alone. */
    if (is_forked || is_python_daemon || is_non_owner) watch_signals();
}

int64_t lvtest_note_process(int is_non_owner)
{
    lock(&note_lock);
    if (!note) create_note(is_non_owner);
    if (note) {
        note->may_vanish = is_forked && !is_python;
        note->is_daemon = is_python ? is_python_daemon : is_forked || is_non_owner;
    }
    unlock(&note_lock);
    return number;
}

int64_t lvtest_runs_before_process(void) { return runs_before; }
int lvtest_is_this_process(int64_t other) { return other == number; }

void lvtest_note_joined_run(int64_t serial)
{
    if (note) note->joined_run = serial;
}

void lvtest_note_python(int is_daemon)
{
    is_python = 1;
    is_python_daemon = is_daemon;
}
