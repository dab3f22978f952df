/* Dispatches from an entry point to code that is compiled for one problem and one kind of output.
 *
 * A driver asks for one partial function at a time, and the dispatch to a kernel would cost more than most kernels do.
 * Inlined with the problem as a constant, it is optimised away; bindings/specialised.c says how. Edition `corrected`,
 * and any unusual argument, take the general evaluator.
 */
#include <stdio.h>

#include "../counting/calls.h"

int lvtest_legacy_output(int label, int collection, int next, int what, int is_toms811, int n, int ka, const double *x,
                         double *output);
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
        if (!lvtest_legacy_output(LABEL(collection, next), collection, next, what, EDITION_OF(route) == TOMS811, n, \
                                  ka, x, output)) \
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

void lvtest_test19_output(const problem *p, int what, const double *x, double *output)
{
    const int routine = ROUTINE(TEST19, what);
    dispatch_table[routine][p->number](p->n, 1, x, output, p->number, p->edition + 4 * routine);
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

/* The authors' evaluation routines read a COMMON block that only their own initiation fills. If the program has that
 * block and yet calls our initiation, it has probably kept one of them. Only ELF lets a library ask. */
static void warn_of_common_block(int collection)
{
#ifdef __ELF__
    extern char empr06_ __attribute__((weak)), empr19_ __attribute__((weak)), empr22_ __attribute__((weak));
    static _Atomic int has_warned[TEST22 + 1];
    const char *block = collection == TEST06 ? &empr06_ : collection == TEST19 ? &empr19_ : &empr22_;
    if (block && !atomic_exchange(has_warned + collection, 1))
        fprintf(stderr,
                "lvtest: warning: this program has COMMON /EMPR%02d/, which lvtest's initiation does not fill. Any of "
                "the original TEST%02d routines that is still linked gives wrong values. Remove them all.\n",
                collection, collection);
#else
    (void)collection;
#endif
}

void lvtest_after_initiation(int edition, int collection, int next, int n, int ierr)
{
    warn_of_common_block(collection);
    if (ierr == 0) lvtest_initiated(edition, collection, next, n);
}
