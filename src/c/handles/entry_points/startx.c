#include "../handles.h"

void startx_(const int *n, double *x, int *next) { lvtest_tnsunc_start(*n, x, next); }
