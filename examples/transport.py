"""Ship from two plants to three shops at least cost, and price each plant's capacity."""

import exactlp

capacity = {"north": 35, "south": 50}
demand = {"east": 30, "centre": 25, "west": 20}
cost = {
    ("north", "east"): 2.1, ("north", "centre"): "5/3", ("north", "west"): 1.8,
    ("south", "east"): 2.5, ("south", "centre"): 1.9, ("south", "west"): 1.4,
}  # fmt: skip

model = exactlp.Model("transport")
ship = model.variables("ship", capacity, demand)
model.minimize(sum(cost[route] * amount for route, amount in ship.items()))
limits = model.add_all(
    {plant: sum(ship[plant, shop] for shop in demand) <= capacity[plant] for plant in capacity},
    "capacity",
)
model.add_all(
    {shop: sum(ship[plant, shop] for plant in capacity) == demand[shop] for shop in demand},
    "demand",
)

result = exactlp.solve(model)
print("least cost:", result.objective)
for (plant, shop), amount in ship.items():
    if result.primal[amount]:
        print(f"  {plant} to {shop}: {result.primal[amount]}")
for plant, limit in limits.items():
    print(f"one more unit at {plant} changes the cost by {result.dual[limit]}")
