"""LP certificates that are valid, or just not.

Random certificates are almost never valid, so the evidence is drawn first and a problem is built
around it. Then one thing is spoiled, which may or may not leave the certificate valid.
"""

import json
from fractions import Fraction
from math import inf, lcm

from tests.certificates.both_ways import document
from tests.certificates.contract import VECTORS, Dense, dot

TINY = Fraction(1, 10**60)
KINDS = ["optimal", "bound", "farkas", "crossed", "unbounded", "feasible"]


def numbers(rng, count):
    pool = [0, 0, 0, 1, -1, 2, -3, Fraction(1, 2), Fraction(-2, 3), Fraction(7, 10)]
    return [Fraction(rng.choice(pool)) for _ in range(count)]


def sides_around(rng, value, push):
    """Sides that contain `value`: tight below if push > 0, and tight above if push < 0."""
    lower = value if push > 0 else rng.choice([-inf, value, value - 1, value - TINY])
    upper = value if push < 0 else rng.choice([inf, value, value + 1, value + TINY])
    return lower, upper


def valid_pair(rng, kind):
    """A problem and a certificate that holds for it, but for strictness and integrality."""
    m, n, s = rng.randint(0, 3), rng.randint(0, 3), rng.choice([1, -1])
    if kind in ("farkas", "crossed", "unbounded"):
        m, n = m + 1, n + 1
    A = [numbers(rng, n) for _ in range(m)]
    x, y, z, d = numbers(rng, n), numbers(rng, m), numbers(rng, n), numbers(rng, n)
    y_times_A = [dot([a[j] for a in A], y) for j in range(n)]
    c = [z[j] + y_times_A[j] for j in range(n)]
    pushes = [-v for v in y_times_A] + y if kind == "farkas" else [s * v for v in z + y]
    values = x + [dot(a, x) for a in A]
    sides = [sides_around(rng, v, push) for v, push in zip(values, pushes, strict=True)]
    lp = Dense(A, c, *numbers(rng, 1), s, [], [], [rng.random() < 0.2 for _ in x])
    primal = dict(zip(lp.names("column"), x, strict=True))
    dual = dict(zip(lp.names("row"), y, strict=True))
    value = dot(c, x) + lp.c0
    k = rng.randrange(m + n or 1)
    if kind == "optimal":
        file = document(kind, objective=value, primal=primal, dual=dual, strict=rng.random() < 0.5)
    elif kind == "bound":
        file = document(kind, objective=value - s * rng.choice([0, TINY, 1]), dual=dual)
    elif kind == "farkas":
        shift = rng.choice([TINY, 1]) * pushes[k]
        sides[k] = tuple(side + shift for side in sides[k])
        file = document("infeasible", farkas=dual)
    elif kind == "crossed":
        sides[k] = (values[k] + rng.choice([0, TINY, 1]), values[k])
        crossed = {"column": f"x{k}"} if k < n else {"row": f"r{k - n}"}
        file = document("infeasible", crossed=crossed)
    elif kind == "unbounded":
        moves = zip(d + [dot(a, d) for a in A], sides, strict=True)
        sides = [(-inf if v < 0 else lo, inf if v > 0 else up) for v, (lo, up) in moves]
        lp.s = -1 if dot(c, d) > 0 else 1
        file = document(kind, primal=primal, ray=dict(zip(primal, d, strict=True)))
    else:
        file = document(kind, primal=primal)
    lp.column_sides, lp.row_sides = sides[:n], sides[n:]
    return lp, file | {"relaxed": rng.random() < 0.3}


def change(rng, value):
    return rng.choice([-value, value + TINY, value - TINY, 2 * value, Fraction(0)])


def spoil_certificate(rng, lp, file):
    key = rng.choice([key for key in (*VECTORS, "objective", "crossed") if key in file])
    if key == "objective":
        file[key] = change(rng, file[key])
    elif key == "crossed":
        file[key] = {rng.choice(["row", "column"]): rng.choice(["x0", "r0", "x9"])}
    elif file[key] and rng.random() < 0.8:
        name = rng.choice(list(file[key]))
        file[key][name] = change(rng, file[key][name])
    else:
        file[key][rng.choice(["x0", "r0", "X0", "x9", ""])] = Fraction(rng.choice([0, 1]))


def spoil_problem(rng, lp, file):
    target = rng.choice([lp.c, lp.row_sides, lp.column_sides, *lp.A])
    if not target or rng.random() < 0.2:
        lp.s, lp.c0 = rng.choice([(-lp.s, lp.c0), (lp.s, lp.c0 + TINY), (lp.s, lp.c0 - TINY)])
        return
    k = rng.randrange(len(target))
    if isinstance(target[k], tuple):
        lo, up = target[k]
        moved = [(lo + TINY, up), (lo - TINY, up), (lo, up + TINY), (lo, up - TINY)]
        target[k] = rng.choice([*moved, (-inf, up), (lo, inf), (Fraction(0), Fraction(0))])
    else:
        target[k] = change(rng, target[k])


def swap_problem(rng, lp, file):
    vars(lp).update(vars(valid_pair(rng, rng.choice(KINDS))[0]))


def as_written(rng, file):
    """Numbers become text, some zeros vanish, and some vectors get a denominator."""
    written = dict(file)
    for key in VECTORS:
        if key not in file:
            continue
        entries, divisor = file[key], 1
        if rng.random() < 0.5:
            divisor = rng.choice([6, lcm(*(v.denominator for v in entries.values()))])
            written.setdefault("denominators", {})[key] = str(divisor)
        written[key] = {n: v * divisor for n, v in entries.items() if v or rng.random() < 0.5}

    def number(value):
        return int(value) if value.denominator == 1 and rng.random() < 0.3 else str(value)

    return json.loads(json.dumps(written, default=number))
