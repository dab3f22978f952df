/* The numbers of problem.f90 for C, and a list of the report's problems for code that is compiled for each alone. */
#ifndef LVTEST_PROBLEMS_H
#define LVTEST_PROBLEMS_H

enum { VALUE, GRADIENT, HESSIAN };
enum { TEST06 = 6, TEST19 = 19, TEST22 = 22 };
enum { ORIGINAL = 1, TOMS811, CORRECTED };
enum { MAX_NEXT = 25, TEST22_PROBLEMS = 15 };

/* problem_t of problem.f90. */
typedef struct {
    int collection, number, edition, n, m, absolute;
} problem;

/* In evaluation/for_c.f90 and evaluation/limits.f90. */
void lvtest_describe(const int *collection, const int *next, const int *edition, const int *capacity, problem *p);
void lvtest_any_values(const problem *p, const int *points, const double *x, double *f);
void lvtest_violations(const int *n, const int *nb, const int *nc, const double *limits, const int *points,
                       const double *x, double *worst);
double lvtest_report_violation(const problem *p, const double *x);

#define TO_15(X, c) \
    X(c, 1) X(c, 2) X(c, 3) X(c, 4) X(c, 5) X(c, 6) X(c, 7) X(c, 8) X(c, 9) X(c, 10) X(c, 11) X(c, 12) X(c, 13) \
    X(c, 14) X(c, 15)
#define TO_25(X, c) \
    TO_15(X, c) X(c, 16) X(c, 17) X(c, 18) X(c, 19) X(c, 20) X(c, 21) X(c, 22) X(c, 23) X(c, 24) X(c, 25)
#define EACH_PROBLEM(X) TO_25(X, TEST06) TO_25(X, TEST19) TO_15(X, TEST22)
#define LABEL(collection, next) (100 * (collection) + (next))

#endif
