/* The counting rule, and the history of improvements.
 *
 * There are two kinds of call: for values, counted in nfev, and for derivatives, counted in ngev. A call begins a new
 * evaluation if its x differs from that of the last call of its kind, or if it asks again for a partial function that
 * this evaluation has already returned. A gradient and a Hessian are different requests, so both at one x count once.
 * Each thread has its own last call, and may continue that of another, so threads can divide the points or the KA
 * among them.
 */
#include "counters.h"

#include <errno.h>
#include <string.h>

enum { MAX_THREADS = 64, MAX_KEY = 64, BYTES_FOR_CALLS = 1 << 18 };

/* The evaluation that a thread began last. */
typedef struct {
    uint64_t thread;
    int64_t age;        /* the count when it began */
    int64_t length;     /* of its x; 0 if no call can continue it */
    int32_t whole, part; /* the orders for which all the partial functions have been asked, and some */
    int32_t low, high;  /* the words of the mask that may not be 0 */
    uint64_t words[];   /* the key of x; then the mask, with bit 2k for function k, and bit 2k + 1 for its Hessian */
} last_call;

static int key_words(const problem *p) { return p->n < MAX_KEY ? p->n : MAX_KEY; }
static int64_t call_bytes(const problem *p) { return sizeof(last_call) + 8 * (key_words(p) + p->m / 32 + 1); }

static last_call *last_call_of(counters *c, int kind, int64_t thread)
{
    return (last_call *)((char *)(c->rest + 2 * (size_t)c->p.n) + (2 * thread + kind) * call_bytes(&c->p));
}

counters *lvtest_create_counters(const char *path, const problem *p, int64_t budget, double feasibility)
{
    const int64_t fitting = 1 + BYTES_FOR_CALLS / call_bytes(p);
    const int64_t threads = fitting < MAX_THREADS ? fitting : MAX_THREADS;
    const int64_t size = sizeof(counters) + 2 * sizeof(double) * p->n + 2 * threads * call_bytes(p);
    errno = ENAMETOOLONG;
    counters *c = strlen(path) < COUNTERS_PATH_BYTES ? lvtest_map(path, size) : NULL;
    if (!c) return NULL;
    strcpy(c->path, path);
    c->p = *p;
    c->budget = budget;
    c->feasibility = feasibility;
    c->max_threads = threads;
    return c;
}

/* The bits of x itself, if it has `words` entries. A longer x, or a batch, is hashed into `space`. */
static const void *key_of(const double *x, int64_t length, int words, uint64_t space[MAX_KEY])
{
    if (length == words) return x;
    memset(space, 0, 8 * words);
    for (int64_t start = 0; start < length; start += words)
        for (int i = 0; i < words && start + i < length; i++) {
            uint64_t bits;
            memcpy(&bits, x + start + i, 8);
            bits = (space[i] ^ bits) * 0x9E3779B97F4A7C15u;
            space[i] = bits ^ bits >> 32;
        }
    return space;
}

/* This thread's slot. A new thread takes a free one, or else that of the oldest evaluation. */
static last_call *own_call(counters *c, int kind, uint64_t thread)
{
    last_call *oldest = last_call_of(c, kind, 0);
    for (int64_t i = 0; i < c->threads[kind]; i++) {
        last_call *each = last_call_of(c, kind, i);
        if (each->thread == thread) return each;
        if (each->age < oldest->age) oldest = each;
    }
    if (c->threads[kind] < c->max_threads) oldest = last_call_of(c, kind, c->threads[kind]++);
    oldest->thread = thread;
    return oldest;
}

static int64_t bit_of(const call *request, int64_t i, int order)
{
    return 2 * (int64_t)request->chosen[i] + (order == HESSIAN);
}

static int continues(const last_call *last, const call *request, int order, const void *key, int64_t length, int words)
{
    if (last->length != length || (last->whole | (request->chosen ? 0 : last->part)) & 1 << order) return 0;
    for (int64_t i = 0; i < request->wanted; i++)
        if (last->words[words + bit_of(request, i, order) / 64] >> bit_of(request, i, order) % 64 & 1) return 0;
    return memcmp(last->words, key, 8 * words) == 0;
}

