"""Schedule a project: each task starts at the length of the longest path to it.

With the durations negated that is a shortest path, and the potentials are the starting times.
"""

from exactlp.network import Network, shortest_paths

tasks = {  # name: (days, the tasks that must be finished first)
    "survey": (3, []),
    "permit": (8, ["survey"]),
    "timber": (6, ["survey"]),
    "footings": (4, ["permit"]),
    "frame": (5, ["footings", "timber"]),
    "wiring": (2, ["frame"]),
    "roof": (4, ["frame"]),
}

arcs = [("start", task, 0) for task in tasks]
arcs += [(task, "end", -days) for task, (days, _) in tasks.items()]
arcs += [(first, task, -tasks[first][0]) for task, (_, needs) in tasks.items() for first in needs]
result = shortest_paths(Network(arcs), "start")

print("days needed:", -result.distances["end"])
print("critical path:", ", ".join(result.path("end")[1:-1]))
for task in tasks:
    print(f"  {task} starts on day {-result.distances[task]}")
