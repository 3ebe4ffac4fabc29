"""Delsarte's bound A(24, 8) ≤ 4096, which the Golay code attains, as a theorem in Lean.

Take a binary code of length n and minimum distance d, and let A_i be the mean number of words at
distance i from one of its words. It has 1 + Σ A_i words, and Delsarte showed that each Krawtchouk
polynomial gives Σ A_i·K_k(i) ≥ −K_k(0). The theorem has these inequalities as its hypotheses.
"""

from math import comb

import exactlp

LENGTH, DISTANCE = 24, 8


def krawtchouk(k, i):
    return sum((-1) ** j * comb(i, j) * comb(LENGTH - i, k - j) for j in range(k + 1))


model = exactlp.Model("Delsarte")
words = {i: model.variable(f"A{i}", lower=0) for i in range(DISTANCE, LENGTH + 1)}
for k in range(1, LENGTH + 1):
    model.add(sum(krawtchouk(k, i) * a for i, a in words.items()) >= -krawtchouk(k, 0), f"K{k}")
model.maximize(1 + sum(words.values()))

result = exactlp.solve(model)
print(f"A({LENGTH}, {DISTANCE}) <= {result.objective}")
exactlp.save(result.certificate, "delsarte.lean", problem=model)
print("wrote delsarte.lean")
