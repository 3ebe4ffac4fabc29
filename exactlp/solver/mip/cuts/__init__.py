"""Cutting planes: found in floating point, and derived exactly once they are selected.

rounds, separation    the loop at the root; a round's candidates, the pool and the selection
gomory                the exact mixed-integer rounding of any combination of rows
exact                 Gomory's cuts from the exact tableau, where floats are not used
vertex                the LP's solution as the separators see it
mir, aggregation      which combinations to round: of tableau rows, single rows and paths
zero_half             sums of integer rows with even coefficients
covers                lifted knapsack covers
cliques               clique and implied-bound cuts, from probing
"""
