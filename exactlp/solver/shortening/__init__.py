"""Short proofs: a search among all valid multipliers for few and small ones."""
