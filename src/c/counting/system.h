/* All that counting needs from the operating system. Paths are UTF-8 on Windows. */
#ifndef LVTEST_SYSTEM_H
#define LVTEST_SYSTEM_H

#include <stdatomic.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __ELF__ /* a process may hold several copies of the library, each with its own state */
#define LVTEST_INTERNAL __attribute__((visibility("hidden")))
#else
#define LVTEST_INTERNAL
#endif

enum { MAX_PATH_BYTES = 1024 };

/* Maps a file that all processes may share, and whose first int64_t is the size of the mapped part. With a size above
 * 0, it creates the file and writes all its zeros, so that a full disk is an error now and not a signal later.
 * Returns NULL, with errno set, on failure. */
LVTEST_INTERNAL void *lvtest_map(const char *path, int64_t size);
LVTEST_INTERNAL void lvtest_unmap(void *memory);

/* Returns 0, or the errno. */
LVTEST_INTERNAL int lvtest_write_at(const char *path, int64_t offset, const void *data, int size);

/* Copies an environment variable. Returns 0 if it is unset, empty or too long. */
LVTEST_INTERNAL int lvtest_environment(const char *name, char value[MAX_PATH_BYTES]);

/* Seconds since 1970. */
LVTEST_INTERNAL double lvtest_now(void);

LVTEST_INTERNAL int64_t lvtest_process_id(void);

/* 0 on Windows. */
LVTEST_INTERNAL int64_t lvtest_parent_id(void);

/* Whether this process is a fork that has not started another program. Only Linux and macOS tell. */
LVTEST_INTERNAL int lvtest_was_forked(void);

/* Gives the process `pid` a handle of this one, from which it can read the exit status. On Windows, it returns that
 * handle. On Linux it sends one to the socket at `path`, with the `number`, and returns 0 as it does elsewhere. */
LVTEST_INTERNAL int64_t lvtest_give_handle(int64_t pid, const char *path, int64_t number);

/* Differs between any two living threads, also of different processes. */
LVTEST_INTERNAL uint64_t lvtest_thread_id(void);

/* Has `function(data)` called when this thread ends. All calls must pass the same function. */
LVTEST_INTERNAL void lvtest_at_thread_exit(void (*function)(void *), void *data);

/* Has `function()` called in the child of each fork. */
LVTEST_INTERNAL void lvtest_after_fork(void (*function)(void));

LVTEST_INTERNAL void lvtest_wait_for_lock(_Atomic int64_t *word);

/* A lock in shared memory. Its holder may be killed, so it is taken over after some seconds. */
static inline void lock(_Atomic int64_t *word)
{
    if (atomic_exchange_explicit(word, 1, memory_order_acquire)) lvtest_wait_for_lock(word);
}

static inline void unlock(_Atomic int64_t *word) { atomic_store_explicit(word, 0, memory_order_release); }

#endif
