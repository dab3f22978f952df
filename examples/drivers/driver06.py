"""TEST06 at its starting points: a line-by-line port of driver06.f."""

from lvtest import legacy

for problem in range(1, 26):
    s = legacy.tiud06(n=20, na=65, next=problem)
    if s.ierr != 0:
        raise SystemExit(1)
    f = -1.0e60
    kmax = 1
    for ka in range(1, s.na + 1):
        fa = legacy.tafu06(s.n, ka, s.x, problem)
        if s.iext == 0:
            fa = abs(fa)
        if fa > f:
            f = fa
            kmax = ka
    ga = legacy.tagu06(s.n, kmax, s.x, problem)
    ha = legacy.tahd06(s.n, kmax, s.x, problem)
    gmax = 0.0
    trace = 0.0
    for i in range(1, s.n + 1):
        gmax = max(gmax, abs(ga[i - 1]))
        trace += ha[i * (i + 1) // 2 - 1]
    print(f"{problem:4}{s.n:4}{s.na:4}{kmax:4}{s.xmax:7.1f}", end="")
    print(f"{f:18.9E}{gmax:18.9E}{trace:18.9E}")
