/* The numbers of problem.f90 for C, and a list of the report's problems for code that is compiled for each alone. */
#ifndef LVTEST_PROBLEMS_H
#define LVTEST_PROBLEMS_H

#include "shared_numbers.h"

#define AS_ENUMERATOR(name, number) name = number,
enum { SHARED_NUMBERS(AS_ENUMERATOR) }; /* the collections and the editions */
enum { VALUE, GRADIENT, HESSIAN, VALUE_AND_GRADIENT };
enum { ACAD = 11 }; /* its number in dc */
enum { MAX_NEXT = 25, TEST22_PROBLEMS = 15, HMM_PROBLEMS = 10 };

static inline const char *edition_name(int edition)
{
    static const char *const names[] = {[ORIGINAL] = "original", [TOMS811] = "toms811", [CORRECTED] = "corrected"};
    return names[edition];
}

/* problem_t of problem.f90. */
typedef struct {
    int collection, number, edition, n, m, absolute;
} problem;

/* allowed_t of problem.f90. */
typedef struct {
    int usual, least, most, step;
} allowed_sizes;

static inline int allows(const allowed_sizes *sizes, int n)
{
    return sizes->usual > 0 && sizes->least <= n && n <= sizes->most && (n - sizes->least) % sizes->step == 0;
}

/* In evaluation/description.f90. */
void lvtest_describe(const int *collection, const int *next, const int *edition, const int *capacity, problem *p);
void lvtest_allowed_sizes(const int *collection, const int *number, allowed_sizes *sizes);
void lvtest_start_of(const problem *p, double *x);
int lvtest_rows_of(const problem *p);
void lvtest_bounds_of(const problem *p, double *lower, double *upper);
void lvtest_linear_of(const problem *p, int rows, double *a, double *lower, double *upper);

/* In extras/minima.f90. */
double lvtest_extra_minimum(const problem *p);

/* In evaluation/for_c.f90 and evaluation/limits.f90. */
void lvtest_any_values(const problem *p, const int *points, const double *x, double *f);
void lvtest_any_subgradients(const problem *p, const int *points, const double *x, double *f, double *g);
void lvtest_active_hessians(const problem *p, const int *points, const double *x, double *h);
void lvtest_any_partials(const int *order, const int *listed, const int *wanted, const int *chosen, const problem *p,
                         const int *points, const double *x, double *output);
void lvtest_violations(const int *n, const int *nb, const int *nc, const double *limits, const int *points,
                       const double *x, double *worst);
enum { MAX_REPORT_LIMITS = 2 * 50 + 15 * (50 + 2) }; /* for max_n and max_rows of problem.f90 */
void lvtest_report_limits(const problem *p, int *nb, int *nc, double limits[MAX_REPORT_LIMITS]);

/* In routes.c: the VALUE or GRADIENT of a problem of TEST19 at its usual size.
 * VALUE_AND_GRADIENT gives the n entries of the gradient, and then F. */
void lvtest_test19_output(const problem *p, int what, const double *x, double *output);

#define TO_15(X, c) \
    X(c, 1) X(c, 2) X(c, 3) X(c, 4) X(c, 5) X(c, 6) X(c, 7) X(c, 8) X(c, 9) X(c, 10) X(c, 11) X(c, 12) X(c, 13) \
    X(c, 14) X(c, 15)
#define TO_25(X, c) \
    TO_15(X, c) X(c, 16) X(c, 17) X(c, 18) X(c, 19) X(c, 20) X(c, 21) X(c, 22) X(c, 23) X(c, 24) X(c, 25)
#define EACH_PROBLEM(X) TO_25(X, TEST06) TO_25(X, TEST19) TO_15(X, TEST22)
#define LABEL(collection, next) (100 * (collection) + (next))

#endif
