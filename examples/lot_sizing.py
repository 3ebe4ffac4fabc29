"""Plan production over six months, as a shortest path.

Some best plan produces only when the store is empty. So an arc from i to j stands for one batch,
made at the start of month i + 1, that lasts to the end of month j.
"""

from fractions import Fraction
from itertools import pairwise

from exactlp.network import Network, shortest_paths

demand = [40, 15, 70, 25, 10, 55]
setup, unit_cost, holding = 90, [3, 3, 4, 3, 3, 2], Fraction(4, 5)


def batch_cost(i, j):
    stored = sum((month - i) * demand[month] for month in range(i, j))
    return setup + unit_cost[i] * sum(demand[i:j]) + holding * stored


months = len(demand)
batches = [(i, j, batch_cost(i, j)) for j in range(months + 1) for i in range(j)]
result = shortest_paths(Network(batches), 0, months)

print("least cost:", result.objective)
for i, j in pairwise(result.path(months)):
    print(f"  month {i + 1}: make {sum(demand[i:j])}")
