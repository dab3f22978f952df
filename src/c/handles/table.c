/* The open handles.
 *
 * A handle is the index of a slot, with the slot's generation in its upper bits. No number is given twice, so a closed
 * handle stays closed. No slot is ever freed, so a lookup needs no lock, even while another thread closes the handle.
 */
#include <stdlib.h>

#include "handles.h"

enum { CHUNK = 256, SLOTS = 1 << 20, LAST_GENERATION = (1 << 11) - 1, NO_SLOT = -1 };

typedef struct {
    _Atomic int handle; /* 0 while it is free */
    int generation, next_free;
    opened entry;
} slot;

static slot first_chunk[CHUNK];
static slot *_Atomic chunks[SLOTS / CHUNK] = {first_chunk};
static int used_slots, first_free = NO_SLOT;
static _Atomic int64_t table_lock;

/* NULL if its chunk does not exist. */
static slot *slot_at(unsigned index)
{
    slot *chunk = atomic_load_explicit(chunks + index / CHUNK, memory_order_acquire);
    return chunk ? chunk + index % CHUNK : NULL;
}

static int take_slot(void)
{
    const int index = first_free;
    if (index != NO_SLOT) {
        first_free = slot_at(index)->next_free;
        return index;
    }
    if (used_slots == SLOTS) {
        lvtest_fail("%d handles are open, which is the limit; close some", SLOTS);
        return NO_SLOT;
    }
    if (!slot_at(used_slots) && !(chunks[used_slots / CHUNK] = calloc(CHUNK, sizeof(slot)))) {
        lvtest_fail("there is not enough memory for another handle");
        return NO_SLOT;
    }
    return used_slots++;
}

int lvtest_add_handle(const opened *entry)
{
    int handle = 0;
    lock(&table_lock);
    const int index = take_slot();
    if (index != NO_SLOT) {
        slot *s = slot_at(index);
        s->entry = *entry;
        handle = ++s->generation * SLOTS + index;
        s->handle = handle;
    }
    unlock(&table_lock);
    return handle;
}

int lvtest_find_handle(int handle, opened *found)
{
    const slot *s = handle > 0 ? slot_at((unsigned)handle % SLOTS) : NULL;
    if (!s || atomic_load_explicit(&s->handle, memory_order_acquire) != handle) return 0;
    *found = s->entry;
    /* The copy is whole if the slot has not been given away meanwhile. */
    atomic_thread_fence(memory_order_acquire);
    return atomic_load_explicit(&s->handle, memory_order_relaxed) == handle;
}

int lvtest_look_up(const char *who, int handle, opened *found)
{
    if (lvtest_find_handle(handle, found)) return 1;
    return lvtest_fail("%s: the handle %d is not open; it is closed, or lvtest_open did not give it", who, handle);
}

/* A thread that evaluates the handle just then counts into the old run or the new. */
int lvtest_replace_run(int handle, const run_name *run, opened *before)
{
    lock(&table_lock);
    const int is_open = lvtest_look_up("lvtest_begin_run", handle, before);
    if (is_open) slot_at(handle % SLOTS)->entry.run = *run;
    unlock(&table_lock);
    return is_open;
}

int lvtest_remove_handle(int handle, opened *found)
{
    lock(&table_lock);
    const int is_open = lvtest_look_up("lvtest_close", handle, found);
    if (is_open) {
        slot *s = slot_at(handle % SLOTS);
        s->handle = 0;
        if (s->generation < LAST_GENERATION) {
            s->next_free = first_free;
            first_free = handle % SLOTS;
        }
    }
    unlock(&table_lock);
    return is_open;
}
