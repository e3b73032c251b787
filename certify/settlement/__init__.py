"""Who gets which goods, and who pays whom. Start at `settler.settle`."""
