#include <lvtest.h>
#include <stdio.h>

int main(void)
{
    enum { N = 50 };
    double x[N], g[N];
    const int p = lvtest_open("hmm/3", N);
    if (!p) {
        fprintf(stderr, "%s\n", lvtest_error());
        return 1;
    }
    lvtest_start(p, x);
    for (int k = 1; k <= 500; k++) {
        lvtest_value_and_subgradient(p, x, g);
        for (int i = 0; i < N; i++) x[i] -= 0.2 / k * g[i];
    }
    lvtest_close(p);
}
