#include "../handles.h"

void func_(const int *n, const double *x, double *f, double *g, int *next)
{
    lvtest_tnsunc_evaluate(*n, x, f, g, next);
}
