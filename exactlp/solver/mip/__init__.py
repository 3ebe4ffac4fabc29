"""Mixed-integer programming (MIP): branch and bound in which every step has a proof.

entry, branch_and_bound        the way in, and the stages of a solve
root, presolve/, cuts/         what is done before the search, and again at a restart
search, tree, branching        node selection, the nodes, and pseudo-costs
pruning, learning              the proof that closes a node, and the constraint that it leaves
lattice, reduced_basis         directions to branch on: bounded ones, and thin ones
sharing                        one search on many cores or machines
relaxation, float_relaxation   a node's LP: solved exactly, or guessed by HiGHS
incumbent, heuristics          the best feasible point, and where to look for a better one
domain, program, objective     the bounds, the rows and the costs, each with its proof
propagation, implications      bound tightening, and probing
proof_dag, ledger              the lines that are derived, and those that are checked and written
"""
