"""Share 10 litres evenly with jugs of 10, 7 and 3, in the fewest pourings: a shortest path."""

from itertools import permutations, product

from exactlp.network import Network, shortest_paths

sizes = (10, 7, 3)


def pourings(state):
    for source, target in permutations(range(len(sizes)), 2):
        if amount := min(state[source], sizes[target] - state[target]):
            after = list(state)
            after[source] -= amount
            after[target] += amount
            yield tuple(after)


states = [s for s in product(*(range(size + 1) for size in sizes)) if sum(s) == 10]
network = Network((state, after, 1) for state in states for after in pourings(state))

result = shortest_paths(network, (10, 0, 0), (5, 5, 0))
print("fewest pourings:", result.objective)
print(*result.path((5, 5, 0)), sep="\n")
print("reaching (4, 4, 2) is", shortest_paths(network, (10, 0, 0), (4, 4, 2)).status)
