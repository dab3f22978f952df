/* Prints, for each problem of TEST19, the least nanoseconds of TFFU19, lvtest_value, TFGU19, lvtest_subgradient and
 * lvtest_value_and_subgradient. */
#include <lvtest.h>
#include <stdio.h>
#include <time.h>

#define TIME(column, call) \
    do { \
        const clock_t began = clock(); \
        for (int i = 0; i < calls; i++) call; \
        const double each = 1e9 * (clock() - began) / CLOCKS_PER_SEC / calls; \
        if (round == 0 || each < least[column]) least[column] = each; \
    } while (0)

int main(void)
{
    for (int next = 1; next <= 25; next++) {
        char id[20];
        double x[50], g[50], f, least[5];
        sprintf(id, "test19/%d", next);
        const int p = lvtest_open(id, 0), n = lvtest_n(p), calls = 100000 / n;
        lvtest_start(p, x);
        for (int i = 0; i < n; i++) x[i] += 0.01 * (i + 1) / n;
        for (int round = 0; round < 15; round++) {
            TIME(0, tffu19_(&n, x, &f, &next));
            TIME(1, lvtest_value(p, x));
            TIME(2, tfgu19_(&n, x, g, &next));
            TIME(3, lvtest_subgradient(p, x, g));
            TIME(4, lvtest_value_and_subgradient(p, x, g));
        }
        printf("%f %f %f %f %f\n", least[0], least[1], least[2], least[3], least[4]);
    }
}
