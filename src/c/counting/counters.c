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
#include <math.h>
#include <string.h>

enum {
    MAX_THREADS = 64,         /* that can share out the partial functions of one point */
    MAX_KEY = 64,             /* words by which a point is recognised; the report's problems have at most 50 variables */
    BYTES_FOR_CALLS = 1 << 18 /* a last call has two bits for each function, so with a large m there are fewer */
};

enum {
    KINDS = 2, /* of call: 0 for values, and 1 for derivatives */
    WORD_BYTES = 8,
    WORD_BITS = 64,
    BITS_PER_FUNCTION = 2, /* in the mask of a last call */
    BEST_POINTS = 2        /* places for the best x: a process killed while it writes one leaves the other whole */
};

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
static int mask_words(const problem *p) { return p->m / (WORD_BITS / BITS_PER_FUNCTION) + 1; }
static int64_t call_bytes(const problem *p) { return sizeof(last_call) + WORD_BYTES * (key_words(p) + mask_words(p)); }

static last_call *last_call_of(counters *c, int kind, int64_t thread)
{
    return (last_call *)((char *)(c->rest + c->last_calls_at) + (KINDS * thread + kind) * call_bytes(&c->defined.p));
}

counters *lvtest_create_counters(const char *path, const definition *defined, const double *limits, int64_t budget,
                                 double feasibility, int is_recorded)
{
    const problem *p = &defined->p;
    const int64_t fitting = 1 + BYTES_FOR_CALLS / call_bytes(p);
    const int64_t threads = fitting < MAX_THREADS ? fitting : MAX_THREADS;
    const int64_t limits_at = BEST_POINTS * (int64_t)p->n;
    const int64_t first_point_at = limits_at + count_limits(defined);
    const int64_t last_calls_at = first_point_at + (is_recorded ? p->n : 0);
    const int64_t size = sizeof(counters) + sizeof(double) * last_calls_at + KINDS * threads * call_bytes(p);

    errno = ENAMETOOLONG; /* unless lvtest_map is reached, and sets its own */
    counters *c = strlen(path) < MAX_PATH_BYTES ? lvtest_map(path, size) : NULL;
    if (!c) return NULL;
    strcpy(c->path, path);
    c->layout = LAYOUT;
    c->defined = *defined;
    c->budget = budget;
    c->feasibility = feasibility;
    c->lowest = INFINITY;
    c->max_threads = threads;
    c->limits_at = limits_at;
    c->first_point_at = first_point_at;
    c->last_calls_at = last_calls_at;
    memcpy(c->rest + limits_at, limits, sizeof(double) * count_limits(defined));
    return c;
}

/* The bits of x itself, if it has `words` entries. A longer x, or a batch, is hashed into `space`. */
static const void *key_of(const double *x, int64_t length, int words, uint64_t space[MAX_KEY])
{
    if (length == words) return x;
    memset(space, 0, WORD_BYTES * words);
    for (int64_t start = 0; start < length; start += words)
        for (int i = 0; i < words && start + i < length; i++) space[i] = mixed(space[i], x + start + i);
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
    return BITS_PER_FUNCTION * (int64_t)request->chosen[i] + (order == HESSIAN);
}

/* Most keys are so short that a call of memcmp would take longer. */
static inline int are_same_words(const uint64_t *stored, const char *key, int words)
{
    uint64_t differences = 0;
    for (int i = 0; i < words; i++) {
        uint64_t word;
        memcpy(&word, key + WORD_BYTES * i, WORD_BYTES);
        differences |= word ^ stored[i];
    }
    return differences == 0;
}

/* Whether a call belongs to this evaluation: it is at the same point, and asks for nothing a second time. */
static int continues(const last_call *last, const call *request, int order, const void *key, int64_t length, int words)
{
    if (last->length != length) return 0;
    if (last->whole & 1 << order) return 0;                    /* all the functions have been returned already */
    if (!request->chosen && last->part & 1 << order) return 0; /* it asks for all, and some have been */
    const uint64_t *mask = last->words + words;
    for (int64_t i = 0; i < request->wanted; i++) {
        const int64_t bit = bit_of(request, i, order);
        if (mask[bit / WORD_BITS] >> bit % WORD_BITS & 1) return 0;
    }
    return are_same_words(last->words, key, words);
}

/* Marks what the call has asked for, so that asking for it again begins a new evaluation. */
static void record_request(last_call *last, const call *request, int order, int words)
{
    *(request->chosen ? &last->part : &last->whole) |= 1 << order;
    for (int64_t i = 0; i < request->wanted; i++) {
        const int64_t bit = bit_of(request, i, order);
        const int32_t word = bit / WORD_BITS;
        last->words[words + word] |= (uint64_t)1 << bit % WORD_BITS;
        if (word < last->low) last->low = word;
        if (word >= last->high) last->high = word + 1;
    }
}

