/* Dispatches from an entry point to code that is compiled for one problem and one kind of output.
 *
 * A driver asks for one partial function at a time, and the dispatch to a kernel would cost more than most kernels do.
 * Inlined with the problem as a constant, it is optimised away; ../python/specialised.c says how. The legacy calls
 * of edition `corrected`, and any unusual argument, take the general evaluator.
 */
#include "../counting/calls.h"

int lvtest_legacy_output(int label, int collection, int next, int what, int is_exact, int is_toms811, int n, int ka,
                         const double *x, double *output);
void lvtest_general_output(int edition, int collection, int what, int next, int n, int ka, const double *x,
                           double *output);

/* `route` of entry_points/linked.F90. */
#define EDITION_OF(route) ((route) & 3)
#define ROUTINE_OF(route) ((route) >> 2)
#define ROUTINE(collection, what) ((what) + 4 * (collection))

typedef void evaluator(int n, int ka, const double *x, double *output, int next, int route);

__attribute__((noinline)) static void general(int n, int ka, const double *x, double *output, int next, int route)
{
    lvtest_general_output(EDITION_OF(route), ROUTINE_OF(route) / 4, ROUTINE_OF(route) % 4, next, n, ka, x, output);
}

#define DEFINE_ONE(collection, next, what) \
    __attribute__((flatten)) static void evaluate_##collection##_##next##_##what( \
        int n, int ka, const double *x, double *output, int number, int route) \
    { \
        if (!lvtest_legacy_output(LABEL(collection, next), collection, next, what, 0, EDITION_OF(route) == TOMS811, \
                                  n, ka, x, output)) \
            general(n, ka, x, output, number, route); \
    }
#define DEFINE(collection, next) \
    DEFINE_ONE(collection, next, VALUE) DEFINE_ONE(collection, next, GRADIENT) DEFINE_ONE(collection, next, HESSIAN)
EACH_PROBLEM(DEFINE)
#define DEFINE_BOTH(collection, next) DEFINE_ONE(collection, next, VALUE_AND_GRADIENT)
TO_25(DEFINE_BOTH, TEST19)

#define LIST_ONE(collection, next, what) [ROUTINE(collection, what)][next] = evaluate_##collection##_##next##_##what,
#define LIST(collection, next) \
    LIST_ONE(collection, next, VALUE) LIST_ONE(collection, next, GRADIENT) LIST_ONE(collection, next, HESSIAN)
#define LIST_BOTH(collection, next) LIST_ONE(collection, next, VALUE_AND_GRADIENT)
static evaluator *const dispatch_table[ROUTINE(TEST22, HESSIAN) + 1][MAX_NEXT + 1] = {
    EACH_PROBLEM(LIST) TO_25(LIST_BOTH, TEST19)};

/* For handles, which are as a rule of edition `corrected`. */
#define DEFINE_EXACT_ONE(next, what) \
    __attribute__((flatten)) static void exact_##next##_##what(int n, const double *x, double *output) \
    { \
        lvtest_legacy_output(LABEL(TEST19, next), TEST19, next, what, 1, 0, n, 1, x, output); \
    }
#define DEFINE_EXACT(collection, next) \
    DEFINE_EXACT_ONE(next, VALUE) DEFINE_EXACT_ONE(next, GRADIENT) DEFINE_EXACT_ONE(next, VALUE_AND_GRADIENT)
TO_25(DEFINE_EXACT, TEST19)

#define LIST_EXACT_ONE(next, what) [what][next] = exact_##next##_##what,
#define LIST_EXACT(collection, next) \
    LIST_EXACT_ONE(next, VALUE) LIST_EXACT_ONE(next, GRADIENT) LIST_EXACT_ONE(next, VALUE_AND_GRADIENT)
static void (*const exact_table[VALUE_AND_GRADIENT + 1][MAX_NEXT + 1])(int, const double *, double *) = {
    TO_25(LIST_EXACT, TEST19)};

void lvtest_test19_output(const problem *p, int what, const double *x, double *output)
{
    const int routine = ROUTINE(TEST19, what);
    if (p->edition == CORRECTED) exact_table[what][p->number](p->n, x, output);
    else dispatch_table[routine][p->number](p->n, 1, x, output, p->number, p->edition + 4 * routine);
}

static evaluator *evaluator_of(int next, int route)
{
    const int is_listed = (unsigned)next <= MAX_NEXT && EDITION_OF(route) != CORRECTED;
    evaluator *own = is_listed ? dispatch_table[ROUTINE_OF(route)][next] : NULL;
    return own ? own : general;
}

/* A compiled solver cannot be stopped here, so a call past a trial's budget gets its result, and does not count. */
__attribute__((noinline)) static void counted(int n, int ka, const double *x, double *output, int next, int route)
{
    evaluator_of(next, route)(n, ka, x, output, next, route);
    lvtest_evaluated(EDITION_OF(route), ROUTINE_OF(route) / 4, ROUTINE_OF(route) % 4, next, n, ka, x, output);
}

void lvtest_routed(int n, int ka, const double *x, double *output, int next, int route)
{
    if (__builtin_expect(atomic_load_explicit(&lvtest_is_counting, memory_order_relaxed), 0))
        counted(n, ka, x, output, next, route);
    else
        evaluator_of(next, route)(n, ka, x, output, next, route);
}
