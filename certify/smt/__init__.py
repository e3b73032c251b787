"""z3: a second opinion on an allocation, and searches over all real valuations of one size.

Nothing here imports the allocator, the checker or the share solver. The rules are stated afresh,
and tests tie the statements together.
"""
