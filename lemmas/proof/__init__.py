"""The paper's proof, lemma by lemma. `algorithm` holds every premise, and `theorem` the conclusions.

Every `Fact` reads: for all values of its variables, `given` implies `claim`. `by` cites the facts that it
follows from. A valuation is a list `u` of values by rank, so `u(1)` is the best good.
"""
