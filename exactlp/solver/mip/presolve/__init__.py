"""Presolve with proof: every row and bound of the reduced model is derived from the user's own.

rounds         the loop over the reductions
rows           fixed columns, redundant and parallel rows, and coefficient tightening
substitution   columns that an equation defines, implied integers among them
probing        what follows from both values of a binary column
parity         parity and divisibility in equations
cutoff         what follows from having to improve on the incumbent

There are no dual reductions, such as dominated columns: they cut off feasible points, and so
cannot be derived.
"""
