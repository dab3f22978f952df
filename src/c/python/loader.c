/* Whether libraries have been loaded or unloaded, for src/lvtest/_support/system.py.
 *
 * ctypes could make the same call, but its callback would wait for the GIL while it holds the loader's lock. A thread
 * that imports an extension takes the two in the other order.
 */
#include "point.h"

#ifdef __linux__
#include <link.h>
#include <stddef.h>

/* Every library reports the same two counts, so a result other than 0 ends the walk at the first. */
static int copy_counts(struct dl_phdr_info *info, size_t size, void *data)
{
    unsigned long long *counts = data;
    if (size < offsetof(struct dl_phdr_info, dlpi_subs) + sizeof info->dlpi_subs) return -1;
    counts[0] = info->dlpi_adds;
    counts[1] = info->dlpi_subs;
    return 1;
}
#endif

/* (): the loader's counts of loads and of unloads, or None if it keeps none. */
LVTEST_FASTCALL(loader_counts)
{
    (void)args, (void)count;
#ifdef __linux__
    unsigned long long counts[2] = {0, 0};
    PyThreadState *state = PyEval_SaveThread(); /* the thread that has the loader's lock may be waiting for the GIL */
    const int found = dl_iterate_phdr(copy_counts, counts);
    PyEval_RestoreThread(state);
    if (found == 1) return Py_BuildValue("KK", counts[0], counts[1]);
#endif
    Py_RETURN_NONE;
}
