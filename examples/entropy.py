"""Prove an information inequality, I(ABC;DE) ≥ 0, from Shannon's elemental inequalities.

There is one variable for the joint entropy of each set of random variables. An inequality is of
Shannon type if its minimum over the elemental ones is 0, and the duals are then its proof.
"""

from itertools import combinations

import exactlp


def subsets(letters):
    """Every subset, as a string, starting with the empty one."""
    found = [""]
    for letter in letters:
        found += [subset + letter for subset in found]
    return found


class Entropies:
    """A model of the joint entropies of some random variables, each named by a letter."""

    def __init__(self, letters):
        self.model = model = exactlp.Model("entropy")
        self.joint = {frozenset(s): model.variable(f"H({s})") for s in subsets(letters)[1:]}
        for a in letters:
            others = letters.replace(a, "")
            model.add(self.entropy(a, others) >= 0, f"H({a}|{others})")
        for a, b in combinations(letters, 2):
            for given in subsets(letters.replace(a, "").replace(b, "")):
                name = f"I({a};{b}|{given})" if given else f"I({a};{b})"
                model.add(self.information(a, b, given) >= 0, name)

    def entropy(self, a, given=""):
        """H(a | given)."""
        return self.joint[frozenset(a + given)] - (self.joint[frozenset(given)] if given else 0)

    def information(self, a, b, given=""):
        """I(a; b | given)."""
        return self.entropy(a, given) - self.entropy(a, b + given)


if __name__ == "__main__":
    shannon = Entropies("ABCDE")
    shannon.model.minimize(shannon.information("ABC", "DE"))
    problem = shannon.model.to_problem()
    result = exactlp.solve(problem, short=True)
    print(result)
    exactlp.save(result.certificate, "entropy.lean", problem=problem)
    print("wrote entropy.lean")
