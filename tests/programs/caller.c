/* Calls every routine of lvtest.h, and prints the last entry of each result. */
#include <lvtest.h>
#include <stdio.h>

int main(void)
{
    enum { N = LVTEST_MAX_N, NC = LVTEST_MAX_NC };
    double x[N], f, g[N], h[N * (N + 1) / 2], fmin, xmax, xl[N], xu[N], cl[NC], cu[NC], cg[N * NC];
    int n = N, na = LVTEST_MAX_NA, next = 6, ka = 2, iext, ierr, nb, nc, ix[N], ic[NC];

    tiud06_(&n, &na, x, &fmin, &xmax, &next, &iext, &ierr);
    tafu06_(&n, &ka, x, &f, &next);
    tagu06_(&n, &ka, x, g, &next);
    tahd06_(&n, &ka, x, h, &next);
    printf("%d %.17g %.17g %.17g\n", ierr, f, g[n - 1], h[n * (n + 1) / 2 - 1]);

    n = N;
    tiud19_(&n, x, &fmin, &xmax, &next, &ierr);
    tffu19_(&n, x, &f, &next);
    tfgu19_(&n, x, g, &next);
    tfhd19_(&n, x, h, &next);
    printf("%d %.17g %.17g %.17g\n", ierr, f, g[n - 1], h[n * (n + 1) / 2 - 1]);

    n = N, na = LVTEST_MAX_NA;
    eild22_(&n, &na, &nb, &nc, x, ix, xl, xu, ic, cl, cu, cg, &fmin, &xmax, &next, &iext, &ierr);
    tild22_(&n, &na, &nb, &nc, x, ix, xl, xu, ic, cl, cu, cg, &fmin, &xmax, &next, &iext, &ierr);
    tafu22_(&n, &ka, x, &f, &next);
    tagu22_(&n, &ka, x, g, &next);
    tahd22_(&n, &ka, x, h, &next);
    printf("%d %.17g %.17g %.17g\n", ierr, f, g[n - 1], h[n * (n + 1) / 2 - 1]);
    return 0;
}
