"""A small logic on top of z3. It knows nothing about the paper.

Trusted: `terms` (formulas, substitution), `facts` (what may be cited), `obligations` (induction, quantifier
instances), `smtlib` (the text that a solver reads), `solver` and `graph`.
Not trusted: `representatives` only chooses among true instances, and `notation` only prints for people.
"""
