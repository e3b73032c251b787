"""Random and steered search for instances on which an allocator fails."""
