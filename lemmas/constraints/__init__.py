"""The steps of the paper that depend on alpha, and the equalities in its chains, in sympy."""
