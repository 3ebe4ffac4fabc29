"""A pivot rule of one's own, and the search for a model on which it cycles."""

from exactlp.fuzz import fuzz


class FirstImproving:
    """Bland's choice of the entering variable, but with the largest pivot among the tied rows."""

    def entering(self, tableau):
        return tableau.entering_candidates()[0]

    def leaving(self, tableau, entering):
        tied = tableau.leaving_candidates(entering)
        return max(tied, key=lambda basic: tableau.entry(basic, entering))


if __name__ == "__main__":
    print(fuzz(rule=FirstImproving, count=20, shrink=False))
