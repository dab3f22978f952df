/* Reads calls, each as "section order next ka n" and the bits of x, and prints the bits of each output. */
#include <inttypes.h>
#include <stdio.h>

#include "lvtest.h"

typedef union {
    double value[1275];
    uint64_t bits[1275];
} reals;

int main(void)
{
    int section, order, next, ka, n;
    reals x, y;
    while (scanf("%d %d %d %d %d", &section, &order, &next, &ka, &n) == 5) {
        for (int i = 0; i < n; i++)
            if (scanf("%" SCNx64, x.bits + i) != 1) return 1;
        if (section == 2) (order == 0 ? tafu06_ : order == 1 ? tagu06_ : tahd06_)(&n, &ka, x.value, y.value, &next);
        if (section == 3) (order == 0 ? tffu19_ : order == 1 ? tfgu19_ : tfhd19_)(&n, x.value, y.value, &next);
        if (section == 4) (order == 0 ? tafu22_ : order == 1 ? tagu22_ : tahd22_)(&n, &ka, x.value, y.value, &next);
        for (int i = 0; i < (order == 0 ? 1 : order == 1 ? n : n * (n + 1) / 2); i++) printf("%" PRIx64 " ", y.bits[i]);
        puts("");
    }
    return 0;
}