static void record_request(last_call *last, const call *request, int order, int words)
{
    *(request->chosen ? &last->part : &last->whole) |= 1 << order;
    for (int64_t i = 0; i < request->wanted; i++) {
        const int32_t word = bit_of(request, i, order) / 64;
        last->words[words + word] |= (uint64_t)1 << bit_of(request, i, order) % 64;
        if (word < last->low) last->low = word;
        if (word >= last->high) last->high = word + 1;
    }
}

/* Applies the rule to one order of a call. Without a key, the call neither continues an evaluation nor is continued. */
static int begins_evaluation(counters *c, const call *request, int order, const void *key)
{
    const int kind = order != VALUE, words = key_words(&c->p);
    const int64_t length = key ? request->points * c->p.n : 0;
    if (!key && !c->threads[kind]) return 1;
    last_call *own = own_call(c, kind, lvtest_thread_id());
    for (int64_t i = -1; key && i < c->threads[kind]; i++) {
        last_call *last = i < 0 ? own : last_call_of(c, kind, i);
        if ((i < 0 || last != own) && continues(last, request, order, key, length, words)) {
            record_request(last, request, order, words);
            if (last != own) c->course.has_shared_point = 1;
            return 0;
        }
    }
    for (int32_t word = own->low; word < own->high; word++) own->words[words + word] = 0;
    *own = (last_call){.thread = own->thread, .age = kind ? c->ngev : c->nfev, .length = length, .low = INT32_MAX};
    if (key) {
        memcpy(own->words, key, 8 * words);
        record_request(own, request, order, words);
    }
    return 1;
}

/* After one refusal, every call is refused. */
count_result lvtest_count(counters *c, const call *request)
{
    uint64_t space[MAX_KEY];
    const int values = request->orders & 1 << VALUE, derivatives = request->orders & ~(1 << VALUE);
    /* A call for all the values is always a new evaluation. */
    const int is_compared = request->x && (request->chosen || derivatives);
    const void *key = is_compared ? key_of(request->x, request->points * c->p.n, key_words(&c->p), space) : NULL;
    lock(&c->lock);
    count_result counted = {.nfev = c->nfev, .ngev = c->ngev};
    if (!c->closed && !c->refusals) {
        counted.granted = request->points;
        counted.new_values = values && begins_evaluation(c, request, VALUE, request->chosen ? key : NULL);
        counted.new_derivatives =
            derivatives && begins_evaluation(c, request, derivatives & 1 << GRADIENT ? GRADIENT : HESSIAN, key);
        if (counted.new_values && counted.granted > c->budget - c->nfev) counted.granted = c->budget - c->nfev;
        if (counted.new_derivatives && counted.granted > c->budget - c->ngev) counted.granted = c->budget - c->ngev;
        c->nfev += counted.new_values * counted.granted;
        c->ngev += counted.new_derivatives * counted.granted;
    }
    if (counted.granted < request->points && !c->closed) c->refusals++;
    unlock(&c->lock);
    return counted;
}

/* The count of improvements is raised last, so that a reader never sees a partly written one. */
void lvtest_update_best(counters *c, const double *x, improvement found)
{
    lock(&c->lock);
    if (improves(c, found.f)) {
        const int64_t count = c->improvements;
        if (count) { /* an evaluation that began later may have ended first */
            const improvement *last = c->block + (count - 1) % HISTORY_BLOCK;
            if (found.nfev < last->nfev) found.nfev = last->nfev;
            if (found.ngev < last->ngev) found.ngev = last->ngev;
        }
        memcpy(c->rest + count % 2 * c->p.n, x, c->p.n * sizeof(double));
        c->block[count % HISTORY_BLOCK] = found;
        if ((count + 1) % HISTORY_BLOCK == 0 && !c->write_error) {
            const int64_t offset = c->size + count / HISTORY_BLOCK * sizeof c->block;
            c->write_error = lvtest_write_at(c->path, offset, c->block, sizeof c->block);
        }
        atomic_store_explicit(&c->improvements, count + 1, memory_order_release);
    }
    unlock(&c->lock);
}
