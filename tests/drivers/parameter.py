"""A line-by-line port of parameter.f."""

from lvtest import legacy

N48, N20 = 48, 20

x = [10 * i for i in range(1, N48 + 1)]
f = legacy.tffu19(N48, x, 21)
g = legacy.tfgu19(N48, x, 21)
h = legacy.tfhd19(N48, x, 21)
print(f"{f:24.15E}{g[N48 - 1]:24.15E}{h[0]:24.15E}")

s = legacy.tiud19(N48, 21)
f = legacy.tffu19(N48, s.x, 21)
print(f"{s.ierr:4}{f:24.15E}")

s = legacy.tiud19(N48, 22)
print(f"{s.ierr:4}")

s = legacy.tiud06(N20, 65, 21)
f = legacy.tafu06(N20, s.na, s.x, 21)
g = legacy.tagu06(N20, s.na, s.x, 21)
h = legacy.tahd06(N20, 5, s.x, 21)
print(f"{s.ierr:4}{s.na:4}{f:24.15E}{g[0]:24.15E}{h[0]:24.15E}")

s = legacy.tild22(N20, 165, 9)
f = legacy.tafu22(N20, s.na, s.x, 9)
g = legacy.tagu22(N20, s.na, s.x, 9)
h = legacy.tahd22(N20, 5, s.x, 9)
print(f"{s.ierr:4}{s.na:4}{s.nb:4}{s.nc:4}{f:24.15E}{g[0]:24.15E}{h[0]:24.15E}")
