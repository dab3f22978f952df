/* From an entry point to code that is compiled for one problem and one kind of output.
 *
 * A driver asks for one partial function at a time, and the way to a kernel would cost more than most kernels do.
 * Inlined with the problem as a constant, it folds away; bindings/specialised.c says how. Edition `corrected`, and any
 * unusual argument, take the general way.
 */
#include "../collections/problems.h"

int lvtest_legacy_output(int label, int collection, int next, int what, int is_toms811, int n, int ka, const double *x,
                         double *output);
void lvtest_general_output(int edition, int collection, int what, int next, int n, int ka, const double *x,
                           double *output);

/* `route` of entry_points/linked.F90. */
#define EDITION_OF(route) ((route) & 3)
#define ROUTINE_OF(route) ((route) >> 2)
#define ROUTINE(collection, what) ((what) + 4 * (collection))

typedef void way(int n, int ka, const double *x, double *output, int next, int route);

__attribute__((noinline)) static void general(int n, int ka, const double *x, double *output, int next, int route)
{
    lvtest_general_output(EDITION_OF(route), ROUTINE_OF(route) / 4, ROUTINE_OF(route) % 4, next, n, ka, x, output);
}

#define DEFINE_ONE(collection, next, what) \
    __attribute__((flatten)) static void way_##collection##_##next##_##what(int n, int ka, const double *x, \
                                                                            double *output, int number, int route) \
    { \
        if (!lvtest_legacy_output(LABEL(collection, next), collection, next, what, EDITION_OF(route) == TOMS811, n, \
                                  ka, x, output)) \
            general(n, ka, x, output, number, route); \
    }
#define DEFINE(collection, next) \
    DEFINE_ONE(collection, next, VALUE) DEFINE_ONE(collection, next, GRADIENT) DEFINE_ONE(collection, next, HESSIAN)
EACH_PROBLEM(DEFINE)

enum { MOST_PROBLEMS = 25 };

#define LIST_ONE(collection, next, what) [ROUTINE(collection, what)][next] = way_##collection##_##next##_##what,
#define LIST(collection, next) \
    LIST_ONE(collection, next, VALUE) LIST_ONE(collection, next, GRADIENT) LIST_ONE(collection, next, HESSIAN)
static way *const ways[ROUTINE(TEST22, HESSIAN) + 1][MOST_PROBLEMS + 1] = {EACH_PROBLEM(LIST)};

void lvtest_routed(int n, int ka, const double *x, double *output, int next, int route)
{
    way *own = (unsigned)next <= MOST_PROBLEMS && EDITION_OF(route) != CORRECTED ? ways[ROUTINE_OF(route)][next] : 0;
    (own ? own : general)(n, ka, x, output, next, route);
}
