"""A port of counting.f for TEST06. From iteration CHANGED on, it takes half steps."""

import sys

from lvtest import legacy

edition, changed = sys.argv[1], int(sys.argv[2])
for problem in range(1, 26):
    s = legacy.tiud06(50, 200, problem, edition=edition)
    x = s.x
    for it in range(1, 21 + problem):
        values = [legacy.tafu06(s.n, ka, x, problem, edition=edition) for ka in range(1, s.na + 1)]
        sizes = [abs(fa) if s.iext == 0 else fa for fa in values]
        k = sizes.index(max(sizes))
        if it % 3:
            g = legacy.tagu06(s.n, k + 1, x, problem, edition=edition)
            legacy.tahd06(s.n, k + 1, x, problem, edition=edition)
            scale = (1 if sizes[k] == values[k] else -1) * (0.01 if it < changed else 0.005)
            x = x - (scale / (max(1, abs(g).max()) * it)) * g
