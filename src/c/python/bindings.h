/* The routines of bindings.f90, report_values.f90 and scalable.f90, as C sees them. */
#ifndef LVTEST_BINDINGS_H
#define LVTEST_BINDINGS_H

#include "../dispatch/problems.h"

int lvtest_values_of(int collection, int next, int n, int points, const double *x, double *f);
void lvtest_scalable_subgradients(const problem *p, const int *points, const double *x, double *f, double *g,
                                  int *done);
void lvtest_legacy_evaluate(const int *edition, const int *collection, const int *what, const int *next, const int *n,
                            const int *ka, const double *x, const int *length, double *output);

/* In specialised.c. */
void lvtest_values(const problem *p, const int *points, const double *x, double *f);
void lvtest_subgradients(const problem *p, const int *points, const double *x, double *f, double *g);

#endif
