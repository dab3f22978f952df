/* F on a batch, by code that is compiled for one problem alone; and subgradients for large n, by AVX2 code.
 *
 * A kernel serves any run of partial functions, with or without derivatives. On small problems that generality costs
 * several times the arithmetic. Inlined into a batch loop whose problem is a constant, it is optimised away. gfortran
 * has no way to force inlining, but C's `flatten` also inlines Fortran under link-time optimisation. Without that,
 * these are ordinary calls with the same results.
 */
#include "bindings.h"

#define DEFINE(collection, next) \
    __attribute__((flatten, noinline)) static int values_##collection##_##next(int n, int points, const double *x, \
                                                                               double *restrict f) \
    { \
        return lvtest_values_of(collection, next, n, points, x, f); \
    }
EACH_PROBLEM(DEFINE)

static int specialised(const problem *p, int points, const double *x, double *f)
{
#define CASE(collection, next) \
    case LABEL(collection, next): \
        return values_##collection##_##next(p->n, points, x, f);
    switch (LABEL(p->collection, p->number)) {
        EACH_PROBLEM(CASE)
    }
    return 0;
}

void lvtest_values(const problem *p, const int *points, const double *x, double *f)
{
    if (p->edition != CORRECTED || !specialised(p, *points, x, f)) lvtest_any_values(p, points, x, f);
}

static int scalable(const problem *p, const int *points, const double *x, double *f, double *g)
{
    int done;
    lvtest_scalable_subgradients(p, points, x, f, g, &done);
    return done;
}

#if defined(__x86_64__) && defined(__linux__)
/* AVX2 brings no fused multiply-add, and the compiler reorders no sum, so the bits are those of the ordinary code. */
__attribute__((flatten, noinline, target("avx2"))) static int scalable_avx2(
    const problem *p, const int *points, const double *x, double *f, double *g)
{
    return scalable(p, points, x, f, g);
}
#endif

void lvtest_subgradients(const problem *p, const int *points, const double *x, double *f, double *g)
{
#if defined(__x86_64__) && defined(__linux__)
    enum { MIN_N_FOR_AVX2 = 100 };
    if (p->n >= MIN_N_FOR_AVX2 && __builtin_cpu_supports("avx2") && scalable_avx2(p, points, x, f, g)) return;
#endif
    if (!scalable(p, points, x, f, g)) lvtest_any_subgradients(p, points, x, f, g);
}
