"""Staff a day with shifts that are generated as they are needed."""

import exactlp
from exactlp.decomposition import NewColumn, generate_columns

needed = {8: 2, 9: 3, 10: 5, 11: 6, 12: 4, 13: 6, 14: 5, 15: 3, 16: 4, 17: 2}  # people, by hour

master = exactlp.Model("shifts")
cover = {hour: master.add(master.sum([]) >= n, f"hour{hour}") for hour, n in needed.items()}


def best_shift(prices):
    """A shift lasts 3 to 6 hours, and costs 25 plus 18 an hour."""
    shifts = (
        NewColumn(
            25 + 18 * (end - start), {cover[h]: 1 for h in range(start, end)}, f"{start}-{end}"
        )
        for start in needed
        for end in range(start + 3, min(start + 6, 18) + 1)
    )
    yield min(shifts, key=prices.reduced_cost)


result = generate_columns(master, best_shift)
print("least cost:", result.objective)
for shift in result.primal.nonzero():
    print(f"  {shift}: {result.primal[shift]}")
