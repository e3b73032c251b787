"""Every premise of the theorem: what a run of the algorithm is. Nothing else is taken for granted.

Agents are 1 to N. Round q, from 0, serves one agent: by a primary reduction while q < T1, by a secondary one
while q < T2, and then by a bag. A run that fails stops after `served` < N rounds. Each agent has a threshold,
which need not be her share. Where the paper leaves a choice, the premises leave it too.
"""
