"""x ≥ 1.0000000000001 contradicts x ≤ 1. SciPy's tolerance hides that; exactlp proves it."""

import scipy.optimize

import certificates
import exactlp

arguments = {"c": [1], "A_ub": [[-1], [1]], "b_ub": [-1.0000000000001, 1]}

print("SciPy:  ", scipy.optimize.linprog(**arguments).message)
result = exactlp.linprog(**arguments)
print("exactlp:", result.message)
print("checker:", certificates.check(result.problem, result.certificate))
