"""TEST22 at its starting points: a line-by-line port of driver22.f."""

from lvtest import legacy

for problem in range(1, 16):
    s = legacy.tild22(n=20, na=165, next=problem)
    if s.ierr != 0:
        raise SystemExit(1)
    viol = 0.0
    for i in range(s.nb):
        if s.ix[i] % 2 == 1:
            viol = max(viol, s.xl[i] - s.x[i])
        if s.ix[i] >= 2:
            viol = max(viol, s.x[i] - s.xu[i])
    for kc in range(s.nc):
        c = 0.0
        for i in range(s.n):
            c += s.cg[kc * s.n + i] * s.x[i]
        if s.ic[kc] % 2 == 1:
            viol = max(viol, s.cl[kc] - c)
        if s.ic[kc] >= 2:
            viol = max(viol, c - s.cu[kc])
    f = -1.0e60
    gmax = 0.0
    trace = 0.0
    for ka in range(1, s.na + 1):
        fa = legacy.tafu22(s.n, ka, s.x, problem)
        ga = legacy.tagu22(s.n, ka, s.x, problem)
        ha = legacy.tahd22(s.n, ka, s.x, problem)
        if s.iext == 0:
            fa = abs(fa)
        f = max(f, fa)
        for i in range(1, s.n + 1):
            gmax = max(gmax, abs(ga[i - 1]))
            trace += ha[i * (i + 1) // 2 - 1]
    print(f"{problem:4}{s.n:4}{s.na:4}{s.nb:4}{s.nc:4}{viol:10.4f}", end="")
    print(f"{f:16.7E}{gmax:16.7E}{trace:16.7E}")