/* Applies the rule to one order of a call. Without a key, the call neither continues an evaluation nor is continued. */
static int begins_evaluation(counters *c, const call *request, int order, const void *key)
{
    const int kind = order != VALUE, words = key_words(&c->defined.p);
    const int64_t length = key ? request->points * c->defined.p.n : 0;
    if (!key && !c->threads[kind]) return 1; /* there is no last call to end, so none need be kept */
    last_call *own = own_call(c, kind, lvtest_thread_id());
    /* i = -1 is the thread's own last call, which is tried before those of the others. */
    for (int64_t i = -1; key && i < c->threads[kind]; i++) {
        last_call *last = i < 0 ? own : last_call_of(c, kind, i);
        if ((i < 0 || last != own) && continues(last, request, order, key, length, words)) {
            record_request(last, request, order, words);
            if (last != own) c->has_shared_point = 1;
            return 0;
        }
    }
    /* A new evaluation. Only the used words of the mask are cleared, since m may be large. */
    for (int32_t word = own->low; word < own->high; word++) own->words[words + word] = 0;
    *own = (last_call){.thread = own->thread, .age = kind ? c->ngev : c->nfev, .length = length, .low = INT32_MAX};
    if (key) {
        memcpy(own->words, key, WORD_BYTES * words);
        record_request(own, request, order, words);
    }
    return 1;
}

/* After one refusal, every call is refused. */
static inline count_result add_to_counts(counters *c, const call *request)
{
    uint64_t space[MAX_KEY];
    const int values = request->orders & 1 << VALUE, derivatives = request->orders & ~(1 << VALUE);
    /* A call for all the values is always a new evaluation. */
    const int is_compared = request->x && (request->chosen || derivatives);
    const problem *p = &c->defined.p;
    const void *key = is_compared ? key_of(request->x, request->points * p->n, key_words(p), space) : NULL;
    lock(&c->lock);
    count_result counted = {.nfev = c->nfev, .ngev = c->ngev};
    if (!c->closed && !c->refusals) {
        counted.granted = request->points;
        counted.new_values = values && begins_evaluation(c, request, VALUE, request->chosen ? key : NULL);
        counted.new_derivatives =
            derivatives && begins_evaluation(c, request, derivatives & 1 << GRADIENT ? GRADIENT : HESSIAN, key);
        /* A batch is granted as many of its points as the budget has left. */
        if (counted.new_values && counted.granted > c->budget - c->nfev) counted.granted = c->budget - c->nfev;
        if (counted.new_derivatives && counted.granted > c->budget - c->ngev) counted.granted = c->budget - c->ngev;
        c->nfev += counted.new_values * counted.granted;
        c->ngev += counted.new_derivatives * counted.granted;
    }
    if (counted.granted < request->points && !c->closed) c->refusals++;
    unlock(&c->lock);
    return counted;
}

static double best_value(const counters *c)
{
    const int64_t count = c->improvements;
    return count ? c->block[(count - 1) % HISTORY_BLOCK].f : INFINITY;
}

static int is_feasible(const counters *c, const double *x)
{
    const definition *d = &c->defined;
    const int one = 1;
    double violation;
    lvtest_violations(&d->p.n, &d->bounded, &d->rows, c->rest + c->limits_at, &one, x, &violation);
    if (violation <= c->feasibility && d->constraints.m) lvtest_any_values(&d->constraints, &one, x, &violation);
    return violation <= c->feasibility;
}

/* The count of improvements is raised last, so that a reader never sees a partly written one. */
static void append_improvement(counters *c, const double *x, improvement found)
{
    const int64_t count = c->improvements;
    const int n = c->defined.p.n;
    if (count) { /* an evaluation that began later may have ended first */
        const improvement *last = c->block + (count - 1) % HISTORY_BLOCK;
        if (found.nfev < last->nfev) found.nfev = last->nfev;
        if (found.ngev < last->ngev) found.ngev = last->ngev;
    }
    memcpy(c->rest + count % BEST_POINTS * n, x, n * sizeof(double));
    c->block[count % HISTORY_BLOCK] = found;
    if ((count + 1) % HISTORY_BLOCK == 0 && !c->write_error) { /* the block is full, and goes to the file */
        const int64_t offset = c->size + count / HISTORY_BLOCK * sizeof c->block;
        c->write_error = lvtest_write_at(c->path, offset, c->block, sizeof c->block);
    }
    atomic_store_explicit(&c->improvements, count + 1, memory_order_release);
}

void lvtest_consider(counters *c, const double *x, improvement found)
{
    if (!(isfinite(found.f) && found.f < best_value(c) && is_feasible(c, x))) return;
    lock(&c->lock);
    if (found.f < best_value(c)) append_improvement(c, x, found); /* another thread may have been quicker */
    unlock(&c->lock);
}

/* F is computed here if need be, so that x is a candidate even if the solver asks for only some of the partial
 * functions. Those are a lower bound on F, which as a rule shows that x is no improvement. */
static inline void check_for_improvement(counters *c, const call *request, const count_result *counted, int64_t i)
{
    const int one = 1;
    const double *x = request->x + i * c->defined.p.n;
    double f = request->f ? request->f[i] : -INFINITY;
    if (!(f < best_value(c))) return;
    if (!request->is_exact) lvtest_any_values(&c->defined.p, &one, x, &f);
    if (f < c->lowest) c->lowest = f;
    if (!counted->new_values) return;
    lvtest_consider(c, x, (improvement){counted->nfev + i + 1, counted->ngev + counted->new_derivatives * (i + 1), f});
}

inline count_result lvtest_count_call(counters *c, const call *request)
{
    const count_result counted = add_to_counts(c, request);
    if (request->x && (counted.new_values || request->is_exact))
        for (int64_t i = 0; i < counted.granted; i++) check_for_improvement(c, request, &counted, i);
    return counted;
}
