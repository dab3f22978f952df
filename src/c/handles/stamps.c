/* Which handle stands, in this process, for a binding's problem that was opened in another.
 *
 * A stamp is a random number that a problem gets as it is opened, and keeps in every copy.
 */
#include <stdlib.h>

#include "handles.h"

enum { BUCKETS = 4096 };

typedef struct link {
    uint64_t stamp;
    int handle;
    struct link *next;
} link;

/* A link is never changed or freed, so a reader needs no lock. */
static link *_Atomic buckets[BUCKETS];

uint64_t lvtest_new_stamp(void)
{
    static _Atomic int64_t count;
    const double parts[] = {lvtest_now(), (double)lvtest_process_id(), (double)++count};
    uint64_t hash = 0;
    for (int i = 0; i < 3; i++) hash = mixed(mixed(hash, parts + i), parts + i);
    return hash >> 2 | 1; /* two parts of 31 bits, and never 0 */
}

int lvtest_handle_of_stamp(uint64_t stamp)
{
    for (const link *each = buckets[stamp / 2 % BUCKETS]; each; each = each->next)
        if (each->stamp == stamp) return each->handle;
    return 0;
}

int lvtest_link_stamp(uint64_t stamp, int handle)
{
    link *_Atomic *bucket = buckets + stamp / 2 % BUCKETS;
    link *added = malloc(sizeof *added);
    if (!added) return lvtest_fail("there is not enough memory for another handle");
    *added = (link){stamp, handle, *bucket};
    while (!atomic_compare_exchange_weak(bucket, &added->next, added)) continue;
    return 1;
}
