/* The numbers of problem.f90 for C, and a list of the report's problems for code that is compiled for each alone. */
#ifndef LVTEST_PROBLEMS_H
#define LVTEST_PROBLEMS_H

enum { VALUE, GRADIENT, HESSIAN };
enum { TEST06 = 6, TEST19 = 19, TEST22 = 22 };
enum { ORIGINAL = 1, TOMS811, CORRECTED };

#define TO_15(X, c) \
    X(c, 1) X(c, 2) X(c, 3) X(c, 4) X(c, 5) X(c, 6) X(c, 7) X(c, 8) X(c, 9) X(c, 10) X(c, 11) X(c, 12) X(c, 13) \
    X(c, 14) X(c, 15)
#define TO_25(X, c) \
    TO_15(X, c) X(c, 16) X(c, 17) X(c, 18) X(c, 19) X(c, 20) X(c, 21) X(c, 22) X(c, 23) X(c, 24) X(c, 25)
#define EACH_PROBLEM(X) TO_25(X, TEST06) TO_25(X, TEST19) TO_15(X, TEST22)
#define LABEL(collection, next) (100 * (collection) + (next))

#endif
