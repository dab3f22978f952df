"""The scalable problems: value_and_subgradient against vectorised NumPy at n = 10^6, and its growth to 10^7."""

import numpy as np
from timing import PEAK, Timed, geometric_means, in_new_process, near_start, ratio, show

import lvtest

ROUNDS = 7


def one_entry(x, at, slopes):
    g = np.zeros(len(x) + 2)
    g[at + 1 - len(slopes) // 2 :][: len(slopes)] = slopes
    return g[1:-1]


def gathered(du, dv):
    g = np.append(du, 0)
    g[1:] += dv
    return g


def maxq(x):
    i = np.abs(x).argmax()
    return x[i] ** 2, one_entry(x, i, [2 * x[i]])


def max_norm(x):
    i = np.abs(x).argmax()
    return abs(x[i]), one_entry(x, i, [np.sign(x[i])])


def lq(x):
    u, v = x[:-1], x[1:]
    r = u * u + v * v - 1
    w = 2.0 * (r > 0)
    return (np.maximum(r, 0) - u - v).sum(), gathered(w * u - 1, w * v - 1)


def cb3(x, of_sums):
    u, v = x[:-1], x[1:]
    c = (u * u) ** 2 + v * v, (2 - u) ** 2 + (2 - v) ** 2, 2 * np.exp(v - u)
    slopes = lambda: (4 * u * u * u, 2 * v), lambda: (2 * u - 4, 2 * v - 4), lambda: (-c[2], c[2])
    if of_sums:
        sums = [each.sum() for each in c]
        return max(sums), gathered(*slopes[np.argmax(sums)]())
    top = np.maximum(np.maximum(c[0], c[1]), c[2])
    first, second = c[0] == top, c[1] == top
    chosen = (np.where(first, a, np.where(second, b, d)) for a, b, d in zip(*(each() for each in slopes), strict=True))
    return top.sum(), gathered(*chosen)


def faces(x):
    i, total = np.abs(x).argmax(), x.sum()
    if abs(total) > abs(x[i]):
        return np.log1p(abs(total)), np.full(len(x), np.sign(total) / (1 + abs(total)))
    return np.log1p(abs(x[i])), one_entry(x, i, [np.sign(x[i]) / (1 + abs(x[i]))])


def brown(x):
    logs, squares = np.log(np.abs(x)), x * x + 1
    u, v = x[:-1], x[1:]
    a, b = np.exp(squares[1:] * logs[:-1]), np.exp(squares[:-1] * logs[1:])
    return (a + b).sum(), gathered(
        squares[1:] * a / u + 2 * u * b * logs[1:], squares[:-1] * b / v + 2 * v * a * logs[:-1]
    )


def mifflin(x):
    u, v = x[:-1], x[1:]
    r = u * u + v * v - 1
    w = np.where(r < 0, 0.25, 3.75)
    return (w * r - u).sum(), gathered(2 * w * u - 1, 2 * w * v)


def crescent(x, of_sums):
    u, v = x[:-1], x[1:]
    r = u * u + (v - 1) ** 2 - 1
    s = np.sign(r.sum() if of_sums else r)
    return (s * r + v).sum(), gathered(2 * s * u, 2 * s * (v - 1) + 1)


def freudenstein(x):
    u, v = x[:-1], x[1:]
    a, b = u + v * ((5 - v) * v - 2) - 13, u + v * ((1 + v) * v - 14) - 29
    s, t = np.sign(a), np.sign(b)
    return (s * a + t * b).sum(), gathered(s + t, s * ((10 - 3 * v) * v - 2) + t * ((2 + 3 * v) * v - 14))


def windows(x):
    logs, signs = np.log(np.abs(x)), np.sign(x)
    parts = [slice(j, len(x) - 3 + j, 2) for j in range(4)]
    w = sum((j + 1) * logs[part] for j, part in enumerate(parts))
    s = signs[parts[0]] * signs[parts[1]] * signs[parts[2]] * signs[parts[3]]
    e = {k: s * np.exp(w / k) for k in (1, 2, 3, 4, 6, 8, 9, 12)}
    f, dw, g = 0, 0, np.zeros(len(x))
    for k, y in enumerate([-14.4, -6.8, -4.2, -3.2], start=1):
        r = y + (e[k] + 4 * e[2 * k] + 9 * e[3 * k]) / k
        f, dw = f + np.abs(r).sum(), dw + np.sign(r) * (e[k] + 2 * e[2 * k] + 3 * e[3 * k]) / k**2
    for j, part in enumerate(parts):
        g[part] += (j + 1) * dw
    return f, g / x


def trigonometric(x):
    c, s = np.cos(x).reshape(-1, 5), np.sin(x).reshape(-1, 5)
    r = (5 - c.sum(axis=1, keepdims=True)) - np.arange(1, len(c) + 1)[:, None] * (1 - c) - s
    b, k = divmod(np.abs(r).argmax(), 5)
    g = np.zeros_like(c)
    g[b] = s[b]
    g[b, k] -= (b + 1) * s[b, k] + c[b, k]
    g[b] *= np.sign(r[b, k])
    return abs(r[b, k]), g.ravel()


def system(own, slope, left, right, last=0, power=1):
    def value_and_subgradient(x):
        h = 1 / (len(x) + 1)
        r = own(x, h)
        r[1:] += left * x[:-1]
        r[:-1] += right * x[1:]
        r[-1] += right * last
        i = np.abs(r).argmax()
        weight = power * np.sign(r[i]) * abs(r[i]) ** (power - 1)
        return abs(r[i]) ** power, one_entry(x, i, weight * np.array([left, slope(x[i], h, i + 1), right]))

    return value_and_subgradient


def cubic(x, h):
    e = x + h * np.arange(1, len(x) + 1) + 1
    return 2 * x + h * h / 2 * e * e * e


BROYDEN = lambda x, h: (3 - 2 * x) * x + 1, lambda x, h, i: 3 - 4 * x
IN_NUMPY = {
    "hmm/1": maxq,
    "hmm/3": lq,
    "hmm/4": lambda x: cb3(x, of_sums=False),
    "hmm/5": lambda x: cb3(x, of_sums=True),
    "hmm/6": faces,
    "hmm/7": brown,
    "hmm/8": mifflin,
    "hmm/9": lambda x: crescent(x, of_sums=True),
    "hmm/10": lambda x: crescent(x, of_sums=False),
    "test29/2": max_norm,
    "test29/6": system(*BROYDEN, -1, -1),
    "test29/11": freudenstein,
    "test29/13": windows,
    "test29/17": trigonometric,
    "test29/19": system(*BROYDEN, -1, -2, power=2),
    "test29/20": system(lambda x, h: (x / 2 - 3) * x - 1, lambda x, h, i: x - 3, 1, 2),
    "test29/22": system(cubic, lambda x, h, i: 2 + 1.5 * (h * (x + i * h + 1)) ** 2, -1, -1),
    "test29/24": system(
        lambda x, h: 2 * x + 10 * h * h * np.sinh(10 * x), lambda x, h, i: 2 + 100 * h * h * np.cosh(10 * x), -1, -1, 1
    ),
}
"""The problems that take linear time, as a careful user would write them."""

MEMORY = """
p = lvtest.get("{id}", n=10**7)
x = np.array(p.x0)
before = peak()
p.value_and_subgradient(x)
print(peak() - before)
"""


def main():
    show("", "NumPy / ours", "10^7 / 10^6", "ns an entry", "MB at 10^7")
    rows = []
    for id, in_numpy in IN_NUMPY.items():
        p, large = lvtest.get(id, n=10**6), lvtest.get(id, n=10**7)
        (x,), (y,) = near_start(p, 1), near_start(large, 1)
        for ours, theirs in zip(p.value_and_subgradient(x), in_numpy(x), strict=True):
            np.testing.assert_allclose(ours, theirs, rtol=1e-7, atol=1e-9)
        ours = Timed("f(x)", f=p.value_and_subgradient, x=x)
        speed_up = ratio(Timed("f(x)", f=in_numpy, x=x), ours, ROUNDS)
        growth = ratio(Timed("f(x)", f=large.value_and_subgradient, x=y), ours, ROUNDS)
        rows.append([speed_up, growth, 1e3 * min(ours.seconds() for _ in range(ROUNDS))])
        show(id, *rows[-1], float(*in_new_process(PEAK + MEMORY.format(id=id))))
    show("geometric mean", *geometric_means(rows))
