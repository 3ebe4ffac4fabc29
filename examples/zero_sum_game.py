"""Solve a zero-sum game exactly: the value, and an optimal mixed strategy for each player.

The row player picks probabilities that maximise the worst expected payoff. The duals of that one
linear program are the column player's strategy.
"""

import exactlp
from exactlp.modeling.aids import minimum
from exactlp.modeling.model import Model


def solve_game(payoffs):
    """`payoffs[i][j]` is what the column player pays when row i meets column j."""
    model = Model("game")
    p = model.variables("p", len(payoffs))
    model.add(model.sum(p) == 1, "total")
    replies = [sum(p[i] * a for i, a in enumerate(column)) for column in zip(*payoffs, strict=True)]
    model.maximize(minimum(model, replies, "worst"))
    result = exactlp.solve(model)
    rows = [result.primal[probability] for probability in p.values()]
    columns = [result.dual[f"worst({j})"] for j in range(len(replies))]
    return result.objective, rows, columns


if __name__ == "__main__":
    # Rock, paper, scissors, where rock beating scissors pays double and paper beating rock triple.
    value, rows, columns = solve_game([[0, -3, 2], [3, 0, -1], [-2, 1, 0]])
    print("value:", value)
    print("row player:", *rows)
    print("column player:", *columns)
