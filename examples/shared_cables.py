"""Three messages share a ring of cables. The data are whole, but the best routing is not.

The capacities are the linking rows, and each commodity is a block.
"""

import exactlp
from exactlp.decomposition import dantzig_wolfe
from exactlp.network import Network, multicommodity

ring = [("a", "b", 1, 1), ("b", "c", 1, 1), ("c", "a", 1, 1)]  # tail, head, cost, capacity
satellite = [("a", "c", 7), ("b", "a", 7), ("c", "b", 7)]
problem = multicommodity(Network(ring + satellite), [("a", "c", 1), ("b", "a", 1), ("c", "b", 1)])

shared = [row.name for row in problem.rows if row.name.startswith("shared_")]
print("as one program:", exactlp.solve(problem).objective)
print("block by block:", dantzig_wolfe(problem, linking=shared).objective)
