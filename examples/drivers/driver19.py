"""The subgradient method on TEST19: a line-by-line port of driver19.f."""

from lvtest import legacy

for problem in range(1, 26):
    s = legacy.tiud19(n=50, next=problem)
    if s.ierr != 0:
        raise SystemExit(1)
    x = s.x.copy()
    f0 = legacy.tffu19(s.n, x, problem)
    h = legacy.tfhd19(s.n, x, problem)
    trace = 0.0
    for i in range(1, s.n + 1):
        trace += h[i * (i + 1) // 2 - 1]
    best = f0
    for it in range(1, 101):
        g = legacy.tfgu19(s.n, x, problem)
        gmax = max(1.0, abs(g).max())
        x -= g / (gmax * it)
        f = legacy.tffu19(s.n, x, problem)
        best = min(best, f)
    print(f"{problem:4}{s.n:4}{f0:18.9E}{trace:18.9E}{best:18.9E}")
